//! Lower and upper bounds on some values, which may move.

use crate::limits::NO_BOUND;
use crate::moving::{Misplaced, Part, Placement};

/// Infinite where there is no bound.
#[derive(Clone)]
pub struct Sides {
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    /// The entries whose two sides must stay equal.
    pub equalities: Vec<usize>,
    parts: [Part; 2],
    /// Both sides before either has moved.
    given: [Vec<f64>; 2],
}

impl Sides {
    pub fn new(parts: [Part; 2], lower: Vec<f64>, upper: Vec<f64>) -> Self {
        Self { given: [lower.clone(), upper.clone()], lower, upper, equalities: Vec::new(), parts }
    }

    /// Of no values.
    pub fn none() -> Self {
        Self::new([Part::C; 2], Vec::new(), Vec::new())
    }

    pub fn pairs(&self) -> impl Iterator<Item = (f64, f64)> {
        self.lower.iter().copied().zip(self.upper.iter().copied())
    }

    pub fn part(&self, part: Part) -> Option<Vec<f64>> {
        let side = self.parts.iter().position(|own| *own == part && !self.lower.is_empty())?;
        Some([&self.lower, &self.upper][side].clone())
    }

    pub fn place(&mut self, placement: Placement) -> Option<Misplaced> {
        let moved = self.parts.map(|part| placement.get(part));
        if self.lower.is_empty() || moved == [None; 2] {
            return None;
        }
        for (i, (side, none)) in
            [(&mut self.lower, f64::NEG_INFINITY), (&mut self.upper, f64::INFINITY)].into_iter().enumerate()
        {
            let values = side.iter_mut().zip(moved[i].unwrap_or(&self.given[i]));
            values.for_each(|(side, value)| *side = if value.abs() >= NO_BOUND { none } else { *value });
        }
        let parted = self.equalities.iter().find(|i| self.lower[**i] != self.upper[**i]);
        let mut fault = parted.map(|i| Misplaced::Parted(self.parts, *i));
        for (i, (low, high)) in self.lower.iter_mut().zip(&mut self.upper).enumerate() {
            if low > high {
                *low = low.midpoint(*high);
                (*high, fault) = (*low, fault.or(Some(Misplaced::Crossed(self.parts, i))));
            }
        }
        fault
    }
}
