//! `weight·Σ‖x_group‖₂`, over disjoint groups. Components in no group are free.

use std::sync::Arc;

use nalgebra::DMatrix;

use super::regularizer::Regularizer;
use super::traits::Prox;
use crate::check;
use crate::error::refuse;

impl Regularizer {
    /// `weight·Σ‖x_group‖₂`, over disjoint groups of indices.
    pub fn group_l1(weight: f64, groups: Vec<Vec<usize>>) -> Self {
        Self::from_fn(move |n| {
            let mut taken = vec![false; n];
            for (g, group) in groups.iter().enumerate() {
                if group.is_empty() {
                    refuse!(format!("groups[{g}]"), "is empty");
                }
                for (j, &i) in group.iter().enumerate() {
                    match taken.get_mut(i) {
                        None => refuse!(format!("groups[{g}][{j}]"), "must be an index from 0 to {}, not {i}", n - 1),
                        Some(true) => {
                            refuse!(format!("groups[{g}][{j}]"), "repeats index {i}; groups must not overlap")
                        }
                        Some(slot) => *slot = true,
                    }
                }
            }
            check::nonnegative("weight", weight)?;
            Ok(Arc::new(GroupL1 { weight, groups: groups.clone() }))
        })
    }
}

struct GroupL1 {
    weight: f64,
    groups: Vec<Vec<usize>>,
}

fn length(group: &[usize], x: &[f64]) -> f64 {
    group.iter().map(|&i| x[i] * x[i]).sum::<f64>().sqrt()
}

impl Prox for GroupL1 {
    fn apply(&self, step: f64, x: &mut [f64]) {
        for group in &self.groups {
            let (length, threshold) = (length(group, x), step * self.weight);
            let kept = if length <= threshold { 0.0 } else { 1.0 - threshold / length };
            group.iter().for_each(|&i| x[i] *= kept);
        }
    }

    fn residual_jacobian(&self, step: f64, x: &[f64]) -> DMatrix<f64> {
        let mut matrix = DMatrix::zeros(x.len(), x.len());
        for group in self.groups.iter().filter(|_| self.weight > 0.0) {
            let (length, threshold) = (length(group, x), step * self.weight);
            for (&i, &j) in group.iter().flat_map(|i| group.iter().map(move |j| (i, j))) {
                let same = f64::from(i == j);
                matrix[(i, j)] = if length <= threshold {
                    same
                } else {
                    threshold / length * (same - x[i] / length * x[j] / length)
                };
            }
        }
        matrix
    }

    fn penalty(&self, x: &[f64]) -> f64 {
        self.weight * self.groups.iter().map(|group| length(group, x)).sum::<f64>()
    }
}
