//! The `regularizer` field of a scenario, and its checks.

pub mod penalties;
pub mod sets;

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use crate::check;
use crate::error::{Result, refuse};
use crate::limits::DIMENSION;
use crate::tracking::linalg::{RowSpace, norm};
use crate::tracking::prox::{Prox, Zero};
use penalties::{ElasticNet, GroupL1};
use sets::{Ball, Bounds, Halfspace, L1Ball};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(tag = "kind", rename = "Regularizer"))]
#[serde(rename_all = "kebab-case", deny_unknown_fields)]
pub enum RegularizerSpec {
    None {},
    L1 {
        weight: f64,
    },
    ElasticNet {
        l1: f64,
        l2: f64,
    },
    GroupL1 {
        weight: f64,
        groups: Vec<Vec<usize>>,
    },
    Box {
        lower: Vec<f64>,
        upper: Vec<f64>,
    },
    Ball {
        center: Vec<f64>,
        radius: f64,
    },
    Affine {
        #[serde(rename = "A")]
        a: Vec<Vec<f64>>,
        b: Vec<f64>,
    },
    Nonnegative {},
    /// `⟨a, x⟩ ≤ b`
    Halfspace {
        a: Vec<f64>,
        b: f64,
    },
    L1Ball {
        #[cfg_attr(test, ts(optional))]
        center: Option<Vec<f64>>,
        radius: f64,
    },
}

impl RegularizerSpec {
    /// The regularizer of a field that may be absent or `none`.
    pub fn given(field: &Option<Self>) -> Option<&Self> {
        field.as_ref().filter(|spec| !matches!(spec, Self::None {}))
    }

    pub fn is_set(&self) -> bool {
        !matches!(self, Self::None {} | Self::L1 { .. } | Self::ElasticNet { .. } | Self::GroupL1 { .. })
    }

    /// Checks the fields against a variable of `n` components.
    pub fn build(&self, n: usize) -> Result<Rc<dyn Prox>> {
        let vector =
            |field: &str, values: &[f64]| check::vector(field, values, n, "variable").map(|()| values.to_vec());
        let weight = |field: &str, value: &f64| check::nonnegative(field, *value).map(|()| *value);
        Ok(match self {
            Self::None {} => Rc::new(Zero),
            Self::L1 { weight: l1 } => Rc::new(ElasticNet { l1: weight("weight", l1)?, l2: 0.0 }),
            Self::ElasticNet { l1, l2 } => Rc::new(ElasticNet { l1: weight("l1", l1)?, l2: weight("l2", l2)? }),
            Self::GroupL1 { weight: value, groups } => {
                check_groups(groups, n)?;
                Rc::new(GroupL1 { weight: weight("weight", value)?, groups: groups.clone() })
            }
            Self::Box { lower, upper } => {
                let bounds = Bounds { lower: vector("lower", lower)?, upper: vector("upper", upper)? };
                if let Some(i) = (0..n).find(|&i| lower[i] > upper[i]) {
                    refuse!(format!("lower[{i}]"), "is above upper[{i}], so the box is empty");
                }
                Rc::new(bounds)
            }
            Self::Nonnegative {} => Rc::new(Bounds { lower: vec![0.0; n], upper: vec![f64::INFINITY; n] }),
            Self::Ball { center, radius } => {
                Rc::new(Ball { center: vector("center", center)?, radius: weight("radius", radius)? })
            }
            Self::L1Ball { center, radius } => {
                let center = center.as_ref().map_or(Ok(vec![0.0; n]), |center| vector("center", center))?;
                Rc::new(L1Ball { center, radius: weight("radius", radius)? })
            }
            Self::Halfspace { a, b } => {
                let length = norm(&vector("a", a)?);
                check::finite("b", *b)?;
                if length < 1e-30 {
                    refuse!("a", "must not be zero: it is the normal of the halfspace ⟨a, x⟩ ≤ b");
                }
                Rc::new(Halfspace { normal: a.iter().map(|a| a / length).collect(), level: b / length })
            }
            Self::Affine { a, b } => {
                check::matrix("A", a, DIMENSION, DIMENSION)?;
                vector("A[0]", &a[0])?;
                check::vector("b", b, a.len(), "row of A")?;
                let space = RowSpace::new(a, b);
                if let Some(i) = space.contradiction {
                    refuse!(
                        format!("b[{i}]"),
                        "Ax = b cannot be met: this row contradicts the others. Change it or remove the row"
                    );
                }
                Rc::new(space)
            }
        })
    }
}

fn check_groups(groups: &[Vec<usize>], n: usize) -> Result<()> {
    let mut taken = vec![false; n];
    for (g, group) in groups.iter().enumerate() {
        if group.is_empty() {
            refuse!(format!("groups[{g}]"), "is empty");
        }
        for (j, &i) in group.iter().enumerate() {
            match taken.get_mut(i) {
                None => refuse!(format!("groups[{g}][{j}]"), "must be an index from 0 to {}, not {i}", n - 1),
                Some(true) => refuse!(format!("groups[{g}][{j}]"), "repeats index {i}; groups must not overlap"),
                Some(slot) => *slot = true,
            }
        }
    }
    Ok(())
}
