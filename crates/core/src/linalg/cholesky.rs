//! `M = LLᵀ`, for a matrix that may gain and lose rows and columns.
//!
//! nalgebra's factor has no SIMD at this size of code, and reallocates when it gains a row.

use nalgebra::DMatrix;

use super::vector::{Pair, add_scaled, combine, dot};

#[derive(Clone, Default)]
pub struct Cholesky {
    /// The rows of L end to end, each as far as its diagonal.
    entries: Vec<f64>,
    size: usize,
    /// See [`Self::remove`].
    turns: Vec<(f64, f64)>,
}

/// Where row i starts.
fn start(i: usize) -> usize {
    i * (i + 1) / 2
}

/// `x ← L⁻¹x`, for the L whose rows these are.
fn forward(mut rows: &[f64], x: &mut [f64]) {
    let mut i = 0;
    while let Some((row, rest)) = rows.split_at_checked(i + 1) {
        x[i] = (x[i] - dot(&row[..i], x)) / row[i];
        (rows, i) = (rest, i + 1);
    }
}

impl Cholesky {
    /// None unless every pivot is above `least` times its entry of the diagonal.
    pub fn new(matrix: &DMatrix<f64>, least: f64) -> Option<Self> {
        let mut factor = Self::default();
        factor.refactor(matrix, 0.0, least).then_some(factor)
    }

    /// As [`Self::new`], in place, of the matrix with its diagonal raised by a share of its size.
    pub fn refactor(&mut self, matrix: &DMatrix<f64>, share: f64, least: f64) -> bool {
        self.clear();
        self.entries.reserve_exact(start(matrix.nrows()));
        matrix.as_slice().chunks_exact(matrix.nrows()).enumerate().all(|(j, column)| {
            self.entries.extend_from_slice(&column[..j]);
            self.extend([column[j] + share * column[j].abs()], least)
        })
    }

    /// Makes room for a matrix of this size, so that no later change allocates.
    pub fn reserve(&mut self, size: usize) {
        self.entries.reserve_exact(start(size).saturating_sub(self.entries.len()));
        self.turns.reserve_exact(size);
    }

    pub fn clear(&mut self) {
        self.entries.clear();
        self.size = 0;
    }

    pub fn size(&self) -> usize {
        self.size
    }

    /// Row i of L, as far as its diagonal.
    pub fn row(&self, i: usize) -> &[f64] {
        &self.entries[start(i)..start(i + 1)]
    }

    /// Gives M a last column, which ends with its diagonal entry. False, with no change, if the pivot is too small.
    pub fn extend(&mut self, column: impl IntoIterator<Item = f64>, least: f64) -> bool {
        self.entries.extend(column);
        let (rows, column) = self.entries.split_at_mut(start(self.size));
        let (row, diagonal) = column.split_at_mut(self.size);
        forward(rows, row);
        let pivot = diagonal[0] - dot(row, row);
        let positive = pivot > least * diagonal[0].abs() && pivot.is_finite();
        diagonal[0] = pivot.sqrt();
        self.size += usize::from(positive);
        self.entries.truncate(start(self.size));
        positive
    }

    /// Gives L a last row.
    pub fn push(&mut self, row: &[f64]) {
        self.entries.extend_from_slice(row);
        self.size += 1;
    }

    /// Takes row and column k out of M. Returns the cosine and the sine by which columns k and k + 1 of L were
    /// turned, then k + 1 and k + 2, and so on.
    pub fn remove(&mut self, k: usize) -> &[(f64, f64)] {
        self.turns.clear();
        for last in k + 1..self.size {
            let row = &mut self.entries[start(last)..start(last + 1)];
            let mut carried = row[k];
            for (j, (cos, sin)) in (k..).zip(&self.turns) {
                (row[j], carried) = (cos * carried + sin * row[j + 1], cos * row[j + 1] - sin * carried);
            }
            let length = (carried * carried + row[last] * row[last]).sqrt();
            self.turns.push((carried / length, row[last] / length));
            row[last - 1] = length;
            self.entries.copy_within(start(last)..start(last) + last, start(last - 1));
        }
        self.size -= 1;
        self.entries.truncate(start(self.size));
        &self.turns
    }

    /// `x ← L⁻¹x`
    pub fn forward(&self, x: &mut [f64]) {
        forward(&self.entries, x);
    }

    /// `x ← L⁻ᵀx`. An x that is cut short stands for one that ends in zeros.
    pub fn backward(&self, x: &mut [f64]) {
        let mut end = x.len();
        // Three rows in a pass, since storing x takes longer than the arithmetic.
        while let Some(i) = end.checked_sub(3) {
            let (c, b, a) = (self.row(i + 2), self.row(i + 1), self.row(i));
            x[i + 2] /= c[i + 2];
            x[i + 1] = (x[i + 1] - x[i + 2] * c[i + 1]) / b[i + 1];
            x[i] = (x[i] - x[i + 2] * c[i] - x[i + 1] * b[i]) / a[i];
            let (of_c, of_b, of_a) = (Pair::splat(x[i + 2]), Pair::splat(x[i + 1]), Pair::splat(x[i]));
            combine(&mut x[..i], [c, b, a], |x, c, b, a| x - of_c * c - of_b * b - of_a * a);
            end = i;
        }
        for i in (0..end).rev() {
            let row = self.row(i);
            let value = x[i] / row[i];
            x[i] = value;
            add_scaled(&mut x[..i], -value, row);
        }
    }

    /// `x ← M⁻¹x`
    pub fn solve(&self, x: &mut [f64]) {
        self.forward(x);
        self.backward(x);
    }
}
