//! `x ≥ 0`

use foretrack_core::Regularizer;
use serde::{Deserialize, Serialize};

use super::term::Term;
use super::view::{Notation, Region, RegularizerView};
use crate::error::Result;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(type = "{}"))]
#[serde(deny_unknown_fields)]
pub struct Nonnegative {}

impl Term for Nonnegative {
    fn sized(&self, _: usize) -> Result<Regularizer> {
        Ok(Regularizer::nonnegative())
    }
}

impl RegularizerView for Nonnegative {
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
