//! A bound on the error at each sample.

/// It follows `start`, and from then on closes in on `limit` by the factor `contraction` at each sample.
#[derive(Clone, serde::Serialize, serde::Deserialize)]
pub struct Envelope {
    pub start: Vec<f64>,
    pub contraction: f64,
    pub limit: f64,
    /// Added throughout.
    pub rounding: f64,
}

impl Envelope {
    pub fn at(&self, k: usize) -> f64 {
        let last = self.start.len() - 1;
        self.rounding
            + self.start.get(k).copied().unwrap_or_else(|| {
                let left = self.contraction.powi((k - last) as i32);
                left * self.start[last] + (1.0 - left) * self.limit
            })
    }
}
