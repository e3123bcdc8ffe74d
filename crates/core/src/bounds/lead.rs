//! Our bound for a lead of s on the cost, whose error is taken to the optimum s sampling times after each sample:
//!
//! ```text
//! ζ(Nc)·(ζ(Np)·C₀·Ts + ξ(Np)·δp) + ξ(Nc)·δc        δp = binom(s + I, I)·C(I)·Tsᴵ
//! ─────────────────────────────────────────        δc = binom(s + I − 1, I)·C(I)·Tsᴵ
//!          μ·(1 − ζ(Np)ζ(Nc))
//! ```
//!
//! δp and δc bound the error of the polynomial through I costs, 1 + s and s samples after the newest. The argument
//! for the prediction steps in Proposition 1 then serves for both phases. At s = 0 it is Theorem 1.

use super::envelope::Envelope;
use super::theorem::Theorem;

pub struct LeadBound {
    /// Of a primal solver. Its order is I, even without prediction steps. Its `changes` must bound derivatives, and not just differences.
    pub theorem: Theorem,
    /// s
    pub ahead: f64,
}

impl LeadBound {
    /// The error of a polynomial of this order, `at` samples after its newest point.
    fn remainder(&self, order: usize, at: f64) -> f64 {
        (0..order).map(|i| (at + i as f64) / (i + 1) as f64).product::<f64>() * self.theorem.changes[order - 1]
    }

    /// `ξ(Np)·δp`
    pub fn prediction_term(&self, order: usize) -> f64 {
        self.theorem.rates.xi(self.theorem.np) * self.remainder(order, 1.0 + self.ahead)
    }

    /// `ξ(Nc)·δc`
    pub fn correction_term(&self, order: usize) -> f64 {
        self.theorem.rates.xi(self.theorem.nc) * self.remainder(order, self.ahead)
    }

    /// What one sample adds to the error, with so many costs before it.
    fn added_error(&self, costs: usize) -> f64 {
        let Theorem { rates, nc, order, mu, .. } = self.theorem;
        let predicted = self.theorem.drift_term() + self.prediction_term(costs);
        (rates.zeta(nc) * predicted + self.correction_term(order.min(costs + 1))) / mu
    }

    pub fn radius(&self) -> f64 {
        self.added_error(self.theorem.order) / (1.0 - self.theorem.contraction())
    }

    /// At each sample. `initial_error` is that at the first sample, to which the optimum's move in s is added.
    pub fn envelope(&self, initial_error: f64, rounding: f64) -> Envelope {
        let Theorem { order, mu, changes, .. } = self.theorem;
        let contraction = self.theorem.contraction();
        let mut start = vec![initial_error + self.ahead * changes[0] / mu];
        (1..order).for_each(|k| start.push(contraction * start[k - 1] + self.added_error(k)));
        Envelope { start, contraction, limit: self.radius(), rounding }
    }
}
