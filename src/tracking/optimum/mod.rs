//! The reference optimum: a separate solve of each sampled problem, which ends with a bound on its own error.

mod accuracy;
mod direct;
mod elimination;
mod first_order;
mod newton;
mod objective;
mod smoothing;

use direct::Direct;
use first_order::{FirstOrder, expected_iterations};
pub use newton::Newton;

use super::moving::Placement;
use super::problem::Problem;
use super::solver::Primal;
use crate::error::Error;
use crate::text::number;

/// An optimum that is not known to within this share of the problem's size is refused.
const LOOSEST: f64 = 1e-2;

/// x*, and with a constraint w* and y*.
#[derive(Clone)]
pub struct Optimum {
    pub x: Vec<f64>,
    pub w: Vec<f64>,
    pub y: Vec<f64>,
}

impl Optimum {
    /// Of a problem without a constraint.
    pub fn at(x: Vec<f64>) -> Self {
        Self { x, w: Vec::new(), y: Vec::new() }
    }
}

/// Why there is no optimum to show.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Failure {
    /// It has been proved that no point meets the constraints.
    Infeasible,
    /// No point was found at which the cost is defined.
    Undefined,
    Unbounded,
    /// The residual stopped falling above rounding level.
    Stalled,
    /// The gradient is zero, but the cost bends down.
    Saddle,
    /// The cost is not seen to rise in some direction.
    Flat,
    /// It is known only to within this distance.
    Loose(f64),
}

impl Failure {
    /// With its field named from within the problem. `when` completes "at …".
    pub fn refusal(self, problem: &Problem, when: &str) -> Error {
        let typed = !problem.cost.is_affine();
        let message = match self {
            Self::Infeasible if problem.moving.width() > 0 => {
                return Error::new(
                    "constraint",
                    format!("the constraints cannot be met at {when}. Change c, or widen any set"),
                );
            }
            Self::Infeasible => {
                return Error::new(
                    "constraint",
                    "the constraints cannot be met: no x and y meet them with y in its set. Widen the set, or change c",
                );
            }
            Self::Undefined => format!(
                "no point was found at which it is defined, at {when}. Change the cost, or give an x0 in its domain"
            ),
            Self::Unbounded => format!("has no minimum at {when}: it keeps falling as x grows"),
            Self::Saddle => format!("no minimum was found at {when}, only a point from which it bends down"),
            Self::Flat => format!(
                "has no single minimum at {when}: in some direction it is flat, or levels off. Add a term such as 0.01x^2"
            ),
            Self::Stalled if typed && problem.moving.width() > 0 => {
                format!("has no minimum within the constraints at {when}. They may have moved out of its domain")
            }
            Self::Stalled if typed => format!(
                "no minimum with a zero gradient was found at {when}. It may lie on a kink or at the edge of the domain: put |x| terms and bounds in the regularizer"
            ),
            Self::Stalled => {
                format!("the solve for the optimum stalled at {when}. Make the problem better conditioned")
            }
            Self::Loose(distance) => {
                let why = if typed {
                    "The cost is too flat in one direction for how stiff it is in another. Soften a penalty, or add a term such as 0.01x^2"
                } else {
                    "Raise ridge, or remove constraints that are nearly dependent"
                };
                format!("at {when}, rounding leaves the optimum uncertain by {}. {why}", number(distance.min(1e300)))
            }
        };
        Error::new(if typed { "cost" } else { "" }, message)
    }
}

/// Passes on an accuracy that is good enough for a problem of this size.
pub fn accept(accuracy: f64, size: f64) -> Result<f64, Failure> {
    if accuracy <= LOOSEST * size.max(1e-3) { Ok(accuracy) } else { Err(Failure::Loose(accuracy)) }
}

pub trait Reference {
    /// Moves `optimum`, which holds the previous one, to that of `sample`. Returns a bound on its distance from
    /// the true one.
    fn solve(&mut self, sample: &[f64], optimum: &mut Optimum) -> Result<f64, Failure>;

    /// Moves the constraints, for the solves that follow. Only problems in which they can move need it.
    fn place(&mut self, _placement: &Placement) {
        debug_assert!(false, "this reference would ignore a constraint that moves");
    }
}

enum Route {
    Direct,
    FirstOrder,
    Newton,
}

/// The cheapest way that is sure to get there, and its multiply-adds for one sample.
fn route(problem: &Problem) -> (Route, f64) {
    let (n, p, curvature) = (problem.cost.dimension() as f64, problem.multipliers() as f64, problem.solver_curvature());
    let condition = curvature.l / curvature.mu * problem.regularizer.as_ref().map_or(1.0, |g| g.condition());
    if problem.constraint.is_none() && problem.regularizer.is_none() && (condition <= 1e3 || n > 500.0) {
        return (Route::Direct, 3.0 * problem.step_work());
    }
    let curved = problem.regularizer.as_ref().is_some_and(|g| g.is_curved());
    let factorisations = if curved {
        20.0
    } else if problem.cost.is_quadratic() {
        0.01
    } else {
        1.0
    };
    let newton = 2000.0 + (n + p) * n * (12.0 + factorisations * n);
    let first_order = problem.step_work() * expected_iterations(curvature);
    let sure = condition <= 50.0
        || (condition.is_finite() && first_order < newton)
        || (condition.is_finite() && n + p > 5000.0);
    // Only Newton's method notices that dependent rows have moved apart.
    let fragile =
        problem.moving.width() > 0 && problem.constraint.as_ref().is_some_and(|constraint| constraint.dependent);
    if sure && !fragile { (Route::FirstOrder, first_order) } else { (Route::Newton, newton) }
}

/// The reference for a least-squares cost, whose constants are exact. None if its matrix is singular.
pub fn exact(problem: &Problem) -> Option<Box<dyn Reference>> {
    Some(match route(problem).0 {
        Route::Direct => Box::new(Direct::new(problem)?),
        Route::Newton => by_newton(problem),
        Route::FirstOrder => by_steps(problem)?,
    })
}

/// As [`exact`], by Newton's method however well conditioned the problem is.
pub fn by_newton(problem: &Problem) -> Box<dyn Reference> {
    Box::new(Backed { newton: Newton::new(problem), problem: problem.clone(), placement: Placement::default() })
}

fn by_steps(problem: &Problem) -> Option<Box<dyn Reference>> {
    Some(match &problem.constraint {
        Some(constraint) => Box::new(FirstOrder::new(
            problem.dual(constraint, 1.0 / problem.solver_curvature().l)?,
            problem.multipliers(),
            problem,
        )),
        None => Box::new(FirstOrder::new(
            Primal::new(problem.cost.clone(), problem.prox()),
            problem.cost.dimension(),
            problem,
        )),
    })
}

/// Newton's method can stall exactly on the kink of a curved term. First-order steps are slower, but cannot.
struct Backed {
    newton: Newton,
    problem: Problem,
    placement: Placement,
}

impl Reference for Backed {
    fn solve(&mut self, sample: &[f64], optimum: &mut Optimum) -> Result<f64, Failure> {
        let (found, curvature) = (self.newton.solve(sample, optimum), self.problem.solver_curvature());
        if found != Err(Failure::Stalled) || expected_iterations(curvature) * self.problem.step_work() > 1e9 {
            return found;
        }
        let mut steps = by_steps(&self.problem).ok_or(Failure::Stalled)?;
        steps.place(&self.placement);
        steps.solve(sample, optimum)
    }

    fn place(&mut self, placement: &Placement) {
        self.newton.place(placement);
        self.placement.clone_from(placement);
    }
}

/// Multiply-adds in one solve by [`exact`].
pub fn exact_work(problem: &Problem) -> f64 {
    route(problem).1
}
