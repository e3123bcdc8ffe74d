//! `M = LLᵀ`, for a matrix that may gain and lose rows and columns.

use nalgebra::DMatrix;

use super::{add_scaled, dot};

/// The rows of L, each as far as its diagonal.
#[derive(Clone, Default)]
pub struct Cholesky(Vec<Vec<f64>>);

impl Cholesky {
    /// None unless every pivot is above `least` times its entry of the diagonal.
    pub fn new(matrix: &DMatrix<f64>, least: f64) -> Option<Self> {
        let mut factor = Self::default();
        let columns = matrix.as_slice().chunks_exact(matrix.nrows());
        columns.enumerate().all(|(j, column)| factor.extend(column[..=j].to_vec(), least)).then_some(factor)
    }

    pub fn identity(n: usize) -> Self {
        Self((0..n).map(|i| (0..=i).map(|j| f64::from(i == j)).collect()).collect())
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Gives M a last column, which ends with its diagonal entry. False, with no change, if the pivot is too small.
    pub fn extend(&mut self, mut column: Vec<f64>, least: f64) -> bool {
        let (row, diagonal) = column.split_at_mut(self.len());
        self.forward(row);
        let pivot = diagonal[0] - dot(row, row);
        let positive = pivot > least * diagonal[0].abs() && pivot.is_finite();
        diagonal[0] = pivot.sqrt();
        self.0.extend(positive.then_some(column));
        positive
    }

    /// Gives L a last row.
    pub fn push(&mut self, row: Vec<f64>) {
        self.0.push(row);
    }

    /// Takes row and column k out of M. Returns the cosine and the sine by which columns k and k + 1 of L were
    /// turned, then k + 1 and k + 2, and so on.
    pub fn remove(&mut self, k: usize) -> Vec<(f64, f64)> {
        self.0.remove(k);
        let mut turns: Vec<(f64, f64)> = Vec::with_capacity(self.len() - k);
        for row in &mut self.0[k..] {
            let (mut carried, last) = (row[k], row.len() - 1);
            for (j, (cos, sin)) in (k..).zip(&turns) {
                (row[j], carried) = (cos * carried + sin * row[j + 1], cos * row[j + 1] - sin * carried);
            }
            let length = (carried * carried + row[last] * row[last]).sqrt();
            turns.push((carried / length, row[last] / length));
            row[last - 1] = length;
            row.pop();
        }
        turns
    }

    /// `x ← L⁻¹x`
    pub fn forward(&self, x: &mut [f64]) {
        for (i, row) in self.0.iter().enumerate() {
            x[i] = (x[i] - dot(&row[..i], x)) / row[i];
        }
    }

    /// `x ← L⁻ᵀx`. An x that is cut short stands for one that ends in zeros.
    pub fn backward(&self, x: &mut [f64]) {
        for (i, row) in self.0[..x.len()].iter().enumerate().rev() {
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
