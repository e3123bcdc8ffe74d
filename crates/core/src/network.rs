//! Agents that talk only to their neighbours, over links that may fail.

use std::sync::Arc;

use crate::linalg::{add_scaled, norm};
use crate::random::Random;

pub struct Network {
    /// Variables in one agent's estimate.
    pub size: usize,
    pub edges: Vec<[usize; 2]>,
    /// Of each agent, with every link working.
    pub degrees: Vec<usize>,
    pub loss: Loss,
}

/// In each round each link fails, both ways, with this probability.
#[derive(Clone, Copy)]
pub struct Loss {
    pub probability: f64,
    pub seed: u32,
}

impl Loss {
    /// Which links work in a round, counted from 0. It is the same for every method.
    pub fn draw(self, round: u64, working: &mut [bool]) {
        if self.probability > 0.0 {
            let mut random = Random::for_round(self.seed, round);
            working.iter_mut().for_each(|works| *works = random.between(0.0, 1.0) >= self.probability);
        }
    }
}

/// The groups of agents that can reach one another, each in order.
pub fn parts(agents: usize, edges: &[[usize; 2]]) -> Vec<Vec<usize>> {
    fn root(parents: &mut [usize], mut agent: usize) -> usize {
        while parents[agent] != agent {
            parents[agent] = parents[parents[agent]];
            agent = parents[agent];
        }
        agent
    }
    let mut parents: Vec<usize> = (0..agents).collect();
    for edge in edges {
        let [a, b] = edge.map(|agent| root(&mut parents, agent));
        parents[a.max(b)] = a.min(b);
    }
    let mut parts = vec![Vec::new(); agents];
    (0..agents).for_each(|agent| parts[root(&mut parents, agent)].push(agent));
    parts.retain(|part| !part.is_empty());
    parts
}

impl Network {
    pub fn new(agents: usize, size: usize, edges: Vec<[usize; 2]>, loss: Loss) -> Self {
        let mut degrees = vec![0; agents];
        edges.iter().flatten().for_each(|agent| degrees[*agent] += 1);
        Self { size, edges, degrees, loss }
    }

    /// `out = WX`, with Metropolis weights on the links that work. Each agent has `size` numbers in X.
    fn mix(&self, working: &[bool], size: usize, x: &[f64], out: &mut [f64]) {
        out.copy_from_slice(x);
        for (&[i, j], _) in self.edges.iter().zip(working).filter(|(_, works)| **works) {
            let weight = 1.0 / (1 + self.degrees[i].max(self.degrees[j])) as f64;
            for (a, b) in (i * size..(i + 1) * size).zip(j * size..) {
                let flow = weight * (x[b] - x[a]);
                out[a] += flow;
                out[b] -= flow;
            }
        }
    }

    /// One plus the least eigenvalue of W, by the power method. The nearer it is to 0, the more W swaps values where
    /// it should average them, and the shorter a step must be. Failed links only raise it.
    pub fn stability_margin(&self) -> f64 {
        let (working, mut random) = (vec![true; self.edges.len()], Random::for_design(1));
        let mut v: Vec<f64> = self.degrees.iter().map(|_| random.normal()).collect();
        let (mut mixed, mut largest) = (v.clone(), 0.0);
        for _ in 0..40 {
            self.mix(&working, 1, &v, &mut mixed);
            add_scaled(&mut v, -1.0, &mixed);
            largest = norm(&v);
            v.iter_mut().for_each(|entry| *entry /= largest.max(f64::MIN_POSITIVE));
        }
        2.0 - largest
    }
}

/// The rounds of messages of one method.
pub struct Rounds {
    pub network: Arc<Network>,
    pub working: Vec<bool>,
    count: u64,
}

impl Rounds {
    pub fn new(network: &Arc<Network>) -> Self {
        Self { network: network.clone(), working: vec![true; network.edges.len()], count: 0 }
    }

    pub fn begin(&mut self) {
        self.network.loss.draw(self.count, &mut self.working);
        self.count += 1;
    }

    /// `out = WX`, in the present round.
    pub fn mix(&self, x: &[f64], out: &mut [f64]) {
        self.network.mix(&self.working, self.network.size, x, out);
    }
}
