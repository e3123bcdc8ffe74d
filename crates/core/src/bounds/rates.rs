//! Lemma 1: how fast a solver contracts.

/// After N steps, the distance to a fixed optimum is at most `(χ/β)·λᴺ` times what it was.
#[derive(Clone, Copy)]
pub struct Rates {
    pub lambda: f64,
    pub chi: f64,
    pub beta: f64,
}

impl Rates {
    /// ζ: the factor by which `steps` steps shrink the distance to a fixed optimum, at worst.
    pub fn zeta(&self, steps: usize) -> f64 {
        if steps == 0 { 1.0 } else { (self.chi / self.beta * self.lambda.powi(steps as i32)).min(f64::MAX) }
    }

    /// ξ: the factor on the error of the prediction.
    pub fn xi(&self, steps: usize) -> f64 {
        if steps == 0 { 0.0 } else { 1.0 + self.zeta(steps) }
    }
}
