//! `l1·‖x‖₁ + (l2/2)·‖x‖²`

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::shown::{Controls, Notation, Parameter, Shown, WEIGHT, tex_number};
use crate::check;
use crate::error::Result;
use crate::tracking::linalg::{Pair, dot, transform};
use crate::tracking::prox::{Regularizer, Rough, Term, soft_threshold};
use crate::tracking::qp::Row;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct ElasticNet {
    pub l1: f64,
    pub l2: f64,
}

impl Regularizer {
    /// `l1·‖x‖₁ + (l2/2)·‖x‖²`
    pub fn elastic_net(l1: f64, l2: f64) -> Self {
        Self::of(ElasticNet { l1, l2 })
    }
}

impl Term for ElasticNet {
    fn build(&self, _: usize) -> Result<Rc<dyn Rough>> {
        check::nonnegative("l1", self.l1)?;
        check::nonnegative("l2", self.l2)?;
        Ok(Rc::new(self.clone()))
    }
}

impl Rough for ElasticNet {
    fn apply(&self, step: f64, x: &mut [f64]) {
        let threshold = Pair::splat(step * self.l1);
        transform(x, |x| soft_threshold(x, threshold));
        if self.l2 > 0.0 {
            x.iter_mut().for_each(|x| *x /= 1.0 + step * self.l2);
        }
    }

    fn penalty(&self, x: &[f64]) -> f64 {
        self.l1 * x.iter().map(|x| x.abs()).sum::<f64>() + 0.5 * self.l2 * dot(x, x)
    }

    fn facets(&self, n: usize) -> Option<Vec<Row>> {
        Some((0..n).filter(|_| self.l1 > 0.0).map(|i| Row::on_axis(i, 0.0, 0.0, self.l1)).collect())
    }

    fn ridge(&self) -> f64 {
        self.l2
    }
}

static L2: Parameter = Parameter {
    key: "l2",
    name: "ℓ2 weight",
    range: (0.0, 3.0),
    help: "The weight of ½‖x‖² in the elastic net.",
    ..Parameter::USUAL
};

impl Shown for ElasticNet {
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
