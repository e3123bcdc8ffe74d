//! The optimal graph, from a dual problem with one unknown for each node.
//!
//! With `vᵢ = λ₂/dᵢ`, the optimal weights are `sᵢⱼ = max(0, vᵢ + vⱼ − zᵢⱼ)/λ₁`, and v minimises
//! `(λ₁/2)‖s(v)‖² − λ₂ Σ log vᵢ`. Exact updates of one node at a time make progress from anywhere, and
//! Newton steps finish. Newton steps on s then remove what cancellation in `vᵢ + vⱼ − zᵢⱼ` has left.

use std::rc::Rc;

use nalgebra::{Cholesky, DMatrix, DVector};

use super::{Optimum, Reference};
use crate::cost::Smooth;
use crate::cost::graph::GraphCost;
use crate::linalg::{dot, norm};

pub struct GraphReference {
    cost: Rc<GraphCost>,
    /// v is held as `base + u`, with base the distance to the nearest node, so that a far-off node
    /// loses no digits.
    base: Vec<f64>,
    u: Vec<f64>,
    /// `zᵢⱼ − baseᵢ − baseⱼ`, for both orders of each pair.
    slack: DMatrix<f64>,
}

impl GraphReference {
    pub fn new(cost: Rc<GraphCost>) -> Self {
        let n = cost.nodes;
        Self { base: vec![0.0; n], u: vec![0.0; n], slack: DMatrix::zeros(n, n), cost }
    }

    pub fn work(cost: &GraphCost) -> f64 {
        8.0 * ((cost.nodes as f64).powi(3) / 3.0 + 3.0 * cost.work())
    }

    fn weights(&self, u: &[f64]) -> impl Iterator<Item = f64> {
        self.cost.edges.iter().map(|&(i, j)| (u[i] - (self.slack[(i, j)] - u[j])).max(0.0) / self.cost.lambda1)
    }

    /// Gives each node in turn the u that is optimal beside the others'.
    fn sweep(&mut self) {
        let product = self.cost.lambda1 * self.cost.lambda2;
        for i in 0..self.u.len() {
            let (mut u, mut edges) = (f64::INFINITY, usize::MAX);
            loop {
                let thresholds = (0..self.u.len()).filter(|j| *j != i).map(|j| self.slack[(j, i)] - self.u[j]);
                let (count, total) = thresholds.filter(|t| *t <= u).fold((0, 0.0), |(n, sum), t| (n + 1, sum + t));
                if count == 0 || count >= edges {
                    break;
                }
                // The positive root of count·(u − mean)·(base + u) = λ₁λ₂.
                let (mean, share) = (total / count as f64, product / count as f64);
                let gap = self.base[i] + mean;
                let root = (gap * gap + 4.0 * share).sqrt();
                u = if gap > 0.0 {
                    mean + 2.0 * share / (gap + root)
                } else {
                    2.0 * share / (root - gap) - self.base[i]
                };
                edges = count;
            }
            self.u[i] = u;
        }
    }

    /// `dᵢ − λ₂/vᵢ`, or None outside the domain.
    fn gradient(&self, u: &[f64]) -> Option<Vec<f64>> {
        let mut gradient = vec![0.0; u.len()];
        self.cost.gather(self.weights(u), &mut gradient);
        for (gradient, (u, base)) in gradient.iter_mut().zip(u.iter().zip(&self.base)) {
            *gradient -= self.cost.lambda2 / Some(base + u).filter(|v| *v > 0.0)?;
        }
        Some(gradient)
    }

    /// Solves with λ₁ times the dual Hessian, for these degrees and active edges.
    fn newton(&self, degrees: &[f64], active: impl Iterator<Item = bool>, right: &[f64]) -> Option<DVector<f64>> {
        let diagonal = degrees.iter().map(|d| self.cost.lambda1 * d * d / self.cost.lambda2);
        let mut matrix = DMatrix::from_diagonal(&DVector::from_iterator(degrees.len(), diagonal));
        for (&(i, j), _) in self.cost.edges.iter().zip(active).filter(|(_, active)| *active) {
            matrix[(i, i)] += 1.0 + 1e-14;
            matrix[(j, j)] += 1.0 + 1e-14;
            matrix[(j, i)] = 1.0;
        }
        Some(Cholesky::new(matrix)?.solve(&DVector::from_column_slice(right)))
    }

    /// One round on the dual problem. Returns the largest relative error in a degree before it.
    fn improve_dual(&mut self) -> Option<f64> {
        self.sweep();
        let gradient = self.gradient(&self.u)?;
        let degrees: Vec<f64> = self.u.iter().zip(&self.base).map(|(u, base)| self.cost.lambda2 / (base + u)).collect();
        let direction = self.newton(&degrees, self.weights(&self.u).map(|s| s > 0.0), &gradient)? * -self.cost.lambda1;
        for halvings in 0..40 {
            let trial: Vec<f64> = self.u.iter().zip(&direction).map(|(u, d)| u + d * 0.5_f64.powi(halvings)).collect();
            let better =
                |next: Vec<f64>| dot(&next, direction.as_slice()) <= 0.0 || norm(&next) <= 0.5 * norm(&gradient);
            if self.gradient(&trial).is_some_and(better) {
                self.u = trial;
                break;
            }
        }
        Some(gradient.iter().zip(&degrees).map(|(g, d)| (g / d).abs()).fold(0.0, f64::max))
    }

    /// Newton steps on s. True once the optimality conditions hold at rounding level.
    fn polish(&self, z: &[f64], s: &mut [f64]) -> bool {
        let (cost, mut previous) = (&self.cost, f64::INFINITY);
        let (mut residual, mut degrees, mut gathered) = (z.to_vec(), self.u.clone(), self.u.clone());
        for _ in 0..20 {
            cost.gather(s.iter().copied(), &mut degrees);
            cost.gradient(s, z, &mut residual);
            residual.iter_mut().zip(&*s).filter(|(r, s)| **s == 0.0 && **r > 0.0).for_each(|(r, _)| *r = 0.0);
            let relative = |(&(i, j), r): (&(usize, usize), &f64)| {
                r.abs() / (cost.lambda2 / degrees[i] + cost.lambda2 / degrees[j])
            };
            let worst = cost.edges.iter().zip(&residual).map(relative).fold(0.0, f64::max);
            if !norm(&residual).is_finite() {
                return false;
            }
            if worst <= 2e-15 || (worst <= 1e-11 && worst > 0.5 * previous) {
                return true;
            }
            previous = worst;
            let active: Vec<bool> = s.iter().zip(&residual).map(|(s, r)| *s > 0.0 || *r < 0.0).collect();
            cost.gather(residual.iter().copied(), &mut gathered);
            // By Woodbury's identity the Newton system for the edges is one for the nodes.
            let Some(shift) = self.newton(&degrees, active.iter().copied(), &gathered) else { return false };
            for (e, &(i, j)) in cost.edges.iter().enumerate().filter(|(e, _)| active[*e]) {
                s[e] = (s[e] - (residual[e] - shift[i] - shift[j]) / cost.lambda1).max(0.0);
            }
        }
        false
    }
}

impl Reference for GraphReference {
    fn solve(&mut self, z: &[f64], optimum: &mut Optimum) -> bool {
        self.base.fill(f64::INFINITY);
        for (&(i, j), z) in self.cost.edges.iter().zip(z) {
            self.base[i] = self.base[i].min(*z);
            self.base[j] = self.base[j].min(*z);
        }
        for (&(i, j), z) in self.cost.edges.iter().zip(z) {
            self.slack[(i, j)] = z - self.base[i].max(self.base[j]) - self.base[i].min(self.base[j]);
            self.slack[(j, i)] = self.slack[(i, j)];
        }
        for round in 1..=600 {
            let Some(error) = self.improve_dual() else { return false };
            if error < 1e-4 || round % 8 == 0 {
                optimum.x.iter_mut().zip(self.weights(&self.u)).for_each(|(s, weight)| *s = weight);
                self.seed_isolated(&mut optimum.x);
                if self.polish(z, &mut optimum.x) {
                    return true;
                }
            }
        }
        false
    }
}

impl GraphReference {
    /// A node so far off that its degree is below the rounding of u gets it on its best edge.
    fn seed_isolated(&self, s: &mut [f64]) {
        let mut degrees = self.u.clone();
        self.cost.gather(s.iter().copied(), &mut degrees);
        for (node, degree) in degrees.iter().enumerate() {
            let due = self.cost.lambda2 / (self.base[node] + self.u[node]);
            if (degree / due - 1.0).abs() < 0.01 {
                continue;
            }
            let own = || self.cost.edges.iter().enumerate().filter(|(_, (i, j))| *i == node || *j == node);
            let reach = |&(_, &(i, j)): &(usize, &(usize, usize))| self.u[i] + self.u[j] - self.slack[(i, j)];
            if let Some((best, _)) = own().max_by(|a, b| reach(a).total_cmp(&reach(b))) {
                own().for_each(|(e, _)| s[e] = if e == best { due } else { 0.0 });
            }
        }
    }
}
