//! Estimates μ and L of a typed cost from its exact Hessian at probe points.
//!
//! The constants come from the region that a run visits: the optimal path, the way to it from the
//! start, and a margin round both. A wider region is searched for negative curvature only.

use std::ops::Range;

use foretrack_core::Problem;
use foretrack_core::cost::{self, Cost, Curvature};
use foretrack_core::linalg::{distance, extreme_eigenvalues};
use foretrack_core::optimum::Newton;
use foretrack_core::reference::{Optimum, Reference};
use nalgebra::DMatrix;

use crate::random::Random;

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    StronglyConvex,
    Flat,
    NotConvex,
}

pub struct Survey {
    /// μ is 0 unless the shape is strongly convex.
    pub curvature: Curvature,
    pub shape: Shape,
    pub hessian_moves: bool,
    /// The largest ratio of the curvatures at an optimum, if there is one at which both are above 0.
    pub condition: Option<f64>,
}

/// The values of the parts that move, at a time.
type PlacesAt<'a> = &'a dyn Fn(f64) -> Vec<f64>;

fn hessian(cost: &dyn Cost, x: &[f64], t: f64) -> Option<DMatrix<f64>> {
    let matrix = cost::hessian(cost, x, &[t]);
    matrix.iter().all(|entry| entry.abs() < 1e100).then_some(matrix)
}

/// Times spread over the run, unevenly so that no period hides between them, with their minimisers.
fn path(
    problem: &Problem,
    first: &[f64],
    times: &Range<f64>,
    place: PlacesAt,
    random: &mut Random,
) -> Vec<(f64, Vec<f64>)> {
    let count = if first.len() <= 10 { 64 } else { 12 };
    let (mut newton, mut optimum) =
        (Newton::new(problem), Optimum { w: vec![0.0; problem.multipliers()], ..Optimum::at(first.to_vec()) });
    let mut path = vec![(times.start, first.to_vec())];
    for i in 0..count {
        let t = times.start + (f64::from(i) + random.between(0.0, 1.0)) / f64::from(count) * (times.end - times.start);
        if problem.moving.width() > 0 {
            newton.place(problem.moving.at(&place(t)));
        }
        if newton.solve(&[t], &mut optimum).is_err() {
            break;
        }
        path.push((t, optimum.x.clone()));
    }
    path
}

pub fn survey(problem: &Problem, x0: &[f64], first: &[f64], times: Range<f64>, place: PlacesAt) -> Survey {
    let cost = &*problem.cost;
    let mut random = Random::for_design(2);
    let path = path(problem, first, &times, place, &mut random);
    let extent = path.iter().map(|(_, x)| distance(x, first)).fold(0.1, f64::max) / (x0.len() as f64).sqrt();
    let (mut least, mut most, mut least_far, mut hessian_moves) = (f64::INFINITY, 0.0_f64, f64::INFINITY, false);
    for (i, (t, x)) in path.iter().enumerate() {
        let mut scatter =
            |spread: f64| -> Vec<f64> { x.iter().map(|x| x + spread * random.between(-1.0, 1.0)).collect() };
        let share = i as f64 / path.len() as f64;
        let approach = x0.iter().zip(first).map(|(start, end)| start + share * (end - start)).collect();
        let probes = [
            (x.clone(), *t, true),
            (approach, times.start, true),
            (scatter(0.1 * extent), *t, true),
            (scatter(2.0 * extent + 2.0), *t, false),
        ];
        for (point, t, near) in probes {
            let Some(matrix) = hessian(cost, &point, t) else { continue };
            let (low, high) = extreme_eigenvalues(&matrix);
            least_far = least_far.min(low / high.abs().max(low.abs()).max(f64::MIN_POSITIVE));
            if near {
                (least, most) = (least.min(low), most.max(high).max(-low));
            }
            hessian_moves |=
                hessian(cost, &point, times.start).is_some_and(|then| (&then - &matrix).amax() > 1e-9 * matrix.amax());
        }
    }
    let shape = match () {
        () if least_far < -1e-9 => Shape::NotConvex,
        () if !(least > 1e-10 * most && least.is_finite()) => Shape::Flat,
        () => Shape::StronglyConvex,
    };
    let ratio = |(t, x): &(f64, Vec<f64>)| {
        hessian(cost, x, *t).map(|matrix| extreme_eigenvalues(&matrix)).map(|(low, high)| high / low)
    };
    let condition = path.iter().filter_map(ratio).filter(|ratio| (1.0..1e15).contains(ratio)).reduce(f64::max);
    let mu = if shape == Shape::StronglyConvex { least } else { 0.0 };
    Survey { curvature: Curvature { mu, l: if most > 1e-100 { most } else { 1.0 } }, shape, hessian_moves, condition }
}
