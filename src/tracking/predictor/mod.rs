//! Predictors. A new one is a file that computes its weights, and a line in `kinds.rs`.

mod adaptive;
mod custom;
pub mod extrapolation;
mod given;
mod kinds;
mod zead;

use custom::OwnWeights;
pub use custom::check_weights;
use kinds::PredictorEntry;
pub use kinds::{Basis, PredictorKind, Tuning};
use serde::{Deserialize, Serialize};

use crate::check;
use crate::error::{Result, refuse};
use crate::limits::{MEMORY, ORDER, WEIGHTS};

/// Weights on the past costs, newest first, that sum to one. Their weighted sum predicts the next cost.
///
/// Give yours to [`Predictor::custom`].
pub trait Weights {
    /// The most samples that it ever weighs, from 1 to 10,000.
    fn depth(&self) -> usize;

    /// At most `available` weights. That is the number of samples held, from 1 to the depth.
    fn weights(&mut self, available: usize) -> &[f64];

    /// Whether it wants [`Weights::observe`] called.
    fn learns(&self) -> bool {
        false
    }

    /// Shows it the vector that stands for the newest cost: the sample where the Hessian is static
    /// (`Dᵀd` for least squares), and otherwise the gradient at the starting point.
    fn observe(&mut self, _feature: &[f64]) {}
}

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
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) weights: Option<Vec<f64>>,
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(skip))]
    own: Option<OwnWeights>,
}

impl Predictor {
    pub(crate) fn of(kind: PredictorKind) -> Self {
        Self { kind, order: None, zeta: None, memory: None, forgetting: None, weights: None, own: None }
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

    /// Fixed weights on the past costs, newest first, that sum to one. Until there are as many costs, it predicts the last.
    pub fn weights(weights: Vec<f64>) -> Self {
        Self { weights: Some(weights), ..Self::of(PredictorKind::Weights) }
    }

    /// Your own rule for the weights. Each tracker starts from a copy of them.
    pub fn custom(weights: impl Weights + Clone + Send + Sync + 'static) -> Self {
        Self { own: Some(OwnWeights::new(weights)), ..Self::one_step_back() }
    }

    pub(crate) fn is_custom(&self) -> bool {
        self.own.is_some()
    }

    pub(crate) fn build(&self) -> Box<dyn Weights> {
        self.own.as_ref().map_or_else(|| (self.entry().build)(self), OwnWeights::build)
    }

    pub(crate) fn entry(&self) -> &'static PredictorEntry {
        self.kind.entry()
    }

    pub(crate) fn takes(&self, tuning: Tuning) -> bool {
        self.entry().takes.contains(&tuning)
    }

    /// Whether it takes prediction steps.
    pub(crate) fn uses_np(&self) -> bool {
        !matches!(self.entry().basis, Basis::Nothing | Basis::Iterates | Basis::Plan)
    }

    pub(crate) fn order(&self) -> usize {
        self.order.unwrap_or(if self.takes(Tuning::Order) { 2 } else { 1 })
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
            ("order", Tuning::Order, self.order.is_some()),
            ("zeta", Tuning::Zeta, self.zeta.is_some()),
            ("memory", Tuning::Memory, self.memory.is_some()),
            ("forgetting", Tuning::Forgetting, self.forgetting.is_some()),
            ("weights", Tuning::Weights, self.weights.is_some()),
        ];
        if let Some((field, ..)) = given.iter().find(|(_, tuning, given)| *given && !self.takes(*tuning)) {
            refuse!(*field, "is not a setting of the predictor “{}”", self.entry().name);
        }
        check::count("order", self.order(), 1, ORDER)?;
        check::count("memory", self.memory(), 1, MEMORY)?;
        check::finite("zeta", self.zeta())?;
        if !(0.5..=1.0).contains(&self.forgetting()) {
            refuse!("forgetting", "must be from 0.5 to 1");
        }
        if self.takes(Tuning::Weights) {
            let Some(weights) = &self.weights else { refuse!("weights", "is missing") };
            if !(1..=WEIGHTS).contains(&weights.len()) {
                refuse!("weights", "needs from 1 to {WEIGHTS} numbers, but has {}", weights.len());
            }
            check::vector("weights", weights, weights.len(), "cost")?;
            check_weights(weights, weights.len())?;
        }
        Ok(())
    }
}
