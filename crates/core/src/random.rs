//! Seeded random numbers, the same on every platform.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

pub struct Random(ChaCha8Rng);

impl Random {
    /// The draws for sample `k`. They do not depend on the draws for any other sample.
    pub fn for_sample(seed: u32, k: usize) -> Self {
        Self::keyed(seed, 0, k as u64)
    }

    /// The draws for a round of messages, apart from those for any sample.
    pub fn for_round(seed: u32, round: u64) -> Self {
        Self::keyed(seed, 1, round)
    }

    /// The draws for step `k` of a random walk, apart from those for its noise.
    pub fn for_walk(seed: u32, k: usize) -> Self {
        Self::keyed(seed, 2, k as u64)
    }

    fn keyed(seed: u32, purpose: u8, stream: u64) -> Self {
        let mut key = [0; 32];
        key[..4].copy_from_slice(&seed.to_le_bytes());
        key[4] = purpose;
        let mut generator = ChaCha8Rng::from_seed(key);
        generator.set_stream(stream);
        Self(generator)
    }

    /// The draws that make up a problem, apart from those of its noise.
    pub fn for_design(seed: u32) -> Self {
        Self::for_sample(seed, u32::MAX as usize)
    }

    pub fn normal(&mut self) -> f64 {
        self.0.sample(StandardNormal)
    }

    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.0.random::<f64>()
    }
}

/// Phases in [0, 2π), to four decimals so that scenario files stay readable.
pub fn phases(seed: u32, count: usize) -> Vec<f64> {
    let mut random = Random::for_design(seed);
    (0..count).map(|_| (random.between(0.0, std::f64::consts::TAU) * 1e4).floor() / 1e4).collect()
}
