//! The y-update of a dual solver, `argmin h(y) + (ρ/2)‖By − v/ρ‖²`, where `BᵀB` is no multiple of the identity.

use crate::cost::{Curvature, LeastSquares, Model};
use crate::linalg::{Cholesky, Linear, add_scaled, norm};
use crate::moving::Placement;
use crate::problem::Problem;
use crate::prox::ProxCopy;
use crate::qp::{DualActiveSet, Factors, Progress, Row};
use crate::reference::{Failure, Optimum, Reference};

/// As a problem of its own at the step ρ, whose sample is `Bᵀv`. None where a prox is all that it takes.
pub fn problem(constrained: &Problem, step: f64) -> Option<Problem> {
    let y = constrained.constraint.as_ref()?.coupling.as_ref().filter(|y| !y.is_isometric())?;
    let quadratic = LeastSquares::with_hessian(Linear::scaled_identity(y.b.columns(), 0.0).plus(step, &y.gram));
    let curvature = Curvature { mu: step * y.spectrum.mu, l: step * y.spectrum.l };
    Some(Problem { regularizer: Some(constrained.prox().into()), ..Problem::of_least_squares(quadratic, curvature) })
}

/// Solves it by active sets, for an h that is linear in pieces. Unlike Newton's method, it does not allocate.
pub struct PiecewiseLinear {
    qp: DualActiveSet,
    model: Model,
    h: ProxCopy,
    rows: Vec<Row>,
    gradient: Vec<f64>,
}

impl PiecewiseLinear {
    /// None for any other h, and where rounding is magnified so much that Newton's safeguards are needed.
    pub fn new(update: &Problem) -> Option<Self> {
        let (h, mut model, zeros) =
            (update.prox(), Model::new(update.cost.clone()), vec![0.0; update.cost.dimension()]);
        let rows = h.rows(zeros.len()).filter(|_| update.curvature.l <= 1e8 * update.curvature.mu)?;
        let mut hessian = model.hessian(&zeros);
        (0..zeros.len()).for_each(|i| hessian[(i, i)] += h.constants().ridge);
        let qp = DualActiveSet::new(rows.clone(), Factors::new(&Cholesky::new(&hessian, 0.0)?)).reserved();
        Some(Self { qp, model, h, rows, gradient: zeros })
    }
}

impl Reference for PiecewiseLinear {
    /// Each solve after the first refines the last, until the moves stop shrinking.
    fn solve(&mut self, sample: &[f64], Optimum { x: y, .. }: &mut Optimum) -> Result<f64, Failure> {
        self.model.set_exact(sample);
        let mut last = f64::INFINITY;
        loop {
            self.model.gradient(y, &mut self.gradient);
            add_scaled(&mut self.gradient, self.h.constants().ridge, y);
            if self.qp.solve(y, &self.gradient) != Progress::Optimal {
                return Err(Failure::Stalled);
            }
            y.copy_from_slice(&self.qp.x);
            let moved = norm(&self.qp.d);
            if !(moved > 1e-13 * norm(y) && moved < 0.1 * last) {
                return Ok(moved);
            }
            last = moved;
        }
    }

    fn place(&mut self, placement: Placement) {
        self.h.place(placement);
        self.rows.clear();
        self.h.linear_rows(self.gradient.len(), &mut self.rows);
        self.qp.relevel(&self.rows);
    }
}
