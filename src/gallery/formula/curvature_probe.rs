//! Estimates μ and L of a typed cost from its exact Hessian at probe points.
//!
//! The constants come from the region that a run visits: the optimal path, the way to it from the
//! start, and a margin round both. A wider region is searched for negative curvature only.

use nalgebra::DMatrix;

use crate::random::Random;
use crate::run::instance::Setting;
use crate::tracking::cost::{Curvature, Smooth};
use crate::tracking::linalg::{distance, extreme_eigenvalues};
use crate::tracking::optimum;
use crate::tracking::problem::Problem;
use crate::tracking::solver::Composite;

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
}

fn hessian(cost: &dyn Smooth, x: &[f64], t: f64) -> Option<DMatrix<f64>> {
    let n = x.len();
    let (mut matrix, mut unit) = (DMatrix::zeros(n, n), vec![0.0; n]);
    for (j, column) in matrix.as_mut_slice().chunks_exact_mut(n).enumerate() {
        unit[j] = 1.0;
        cost.hessian_times(x, &[t], &unit, column);
        unit[j] = 0.0;
    }
    matrix.iter().all(|entry| entry.abs() < 1e100).then_some(matrix)
}

/// Times spread over the run, unevenly so that no period hides between them, with their minimisers.
fn path(problem: &Problem, first: &[f64], setting: Setting, random: &mut Random) -> Vec<(f64, Vec<f64>)> {
    let count = if first.len() <= 10 { 64 } else { 12 };
    let mut solver = optimum::searching(problem);
    let mut path = vec![(0.0, first.to_vec())];
    for i in 0..count {
        let t = (f64::from(i) + random.between(0.0, 1.0)) / f64::from(count) * setting.ts * setting.steps as f64;
        let mut x = path[path.len() - 1].1.clone();
        solver.pair.model().set_exact(&[t]);
        if !solver.solve(&mut x) {
            break;
        }
        path.push((t, x));
    }
    path
}

pub fn survey(problem: &Problem, x0: &[f64], first: &[f64], setting: Setting) -> Survey {
    let cost = &*problem.cost;
    let mut random = Random::for_design(2);
    let path = path(problem, first, setting, &mut random);
    let extent = path.iter().map(|(_, x)| distance(x, first)).fold(0.1, f64::max) / (x0.len() as f64).sqrt();
    let (mut least, mut most, mut least_far, mut hessian_moves) = (f64::INFINITY, 0.0_f64, f64::INFINITY, false);
    for (i, (t, x)) in path.iter().enumerate() {
        let mut scatter =
            |spread: f64| -> Vec<f64> { x.iter().map(|x| x + spread * random.between(-1.0, 1.0)).collect() };
        let share = i as f64 / path.len() as f64;
        let approach = x0.iter().zip(first).map(|(start, end)| start + share * (end - start)).collect();
        let probes = [
            (x.clone(), *t, true),
            (approach, 0.0, true),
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
                hessian(cost, &point, 0.0).is_some_and(|then| (&then - &matrix).amax() > 1e-9 * matrix.amax());
        }
    }
    let shape = match () {
        () if least_far < -1e-9 => Shape::NotConvex,
        () if !(least > 1e-10 * most && least.is_finite()) => Shape::Flat,
        () => Shape::StronglyConvex,
    };
    let mu = if shape == Shape::StronglyConvex { least } else { 0.0 };
    Survey { curvature: Curvature { mu, l: if most > 1e-30 { most } else { 1.0 } }, shape, hessian_moves }
}
