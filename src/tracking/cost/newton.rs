//! Safeguarded Newton's method, for the prox of a cost that offers nothing better.
//!
//! Directions come from conjugate gradients on Hessian products, and a step is halved until the
//! gradient shrinks.

use super::{Minimiser, Model};
use crate::tracking::linalg::{Linear, add_scaled, dot, norm};

pub struct ConjugateNewton {
    scale: f64,
    penalty: Linear,
    buffers: [Vec<f64>; 7],
}

impl ConjugateNewton {
    pub fn new(scale: f64, penalty: Linear) -> Self {
        Self { scale, buffers: std::array::from_fn(|_| vec![0.0; penalty.rows()]), penalty }
    }
}

impl Minimiser for ConjugateNewton {
    fn solve(&mut self, model: &mut Model, tilt: &[f64], x: &mut [f64]) {
        let [gradient, direction, residual, search, product, trial, penalised] = &mut self.buffers;
        let mut add_penalty = |v: &[f64], out: &mut [f64]| {
            self.penalty.transposed_times(v, penalised);
            add_scaled(out, self.scale, penalised);
        };
        model.cost.enter_domain(x, &model.sample);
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
