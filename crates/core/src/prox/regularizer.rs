//! A penalty or a set before the size of its variable is known, and as one solver holds it afterwards.

use std::fmt;
use std::ops::Deref;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use super::traits::{Prox, SharedProx};
use crate::error::{Result, refuse};
use crate::moving::{Misplaced, Placement};
use crate::qp::Row;
use crate::text::counted;

type Build = dyn Fn(usize) -> Result<SharedProx> + Send + Sync;

/// The non-smooth term: a penalty, or a set that x must stay in.
pub struct Regularizer(AssertUnwindSafe<Arc<Build>>);

impl Regularizer {
    /// Your own penalty or set.
    pub fn custom(prox: impl Prox + Send + Sync + 'static) -> Self {
        let prox: SharedProx = Arc::new(prox);
        Self::from_fn(move |n| match prox.dimension() {
            Some(own) if own != n => refuse!("dimension", "is {own}, but the term acts on {}", counted(n, "variable")),
            _ => Ok(prox.clone()),
        })
    }

    /// From what checks its fields against a variable of `n` components, and makes its prox.
    #[doc(hidden)]
    pub fn from_fn(build: impl Fn(usize) -> Result<SharedProx> + Send + Sync + 'static) -> Self {
        Self(AssertUnwindSafe(Arc::new(build)))
    }

    #[doc(hidden)]
    pub fn build(&self, n: usize) -> Result<SharedProx> {
        (self.0.0)(n)
    }
}

impl Clone for Regularizer {
    fn clone(&self) -> Self {
        Self(AssertUnwindSafe(self.0.clone()))
    }
}

impl fmt::Debug for Regularizer {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Regularizer").finish_non_exhaustive()
    }
}

/// g = 0.
struct Zero;

impl Prox for Zero {
    fn apply(&self, _: f64, _: &mut [f64]) {}

    fn linear_rows(&self, _: usize, _: &mut Vec<Row>) -> bool {
        true
    }
}

/// One solver's g, which it may move without moving any other's.
pub struct ProxCopy(SharedProx);

impl ProxCopy {
    pub fn new(g: Option<&SharedProx>) -> Self {
        Self(g.map_or_else(|| Arc::new(Zero) as SharedProx, |g| g.fork().unwrap_or_else(|| g.clone())))
    }

    /// See [`Prox::place`].
    pub fn place(&mut self, placement: Placement) -> Option<Misplaced> {
        Arc::get_mut(&mut self.0)?.place(placement)
    }
}

impl Deref for ProxCopy {
    type Target = dyn Prox;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &*self.0
    }
}

impl From<ProxCopy> for SharedProx {
    fn from(copy: ProxCopy) -> Self {
        copy.0
    }
}
