//! A [`Model`] apart from its cost, as plain data.

use foretrack_core::cost::{Cost, Form, Model};
use foretrack_core::linalg::dot;
use serde::{Deserialize, Serialize};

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

    /// The most numbers that [`Self::flatten`] writes, for a blend of up to `depth` costs.
    pub fn flat_length(cost: &dyn Cost, depth: usize) -> usize {
        let blend = if cost.has_static_hessian() { 0 } else { depth * (1 + cost.sample_length()) };
        1 + cost.sample_length() + blend.max(2 * cost.dimension())
    }

    /// A tag for the form, the sample, and then the anchor and slope or each weight with its sample. Zeros may
    /// be added at the end, and nothing but zeros stands for no model.
    pub fn flatten(model: &Model) -> Vec<f64> {
        let (tag, rest): (f64, Vec<f64>) = match model.form {
            Form::Exact => (1.0, Vec::new()),
            Form::Quadratic => (2.0, [&model.anchor[..], &model.slope].concat()),
            Form::Blend => {
                let terms = model.weights.iter().zip(model.blended.chunks_exact(model.sample.len()));
                (3.0, terms.flat_map(|(weight, sample)| [weight].into_iter().chain(sample)).copied().collect())
            }
        };
        [&[tag], &model.sample[..], &rest].concat()
    }

    /// From what [`Self::flatten`] wrote for this cost.
    pub fn unflatten(cost: &dyn Cost, flat: &[f64]) -> Option<Self> {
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
    pub fn value(&self, cost: &dyn Cost, x: &[f64]) -> f64 {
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
