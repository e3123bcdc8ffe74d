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
mod traits;

pub use regularizer::{ProxCopy, Regularizer};
pub use traits::{Constants, Prox, SharedProx};
