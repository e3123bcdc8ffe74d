//! Our bound for extrapolating iterates. With `γ = ζ(Nc)(2^I − 1)`, each error is at most γ times the largest of
//! the last I, plus `ζ(Nc)·max‖Δᴵx*‖`.

use super::differences::Changes;
use super::envelope::Envelope;

#[derive(Clone, Copy)]
pub struct SolutionBound {
    /// ζ(Nc)
    pub zeta: f64,
    /// I
    pub order: usize,
}

/// `2^I − 1`: the sum of the sizes of the weights.
fn spread(order: usize) -> f64 {
    f64::from((1 << order) - 1)
}

impl SolutionBound {
    /// γ, which must be below 1.
    pub fn gain(&self) -> f64 {
        self.zeta * spread(self.order)
    }

    /// `path` holds the differences of the optimum.
    pub fn envelope(&self, path: &Changes, initial_error: f64, rounding: f64) -> Envelope {
        let (Self { zeta, order }, gain) = (*self, self.gain());
        let limit = zeta * path[order - 1] / (1.0 - gain);
        // Until there is history the order is k. The last of these errors stands for them all.
        let (mut start, mut worst) = (vec![initial_error], initial_error);
        for k in 1..order {
            start.push(zeta * (spread(k) * worst + path[k - 1]));
            worst = worst.max(start[k]);
        }
        start[order - 1] = worst.max(limit);
        Envelope { start, contraction: gain.powf(1.0 / order as f64), limit, rounding: rounding / (1.0 - gain) }
    }
}
