//! The smooth part f of a problem. Time enters only through a *sample*, the data of one instant.

mod drifting;
mod hessian;
mod least_squares;
mod minimiser;
mod model;
mod shared;
mod traits;

pub use drifting::Drifting;
pub use hessian::hessian;
pub use least_squares::{LeastSquares, logistic};
pub use minimiser::Minimiser;
pub use model::{Form, Model};
pub use shared::SharedCost;
pub use traits::{ClosedForm, Cost, Curvature, Domain, Encoder, ExactMinimiser};
