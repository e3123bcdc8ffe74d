//! A [`Model`] apart from its cost, as plain data.

use serde::{Deserialize, Serialize};

use super::{Form, Model, Smooth};
use crate::tracking::linalg::dot;

#[derive(Clone, Serialize, Deserialize)]
pub struct Snapshot {
    form: Form,
    sample: Vec<f64>,
    anchor: Vec<f64>,
    slope: Vec<f64>,
    weights: Vec<f64>,
    blended: Vec<f64>,
}

impl Snapshot {
    pub fn of(Model { form, sample, anchor, slope, weights, blended, .. }: Model) -> Self {
        Self { form, sample, anchor, slope, weights, blended }
    }

    /// From what [`Model::flatten`] wrote for this cost.
    pub fn unflatten(cost: &dyn Smooth, flat: &[f64]) -> Option<Self> {
        let (n, length) = (cost.dimension(), cost.sample_length());
        let (form, (sample, rest)) = (
            [Form::Exact, Form::Quadratic, Form::Blend].get((*flat.first()? as usize).checked_sub(1)?)?,
            flat[1..].split_at_checked(length)?,
        );
        let terms = || rest.chunks_exact(1 + length).filter(|term| *form == Form::Blend && term[0] != 0.0);
        Some(Self {
            form: *form,
            sample: sample.into(),
            anchor: rest.get(..n)?.into(),
            slope: rest.get(n..2 * n)?.into(),
            weights: terms().map(|term| term[0]).collect(),
            blended: terms().flat_map(|term| &term[1..]).copied().collect(),
        })
    }

    /// The value up to a constant.
    pub fn value(&self, cost: &dyn Smooth, x: &[f64]) -> f64 {
        match self.form {
            Form::Exact => cost.value(x, &self.sample),
            Form::Blend => (self.weights.iter().zip(self.blended.chunks_exact(self.sample.len())))
                .map(|(weight, sample)| weight * cost.value(x, sample))
                .sum(),
            Form::Quadratic => {
                let offset: Vec<f64> = x.iter().zip(&self.anchor).map(|(x, a)| x - a).collect();
                let mut bend = vec![0.0; x.len()];
                cost.hessian_times(&self.anchor, &self.sample, &offset, &mut bend);
                dot(&self.slope, &offset) + 0.5 * dot(&offset, &bend)
            }
        }
    }
}
