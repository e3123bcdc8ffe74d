//! Exact derivatives: reverse mode for the gradient, and forward over reverse for its rate of change.

use foretrack_core::cost::logistic;

use super::{Node, Operator};

/// The derivatives of one node in its operands a and b.
#[derive(Clone, Copy, Default)]
pub struct Partials {
    pub a: f64,
    pub b: f64,
    pub aa: f64,
    pub ab: f64,
    pub bb: f64,
}

pub struct Tape {
    /// Whether a node depends on x. The others are evaluated once for each time.
    pub varies: Vec<bool>,
    evaluated_at: f64,
    pub values: Vec<f64>,
    pub partials: Vec<Partials>,
    pub adjoints: Vec<f64>,
    pub rates: Vec<f64>,
    pub adjoint_rates: Vec<f64>,
}

fn power(a: f64, b: f64) -> f64 {
    match b {
        0.0 => 1.0,
        1.0 => a,
        2.0 => a * a,
        _ => a.powf(b),
    }
}

/// A product in which 0 wins over an infinite or undefined factor that it makes irrelevant.
pub fn times(a: f64, b: f64) -> f64 {
    if a == 0.0 || b == 0.0 { 0.0 } else { a * b }
}

impl Tape {
    pub fn new(nodes: &[Node]) -> Self {
        let mut varies: Vec<bool> = Vec::new();
        for &node in nodes {
            let inherited = node.operands().is_some_and(|(a, b)| varies[a] || varies[b]);
            varies.push(inherited || matches!(node, Node::Variable(_)));
        }
        let zeros = vec![0.0; nodes.len()];
        Self {
            varies,
            evaluated_at: f64::NAN,
            values: zeros.clone(),
            partials: vec![Partials::default(); nodes.len()],
            adjoints: zeros.clone(),
            rates: zeros.clone(),
            adjoint_rates: zeros,
        }
    }

    pub fn evaluate(&mut self, nodes: &[Node], x: &[f64], t: f64) -> f64 {
        let same_time = std::mem::replace(&mut self.evaluated_at, t) == t;
        for (i, &node) in nodes.iter().enumerate() {
            if same_time && !self.varies[i] {
                continue;
            }
            self.values[i] = match node {
                Node::Number(value) => value,
                Node::Variable(j) => x[j],
                Node::Time => t,
                Node::Call(function, a) => function.value(self.values[a]),
                Node::Binary(operator, a, b) => {
                    let (a, b) = (self.values[a], self.values[b]);
                    match operator {
                        Operator::Add => a + b,
                        Operator::Subtract => a - b,
                        Operator::Multiply => a * b,
                        Operator::Divide => a / b,
                        Operator::Power => power(a, b),
                        Operator::Min => a.min(b),
                        Operator::Max => a.max(b),
                        Operator::LogSum => a.max(b) + (-(a - b).abs()).exp().ln_1p(),
                        Operator::LogPlus if b > 0.0 => a.max(b.ln()) + (-(a - b.ln()).abs()).exp().ln_1p(),
                        Operator::LogPlus => a + (-((-b).ln() - a).exp()).ln_1p(),
                    }
                }
            };
        }
        self.values[nodes.len() - 1]
    }

    pub fn differentiate(&self, nodes: &[Node], i: usize) -> Partials {
        let (v, none) = (self.values[i], Partials::default());
        match nodes[i] {
            Node::Call(function, a) => {
                let (a, aa) = function.slopes(self.values[a], v);
                Partials { a, aa, ..none }
            }
            Node::Binary(operator, left, right) => {
                let (a, b) = (self.values[left], self.values[right]);
                match operator {
                    Operator::Add => Partials { a: 1.0, b: 1.0, ..none },
                    Operator::Subtract => Partials { a: 1.0, b: -1.0, ..none },
                    Operator::Multiply => Partials { a: b, b: a, ab: 1.0, ..none },
                    Operator::Divide => {
                        Partials { a: 1.0 / b, b: -v / b, aa: 0.0, ab: -1.0 / (b * b), bb: 2.0 * v / (b * b) }
                    }
                    Operator::Power => {
                        let below = power(a, b - 1.0);
                        let base = Partials { a: times(b, below), aa: times(b * (b - 1.0), power(a, b - 2.0)), ..none };
                        if matches!(nodes[right], Node::Number(_)) {
                            return base;
                        }
                        let log = a.ln();
                        Partials { b: times(v, log), ab: times(below, 1.0 + b * log), bb: times(v, log * log), ..base }
                    }
                    Operator::LogSum => {
                        let (left, right) = (logistic(a - b), logistic(b - a));
                        Partials { a: left, b: right, aa: left * right, ab: -left * right, bb: left * right }
                    }
                    Operator::LogPlus => {
                        let (share, inverse) = ((a - v).exp(), (-v).exp());
                        Partials {
                            a: share,
                            b: inverse,
                            aa: share * times(b, inverse),
                            ab: -share * inverse,
                            bb: -inverse * inverse,
                        }
                    }
                    Operator::Min | Operator::Max if v == a => Partials { a: 1.0, ..none },
                    Operator::Min | Operator::Max => Partials { b: 1.0, ..none },
                }
            }
            _ => none,
        }
    }

    pub fn gradient(&mut self, nodes: &[Node], x: &[f64], t: f64, out: &mut [f64]) {
        // Outside the domain there is no gradient, whatever the rules of differentiation give.
        out.fill(if self.evaluate(nodes, x, t).is_finite() { 0.0 } else { f64::NAN });
        self.adjoints.fill(0.0);
        self.adjoints[nodes.len() - 1] = 1.0;
        for (i, &node) in nodes.iter().enumerate().rev() {
            let adjoint = self.adjoints[i];
            if let Node::Variable(j) = node {
                out[j] += adjoint;
            } else if let Some((a, b)) = node.operands().filter(|_| self.varies[i]) {
                let partials = self.differentiate(nodes, i);
                self.adjoints[a] += times(adjoint, partials.a);
                self.adjoints[b] += times(adjoint, partials.b);
            }
        }
    }

    /// How fast the gradient changes when `x[i]` moves at `x_rate(i)` and t at `t_rate`.
    pub fn gradient_rate(
        &mut self,
        nodes: &[Node],
        x: &[f64],
        t: f64,
        x_rate: impl Fn(usize) -> f64,
        t_rate: f64,
        out: &mut [f64],
    ) {
        self.gradient(nodes, x, t, out);
        for (i, &node) in nodes.iter().enumerate() {
            let p = self.differentiate(nodes, i);
            self.partials[i] = p;
            self.rates[i] = match (node, node.operands()) {
                (Node::Variable(j), _) => x_rate(j),
                (Node::Time, _) => t_rate,
                (_, Some((a, b))) => times(p.a, self.rates[a]) + times(p.b, self.rates[b]),
                _ => 0.0,
            };
        }
        out.iter_mut().for_each(|out| *out *= 0.0);
        self.adjoint_rates.fill(0.0);
        for (i, &node) in nodes.iter().enumerate().rev() {
            let (adjoint, rate, p) = (self.adjoints[i], self.adjoint_rates[i], self.partials[i]);
            if let Node::Variable(j) = node {
                out[j] += rate;
            } else if let Some((a, b)) = node.operands().filter(|_| self.varies[i]) {
                let (da, db) = (self.rates[a], self.rates[b]);
                self.adjoint_rates[a] += times(rate, p.a) + times(adjoint, times(p.aa, da) + times(p.ab, db));
                self.adjoint_rates[b] += times(rate, p.b) + times(adjoint, times(p.ab, da) + times(p.bb, db));
            }
        }
    }
}
