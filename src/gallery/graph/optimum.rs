//! The optimal graph, by an active-set method that works at any scale of the data.
//!
//! A sweep gives each edge in turn its exact optimal weight, which finds the edges in use. Newton's
//! method on those edges then converges quickly, however stiff a far-off node makes the cost.

use std::sync::Arc;

use foretrack_core::cost::Cost;
use foretrack_core::linalg::{Cholesky, Pair, add_scaled, combine, dot, norm};
use foretrack_core::reference::{Failure, Optimum, Reference};
use nalgebra::DMatrix;

use super::cost::GraphCost;

pub struct GraphReference {
    cost: Arc<GraphCost>,
    degrees: Vec<f64>,
    gradient: Vec<f64>,
}

impl GraphReference {
    pub fn new(cost: Arc<GraphCost>) -> Self {
        Self { degrees: vec![0.0; cost.nodes], gradient: vec![0.0; cost.edges.len()], cost }
    }

    pub fn work(cost: &GraphCost) -> f64 {
        4.0 * (cost.nodes as f64 + 10.0) * cost.work()
    }

    /// The best weight for an edge whose ends have the degrees `a` and `b` without it.
    fn best_weight(&self, z: f64, a: f64, b: f64) -> f64 {
        let GraphCost { lambda1, lambda2, .. } = *self.cost;
        if z >= lambda2 / a + lambda2 / b {
            return 0.0;
        }
        // The root with the stiffer barrier alone is below the true one. The slope is concave, so from
        // there Newton's method rises to it without overshooting.
        let (linear, constant) = (z + lambda1 * a.min(b), (lambda2 - z * a.min(b)).max(0.0));
        let mut s = 2.0 * constant / (linear + (linear * linear + 4.0 * lambda1 * constant).sqrt());
        for _ in 0..8 {
            let (left, right) = (lambda2 / (a + s), lambda2 / (b + s));
            let rise = (left + right - z - lambda1 * s) / (lambda1 + (left * left + right * right) / lambda2);
            s += rise;
            if rise <= 1e-8 * s {
                break;
            }
        }
        s.max(0.0)
    }

    fn sweep(&mut self, z: &[f64], s: &mut [f64]) {
        self.cost.gather(s.iter().copied(), &mut self.degrees);
        for (e, &(i, j)) in self.cost.edges.iter().enumerate() {
            let [a, b] = [i, j].map(|node| (self.degrees[node] - s[e]).max(0.0));
            s[e] = self.best_weight(z[e], a, b);
            (self.degrees[i], self.degrees[j]) = (a + s[e], b + s[e]);
        }
    }

    /// Updates the degrees and the gradient. Returns the worst relative violation of optimality.
    fn measure(&mut self, z: &[f64], s: &[f64]) -> f64 {
        self.cost.gather(s.iter().copied(), &mut self.degrees);
        self.cost.gradient(s, z, &mut self.gradient);
        let violation = |(e, gradient): (usize, &f64)| {
            let barrier = z[e] + self.cost.lambda1 * s[e] - gradient;
            if s[e] == 0.0 && *gradient > 0.0 { 0.0 } else { (gradient / barrier).abs() }
        };
        self.gradient
            .iter()
            .enumerate()
            .map(violation)
            .fold(0.0, |worst, violation| if violation.is_nan() { f64::INFINITY } else { violation.max(worst) })
    }

    /// Newton's direction on the edges `used`, by conjugate gradients scaled with the diagonal.
    fn direction(&self, used: &[usize], tolerance: f64) -> Vec<f64> {
        let GraphCost { lambda1, lambda2, .. } = *self.cost;
        let ends: Vec<(usize, usize)> = used.iter().map(|e| self.cost.edges[*e]).collect();
        let stiffness: Vec<f64> = self.degrees.iter().map(|d| lambda2 / (d * d)).collect();
        let diagonal: Vec<f64> = ends.iter().map(|(i, j)| lambda1 + stiffness[*i] + stiffness[*j]).collect();
        let mut residual: Vec<f64> = used.iter().map(|e| -self.gradient[*e]).collect();
        let [mut direction, mut search, mut work] = [(); 3].map(|()| vec![0.0; used.len()]);
        let (mut at_nodes, mut first, mut last) = (stiffness.clone(), 0.0, f64::INFINITY);
        for iteration in 0..4 * self.cost.nodes + 10 {
            combine(&mut work, [&residual, &diagonal, &diagonal], |_, r, d, _| r / d);
            let size = dot(&residual, &work);
            if iteration == 0 {
                first = size;
            }
            if size <= tolerance * tolerance * first {
                break;
            }
            combine(&mut search, [&work[..]; 3], |search, scaled, _, _| scaled + Pair::splat(size / last) * search);
            at_nodes.fill(0.0);
            for (&(i, j), value) in ends.iter().zip(&search) {
                at_nodes[i] += stiffness[i] * value;
                at_nodes[j] += stiffness[j] * value;
            }
            for (product, (&(i, j), value)) in work.iter_mut().zip(ends.iter().zip(&search)) {
                *product = lambda1 * value + at_nodes[i] + at_nodes[j];
            }
            let length = size / dot(&search, &work);
            if !(length > 0.0 && length.is_finite()) {
                break;
            }
            add_scaled(&mut direction, length, &search);
            add_scaled(&mut residual, -length, &work);
            last = size;
        }
        direction
    }

    /// Whether moving the edges `used` by `moves` lowers the cost. Computed from the gradient, so that a
    /// small change is not lost in the cost's own rounding.
    fn improves(&self, used: &[usize], moves: &[f64]) -> bool {
        let (mut change, mut shifts) = (0.0, vec![0.0; self.cost.nodes]);
        for (&e, &moved) in used.iter().zip(moves) {
            change += moved * (self.gradient[e] + 0.5 * self.cost.lambda1 * moved);
            let (i, j) = self.cost.edges[e];
            [i, j].into_iter().for_each(|node| shifts[node] += moved / self.degrees[node]);
        }
        change + self.cost.lambda2 * shifts.iter().map(|shift| shift - shift.ln_1p()).sum::<f64>() <= 0.0
    }

    /// How far the optimum may be from `s`, at which the gradient has been measured: the residual with its rounding,
    /// over λ₁. Large data makes that far too much, and the Hessian on the edges that may be in use is then asked.
    fn accuracy(&self, z: &[f64], s: &[f64]) -> f64 {
        let GraphCost { lambda1, lambda2, edges, .. } = &*self.cost;
        let error = |e: usize| {
            let (gradient, rounding) = (self.gradient[e], 4.0 * f64::EPSILON * (z[e].abs() + lambda1 * s[e]));
            (e, if s[e] == 0.0 { rounding - gradient } else { rounding + gradient.abs() })
        };
        let (used, errors): (Vec<usize>, Vec<f64>) = (0..s.len()).map(error).filter(|(_, error)| *error > 0.0).unzip();
        // No optimal weight is above 2λ₂/z, which limits what an error on a long edge can do.
        let (mut free, mut capped) = (0.0, 0.0);
        for (&e, error) in used.iter().zip(&errors) {
            let cap = (2.0 * lambda2 / z[e]).max(s[e]);
            if cap < error / lambda1 { capped += error * cap } else { free += error * error }
        }
        let (sure, size) = (f64::sqrt(free) / lambda1 + f64::sqrt(capped / lambda1), norm(s));
        let entry = |a: usize, b: usize| {
            let ((i, j), (k, l)) = (edges[used[a]], edges[used[b]]);
            let shared = [i, j].into_iter().filter(|node| [k, l].contains(node));
            lambda1 * f64::from(a == b) + shared.map(|node| lambda2 / self.degrees[node].powi(2)).sum::<f64>()
        };
        let sharper = (sure > 1e-9 * size && used.len() <= 400)
            .then(|| Cholesky::new(&DMatrix::from_fn(used.len(), used.len(), entry), 0.0));
        let through = |factor: Cholesky| {
            let moved = |(e, error): (usize, &f64)| {
                let mut response: Vec<f64> = (0..used.len()).map(|other| f64::from(other == e) * error).collect();
                factor.solve(&mut response);
                norm(&response)
            };
            2.0 * errors.iter().enumerate().map(moved).sum::<f64>()
        };
        sharper.flatten().map_or(sure, |factor| through(factor).min(sure)) + f64::EPSILON * size
    }

    /// One Newton step. True if it was cut short because an edge fell to zero.
    fn newton(&self, s: &mut [f64], tolerance: f64) -> bool {
        let used: Vec<usize> = (0..s.len()).filter(|e| s[*e] > 0.0).collect();
        let direction = self.direction(&used, tolerance);
        let room = used.iter().zip(&direction).filter(|(_, p)| **p < 0.0).map(|(e, p)| s[*e] / -p).fold(1.0, f64::min);
        let halved = (0..40).map(|halvings| (1.0 + 1e-12) * room * 0.5_f64.powi(halvings));
        for length in [1.0, 0.5, 0.25].into_iter().filter(|length| *length >= room).chain(halved) {
            let moves: Vec<f64> = used.iter().zip(&direction).map(|(e, p)| (length * p).max(-s[*e])).collect();
            if self.improves(&used, &moves) {
                used.iter().zip(moves).for_each(|(e, moved)| s[*e] += moved);
                return used.iter().any(|e| s[*e] == 0.0);
            }
        }
        false
    }
}

impl Reference for GraphReference {
    fn solve(&mut self, z: &[f64], optimum: &mut Optimum) -> Result<f64, Failure> {
        let (s, mut previous, mut blocked) = (&mut optimum.x, f64::INFINITY, false);
        for round in 0..200 + 4 * s.len() {
            let violation = self.measure(z, s);
            let stalled = violation > 0.5 * previous && violation <= if round < 40 { 1e-14 } else { 1e-12 };
            if violation <= 2e-15 || stalled {
                return Ok(self.accuracy(z, s));
            }
            previous = violation;
            // A sweep could bring back the edge that just left, and the two would take turns for ever.
            if !blocked {
                self.sweep(z, s);
                self.measure(z, s);
            }
            // A rough direction will do at first, and again once little is left to correct.
            let rough = violation.max(1e-16 / violation).clamp(1e-7, 1e-2);
            blocked = self.newton(s, if round < 8 { rough } else { 1e-7 });
        }
        Err(Failure::Stalled)
    }
}
