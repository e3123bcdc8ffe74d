//! Why a problem has no optimum to show, in words.

use foretrack_core::Problem;
use foretrack_core::reference::Failure;

use crate::error::Error;
use crate::text::number;

/// With its field named from within the problem. `when` completes "at …".
pub fn refusal(failure: Failure, problem: &Problem, when: &str) -> Error {
    let (typed, is_standard) =
        (!problem.cost.has_static_hessian() && problem.cost.domain().is_some(), problem.standard_form.is_some());
    let message = match failure {
        Failure::Infeasible if is_standard => {
            let why = "its rows contradict one another. Widen l and u";
            return Error::new("A", format!("the constraints cannot be met at {when}: {why}"));
        }
        Failure::Infeasible if problem.moving.width() > 0 => {
            return Error::new(
                "constraint",
                format!("the constraints cannot be met at {when}. Change c, or widen any set"),
            );
        }
        Failure::Infeasible => {
            return Error::new(
                "constraint",
                "the constraints cannot be met: no x and y meet them with y in its set. Widen the set, or change c",
            );
        }
        Failure::Undefined => format!(
            "no point was found at which it is defined, at {when}. Change the cost, or give an x0 in its domain"
        ),
        Failure::Unbounded => format!("has no minimum at {when}: in some direction it falls for ever"),
        Failure::Saddle => format!("no minimum was found at {when}, only a point from which it bends down"),
        Failure::Flat => format!(
            "has no single minimum at {when}: in some direction it is flat, or levels off. Add a term such as 0.01x^2"
        ),
        Failure::Stalled if typed && problem.moving.width() > 0 => {
            format!("has no minimum within the constraints at {when}. They may have moved out of its domain")
        }
        Failure::Stalled if typed => format!(
            "no minimum with a zero gradient was found at {when}. It may lie on a kink or at the edge of the domain: put |x| terms and bounds in the regularizer"
        ),
        Failure::Stalled => {
            format!("the solve for the optimum stalled at {when}. Make the problem better conditioned")
        }
        Failure::Loose(distance) => {
            let why = if typed {
                "The cost is too flat in one direction for how stiff it is in another. Soften a penalty, or add a term such as 0.01x^2"
            } else if is_standard {
                "Add a small number to the diagonal of H, or remove rows that are nearly dependent"
            } else {
                "Raise ridge, or remove constraints that are nearly dependent"
            };
            format!("at {when}, rounding leaves the optimum uncertain by {}. {why}", number(distance.min(1e300)))
        }
    };
    Error::new(if typed { "cost" } else { "" }, message)
}
