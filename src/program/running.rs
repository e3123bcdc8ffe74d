//! A program at work on one problem.

use std::cell::RefCell;
use std::rc::Rc;

use foretrack_core::{Counts, Problem};
use rhai::{AST, Dynamic, Engine, Scope};

use super::functions::{Context, OPERATION, register_all};
use super::oracle::Oracle;
use super::values::{Cost, List, Meter, OVERHEAD, Vector, kind};
use super::{Phase, Program, compile, faults};
use crate::error::{Error, Result};
use crate::limits::{PROGRAM_OPERATIONS, PROGRAM_PAST, WORK};
use crate::text::counted;

/// What a program is given, beside its problem.
pub struct Inputs<'a> {
    /// Its order, its budgets and its solver's step.
    pub method: &'a foretrack_core::Method,
    pub x0: &'a [f64],
    pub ts: f64,
    /// The delay over Ts.
    pub ahead: f64,
}

pub struct Running {
    program: Program,
    engine: Engine,
    trees: [AST; 3],
    scope: Scope<'static>,
    /// For each phase, which of [`MOVING`] it names.
    reads: [[bool; 4]; 3],
    context: Context,
    costs: List,
    answers: List,
    /// Samples taken.
    k: usize,
    np: usize,
    nc: usize,
    x: Vector,
    /// The multiply-adds that it may take for a sample, on average.
    pub allowance: f64,
}

/// Work that is never refused on the strength of a run's first samples.
const GRACE: f64 = 1e9;

/// The given names whose values change with each sample.
const MOVING: [&str; 4] = ["costs", "answers", "k", "f"];

impl Running {
    /// Multiply-adds that interpreting one step usually takes, beside its gradient.
    pub fn step_work(n: usize) -> f64 {
        15.0 * OPERATION + 6.0 * n as f64
    }

    pub fn new(program: &Program, problem: &Problem, Inputs { method, x0, ts, ahead }: Inputs) -> Result<Self> {
        let (meter, span) = (Rc::new(Meter::default()), method.predictor.span);
        let context = Context { oracle: Rc::new(RefCell::new(Oracle::new(&meter, problem, span))), meter };
        let mut engine = compile::engine();
        register_all(&mut engine, &context);
        let (curvature, mut scope, x) =
            (problem.solver_curvature(), Scope::new(), Vector::new(&context.meter, x0.into()));
        let given = [
            ("pi", std::f64::consts::PI),
            ("Ts", ts),
            ("s", ahead),
            ("mu", curvature.mu),
            ("L", curvature.l),
            ("I", method.predictor.order() as f64),
            ("Np", method.np() as f64),
            ("Nc", method.nc as f64),
            ("r", method.solver.step(curvature)),
        ];
        for (name, value) in program.constants().chain(given) {
            scope.push_constant(name, value);
        }
        scope.push("x", x.clone());
        let depth = span.unwrap_or(0).max(PROGRAM_PAST);
        context.meter.past.set(depth * (problem.sample_length() + x0.len() + 5 * OVERHEAD));
        Ok(Self {
            program: program.clone(),
            trees: compile::compile(&engine, program)?,
            engine,
            scope,
            reads: Phase::ALL.map(|phase| MOVING.map(|name| program.uses_in(phase, name))),
            costs: List::new(&context.meter, Some(depth)),
            answers: List::new(&context.meter, Some(depth)),
            context,
            k: 0,
            np: method.np(),
            nc: method.nc,
            x,
            allowance: WORK,
        })
    }

    /// One whole sample. The first is only given to `start`.
    pub fn advance(&mut self, sample: &[f64]) -> Result<()> {
        let meter = self.context.meter.clone();
        meter.run_limit.set(GRACE + (self.k + 1) as f64 * self.allowance);
        if self.k > 0 {
            self.run(Phase::Predict, self.np)?;
        }
        remember(&mut self.costs, Dynamic::from(Cost::new(&meter, vec![(1.0, Vector::new(&meter, sample.into()))])));
        self.context.oracle.borrow_mut().available += 1;
        if self.k == 0 {
            remember(&mut self.answers, Dynamic::from(self.x.clone()));
            self.run(Phase::Start, self.np + self.nc)?;
            self.answers = List::new(&meter, self.answers.depth);
        } else {
            self.run(Phase::Correct, self.nc)?;
        }
        remember(&mut self.answers, Dynamic::from(self.x.clone()));
        self.k += 1;
        Ok(())
    }

    fn run(&mut self, phase: Phase, budget: usize) -> Result<()> {
        let (text, Context { meter, oracle }) = (self.program.text(phase), &self.context);
        if text.is_empty() {
            return Ok(());
        }
        (oracle.borrow_mut().paid, oracle.borrow_mut().budget) = (0, budget);
        let free = PROGRAM_OPERATIONS as f64 * OPERATION + 5.0 * budget as f64 * Self::step_work(self.x.len());
        meter.phase_limit.set(meter.work.get() + free);
        let lasting = self.scope.len();
        // Rhai searches its scope from the end for each name that it reads, so those that go unread are left out.
        let now = [
            Dynamic::from(self.costs.clone()),
            Dynamic::from(self.answers.clone()),
            (self.k as f64).into(),
            self.costs.items()[0].clone(),
        ];
        for ((name, value), is_read) in MOVING.into_iter().zip(now).zip(self.reads[phase as usize]) {
            if is_read {
                self.scope.push_constant_dynamic(name, value);
            }
        }
        let ended = self.engine.run_ast_with_scope(&mut self.scope, &self.trees[phase as usize]);
        if phase != Phase::Start {
            self.scope.rewind(lasting);
        }
        let when = if self.k > 1 { format!(" at sample {}", self.k) } else { String::new() };
        let paid = oracle.borrow().paid;
        let is_endless = meter.work.get() > meter.phase_limit.get();
        if paid > budget && (ended.is_ok() || is_endless) {
            let (calls, least) = (counted(paid, "paid call"), if is_endless { "at least " } else { "" });
            let name = ["np + nc", "np", "nc"][phase as usize];
            let why = format!(
                "makes {least}{calls}{when}, but its budget {name} is {budget}. Each grad, value, hess, H * v and solve is one"
            );
            return Err(Error::new(phase.key(), why));
        }
        ended.map_err(|error| faults::of_run(phase, text, self.k, &error))?;
        let x = self.scope.get_mut("x").expect("never declared again");
        self.x = oracle.borrow().point(x).map_err(|_| {
            Error::new(
                phase.key(),
                format!("leaves x as {}{when}, where it must be a vector of {}", kind(x), self.x.len()),
            )
        })?;
        *x = Dynamic::from(self.x.clone());
        Ok(())
    }

    /// The answer to the last sample.
    pub fn x(&self) -> &[f64] {
        &self.x
    }

    pub fn counts(&self) -> Counts {
        self.context.oracle.borrow().counts
    }
}

fn remember(past: &mut List, newest: Dynamic) {
    let depth = past.depth.unwrap_or(1);
    // The past is never longer than a list may be.
    _ = past.change(|items| {
        items.truncate(depth - 1);
        items.push_front(newest);
    });
}
