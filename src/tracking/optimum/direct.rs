//! One linear solve, when there is neither a regularizer nor a constraint.

use super::{Failure, Optimum, Reference};
use crate::tracking::cost::{Minimiser, Model};
use crate::tracking::linalg::{Linear, norm};
use crate::tracking::problem::Problem;

pub struct Direct {
    minimiser: Box<dyn Minimiser>,
    model: Model,
    buffer: Vec<f64>,
    mu: f64,
}

impl Direct {
    pub fn new(Problem { cost, curvature, .. }: &Problem) -> Option<Self> {
        let n = cost.dimension();
        let minimiser = cost.minimiser(0.0, &Linear::scaled_identity(n, 0.0))?;
        Some(Self { minimiser, model: Model::new(cost.clone()), buffer: vec![0.0; n], mu: curvature.mu })
    }
}

impl Reference for Direct {
    fn solve(&mut self, sample: &[f64], Optimum { x, .. }: &mut Optimum) -> Result<f64, Failure> {
        self.model.set_exact(sample);
        self.buffer.fill(0.0);
        self.minimiser.solve(&mut self.model, &self.buffer, x);
        self.model.gradient(x, &mut self.buffer);
        let residual = norm(&self.buffer);
        self.model.cost.rounding(x, sample, &mut self.buffer);
        Ok((residual + norm(&self.buffer)) / self.mu)
    }
}
