//! Goldfarb and Idnani's factors of H and the held normals N: `JJᵀ = H⁻¹`, and `JᵀN` is a triangle R over zeros.
//!
//! The first columns of J, one for each normal, move the held rows. The others move along them.

use super::row::Row;
use crate::linalg::{Cholesky, add_scaled, dot_each, norm, weighted_sum};

#[derive(Clone)]
pub struct Factors {
    /// The columns of J.
    pub columns: Vec<Vec<f64>>,
    /// Its L is Rᵀ.
    triangle: Cholesky,
    scratch: Vec<f64>,
}

impl Factors {
    /// With no row held. `metric` is the factor of H.
    pub fn new(metric: &Cholesky) -> Self {
        let mut factors = Self::identity(metric.size());
        factors.columns.iter_mut().enumerate().for_each(|(j, column)| metric.backward(&mut column[..=j]));
        factors
    }

    /// Likewise, for `H = I`.
    pub fn identity(n: usize) -> Self {
        let mut factors = Self { columns: vec![vec![0.0; n]; n], triangle: Cholesky::default(), scratch: vec![0.0; n] };
        factors.set_identity();
        factors
    }

    pub fn set_identity(&mut self) {
        self.triangle.clear();
        for (j, column) in self.columns.iter_mut().enumerate() {
            column.fill(0.0);
            column[j] = 1.0;
        }
    }

    /// Makes room to hold this many rows.
    pub fn reserve(&mut self, rows: usize) {
        self.triangle.reserve(rows);
    }

    /// `image = Jᵀa`
    pub fn image(&self, row: &Row, image: &mut [f64]) {
        row.at_each(&self.columns, image);
    }

    /// Turns an image into the weights on the held normals that come closest to its vector.
    pub fn shares<'a>(&self, image: &'a mut [f64]) -> &'a [f64] {
        let shares = &mut image[..self.triangle.size()];
        self.triangle.backward(shares);
        shares
    }

    /// Holds the row with this image, which it uses up, by one reflection of the columns that are not held yet.
    pub fn hold(&mut self, image: &mut [f64]) {
        let held = self.triangle.size();
        let (mirror, free, blend) = (&mut image[held..], &mut self.columns[held..], &mut self.scratch);
        let length = norm(mirror).copysign(mirror[0]);
        mirror[0] += length;
        weighted_sum(blend, mirror, free.iter().map(Vec::as_slice));
        let scale = -1.0 / mirror[0] / length;
        free.iter_mut().zip(&*mirror).for_each(|(column, share)| add_scaled(column, share * scale, blend));
        image[held] = -length;
        self.triangle.push(&image[..=held]);
    }

    /// Holds these rows in turn.
    pub fn hold_all<'a>(&mut self, rows: impl Iterator<Item = &'a Row>, scratch: &mut [f64]) {
        for row in rows {
            self.image(row, scratch);
            self.hold(scratch);
        }
    }

    pub fn release(&mut self, k: usize) {
        for (j, (cos, sin)) in (k..).zip(self.triangle.remove(k)) {
            let (left, right) = self.columns.split_at_mut(j + 1);
            for (a, b) in left[j].iter_mut().zip(&mut right[0]) {
                (*a, *b) = (cos * *a + sin * *b, cos * *b - sin * *a);
            }
        }
    }

    /// Solves `Hd + Nλ = force` and `Nᵀd = shifts`. Writes d, and leaves λ in place of the shifts.
    pub fn solve(&mut self, force: &[f64], shifts: &mut [f64], d: &mut [f64]) {
        let shares = &mut self.scratch;
        self.triangle.forward(shifts);
        dot_each(shares, &self.columns, force);
        shares.iter_mut().zip(&mut *shifts).for_each(|(share, shift)| (*share, *shift) = (*shift, *share - *shift));
        weighted_sum(d, shares, self.columns.iter().map(Vec::as_slice));
        self.triangle.backward(shifts);
    }

    /// How far the solution moves for each unit by which the level of held row k does.
    pub fn gain(&self, k: usize) -> f64 {
        let (mut shifts, mut d) = (vec![0.0; self.triangle.size()], vec![0.0; self.columns.len()]);
        shifts[k] = 1.0;
        self.triangle.forward(&mut shifts);
        self.columns.iter().zip(shifts).skip(k).for_each(|(column, share)| add_scaled(&mut d, share, column));
        norm(&d)
    }
}
