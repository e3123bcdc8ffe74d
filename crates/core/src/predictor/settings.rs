//! A method's choice of predictor, with its settings.

use serde::{Deserialize, Serialize};

use super::adaptive::Adaptive;
use super::agents::Agents;
use super::auto_order::AutoOrder;
use super::data::Data;
use super::extrapolation::{Extrapolation, polynomial, zead};
use super::fit::Fit;
use super::forecast::{Forecast, NoPrediction};
use super::iterates::{Shift, Solution};
use super::kinds::{Basis, PredictorKind, Tuning};
use super::taylor::{Taylor, TaylorFd};
use super::weights::{BoxedWeights, Fixed, OwnWeights, Weights, check_weights};
use crate::check;
use crate::error::{Result, refuse};
use crate::history::History;
use crate::limits::{MEMORY, ORDER, SPAN, WEIGHTS};
use crate::problem::Problem;

/// How the next cost is guessed from the past ones.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "test-support", derive(ts_rs::TS), ts(optional_fields))]
#[serde(deny_unknown_fields, expecting = "an object")]
pub struct Predictor {
    #[doc(hidden)]
    pub kind: PredictorKind,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[doc(hidden)]
    pub order: Option<usize>,
    /// The costs that the polynomial is fitted to. By default as many as the order.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[doc(hidden)]
    pub span: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[doc(hidden)]
    pub zeta: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[doc(hidden)]
    pub memory: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[doc(hidden)]
    pub forgetting: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[doc(hidden)]
    pub weights: Option<Vec<f64>>,
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "test-support", ts(skip))]
    own: Option<OwnWeights>,
}

impl Predictor {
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

    /// The same with the polynomial fitted to the last `span` costs, up to 1,000, which averages noise away.
    pub fn fitted(order: usize, span: usize) -> Self {
        Self { span: Some(span), ..Self::extrapolation(order) }
    }

    /// Extrapolation at whichever order, from 1 to `highest`, has lately predicted best.
    pub fn auto_order(highest: usize) -> Self {
        Self { order: Some(highest), ..Self::of(PredictorKind::AutoOrder) }
    }

    /// For a [`Quadratic`](crate::Quadratic) with stages: the last plan and its working set, moved on by one stage.
    /// It takes no prediction steps.
    pub fn shift() -> Self {
        Self::of(PredictorKind::Shift)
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
}

#[doc(hidden)]
impl Predictor {
    pub fn of(kind: PredictorKind) -> Self {
        Self { kind, order: None, span: None, zeta: None, memory: None, forgetting: None, weights: None, own: None }
    }

    /// The predictor at work, for a method that takes `np` steps on its predictions and starts at `x0`. It predicts
    /// the cost `at` samples after the newest.
    pub(crate) fn forecast(&self, problem: &Problem, np: usize, at: f64, x0: &[f64], ts: f64) -> Box<dyn Forecast> {
        let (order, is_used) = (self.order(), np > 0);
        match self.basis() {
            _ if self.kind == PredictorKind::AutoOrder && is_used => Box::new(AutoOrder::new(problem, order, x0)),
            _ if self.kind == PredictorKind::Data && is_used => {
                let (mu, constraint) = (problem.solver_curvature().mu, problem.constraint.clone());
                Box::new(Data { weights: polynomial(order), mu, constraint })
            }
            Basis::Costs => match (self.build_weights(at), &problem.network) {
                (weights, Some(network)) if weights.learns() => Box::new(Agents {
                    weights: network.degrees.iter().map(|_| self.build_weights(at)).collect(),
                    is_used,
                }),
                (weights, _) => {
                    let (checked, probe) = (self.own.is_some(), x0.to_vec());
                    Box::new(Extrapolation { weights, checked, is_used, probe, feature: Vec::new() })
                }
            },
            Basis::Expansion if is_used => Box::new(TaylorFd(polynomial(order))),
            Basis::Derivative if is_used => Box::new(Taylor { ts, rate: Vec::new() }),
            Basis::Iterates => Box::new(Solution { weights: polynomial(order), past: History::new(order) }),
            Basis::Plan => Box::new(Shift { stage: problem.stage, is_dual: problem.constraint.is_some() }),
            Basis::Nothing | Basis::Expansion | Basis::Derivative => Box::new(NoPrediction),
        }
    }

    fn build_weights(&self, at: f64) -> BoxedWeights {
        match (&self.own, self.kind) {
            (Some(own), _) => own.build(),
            (_, PredictorKind::Zead) => Box::new(zead(self.zeta())),
            (_, PredictorKind::Adaptive) => Box::new(Adaptive::new(self.memory(), self.forgetting())),
            (_, PredictorKind::Weights) => Box::new(Fixed::given(self.weights.clone().unwrap_or_else(|| vec![1.0]))),
            _ if at == 1.0 && self.span() == self.order() => Box::new(polynomial(self.order())),
            _ => Box::new(self.fit(at)),
        }
    }

    /// Its polynomial, evaluated `at` samples after the newest.
    pub fn fit(&self, at: f64) -> Fit {
        Fit::new(self.order(), self.span(), at)
    }

    /// The most samples that it ever weighs.
    pub fn depth(&self) -> usize {
        self.build_weights(1.0).depth()
    }

    pub fn basis(&self) -> Basis {
        self.kind.entry().1
    }

    pub fn takes(&self, tuning: Tuning) -> bool {
        self.kind.entry().2.contains(&tuning)
    }

    /// Whether it takes prediction steps.
    pub fn uses_np(&self) -> bool {
        !matches!(self.basis(), Basis::Nothing | Basis::Iterates | Basis::Plan)
    }

    pub fn order(&self) -> usize {
        self.order.unwrap_or(match self.kind {
            PredictorKind::AutoOrder => 4,
            _ if self.takes(Tuning::Order) => 2,
            _ => 1,
        })
    }

    pub fn span(&self) -> usize {
        self.span.unwrap_or(self.order())
    }

    pub fn zeta(&self) -> f64 {
        self.zeta.unwrap_or(1.0)
    }

    pub fn memory(&self) -> usize {
        self.memory.unwrap_or(26)
    }

    pub fn forgetting(&self) -> f64 {
        self.forgetting.unwrap_or(0.995)
    }

    pub fn check(&self) -> Result<()> {
        let given = [
            ("order", Tuning::Order, self.order.is_some()),
            ("span", Tuning::Span, self.span.is_some()),
            ("zeta", Tuning::Zeta, self.zeta.is_some()),
            ("memory", Tuning::Memory, self.memory.is_some()),
            ("forgetting", Tuning::Forgetting, self.forgetting.is_some()),
            ("weights", Tuning::Weights, self.weights.is_some()),
        ];
        if let Some((field, ..)) = given.iter().find(|(_, tuning, given)| *given && !self.takes(*tuning)) {
            refuse!(*field, "is not a setting of the predictor {}", self.kind.entry().0);
        }
        check::count("order", self.order(), 1, ORDER)?;
        check::count("span", self.span(), 1, SPAN)?;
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

    pub fn check_fit(&self, problem: &Problem) -> Result<()> {
        match self.basis() {
            Basis::Plan if problem.stage.is_none() => {
                let fix = if problem.standard_form.is_some() { ". Give the problem its stage" } else { "" };
                refuse!("predictor.kind", "shift moves a plan on by one stage, and this problem has no plan{fix}")
            }
            _ if self.kind == PredictorKind::AutoOrder && problem.network.is_some() => {
                refuse!(
                    "predictor.kind",
                    "auto-order scores the whole cost, which no agent of a network sees. Use extrapolation"
                )
            }
            _ if self.kind == PredictorKind::Data && !has_data(problem) => {
                refuse!(
                    "predictor.kind",
                    "data extrapolates the D and d of least squares, and this cost has none. Use extrapolation"
                )
            }
            Basis::Iterates if problem.network.is_some() => {
                refuse!(
                    "predictor.kind",
                    "solution moves x alone, and a network's solvers keep more than x. Use extrapolation"
                )
            }
            _ => Ok(()),
        }
    }
}

/// Whether the cost of an extrapolated sample is a guess from the past alone. A typed cost's sample is the time itself.
fn has_data(Problem { cost, .. }: &Problem) -> bool {
    cost.has_static_hessian() || cost.curvature_at(&vec![0.0; cost.sample_length()]).is_some()
}
