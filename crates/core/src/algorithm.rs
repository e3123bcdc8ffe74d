//! The paper's algorithm (its Section 3.1). For each sample k: [`predict`](Algorithm::predict) while waiting for it,
//! [`correct`](Algorithm::correct) when it arrives, and then [`record`](Algorithm::record) it.
//!
//! A predictor reads only what has been recorded, so no prediction can see the future.

use crate::check;
use crate::cost::{Form, Model};
use crate::error::Result;
use crate::history::History;
use crate::lead::{Answer, Lead};
use crate::limits::HORIZON;
use crate::linalg::is_finite;
use crate::method::Method;
use crate::moving::Moving;
use crate::predictor::{Basis, Fit, Forecast, Iterate, Observation, Weights};
use crate::problem::{Problem, Stage};
use crate::prox::ProxCopy;
use crate::solver::{Counts, Factorisation, Solver, Status};

/// One method at work on one problem. It trusts its samples: `Tracker` adds the checks that live data needs.
pub struct Algorithm {
    predictor: Box<dyn Forecast>,
    solver: Solver,
    /// The prediction and the correction horizons, Np and Nc.
    np: usize,
    nc: usize,
    /// The data of the past costs fₖ, fₖ₋₁, …
    samples: History,
    /// xₖ, and the vector v that the solver moves: x itself, or the multiplier w for a dual solver.
    iterate: Iterate,
    /// Ours, and absent in the paper: with a lead, what extrapolates the costs or the iterates by the method's delay.
    cost_lead: Option<Fit>,
    answer_lead: Option<Answer>,
    /// Of a quadratic program: the stage by which `shift` moves its working set, and the test of a guess's constraints.
    shift: Option<Stage>,
    guessed_set: Option<(ProxCopy, Moving)>,
    /// Whether the prediction steps for the next sample have been taken.
    predicted: bool,
    /// How the last correction ended.
    status: Status,
}

impl Algorithm {
    /// Prediction: guesses the next cost f̂ₖ₊₁ from the past ones, and takes Np solver steps on it, from xₖ to x̂ₖ₊₁.
    /// The paper's guess is in `predictor/extrapolation.rs`. Only a user's own weights can be refused.
    pub fn predict(&mut self) -> Result<()> {
        if !self.predicted {
            self.predictor.next_cost(&self.samples, &mut self.iterate, self.solver.cost())?;
            self.shift.into_iter().for_each(|stage| self.solver.steps.shift(stage));
            self.take_prediction_steps(self.np);
        }
        Ok(())
    }

    /// Correction: takes Nc solver steps on the true cost fₖ₊₁, from x̂ₖ₊₁ to xₖ₊₁. A lead on the cost first moves
    /// that on to the moment when the steps will end.
    pub fn correct(&mut self, sample: &[f64]) {
        let Some(fit) = &mut self.cost_lead else { return self.correct_without_lead(sample) };
        let samples = std::iter::once(sample).chain(self.samples.iter());
        self.solver.cost().set_blend(fit.weights(self.samples.len() + 1), samples);
        if !self.guess_can_be_met() {
            return self.correct_without_lead(sample);
        }
        self.solver.cost().is_correction = true;
        self.take_correction_steps();
        self.solver.cost().is_correction = false;
    }

    /// The paper's correction.
    pub fn correct_without_lead(&mut self, sample: &[f64]) {
        self.solver.cost().set_exact(sample);
        self.take_correction_steps();
    }

    /// A prediction whose steps are on the caller's own forecast of the next sample.
    pub fn predict_with(&mut self, forecast: &[f64], steps: usize) -> Result<()> {
        let np = std::mem::take(&mut self.np);
        let own = self.predict();
        self.np = np;
        own?;
        self.solver.cost().set_exact(forecast);
        self.take_prediction_steps(steps);
        Ok(())
    }

    /// None are taken on a guess whose constraints cannot be met.
    #[inline(always)]
    fn take_prediction_steps(&mut self, steps: usize) {
        if self.guessed_set.is_none() || (steps > 0 && self.guess_can_be_met()) {
            self.solver.run(steps, &mut self.iterate.v);
        }
        self.predicted = true;
    }

    fn guess_can_be_met(&mut self) -> bool {
        self.guessed_set.as_mut().is_none_or(|(set, moving)| {
            set.place(moving.at(&self.solver.cost().places)).is_none() && !set.has_no_point(&self.iterate.x)
        })
    }

    #[inline(always)]
    fn take_correction_steps(&mut self) {
        self.status = self.solver.run(self.nc, &mut self.iterate.v);
        self.solver.primal(&self.iterate.v, &mut self.iterate.x);
    }

    /// Makes the sample part of the past. `rate` is its time derivative, which only `taylor` needs.
    pub fn record(&mut self, sample: &[f64], rate: &[f64]) {
        self.samples.push(sample);
        self.answer_lead.iter_mut().for_each(|answer| answer.update(&self.iterate.x, &self.samples));
        let seen = Observation { sample, rate, iterate: &self.iterate, cost: self.solver.cost() };
        self.solver.counts.gradients += self.predictor.observe(seen);
        self.predicted = false;
    }

    /// One whole sample. The first is only recorded, so x₀ stays uncorrected.
    pub fn advance(&mut self, sample: &[f64], rate: &[f64]) -> Result<()> {
        if self.samples.is_empty() {
            self.solver.cost().set_exact(sample);
            self.solver.run(0, &mut self.iterate.v);
            self.solver.primal(&self.iterate.v, &mut self.iterate.x);
        } else {
            self.predict()?;
            self.correct(sample);
        }
        self.record(sample, rate);
        Ok(())
    }
}

/// Where and how an [`Algorithm`] starts.
#[derive(Clone, Copy)]
pub struct Start<'a> {
    /// A dual solver starts at `w = 0` whatever this is.
    pub x0: &'a [f64],
    /// Any sample of the problem, at which a constant Hessian can be read.
    pub sample: &'a [f64],
    /// The sampling time, which only `taylor` needs.
    pub ts: f64,
    /// s, which only a lead needs.
    pub ahead: f64,
    pub factorisation: &'a Factorisation,
}

impl Algorithm {
    /// Before its first sample.
    pub fn new(problem: &Problem, method: &Method, start: Start) -> Result<Self> {
        method.predictor.check_fit(problem)?;
        let depth = method.predictor.depth();
        check::count("predictor.depth", depth, 1, HORIZON)?;
        method.solver.kind.check_fit(problem)?;
        let (stated, is_standard) = (problem, problem.standard_form.is_some());
        let problem = &*method.solver.form_of(stated);
        let v = if problem.constraint.is_some() { vec![0.0; problem.multipliers()] } else { start.x0.to_vec() };
        let mut solver = Solver::new(problem, &method.solver, &v, start.sample, start.factorisation)?;
        solver.cost().reserve(depth);
        let fit = |lead: Lead| (method.lead == Some(lead)).then(|| method.predictor.fit(start.ahead));
        let at = if method.lead == Some(Lead::Cost) { 1.0 + start.ahead } else { 1.0 };
        Ok(Self {
            cost_lead: fit(Lead::Cost),
            answer_lead: fit(Lead::Answer).map(|fit| Answer::new(stated, fit, start.x0)),
            predictor: method.predictor.forecast(problem, method.np(), at, start.x0, start.ts),
            solver,
            np: method.np(),
            nc: method.nc,
            samples: History::new(depth),
            iterate: Iterate { x: start.x0.to_vec(), v },
            shift: problem.stage.filter(|_| is_standard && method.predictor.basis() == Basis::Plan),
            guessed_set: (is_standard && problem.moving.moves_set()).then(|| (stated.prox(), problem.moving.clone())),
            predicted: false,
            status: Status::Stepped,
        })
    }

    /// The answer to the last sample: the iterate, unless there is a lead on the answers.
    pub fn x(&self) -> &[f64] {
        self.answer_lead.as_ref().map_or(self.iterate(), |answer| &answer.x)
    }

    /// xₖ, as the last correction left it.
    pub fn iterate(&self) -> &[f64] {
        &self.iterate.x
    }

    /// Writes the x that goes with the last steps of either phase: x̂ₖ₊₁, after a prediction.
    pub fn estimate(&mut self, x: &mut [f64]) {
        self.solver.primal(&self.iterate.v, x);
    }

    /// The x from which the next steps start. For a dual solver, that of the last correction.
    pub fn position(&self) -> &[f64] {
        if self.solver.is_dual() { &self.iterate.x } else { &self.iterate.v }
    }

    /// Goes back from x̂ₖ₊₁ to xₖ. A dual solver keeps its w.
    pub(crate) fn drop_prediction(&mut self) {
        if !self.solver.is_dual() {
            self.iterate.v.copy_from_slice(&self.iterate.x);
        }
    }

    /// The multiplier of the constraint. Empty without one.
    pub fn w(&self) -> &[f64] {
        if self.solver.is_dual() { &self.iterate.v } else { &[] }
    }

    /// The y of `Ax + By = c` from the last step. Empty without B.
    pub fn y(&self) -> &[f64] {
        self.solver.y()
    }

    /// For `active-set` on a quadratic program: writes the sign that each multiplier has in its working set.
    pub fn held_sides(&self, out: &mut [f64]) -> bool {
        self.solver.steps.held_sides(out)
    }

    /// Of the last correction, whether or not x is still finite.
    pub fn status(&self) -> Status {
        self.status
    }

    pub fn counts(&self) -> Counts {
        self.solver.counts
    }

    /// The cost that the last steps were taken on.
    pub fn cost(&mut self) -> &mut Model {
        self.solver.cost()
    }

    /// The weights of the next prediction, or those of a network's first agent.
    pub fn weights(&mut self) -> &[f64] {
        self.predictor.weights(self.samples.len())
    }

    /// The recorded samples, newest first.
    pub fn samples(&self) -> &History {
        &self.samples
    }

    /// What the next prediction's weights apply to: the past samples or, for `solution`, the past iterates.
    pub fn past(&self) -> impl Iterator<Item = &[f64]> {
        self.predictor.iterates().unwrap_or(&self.samples).iter()
    }

    /// While this holds a list, the x after each solver step is added to it.
    pub fn trace(&mut self) -> &mut Option<Vec<Vec<f64>>> {
        &mut self.solver.trace
    }
}

/// Room to keep an [`Algorithm`] as it was before a phase.
#[derive(Default)]
pub(crate) struct Checkpoint {
    vectors: Vec<f64>,
    rest: Option<(Form, Counts, Status)>,
}

impl Checkpoint {
    /// Takes a phase's steps. If a gradient that is not finite spoils them, takes them back and returns None. A line
    /// search may look outside the domain without spoiling anything.
    pub fn attempt<T>(&mut self, algorithm: &mut Algorithm, phase: impl FnOnce(&mut Algorithm) -> T) -> Option<T> {
        if algorithm.cost().cost.closed_form().is_some() {
            return Some(phase(algorithm));
        }
        self.save(algorithm);
        algorithm.cost().was_undefined = Some(false);
        let result = phase(algorithm);
        let Iterate { v, x } = &algorithm.iterate;
        let is_spoilt = !is_finite(v) || !is_finite(x);
        if algorithm.cost().was_undefined.take() != Some(true) || !is_spoilt {
            return Some(result);
        }
        self.restore(algorithm);
        None
    }

    pub fn save(&mut self, algorithm: &mut Algorithm) {
        self.rest = Some((algorithm.cost().form, algorithm.solver.counts, algorithm.status));
        self.vectors.clear();
        Self::visit(algorithm, |vector| self.vectors.extend_from_slice(vector));
    }

    fn restore(&self, algorithm: &mut Algorithm) {
        let Some(rest) = self.rest else { return };
        let mut saved = self.vectors.iter();
        Self::visit(algorithm, |vector| vector.iter_mut().zip(&mut saved).for_each(|(value, saved)| *value = *saved));
        (algorithm.cost().form, algorithm.solver.counts, algorithm.status) = rest;
    }

    /// Returns to what was saved before the last steps of `active-set`, its working set included.
    pub fn take_back(&self, algorithm: &mut Algorithm) {
        self.restore(algorithm);
        algorithm.solver.steps.take_back();
    }

    fn visit(algorithm: &mut Algorithm, mut visit: impl FnMut(&mut [f64])) {
        visit(&mut algorithm.iterate.v);
        visit(&mut algorithm.iterate.x);
        algorithm.solver.visit_state(visit);
    }
}
