//! Whether a typed cost is, by its form, a quadratic in x whose Hessian does not depend on t.

use super::function::Function;
use super::{Node, Operator};

/// Of a polynomial in x.
#[derive(Clone, Copy)]
struct Degree {
    highest: u8,
    /// Whether the coefficients of the highest terms may depend on t.
    timed: bool,
}

/// `value` is that of the right operand, which is asked only if it is a constant.
fn of_binary(operator: Operator, a: Degree, b: Degree, value: f64) -> Option<Degree> {
    let timed = a.timed || b.timed;
    let degree = match operator {
        Operator::Add | Operator::Subtract if a.highest > b.highest => a,
        Operator::Add | Operator::Subtract if a.highest < b.highest => b,
        Operator::Add | Operator::Subtract => Degree { timed, ..a },
        Operator::Multiply => Degree { highest: a.highest + b.highest, timed },
        Operator::Divide if b.highest == 0 => Degree { timed, ..a },
        _ if a.highest + b.highest == 0 => Degree { highest: 0, timed },
        Operator::Power if b.highest == 0 && !b.timed && [1.0, 2.0].contains(&value) => {
            Degree { highest: a.highest * value as u8, timed }
        }
        _ => return None,
    };
    (degree.highest <= 2).then_some(degree)
}

/// `values` are those of the nodes, at any point.
pub fn is_fixed_quadratic(nodes: &[Node], values: &[f64]) -> bool {
    let mut degrees: Vec<Degree> = Vec::new();
    for node in nodes {
        let degree = match *node {
            Node::Number(_) => Some(Degree { highest: 0, timed: false }),
            Node::Time => Some(Degree { highest: 0, timed: true }),
            Node::Variable(_) => Some(Degree { highest: 1, timed: false }),
            Node::Call(function, a) => Some(degrees[a]).filter(|a| a.highest == 0 || function == Function::Negate),
            Node::Binary(operator, a, b) => of_binary(operator, degrees[a], degrees[b], values[b]),
        };
        let Some(degree) = degree else { return false };
        degrees.push(degree);
    }
    degrees.last().is_some_and(|cost| cost.highest == 2 && !cost.timed)
}
