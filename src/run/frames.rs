//! Vectors of one length, end to end.

#[derive(Clone, serde::Serialize, serde::Deserialize)]
pub struct Frames {
    pub width: usize,
    #[serde(with = "as_bytes")]
    pub values: Vec<f64>,
}

/// One copy, where a list would be written a number at a time.
mod as_bytes {
    use serde::{Deserialize, Deserializer, Serializer};

    pub fn serialize<S: Serializer>(values: &[f64], serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(bytemuck::cast_slice(values))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<f64>, D::Error> {
        <&[u8]>::deserialize(deserializer).map(bytemuck::pod_collect_to_vec)
    }
}

impl Frames {
    pub fn new(width: usize) -> Self {
        Self { width, values: Vec::new() }
    }

    /// Makes room for this many frames in all, so that a long run never copies itself to grow.
    pub fn reserve(&mut self, frames: usize) {
        self.values.reserve_exact((frames * self.width).saturating_sub(self.values.len()));
    }

    /// Cuts or pads with zeros to the width.
    pub fn push(&mut self, frame: &[f64]) {
        let end = self.values.len() + self.width;
        self.values.extend_from_slice(&frame[..frame.len().min(self.width)]);
        self.values.resize(end, 0.0);
    }

    pub fn len(&self) -> usize {
        self.values.len().checked_div(self.width).unwrap_or(0)
    }

    pub fn get(&self, frame: usize) -> Option<&[f64]> {
        (frame < self.len()).then(|| &self.values[frame * self.width..][..self.width])
    }
}
