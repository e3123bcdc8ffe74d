//! `lower ≤ x ≤ upper`

use std::sync::Arc;

use super::regularizer::Regularizer;
use super::traits::{Prox, SharedProx};
use crate::check;
use crate::error::refuse;
use crate::linalg::combine;
use crate::moving::{Part, Placement};
use crate::qp::Row;

impl Regularizer {
    /// `lower ≤ x ≤ upper`. A lower bound of −∞, or an upper one of ∞, is no bound.
    pub fn bounds(lower: Vec<f64>, upper: Vec<f64>) -> Self {
        Self::from_fn(move |n| {
            for (field, side, none) in [("lower", &lower, f64::NEG_INFINITY), ("upper", &upper, f64::INFINITY)] {
                let given: Vec<f64> = side.iter().map(|bound| if *bound == none { 0.0 } else { *bound }).collect();
                check::vector(field, &given, n, "variable")?;
            }
            if let Some(i) = (0..n).find(|&i| lower[i] > upper[i]) {
                refuse!(format!("lower[{i}]"), "is above upper[{i}], so the box is empty");
            }
            let given = [lower.clone(), upper.clone()];
            Ok(Arc::new(Bounds { lower: lower.clone(), upper: upper.clone(), given }))
        })
    }

    /// `x ≥ 0`
    pub fn nonnegative() -> Self {
        Self::from_fn(|n| Self::bounds(vec![0.0; n], vec![f64::INFINITY; n]).build(n))
    }
}

#[derive(Clone)]
struct Bounds {
    lower: Vec<f64>,
    upper: Vec<f64>,
    /// Both sides before either has moved.
    given: [Vec<f64>; 2],
}

impl Prox for Bounds {
    /// By comparisons, which leave a NaN as it is on every processor.
    fn apply(&self, _: f64, x: &mut [f64]) {
        combine(x, [&self.lower, &self.upper, &self.upper], |x, lower, upper, _| {
            x.simd_lt(lower).select(lower, x.simd_gt(upper).select(upper, x))
        });
    }

    fn is_set(&self) -> bool {
        true
    }

    fn linear_rows(&self, n: usize, rows: &mut Vec<Row>) -> bool {
        rows.extend((0..n).map(|i| Row::on_axis(i, self.lower[i], self.upper[i], f64::INFINITY)));
        true
    }

    fn fork(&self) -> Option<SharedProx> {
        Some(Arc::new(self.clone()))
    }

    fn part(&self, part: Part) -> Option<Vec<f64>> {
        match part {
            Part::Lower => Some(self.lower.clone()),
            Part::Upper => Some(self.upper.clone()),
            _ => None,
        }
    }

    fn place(&mut self, placement: Placement) -> Option<usize> {
        self.lower.copy_from_slice(placement.get(Part::Lower).unwrap_or(&self.given[0]));
        self.upper.copy_from_slice(placement.get(Part::Upper).unwrap_or(&self.given[1]));
        let mut crossed = None;
        for (i, (low, high)) in self.lower.iter_mut().zip(&mut self.upper).enumerate() {
            if low > high {
                *low = low.midpoint(*high);
                (*high, crossed) = (*low, crossed.or(Some(i)));
            }
        }
        crossed
    }
}
