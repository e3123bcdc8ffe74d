//! The choice of a way to the optimum.

use super::active_set::ColdActiveSet;
use super::direct::Direct;
use super::first_order::FirstOrder;
use super::newton::Newton;
use super::y_update::{self, PiecewiseLinear};
use crate::limits::FACTORISED;
use crate::linalg::{is_finite, norm};
use crate::moving::{Moving, Placement};
use crate::pair::{Dual, Primal};
use crate::problem::Problem;
use crate::reference::{Failure, Optimum, Reference, accept};
use crate::work::{Routes, Size, expected_changes, expected_iterations};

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
        let updates = if problem.regularizer.is_some() { expected_changes(n) * (n * n) as f64 } else { 0.0 };
        (Route::Newton, routes.newton + updates + problem.new_cost_work())
    }
}

/// The reference for a least-squares cost, whose constants are exact. None if its matrix is singular.
pub fn exact(problem: &Problem) -> Option<Box<dyn Reference>> {
    Some(match route(problem).0 {
        Route::Direct => Box::new(Direct::new(problem)?),
        Route::Newton => by_newton(problem),
        Route::FirstOrder => WithFallback::boxed(by_steps(problem)?, problem, &[afresh_by_newton]),
    })
}

/// Multiply-adds in one solve by [`exact`].
pub fn exact_work(problem: &Problem) -> f64 {
    route(problem).1
}

/// As [`exact`], by Newton's method however well conditioned the problem is.
pub fn by_newton(problem: &Problem) -> Box<dyn Reference> {
    WithFallback::boxed(Box::new(Newton::new(problem)), problem, &[by_active_set, by_affordable_steps])
}

fn afresh_by_newton(problem: &Problem) -> Option<Box<dyn Reference>> {
    (problem.cost.dimension() + problem.multipliers() <= FACTORISED).then(|| Box::new(Newton::new(problem)) as _)
}

fn by_active_set(problem: &Problem) -> Option<Box<dyn Reference>> {
    Some(Box::new(ColdActiveSet::new(problem)?))
}

fn by_affordable_steps(problem: &Problem) -> Option<Box<dyn Reference>> {
    (expected_iterations(problem.solver_curvature()) * problem.step_work() <= 1e9).then(|| by_steps(problem))?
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

/// A way to the optimum, if it suits a problem.
type Way = fn(&Problem) -> Option<Box<dyn Reference>>;

/// Tries other ways where the first stalls, or ends too loose to be shown. Newton's method can stall exactly on the
/// kink of a curved term, say, where first-order steps cannot.
struct WithFallback {
    first: Box<dyn Reference>,
    others: &'static [Way],
    problem: Problem,
    /// The last placement.
    placed: Option<(Moving, Vec<f64>)>,
}

impl WithFallback {
    fn boxed(first: Box<dyn Reference>, problem: &Problem, others: &'static [Way]) -> Box<dyn Reference> {
        Box::new(Self { first, others, problem: problem.clone(), placed: None })
    }
}

impl Reference for WithFallback {
    fn solve(&mut self, sample: &[f64], optimum: &mut Optimum) -> Result<f64, Failure> {
        let mut found = self.first.solve(sample, optimum);
        for way in self.others {
            match found {
                Ok(accuracy) if accept(accuracy, 0.0).is_err() && accept(accuracy, norm(&optimum.x)).is_err() => {}
                Err(Failure::Stalled) => {}
                _ => break,
            }
            let (Some(mut other), mut tried) = (way(&self.problem), optimum.clone()) else { continue };
            self.placed.iter().for_each(|(moving, values)| other.place(moving.at(values)));
            [&mut tried.x, &mut tried.w, &mut tried.y].into_iter().filter(|v| !is_finite(v)).for_each(|v| v.fill(0.0));
            match other.solve(sample, &mut tried) {
                Ok(accuracy) if accuracy < found.unwrap_or(f64::MAX).min(f64::MAX) => {
                    (found, *optimum) = (Ok(accuracy), tried)
                }
                Err(Failure::Infeasible) if found.is_err() => return Err(Failure::Infeasible),
                _ => {}
            }
        }
        found
    }

    fn place(&mut self, placement: Placement) {
        self.first.place(placement);
        placement.values.clone_into(&mut self.placed.get_or_insert_with(|| (placement.moving.clone(), Vec::new())).1);
    }
}
