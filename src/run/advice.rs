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

/// From the two terms of the paper's bound. It speaks of them alone: errors that cancel, or a delay, can move the error
/// itself the other way.
pub fn on_terms(order: usize, drift: f64, prediction: f64, changes: &Changes) -> &'static str {
    if drift + prediction == 0.0 {
        "Neither term is left: the error at the sample falls to rounding level."
    } else if order == 0 {
        "At the sample, only the drift term is there. Add prediction steps, raise Nc, or lower Ts to lower the bound."
    } else if drift >= prediction {
        "At the sample, the drift term dominates: the prediction is better than the steps taken on it. Raise Np to lower that term."
    } else if order < ORDER && changes[order] < changes[order - 1] {
        "At the sample, the prediction term dominates. Raise I, or lower Ts, to lower that term."
    } else if order > 1 && changes[order - 2] < changes[order - 1] {
        "At the sample, the prediction term dominates and grows with the order, as it does on noisy or fast data. Lower I to lower that term."
    } else {
        "At the sample, the prediction term dominates, and no neighbouring order lowers it. Raise Nc to lower the bound."
    }
}

/// From the shares of our bound for a lead of s samples: that of the drift, and that of both extrapolated costs.
pub fn on_lead(order: usize, s: f64, drift: f64, extrapolation: f64, changes: &Changes) -> &'static str {
    // The factor by which the next order raises the larger of the two binomial coefficients.
    let growth = 1.0 + s / (order + 1) as f64;
    if drift + extrapolation == 0.0 {
        "No term is left: the error falls to rounding level."
    } else if drift >= extrapolation {
        "The drift term dominates: the extrapolated costs are better than the steps taken on them. Raise Np to lower that term."
    } else if order < ORDER && growth * changes[order] < changes[order - 1] {
        "The errors of the extrapolated costs dominate the bound. Raise I, or lower Ts, to lower them."
    } else {
        "The errors of the extrapolated costs dominate the bound. Lower Ts to lower them."
    }
}
