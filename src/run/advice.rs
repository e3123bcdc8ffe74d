//! What would lower a method's error.

use foretrack_core::Problem;
use foretrack_core::bounds::Changes;
use foretrack_core::cost::Curvature;
use foretrack_core::solver::{SolverKind, SolverSpec};

use crate::limits::ORDER;
use crate::method::{Method, names};
use crate::text::number;

/// Solvers from the least hindered by conditioning to the most.
const REMEDIES: [SolverKind; 5] =
    [SolverKind::Newton, SolverKind::ActiveSet, SolverKind::Prs, SolverKind::Admm, SolverKind::Accelerated];

/// A better solver, if at this L/μ the method's own leaves most of the error behind even at its best step.
pub fn on_solver(problem: &Problem, method: &Method, condition: f64) -> Option<String> {
    let kind = method.solver.kind;
    // Proximal point is as fast as its step is long.
    let best = SolverSpec::of(kind);
    best.optimal_step(Curvature { mu: 1.0, l: condition })?;
    let rate =
        best.rates(Curvature { mu: 1.0, l: condition }).map_or(1.0 - condition.sqrt().recip(), |rates| rates.lambda);
    let limited = rate > 0.8 && condition >= 20.0 && rate.powi(method.steps() as i32) > 0.01;
    let remedy =
        REMEDIES.into_iter().take_while(|remedy| *remedy != kind).find(|remedy| remedy.check_fit(problem).is_ok());
    let (remedy, share) = (remedy.filter(|_| limited)?, 100.0 * (1.0 - rate));
    let [condition, share] = [condition, share].map(|value| number(format!("{value:.1e}").parse().unwrap_or(value)));
    Some(format!(
        "Conditioning limits the error: at L/μ = {condition}, a step may remove only {share}% of it. Try the solver {} (“{}”).",
        remedy.entry().key,
        names::solver(remedy).name
    ))
}

/// From the two terms of the paper's bound.
pub fn on_terms(order: usize, drift: f64, prediction: f64, changes: &Changes) -> &'static str {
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

/// From the shares of our bound for a lead: that of the drift, and that of both extrapolated costs.
pub fn on_lead(order: usize, drift: f64, extrapolation: f64, changes: &Changes) -> &'static str {
    if drift + extrapolation == 0.0 {
        "No term is left: the error falls to rounding level."
    } else if drift >= extrapolation {
        "The drift term dominates: the extrapolated costs are better than the steps taken on them. Take more steps; a higher I will not help yet."
    } else if order < ORDER && 2.0 * changes[order] < changes[order - 1] {
        "The errors of the extrapolated costs dominate. Raise I, or lower Ts; more Np will not help."
    } else {
        "The errors of the extrapolated costs dominate, and the motion is too fast for a higher I to help much. Lower Ts."
    }
}
