//! The non-smooth part g of a problem: a penalty or a set.

use std::fmt;
use std::panic::AssertUnwindSafe;
use std::rc::Rc;
use std::sync::Arc;

use nalgebra::DMatrix;

use super::linalg::Pair;
use super::moving::{Moved, Part};
use super::qp::Row;
use crate::error::{Result, refuse};
use crate::fields::signal::SignalSpec;
use crate::text::counted;

/// A closed convex function g, known by its proximal operator. For a set, that is the projection.
///
/// Give yours to [`Regularizer::custom`].
pub trait Prox {
    /// `x ← argmin g(u) + ‖u − x‖² / (2·step)`, in place.
    fn apply(&self, step: f64, x: &mut [f64]);

    /// The length of x, if only one will do. A problem of another size is then refused.
    fn dimension(&self) -> Option<usize> {
        None
    }
}

/// g, built for a variable of one size.
pub trait Rough {
    /// As [`Prox::apply`].
    fn apply(&self, step: f64, x: &mut [f64]);

    /// g(x) for a penalty, and 0 for a set or where it is not known.
    fn penalty(&self, _x: &[f64]) -> f64 {
        0.0
    }

    /// Multiply-adds in one prox, for each component of x.
    fn work(&self) -> f64 {
        2.0
    }

    /// Itself as rows on `n` variables, if it is linear in pieces apart from its [`Self::ridge`].
    fn facets(&self, _n: usize) -> Option<Vec<Row>> {
        None
    }

    /// The weight of `½‖x‖²` in it.
    fn ridge(&self) -> f64 {
        0.0
    }

    /// Whether it has no facets, but a [`Self::resistance`].
    fn is_curved(&self) -> bool {
        false
    }

    /// The identity less the derivative of its prox at x. The optimum is found with it.
    fn resistance(&self, _step: f64, x: &[f64]) -> DMatrix<f64> {
        DMatrix::identity(x.len(), x.len())
    }

    /// Whether it is a set, of which the prox is the projection.
    fn is_set(&self) -> bool {
        false
    }

    /// The factor by which its prox magnifies rounding.
    fn condition(&self) -> f64 {
        1.0
    }

    /// The values of a part that can move, if it has that part.
    fn part(&self, _part: Part) -> Option<Vec<f64>> {
        None
    }

    /// Itself with these values for its own parts.
    fn moved(&self, _parts: &[(Part, &[f64])]) -> Option<Moved> {
        None
    }

    /// A copy for one solver, if it remembers anything from one prox to the next.
    fn fork(&self) -> Option<Rc<dyn Rough>> {
        None
    }
}

/// A regularizer before the size of its variable is known.
pub trait Term: fmt::Debug + Send + Sync {
    /// Checks the fields against a variable of `n` components.
    fn build(&self, n: usize) -> Result<Rc<dyn Rough>>;

    /// Its fields that are signals. It is built without them.
    fn signals(&self) -> Vec<(Part, &SignalSpec)> {
        Vec::new()
    }
}

/// The non-smooth term: a penalty, or a set that x must stay in.
#[derive(Debug)]
pub struct Regularizer(AssertUnwindSafe<Arc<dyn Term>>);

impl Clone for Regularizer {
    fn clone(&self) -> Self {
        Self(AssertUnwindSafe(self.0.clone()))
    }
}

impl Regularizer {
    /// Your own penalty or set.
    pub fn custom(prox: impl Prox + Send + Sync + 'static) -> Self {
        Self::of(OwnProx(Arc::new(prox)))
    }

    pub(crate) fn of(term: impl Term + 'static) -> Self {
        Self(AssertUnwindSafe(Arc::new(term)))
    }

    pub(crate) fn build(&self, n: usize) -> Result<Rc<dyn Rough>> {
        self.0.build(n)
    }
}

#[derive(Clone)]
struct OwnProx(Arc<dyn Prox + Send + Sync>);

impl fmt::Debug for OwnProx {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("OwnProx")
    }
}

impl Term for OwnProx {
    fn build(&self, n: usize) -> Result<Rc<dyn Rough>> {
        match self.0.dimension() {
            Some(own) if own != n => refuse!("dimension", "is {own}, but the term acts on {}", counted(n, "variable")),
            _ => Ok(Rc::new(self.clone())),
        }
    }
}

impl Rough for OwnProx {
    fn apply(&self, step: f64, x: &mut [f64]) {
        self.0.apply(step, x);
    }
}

/// g = 0.
pub struct Zero;

impl Rough for Zero {
    fn apply(&self, _: f64, _: &mut [f64]) {}

    fn facets(&self, _: usize) -> Option<Vec<Row>> {
        Some(Vec::new())
    }
}

#[inline(always)]
pub fn soft_threshold(value: Pair, threshold: Pair) -> Pair {
    value - value.fast_max(-threshold).fast_min(threshold)
}
