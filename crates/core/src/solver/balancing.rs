//! Adapts ADMM's step ρ. Its state is `z = w + ρ(Ax − c)`, and it converges soonest when both terms move alike.

use crate::cost::Curvature;
use crate::linalg::norm;

/// Steps from one look to the next.
const INTERVAL: usize = 10;

pub struct Balancing {
    /// ρ stays between 1/L and 1/μ of this.
    within: Curvature,
    taken: usize,
    /// z and w before the step that is looked at.
    before: [Vec<f64>; 2],
}

impl Balancing {
    pub fn new(within: Curvature, length: usize) -> Self {
        Self { within, taken: 0, before: [vec![0.0; length], vec![0.0; length]] }
    }

    pub fn before_step(&mut self, z: &[f64], w: &[f64]) {
        self.taken = (self.taken + 1) % INTERVAL;
        if self.taken == 0 {
            self.before.iter_mut().zip([z, w]).for_each(|(before, now)| before.copy_from_slice(now));
        }
    }

    /// A better ρ, if this one is out by enough to be worth a factorisation.
    pub fn after_step(&mut self, z: &[f64], w: &[f64], step: f64) -> Option<f64> {
        let [rest, multiplier] = (self.taken == 0).then_some(&mut self.before)?;
        for i in 0..z.len() {
            multiplier[i] -= w[i];
            rest[i] -= z[i] + multiplier[i];
        }
        let (multiplier, rest) = (norm(multiplier), norm(rest));
        let factor = (multiplier / rest).sqrt().clamp(0.1, 10.0);
        let better = (factor * step).min(1.0 / self.within.mu).max(1.0 / self.within.l);
        let is_moving = multiplier + rest > 1e-14 * norm(z);
        (is_moving && !(0.5..=2.0).contains(&(better / step))).then_some(better)
    }
}
