//! The paper's guarantees: the radii of Theorems 1 and 2, and the envelope of Proposition 1.

use serde::Serialize;

use super::cost::Curvature;
use super::linalg::norm;
use super::method::Method;
use super::predictor::PredictorKind;
use super::problem::Problem;
use crate::limits::ORDER;
use crate::text::number;

/// Upper bounds on `‖q⁽ⁱ⁾‖·Tsⁱ`, for i from 1 to 8: the largest i-th difference of q.
pub type Changes = [f64; ORDER];

/// Finds [`Changes`] from the samples themselves, as they arrive.
pub struct Differences {
    /// The latest difference of each order, from order 0.
    table: Vec<Vec<f64>>,
    carry: Vec<f64>,
    seen: usize,
    pub largest: Changes,
}

impl Differences {
    pub fn new(length: usize, order: usize) -> Self {
        Self { table: vec![vec![0.0; length]; order], carry: vec![0.0; length], seen: 0, largest: [0.0; ORDER] }
    }

    pub fn observe(&mut self, q: &[f64]) {
        self.carry.copy_from_slice(q);
        for (i, row) in self.table.iter_mut().enumerate().take(self.seen + 1) {
            row.iter_mut().zip(&mut self.carry).for_each(|(old, new)| (*old, *new) = (*new, *new - *old));
            if i < self.seen {
                self.largest[i] = self.largest[i].max(norm(&self.carry));
            }
        }
        self.seen += 1;
    }
}

/// Theorem 2's extra constants and radii.
#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct DualTheory {
    pub mu: f64,
    #[serde(rename = "L")]
    pub l: f64,
    pub norm_a: f64,
    pub bound_w: Option<f64>,
    pub bound_by: Option<f64>,
}

/// The constants behind one method's bound.
#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Theory {
    pub mu: f64,
    #[serde(rename = "L")]
    pub l: f64,
    /// Whether μ and L are estimates.
    pub estimated: bool,
    pub dual: Option<DualTheory>,
    pub step: f64,
    pub optimal_step: Option<f64>,
    pub limiting_step: Option<f64>,
    pub lambda: f64,
    pub zeta_np: f64,
    pub zeta_nc: f64,
    pub xi_np: f64,
    /// The I of `C(I)`; null without prediction, or where the paper gives no τ.
    pub order: Option<usize>,
    pub c0: Option<f64>,
    pub ci: Option<f64>,
    /// `ζ(Np)·C₀·Ts`
    pub drift_term: Option<f64>,
    /// `ξ(Np)·C(I)·Ts^I`
    pub prediction_term: Option<f64>,
    /// The radius for x.
    pub bound: Option<f64>,
    /// Why there is no bound.
    pub reason: Option<String>,
    /// Which term dominates, and what would lower it.
    pub advice: Option<String>,
    #[serde(skip)]
    pub envelope: Option<Envelope>,
}

/// The recursion of Proposition 1. Once the order is constant it has a closed form.
#[derive(Clone)]
#[cfg_attr(feature = "web", derive(Serialize, serde::Deserialize))]
pub struct Envelope {
    start: Vec<f64>,
    contraction: f64,
    limit: f64,
}

impl Envelope {
    pub fn at(&self, k: usize) -> f64 {
        let last = self.start.len() - 1;
        self.start.get(k).copied().unwrap_or_else(|| {
            let left = self.contraction.powi((k - last) as i32);
            left * self.start[last] + (1.0 - left) * self.limit
        })
    }
}

/// What is known about a run, beyond the problem and the method.
pub struct Evidence<'a> {
    pub ts: f64,
    pub steps: usize,
    /// None where the Hessian moves, so that no vector q describes the cost.
    pub changes: Option<Changes>,
    /// `‖x₀ − x*₀‖`, or `‖w₀ − w*₀‖` for a dual solver.
    pub initial_error: f64,
    pub estimated: bool,
    /// An assumption that this problem fails.
    pub obstacle: Option<&'a str>,
}

/// The order of the prediction's τ: 0 without prediction, or else why the paper gives none.
pub fn prediction_order(method: &Method, quadratic: bool) -> Result<usize, &'static str> {
    match method.predictor.kind {
        PredictorKind::Solution => Err("The paper's theorem is about predicting costs, not iterates."),
        _ if method.np() == 0 => Ok(0),
        PredictorKind::None | PredictorKind::OneStepBack | PredictorKind::Extrapolation => Ok(method.predictor.order()),
        PredictorKind::TaylorFd if quadratic => Ok(method.predictor.order()),
        PredictorKind::Taylor | PredictorKind::TaylorFd => {
            Err("The paper gives no prediction error τ for a Taylor model.")
        }
        PredictorKind::Zead => Err("The paper gives no prediction error τ for ZeaD."),
        PredictorKind::Adaptive => Err("The adaptive predictor is ours, and the paper's theorem does not cover it."),
    }
}

impl Theory {
    pub fn new(problem: &Problem, method: &Method, evidence: &Evidence) -> Self {
        let (primal, seen) = (problem.curvature, problem.solver_curvature());
        let (solver, rates) = (&method.solver, method.solver.rates(seen));
        let order = prediction_order(method, problem.cost.is_quadratic());
        let predicting = order.ok().filter(|order| *order > 0);
        let derivative = |order: usize| {
            evidence
                .changes
                .map(|changes| changes[order - 1] / evidence.ts.powi(order as i32))
                .filter(|c| c.is_finite())
        };
        let mut theory = Self {
            mu: primal.mu,
            l: primal.l,
            estimated: evidence.estimated,
            dual: problem.constraint.as_ref().map(|constraint| DualTheory {
                mu: seen.mu,
                l: seen.l,
                norm_a: constraint.spectrum.l.sqrt(),
                bound_w: None,
                bound_by: None,
            }),
            step: solver.step(seen),
            optimal_step: solver.optimal_step(seen),
            limiting_step: solver.limiting_step(seen),
            lambda: rates.lambda,
            zeta_np: rates.zeta(method.np()),
            zeta_nc: rates.zeta(method.nc),
            xi_np: rates.xi(method.np()),
            order: predicting,
            c0: derivative(1),
            ci: predicting.and_then(derivative),
            drift_term: None,
            prediction_term: None,
            bound: None,
            reason: None,
            advice: None,
            envelope: None,
        };
        match theory.assumptions(seen, order, evidence) {
            Ok((order, changes)) => theory.conclude(problem, order, &changes, evidence.initial_error),
            Err(reason) => theory.reason = Some(reason),
        }
        theory
    }

    fn assumptions(
        &self,
        seen: Curvature,
        order: Result<usize, &str>,
        evidence: &Evidence,
    ) -> Result<(usize, Changes), String> {
        if let Some(obstacle) = evidence.obstacle {
            return Err(obstacle.into());
        }
        if seen.mu <= 0.0 {
            return Err("A lacks full row rank while B is present, so the dual cost is not strongly convex.".into());
        }
        let (order, contraction) = (order?, self.zeta_np * self.zeta_nc);
        match self.limiting_step {
            Some(limit) if self.lambda >= 1.0 && self.step >= limit => Err(format!(
                "The step {} is not below 2/L = {}, so the solver does not contract and ζ(Np)ζ(Nc) ≥ 1. Lower the step.",
                number(self.step),
                number(limit)
            )),
            _ if contraction >= 1.0 => Err(format!(
                "ζ(Np)ζ(Nc) = {} is not below 1, so the theorem promises nothing. Raise Np or Nc.",
                number(contraction.min(1e300))
            )),
            _ if evidence.steps < order => Err("The run is shorter than the order of the prediction.".into()),
            _ => evidence.changes.map(|changes| (order, changes)).ok_or_else(|| "The Hessian moves.".into()),
        }
    }

    fn conclude(&mut self, problem: &Problem, order: usize, changes: &Changes, initial_error: f64) {
        // ‖A‖/μ carries a change of q to the dual gradient, and a dual error back to x.
        let gain = self.dual.as_ref().map_or(1.0, |dual| dual.norm_a / self.mu);
        let contraction = self.zeta_np * self.zeta_nc;
        let drift = self.zeta_np * changes[0];
        let prediction = |order: usize| if order == 0 { 0.0 } else { self.xi_np * changes[order - 1] };
        let forcing = |order: usize| self.zeta_nc * gain * (drift + prediction(order)) / problem.solver_curvature().mu;
        let radius = forcing(order) / (1.0 - contraction);
        let mut start = vec![gain * initial_error];
        (1..order).for_each(|k| start.push(contraction * start[k - 1] + gain * forcing(k)));
        if !start.iter().chain([&(gain * radius)]).all(|value| value.is_finite()) {
            self.reason = Some("The bound is too large to compute.".into());
            return;
        }
        let (first, second) = (drift, prediction(order));
        self.advice = Some(advice(order, first, second, changes).into());
        (self.drift_term, self.prediction_term) = (Some(first), Some(second));
        self.bound = Some(gain * radius);
        self.envelope = Some(Envelope { start, contraction, limit: gain * radius });
        if let (Some(dual), Some(constraint)) = (&mut self.dual, &problem.constraint) {
            let spread = dual.norm_a * gain + 1.0 / self.step;
            dual.bound_w = Some(radius);
            dual.bound_by = constraint.coupling.as_ref().map(|y| y.spectrum.l.sqrt() * spread * radius);
        }
    }
}

fn advice(order: usize, drift: f64, prediction: f64, changes: &Changes) -> &'static str {
    if drift + prediction == 0.0 {
        "Neither term is left: the error falls to rounding level."
    } else if order == 0 {
        "Only the drift term is there. Add prediction steps, raise Nc, or lower Ts."
    } else if drift >= prediction {
        "The drift term dominates: the prediction is better than the steps taken on it. Raise Np or Nc; a higher I will not help yet."
    } else if order < ORDER && changes[order] < changes[order - 1] {
        "The prediction term dominates. Raise I, lower Ts, or raise Nc; more Np will not help."
    } else if order > 1 && changes[order - 2] < changes[order - 1] {
        "The prediction term dominates and grows with the order, as it does on noisy or fast data. Lower I, or raise Nc."
    } else {
        "The prediction term dominates, and no neighbouring order lowers it. Raise Nc, or lower Ts."
    }
}
