//! The page's own editors for this problem: pasted matrices, and data from the pointer.

use foretrack_core::linalg::dot;

use super::LeastSquaresSpec;
use crate::draw::geometry::Point;
use crate::error::Result;
use crate::gallery::pasted::{Pasted, regularized_length};
use crate::gallery::signal::SignalSpec;
use crate::text::rounded;

impl LeastSquaresSpec {
    /// Returns the length of x, and of the variable that the regularizer acts on.
    pub fn paste(&mut self, pasted: &Pasted) -> Result<(usize, usize)> {
        let d = pasted.design(self.d.as_ref())?;
        self.constraint = pasted.constraint(self.constraint.as_ref())?;
        let n = match &d {
            Some(rows) => {
                self.signal.resize(rows.len());
                rows[0].len()
            }
            None => self.signal.build(1.0)?.width,
        };
        self.d = d;
        Ok((n, regularized_length(self.constraint.as_ref(), n)))
    }

    /// Makes points the data, in place of the signal or after those recorded so far. The data is `d = Dp`,
    /// so that the point p minimises `‖Dx − d‖`.
    pub(super) fn record(&mut self, points: &[Point], restart: bool) {
        let mut rows = if restart { Vec::new() } else { self.signal.rows() };
        let identity = [vec![1.0, 0.0], vec![0.0, 1.0]];
        let design = self.d.as_deref().unwrap_or(&identity);
        rows.extend(points.iter().map(|point| design.iter().map(|row| rounded(dot(row, point))).collect()));
        self.signal = SignalSpec::samples(rows.into(), self.signal.noise());
    }
}
