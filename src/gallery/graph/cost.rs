//! Graph learning: `f(s) = zᵀs + (λ₁/2)‖s‖² − λ₂ Σ log dᵢ`, over edge weights s with degrees d.
//!
//! The measurement is a window of node signals, and the sample z is the window's mean of
//! `(xᵢ − xⱼ)²` for each edge.

use std::sync::Mutex;

use foretrack_core::cost::{Cost, Curvature, Domain, Encoder};
use foretrack_core::linalg::{Pair, combine};
use foretrack_core::sync::lock;

pub struct GraphCost {
    pub nodes: usize,
    pub window: usize,
    pub lambda1: f64,
    pub lambda2: f64,
    /// The upper triangle, row by row.
    pub edges: Vec<(usize, usize)>,
    per_node: Mutex<[Vec<f64>; 3]>,
}

impl GraphCost {
    pub fn new(nodes: usize, window: usize, lambda1: f64, lambda2: f64) -> Self {
        let edges = (0..nodes).flat_map(|i| (i + 1..nodes).map(move |j| (i, j))).collect();
        let per_node = Mutex::new(std::array::from_fn(|_| vec![0.0; nodes]));
        Self { nodes, window, lambda1, lambda2, edges, per_node }
    }

    /// Adds up, at each node, the values on its edges.
    pub fn gather(&self, values: impl IntoIterator<Item = f64>, totals: &mut [f64]) {
        totals.fill(0.0);
        for (&(i, j), value) in self.edges.iter().zip(values) {
            totals[i] += value;
            totals[j] += value;
        }
    }

    pub fn least_degree(&self, s: &[f64]) -> f64 {
        let [degrees, ..] = &mut *lock(&self.per_node);
        self.gather(s.iter().copied(), degrees);
        degrees.iter().copied().fold(f64::INFINITY, f64::min)
    }

    /// There is no global L. This one holds wherever no degree is below the least one of `s`.
    pub fn curvature_near(&self, s: &[f64]) -> Curvature {
        let barrier = 2.0 * self.lambda2 * (self.nodes - 1) as f64 / self.least_degree(s).powi(2);
        Curvature { mu: self.lambda1, l: self.lambda1 + barrier }
    }

    /// Multiply-adds in one gradient.
    pub fn work(&self) -> f64 {
        12.0 * self.edges.len() as f64
    }
}

impl Encoder for GraphCost {
    fn data_length(&self) -> usize {
        self.window * self.nodes
    }

    fn encode(&self, rows: &[f64], z: &mut [f64]) {
        z.fill(0.0);
        for row in rows.chunks_exact(self.nodes) {
            let mut rest = &mut *z;
            for (i, a) in row.iter().enumerate() {
                let edges;
                (edges, rest) = rest.split_at_mut(self.nodes - i - 1);
                let a = Pair::splat(*a);
                combine(edges, [&row[i + 1..]; 3], |z, b, _, _| z + (a - b) * (a - b));
            }
        }
        z.iter_mut().for_each(|z| *z /= self.window as f64);
    }
}

impl Cost for GraphCost {
    fn dimension(&self) -> usize {
        self.edges.len()
    }

    fn sample_length(&self) -> usize {
        self.edges.len()
    }

    fn curvature(&self) -> (f64, f64) {
        (self.lambda1, f64::INFINITY)
    }

    fn has_static_hessian(&self) -> bool {
        true
    }

    fn domain(&self) -> Option<&dyn Domain> {
        Some(self)
    }

    fn gradient(&self, s: &[f64], z: &[f64], out: &mut [f64]) {
        let [barrier, ..] = &mut *lock(&self.per_node);
        self.gather(s.iter().copied(), barrier);
        barrier.iter_mut().for_each(|degree| *degree = self.lambda2 / *degree);
        for (e, &(i, j)) in self.edges.iter().enumerate() {
            out[e] = z[e] - barrier[i] - barrier[j] + self.lambda1 * s[e];
        }
    }

    fn value(&self, s: &[f64], z: &[f64]) -> f64 {
        let [degrees, ..] = &mut *lock(&self.per_node);
        self.gather(s.iter().copied(), degrees);
        let of_edges: f64 = s.iter().zip(z).map(|(s, z)| (z + 0.5 * self.lambda1 * s) * s).sum();
        of_edges - self.lambda2 * degrees.iter().map(|degree| degree.ln()).sum::<f64>()
    }

    fn hessian_times(&self, s: &[f64], _: &[f64], v: &[f64], out: &mut [f64]) -> bool {
        let [degrees, bend, _] = &mut *lock(&self.per_node);
        self.gather(s.iter().copied(), degrees);
        self.gather(v.iter().copied(), bend);
        bend.iter_mut().zip(&*degrees).for_each(|(bend, d)| *bend *= self.lambda2 / (d * d));
        for (e, &(i, j)) in self.edges.iter().enumerate() {
            out[e] = self.lambda1 * v[e] + bend[i] + bend[j];
        }
        true
    }
}

impl Domain for GraphCost {
    /// Leaves a move alone if no degree falls below half or rises above twice its value. Otherwise
    /// each node scales down the falls and the rises on its own edges until that holds, so that one
    /// stiff node does not stall the rest of the graph.
    fn guard(&self, from: &[f64], to: &mut [f64]) {
        let [degrees, falls, rises] = &mut *lock(&self.per_node);
        to.iter_mut().for_each(|s| *s = s.max(0.0));
        self.gather(from.iter().copied(), degrees);
        self.gather(to.iter().copied(), rises);
        if degrees.iter().zip(&*rises).all(|(old, new)| (0.5 * old..=2.0 * old).contains(new)) {
            return;
        }
        let changes = || to.iter().zip(from).map(|(to, from)| to - from);
        self.gather(changes().map(|change| (-change).max(0.0)), falls);
        self.gather(changes().map(|change| change.max(0.0)), rises);
        for (e, &(i, j)) in self.edges.iter().enumerate() {
            let change = to[e] - from[e];
            let room = |n: usize| if change < 0.0 { 0.5 * degrees[n] / falls[n] } else { degrees[n] / rises[n] };
            to[e] = from[e] + change * room(i).min(room(j)).min(1.0);
        }
    }
}
