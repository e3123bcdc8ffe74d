//! The latest vectors of a sequence.

use std::collections::VecDeque;

/// Newest first, in buffers that are reused.
pub struct History {
    buffers: VecDeque<Vec<f64>>,
    len: usize,
    depth: usize,
}

impl History {
    /// Keeps the last `depth` vectors.
    pub fn new(depth: usize) -> Self {
        Self { buffers: VecDeque::new(), len: 0, depth }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    pub fn push(&mut self, item: &[f64]) {
        let spare = if self.buffers.len() == self.depth { self.buffers.pop_back() } else { None };
        let mut buffer = spare.unwrap_or_default();
        item.clone_into(&mut buffer);
        self.buffers.push_front(buffer);
        self.len = self.depth.min(self.len + 1);
    }

    pub fn clear(&mut self) {
        self.len = 0;
    }

    pub fn newest(&self) -> &[f64] {
        &self.buffers[0]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[f64]> + Clone {
        self.buffers.range(..self.len).map(Vec::as_slice)
    }
}
