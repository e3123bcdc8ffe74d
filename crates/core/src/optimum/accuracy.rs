//! How far the optimum may be from the point at which Newton's method has settled.

use super::objective::Objective;
use crate::linalg::{add_scaled, dot, norm};
use crate::qp::DualActiveSet;
use crate::random::Random;
use crate::reference::Failure;

/// The Hessian of a typed cost may fall on the way to the minimum, as that of x²⁰ does by this factor.
const MARGIN: f64 = 20.0;
/// How many ways of rounding are tried.
const JITTERS: usize = 8;

pub struct Settled<'a> {
    pub objective: &'a mut Objective,
    /// As it was solved at x.
    pub qp: &'a mut DualActiveSet,
    pub x: &'a [f64],
    /// What each entry of the residual is at most.
    pub errors: Vec<f64>,
    /// Whether the Hessian had to be raised before it could be factorised.
    pub singular: bool,
}

/// `out = H⁻¹v`, for the inverse that these columns square to.
fn response(columns: &[Vec<f64>], v: &[f64]) -> Vec<f64> {
    let mut out = vec![0.0; v.len()];
    columns.iter().for_each(|column| add_scaled(&mut out, dot(column, v), column));
    out
}

fn unit(i: usize, n: usize) -> Vec<f64> {
    (0..n).map(|j| f64::from(i == j)).collect()
}

/// How far each component moves at most, under errors of these sizes.
fn reach(columns: &[Vec<f64>], errors: &[f64]) -> Vec<f64> {
    let moved = |i: usize| {
        response(columns, &unit(i, errors.len())).iter().zip(errors).map(|(entry, error)| entry.abs() * error).sum()
    };
    (0..errors.len()).map(moved).collect()
}

impl Settled<'_> {
    /// `mu` is that of a least-squares cost. A typed one is judged by its Hessian.
    pub fn accuracy(mut self, mu: Option<f64>) -> Result<f64, Failure> {
        let misfit = self.qp.misfit(self.x) + f64::EPSILON * norm(self.x);
        // A multiplier with room to spare takes up the error in its own component.
        for (row, room) in self.qp.held() {
            row.axis().into_iter().for_each(|i| self.errors[i] = (self.errors[i] - room).max(0.0));
        }
        Ok(misfit + if let Some(mu) = mu { self.of_least_squares(mu) } else { self.of_typed()? })
    }

    fn of_least_squares(self, mu: f64) -> f64 {
        let crude = norm(&self.errors) / mu;
        if crude <= 1e-12 * norm(self.x) || self.x.len() > 100 || !self.objective.is_quadratic() {
            return crude;
        }
        // x cannot move across rows that stay held, and no component by more than its own root of H⁻¹ allows.
        let firm = self.qp.firm(norm(&self.errors));
        let root = |i: usize| self.qp.columns()[firm..].iter().map(|column| column[i] * column[i]).sum::<f64>().sqrt();
        let roots: Vec<f64> = (0..self.x.len()).map(root).collect();
        crude.min(dot(&self.errors, &roots) * norm(&roots))
    }

    fn of_typed(mut self) -> Result<f64, Failure> {
        let (firm, n) = (self.qp.firm(norm(&self.errors)), self.x.len());
        let columns = &self.qp.columns()[firm..];
        let mut moves = reach(columns, &self.errors);
        if MARGIN * norm(&moves) <= 1e-12 * norm(self.x) && (0..n).all(|i| !self.is_doubtful(i, moves[i])) {
            return Ok(MARGIN * norm(&moves));
        }
        let (mut signs, model) = (Random::for_design(3), &self.objective.model);
        let jitter = |_| {
            let mut out = vec![0.0; n];
            model.cost.rounding(self.x, &model.sample, Some(&mut signs), &mut out);
            out
        };
        let jitters: Vec<Vec<f64>> = (0..JITTERS).map(jitter).collect();
        if self.objective.is_plain() {
            let mut of_rows = vec![0.0; n];
            self.qp.sloped().for_each(|(row, multiplier)| row.add_rounding(&mut of_rows, multiplier));
            let (of_rows, pushes) =
                (reach(columns, &of_rows), jitters.iter().map(|jitter| response(columns, jitter)).collect::<Vec<_>>());
            for (i, moved) in moves.iter_mut().enumerate() {
                *moved = moved.min(
                    self.qp.d[i].abs() + of_rows[i] + pushes.iter().fold(0.0, |most, push| push[i].abs().max(most)),
                );
            }
        }
        let directions: Vec<_> =
            (0..n).filter(|i| self.is_doubtful(*i, moves[*i])).map(|i| (i, response(columns, &unit(i, n)))).collect();
        for (i, direction) in directions {
            let along: Vec<f64> = direction.iter().map(|entry| entry / direction[i]).collect();
            moves[i] = self.bracket(&along, MARGIN * moves[i].max(self.trusted(i)), &jitters)? / MARGIN;
        }
        Ok(MARGIN * norm(&moves))
    }

    /// Whether a move is too long for the Hessian at x to be taken on trust.
    fn is_doubtful(&self, i: usize, moved: f64) -> bool {
        self.singular || moved > self.trusted(i)
    }

    fn trusted(&self, i: usize) -> f64 {
        1e-8 * (1.0 + 1e-4 * self.x[i].abs())
    }

    /// A distance along this direction, near the guess, at which the cost is seen to rise on both sides.
    fn bracket(&mut self, along: &[f64], guess: f64, jitters: &[Vec<f64>]) -> Result<f64, Failure> {
        let noise = jitters.iter().fold(0.0, |most, jitter| dot(jitter, along).abs().max(most));
        let [mut trial, mut gradient, mut residual] = [(); 3].map(|()| self.x.to_vec());
        let mut rises = |length: &f64| {
            [*length, -length].into_iter().all(|length| {
                trial.copy_from_slice(self.x);
                add_scaled(&mut trial, length, along);
                // The edge of the domain holds a minimum in as well as a slope does.
                !self.objective.gradient(&trial, &mut gradient) || {
                    self.qp.residual(&gradient, &mut residual);
                    length.signum() * dot(&residual, along) > 2.0 * noise
                }
            })
        };
        let mut lengths = (-12..=6).map(|power| guess * 4.0_f64.powi(power));
        lengths.find(&mut rises).map(|length| 2.0 * length).ok_or(Failure::Flat)
    }
}
