//! Constraints that move. Their values follow those of the cost in each sample, and are predicted with the same
//! weights.

use serde::{Deserialize, Serialize};

use crate::limits::NO_BOUND;
use crate::linalg::weighted_sum;

/// A part of a constraint or a set that can move. See [`Problem::with_moving`](crate::Problem::with_moving).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "test-support", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Part {
    /// The c of `Ax + By = c`.
    C,
    /// A ball's centre.
    Center,
    /// A box's lower bounds.
    Lower,
    /// A box's upper bounds.
    Upper,
    /// A half-space's level, the b of `⟨a, x⟩ ≤ b`.
    B,
    /// The l of a [`Quadratic`](crate::Quadratic)'s `l ≤ Ax ≤ u`.
    L,
    /// Its u.
    U,
}

#[doc(hidden)]
impl Part {
    /// Its field, from within a problem.
    pub fn field(self) -> &'static str {
        match self {
            Self::C => "constraint.c",
            Self::Center => "regularizer.center",
            Self::Lower => "regularizer.lower",
            Self::Upper => "regularizer.upper",
            Self::B => "regularizer.b",
            Self::L => "l",
            Self::U => "u",
        }
    }

    /// For a lower or an upper bound: the value that stands for none, in a sample.
    pub fn no_bound(self) -> Option<f64> {
        match self {
            Self::Lower | Self::L => Some(-NO_BOUND),
            Self::Upper | Self::U => Some(NO_BOUND),
            _ => None,
        }
    }

    pub fn key(self) -> &'static str {
        self.field().rsplit('.').next().unwrap_or_default()
    }
}

/// The parts that move, each with its length, in the order of their values.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Moving(pub Vec<(Part, usize)>);

impl Moving {
    pub fn width(&self) -> usize {
        self.0.iter().map(|(_, length)| length).sum()
    }

    pub fn has(&self, part: Part) -> bool {
        self.0.iter().any(|(other, _)| *other == part)
    }

    pub fn moves_set(&self) -> bool {
        self.0.iter().any(|(part, _)| *part != Part::C)
    }

    /// With these values, end to end.
    pub fn at<'a>(&'a self, values: &'a [f64]) -> Placement<'a> {
        Placement { moving: self, values }
    }
}

/// Where the parts that move are, in one phase.
#[derive(Clone, Copy)]
pub struct Placement<'a> {
    pub moving: &'a Moving,
    pub values: &'a [f64],
}

impl<'a> Placement<'a> {
    pub fn parts(self) -> impl Iterator<Item = (Part, &'a [f64])> {
        let mut values = self.values;
        self.moving.0.iter().map(move |(part, length)| {
            let own;
            (own, values) = values.split_at(*length);
            (*part, own)
        })
    }

    /// None for a part that does not move.
    pub fn get(self, wanted: Part) -> Option<&'a [f64]> {
        self.parts().find(|(part, _)| *part == wanted).map(|(_, own)| own)
    }

    pub fn moves_set(self) -> bool {
        self.moving.moves_set()
    }
}

/// Why a set cannot be where a placement puts it. Each names a lower bound and its upper one, and the index in them.
#[derive(Clone, Copy)]
pub enum Misplaced {
    /// They have crossed, and now meet at their midpoint.
    Crossed([Part; 2], usize),
    /// They are no longer equal, as they must be.
    Parted([Part; 2], usize),
}

/// The weighted sum of the values that move, in samples that are given newest first. An absent bound is not
/// extrapolated: where any of them has one, the newest value stays.
pub fn blend<'a>(out: &mut [f64], weights: &[f64], places: impl Iterator<Item = &'a [f64]> + Clone) {
    weighted_sum(out, weights, places.clone());
    let Some(newest) = places.clone().next() else { return };
    for past in places.take(weights.len()) {
        (0..out.len()).filter(|i| past[*i].abs() >= NO_BOUND).for_each(|i| out[i] = newest[i]);
    }
}
