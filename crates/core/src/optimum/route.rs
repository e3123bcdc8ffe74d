//! The choice of a way to the optimum.

use super::direct::Direct;
use super::first_order::FirstOrder;
use super::newton::Newton;
use super::y_update::{self, PiecewiseLinear};
use crate::moving::{Moving, Placement};
use crate::pair::{Dual, Primal};
use crate::problem::Problem;
use crate::reference::{Failure, Optimum, Reference};
use crate::work::{Routes, Size, expected_iterations};

#[derive(PartialEq)]
enum Route {
    Direct,
    FirstOrder,
    Newton,
}

/// The cheapest way that is sure to get there, and its multiply-adds for one sample.
fn route(problem: &Problem) -> (Route, f64) {
    let (n, curvature, step_work) = (problem.cost.dimension(), problem.solver_curvature(), problem.step_work());
    let condition = curvature.l / curvature.mu * problem.prox_constants().condition;
    if problem.constraint.is_none() && problem.regularizer.is_none() && (condition <= 1e3 || n > 500) {
        return (Route::Direct, 3.0 * step_work);
    }
    let factorisations = if problem.has_curved_regularizer() {
        20.0
    } else if problem.cost.is_standard_quadratic() {
        0.01
    } else {
        1.0
    };
    let equations = problem.multipliers();
    let routes = Routes::new(Size { variables: n, equations, step_work, curvature, condition, factorisations });
    // Only Newton's method notices that dependent rows have moved apart.
    let fragile =
        problem.moving.width() > 0 && problem.constraint.as_ref().is_some_and(|constraint| constraint.dependent);
    if routes.prefers_first_order && !fragile {
        (Route::FirstOrder, routes.first_order)
    } else {
        (Route::Newton, routes.newton)
    }
}

/// The reference for a least-squares cost, whose constants are exact. None if its matrix is singular.
pub fn exact(problem: &Problem) -> Option<Box<dyn Reference>> {
    Some(match route(problem).0 {
        Route::Direct => Box::new(Direct::new(problem)?),
        Route::Newton => by_newton(problem),
        Route::FirstOrder => by_steps(problem)?,
    })
}

/// Multiply-adds in one solve by [`exact`].
pub fn exact_work(problem: &Problem) -> f64 {
    route(problem).1
}

/// As [`exact`], by Newton's method however well conditioned the problem is.
pub fn by_newton(problem: &Problem) -> Box<dyn Reference> {
    Box::new(NewtonWithFallback { newton: Newton::new(problem), problem: problem.clone(), placed: None })
}

fn by_steps(problem: &Problem) -> Option<Box<dyn Reference>> {
    Some(if problem.constraint.is_some() {
        let pair = dual_pair(problem, 1.0 / problem.solver_curvature().l)?;
        Box::new(FirstOrder::new(pair, problem.multipliers(), problem))
    } else {
        Box::new(FirstOrder::new(Primal::new(problem), problem.cost.dimension(), problem))
    })
}

/// The dual of a constrained problem, for steps of this size. None if a matrix cannot be factorised.
pub fn dual_pair(problem: &Problem, step: f64) -> Option<Dual> {
    let Some(update) = y_update::problem(problem, step) else { return Dual::new(problem, None) };
    let quick = (route(&update).0 == Route::Newton).then(|| PiecewiseLinear::new(&update)).flatten();
    Dual::new(problem, Some(quick.map_or_else(|| exact(&update), |quick| Some(Box::new(quick)))?))
}

/// Newton's method can stall exactly on the kink of a curved term. First-order steps are slower, but cannot.
struct NewtonWithFallback {
    newton: Newton,
    problem: Problem,
    /// The last placement.
    placed: Option<(Moving, Vec<f64>)>,
}

impl Reference for NewtonWithFallback {
    fn solve(&mut self, sample: &[f64], optimum: &mut Optimum) -> Result<f64, Failure> {
        let (found, curvature) = (self.newton.solve(sample, optimum), self.problem.solver_curvature());
        if found != Err(Failure::Stalled) || expected_iterations(curvature) * self.problem.step_work() > 1e9 {
            return found;
        }
        let mut steps = by_steps(&self.problem).ok_or(Failure::Stalled)?;
        self.placed.iter().for_each(|(moving, values)| steps.place(moving.at(values)));
        steps.solve(sample, optimum)
    }

    fn place(&mut self, placement: Placement) {
        self.newton.place(placement);
        self.placed = Some((placement.moving.clone(), placement.values.to_vec()));
    }
}
