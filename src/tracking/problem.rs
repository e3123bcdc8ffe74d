//! What is minimised, apart from the data that moves it: f, g and a linear constraint.

use std::rc::Rc;

use super::cost::custom::{Cost, Custom};
use super::cost::least_squares::LeastSquares;
use super::cost::{Curvature, Smooth};
use super::linalg::Linear;
use super::moving::Moving;
use super::network::Network;
use super::predictor::{Basis, Predictor};
use super::prox::{Regularizer, Rough, Zero};
use super::solver::{Constraint, ConstraintSpec, Dual, Formulation, Primal, Solver, SolverKind, SolverSpec};
use crate::check;
use crate::error::{Error, Result, refuse};
use crate::limits::{CONDITION, DATA_ROWS, DIMENSION};

/// `min f(x; sample) + g(x)`, or `min f(x; sample) + g(y)` subject to `Ax + By = c`.
#[derive(Clone)]
pub struct Problem {
    pub(crate) cost: Rc<dyn Smooth>,
    pub(crate) curvature: Curvature,
    pub(crate) regularizer: Option<Rc<dyn Rough>>,
    pub(crate) constraint: Option<Rc<Constraint>>,
    /// Set for a cost with a barrier, whose domain only forward-backward steps are guarded to keep.
    pub(crate) guarded: bool,
    pub(crate) moving: Moving,
    /// Where x lists the estimates of agents that talk only to their neighbours.
    pub(crate) network: Option<Rc<Network>>,
    /// Where x is a plan: the variables in one stage of it.
    pub(crate) stage: Option<usize>,
    /// The constants that the solvers meet, where they do not follow from the others.
    pub(crate) seen: Option<Curvature>,
}

impl Problem {
    pub(crate) fn of(cost: Rc<dyn Smooth>, curvature: Curvature) -> Self {
        Self {
            cost,
            curvature,
            regularizer: None,
            constraint: None,
            guarded: false,
            moving: Moving::default(),
            network: None,
            stage: None,
            seen: None,
        }
    }

    /// The problem of minimising your own cost.
    pub fn new(cost: impl Cost + 'static) -> Result<Self> {
        let (mu, l) = cost.curvature();
        check::positive("curvature.mu", mu)?;
        check::positive("curvature.l", l)?;
        if l < mu {
            refuse!("curvature.l", "must be at least μ");
        }
        check::count("dimension", cost.dimension(), 1, usize::MAX)?;
        check::count("sample_length", cost.sample_length(), 1, usize::MAX)?;
        Ok(Self::of(Rc::new(Custom::new(cost)), Curvature { mu, l }))
    }

    /// `½‖Dx − d‖² + (ridge/2)‖x‖²`, with D as a list of rows. A sample is the vector d.
    pub fn least_squares(d: &[Vec<f64>], ridge: f64) -> Result<Self> {
        check::matrix("D", d, DATA_ROWS, DIMENSION)?;
        Self::fitting(Linear::from_rows(d), ridge, 0.0)
    }

    pub(crate) fn fitting(design: Linear, ridge: f64, softplus: f64) -> Result<Self> {
        check::nonnegative("ridge", ridge)?;
        check::nonnegative("softplus", softplus)?;
        let cost = LeastSquares::new(design, ridge, softplus);
        let curvature = cost.curvature();
        if curvature.mu * CONDITION <= curvature.l || curvature.mu < 1e-60 {
            if softplus * cost.dimension() as f64 > 2.0 * curvature.l {
                refuse!("softplus", "is so large that the problem is no longer strongly convex in floating point");
            }
            refuse!(
                "D",
                "the problem is not strongly convex: the columns of D are dependent, or nearly so. Raise ridge above 0, or add rows"
            );
        }
        Ok(Self::of(Rc::new(cost), curvature))
    }

    /// Adds the term g, on x. A problem takes one term and one constraint, and refuses a second.
    pub fn with_regularizer(self, regularizer: &Regularizer) -> Result<Self> {
        if self.constraint.is_some() {
            refuse!("regularizer", "on a constrained problem, give it to with_coupled_constraint");
        }
        self.with_terms(Some(regularizer), None)
    }

    /// Adds the constraint `Ax = c`, for the dual solvers.
    pub fn with_constraint(self, a: Vec<Vec<f64>>, c: Vec<f64>) -> Result<Self> {
        self.with_terms(None, Some(&ConstraintSpec { a: a.into(), b: None, c: c.into() }))
    }

    /// Adds the term `h(y)` and the constraint `Ax + By = c`, for `DualFbs` and `Admm`.
    pub fn with_coupled_constraint(
        self,
        a: Vec<Vec<f64>>,
        b: Vec<Vec<f64>>,
        c: Vec<f64>,
        h: &Regularizer,
    ) -> Result<Self> {
        self.with_terms(Some(h), Some(&ConstraintSpec { a: a.into(), b: Some(b.into()), c: c.into() }))
    }

    pub(crate) fn with_terms(mut self, g: Option<&Regularizer>, constraint: Option<&ConstraintSpec>) -> Result<Self> {
        let mut length = self.cost.dimension();
        if g.is_some() && self.regularizer.is_some() {
            refuse!(
                "regularizer",
                "is set already, and a problem takes one. Write their sum as one term, with Regularizer::custom if need be"
            );
        }
        if constraint.is_some() && self.constraint.is_some() {
            refuse!("constraint", "is set already, and a problem takes one. Stack the rows of both");
        }
        if let Some(spec) = constraint {
            let constraint = Constraint::new(spec, length).map_err(|e| e.within("constraint"))?;
            match &constraint.coupling {
                Some(y) if self.regularizer.is_none() => length = y.b.columns(),
                None if self.regularizer.is_none() && g.is_none() => {}
                _ => refuse!(
                    "regularizer",
                    "with a constraint the regularizer acts on y, so the constraint needs B. Add B, or remove the regularizer"
                ),
            }
            self.constraint = Some(Rc::new(constraint));
        }
        self.regularizer = g.map(|g| g.build(length)).transpose().map_err(|e| e.within("regularizer"))?;
        Ok(self)
    }

    pub(crate) fn prox(&self) -> Rc<dyn Rough> {
        self.regularizer
            .as_ref()
            .map_or_else(|| Rc::new(Zero) as Rc<dyn Rough>, |g| g.fork().unwrap_or_else(|| g.clone()))
    }

    /// The strong convexity of f and g together.
    pub(crate) fn convexity(&self) -> f64 {
        let own = self.regularizer.as_ref().filter(|_| self.constraint.is_none()).map_or(0.0, |g| g.ridge());
        self.curvature.mu + own
    }

    /// The constants of the problem that the solver sees: the dual's if there is a constraint.
    pub(crate) fn solver_curvature(&self) -> Curvature {
        let dual = || Some(self.constraint.as_ref()?.dual_curvature(self.curvature));
        self.seen.or_else(dual).unwrap_or(self.curvature)
    }

    /// The length of w, or 0 without a constraint.
    pub(crate) fn multipliers(&self) -> usize {
        self.constraint.as_ref().map_or(0, |constraint| constraint.c.len())
    }

    /// The length of y, or 0 without it.
    pub(crate) fn coupled_length(&self) -> usize {
        self.constraint.as_ref().and_then(|constraint| constraint.coupling.as_ref()).map_or(0, |y| y.b.columns())
    }

    /// The length of the variable that a regularizer acts on: y if there is one, and otherwise x.
    pub(crate) fn regularized_length(&self) -> usize {
        if self.coupled_length() > 0 { self.coupled_length() } else { self.cost.dimension() }
    }

    /// Multiply-adds in one solver step.
    pub(crate) fn step_work(&self) -> f64 {
        let prox = self.regularizer.as_ref().map_or(0.0, |g| g.work()) * self.cost.dimension() as f64;
        let messages = self.network.as_ref().map_or(0, |network| (8 * network.size + 10) * network.edges.len()) as f64;
        40.0 + self.cost.work()
            + prox
            + messages
            + self.constraint.as_ref().map_or(0.0, |c| c.work() + self.cost.work())
    }

    /// Why this solver does not fit, if it does not.
    fn misfit(&self, kind: SolverKind) -> Option<&'static str> {
        let entry = kind.entry();
        match &self.constraint {
            _ if entry.splitting.network_step.is_some() => {
                self.network.is_none().then_some("passes messages between agents, and this problem is no network")
            }
            _ if self.network.is_some() => Some("needs a coordinator, and a network has none"),
            None if entry.dual => Some("works on the dual of a linear constraint, and this problem has none"),
            Some(_) if !entry.dual => Some("cannot keep a linear constraint"),
            Some(constraint) if constraint.coupling.is_some() && !entry.takes_g => {
                Some("has no update for the y of Ax + By = c")
            }
            None if self.regularizer.is_some() && !entry.takes_g => Some("cannot handle a regularizer or a set"),
            _ if self.guarded && !entry.keeps_domain => Some("cannot keep the degrees of a graph positive"),
            _ => (entry.objection)(self),
        }
    }

    pub(crate) fn fitting_solvers(&self) -> impl Iterator<Item = SolverKind> {
        SolverKind::ALL.iter().copied().filter(|kind| self.misfit(*kind).is_none())
    }

    pub(crate) fn check_solver(&self, kind: SolverKind) -> Result<()> {
        let Some(why) = self.misfit(kind) else { return Ok(()) };
        let fitting: Vec<&str> = self.fitting_solvers().map(|kind| kind.entry().key).collect();
        refuse!("solver.kind", "{} {why}. Use {}", kind.entry().key, fitting.join(" or "));
    }

    pub(crate) fn check_predictor(&self, predictor: &Predictor) -> Result<()> {
        match predictor.entry().basis {
            Basis::Plan if self.stage.is_none() => {
                refuse!("predictor.kind", "shift moves a plan on by one stage, and only mpc has a plan")
            }
            Basis::Iterates if self.network.is_some() => {
                refuse!(
                    "predictor.kind",
                    "solution moves x alone, and a network's solvers keep more than x. Use extrapolation"
                )
            }
            _ => Ok(()),
        }
    }

    pub(crate) fn dual(&self, constraint: &Rc<Constraint>, step: f64) -> Option<Dual> {
        Dual::new(self.cost.clone(), self.prox(), constraint.clone(), step)
    }

    pub(crate) fn solver(&self, spec: &SolverSpec) -> Result<Box<dyn Solver>> {
        self.check_solver(spec.kind)?;
        let step = spec.step(self.solver_curvature());
        let proximal = spec.splitting().proximal;
        let built = if let Some(constraint) = &self.constraint {
            let pair =
                self.dual(constraint, step).and_then(|pair| if proximal { pair.with_prox(step) } else { Some(pair) });
            pair.map(|pair| Formulation::Dual(Box::new(pair), self.multipliers()))
        } else {
            let pair = Primal::new(self.cost.clone(), self.prox());
            let pair = if proximal { pair.with_prox(step) } else { Some(pair) };
            pair.map(|pair| Formulation::Primal(Box::new(pair), self.cost.dimension()))
        };
        let field = if spec.splitting().stepped { "solver.step" } else { "solver.kind" };
        built
            .and_then(|pair| (spec.splitting().start)(pair, spec, self))
            .ok_or_else(|| Error::new(field, "is too extreme: the solver's matrix is singular in floating point"))
    }
}
