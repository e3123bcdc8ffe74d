//! How far rounding may move the gradient: a running bound, to first order, carried through both passes.

use super::derivative::{Tape, times};
use super::function::Function;
use super::{Node, Operator};
use crate::random::Random;

impl Tape {
    /// With `signs`, not a bound but one way that it may happen, in which each rounding takes the next sign.
    pub fn rounding(&mut self, nodes: &[Node], x: &[f64], t: f64, mut signs: Option<&mut Random>, out: &mut [f64]) {
        let signed = signs.is_some();
        let mut any = |error: f64| signs.as_mut().map_or(error, |signs| error.copysign(signs.between(-1.0, 1.0)));
        self.gradient(nodes, x, t, out);
        // An infinite derivative at a single point, as |x|^1.5 has, says nothing of its neighbours.
        let moved = |slope: f64, error: f64| {
            Some(times(if signed { slope } else { slope.abs() }, error))
                .filter(|moved| moved.is_finite())
                .unwrap_or(0.0)
        };
        // The buffers of the rates hold the errors of the values, and those of the adjoints.
        for (i, &node) in nodes.iter().enumerate() {
            let (p, own) = (self.differentiate(nodes, i), any(f64::EPSILON * self.values[i].abs()));
            self.partials[i] = p;
            self.rates[i] = match (node, node.operands()) {
                (Node::Variable(_), _) => own,
                (_, Some((a, b))) => own + moved(p.a, self.rates[a]) + moved(p.b, self.rates[b]),
                _ => 0.0,
            };
        }
        out.fill(0.0);
        self.adjoint_rates.fill(0.0);
        for (i, &node) in nodes.iter().enumerate().rev() {
            let (adjoint, p) = (self.adjoints[i], self.partials[i]);
            let error = self.adjoint_rates[i] + any(f64::EPSILON * adjoint.abs());
            if let Node::Variable(j) = node {
                out[j] += error;
            } else if let Some((a, b)) = node.operands().filter(|_| self.varies[i]) {
                // These slopes are never zero, so a zero is one that has underflowed.
                let fades = match node {
                    Node::Call(function, _) => matches!(function, Function::Exp | Function::Softplus | Function::Tanh),
                    Node::Binary(Operator::Power, ..) => self.values[b] < 0.0 || self.varies[b],
                    _ => matches!(node, Node::Binary(Operator::LogSum | Operator::LogPlus, ..)),
                };
                let (da, db, lost) = (self.rates[a], self.rates[b], if fades { any(1e-290) } else { 0.0 });
                self.adjoint_rates[a] += moved(p.a, error) + moved(adjoint, moved(p.aa, da) + moved(p.ab, db) + lost);
                self.adjoint_rates[b] += moved(p.b, error) + moved(adjoint, moved(p.ab, da) + moved(p.bb, db) + lost);
            }
        }
    }
}
