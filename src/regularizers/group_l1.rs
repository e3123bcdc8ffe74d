//! `weight·Σ‖x_group‖₂`, over disjoint groups. Components in no group are free.

use std::rc::Rc;

use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};

use super::shown::{Controls, Notation, Shown, Symbol, WEIGHT, tex_number};
use crate::check;
use crate::error::{Result, refuse};
use crate::tracking::prox::{Regularizer, Rough, Term};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct GroupL1 {
    weight: f64,
    groups: Vec<Vec<usize>>,
}

impl Regularizer {
    /// `weight·Σ‖x_group‖₂`, over disjoint groups of indices.
    pub fn group_l1(weight: f64, groups: Vec<Vec<usize>>) -> Self {
        Self::of(GroupL1 { weight, groups })
    }
}

impl Term for GroupL1 {
    fn build(&self, n: usize) -> Result<Rc<dyn Rough>> {
        let mut taken = vec![false; n];
        for (g, group) in self.groups.iter().enumerate() {
            if group.is_empty() {
                refuse!(format!("groups[{g}]"), "is empty");
            }
            for (j, &i) in group.iter().enumerate() {
                match taken.get_mut(i) {
                    None => refuse!(format!("groups[{g}][{j}]"), "must be an index from 0 to {}, not {i}", n - 1),
                    Some(true) => refuse!(format!("groups[{g}][{j}]"), "repeats index {i}; groups must not overlap"),
                    Some(slot) => *slot = true,
                }
            }
        }
        check::nonnegative("weight", self.weight)?;
        Ok(Rc::new(self.clone()))
    }
}

fn length(group: &[usize], x: &[f64]) -> f64 {
    group.iter().map(|&i| x[i] * x[i]).sum::<f64>().sqrt()
}

impl Rough for GroupL1 {
    fn is_curved(&self) -> bool {
        true
    }

    fn apply(&self, step: f64, x: &mut [f64]) {
        for group in &self.groups {
            let (length, threshold) = (length(group, x), step * self.weight);
            let kept = if length <= threshold { 0.0 } else { 1.0 - threshold / length };
            group.iter().for_each(|&i| x[i] *= kept);
        }
    }

    fn resistance(&self, step: f64, x: &[f64]) -> DMatrix<f64> {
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

impl Shown for GroupL1 {
    fn usual(n: usize) -> Self {
        Self { weight: 0.8, groups: (0..n).collect::<Vec<_>>().chunks(3).map(<[_]>::to_vec).collect() }
    }

    fn notation(&self, v: &str) -> Notation {
        Notation::Penalty(format!(r"{}\,\term{{group}}{{\textstyle\sum_G\|{v}_G\|}}", tex_number(self.weight)))
    }

    fn symbols(&self) -> &'static [Symbol] {
        &[("group", r"\Sigma_G", "The sum of the lengths of groups of components. It holds whole groups at zero.")]
    }

    fn controls(&mut self, controls: &mut Controls) {
        controls.real(&WEIGHT, &mut self.weight);
    }
}
