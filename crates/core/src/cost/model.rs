//! The cost in force during one phase: a sampled cost, or a prediction of the next.

use nalgebra::DMatrix;

use super::hessian::Hessians;
use super::shared::SharedCost;
use super::traits::Curvature;
use crate::limits::MAGNITUDE;
use crate::linalg::{add_scaled, descend_along, distance, is_finite, norm, weighted_sum};
use crate::moving;

#[derive(Clone, Copy, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum Form {
    /// `f(x; sample)`. Weighted sums of costs with a static Hessian take this form too.
    Exact,
    /// `Σ weight·f(x; sample)`: the general path, one gradient oracle for each term.
    Blend,
    /// The gradient is `slope + ∇²f(anchor; sample)(x − anchor)`.
    Quadratic,
}

#[derive(Clone)]
pub struct Model {
    pub cost: SharedCost,
    pub form: Form,
    /// In a blend, the newest.
    pub sample: Vec<f64>,
    /// The values of the parts of the constraints that move. In a sample they follow those of the cost.
    pub places: Vec<f64>,
    pub anchor: Vec<f64>,
    pub slope: Vec<f64>,
    pub weights: Vec<f64>,
    /// The samples of a blend, end to end.
    pub blended: Vec<f64>,
    /// Where this is watched: whether a gradient has not been finite, at an x that was not near overflow itself.
    pub was_undefined: Option<bool>,
    /// Whether it is a blend that a correction steps on. A solver that cannot use the blend may then take its newest cost.
    pub is_correction: bool,
    /// Where a guess may be stiffer than any true cost: the problem's μ and the guess's own L, which limit a step.
    pub guessed: Option<Curvature>,
    scratch: Vec<f64>,
    hessians: Hessians,
    /// The Hessian of one term of a blend.
    term: DMatrix<f64>,
}

impl Model {
    pub fn new(cost: SharedCost) -> Self {
        let zeros = vec![0.0; cost.dimension()];
        Self {
            form: Form::Exact,
            sample: vec![0.0; cost.sample_length()],
            places: Vec::new(),
            anchor: zeros.clone(),
            slope: zeros.clone(),
            weights: Vec::new(),
            blended: Vec::new(),
            was_undefined: None,
            is_correction: false,
            guessed: None,
            scratch: zeros,
            hessians: Hessians::default(),
            term: DMatrix::zeros(0, 0),
            cost,
        }
    }

    /// Makes room for a blend of so many costs, for weights that lengthen as they learn.
    pub fn reserve(&mut self, terms: usize) {
        if !self.cost.has_static_hessian() {
            self.weights.reserve_exact(terms);
            self.blended.reserve_exact(terms * self.sample.len());
        }
    }

    /// Makes it the cost of this sample.
    pub fn set_exact(&mut self, sample: &[f64]) {
        let (own, places) = sample.split_at(self.sample.len());
        (self.form, self.guessed) = (Form::Exact, None);
        self.sample.copy_from_slice(own);
        self.places.copy_from_slice(places);
    }

    /// Makes it `Σ weightᵢ·f(x; sampleᵢ)`, for weights that sum to one and samples given newest first. With a static
    /// Hessian that is the cost of `Σ weightᵢ·sampleᵢ`. What moves in the constraints takes the same weights.
    pub fn set_blend<'a>(&mut self, weights: &[f64], samples: impl Iterator<Item = &'a [f64]> + Clone) {
        if self.cost.has_static_hessian() {
            self.set_mixed(weights, samples);
        } else {
            let length = self.sample.len();
            moving::blend(&mut self.places, weights, samples.clone().map(|sample| &sample[length..]));
            self.form = Form::Blend;
            weights.clone_into(&mut self.weights);
            self.blended.clear();
            samples.take(weights.len()).for_each(|sample| self.blended.extend_from_slice(&sample[..length]));
            self.sample.copy_from_slice(&self.blended[..length]);
        }
    }

    /// Makes it the cost of `Σ weightᵢ·sampleᵢ`.
    #[inline(always)]
    pub fn set_mixed<'a>(&mut self, weights: &[f64], samples: impl Iterator<Item = &'a [f64]> + Clone) {
        let length = self.sample.len();
        if !self.places.is_empty() {
            moving::blend(&mut self.places, weights, samples.clone().map(|sample| &sample[length..]));
        }
        self.form = Form::Exact;
        weighted_sum(&mut self.sample, weights, samples);
    }

    /// Replaces the model by its quadratic expansion at `anchor`.
    pub fn expand_at(&mut self, anchor: &[f64]) {
        if self.cost.is_standard_quadratic() {
            return;
        }
        let mut slope = std::mem::take(&mut self.slope);
        self.gradient(anchor, &mut slope);
        self.slope = slope;
        self.anchor.copy_from_slice(anchor);
        self.form = Form::Quadratic;
    }

    /// Makes it the Taylor model at `anchor`, one sampling time `ts` after a sample that moves at `rate`.
    pub fn set_taylor(&mut self, anchor: &[f64], sample: &[f64], rate: &[f64], ts: f64) {
        let (rate, of_places) = rate.split_at(self.sample.len());
        self.set_exact(sample);
        add_scaled(&mut self.places, ts, of_places);
        if self.cost.has_static_hessian() {
            add_scaled(&mut self.sample, ts, rate);
            self.expand_at(anchor);
        } else {
            self.expand_at(anchor);
            self.cost.time_derivative(anchor, &self.sample, rate, &mut self.scratch);
            add_scaled(&mut self.slope, ts, &self.scratch);
        }
    }

    /// Gradient oracles called for one gradient of the model.
    pub fn oracles(&self) -> usize {
        if self.form == Form::Blend { self.weights.len() } else { 1 }
    }

    pub fn gradient(&mut self, x: &[f64], out: &mut [f64]) {
        let Self { cost, sample, anchor, scratch, .. } = self;
        match self.form {
            Form::Exact => cost.gradient(x, sample, out),
            Form::Blend => {
                out.fill(0.0);
                for (weight, sample) in self.weights.iter().zip(self.blended.chunks_exact(sample.len())) {
                    cost.gradient(x, sample, scratch);
                    add_scaled(out, *weight, scratch);
                }
            }
            Form::Quadratic => {
                scratch.copy_from_slice(x);
                add_scaled(scratch, -1.0, anchor);
                self.hessians.times(&**cost, anchor, sample, scratch, out);
                add_scaled(out, 1.0, &self.slope);
            }
        }
        self.watch(x, out);
    }

    #[inline(always)]
    fn watch(&mut self, x: &[f64], result: &[f64]) {
        if let Some(undefined) = &mut self.was_undefined {
            *undefined |= !is_finite(result) && norm(x) <= MAGNITUDE;
        }
    }

    /// `out = x − step·gradient`
    #[inline(always)]
    pub fn gradient_step(&mut self, x: &[f64], step: f64, out: &mut [f64]) {
        if self.form == Form::Exact {
            self.cost.gradient_step(x, &self.sample, step, out);
            self.watch(x, out);
        } else {
            self.gradient(x, out);
            descend_along(x, step, out);
        }
    }

    pub fn hessian_times(&mut self, x: &[f64], v: &[f64], out: &mut [f64]) {
        let Self { cost, sample, scratch, hessians, .. } = self;
        match self.form {
            Form::Exact => hessians.times(&**cost, x, sample, v, out),
            Form::Quadratic => hessians.times(&**cost, &self.anchor, sample, v, out),
            Form::Blend => {
                out.fill(0.0);
                for (weight, sample) in self.weights.iter().zip(self.blended.chunks_exact(sample.len())) {
                    hessians.times(&**cost, x, sample, v, scratch);
                    add_scaled(out, *weight, scratch);
                }
            }
        }
    }

    pub fn write_hessian(&mut self, x: &[f64], out: &mut DMatrix<f64>) {
        if self.form != Form::Blend {
            return self.write_newest_hessian(x, out);
        }
        if self.term.is_empty() {
            self.term = out.clone();
        }
        out.fill(0.0);
        for (weight, sample) in self.weights.iter().zip(self.blended.chunks_exact(self.sample.len())) {
            self.hessians.write(&*self.cost, x, sample, &mut self.term);
            add_scaled(out.as_mut_slice(), *weight, self.term.as_slice());
        }
    }

    /// That of the newest cost in a blend, alone.
    pub fn write_newest_hessian(&mut self, x: &[f64], out: &mut DMatrix<f64>) {
        let at = if self.form == Form::Quadratic { &self.anchor } else { x };
        self.hessians.write(&*self.cost, at, &self.sample, out);
    }

    pub fn hessian(&mut self, x: &[f64]) -> DMatrix<f64> {
        let mut matrix = DMatrix::zeros(x.len(), x.len());
        self.write_hessian(x, &mut matrix);
        matrix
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

    /// How far rounding may move each entry of the gradient.
    pub fn rounding(&mut self, x: &[f64], out: &mut [f64]) {
        let mut term = std::mem::take(&mut self.scratch);
        out.fill(0.0);
        for (weight, sample) in self.terms() {
            self.cost.rounding(x, sample, None, &mut term);
            add_scaled(out, weight.abs(), &term);
        }
        self.scratch = term;
    }

    /// Moves x into the domain of the newest cost, if it is outside and a way in can be found.
    pub fn enter_domain(&self, x: &mut [f64]) {
        self.cost.domain().into_iter().for_each(|domain| domain.enter(x, &self.sample));
    }

    /// Whether a move is one that a descent may make: not across a pole, nor over a ridge to higher ground.
    /// `allowance` is how much the cost may rise.
    pub fn allows(&self, from: &[f64], to: &[f64], allowance: f64) -> bool {
        if self.cost.has_static_hessian() {
            return true;
        }
        // The values of a short move differ by rounding alone.
        let rises = distance(from, to) > 1e-3 * norm(from) && {
            let (before, after) = (self.value(from), self.value(to));
            after - before > allowance + 1e-9 * before.abs()
        };
        !rises && !self.cost.domain().is_some_and(|domain| domain.has_pole(from, to, &self.sample))
    }
}
