//! How fast a sequence of vectors changes, at each order.

use crate::limits::ORDER;
use crate::linalg::norm;

/// Upper bounds on `‖q⁽ⁱ⁾‖·Tsⁱ`, for i from 1 to 8: the largest i-th difference of q.
pub type Changes = [f64; ORDER];

/// Finds [`Changes`] from the samples themselves, as they arrive.
pub struct Differences {
    /// The latest difference of each order, from order 0.
    table: Vec<Vec<f64>>,
    carry: Vec<f64>,
    seen: usize,
    pub largest: Changes,
}

impl Differences {
    pub fn new(length: usize, order: usize) -> Self {
        Self { table: vec![vec![0.0; length]; order], carry: vec![0.0; length], seen: 0, largest: [0.0; ORDER] }
    }

    pub fn observe(&mut self, q: &[f64]) {
        self.carry.copy_from_slice(q);
        for (i, row) in self.table.iter_mut().enumerate().take(self.seen + 1) {
            row.iter_mut().zip(&mut self.carry).for_each(|(old, new)| (*old, *new) = (*new, *new - *old));
            if i < self.seen {
                self.largest[i] = self.largest[i].max(norm(&self.carry));
            }
        }
        self.seen += 1;
    }
}
