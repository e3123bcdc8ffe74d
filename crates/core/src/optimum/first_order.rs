//! Accelerated forward-backward steps, restarted whenever the momentum points uphill, for problems that are well
//! conditioned or too large to factorise.
//!
//! A step of length 1/L shrinks the distance to the optimum by 1 − μ/L, so that distance is at most L/μ times
//! the step's own length.

use crate::linalg::{Pair, add_scaled, combine, distance, dot, norm};
use crate::moving::Placement;
use crate::pair::{Composite, Dual, Primal};
use crate::problem::Problem;
use crate::reference::{Failure, Optimum, Reference};

/// The residual, relative to the terms in it, at which a solve that makes no more progress may end.
const SMALL: f64 = 1e-11;

pub struct FirstOrder<C> {
    pair: C,
    step: f64,
    /// L/μ of the problem that it steps on, and of the primal one.
    conditions: [f64; 2],
    /// What carries an error in w to one in x.
    gain: f64,
    /// The rounding in one step, relative to the terms in it.
    rounding: f64,
    buffers: [Vec<f64>; 2],
}

impl<C: Composite> FirstOrder<C> {
    pub fn new(pair: C, length: usize, problem: &Problem) -> Self {
        let (seen, primal) = (problem.solver_curvature(), problem.curvature);
        let terms = problem.step_work() / length as f64;
        Self {
            pair,
            step: 1.0 / seen.l,
            conditions: [seen.l / seen.mu, primal.l / primal.mu],
            gain: problem.constraint.as_ref().map_or(1.0, |constraint| constraint.spectrum.l.sqrt() / primal.mu),
            rounding: f64::EPSILON * (1.0 + 0.25 * terms.sqrt()) * problem.prox_constants().condition,
            buffers: std::array::from_fn(|_| vec![0.0; length]),
        }
    }

    /// Moves `v` to the minimiser, and returns how far from it that may be.
    fn descend(&mut self, v: &mut [f64]) -> Result<f64, Failure> {
        let (root, [ahead, next]) = (self.conditions[0].sqrt(), &mut self.buffers);
        let (mut best, mut best_at, mut first) = (f64::INFINITY, 0, 0.0);
        ahead.copy_from_slice(v);
        for iteration in 0..500 + (150.0 * root) as usize {
            self.pair.gradient_step(ahead, self.step, next);
            let size = norm(next);
            self.pair.prox_g(self.step, next);
            let residual = distance(next, ahead);
            if !(residual + size).is_finite() {
                break;
            }
            if iteration == 0 {
                first = residual;
            }
            let scale = size + 1e-3 * first + self.pair.magnitude(self.step);
            if residual < best {
                (best, best_at) = (residual, iteration);
            }
            let idle = iteration - best_at;
            let spent = (residual <= SMALL * scale && idle as f64 > 8.0 + 6.0 * root)
                || (residual <= 16.0 * f64::EPSILON * scale && idle > 2);
            if residual <= f64::EPSILON * scale || spent {
                v.copy_from_slice(next);
                return Ok(self.conditions[0] * (residual + self.rounding * (scale + norm(v))));
            }
            // For now `v` holds the move, and `ahead` the gradient step reversed.
            combine(v, [next, next, next], |v, next, _, _| next - v);
            add_scaled(ahead, -1.0, next);
            let momentum = if dot(ahead, v) > 0.0 { 0.0 } else { (root - 1.0) / (root + 1.0) };
            combine(ahead, [next, v, v], |_, next, moved, _| next + Pair::splat(momentum) * moved);
            v.copy_from_slice(next);
        }
        Err(Failure::Stalled)
    }
}

impl Reference for FirstOrder<Primal> {
    fn place(&mut self, placement: Placement) {
        self.pair.place(placement);
    }

    fn solve(&mut self, sample: &[f64], optimum: &mut Optimum) -> Result<f64, Failure> {
        self.pair.model().set_exact(sample);
        self.pair.approach(&mut optimum.x);
        self.descend(&mut optimum.x)
    }
}

impl Reference for FirstOrder<Dual> {
    fn place(&mut self, placement: Placement) {
        self.pair.place(placement);
    }

    fn solve(&mut self, sample: &[f64], Optimum { x, w, y }: &mut Optimum) -> Result<f64, Failure> {
        self.pair.model().set_exact(sample);
        let accuracy = self.descend(w)?;
        self.pair.primal(w, x);
        self.pair.y().clone_into(y);
        Ok(self.gain * accuracy + 2.0 * self.rounding * self.conditions[1] * norm(x))
    }
}
