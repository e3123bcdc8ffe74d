//! A solver at work on one problem.

use super::entry::{Factorisation, Setup};
use super::iteration::{Counts, Formulation, Status, Steps};
use super::kinds::SolverSpec;
use crate::cost::Model;
use crate::error::{Error, Result};
use crate::moving::Moving;
use crate::optimum::dual_pair;
use crate::pair::Primal;
use crate::problem::Problem;

/// It moves a vector v, which is x for a primal solver and the multiplier w for a dual one.
pub struct Solver {
    pub(crate) steps: Box<dyn Steps>,
    moving: Moving,
    dual: bool,
    pub counts: Counts,
    /// While this holds a list, the x after each step is added to it.
    pub trace: Option<Vec<Vec<f64>>>,
}

impl Solver {
    /// On a problem that it fits, in [the form that it works on](SolverSpec::form_of). For a v that starts as given.
    /// A constant Hessian is read at `sample`.
    pub fn new(
        problem: &Problem,
        spec: &SolverSpec,
        v: &[f64],
        sample: &[f64],
        factorisation: &Factorisation,
    ) -> Result<Self> {
        let (splitting, step) = (spec.splitting(), spec.step_on(problem));
        let (relaxation, carries, takes_g) = (spec.relaxation_on(problem), spec.carries(), spec.kind.entry().takes_g);
        let adapts_within = spec.adapts_on(problem).then(|| spec.curvature_on(problem));
        let setup = Setup { problem, step, adapts_within, relaxation, carries, takes_g, v, sample, factorisation };
        let field = if splitting.stepped { "solver.step" } else { "solver.kind" };
        let mut steps = formulate(problem, step, splitting.proximal)
            .and_then(|pair| (splitting.start)(pair, setup))
            .ok_or_else(|| Error::new(field, "is too extreme: the solver's matrix is singular in floating point"))?;
        steps.pair_mut().model().places = vec![0.0; problem.moving.width()];
        let (moving, dual) = (problem.moving.clone(), problem.constraint.is_some());
        Ok(Self { steps, moving, dual, counts: Counts::default(), trace: None })
    }

    /// The cost that its steps are taken on.
    #[inline]
    pub fn cost(&mut self) -> &mut Model {
        self.steps.model()
    }

    /// Takes so many steps from `v`, on that cost and within the constraints that go with it.
    pub fn run(&mut self, steps: usize, v: &mut [f64]) -> Status {
        if !self.moving.0.is_empty() {
            self.steps.place(&self.moving);
        }
        if steps == 0 {
            return Status::Stepped;
        }
        let (taken, status) = self.steps.run(steps, v, self.trace.as_mut());
        self.counts.gradients += taken.gradients;
        self.counts.proxes += taken.proxes;
        status
    }

    /// Shows each vector that setting a cost and stepping on it changes, and that later steps depend on.
    pub fn visit_state(&mut self, mut visit: impl FnMut(&mut [f64])) {
        visit(&mut self.cost().sample);
        visit(&mut self.cost().places);
        visit(self.steps.carried());
        self.steps.pair_mut().warm_starts().into_iter().for_each(visit);
    }

    /// Writes the x that goes with v.
    pub fn primal(&mut self, v: &[f64], x: &mut [f64]) {
        self.steps.primal(v, x);
    }

    /// The y of the last step, for a constraint with B.
    pub fn y(&self) -> &[f64] {
        self.steps.pair().y()
    }

    pub fn is_dual(&self) -> bool {
        self.dual
    }
}

/// With the prox of f if it is `proximal`. None if a matrix cannot be factorised.
fn formulate(problem: &Problem, step: f64, proximal: bool) -> Option<Formulation> {
    Some(if problem.constraint.is_some() {
        let pair = dual_pair(problem, step)?;
        Formulation::Dual(Box::new(if proximal { pair.with_prox(step)? } else { pair }))
    } else {
        let pair = Primal::new(problem);
        Formulation::Primal(Box::new(if proximal { pair.with_prox(step)? } else { pair }))
    })
}
