//! Keeps the rest of a scenario consistent when the page changes the shape of its problem.

use crate::error::{Result, refuse};
use crate::gallery::ProblemSpec;
use crate::random::phases;
use crate::run::signal::{SignalSpec, first_seed};
use crate::scenario::{Spec, check_fit};
use crate::tracking::predictor::{Predictor, PredictorKind};
use crate::tracking::prox::RegularizerSpec as G;
use crate::tracking::solver::SolverKind;

/// Repeats or cuts the components. New phases are random.
pub fn resize_sinusoid(signal: &mut SignalSpec, n: usize) {
    let SignalSpec::Sinusoid { amplitude, omega, phase, offset, noise } = signal else { return };
    for values in [amplitude, omega].into_iter().chain(offset) {
        *values = values.iter().copied().cycle().take(n).collect();
    }
    phase.truncate(n);
    phase.extend_from_slice(&phases(noise.map_or(first_seed(), |noise| noise.seed), n)[phase.len()..]);
}

/// A regularizer of this kind for `n` variables, sized to matter for data near 1.
pub fn default_regularizer(kind: &str, n: usize) -> Result<Option<G>> {
    let slope = || (0..n).map(|i| if i == 0 { 1.0 } else { 2.0 }).collect();
    Ok(Some(match kind {
        "none" => return Ok(None),
        "l1" => G::L1 { weight: 0.5 },
        "elastic-net" => G::ElasticNet { l1: 0.5, l2: 0.5 },
        "group-l1" => {
            G::GroupL1 { weight: 0.8, groups: (0..n).collect::<Vec<_>>().chunks(3).map(<[_]>::to_vec).collect() }
        }
        "box" => G::Box { lower: (0..n).map(|i| -side(i, n)).collect(), upper: (0..n).map(|i| side(i, n)).collect() },
        "ball" => G::Ball { center: vec![0.0; n], radius: 1.3 },
        "l1-ball" => G::L1Ball { center: None, radius: 1.6 },
        "nonnegative" => G::Nonnegative {},
        "halfspace" => G::Halfspace { a: slope(), b: 1.0 },
        "affine" => G::Affine { a: vec![slope()], b: vec![0.5] },
        _ => refuse!("problem.regularizer.kind", "is not a kind of regularizer"),
    }))
}

fn side(i: usize, n: usize) -> f64 {
    if i == 0 && n == 2 { 1.5 } else { 0.7 }
}

/// Replaces a starting point or a regularizer whose size no longer fits. The regularizer acts on
/// `regularized` variables.
pub fn fit_sizes(spec: &mut Spec, n: usize, regularized: usize) -> Result<()> {
    spec.x0 = spec.x0.take().filter(|x0| x0.len() == n);
    if let Some(slot) = spec.problem.regularizer_mut()
        && let Some(misfit) = slot.as_ref().filter(|g| g.build(regularized).is_err())
    {
        let nested = serde_json::to_value(misfit).unwrap_or_default();
        let kind = nested.as_object().and_then(|fields| fields.keys().next()).map_or("none", String::as_str);
        *slot = default_regularizer(kind, regularized)?;
    }
    Ok(())
}

/// Gives each method that no longer fits the problem the nearest solver and predictor that do.
pub fn fit_methods(spec: &mut Spec) -> Result<()> {
    let instance = spec.instance()?;
    for method in &mut spec.methods {
        if instance.problem.check_solver(method.solver.kind).is_err() {
            let fitting: Vec<SolverKind> = instance.problem.fitting_solvers().collect();
            let alike = fitting.iter().find(|kind| kind.entry().splitting == method.solver.splitting());
            let kind = *alike.or(fitting.last()).unwrap_or(&SolverKind::Fbs);
            if alike.is_none() || kind.entry().dual != method.solver.kind.entry().dual {
                (method.solver.step, method.solver.relaxation) = (None, None);
            }
            method.solver.kind = kind;
        }
        if check_fit(&instance, method).is_err() {
            method.predictor = Predictor::of(PredictorKind::TaylorFd);
        }
    }
    Ok(())
}

/// The number of variables that the regularizer acts on.
pub fn regularized_length(spec: &Spec) -> Result<usize> {
    if let ProblemSpec::LeastSquares(problem) = &spec.problem
        && let Some(row) = problem.constraint.as_ref().and_then(|constraint| constraint.b.as_ref()?.first())
    {
        return Ok(row.len());
    }
    Ok(spec.instance()?.dimension())
}
