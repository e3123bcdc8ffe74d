//! What the theory says of one method in one run: its bound and the constants in it, or why it has none.

use foretrack_core::bounds::{Changes, Envelope, LeadBound, Rates, SolutionBound, Theorem};
use foretrack_core::predictor::PredictorKind;
use foretrack_core::{Lead, Problem};
use serde::Serialize;

use super::advice;
use crate::limits::HORIZON;
use crate::method::Method;
use crate::text::number;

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

/// What our bound for a lead on the cost adds.
#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct LeadTheory {
    /// s: the delay over Ts.
    pub ahead: f64,
    /// `ξ(Nc)·δc`. The prediction term is then `ξ(Np)·δp`.
    pub correction_term: f64,
    /// The bound when ready and against the truth, less rounding. `bound` is that plus the optimum's move in the delay.
    pub radius: f64,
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
    /// Null, as are the next three, for a solver that is not known to contract.
    pub lambda: Option<f64>,
    pub zeta_np: Option<f64>,
    pub zeta_nc: Option<f64>,
    pub xi_np: Option<f64>,
    /// The I of `C(I)`; null without prediction, or where the paper gives no τ.
    pub order: Option<usize>,
    pub c0: Option<f64>,
    pub ci: Option<f64>,
    /// `ζ(Np)·C₀·Ts`
    pub drift_term: Option<f64>,
    /// `ξ(Np)·C(I)·Ts^I`
    pub prediction_term: Option<f64>,
    /// `max‖Δᴵx*‖`, in our bound for the predictor `solution`.
    pub path_change: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub lead: Option<LeadTheory>,
    /// The part of the bound that is for rounding, in the method and in the optimum.
    pub rounding: Option<f64>,
    /// The radius for x.
    pub bound: Option<f64>,
    /// Why there is no bound.
    pub reason: Option<String>,
    /// Which term dominates, and what would lower it.
    pub advice: Option<String>,
    #[serde(skip)]
    pub envelope: Option<Envelope>,
}

/// What is known about a run, beyond the problem and the method.
pub struct Evidence<'a> {
    pub ts: f64,
    pub steps: usize,
    /// None where the Hessian moves, so that no vector q describes the cost.
    pub changes: Option<Changes>,
    /// `‖x₀ − x*₀‖`, or `‖w₀ − w*₀‖` for a dual solver.
    pub initial_error: f64,
    /// The differences of the optimum, for a method that extrapolates its iterates.
    pub path: Option<Changes>,
    /// How large rounding alone may make the error.
    pub rounding: f64,
    /// L/μ, where it is known.
    pub condition: Option<f64>,
    pub estimated: bool,
    /// The delay over Ts.
    pub ahead: f64,
    /// Whether `changes` bound derivatives, and not only differences.
    pub is_smooth: bool,
    /// An assumption that this problem fails.
    pub failed_assumption: Option<&'a str>,
}

const OF_PROGRAM: &str = "The theorem is about the paper's method, and says nothing of a program.";

/// The order of the prediction's τ: 0 without prediction, or else why the paper gives none.
pub fn prediction_order(method: &Method, quadratic: bool) -> Result<usize, &'static str> {
    match method.predictor.kind {
        _ if method.program.is_some() => Err(OF_PROGRAM),
        PredictorKind::Solution => Err("The paper's theorem is about predicting costs, not iterates."),
        PredictorKind::Shift => Err("The paper's theorem is about predicting costs, not plans."),
        _ if method.np() == 0 => Ok(0),
        PredictorKind::None | PredictorKind::OneStepBack | PredictorKind::Extrapolation => Ok(method.predictor.order()),
        PredictorKind::TaylorFd if quadratic => Ok(method.predictor.order()),
        PredictorKind::Taylor | PredictorKind::TaylorFd => {
            Err("The paper gives no prediction error τ for a Taylor model.")
        }
        PredictorKind::Zead => Err("The paper gives no prediction error τ for ZeaD."),
        PredictorKind::Adaptive => Err("The adaptive predictor is ours, and the paper's theorem does not cover it."),
        PredictorKind::AutoOrder => Err("The order changes along the run, and the paper's theorem is for one order."),
        PredictorKind::Data if quadratic => Ok(method.predictor.order()),
        PredictorKind::Data => Err("The paper gives no prediction error τ for extrapolated data."),
        PredictorKind::Weights => Err("The paper gives no prediction error τ for weights of your own."),
    }
}

fn check_contraction(method: &Method, rates: Rates) -> Result<(), String> {
    let contraction = rates.zeta(method.np()) * rates.zeta(method.nc);
    if contraction >= 1.0 {
        return Err(format!(
            "ζ(Np)ζ(Nc) = {} is not below 1, so the theorem promises nothing. Raise Np or Nc.",
            number(contraction.min(1e300))
        ));
    }
    Ok(())
}

impl Theory {
    pub fn new(problem: &Problem, method: &Method, evidence: &Evidence) -> Self {
        let (primal, seen) = (problem.curvature, problem.solver_curvature());
        let (solver, rates) = (&method.solver, method.solver.rates(seen).filter(|_| method.program.is_none()));
        let order = prediction_order(method, problem.cost.is_standard_quadratic());
        let leading = (method.lead == Some(Lead::Cost)).then(|| method.predictor.order());
        let predicting = leading.or(order.ok().filter(|order| *order > 0));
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
            step: solver.step_on(problem),
            optimal_step: solver.optimal_step(seen),
            limiting_step: solver.limiting_step(seen),
            lambda: rates.map(|rates| rates.lambda),
            zeta_np: rates.map(|rates| rates.zeta(method.np())),
            zeta_nc: rates.map(|rates| rates.zeta(method.nc)),
            xi_np: rates.map(|rates| rates.xi(method.np())),
            order: predicting,
            c0: derivative(1),
            ci: predicting.and_then(derivative),
            drift_term: None,
            prediction_term: None,
            path_change: None,
            lead: None,
            rounding: None,
            bound: None,
            reason: None,
            advice: None,
            envelope: None,
        };
        theory.reason = theory
            .assumptions(problem, method, rates, evidence)
            .and_then(|rates| match &evidence.path {
                _ if method.lead.is_some() => theory.of_lead(method, rates, evidence),
                Some(path) if theory.dual.is_none() => theory.of_solution(method, rates, path, evidence),
                _ => theory.of_costs(problem, method, rates, order?, evidence),
            })
            .err();
        // Where the prediction itself is the larger term, no solver will help.
        if evidence.path.is_none()
            && method.lead.is_none()
            && method.program.is_none()
            && theory.drift_term >= theory.prediction_term
            && theory.drift_term != Some(0.0)
        {
            let on_solver = evidence.condition.and_then(|condition| advice::on_solver(problem, method, condition));
            theory.advice = on_solver.or(theory.advice);
        }
        theory
    }

    /// Takes the bound away, for a reason that the run has shown.
    pub fn withdraw(&mut self, reason: &str) {
        (self.bound, self.envelope, self.rounding, self.reason) = (None, None, None, Some(reason.into()));
        if let Some(dual) = &mut self.dual {
            (dual.bound_w, dual.bound_by) = (None, None);
        }
    }

    /// What every bound needs.
    fn assumptions(
        &self,
        problem: &Problem,
        method: &Method,
        rates: Option<Rates>,
        evidence: &Evidence,
    ) -> Result<Rates, String> {
        if let Some(failed_assumption) = method.program.as_ref().map(|_| OF_PROGRAM).or(evidence.failed_assumption) {
            return Err(failed_assumption.into());
        }
        if method.solver.carries() {
            return Err("The solver carries z over from another cost, which the paper's Lemma 1 does not cover.".into());
        }
        if method.lead == Some(Lead::Answer) {
            return Err(
                "There is no bound for a lead on the answers: it can miss wherever the optimum's path has a kink."
                    .into(),
            );
        }
        if method.predictor.span() != method.predictor.order() && (method.np() > 0 || method.lead.is_some()) {
            return Err("The bounds are for a polynomial through the last I costs, and not for another span.".into());
        }
        if problem.moving.moves_set() {
            return Err("The set moves, and the theorem is for a regularizer that does not.".into());
        }
        if problem.solver_curvature().mu <= 0.0 {
            return Err("A lacks full row rank while B is present, so the dual cost is not strongly convex.".into());
        }
        let rates = rates.ok_or("The theorem needs each step to shrink the distance to the optimum by a known factor, and this solver has none.")?;
        match self.limiting_step {
            Some(limit) if rates.lambda >= 1.0 && self.step >= limit => Err(format!(
                "The step {} is not below 2/L = {}, so the solver does not contract and ζ(Np)ζ(Nc) ≥ 1. Lower the step.",
                number(self.step),
                number(limit)
            )),
            _ => Ok(rates),
        }
    }

    fn adopt(&mut self, envelope: Envelope) -> Result<(), String> {
        let bound = envelope.limit + envelope.rounding;
        if !envelope.start.iter().chain([&bound]).all(|value| value.is_finite()) {
            return Err("The bound is too large to compute.".into());
        }
        (self.bound, self.rounding, self.envelope) = (Some(bound), Some(envelope.rounding), Some(envelope));
        Ok(())
    }

    fn of_costs(
        &mut self,
        problem: &Problem,
        method: &Method,
        rates: Rates,
        order: usize,
        evidence: &Evidence,
    ) -> Result<(), String> {
        check_contraction(method, rates)?;
        if evidence.steps < order {
            return Err("The run is shorter than the order of the prediction.".into());
        }
        let changes = evidence.changes.ok_or("The Hessian moves.")?;
        let (mu, gain) = (problem.solver_curvature().mu, self.dual.as_ref().map_or(1.0, |dual| dual.norm_a / self.mu));
        let theorem = Theorem { rates, np: method.np(), nc: method.nc, order, changes, mu, gain };
        let (radius, drift, prediction) = (theorem.radius(), theorem.drift_term(), theorem.prediction_term(order));
        self.adopt(theorem.envelope(evidence.initial_error, evidence.rounding))?;
        self.advice = Some(advice::on_terms(order, drift, prediction, &changes).into());
        (self.drift_term, self.prediction_term) = (Some(drift), Some(prediction));
        if let (Some(dual), Some(constraint)) = (&mut self.dual, &problem.constraint) {
            let spread = dual.norm_a * gain + 1.0 / self.step;
            dual.bound_w = Some(radius);
            dual.bound_by = constraint.coupling.as_ref().map(|y| y.spectrum.l.sqrt() * spread * radius);
        }
        Ok(())
    }

    fn of_lead(&mut self, method: &Method, rates: Rates, evidence: &Evidence) -> Result<(), String> {
        check_contraction(method, rates)?;
        if self.dual.is_some() {
            return Err("Our bound for a lead is for solvers that work on x, and not on the dual.".into());
        }
        let changes = evidence.changes.filter(|_| evidence.is_smooth).ok_or(
            "Our bound for a lead needs the derivatives of the data, which are known only for a least-squares sinusoid without noise.",
        )?;
        let (order, ahead) = (method.predictor.order(), evidence.ahead);
        let theorem = Theorem { rates, np: method.np(), nc: method.nc, order, changes, mu: self.mu, gain: 1.0 };
        let bound = LeadBound { theorem, ahead };
        let (mut envelope, moved) =
            (bound.envelope(evidence.initial_error, evidence.rounding), ahead * changes[0] / self.mu);
        envelope.start.iter_mut().chain([&mut envelope.limit]).for_each(|at_sample| *at_sample += moved);
        self.adopt(envelope)?;
        let (drift, prediction, correction_term) =
            (bound.theorem.drift_term(), bound.prediction_term(order), bound.correction_term(order));
        let zeta = rates.zeta(method.nc);
        self.advice =
            Some(advice::on_lead(order, ahead, zeta * drift, zeta * prediction + correction_term, &changes).into());
        (self.drift_term, self.prediction_term) = (Some(drift), Some(prediction));
        self.lead = Some(LeadTheory { ahead, correction_term, radius: bound.radius() });
        Ok(())
    }

    /// `path` holds the differences of the optimum.
    fn of_solution(
        &mut self,
        method: &Method,
        rates: Rates,
        path: &Changes,
        evidence: &Evidence,
    ) -> Result<(), String> {
        let order = method.predictor.order();
        let with = |nc: usize| SolutionBound { zeta: rates.zeta(nc), order };
        let (bound, gain) = (with(method.nc), with(method.nc).gain());
        let condition = format!("ζ(Nc)(2^I − 1) = {}", number(gain.min(1e300)));
        if gain >= 1.0 {
            let remedy = (1..=HORIZON)
                .find(|nc| with(*nc).gain() < 1.0)
                .map_or("Lower I, or change the solver's step".into(), |nc| format!("Raise Nc to {nc}, or lower I"));
            self.advice = Some(format!("It is sure to be stable only while ζ(Nc)(2^I − 1) is below 1. {remedy}."));
            return Err(format!("{condition} is not below 1, so extrapolating the iterates may diverge."));
        }
        self.path_change = Some(path[order - 1]);
        self.advice =
            Some(format!("It is stable, since {condition} is below 1. A higher I needs a higher Nc to stay so."));
        self.adopt(bound.envelope(path, evidence.initial_error, evidence.rounding))
    }
}
