//! `weight·Σ‖x_group‖₂`, over disjoint groups. Components in no group are free.

use foretrack_core::Regularizer;
use serde::{Deserialize, Serialize};

use super::term::Term;
use super::view::{Controls, Notation, RegularizerView, Symbol, WEIGHT, tex_number};
use crate::error::Result;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct GroupL1 {
    weight: f64,
    pub groups: Vec<Vec<usize>>,
}

impl Term for GroupL1 {
    fn sized(&self, _: usize) -> Result<Regularizer> {
        Ok(Regularizer::group_l1(self.weight, self.groups.clone()))
    }
}

impl RegularizerView for GroupL1 {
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
