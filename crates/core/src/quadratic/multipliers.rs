//! The multipliers w that go with any x of a quadratic program: `Hx + q = Aᵀw`, where the bounds on x count as further
//! rows of A. A w is positive at a lower side, and negative at an upper one.
//!
//! They are those of the projection in a forward-backward step from x. At the optimum that step does not move, so
//! they are exact there, whichever solver found it.

use crate::problem::Problem;
use crate::prox::ProxCopy;

pub struct Multipliers {
    set: ProxCopy,
    stepped: Vec<f64>,
    w: Vec<f64>,
}

impl Multipliers {
    /// None unless the problem is a quadratic program with constraints.
    pub fn new(problem: &Problem) -> Option<Self> {
        let length = problem.standard_form.as_ref().map(|form| form.multipliers).filter(|length| *length > 0)?;
        Some(Self { set: problem.prox(), stepped: vec![0.0; problem.cost.dimension()], w: vec![0.0; length] })
    }

    /// For the cost of `sample`, with the sides that move at `places`.
    pub fn at(&mut self, problem: &Problem, x: &[f64], sample: &[f64], places: &[f64]) -> &[f64] {
        let l = problem.curvature.l;
        if !places.is_empty() {
            self.set.place(problem.moving.at(places));
        }
        problem.cost.gradient_step(x, sample, 1.0 / l, &mut self.stepped);
        self.set.projection_multipliers(&self.stepped, &mut self.w);
        self.w.iter_mut().for_each(|w| *w = 0.0 - l * *w);
        if let Some(form) = &problem.standard_form {
            form.equalities.iter().for_each(|(i, row)| self.w[*i] -= form.stiffness * row.at(x) / row.scale);
        }
        &self.w
    }
}
