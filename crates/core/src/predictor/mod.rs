//! Predictors: how the next cost is guessed. The paper's is in `extrapolation.rs`.

mod adaptive;
mod agents;
mod auto_order;
mod data;
mod extrapolation;
mod fit;
mod forecast;
mod iterates;
mod kinds;
mod settings;
mod taylor;
mod weights;

pub use extrapolation::binomial_weights;
pub use fit::Fit;
pub(crate) use forecast::{Forecast, Iterate, Observation};
pub use kinds::{Basis, PredictorKind, Tuning};
pub use settings::Predictor;
pub use weights::Weights;
