//! The points of a 2-D scene that can be dragged, and what dragging each does to the scenario.

use serde::{Deserialize, Serialize};

use crate::gallery::{Instance, LeastSquaresSpec, ProblemSpec};
use crate::scenario::Spec;
use crate::tracking::linalg::{add_scaled, distance, dot};
use crate::tracking::prox::RegularizerSpec as G;
use crate::tracking::solver::ConstraintSpec;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Handle {
    Start,
    /// Moves the set or the constraint's line.
    Place,
    Size,
}

/// The point of the line `⟨a, x⟩ = b` nearest to `near`.
fn foot(a: &[f64], b: f64, near: [f64; 2]) -> [f64; 2] {
    let mut point = near;
    add_scaled(&mut point, (b - dot(a, &near)) / dot(a, a), a);
    point
}

/// The handles of a compiled scenario. `middle` is the middle of the view.
pub fn handles(spec: &Spec, instance: &Instance, middle: [f64; 2]) -> Vec<(Handle, [f64; 2])> {
    let (x0, mut found) = (&instance.x0, Vec::new());
    if let ProblemSpec::LeastSquares(LeastSquaresSpec { constraint: Some(ConstraintSpec { a, b, c }), .. }) =
        &spec.problem
    {
        let single = x0.len() == 2 && b.is_none() && c.len() == 1;
        return single.then(|| (Handle::Place, foot(&a[0], c[0], middle))).into_iter().collect();
    }
    if !matches!(spec.problem, ProblemSpec::LeastSquares(_) | ProblemSpec::Formula(_)) || x0.len() > 2 {
        return found;
    }
    found.push((Handle::Start, [x0[0], x0.get(1).copied().unwrap_or(0.0)]));
    let round = |c: &[f64], radius: f64| [(Handle::Place, [c[0], c[1]]), (Handle::Size, [c[0], c[1] - radius])];
    match spec.problem.regularizer().filter(|_| x0.len() == 2) {
        Some(G::Ball { center, radius }) => found.extend(round(center, *radius)),
        Some(G::L1Ball { center, radius }) => found.extend(round(center.as_deref().unwrap_or(&[0.0; 2]), *radius)),
        Some(G::Box { lower, upper }) => {
            found.extend([
                (Handle::Place, [0, 1].map(|i| 0.5 * (lower[i] + upper[i]))),
                (Handle::Size, [upper[0], upper[1]]),
            ]);
        }
        Some(G::Halfspace { a, b }) => found.push((Handle::Place, foot(a, *b, middle))),
        Some(G::Affine { a, b }) if b.len() == 1 && dot(&a[0], &a[0]) > 0.0 => {
            found.push((Handle::Place, foot(&a[0], b[0], middle)))
        }
        _ => {}
    }
    found
}

/// Five significant digits are finer than a pixel, and keep links short.
pub fn rounded(value: f64) -> f64 {
    format!("{value:.4e}").parse().unwrap_or(value)
}

pub fn drag(spec: &mut Spec, handle: Handle, to: [f64; 2], dimension: usize) {
    let to = to.map(rounded);
    if handle == Handle::Start {
        spec.x0 = Some(to[..dimension.min(2)].to_vec());
        return;
    }
    if let ProblemSpec::LeastSquares(LeastSquaresSpec { constraint: Some(ConstraintSpec { a, c, .. }), .. }) =
        &mut spec.problem
    {
        c[0] = rounded(dot(&a[0], &to));
        return;
    }
    match (spec.problem.regularizer_mut().and_then(Option::as_mut).filter(|_| dimension == 2), handle) {
        (Some(G::Ball { center, .. }), Handle::Place) => *center = to.into(),
        (Some(G::Ball { center, radius }), _) => *radius = rounded(distance(center, &to)),
        (Some(G::L1Ball { center, .. }), Handle::Place) => *center = Some(to.into()),
        (Some(G::L1Ball { center, radius }), _) => {
            *radius =
                rounded(center.as_deref().unwrap_or(&[0.0; 2]).iter().zip(to).map(|(c, to)| (to - c).abs()).sum());
        }
        (Some(G::Box { lower, upper }), _) => {
            for i in 0..2 {
                let (middle, half) = (0.5 * (lower[i] + upper[i]), 0.5 * (upper[i] - lower[i]));
                let (middle, half) =
                    if handle == Handle::Place { (to[i], half) } else { (middle, (to[i] - middle).abs()) };
                (lower[i], upper[i]) = (rounded(middle - half), rounded(middle + half));
            }
        }
        (Some(G::Halfspace { a, b }), _) => *b = rounded(dot(a, &to)),
        (Some(G::Affine { a, b }), _) => b[0] = rounded(dot(&a[0], &to)),
        _ => {}
    }
}
