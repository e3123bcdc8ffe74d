//! The prox of a cost, and its like: in closed form where the cost has one, and otherwise by Newton's method.

use std::sync::Arc;

use super::model::{Form, Model};
use super::traits::{Cost, ExactMinimiser};
use crate::linalg::{Linear, add_scaled, dot, norm};

/// Minimises a model of one cost, plus `½·scale·xᵀPx`.
pub enum Minimiser {
    Exact(Arc<dyn ExactMinimiser>),
    Newton(Box<ConjugateNewton>),
}

impl Minimiser {
    /// None if that sum is singular.
    pub fn new(cost: &dyn Cost, scale: f64, penalty: &Linear) -> Option<Self> {
        let Some(closed_form) = cost.closed_form() else {
            let buffers = std::array::from_fn(|_| vec![0.0; penalty.rows()]);
            return Some(Self::Newton(Box::new(ConjugateNewton { scale, penalty: penalty.clone(), buffers })));
        };
        closed_form.minimiser(scale, penalty).map(Self::Exact)
    }

    /// With nothing added.
    pub fn plain(cost: &dyn Cost) -> Option<Self> {
        Self::new(cost, 0.0, &Linear::scaled_identity(cost.dimension(), 0.0))
    }

    /// `x ← argmin model(x) + ½·scale·xᵀPx − ⟨tilt, x⟩`, starting from the x given.
    pub fn solve(&mut self, model: &mut Model, tilt: &[f64], x: &mut [f64]) {
        match self {
            Self::Exact(exact) => {
                exact.solve(&model.sample, (model.form == Form::Quadratic).then_some(&model.anchor), tilt, x);
            }
            Self::Newton(newton) => newton.solve(model, tilt, x),
        }
    }
}

/// Directions come from conjugate gradients on Hessian products, and a step is halved until the gradient shrinks.
pub struct ConjugateNewton {
    scale: f64,
    penalty: Linear,
    buffers: [Vec<f64>; 7],
}

impl ConjugateNewton {
    fn solve(&mut self, model: &mut Model, tilt: &[f64], x: &mut [f64]) {
        let [gradient, direction, residual, search, product, trial, penalised] = &mut self.buffers;
        let mut add_penalty = |v: &[f64], out: &mut [f64]| {
            self.penalty.transposed_times(v, penalised);
            add_scaled(out, self.scale, penalised);
        };
        model.enter_domain(x);
        model.gradient(x, gradient);
        add_penalty(x, gradient);
        add_scaled(gradient, -1.0, tilt);
        for _ in 0..60 {
            let size = norm(gradient);
            direction.fill(0.0);
            residual.iter_mut().zip(&*gradient).for_each(|(r, g)| *r = -g);
            search.copy_from_slice(residual);
            let mut square = size * size;
            for _ in 0..2 * x.len() + 2 {
                model.hessian_times(x, search, product);
                add_penalty(search, product);
                let bend = dot(search, product);
                if bend <= 0.0 || square <= (1e-12 * size).powi(2) {
                    break;
                }
                add_scaled(direction, square / bend, search);
                add_scaled(residual, -square / bend, product);
                let next = dot(residual, residual);
                search.iter_mut().zip(&*residual).for_each(|(s, r)| *s = r + next / square * *s);
                square = next;
            }
            let length = norm(direction);
            if !length.is_finite() {
                return x.fill(f64::NAN);
            }
            let mut fraction = 1.0;
            loop {
                if fraction * length <= f64::EPSILON * norm(x) || fraction < 1e-10 {
                    return;
                }
                trial.copy_from_slice(x);
                add_scaled(trial, fraction, direction);
                model.gradient(trial, gradient);
                add_penalty(trial, gradient);
                add_scaled(gradient, -1.0, tilt);
                if norm(gradient) <= (1.0 - 1e-4 * fraction) * size {
                    break;
                }
                fraction *= 0.5;
            }
            x.copy_from_slice(trial);
        }
    }
}
