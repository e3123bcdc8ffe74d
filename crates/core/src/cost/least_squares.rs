//! `½xᵀHx − ⟨q, x⟩ + softplus·log(1 + exp(Σx))`, with `H = DᵀD + ridge·I` and `q = Dᵀd`.

use std::sync::{Arc, Mutex, Weak};

use super::traits::{ClosedForm, Cost, Encoder, ExactMinimiser};
use crate::linalg::{Factor, Linear, Pair, add_scaled, combine, descend_along, dot, norm, sum, transform};
use crate::prox::Prox;
use crate::random::Random;
use crate::sync::lock;

pub struct LeastSquares {
    design: Linear,
    hessian: Linear,
    /// The roots of its diagonal.
    roots: Vec<f64>,
    softplus: f64,
    /// The factorisations that some solver still holds, so that the next with the same matrix shares one.
    factored: Mutex<Vec<Weak<Factored>>>,
}

pub(super) fn softplus(s: f64) -> f64 {
    s.max(0.0) + (-s.abs()).exp().ln_1p()
}

/// The derivative of softplus. `exp` may overflow to infinity, which gives the right limit, 0.
#[inline]
pub fn logistic(s: f64) -> f64 {
    1.0 / (1.0 + (-s).exp())
}

pub(super) fn logistic_slope(s: f64) -> f64 {
    logistic(s) * logistic(-s)
}

impl LeastSquares {
    pub fn new(design: Linear, ridge: f64, softplus: f64) -> Self {
        let hessian = design.gram().plus(ridge, &Linear::scaled_identity(design.columns(), 1.0));
        Self::of(design, hessian, softplus)
    }

    fn of(design: Linear, hessian: Linear, softplus: f64) -> Self {
        let roots = hessian.diagonal().iter().map(|entry| entry.sqrt()).collect();
        Self { design, hessian, roots, softplus, factored: Mutex::default() }
    }

    /// `½xᵀHx − ⟨q, x⟩`, whose measurement is q itself.
    pub fn with_hessian(hessian: Linear) -> Self {
        Self::of(Linear::scaled_identity(hessian.rows(), 1.0), hessian, 0.0)
    }

    /// `½xᵀHx + ⟨q, x⟩`, likewise.
    pub fn with_linear_term(hessian: Linear) -> Self {
        Self::of(Linear::scaled_identity(hessian.rows(), -1.0), hessian, 0.0)
    }

    /// Multiply-adds in one gradient.
    pub fn work(&self) -> f64 {
        self.hessian.work() + 2.0 * self.dimension() as f64
    }

    /// The gradient of the softplus term, which is the same in every component.
    #[inline(always)]
    fn pull(&self, x: &[f64]) -> f64 {
        if self.softplus == 0.0 { 0.0 } else { self.softplus * logistic(sum(x)) }
    }
}

impl Encoder for LeastSquares {
    fn data_length(&self) -> usize {
        self.design.rows()
    }

    fn encode(&self, data: &[f64], sample: &mut [f64]) {
        self.design.transposed_times(data, sample);
    }

    fn encoding_error(&self, data: &[f64]) -> f64 {
        if matches!(self.design, Linear::Diagonal(_)) { 0.0 } else { f64::EPSILON * norm(&self.roots) * norm(data) }
    }
}

impl Cost for LeastSquares {
    fn dimension(&self) -> usize {
        self.design.columns()
    }

    fn sample_length(&self) -> usize {
        self.dimension()
    }

    fn curvature(&self) -> (f64, f64) {
        let (mu, l) = self.hessian.extremes();
        (mu, l + self.softplus * self.dimension() as f64 / 4.0)
    }

    fn has_static_hessian(&self) -> bool {
        true
    }

    fn is_quadratic(&self) -> bool {
        self.softplus == 0.0
    }

    fn closed_form(&self) -> Option<&dyn ClosedForm> {
        Some(self)
    }

    fn value(&self, x: &[f64], q: &[f64]) -> f64 {
        // Contours ask for thousands of 2-D values in a frame, which should not allocate.
        let (mut small, mut large) = ([0.0; 2], Vec::new());
        let product = small.get_mut(..x.len()).unwrap_or_else(|| {
            large.resize(x.len(), 0.0);
            &mut large
        });
        self.hessian.transposed_times(x, product);
        let softplus = if self.softplus == 0.0 { 0.0 } else { softplus(sum(x)) };
        0.5 * dot(x, product) - dot(q, x) + self.softplus * softplus
    }

    fn gradient(&self, x: &[f64], q: &[f64], out: &mut [f64]) {
        let pull = Pair::splat(self.pull(x));
        self.hessian.transposed_times(x, out);
        combine(out, [q; 3], |product, q, _, _| product - q + pull);
    }

    fn gradient_step(&self, x: &[f64], q: &[f64], step: f64, out: &mut [f64]) {
        if let Linear::Diagonal(h) = &self.hessian {
            let (pull, step) = (Pair::splat(self.pull(x)), Pair::splat(step));
            combine(out, [x, h, q], |_, x, h, q| x - step * (h * x - q + pull));
        } else {
            self.gradient(x, q, out);
            descend_along(x, step, out);
        }
    }

    fn hessian_times(&self, x: &[f64], _: &[f64], v: &[f64], out: &mut [f64]) -> bool {
        self.hessian.transposed_times(v, out);
        let bend = self.softplus * logistic_slope(sum(x)) * sum(v);
        out.iter_mut().for_each(|out| *out += bend);
        true
    }

    fn hessian(&self, x: &[f64], _: &[f64], out: &mut [f64]) -> bool {
        let bend = self.softplus * logistic_slope(sum(x));
        out.iter_mut().zip(self.hessian.dense().as_slice()).for_each(|(out, entry)| *out = entry + bend);
        true
    }

    /// An entry of H, and so its rounding, is at most the product of two roots of the diagonal.
    fn rounding(&self, x: &[f64], q: &[f64], _: Option<&mut Random>, out: &mut [f64]) {
        combine(out, [&self.roots, x, x], |_, root, x, _| root * x);
        let shared = (!matches!(self.hessian, Linear::Diagonal(_))).then(|| norm(out));
        let pull =
            if self.softplus == 0.0 { 0.0 } else { self.pull(x) + self.softplus * logistic_slope(sum(x)) * norm(x) };
        for ((out, root), q) in out.iter_mut().zip(&self.roots).zip(q) {
            *out = 3.0 * f64::EPSILON * (root * shared.unwrap_or(out.abs()) + q.abs() + pull);
        }
    }
}

impl ClosedForm for LeastSquares {
    /// With `H = hI` the minimiser is `prox_{g/h}((q − pull)/h)`, so only the scalar `pull` is unknown.
    /// It is found by the secant method, from its value at the x given.
    fn approach(&self, q: &[f64], g: &dyn Prox, x: &mut [f64]) {
        let Linear::Diagonal(diagonal) = &self.hessian else { return };
        let h = diagonal[0];
        if diagonal.iter().any(|other| *other != h) {
            return;
        }
        let (mut pull, mut last) = (self.pull(x), None);
        for _ in 0..12 {
            combine(x, [q; 3], |_, q, _, _| q - Pair::splat(pull));
            if h != 1.0 {
                transform(x, |x| x / Pair::splat(h));
            }
            g.apply(1.0 / h, x);
            let excess = pull - self.pull(x);
            // The true slope is between 1 and L/μ.
            let slope = last.map_or(2.0, |(before, then): (f64, f64)| ((excess - then) / (pull - before)).max(1.0));
            let next = (pull - excess / slope).clamp(0.0, self.softplus);
            if next == pull || excess.abs() <= f64::EPSILON * self.softplus {
                return;
            }
            (last, pull) = (Some((pull, excess)), next);
        }
    }

    fn minimiser(&self, scale: f64, penalty: &Linear) -> Option<Arc<dyn ExactMinimiser>> {
        let mut known = lock(&self.factored);
        known.retain(|factored| factored.strong_count() > 0);
        let same = |factored: &Arc<Factored>| factored.scale == scale && factored.penalty == *penalty;
        if let Some(factored) = known.iter().filter_map(Weak::upgrade).find(same) {
            return Some(factored);
        }
        let factor = self.hessian.plus(scale, penalty).factor()?;
        let mut response = vec![1.0; self.dimension()];
        factor.solve(&mut response);
        let factored =
            Arc::new(Factored { scale, penalty: penalty.clone(), factor, response, softplus: self.softplus });
        known.push(Arc::downgrade(&factored));
        Some(factored)
    }
}

/// With `M = H + scale·P` factorised once, the minimiser is `M⁻¹(q + tilt) − pull·M⁻¹1`, and the scalar
/// `pull` is all that is left to find.
struct Factored {
    scale: f64,
    penalty: Linear,
    factor: Factor,
    /// `M⁻¹1`
    response: Vec<f64>,
    softplus: f64,
}

impl ExactMinimiser for Factored {
    fn solve(&self, q: &[f64], anchor: Option<&[f64]>, tilt: &[f64], x: &mut [f64]) {
        x.copy_from_slice(q);
        add_scaled(x, 1.0, tilt);
        self.factor.solve(x);
        if self.softplus == 0.0 {
            return;
        }
        let (free, gain) = (sum(x), self.softplus * sum(&self.response));
        let share = if let Some(at) = anchor.map(sum) {
            (logistic(at) + logistic_slope(at) * (free - at)) / (1.0 + gain * logistic_slope(at))
        } else {
            logistic(balance(free, gain))
        };
        add_scaled(x, -self.softplus * share, &self.response);
    }
}

/// Solves `s + gain·logistic(s) = free` by Newton's method, safeguarded by its starting point.
///
/// The left side is convex for s < 0 and concave for s > 0. From a point between 0 and the root,
/// the iterates therefore approach the root from one side and cannot overshoot.
fn balance(free: f64, gain: f64) -> f64 {
    let mut s = 0.0_f64.max(free - gain).min(free);
    for _ in 0..400 {
        let p = logistic(s);
        let change = (s + gain * p - free) / (1.0 + gain * p * (1.0 - p));
        s -= change;
        if change.abs() <= 1e-9 || change.is_nan() {
            break;
        }
    }
    s
}
