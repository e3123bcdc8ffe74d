//! The cost in force during one phase: a sampled cost, or a prediction of the next.

use std::rc::Rc;

use nalgebra::DMatrix;

use super::{Smooth, descend_along};
use crate::tracking::linalg::{add_scaled, distance, norm};

#[derive(Clone, Copy, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum Form {
    /// `f(x; sample)`. Blends of costs with a static Hessian take this form too.
    Exact,
    /// `Σ weight·f(x; sample)`: the general path, one gradient oracle for each term.
    Blend,
    /// The gradient is `slope + ∇²f(anchor; sample)(x − anchor)`.
    Quadratic,
}

#[derive(Clone)]
pub struct Model {
    pub cost: Rc<dyn Smooth>,
    pub form: Form,
    pub sample: Vec<f64>,
    pub anchor: Vec<f64>,
    pub slope: Vec<f64>,
    pub weights: Vec<f64>,
    /// The samples of a blend, end to end.
    pub blended: Vec<f64>,
    scratch: Vec<f64>,
}

impl Model {
    pub fn new(cost: Rc<dyn Smooth>) -> Self {
        let zeros = vec![0.0; cost.dimension()];
        Self {
            form: Form::Exact,
            sample: vec![0.0; cost.sample_length()],
            anchor: zeros.clone(),
            slope: zeros.clone(),
            weights: Vec::new(),
            blended: Vec::new(),
            scratch: zeros,
            cost,
        }
    }

    pub fn set_exact(&mut self, sample: &[f64]) {
        self.form = Form::Exact;
        self.sample.copy_from_slice(sample);
    }

    /// Weights that sum to one, on samples given newest first.
    pub fn set_blend<'a>(&mut self, weights: &[f64], samples: impl Iterator<Item = &'a [f64]>) {
        if self.cost.is_affine() {
            self.form = Form::Exact;
            self.sample.fill(0.0);
            weights.iter().zip(samples).for_each(|(weight, q)| add_scaled(&mut self.sample, *weight, q));
        } else {
            self.form = Form::Blend;
            weights.clone_into(&mut self.weights);
            self.blended.clear();
            samples.take(weights.len()).for_each(|sample| self.blended.extend_from_slice(sample));
            let length = self.sample.len();
            self.sample.copy_from_slice(&self.blended[..length]);
        }
    }

    /// Replaces the model by its quadratic expansion at `anchor`.
    pub fn expand_at(&mut self, anchor: &[f64]) {
        if self.cost.is_quadratic() {
            return;
        }
        let mut slope = std::mem::take(&mut self.slope);
        self.gradient(anchor, &mut slope);
        self.slope = slope;
        self.anchor.copy_from_slice(anchor);
        self.form = Form::Quadratic;
    }

    /// The Taylor model at `anchor`, one sampling time `ts` after a sample that moves at `rate`.
    pub fn set_taylor(&mut self, anchor: &[f64], sample: &[f64], rate: &[f64], ts: f64) {
        self.set_exact(sample);
        if self.cost.is_affine() {
            add_scaled(&mut self.sample, ts, rate);
            self.expand_at(anchor);
        } else {
            self.expand_at(anchor);
            self.cost.drift(anchor, sample, rate, &mut self.scratch);
            add_scaled(&mut self.slope, ts, &self.scratch);
        }
    }

    /// The most numbers that [`Self::flatten`] writes, for a blend of up to `depth` costs.
    pub fn flat_length(cost: &dyn Smooth, depth: usize) -> usize {
        let blend = if cost.is_affine() { 0 } else { depth * (1 + cost.sample_length()) };
        1 + cost.sample_length() + blend.max(2 * cost.dimension())
    }

    /// A tag for the form, the sample, and then the anchor and slope or each weight with its sample. Zeros may
    /// be added at the end, and nothing but zeros stands for no model.
    pub fn flatten(&self) -> Vec<f64> {
        let (tag, rest): (f64, Vec<f64>) = match self.form {
            Form::Exact => (1.0, Vec::new()),
            Form::Quadratic => (2.0, [&self.anchor[..], &self.slope].concat()),
            Form::Blend => {
                let terms = self.weights.iter().zip(self.blended.chunks_exact(self.sample.len()));
                (3.0, terms.flat_map(|(weight, sample)| [weight].into_iter().chain(sample)).copied().collect())
            }
        };
        [&[tag], &self.sample[..], &rest].concat()
    }

    /// Gradient oracles called for one gradient of the model.
    pub fn oracles(&self) -> usize {
        if self.form == Form::Blend { self.weights.len() } else { 1 }
    }

    fn sum_terms(&mut self, out: &mut [f64], term: impl Fn(&dyn Smooth, &[f64], &mut [f64])) {
        out.fill(0.0);
        for (weight, sample) in self.weights.iter().zip(self.blended.chunks_exact(self.sample.len())) {
            term(&*self.cost, sample, &mut self.scratch);
            add_scaled(out, *weight, &self.scratch);
        }
    }

    pub fn gradient(&mut self, x: &[f64], out: &mut [f64]) {
        match self.form {
            Form::Exact => self.cost.gradient(x, &self.sample, out),
            Form::Blend => self.sum_terms(out, |cost, sample, out| cost.gradient(x, sample, out)),
            Form::Quadratic => {
                self.scratch.copy_from_slice(x);
                add_scaled(&mut self.scratch, -1.0, &self.anchor);
                self.cost.hessian_times(&self.anchor, &self.sample, &self.scratch, out);
                add_scaled(out, 1.0, &self.slope);
            }
        }
    }

    /// `out = x − step·gradient`
    #[inline]
    pub fn descend(&mut self, x: &[f64], step: f64, out: &mut [f64]) {
        if self.form == Form::Exact {
            self.cost.descend(x, &self.sample, step, out);
        } else {
            self.gradient(x, out);
            descend_along(x, step, out);
        }
    }

    /// The weight and the sample of each cost in it.
    fn terms(&self) -> impl Iterator<Item = (f64, &[f64])> {
        let (weights, samples) =
            if self.form == Form::Blend { (&self.weights[..], &self.blended) } else { (&[1.0][..], &self.sample) };
        weights.iter().copied().zip(samples.chunks_exact(self.sample.len()))
    }

    /// Up to a constant. NaN if it is not known.
    pub fn value(&self, x: &[f64]) -> f64 {
        if self.form == Form::Quadratic {
            f64::NAN
        } else {
            self.terms().map(|(weight, sample)| weight * self.cost.value(x, sample)).sum()
        }
    }

    pub fn hessian(&self, x: &[f64]) -> DMatrix<f64> {
        let at = if self.form == Form::Quadratic { &self.anchor } else { x };
        let terms = self.terms().map(|(weight, sample)| self.cost.hessian(at, sample) * weight);
        terms.reduce(|total, term| total + term).unwrap_or_default()
    }

    /// See [`Smooth::rounding`].
    pub fn rounding(&mut self, x: &[f64], out: &mut [f64]) {
        let mut term = std::mem::take(&mut self.scratch);
        out.fill(0.0);
        for (weight, sample) in self.terms() {
            self.cost.rounding(x, sample, &mut term);
            add_scaled(out, weight.abs(), &term);
        }
        self.scratch = term;
    }

    /// Whether a move is one that a descent may make: not across a pole, nor over a ridge to higher ground.
    /// `allowance` is how much the cost may rise.
    pub fn allows(&self, from: &[f64], to: &[f64], allowance: f64) -> bool {
        if self.cost.is_affine() {
            return true;
        }
        // The values of a short move differ by rounding alone.
        let rises = distance(from, to) > 1e-3 * norm(from) && {
            let (before, after) = (self.value(from), self.value(to));
            after - before > allowance + 1e-9 * before.abs()
        };
        !rises && !self.cost.has_pole(from, to, &self.sample)
    }

    pub fn hessian_times(&mut self, x: &[f64], v: &[f64], out: &mut [f64]) {
        match self.form {
            Form::Exact => self.cost.hessian_times(x, &self.sample, v, out),
            Form::Blend => self.sum_terms(out, |cost, sample, out| cost.hessian_times(x, sample, v, out)),
            Form::Quadratic => self.cost.hessian_times(&self.anchor, &self.sample, v, out),
        }
    }
}
