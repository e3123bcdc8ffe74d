//! The pair (f, g) of `min f(x) + g(x)`.

use super::composite::Composite;
use crate::cost::{Minimiser, Model};
use crate::linalg::{Linear, norm};
use crate::moving::Placement;
use crate::problem::Problem;
use crate::prox::ProxCopy;

pub struct Primal {
    model: Model,
    g: ProxCopy,
    has_barrier: bool,
    proximal: Option<Minimiser>,
    tilt: Vec<f64>,
}

impl Primal {
    /// A pair for solvers that use the gradient of f.
    pub fn new(problem: &Problem) -> Self {
        Self {
            model: Model::new(problem.cost.clone()),
            g: problem.prox(),
            has_barrier: problem.barrier.is_some(),
            proximal: None,
            tilt: vec![0.0; problem.cost.dimension()],
        }
    }

    /// Moves x to near the minimiser, if the cost has a quick way there.
    pub fn approach(&self, x: &mut [f64]) {
        self.model.cost.closed_form().into_iter().for_each(|cost| cost.approach(&self.model.sample, &*self.g, x));
    }

    /// Adds the prox of f at this step. None if its matrix cannot be factorised.
    pub fn with_prox(mut self, step: f64) -> Option<Self> {
        let identity = Linear::scaled_identity(self.tilt.len(), 1.0);
        self.proximal = Some(Minimiser::new(&*self.model.cost, 1.0 / step, &identity)?);
        Some(self)
    }
}

impl Composite for Primal {
    fn model(&mut self) -> &mut Model {
        &mut self.model
    }

    fn regularizer(&self) -> &ProxCopy {
        &self.g
    }

    fn place(&mut self, placement: Placement) {
        self.g.place(placement);
    }

    #[inline(always)]
    fn gradient_step(&mut self, x: &[f64], step: f64, out: &mut [f64]) {
        self.model.gradient_step(x, step, out);
    }

    fn prox_f(&mut self, z: &[f64], step: f64, x: &mut [f64]) {
        self.tilt.iter_mut().zip(z).for_each(|(tilt, z)| *tilt = z / step);
        self.proximal.as_mut().expect("built with its prox").solve(&mut self.model, &self.tilt, x);
    }

    #[inline]
    fn prox_g(&mut self, step: f64, x: &mut [f64]) {
        self.g.apply(step, x);
    }

    #[inline]
    fn guard(&self, from: &[f64], to: &mut [f64]) {
        if self.has_barrier {
            self.model.cost.domain().into_iter().for_each(|domain| domain.guard(from, to));
        }
    }

    fn magnitude(&self, step: f64) -> f64 {
        step * norm(&self.model.sample)
    }

    fn primal(&mut self, v: &[f64], x: &mut [f64]) {
        x.copy_from_slice(v);
    }
}
