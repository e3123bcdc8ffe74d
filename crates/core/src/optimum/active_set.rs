//! The dual active-set method from a cold start, for a quadratic cost whose regularizer is linear in pieces.
//!
//! Newton's method asks that two solves in a row agree on the working set, which they need not do at a degenerate
//! vertex. This solves once, and bounds its error by what the conditions of optimality are missed by.

use crate::cost::hessian;
use crate::linalg::{Cholesky, add_scaled, norm};
use crate::moving::Placement;
use crate::problem::Problem;
use crate::prox::ProxCopy;
use crate::qp::{DualActiveSet, Factors, Progress};
use crate::reference::{Failure, Optimum, Reference};

pub struct ColdActiveSet {
    problem: Problem,
    set: ProxCopy,
    factors: Factors,
}

impl ColdActiveSet {
    /// None for any other problem.
    pub fn new(problem: &Problem) -> Option<Self> {
        let has_ridge = problem.prox_constants().ridge > 0.0;
        if !problem.cost.is_standard_quadratic()
            || problem.constraint.is_some()
            || has_ridge
            || problem.has_curved_regularizer()
        {
            return None;
        }
        let zeros = vec![0.0; problem.cost.dimension()];
        let factors = Factors::new(&Cholesky::new(&hessian(&*problem.cost, &zeros, &zeros), 0.0)?);
        Some(Self { problem: problem.clone(), set: problem.prox(), factors })
    }
}

impl Reference for ColdActiveSet {
    fn place(&mut self, placement: Placement) {
        self.set.place(placement);
    }

    fn solve(&mut self, sample: &[f64], Optimum { x, .. }: &mut Optimum) -> Result<f64, Failure> {
        let (cost, mut qp) =
            (&self.problem.cost, DualActiveSet::new(self.set.rows(x.len()).unwrap_or_default(), self.factors.clone()));
        let [mut gradient, mut residual, mut rounding] = [(); 3].map(|()| vec![0.0; x.len()]);
        let (mut point, mut best) = (gradient.clone(), Err(Failure::Stalled));
        // The solves after the first refine its answer.
        for _ in 0..3 {
            cost.gradient(&point, sample, &mut gradient);
            match qp.solve(&point, &gradient) {
                Progress::Optimal => point.copy_from_slice(&qp.x),
                Progress::Infeasible(_) => return best.or(Err(Failure::Infeasible)),
                Progress::Changed => break,
            }
            cost.gradient(&point, sample, &mut gradient);
            qp.residual(&gradient, &mut residual);
            cost.rounding(&point, sample, None, &mut rounding);
            qp.sloped().for_each(|(row, multiplier)| row.add_rounding(&mut rounding, multiplier));
            residual.iter_mut().for_each(|entry| *entry = entry.abs());
            add_scaled(&mut residual, 1.0, &rounding);
            let accuracy = qp.misfit(&point) + norm(&residual) / self.problem.convexity();
            if accuracy < best.unwrap_or(f64::INFINITY) {
                x.copy_from_slice(&point);
                best = Ok(accuracy);
            }
        }
        best
    }
}
