//! The non-smooth part g of a problem. Each ready-made penalty or set is one file, behind the trait that users
//! implement.

mod affine;
mod ball;
mod bounds;
mod group_l1;
mod halfspace;
mod l1;
mod l1_ball;
mod polytope;
mod regularizer;
mod sides;
mod traits;

pub(crate) use bounds::Bounds;
pub(crate) use polytope::Polytope;
pub use regularizer::{ProxCopy, Regularizer};
pub(crate) use sides::Sides;
pub use traits::{Constants, Prox, SharedProx};
