//! `x ≥ 0`

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::bounds::Limits;
use super::shown::{Notation, Region, Shown};
use crate::error::Result;
use crate::tracking::prox::{Regularizer, Rough, Term};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(type = "{}"))]
#[serde(deny_unknown_fields)]
pub struct Nonnegative {}

impl Regularizer {
    /// `x ≥ 0`
    pub fn nonnegative() -> Self {
        Self::of(Nonnegative {})
    }
}

impl Term for Nonnegative {
    fn build(&self, n: usize) -> Result<Rc<dyn Rough>> {
        Ok(Rc::new(Limits { lower: vec![0.0; n], upper: vec![f64::INFINITY; n] }))
    }
}

impl Shown for Nonnegative {
    fn usual(_: usize) -> Self {
        Self {}
    }

    fn notation(&self, v: &str) -> Notation {
        Notation::Set(format!(r"{v} \ge 0"))
    }

    fn region(&self) -> Option<Region> {
        Some(Region::Halfplanes(vec![([-1.0, 0.0], 0.0), ([0.0, -1.0], 0.0)]))
    }
}
