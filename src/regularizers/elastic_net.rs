//! `l1·‖x‖₁ + (l2/2)·‖x‖²`

use foretrack_core::Regularizer;
use serde::{Deserialize, Serialize};

use super::term::Term;
use super::view::{Controls, Notation, Parameter, RegularizerView, WEIGHT, tex_number};
use crate::error::Result;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct ElasticNet {
    pub l1: f64,
    pub l2: f64,
}

impl Term for ElasticNet {
    fn sized(&self, _: usize) -> Result<Regularizer> {
        Ok(Regularizer::elastic_net(self.l1, self.l2))
    }
}

static L2: Parameter = Parameter {
    key: "l2",
    name: "ℓ2 weight",
    range: (0.0, 3.0),
    help: "The weight of ½‖x‖² in the elastic net.",
    ..Parameter::USUAL
};

impl RegularizerView for ElasticNet {
    fn usual(_: usize) -> Self {
        Self { l1: 0.5, l2: 0.5 }
    }

    fn notation(&self, v: &str) -> Notation {
        let [l1, l2] = [self.l1, self.l2].map(tex_number);
        Notation::Penalty(format!(r"{l1}\,\term{{l1}}{{\|{v}\|_1}} + \tfrac{{{l2}}}{{2}}\term{{ridge}}{{\|{v}\|^2}}"))
    }

    fn controls(&mut self, controls: &mut Controls) {
        controls.real(&WEIGHT, &mut self.l1);
        controls.real(&L2, &mut self.l2);
    }

    fn fits_any_size(&self) -> bool {
        true
    }
}
