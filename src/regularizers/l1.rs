//! `weight·‖x‖₁`, or `Σ weightᵢ·|xᵢ|`

use foretrack_core::Regularizer;
use serde::{Deserialize, Serialize};

use super::term::Term;
use super::view::{Controls, Notation, RegularizerView, WEIGHT, tex_number};
use crate::error::Result;
use crate::fields::numbers::Numbers;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct L1 {
    weight: Numbers,
}

impl Term for L1 {
    const SIZED_BY: &[&str] = &["weight"];

    fn sized(&self, _: usize) -> Result<Regularizer> {
        Ok(match self.weight {
            Numbers::All(weight) => Regularizer::l1(weight),
            Numbers::Each(ref weights) => Regularizer::weighted_l1(weights.clone()),
        })
    }
}

impl RegularizerView for L1 {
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
