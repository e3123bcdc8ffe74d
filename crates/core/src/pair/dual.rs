//! The pair (dᶠ, dʰ) of the dual of `min f(x) + h(y)` subject to `Ax + By = c`.
//!
//! ```text
//! ∇dᶠ(w)       = A x − c,         x = argmin f(x) − ⟨Aᵀw, x⟩
//! prox_ρdᶠ(z)  = z − ρ(Ax − c),   x = argmin f(x) + (ρ/2)‖Ax − c − z/ρ‖²
//! prox_ρdʰ(v)  = v − ρBy,         y = argmin h(y) + (ρ/2)‖By − v/ρ‖²
//! ```

use std::sync::Arc;

use super::composite::Composite;
use crate::constraint::Constraint;
use crate::cost::{Minimiser, Model};
use crate::linalg::{add_scaled, descend_along, norm};
use crate::moving::{Part, Placement};
use crate::problem::Problem;
use crate::prox::ProxCopy;
use crate::reference::{Optimum, Reference};

pub struct Dual {
    model: Model,
    constraint: Arc<Constraint>,
    c: Vec<f64>,
    h: ProxCopy,
    plain: Minimiser,
    augmented: Option<Minimiser>,
    /// Solves for y when `BᵀB` is not a multiple of the identity.
    inner: Option<(Box<dyn Reference>, Optimum)>,
    /// Whether the x that it reports is found afresh from w, under the present cost, and is not that of its last step.
    pub responds: bool,
    x: Vec<f64>,
    y: Vec<f64>,
    tilt: Vec<f64>,
    image: Vec<f64>,
}

impl Dual {
    /// `inner` solves for y, where that takes more than a prox. None if the Hessian of f cannot be factorised.
    pub fn new(problem: &Problem, inner: Option<Box<dyn Reference>>) -> Option<Self> {
        let (n, constraint) = (problem.cost.dimension(), problem.constraint.clone()?);
        Some(Self {
            plain: Minimiser::plain(&*problem.cost)?,
            augmented: None,
            responds: true,
            inner: inner.map(|inner| (inner, Optimum::at(vec![0.0; problem.coupled_length()]))),
            x: vec![0.0; n],
            y: vec![0.0; problem.coupled_length()],
            tilt: vec![0.0; n],
            image: vec![0.0; constraint.c.len()],
            model: Model::new(problem.cost.clone()),
            c: constraint.c.clone(),
            constraint,
            h: problem.prox(),
        })
    }

    /// Adds the prox of dᶠ at this step. None if its matrix cannot be factorised.
    pub fn with_prox(mut self, step: f64) -> Option<Self> {
        self.augmented = Some(Minimiser::new(&*self.model.cost, step, self.constraint.gram())?);
        Some(self)
    }

    fn respond(&mut self, w: &[f64]) {
        self.constraint.a.transposed_times(w, &mut self.tilt);
        self.plain.solve(&mut self.model, &self.tilt, &mut self.x);
    }

    /// `out = v − step·(Ax − c)`
    fn ascend(&self, v: &[f64], step: f64, out: &mut [f64]) {
        self.constraint.a.times(&self.x, out);
        add_scaled(out, -1.0, &self.c);
        descend_along(v, step, out);
    }
}

impl Composite for Dual {
    fn model(&mut self) -> &mut Model {
        &mut self.model
    }

    fn regularizer(&self) -> &ProxCopy {
        &self.h
    }

    fn place(&mut self, placement: Placement) {
        placement.get(Part::C).into_iter().for_each(|c| self.c.copy_from_slice(c));
        if placement.moves_set() {
            self.h.place(placement);
            self.inner.iter_mut().for_each(|(inner, _)| inner.place(placement));
        }
    }

    fn gradient_step(&mut self, w: &[f64], step: f64, out: &mut [f64]) {
        self.respond(w);
        self.ascend(w, step, out);
    }

    fn prox_f(&mut self, z: &[f64], step: f64, w: &mut [f64]) {
        self.image.copy_from_slice(z);
        add_scaled(&mut self.image, step, &self.c);
        self.constraint.a.transposed_times(&self.image, &mut self.tilt);
        self.augmented.as_mut().expect("built with its prox").solve(&mut self.model, &self.tilt, &mut self.x);
        self.ascend(z, step, w);
    }

    fn prox_g(&mut self, step: f64, v: &mut [f64]) {
        let Some(coupling) = &self.constraint.coupling else { return };
        if let Some((inner, optimum)) = &mut self.inner {
            coupling.b.transposed_times(v, &mut self.y);
            if v.iter().all(|v| v.is_finite()) && inner.solve(&self.y, optimum).is_ok() {
                self.y.copy_from_slice(&optimum.x);
            } else {
                self.y.fill(f64::NAN);
            }
        } else {
            let reach = 1.0 / (step * coupling.spectrum.l);
            coupling.b.transposed_times(v, &mut self.y);
            self.y.iter_mut().for_each(|y| *y *= reach);
            self.h.apply(reach, &mut self.y);
        }
        coupling.b.times(&self.y, &mut self.image);
        add_scaled(v, -step, &self.image);
    }

    fn set_step(&mut self, step: f64) -> bool {
        let factorised = self.inner.is_none().then(|| Minimiser::new(&*self.model.cost, step, self.constraint.gram()));
        factorised.flatten().map(|augmented| self.augmented = Some(augmented)).is_some()
    }

    fn magnitude(&self, step: f64) -> f64 {
        let gain = self.constraint.spectrum.l.sqrt();
        step * (gain * norm(&self.x) + norm(&self.c)) + norm(&self.model.sample) / gain
    }

    fn primal(&mut self, w: &[f64], x: &mut [f64]) {
        if self.responds {
            self.respond(w);
        }
        x.copy_from_slice(&self.x);
    }

    fn warm_starts(&mut self) -> [&mut [f64]; 2] {
        [&mut self.x, &mut self.y]
    }

    fn y(&self) -> &[f64] {
        &self.y
    }
}
