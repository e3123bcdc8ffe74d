//! The list of predictors.

use serde::{Deserialize, Serialize};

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
    Span,
    Zeta,
    Memory,
    Forgetting,
    Weights,
}

macro_rules! predictors {
    ($($kind:ident = ($key:literal, $basis:ident, [$($tuning:ident),*]),)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        #[cfg_attr(feature = "test-support", derive(ts_rs::TS))]
        #[serde(rename_all = "kebab-case")]
        pub enum PredictorKind {
            $($kind,)*
        }

        impl PredictorKind {
            pub const ALL: &[Self] = &[$(Self::$kind),*];

            /// Its name in settings and in errors, what it applies its weights to, and its settings.
            pub(super) fn entry(self) -> (&'static str, Basis, &'static [Tuning]) {
                match self {
                    $(Self::$kind => ($key, Basis::$basis, &[$(Tuning::$tuning),*]),)*
                }
            }
        }
    };
}

predictors! {
    None = ("none", Nothing, []),
    OneStepBack = ("one-step-back", Costs, []),
    Extrapolation = ("extrapolation", Costs, [Order, Span]),
    Taylor = ("taylor", Derivative, []),
    TaylorFd = ("taylor-fd", Expansion, [Order]),
    Zead = ("zead", Costs, [Zeta]),
    Solution = ("solution", Iterates, [Order]),
    Adaptive = ("adaptive", Costs, [Memory, Forgetting]),
    Weights = ("weights", Costs, [Weights]),
    Shift = ("shift", Plan, []),
    AutoOrder = ("auto-order", Costs, [Order]),
    Data = ("data", Costs, [Order]),
}
