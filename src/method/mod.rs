//! A method as a scenario states it: the core's, with a name and a look.

mod as_code;
pub mod examples;
mod labels;
pub mod names;

use std::ops::{Deref, DerefMut};

use foretrack_core::predictor::PredictorKind;
use foretrack_core::solver::SolverSpec;
use foretrack_core::{Lead, Predictor, SolverKind};
pub use labels::labels;
use serde::{Deserialize, Serialize};

use crate::check;
use crate::error::{Result, refuse};
use crate::limits::METHODS;
use crate::program::Program;

/// One way to track the optimum. Its settings are checked when it is used.
///
/// It dereferences to the [`foretrack_core::Method`] that a tracker takes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(as = "Fields"))]
#[serde(from = "Fields", into = "Fields")]
pub struct Method {
    pub(crate) core: foretrack_core::Method,
    pub(crate) label: Option<String>,
    pub(crate) style: Option<usize>,
    pub(crate) equal_work: Option<bool>,
    pub(crate) program: Option<Program>,
}

/// Its JSON.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(deny_unknown_fields, expecting = "an object")]
struct Fields {
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<String>,
    predictor: Predictor,
    #[serde(skip_serializing_if = "Option::is_none")]
    np: Option<usize>,
    nc: usize,
    solver: SolverSpec,
    /// What it extrapolates, to aim at the moment when its answer is ready.
    #[serde(skip_serializing_if = "Option::is_none")]
    lead: Option<Lead>,
    /// Which of the sixteen pairs of a colour and a marker it is drawn with. By default its place in the list.
    #[serde(skip_serializing_if = "Option::is_none")]
    style: Option<usize>,
    /// Marks a method that is there to take as many steps as another. The page and sweeps keep it so.
    #[serde(rename = "equalWork", skip_serializing_if = "Option::is_none")]
    equal_work: Option<bool>,
    /// Takes the steps in place of the predictor and the solver, whose settings become its inputs.
    #[serde(skip_serializing_if = "Option::is_none")]
    program: Option<Program>,
}

impl From<Fields> for Method {
    fn from(Fields { label, predictor, np, nc, solver, lead, style, equal_work, program }: Fields) -> Self {
        let core =
            foretrack_core::Method { predictor, np, nc, solver, lead, ahead: None, is_program: program.is_some() };
        Self { core, label, style, equal_work, program }
    }
}

impl From<Method> for Fields {
    fn from(Method { core, label, style, equal_work, program }: Method) -> Self {
        let foretrack_core::Method { predictor, np, nc, solver, lead, .. } = core;
        Self { label, predictor, np, nc, solver, lead, style, equal_work, program }
    }
}

impl Deref for Method {
    type Target = foretrack_core::Method;

    fn deref(&self) -> &Self::Target {
        &self.core
    }
}

impl DerefMut for Method {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.core
    }
}

impl Method {
    /// `np` prediction steps and `nc` correction steps for each sample, at the solver's default step.
    pub fn new(predictor: Predictor, np: usize, nc: usize, solver: SolverKind) -> Self {
        Self::of(foretrack_core::Method::new(predictor, np, nc, solver))
    }

    /// Sets the step ρ.
    #[must_use]
    pub fn with_step(self, step: f64) -> Self {
        Self { core: self.core.with_step(step), ..self }
    }

    /// Sets the relaxation α of Peaceman-Rachford or ADMM, in (0, 1].
    #[must_use]
    pub fn with_relaxation(self, relaxation: f64) -> Self {
        Self { core: self.core.with_relaxation(relaxation), ..self }
    }

    /// Makes Peaceman-Rachford or ADMM take its textbook form, which keeps z from phase to phase. It then has no bound.
    #[must_use]
    pub fn with_carry(self) -> Self {
        Self { core: self.core.with_carry(), ..self }
    }

    /// See [`foretrack_core::Method::with_lead`].
    #[must_use]
    pub fn with_lead(self, lead: Lead) -> Self {
        Self { core: self.core.with_lead(lead), ..self }
    }

    /// See [`foretrack_core::Method::with_ahead`]. It is for a live tracker, and is not saved: a scenario has a clock.
    #[must_use]
    pub fn with_ahead(self, ahead: f64) -> Self {
        Self { core: self.core.with_ahead(ahead), ..self }
    }

    pub(crate) fn of(core: foretrack_core::Method) -> Self {
        Self { core, label: None, style: None, equal_work: None, program: None }
    }

    /// With the same solver and look, and no lead or program.
    pub(crate) fn with_steps(&self, predictor: Predictor, np: usize, nc: usize) -> Self {
        let core = foretrack_core::Method {
            predictor,
            np: Some(np),
            nc,
            solver: self.solver.clone(),
            lead: None,
            ahead: None,
            is_program: false,
        };
        Self { style: self.style, ..Self::of(core) }
    }

    /// Whether the two give the same iterates, whatever their names and colours.
    pub(crate) fn steps_like(&self, other: &Self) -> bool {
        (&self.predictor, self.np(), self.nc, &self.solver) == (&other.predictor, other.np(), other.nc, &other.solver)
            && (self.lead, &self.program) == (other.lead, &other.program)
    }

    /// Whether it only ever corrects, with its solver.
    pub(crate) fn only_corrects(&self) -> bool {
        self.predictor.kind == PredictorKind::None && self.program.is_none()
    }

    /// Whether its answers depend on its delay, and so on the processor.
    pub(crate) fn aims_ahead(&self) -> bool {
        self.lead.is_some() || self.program.as_ref().is_some_and(|program| program.uses("s"))
    }

    /// Whether any of its steps are on a cost that no sample gave.
    pub(crate) fn extrapolates_cost(&self) -> bool {
        if let Some(program) = &self.program {
            return program.uses("costs");
        }
        let repeats = match self.predictor.kind {
            PredictorKind::OneStepBack => true,
            PredictorKind::Extrapolation | PredictorKind::TaylorFd | PredictorKind::AutoOrder | PredictorKind::Data => {
                self.predictor.span() == 1
            }
            _ => false,
        };
        !repeats && (self.np() > 0 || (self.lead == Some(Lead::Cost) && self.nc > 0))
    }

    /// The order of the paper's weights that magnify rounding about as much as its own do. Each order doubles that, and a
    /// lead of up to a sample multiplies it by up to I + 1, which three more orders cover.
    pub(crate) fn rounding_order(&self) -> usize {
        self.predictor.order() + if self.lead.is_some() { 3 } else { 0 }
    }

    /// Whether it is marked as the equal-work rival of `other`, and does take as many steps.
    pub(crate) fn rivals(&self, other: &Self) -> bool {
        self.equal_work == Some(true) && other.equal_work != Some(true) && self.opposes(other)
    }

    /// Whether the two take as many steps, and just one of them predicts.
    pub(crate) fn opposes(&self, other: &Self) -> bool {
        self.steps() == other.steps() && self.only_corrects() != other.only_corrects()
    }

    pub(crate) fn check(&self) -> Result<()> {
        self.core.check()?;
        self.program.iter().try_for_each(Program::check).map_err(|e| e.within("program"))?;
        check::count("style", self.style.unwrap_or(0), 0, METHODS - 1)?;
        if self.label.as_ref().is_some_and(|label| label.chars().nth(200).is_some()) {
            refuse!("label", "is longer than 200 characters");
        }
        Ok(())
    }
}
