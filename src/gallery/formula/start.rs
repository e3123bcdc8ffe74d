//! Where the methods start on a typed cost, and the minimiser from which its optimum is followed.

use foretrack_core::Problem;
use foretrack_core::linalg::norm;
use foretrack_core::optimum::Newton;
use foretrack_core::reference::{Failure, accept};

use crate::error::{Result, refuse};
use crate::random::Random;
use crate::run::failure::refusal;
use crate::text::number;

/// A vanishing step leaves x alone under a penalty, and projects it on a set.
fn in_set(problem: &Problem, x: &[f64]) -> Vec<f64> {
    let mut x = x.to_vec();
    if problem.constraint.is_none() {
        problem.prox().apply(f64::MIN_POSITIVE, &mut x);
    }
    x
}

/// The point given, or else zero, or all ones, or a point of the set at which the cost is defined.
pub fn starting_point(problem: &Problem, given: Option<Vec<f64>>, t: f64) -> Result<Vec<f64>> {
    let (cost, n) = (&problem.cost, problem.cost.dimension());
    let defined = |x: &Vec<f64>| {
        let mut gradient = vec![0.0; n];
        cost.gradient(x, &[t], &mut gradient);
        gradient.iter().all(|entry| entry.is_finite())
    };
    if let Some(x0) = given {
        if !defined(&x0) {
            refuse!(
                "x0",
                "the cost or its gradient is not finite there, at t = {}. Choose a point in its domain",
                number(t)
            );
        }
        return Ok(x0);
    }
    let (mut x, domain) = (vec![0.0; n], cost.domain());
    let usable =
        |x: &Vec<f64>| defined(x) && !domain.is_some_and(|domain| domain.has_pole(x, &in_set(problem, x), &[t]));
    let into_both = (0..20).map(|_| {
        domain.into_iter().for_each(|domain| domain.enter(&mut x, &[t]));
        x = in_set(problem, &x);
        x.clone()
    });
    let found = [vec![0.0; n], vec![1.0; n]].into_iter().chain(into_both).find(usable);
    found.ok_or_else(|| refusal(Failure::Undefined, problem, &format!("t = {}", number(t))))
}

/// The lowest minimiser that a few starts around `x0` lead to. One start would stay on a maximum or a saddle.
pub fn first_minimiser(problem: &Problem, x0: &[f64], t: f64) -> Result<Vec<f64>> {
    let (mut newton, mut random, g) = (Newton::new(problem), Random::for_design(1), problem.prox());
    newton.model().set_exact(&[t]);
    let mut best = (f64::INFINITY, Err(Failure::Saddle));
    for spread in [0.0, 0.01, 0.5, 0.5, 2.0] {
        let mut x: Vec<f64> = x0.iter().map(|x| x + spread * random.normal()).collect();
        let inside = in_set(problem, &x);
        if problem.cost.value(&inside, &[t]).is_finite() {
            x = inside;
        } else if !problem.cost.value(&x, &[t]).is_finite() {
            continue;
        }
        let found = newton.minimise(&mut x).and_then(|accuracy| accept(accuracy, norm(&x).max(norm(x0))));
        let value = problem.cost.value(&x, &[t]) + if problem.constraint.is_none() { g.penalty(&x) } else { 0.0 };
        let (least, tie) = (best.0, 1e-9 * best.0.abs().max(1e-9));
        // A start that got nowhere counts only if it got lower, and may not even have reached the set.
        let counts = found.is_ok()
            || best.1.is_err()
            || found == Err(Failure::Unbounded)
            || problem.regularizer.is_none() && problem.constraint.is_none();
        let better =
            least.is_infinite() || value < least - tie || (found.is_ok() && best.1.is_err() && value <= least + tie);
        if counts && better && found != Err(Failure::Saddle) {
            best = (value, found.map(|_| x));
        }
    }
    best.1.map_err(|failure| refusal(failure, problem, &format!("t = {}", number(t))))
}
