//! Where a typed cost is defined, and the way there.

use foretrack_core::linalg::{add_scaled, dot};

use super::derivative::Tape;
use super::function::Function::{Acos, Asin, Cosh, Exp, Log, Log2, Log10, Sinh, Sqrt};
use super::{Node, Operator};

/// An argument that is at or beyond the edge of its function's domain.
struct DomainViolation {
    argument: usize,
    edge: f64,
    /// 1 if the domain lies above the edge, and −1 if below.
    side: f64,
}

impl Tape {
    /// The first in the order of evaluation, at the point that was last evaluated.
    fn violation(&self, nodes: &[Node]) -> Option<DomainViolation> {
        let violation = |node: &Node| {
            let (a, b) = node.operands()?;
            let (left, right) = (self.values[a], self.values[b]);
            let (argument, edge, side) = match node {
                Node::Call(Log | Log2 | Log10 | Sqrt, _) => (a, 0.0, 1.0),
                Node::Call(Asin | Acos, _) => (a, left.signum(), -left.signum()),
                Node::Call(Exp, _) if left > 200.0 => (a, 100.0, -1.0),
                Node::Call(Cosh | Sinh, _) if left.abs() > 200.0 => (a, 100.0_f64.copysign(left), -left.signum()),
                Node::Binary(Operator::Power, ..) if right.fract() != 0.0 || (right < 0.0 && left == 0.0) => {
                    (a, 0.0, 1.0)
                }
                Node::Binary(Operator::Divide, ..) if right == 0.0 => (b, 0.0, 1.0),
                Node::Binary(Operator::LogPlus, ..) if right < 0.0 && self.varies[a] => (a, (-right).ln(), 1.0),
                Node::Binary(Operator::LogPlus, ..) => (b, -left.exp(), 1.0),
                _ => return None,
            };
            (self.varies[argument] && side * (self.values[argument] - edge) <= 0.0).then_some(DomainViolation {
                argument,
                edge,
                side,
            })
        };
        nodes.iter().find_map(violation)
    }

    /// Takes Newton steps on one argument after another, each as far inside its edge as it was outside. They go
    /// less and less far in, so that a narrow domain is not stepped over for ever.
    pub fn enter_domain(&mut self, nodes: &[Node], x: &mut [f64], t: f64) {
        let mut slope = vec![0.0; x.len()];
        for round in 0..60 * (x.len() + 2) {
            self.gradient(nodes, x, t, &mut slope);
            // Beyond this, squares would overflow.
            let defined = slope.iter().all(|entry| entry.abs() < 1e120);
            let Some(DomainViolation { argument, edge, side }) = (!defined).then(|| self.violation(nodes)).flatten()
            else {
                return;
            };
            let depth = (self.values[argument] - edge).abs();
            self.gradient(&nodes[..=argument], x, t, &mut slope);
            let (square, overshoot) = (dot(&slope, &slope), 0.7_f64.powi((round / (x.len() + 2)) as i32));
            if square.is_normal() {
                let margin = overshoot * if depth > 0.0 { depth } else { 0.5 * square.sqrt() };
                add_scaled(x, side * (depth + margin) / square, &slope);
            } else {
                x.iter_mut().for_each(|x| *x += 0.5 * overshoot);
            }
        }
    }

    /// Whether a quotient changes its sign between two points by way of its denominator.
    pub fn has_pole(&mut self, nodes: &[Node], from: &[f64], to: &[f64], t: f64) -> bool {
        let denominator = |(i, node): (usize, &Node)| match *node {
            Node::Binary(Operator::Divide, _, b) => Some((i, b, None)),
            Node::Binary(Operator::Power, a, b) => Some((i, a, Some(b))),
            _ => None,
        };
        let mut quotients: Vec<_> = nodes.iter().enumerate().filter_map(denominator).collect();
        quotients.retain(|(_, below, power)| self.varies[*below] && power.is_none_or(|power| self.values[power] < 0.0));
        if quotients.is_empty() {
            return false;
        }
        self.evaluate(nodes, from, t);
        let before = self.values.clone();
        self.evaluate(nodes, to, t);
        quotients.into_iter().any(|(whole, below, _)| [whole, below].iter().all(|i| before[*i] * self.values[*i] < 0.0))
    }
}
