//! The list of predictors.

use serde::{Deserialize, Serialize};

use super::{Predictor, Weights, adaptive, extrapolation, given, zead};

/// What a predictor applies its weights to.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Basis {
    Nothing,
    Costs,
    /// Costs, whose blend is then expanded to second order at the current iterate.
    Expansion,
    /// The newest cost and its exact time derivative.
    Derivative,
    Iterates,
    /// The last iterate, as a plan.
    Plan,
}

/// An optional field of a predictor.
#[derive(Clone, Copy, PartialEq)]
pub enum Tuning {
    Order,
    Zeta,
    Memory,
    Forgetting,
    Weights,
}

pub struct PredictorEntry {
    pub name: &'static str,
    pub basis: Basis,
    pub takes: &'static [Tuning],
    pub build: fn(&Predictor) -> Box<dyn Weights>,
    pub help: &'static str,
}

macro_rules! predictors {
    ($($kind:ident = $entry:path,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        #[cfg_attr(test, derive(ts_rs::TS))]
        #[serde(rename_all = "kebab-case")]
        pub enum PredictorKind {
            $($kind,)*
        }

        impl PredictorKind {
            pub const ALL: &[Self] = &[$(Self::$kind),*];

            pub fn entry(self) -> &'static PredictorEntry {
                match self {
                    $(Self::$kind => &$entry,)*
                }
            }
        }
    };
}

predictors! {
    None = extrapolation::NONE,
    OneStepBack = extrapolation::ONE_STEP_BACK,
    Extrapolation = extrapolation::EXTRAPOLATION,
    Taylor = extrapolation::TAYLOR,
    TaylorFd = extrapolation::TAYLOR_FD,
    Zead = zead::ZEAD,
    Solution = extrapolation::SOLUTION,
    Adaptive = adaptive::ADAPTIVE,
    Weights = given::WEIGHTS,
    Shift = extrapolation::SHIFT,
}
