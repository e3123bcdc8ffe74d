//! What the fields of any regularizer give.

use foretrack_core::{Part, Regularizer};

use crate::error::Result;
use crate::fields::signal::SignalSpec;

pub trait Term {
    /// Its fields that are as wide as the variable is long, when they are written out.
    const SIZED_BY: &[&str] = &[];

    /// The core's regularizer, with each single number spread over `n` components.
    fn sized(&self, n: usize) -> Result<Regularizer>;

    /// Its fields that are signals. It is built without them.
    fn signals(&self) -> Vec<(Part, &SignalSpec)> {
        Vec::new()
    }
}
