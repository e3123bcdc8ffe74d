//! Goldfarb and Idnani's factors of H and the held normals N: `JJᵀ = H⁻¹`, and `JᵀN` is a triangle R over zeros.
//!
//! The first columns of J, one for each normal, move the held rows. The others move along them.

use super::Row;
use crate::linalg::{Cholesky, add_scaled, dot, norm};

pub struct Factors {
    /// The columns of J.
    pub columns: Vec<Vec<f64>>,
    /// Its L is Rᵀ.
    triangle: Cholesky,
}

impl Factors {
    /// With no row held.
    pub fn new(metric: &Cholesky) -> Self {
        let column = |j: usize| {
            let mut column = vec![0.0; metric.len()];
            column[j] = 1.0;
            metric.backward(&mut column[..=j]);
            column
        };
        Self { columns: (0..metric.len()).map(column).collect(), triangle: Cholesky::default() }
    }

    /// `Jᵀa`
    pub fn image(&self, row: &Row) -> Vec<f64> {
        self.columns.iter().map(|column| row.at(column)).collect()
    }

    /// The weights on the held normals that come closest to the vector with this image.
    pub fn shares(&self, image: &[f64]) -> Vec<f64> {
        let mut shares = image[..self.triangle.len()].to_vec();
        self.triangle.backward(&mut shares);
        shares
    }

    /// `Jᵀv`
    pub fn image_of(&self, vector: &[f64]) -> Vec<f64> {
        self.columns.iter().map(|column| dot(column, vector)).collect()
    }

    /// Holds the row with this image, by one reflection of the columns that are not held yet.
    pub fn hold(&mut self, mut image: Vec<f64>) {
        let held = self.triangle.len();
        let (mirror, free) = (&mut image[held..], &mut self.columns[held..]);
        let length = norm(mirror).copysign(mirror[0]);
        mirror[0] += length;
        let mut blend = vec![0.0; free[0].len()];
        free.iter().zip(&*mirror).for_each(|(column, share)| add_scaled(&mut blend, share / length, column));
        free.iter_mut().zip(&*mirror).for_each(|(column, share)| add_scaled(column, -share / mirror[0], &blend));
        image[held] = -length;
        image.truncate(held + 1);
        self.triangle.push(image);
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
    pub fn solve(&self, force: &[f64], shifts: &mut [f64], d: &mut [f64]) {
        self.triangle.forward(shifts);
        d.fill(0.0);
        for (j, column) in self.columns.iter().enumerate() {
            let pull = dot(column, force);
            let share = shifts.get_mut(j).map_or(pull, |shift| std::mem::replace(shift, pull - *shift));
            add_scaled(d, share, column);
        }
        self.triangle.backward(shifts);
    }

    /// How far the solution moves for each unit by which the level of held row k does.
    pub fn gain(&self, k: usize) -> f64 {
        let (mut shifts, mut d) = (vec![0.0; self.triangle.len()], vec![0.0; self.columns.len()]);
        shifts[k] = 1.0;
        self.triangle.forward(&mut shifts);
        self.columns.iter().zip(shifts).skip(k).for_each(|(column, share)| add_scaled(&mut d, share, column));
        norm(&d)
    }
}
