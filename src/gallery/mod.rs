//! The problems. Each is one folder and one line in the list below.
//!
//! In a folder, `mod.rs` has the fields and builds the problem, `presets.rs` its ready-made scenarios,
//! `view.rs` its controls and its formula, and `scene.rs` its picture. One that takes a user's table has `table.rs`.

mod centralised;
pub mod dispatch;
pub mod formula;
pub mod general;
pub mod graph;
mod lap;
pub mod least_squares;
pub mod mpc;
pub mod network;
pub mod pasted;
pub mod preset;
pub mod quadratic;
pub mod regression;
pub mod robots;
pub mod signal;
pub mod table;
pub mod view;

use preset::Preset;
use serde::{Deserialize, Serialize};
use serde_json::Value;
use signal::SignalSpec;
use table::{FirstRun, Table};

use crate::error::{Error, Result};
use crate::fields::tagged::tagged;
use crate::run::instance::{Instance, Setting};

/// A problem's part of a scenario.
pub trait ProblemDefinition {
    fn presets() -> &'static [Preset]
    where
        Self: Sized;

    /// The components of the sinusoid at `pointer`, if each of its vectors is written as one number. None refuses it.
    fn signal_width(_scenario: &Value, _pointer: &str) -> Option<usize>
    where
        Self: Sized,
    {
        Some(1)
    }

    /// Checks the fields, naming them from within the problem.
    fn build(&self, setting: Setting) -> Result<Instance>;

    fn signal(&self) -> Option<&SignalSpec> {
        None
    }

    /// Why it has no noiseless optimum at every time, if it has none. Otherwise its source gives `noiseless` data.
    fn lacks_truth(&self) -> Option<&'static str> {
        None
    }

    /// Every signal in it, those of its constraints too.
    fn all_signals(&self) -> Vec<&SignalSpec> {
        self.signal().into_iter().collect()
    }
}

macro_rules! gallery {
    ($($kind:ident($fields:ty),)*) => {
        /// The `problem` field of a scenario.
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        #[cfg_attr(test, derive(ts_rs::TS), ts(tag = "kind", rename = "Problem"))]
        #[serde(rename_all = "kebab-case")]
        #[serde(remote = "Self", rename = "tagged")]
        pub enum ProblemSpec {
            $($kind($fields),)*
        }

        tagged!(ProblemSpec);

        #[derive(Clone, Copy, Deserialize)]
        #[cfg_attr(test, derive(ts_rs::TS))]
        #[serde(rename_all = "kebab-case")]
        pub enum ProblemKind {
            $($kind,)*
        }

        impl ProblemKind {
            pub fn for_table(self, table: &Table) -> Result<(ProblemSpec, FirstRun)> {
                match self {
                    $(Self::$kind => <$fields as view::ProblemView>::for_table(table)
                        .map(|(fields, run)| (ProblemSpec::$kind(fields), run)),)*
                }
            }

            pub fn signal_width(self, scenario: &Value, pointer: &str) -> Option<usize> {
                match self {
                    $(Self::$kind => <$fields>::signal_width(scenario, pointer),)*
                }
            }
        }

        impl ProblemSpec {
            pub fn definition(&self) -> &dyn ProblemDefinition {
                match self {
                    $(Self::$kind(fields) => fields,)*
                }
            }

            pub fn view(&self) -> &dyn view::ProblemView {
                match self {
                    $(Self::$kind(fields) => fields,)*
                }
            }

            pub fn view_mut(&mut self) -> &mut dyn view::ProblemView {
                match self {
                    $(Self::$kind(fields) => fields,)*
                }
            }
        }

        /// Every preset, by its group and then in the order of this list.
        pub fn presets() -> Vec<&'static Preset> {
            let mut all: Vec<&Preset> = [$(<$fields>::presets()),*].into_iter().flatten().collect();
            all.extend(&least_squares::programs::PRESETS);
            all.sort_by_key(|preset| preset.group);
            all
        }
    };
}

gallery! {
    LeastSquares(least_squares::LeastSquaresSpec),
    Graph(graph::GraphSpec),
    Formula(formula::FormulaSpec),
    Regression(regression::RegressionSpec),
    Robots(robots::RobotsSpec),
    Mpc(mpc::MpcSpec),
    Dispatch(dispatch::DispatchSpec),
    Network(network::NetworkSpec),
    Quadratic(quadratic::QuadraticSpec),
}

/// A problem's refusal, seen from the scenario, in which `x0` stands beside `problem`.
pub fn from_outside(error: Error) -> Error {
    if error.field().starts_with("x0") { error } else { error.within("problem") }
}
