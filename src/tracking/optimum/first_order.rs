//! Solves a pair to rounding level: accelerated forward-backward steps, restarted whenever the
//! momentum points uphill. It serves the reference optimum and the inner y-update, never a method
//! in the race.

use crate::tracking::cost::Curvature;
use crate::tracking::linalg::{Pair, add_scaled, combine, distance, dot, norm};
use crate::tracking::solver::Composite;

/// The residual, relative to the terms in it, that still counts as converged once it stops falling.
const ACCEPTED: f64 = 1e-11;
/// The condition number that sets the patience when none is known.
const UNKNOWN_CONDITION: f64 = 1e5;

pub struct Accelerated<C> {
    pub pair: C,
    step: f64,
    /// Searches for the step, for costs whose L is not known.
    searching: bool,
    top_momentum: f64,
    root_condition: f64,
    buffers: [Vec<f64>; 4],
}

/// Iterations of a typical solve, for estimates of work.
pub fn expected_iterations(Curvature { mu, l }: Curvature) -> f64 {
    if mu > 0.0 { 30.0 * (l / mu).sqrt() - 27.0 } else { 1000.0 }
}

impl<C: Composite> Accelerated<C> {
    pub fn new(pair: C, length: usize, Curvature { mu, l }: Curvature) -> Self {
        let root_condition = if mu > 0.0 { l / mu } else { UNKNOWN_CONDITION }.sqrt();
        Self {
            pair,
            step: 1.0 / l,
            searching: false,
            top_momentum: if mu > 0.0 { (root_condition - 1.0) / (root_condition + 1.0) } else { 1.0 },
            root_condition,
            buffers: std::array::from_fn(|_| vec![0.0; length]),
        }
    }

    pub fn searching(pair: C, length: usize) -> Self {
        Self { searching: true, ..Self::new(pair, length, Curvature { mu: 0.0, l: 1.0 }) }
    }

    /// One step from `ahead` to `next`. Returns the size of the terms in it.
    fn advance(&mut self) -> f64 {
        let [ahead, next, descended, again] = &mut self.buffers;
        if !self.searching {
            self.pair.descend(ahead, self.step, next);
            let size = norm(next);
            self.pair.prox_rough(self.step, next);
            return size;
        }
        self.step = (1.25 * self.step).min(1e30);
        loop {
            self.pair.descend(ahead, self.step, descended);
            next.copy_from_slice(descended);
            self.pair.prox_rough(self.step, next);
            self.pair.descend(next, self.step, again);
            // step·‖∇f(next) − ∇f(ahead)‖ ≤ ‖next − ahead‖ says that the step is within 1/L here.
            let bend = (0..next.len()).map(|i| (next[i] - again[i] - ahead[i] + descended[i]).powi(2)).sum::<f64>();
            if bend.sqrt() <= distance(next, ahead) + 4.0 * f64::EPSILON * norm(next) {
                return norm(next);
            }
            if self.step < 1e-60 || !norm(descended).is_finite() {
                return f64::NAN;
            }
            self.step *= 0.5;
        }
    }

    /// Moves `v` to the minimiser. False if the residual did not reach rounding level.
    pub fn solve(&mut self, v: &mut [f64]) -> bool {
        let patience = if self.searching { 200 } else { 8 + (6.0 * self.root_condition) as usize };
        let (mut best, mut best_at, mut first, mut run_up) = (f64::INFINITY, 0, 0.0, 0.0);
        self.buffers[0].copy_from_slice(v);
        for iteration in 0..500 + (150.0 * self.root_condition) as usize {
            let size = self.advance();
            let [ahead, next, ..] = &mut self.buffers;
            let residual = distance(next, ahead);
            if !(residual + size).is_finite() {
                if run_up == 0.0 {
                    break;
                }
                // Momentum carried the point out of the cost's domain.
                ahead.copy_from_slice(v);
                run_up = 0.0;
                continue;
            }
            if iteration == 0 {
                first = residual;
            }
            let scale = size + 1e-3 * first + self.pair.magnitude(self.step);
            if residual < best {
                (best, best_at) = (residual, iteration);
            }
            let idle = iteration - best_at;
            let stalled = residual <= ACCEPTED * scale && idle > patience;
            let nearly_exact = residual <= 16.0 * f64::EPSILON * scale && idle > 2;
            if residual <= f64::EPSILON * scale || stalled || nearly_exact {
                v.copy_from_slice(next);
                return true;
            }
            // For now `v` holds the move, and `ahead` the gradient step reversed.
            combine(v, [next, next, next], |v, next, _, _| next - v);
            add_scaled(ahead, -1.0, next);
            let uphill = dot(ahead, v);
            run_up = if uphill > 0.0 { 0.0 } else { run_up + 1.0 };
            let known = self.top_momentum < 1.0 && run_up > 0.0;
            let momentum = if known { self.top_momentum } else { run_up / (run_up + 3.0) };
            combine(ahead, [next, v, v], |_, next, moved, _| next + Pair::splat(momentum) * moved);
            v.copy_from_slice(next);
        }
        if self.searching {
            self.step = 1.0;
        }
        false
    }
}
