//! Constraints that move. Their values follow those of the cost in each sample, and are predicted with the same
//! weights.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::problem::Problem;
use super::prox::Rough;
use super::solver::Constraint;
use crate::error::{Result, refuse};

/// A part of a constraint or a set that can move. See [`Problem::with_moving`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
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
}

impl Part {
    /// Its field, from within a problem.
    pub(crate) fn field(self) -> &'static str {
        match self {
            Self::C => "constraint.c",
            Self::Center => "regularizer.center",
            Self::Lower => "regularizer.lower",
            Self::Upper => "regularizer.upper",
            Self::B => "regularizer.b",
        }
    }

    pub(crate) fn key(self) -> &'static str {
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

    pub fn split<'a>(&self, mut values: &'a [f64]) -> impl Iterator<Item = (Part, &'a [f64])> {
        self.0.iter().map(move |(part, length)| {
            let own;
            (own, values) = values.split_at(*length);
            (*part, own)
        })
    }

    pub fn find<'a>(&self, wanted: Part, values: &'a [f64]) -> Option<&'a [f64]> {
        self.split(values).find(|(part, _)| *part == wanted).map(|(_, own)| own)
    }

    pub fn moves_set(&self) -> bool {
        self.0.iter().any(|(part, _)| *part != Part::C)
    }
}

/// A set in another place.
pub struct Moved {
    pub set: Rc<dyn Rough>,
    /// A component whose bounds had crossed, and now meet at their midpoint.
    pub crossed: Option<usize>,
}

/// Where the constraints are in one phase. What does not move is None.
#[derive(Clone, Default)]
pub struct Placement {
    pub c: Option<Vec<f64>>,
    pub set: Option<Rc<dyn Rough>>,
    pub crossed: Option<usize>,
}

impl Problem {
    /// Lets a part of the constraint or the set move. Each sample then ends with its values, after those of the
    /// parts that were named before it. They are predicted with the weights of the cost.
    ///
    /// ```
    /// # use foretrack::{Method, Part, Predictor, Problem, Regularizer, SolverKind, Tracker};
    /// let fence = Regularizer::halfspace(vec![1.0], 0.0);
    /// let problem = Problem::least_squares(&[vec![1.0]], 0.0)?.with_regularizer(&fence)?.with_moving(Part::B)?;
    /// let method = Method::new(Predictor::extrapolation(2), 1, 1, SolverKind::Fbs);
    /// let mut tracker = Tracker::new(&problem, &method, &[0.0], &[9.0, 1.0])?;
    /// tracker.correct(&[9.0, 2.0])?;
    /// assert_eq!(tracker.predict(), [3.0]);
    /// # Ok::<(), foretrack::Error>(())
    /// ```
    pub fn with_moving(mut self, part: Part) -> Result<Self> {
        let Some(length) = self.values_of(part).filter(|_| !self.guarded).map(|values| values.len()) else {
            refuse!(part.field(), "cannot move, since the problem was given none")
        };
        if self.moving.0.iter().any(|(other, _)| *other == part) {
            refuse!(part.field(), "moves already");
        }
        self.moving.0.push((part, length));
        Ok(self)
    }

    /// Where a part is before the first sample, if the problem has it.
    pub(crate) fn values_of(&self, part: Part) -> Option<Vec<f64>> {
        match part {
            Part::C => Some(self.constraint.as_ref()?.c.clone()),
            _ => self.regularizer.as_ref()?.part(part),
        }
    }

    /// Numbers in one sample: the cost's, and then those of the parts that move.
    pub(crate) fn sample_length(&self) -> usize {
        self.cost.sample_length() + self.moving.width()
    }

    pub(crate) fn placement(&self, values: &[f64]) -> Placement {
        let parts: Vec<(Part, &[f64])> = self.moving.split(values).collect();
        let moved = self.regularizer.as_ref().filter(|_| self.moving.moves_set()).and_then(|g| g.moved(&parts));
        Placement {
            c: self.moving.find(Part::C, values).map(<[f64]>::to_vec),
            crossed: moved.as_ref().and_then(|moved| moved.crossed),
            set: moved.map(|moved| moved.set),
        }
    }

    /// The same with its constraints in these places, for whatever is done before the first sample.
    pub(crate) fn placed(mut self, Placement { c, set, .. }: Placement) -> Self {
        if let Some((c, constraint)) = c.zip(self.constraint.as_mut()) {
            Rc::<Constraint>::make_mut(constraint).c = c;
        }
        Self { regularizer: set.or(self.regularizer), ..self }
    }
}

impl Placement {
    /// Refuses true bounds that cross. `when` completes "at …".
    pub fn checked(self, when: impl FnOnce() -> String) -> Result<Self> {
        match self.crossed {
            Some(i) => {
                refuse!(format!("regularizer.lower[{i}]"), "is above upper[{i}] at {}, so the box is empty", when())
            }
            None => Ok(self),
        }
    }
}
