//! One linear solve, when there is neither a regularizer nor a constraint.

use crate::cost::{Minimiser, Model};
use crate::linalg::norm;
use crate::problem::Problem;
use crate::reference::{Failure, Optimum, Reference};

pub struct Direct {
    minimiser: Minimiser,
    model: Model,
    buffer: Vec<f64>,
    mu: f64,
}

impl Direct {
    pub fn new(Problem { cost, curvature, .. }: &Problem) -> Option<Self> {
        let n = cost.dimension();
        let minimiser = Minimiser::plain(&**cost)?;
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
        self.model.cost.rounding(x, sample, None, &mut self.buffer);
        Ok((residual + norm(&self.buffer)) / self.mu)
    }
}
