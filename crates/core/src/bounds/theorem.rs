//! Theorem 1. If `ζ(Np)ζ(Nc) < 1`, then with extrapolation of order I
//!
//! ```text
//!                       ζ(Nc)·(ζ(Np)·C₀·Ts + ξ(Np)·C(I)·Tsᴵ)
//! limsup ‖xₖ − x*ₖ‖  ≤  ────────────────────────────────────
//!                              μ·(1 − ζ(Np)ζ(Nc))
//! ```
//!
//! Theorem 2 is the same for the multiplier w, on the dual problem. Proposition 1 is the recursion behind both.

use super::differences::Changes;
use super::envelope::Envelope;
use super::rates::Rates;

pub struct Theorem {
    /// The solver's, which give ζ and ξ.
    pub rates: Rates,
    pub np: usize,
    pub nc: usize,
    /// I, or 0 without prediction.
    pub order: usize,
    /// `C₀·Ts`, and then `C(I)·Tsᴵ` for each higher order.
    pub changes: Changes,
    /// Of the problem that the solver sees: the dual one in Theorem 2.
    pub mu: f64,
    /// 1 in Theorem 1. In Theorem 2 it is `‖A‖/μ`, which carries a change of the cost to the dual gradient, and an
    /// error in w back to x.
    pub gain: f64,
}

impl Theorem {
    /// The bound: for x in Theorem 1, and for w in Theorem 2.
    pub fn radius(&self) -> f64 {
        self.added_error(self.order) / (1.0 - self.contraction())
    }

    /// `ζ(Np)ζ(Nc)`: the factor by which one sample's steps shrink the error.
    pub fn contraction(&self) -> f64 {
        self.rates.zeta(self.np) * self.rates.zeta(self.nc)
    }

    /// What one sample adds to the error, with a prediction of this order.
    fn added_error(&self, order: usize) -> f64 {
        self.rates.zeta(self.nc) * self.gain * (self.drift_term() + self.prediction_term(order)) / self.mu
    }

    /// `ζ(Np)·C₀·Ts`: the part of the optimum's move that the prediction steps leave.
    pub fn drift_term(&self) -> f64 {
        self.rates.zeta(self.np) * self.changes[0]
    }

    /// `ξ(Np)·C(I)·Tsᴵ`: what the error of the predicted cost adds.
    pub fn prediction_term(&self, order: usize) -> f64 {
        if order == 0 { 0.0 } else { self.rates.xi(self.np) * self.changes[order - 1] }
    }

    /// Proposition 1, for x: each error is at most the contraction times the last, plus what the sample adds. Until
    /// there are I costs, the order is k.
    pub fn envelope(&self, initial_error: f64, rounding: f64) -> Envelope {
        let (contraction, mut start) = (self.contraction(), vec![self.gain * initial_error]);
        (1..self.order).for_each(|k| start.push(contraction * start[k - 1] + self.gain * self.added_error(k)));
        Envelope { start, contraction, limit: self.gain * self.radius(), rounding }
    }
}
