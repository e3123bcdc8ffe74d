//! The core's penalties and sets, as a scenario states them. Each is one file, with its fields and how the page
//! shows it, and one line in the list below.

pub mod affine;
mod ball;
mod bounds;
mod elastic_net;
mod group_l1;
mod halfspace;
mod l1;
mod l1_ball;
mod nonnegative;
mod polytope;
mod term;
pub mod view;

use foretrack_core::moving::Part;
use foretrack_core::{Problem, Regularizer};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use term::Term;

use crate::error::Result;
use crate::fields::constraint::ConstraintSpec;
use crate::fields::signal::{SignalSpec, written_width};
use crate::fields::tagged::tagged;

macro_rules! regularizers {
    ($($kind:ident($fields:ty) = $name:literal,)*) => {
        /// The `regularizer` field of a scenario.
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        #[cfg_attr(test, derive(ts_rs::TS), ts(tag = "kind", rename = "Regularizer"))]
        #[serde(rename_all = "kebab-case", deny_unknown_fields)]
        #[serde(remote = "Self", rename = "tagged")]
        pub enum RegularizerSpec {
            None {},
            $($kind($fields),)*
        }

        tagged!(RegularizerSpec);

        impl RegularizerSpec {
            /// The length of its variable, from JSON that is still to be read.
            pub fn written_dimension(g: &Value) -> Option<usize> {
                let fields = match RegularizerKind::deserialize(&g["kind"]).ok()? {
                    RegularizerKind::None => &[],
                    $(RegularizerKind::$kind => <$fields>::SIZED_BY,)*
                };
                fields.iter().find_map(|field| written_width(&g[field]))
            }

            pub fn regularizer(&self) -> Option<Regularizer> {
                match self.clone() {
                    Self::None {} => None,
                    $(Self::$kind(fields) => Some(Regularizer::from_fn(move |n| fields.sized(n)?.build(n))),)*
                }
            }

            pub fn signals(&self) -> Vec<(Part, &SignalSpec)> {
                match self {
                    Self::None {} => Vec::new(),
                    $(Self::$kind(fields) => fields.signals(),)*
                }
            }

            pub fn kind(&self) -> RegularizerKind {
                match self {
                    Self::None {} => RegularizerKind::None,
                    $(Self::$kind(_) => RegularizerKind::$kind,)*
                }
            }

            pub fn view(&self) -> Option<&dyn view::RegularizerView> {
                match self {
                    Self::None {} => None,
                    $(Self::$kind(fields) => Some(fields),)*
                }
            }

            pub fn view_mut(&mut self) -> Option<&mut dyn view::RegularizerView> {
                match self {
                    Self::None {} => None,
                    $(Self::$kind(fields) => Some(fields),)*
                }
            }
        }

        #[derive(Clone, Copy, Serialize, Deserialize)]
        #[cfg_attr(test, derive(ts_rs::TS))]
        #[serde(rename_all = "kebab-case")]
        pub enum RegularizerKind {
            None,
            $($kind,)*
        }

        impl RegularizerKind {
            /// Each kind, with its name on the page.
            pub const ALL: &[(Self, &str)] = &[(Self::None, "None"), $((Self::$kind, $name)),*];

            /// One of this kind for `n` variables.
            pub fn usual(self, n: usize) -> Option<RegularizerSpec> {
                match self {
                    Self::None => None,
                    $(Self::$kind => Some(RegularizerSpec::$kind(view::RegularizerView::usual(n))),)*
                }
            }
        }
    };
}

regularizers! {
    L1(l1::L1) = "ℓ1 penalty",
    ElasticNet(elastic_net::ElasticNet) = "Elastic net",
    GroupL1(group_l1::GroupL1) = "Group ℓ1 penalty",
    Box(bounds::Bounds) = "Box",
    Ball(ball::Ball) = "Ball",
    L1Ball(l1_ball::L1Ball) = "ℓ1 ball",
    Halfspace(halfspace::Halfspace) = "Halfspace",
    Nonnegative(nonnegative::Nonnegative) = "Non-negative",
    Affine(affine::Affine) = "Affine set",
    Polytope(polytope::Polytope) = "Polytope",
}

/// The regularizer of a field that may be absent or `none`.
pub fn given(field: &Option<RegularizerSpec>) -> Option<Regularizer> {
    field.as_ref()?.regularizer()
}

/// A problem with the `regularizer` and the `constraint` of a scenario.
pub fn with_terms(
    problem: Problem,
    g: &Option<RegularizerSpec>,
    constraint: &Option<ConstraintSpec>,
) -> Result<Problem> {
    problem.with_terms(given(g).as_ref(), constraint.as_ref().map(ConstraintSpec::equations).transpose()?)
}
