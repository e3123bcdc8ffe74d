//! An orthonormal description of the solutions of `Ax = b`, for A of any rank.

use super::{add_scaled, dot, norm};

pub struct RowSpace {
    /// Orthonormal rows Q that span those of A.
    pub basis: Vec<Vec<f64>>,
    /// `Ax = b` where `Qx = levels`.
    pub levels: Vec<f64>,
    /// The first equation that contradicts those before it.
    pub contradiction: Option<usize>,
    /// How many times longer each row is than its part outside the span of those before it, summed.
    pub condition: f64,
}

impl RowSpace {
    /// Gram-Schmidt, applied twice to keep orthogonality at rounding level.
    pub fn new(rows: &[Vec<f64>], right: &[f64]) -> Self {
        let mut space = Self { basis: Vec::new(), levels: Vec::new(), contradiction: None, condition: 0.0 };
        for (i, (row, &given)) in rows.iter().zip(right).enumerate() {
            let (mut rest, mut level) = (row.clone(), given);
            for _ in 0..2 {
                for (unit, known) in space.basis.iter().zip(&space.levels) {
                    let share = dot(unit, &rest);
                    add_scaled(&mut rest, -share, unit);
                    level -= share * known;
                }
            }
            let (length, original) = (norm(&rest), norm(row));
            if length > 1e-10 * original {
                space.basis.push(rest.iter().map(|v| v / length).collect());
                space.levels.push(level / length);
                space.condition += original / length;
            } else if level.abs() > 1e-9 * (given.abs() + original * norm(&space.levels)) {
                space.contradiction.get_or_insert(i);
            }
        }
        space
    }

    pub fn project(&self, x: &mut [f64]) {
        for (unit, level) in self.basis.iter().zip(&self.levels) {
            let excess = dot(unit, x) - level;
            add_scaled(x, -excess, unit);
        }
    }
}
