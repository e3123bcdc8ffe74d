//! Predictors. A new one is a file that computes its weights, and a row in [`PREDICTORS`].

pub mod adaptive;
pub mod extrapolation;
pub mod zead;

pub use extrapolation::binomial_weights;
use serde::{Deserialize, Serialize};

use crate::check;
use crate::error::{Result, refuse};
use crate::limits::{MEMORY, ORDER};

/// Weights on the past, newest first, that sum to one.
pub trait Weights {
    /// The most samples that it ever weighs.
    fn depth(&self) -> usize;

    /// The weights when `available` samples, at least one, have been seen.
    fn weights(&mut self, available: usize) -> &[f64];

    /// Whether it wants [`Weights::observe`] called.
    fn learns(&self) -> bool {
        false
    }

    /// Shows it the vector that stands for the newest cost.
    fn observe(&mut self, _feature: &[f64]) {}
}

/// What a predictor applies its weights to.
#[derive(Clone, Copy, PartialEq)]
pub enum Basis {
    Nothing,
    Costs,
    /// Costs, whose blend is then expanded to second order at the current iterate.
    Expansion,
    /// The newest cost and its exact time derivative.
    Derivative,
    Iterates,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum PredictorKind {
    None,
    OneStepBack,
    Extrapolation,
    Taylor,
    TaylorFd,
    Zead,
    Solution,
    Adaptive,
}

pub struct PredictorEntry {
    pub kind: PredictorKind,
    pub name: &'static str,
    pub basis: Basis,
    /// The optional fields that it takes.
    pub fields: &'static [&'static str],
    pub build: fn(&Predictor) -> Box<dyn Weights>,
    pub help: &'static str,
}

#[rustfmt::skip]
pub static PREDICTORS: [PredictorEntry; 8] = {
    use {PredictorKind as Kind, Basis::*};
    [
        PredictorEntry { kind: Kind::None, name: "Correction only", basis: Nothing, fields: &[], build: extrapolation::build,
            help: "No prediction: waits for each new cost, then takes its correction steps." },
        PredictorEntry { kind: Kind::OneStepBack, name: "One step back", basis: Costs, fields: &[], build: extrapolation::build,
            help: "Predicts that the next cost equals the last one." },
        PredictorEntry { kind: Kind::Extrapolation, name: "Extrapolation", basis: Costs, fields: &["order"], build: extrapolation::build,
            help: "The paper's method: continues the polynomial through the last I costs." },
        PredictorEntry { kind: Kind::Taylor, name: "Taylor", basis: Derivative, fields: &[], build: extrapolation::build,
            help: "A quadratic model at the current point, moved on with the exact time derivative." },
        PredictorEntry { kind: Kind::TaylorFd, name: "Taylor FD", basis: Expansion, fields: &["order"], build: extrapolation::build,
            help: "A quadratic model at the current point, with its slope extrapolated from the last I costs." },
        PredictorEntry { kind: Kind::Zead, name: "ZeaD", basis: Costs, fields: &["zeta"], build: zead::build,
            help: "A family of weights on three costs. Second order, except at ζ = 3/2, where it is I = 3." },
        PredictorEntry { kind: Kind::Solution, name: "Solution", basis: Iterates, fields: &["order"], build: extrapolation::build,
            help: "Extrapolates the last I iterates instead of the costs, and takes no prediction steps." },
        PredictorEntry { kind: Kind::Adaptive, name: "Adaptive", basis: Costs, fields: &["memory", "forgetting"], build: adaptive::build,
            help: "Ours, and not covered by the paper's theorem: learns its weights from the samples seen so far." },
    ]
};

/// How the next cost is guessed from the past ones.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(deny_unknown_fields, expecting = "an object")]
pub struct Predictor {
    pub(crate) kind: PredictorKind,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) order: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) zeta: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) memory: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) forgetting: Option<f64>,
}

impl Predictor {
    pub(crate) fn of(kind: PredictorKind) -> Self {
        Self { kind, order: None, zeta: None, memory: None, forgetting: None }
    }

    /// No prediction: correction only.
    pub fn none() -> Self {
        Self::of(PredictorKind::None)
    }

    /// The next cost is taken to be the last one.
    pub fn one_step_back() -> Self {
        Self::of(PredictorKind::OneStepBack)
    }

    /// Polynomial extrapolation of the last `order` costs, from 1 to 8.
    pub fn extrapolation(order: usize) -> Self {
        Self { order: Some(order), ..Self::of(PredictorKind::Extrapolation) }
    }

    /// A quadratic model at the current iterate, whose slope is extrapolated at `order`.
    pub fn taylor_fd(order: usize) -> Self {
        Self { order: Some(order), ..Self::of(PredictorKind::TaylorFd) }
    }

    /// The weights `(ζ + 3/2, −2ζ, ζ − 1/2)`.
    pub fn zead(zeta: f64) -> Self {
        Self { zeta: Some(zeta), ..Self::of(PredictorKind::Zead) }
    }

    /// Extrapolation of the last `order` iterates, without prediction steps.
    pub fn solution(order: usize) -> Self {
        Self { order: Some(order), ..Self::of(PredictorKind::Solution) }
    }

    /// Weights that are fitted online to the samples seen so far.
    pub fn adaptive() -> Self {
        Self::of(PredictorKind::Adaptive)
    }

    pub(crate) fn entry(&self) -> &'static PredictorEntry {
        &PREDICTORS[self.kind as usize]
    }

    pub(crate) fn takes(&self, field: &str) -> bool {
        self.entry().fields.contains(&field)
    }

    /// Whether it takes prediction steps.
    pub(crate) fn uses_np(&self) -> bool {
        !matches!(self.entry().basis, Basis::Nothing | Basis::Iterates)
    }

    pub(crate) fn order(&self) -> usize {
        self.order.unwrap_or(if self.takes("order") { 2 } else { 1 })
    }

    pub(crate) fn zeta(&self) -> f64 {
        self.zeta.unwrap_or(1.0)
    }

    pub(crate) fn memory(&self) -> usize {
        self.memory.unwrap_or(26)
    }

    pub(crate) fn forgetting(&self) -> f64 {
        self.forgetting.unwrap_or(0.995)
    }

    pub(crate) fn check(&self) -> Result<()> {
        let given = [
            ("order", self.order.is_some()),
            ("zeta", self.zeta.is_some()),
            ("memory", self.memory.is_some()),
            ("forgetting", self.forgetting.is_some()),
        ];
        if let Some((field, _)) = given.iter().find(|(field, given)| *given && !self.takes(field)) {
            refuse!(*field, "is not a setting of the predictor “{}”", self.entry().name);
        }
        check::count("order", self.order(), 1, ORDER)?;
        check::count("memory", self.memory(), 1, MEMORY)?;
        check::finite("zeta", self.zeta())?;
        if !(0.5..=1.0).contains(&self.forgetting()) {
            refuse!("forgetting", "must be from 0.5 to 1");
        }
        Ok(())
    }
}
