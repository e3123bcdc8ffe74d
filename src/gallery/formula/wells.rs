//! The other local minima of a cost that is not convex, which its scene should keep in view.

use std::f64::consts::TAU;
use std::ops::Range;

use foretrack_core::Problem;
use foretrack_core::cost::hessian;
use foretrack_core::linalg::{distance, norm};
use foretrack_core::optimum::Newton;

/// Points round `guess` on a spiral, which on a line goes to each side in turn.
fn spiral(guess: &[f64], scale: f64) -> impl Iterator<Item = Vec<f64>> {
    (0..16).map(move |i| {
        let (radius, angle) = (0.5 * scale * 1.4_f64.powi(i), 0.382 * TAU * f64::from(i));
        let offsets = if guess.len() == 1 { [(-1.0_f64).powi(i), 0.0] } else { [angle.cos(), angle.sin()] };
        guess.iter().zip(offsets).map(|(x, offset)| x + radius * offset).collect()
    })
}

/// A wavy cost has no end of them, so the nearest few to `guess`, at a few times. In one or two variables.
/// Unless it is known that the cost `bends` down somewhere, they are looked for only if it does on the spiral.
pub fn wells(problem: &Problem, guess: &[f64], times: &Range<f64>, bends: bool) -> Vec<Vec<f64>> {
    let (scale, mut wells) = (norm(guess).max(0.25), Vec::new());
    let bends_at =
        |x: Vec<f64>| hessian(&*problem.cost, &x, &[times.start]).diagonal().iter().any(|entry| *entry < 0.0);
    if !bends && !spiral(guess, scale).any(bends_at) {
        return wells;
    }
    let mut newton = Newton::new(problem);
    for share in [0.0, 0.38, 0.71] {
        newton.model().set_exact(&[times.start + share * (times.end - times.start)]);
        let mut found: Vec<Vec<f64>> = Vec::new();
        for mut x in spiral(guess, scale) {
            if newton.minimise(&mut x).is_ok() && found.iter().all(|other| distance(other, &x) > 1e-3 * scale) {
                found.push(x);
            }
        }
        found.sort_by(|a, b| distance(a, guess).total_cmp(&distance(b, guess)));
        if let [nearest, next, ..] = &found[..] {
            let reach = 2.5 * distance(nearest, next);
            wells.extend(found.iter().take(4).filter(|x| distance(x, nearest) <= reach).cloned());
        }
    }
    wells
}
