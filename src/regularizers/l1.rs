//! `weight·‖x‖₁`, or `Σ weightᵢ·|xᵢ|`

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::elastic_net::ElasticNet;
use super::shown::{Controls, Notation, Shown, WEIGHT, tex_number};
use crate::check;
use crate::error::Result;
use crate::fields::numbers::Numbers;
use crate::tracking::linalg::{Pair, combine};
use crate::tracking::prox::{Regularizer, Rough, Term, soft_threshold};
use crate::tracking::qp::Row;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct L1 {
    weight: Numbers,
}

impl Regularizer {
    /// `weight·‖x‖₁`
    pub fn l1(weight: f64) -> Self {
        Self::of(L1 { weight: Numbers::All(weight) })
    }

    /// `Σ weightsᵢ·|xᵢ|`
    pub fn weighted_l1(weights: Vec<f64>) -> Self {
        Self::of(L1 { weight: Numbers::Each(weights) })
    }
}

impl Term for L1 {
    fn build(&self, n: usize) -> Result<Rc<dyn Rough>> {
        if let Numbers::All(l1) = self.weight {
            check::nonnegative("weight", l1)?;
            return Ok(Rc::new(ElasticNet { l1, l2: 0.0 }));
        }
        let weights = self.weight.spread("weight", n, 0.0)?;
        weights.iter().enumerate().try_for_each(|(i, weight)| check::nonnegative(&format!("weight[{i}]"), *weight))?;
        Ok(Rc::new(Weighted(weights)))
    }
}

struct Weighted(Vec<f64>);

impl Rough for Weighted {
    fn apply(&self, step: f64, x: &mut [f64]) {
        combine(x, [&self.0[..]; 3], |x, weight, _, _| soft_threshold(x, Pair::splat(step) * weight));
    }

    fn penalty(&self, x: &[f64]) -> f64 {
        self.0.iter().zip(x).map(|(weight, x)| weight * x.abs()).sum()
    }

    fn facets(&self, n: usize) -> Option<Vec<Row>> {
        Some((0..n).filter(|i| self.0[*i] > 0.0).map(|i| Row::on_axis(i, 0.0, 0.0, self.0[i])).collect())
    }
}

impl Shown for L1 {
    fn usual(_: usize) -> Self {
        Self { weight: Numbers::All(0.5) }
    }

    fn notation(&self, v: &str) -> Notation {
        Notation::Penalty(match self.weight {
            Numbers::All(weight) => format!(r"{}\,\term{{l1}}{{\|{v}\|_1}}", tex_number(weight)),
            Numbers::Each(_) => format!(r"\term{{l1}}{{\textstyle\sum_i \nu_i|{v}_i|}}"),
        })
    }

    fn controls(&mut self, controls: &mut Controls) {
        match &mut self.weight {
            Numbers::All(weight) => controls.real(&WEIGHT, weight),
            Numbers::Each(weights) => controls.largest(&WEIGHT, weights),
        }
    }

    fn fits_any_size(&self) -> bool {
        self.weight.length().is_none()
    }
}
