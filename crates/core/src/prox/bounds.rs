//! `lower ≤ x ≤ upper`

use std::sync::Arc;

use super::regularizer::Regularizer;
use super::sides::Sides;
use super::traits::{Prox, SharedProx};
use crate::check;
use crate::error::refuse;
use crate::linalg::combine;
use crate::moving::{Misplaced, Part, Placement};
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
            Ok(Arc::new(Bounds(Sides::new([Part::Lower, Part::Upper], lower.clone(), upper.clone()))))
        })
    }

    /// `x ≥ 0`
    pub fn nonnegative() -> Self {
        Self::from_fn(|n| Self::bounds(vec![0.0; n], vec![f64::INFINITY; n]).build(n))
    }
}

#[derive(Clone)]
pub struct Bounds(pub Sides);

impl Prox for Bounds {
    /// By comparisons, which leave a NaN as it is on every processor.
    fn apply(&self, _: f64, x: &mut [f64]) {
        combine(x, [&self.0.lower, &self.0.upper, &self.0.upper], |x, lower, upper, _| {
            x.simd_lt(lower).select(lower, x.simd_gt(upper).select(upper, x))
        });
    }

    fn is_set(&self) -> bool {
        true
    }

    fn linear_rows(&self, n: usize, rows: &mut Vec<Row>) -> bool {
        rows.extend((0..n).map(|i| Row::on_axis(i, self.0.lower[i], self.0.upper[i], f64::INFINITY)));
        true
    }

    fn fork(&self) -> Option<SharedProx> {
        Some(Arc::new(self.clone()))
    }

    fn part(&self, part: Part) -> Option<Vec<f64>> {
        self.0.part(part)
    }

    fn place(&mut self, placement: Placement) -> Option<Misplaced> {
        self.0.place(placement)
    }

    fn projection_multipliers(&self, x: &[f64], out: &mut [f64]) {
        out.copy_from_slice(x);
        self.apply(1.0, out);
        combine(out, [x; 3], |nearest, x, _, _| x - nearest);
    }
}
