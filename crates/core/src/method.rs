//! A method: a predictor, two horizons and a solver.

use crate::check;
use crate::error::{Result, refuse};
use crate::lead::Lead;
use crate::limits::HORIZON;
use crate::predictor::{Basis, Predictor, PredictorKind};
use crate::solver::{SolverKind, SolverSpec};

/// One way to track the optimum. Its settings are checked when it is used.
#[derive(Clone, Debug, PartialEq)]
pub struct Method {
    #[doc(hidden)]
    pub predictor: Predictor,
    /// May be left out where the predictor takes no steps.
    #[doc(hidden)]
    pub np: Option<usize>,
    #[doc(hidden)]
    pub nc: usize,
    #[doc(hidden)]
    pub solver: SolverSpec,
    #[doc(hidden)]
    pub lead: Option<Lead>,
    /// s, for a lead.
    #[doc(hidden)]
    pub ahead: Option<f64>,
    /// Whether the laboratory has a program that takes its steps. `np` and `nc` are then that program's budgets.
    #[doc(hidden)]
    pub is_program: bool,
}

impl Method {
    /// `np` prediction steps and `nc` correction steps for each sample, at the solver's default step.
    pub fn new(predictor: Predictor, np: usize, nc: usize, solver: SolverKind) -> Self {
        Self { predictor, np: Some(np), nc, solver: SolverSpec::of(solver), lead: None, ahead: None, is_program: false }
    }

    /// Sets the step ρ.
    #[must_use]
    pub fn with_step(mut self, step: f64) -> Self {
        self.solver.step = Some(step);
        self
    }

    /// Sets the relaxation α of Peaceman-Rachford or ADMM, in (0, 1].
    #[must_use]
    pub fn with_relaxation(mut self, relaxation: f64) -> Self {
        self.solver.relaxation = Some(relaxation);
        self
    }

    /// Makes Peaceman-Rachford or ADMM take its textbook form, which keeps z from phase to phase. It then has no bound.
    #[must_use]
    pub fn with_carry(mut self) -> Self {
        self.solver.carry = Some(true);
        self
    }

    /// Makes it aim at the moment when its answer is ready, which [`with_ahead`](Self::with_ahead) gives. Either lead
    /// goes with extrapolation, even with no prediction steps, and `Answer` with `solution` too.
    #[must_use]
    pub fn with_lead(self, lead: Lead) -> Self {
        Self { lead: Some(lead), ..self }
    }

    /// Sets the delay from a sample to its answer, over the sampling time. Only a lead uses it.
    #[must_use]
    pub fn with_ahead(self, ahead: f64) -> Self {
        Self { ahead: Some(ahead), ..self }
    }
}

#[doc(hidden)]
impl Method {
    /// The prediction steps really taken.
    pub fn np(&self) -> usize {
        if self.predictor.uses_np() || self.is_program { self.np.unwrap_or(0) } else { 0 }
    }

    /// The solver steps that it takes for each sample.
    pub fn steps(&self) -> usize {
        self.np() + self.nc
    }

    /// Whether its predictor can have this lead.
    pub fn takes(&self, lead: Lead) -> bool {
        let kind = self.predictor.kind;
        !self.is_program
            && (kind == PredictorKind::Extrapolation || (kind, lead) == (PredictorKind::Solution, Lead::Answer))
    }

    pub fn check(&self) -> Result<()> {
        self.predictor.check().map_err(|e| e.within("predictor"))?;
        self.solver.check().map_err(|e| e.within("solver"))?;
        if self.solver.carries() && matches!(self.predictor.basis(), Basis::Iterates | Basis::Plan) {
            refuse!(
                "solver.carry",
                "keeps z and not the iterate, so there is no iterate for this predictor to move. Leave it out"
            );
        }
        match self.lead.filter(|lead| !self.takes(*lead)) {
            Some(_) if self.is_program => {
                refuse!("lead", "cannot go with a program, which aims ahead by itself, with s")
            }
            Some(Lead::Cost) => {
                refuse!("lead", "cost goes with the predictor extrapolation. For correction alone, give that np 0")
            }
            Some(Lead::Answer) => refuse!(
                "lead",
                "answer goes with the predictors extrapolation and solution. For correction alone, give extrapolation np 0"
            ),
            None => self.ahead.map_or(Ok(()), |ahead| check::nonnegative("ahead", ahead))?,
        }
        if self.np.is_none() && self.predictor.uses_np() {
            refuse!("np", "is missing");
        }
        check::count("np", self.np.unwrap_or(0), 0, HORIZON)?;
        check::count("nc", self.nc, 0, HORIZON)
    }
}
