//! The pair (f, g) of `min f(x) + g(x)`.

use std::rc::Rc;

use super::Composite;
use crate::tracking::cost::{Minimiser, Model, Smooth};
use crate::tracking::linalg::{Linear, norm};
use crate::tracking::moving::Placement;
use crate::tracking::prox::Rough;

pub struct Primal {
    model: Model,
    pub(super) regularizer: Rc<dyn Rough>,
    proximal: Option<Box<dyn Minimiser>>,
    tilt: Vec<f64>,
}

impl Primal {
    /// A pair for solvers that use the gradient of f.
    pub fn new(cost: Rc<dyn Smooth>, regularizer: Rc<dyn Rough>) -> Self {
        Self { tilt: vec![0.0; cost.dimension()], model: Model::new(cost), regularizer, proximal: None }
    }

    /// See [`Smooth::approach`].
    pub fn approach(&self, x: &mut [f64]) {
        self.model.cost.approach(&self.model.sample, &*self.regularizer, x);
    }

    /// Adds the prox of f at this step. None if its matrix cannot be factorised.
    pub fn with_prox(mut self, step: f64) -> Option<Self> {
        self.proximal = Some(self.model.cost.minimiser(1.0 / step, &Linear::scaled_identity(self.tilt.len(), 1.0))?);
        Some(self)
    }
}

impl Composite for Primal {
    fn model(&mut self) -> &mut Model {
        &mut self.model
    }

    fn place(&mut self, placement: &Placement) {
        placement.set.iter().for_each(|set| self.regularizer = set.clone());
    }

    #[inline]
    fn descend(&mut self, x: &[f64], step: f64, out: &mut [f64]) {
        self.model.descend(x, step, out);
    }

    fn prox_smooth(&mut self, z: &[f64], step: f64, x: &mut [f64]) {
        self.tilt.iter_mut().zip(z).for_each(|(tilt, z)| *tilt = z / step);
        self.proximal.as_mut().expect("built with its prox").solve(&mut self.model, &self.tilt, x);
    }

    #[inline]
    fn prox_rough(&mut self, step: f64, x: &mut [f64]) {
        self.regularizer.apply(step, x);
    }

    #[inline]
    fn guard(&self, from: &[f64], to: &mut [f64]) {
        self.model.cost.guard(from, to);
    }

    fn magnitude(&self, step: f64) -> f64 {
        step * norm(&self.model.sample)
    }

    fn report(&mut self, v: &[f64], x: &mut [f64]) {
        x.copy_from_slice(v);
    }
}
