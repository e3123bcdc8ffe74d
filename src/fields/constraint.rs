//! `Ax + By = c`, as a scenario states it.

use foretrack_core::constraint::Equations;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::movable::Movable;
use super::numbers::Numbers;
use super::signal::written_width;
use crate::error::Result;
use crate::matrix::Matrix;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Constraint", optional_fields))]
#[serde(deny_unknown_fields, expecting = "an object")]
pub struct ConstraintSpec {
    #[serde(rename = "A")]
    pub a: Matrix,
    #[serde(rename = "B", skip_serializing_if = "Option::is_none")]
    pub b: Option<Matrix>,
    pub c: Movable,
}

impl ConstraintSpec {
    /// The length of x, from JSON that is still to be read.
    pub fn written_dimension(constraint: &Value) -> Option<usize> {
        written_width(&constraint["A"])
    }

    /// A c that is a signal is zero, until its values are put in place.
    pub fn equations(&self) -> Result<Equations<'_>> {
        let c =
            self.c.fixed().unwrap_or(&Numbers::All(0.0)).levels("c", &self.a).map_err(|e| e.within("constraint"))?;
        Ok(Equations { a: &self.a, b: self.b.as_deref(), c })
    }
}
