//! `weight·‖x‖₁`

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::elastic_net::ElasticNet;
#[cfg(feature = "web")]
use super::shown::{Controls, Notation, Shown, WEIGHT, tex_number};
use crate::check;
use crate::error::Result;
use crate::tracking::prox::{Regularizer, Rough, Term};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct L1 {
    weight: f64,
}

impl Regularizer {
    /// `weight·‖x‖₁`
    pub fn l1(weight: f64) -> Self {
        Self::of(L1 { weight })
    }
}

impl Term for L1 {
    fn build(&self, _: usize) -> Result<Rc<dyn Rough>> {
        check::nonnegative("weight", self.weight)?;
        Ok(Rc::new(ElasticNet { l1: self.weight, l2: 0.0 }))
    }
}

#[cfg(feature = "web")]
impl Shown for L1 {
    fn usual(_: usize) -> Self {
        Self { weight: 0.5 }
    }

    fn notation(&self, v: &str) -> Notation {
        Notation::Penalty(format!(r"{}\,\term{{l1}}{{\|{v}\|_1}}", tex_number(self.weight)))
    }

    fn controls(&mut self, controls: &mut Controls) {
        controls.real(&WEIGHT, &mut self.weight);
    }

    fn fits_any_size(&self) -> bool {
        true
    }
}
