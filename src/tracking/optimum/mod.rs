//! The reference optimum: a separate solve of each sampled problem, to rounding level, with a checked
//! residual.

pub mod first_order;

use super::cost::{Curvature, Minimiser, Model};
use super::linalg::{Linear, norm};
use super::problem::Problem;
use super::solver::{Composite, Dual, Primal};
use first_order::{Accelerated, expected_iterations};

/// x*, and w* if the problem has a constraint.
#[derive(Clone)]
pub struct Optimum {
    pub x: Vec<f64>,
    pub w: Vec<f64>,
}

pub trait Reference {
    /// Moves `optimum`, which holds the previous one, to that of `sample`. False if the solve did
    /// not converge.
    fn solve(&mut self, sample: &[f64], optimum: &mut Optimum) -> bool;
}

/// The reference for a least-squares cost, whose constants are exact.
pub fn exact(problem: &Problem) -> Option<Box<dyn Reference>> {
    let (n, curvature) = (problem.cost.dimension(), problem.solver_curvature());
    Some(match (&problem.constraint, &problem.regularizer) {
        (Some(constraint), _) => {
            let pair = problem.dual(constraint, 1.0 / curvature.l)?;
            Box::new(Accelerated::new(pair, problem.multipliers(), curvature))
        }
        (None, Some(g)) => Box::new(Accelerated::new(Primal::new(problem.cost.clone(), g.clone()), n, curvature)),
        (None, None) => Box::new(Direct {
            minimiser: problem.cost.minimiser(0.0, &Linear::scaled_identity(n, 0.0))?,
            model: Model::new(problem.cost.clone()),
            gradient: vec![0.0; n],
            curvature,
        }),
    })
}

/// Multiply-adds in one solve by [`exact`].
pub fn exact_work(problem: &Problem) -> f64 {
    let direct = problem.constraint.is_none() && problem.regularizer.is_none();
    problem.step_work() * if direct { 3.0 } else { expected_iterations(problem.solver_curvature()) }
}

/// The reference for a cost whose constants are not known. It finds a local minimiser.
pub fn searching(problem: &Problem) -> Accelerated<Primal> {
    Accelerated::searching(Primal::new(problem.cost.clone(), problem.prox()), problem.cost.dimension())
}

impl Reference for Accelerated<Primal> {
    fn solve(&mut self, sample: &[f64], optimum: &mut Optimum) -> bool {
        self.pair.model().set_exact(sample);
        self.pair.approach(&mut optimum.x);
        Accelerated::solve(self, &mut optimum.x)
    }
}

impl Reference for Accelerated<Dual> {
    fn solve(&mut self, sample: &[f64], optimum: &mut Optimum) -> bool {
        self.pair.model().set_exact(sample);
        let converged = Accelerated::solve(self, &mut optimum.w);
        self.pair.report(&optimum.w, &mut optimum.x);
        converged
    }
}

/// One linear solve, when there is neither a regularizer nor a constraint.
struct Direct {
    minimiser: Box<dyn Minimiser>,
    model: Model,
    gradient: Vec<f64>,
    curvature: Curvature,
}

impl Reference for Direct {
    fn solve(&mut self, sample: &[f64], optimum: &mut Optimum) -> bool {
        self.model.set_exact(sample);
        self.gradient.fill(0.0);
        self.minimiser.solve(&mut self.model, &self.gradient, &mut optimum.x);
        self.model.gradient(&optimum.x, &mut self.gradient);
        norm(&self.gradient) <= 1e-11 * (norm(sample) + self.curvature.l * norm(&optimum.x))
    }
}
