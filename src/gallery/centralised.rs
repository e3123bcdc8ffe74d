//! The optimum of agents in consensus.

use std::rc::Rc;

use crate::tracking::cost::Smooth;
use crate::tracking::linalg::add_scaled;
use crate::tracking::optimum::{Failure, Optimum, Reference};

/// Solves the centralised problem, whose q is the sum of theirs, and gives
/// each agent its answer.
pub struct Centralised {
    pub central: Box<dyn Reference>,
    pub shared: Optimum,
    pub q: Vec<f64>,
    pub agents: Rc<dyn Smooth>,
}

impl Reference for Centralised {
    fn solve(&mut self, sample: &[f64], optimum: &mut Optimum) -> Result<f64, Failure> {
        let size = self.q.len();
        self.q.fill(0.0);
        sample.chunks_exact(size).for_each(|own| add_scaled(&mut self.q, 1.0, own));
        let accuracy = self.central.solve(&self.q, &mut self.shared)?;
        optimum.y.clone_from(&self.shared.x);
        optimum.x.chunks_exact_mut(size).for_each(|own| own.copy_from_slice(&self.shared.x));
        // With A = I, stationarity reads w = ∇f(x).
        self.agents.gradient(&optimum.x, sample, &mut optimum.w);
        Ok(accuracy * ((sample.len() / size) as f64).sqrt())
    }
}
