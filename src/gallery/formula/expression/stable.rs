//! Rewrites logarithms of exponentials so that they do not overflow: `log(1 + exp(x))`, log-sum-exp, `log(cosh(x))`,
//! and those of their multiples, quotients and powers.

use super::function::Function::{self, Cosh, Exp, Log, Log2, Log10, LogCosh, Negate, Sqrt};
use super::{Node, Operator};

#[derive(Default)]
struct Writer {
    nodes: Vec<Node>,
    /// For each node, whether its form alone shows it to be above 0, and whether it can overflow.
    positive: Vec<bool>,
    grows: Vec<bool>,
}

impl Writer {
    fn push(&mut self, node: Node) -> usize {
        let (positive, grows) = match node {
            Node::Number(value) => (value > 0.0, false),
            Node::Call(Exp | Cosh, _) => (true, true),

            Node::Call(Sqrt, a) => (self.positive[a], self.grows[a]),
            Node::Binary(Operator::Power, a, b) => {
                (self.positive[a], self.grows[a] || (self.positive[a] && !matches!(self.nodes[b], Node::Number(_))))
            }
            Node::Binary(Operator::Add | Operator::Multiply | Operator::Divide, a, b) => {
                (self.positive[a] && self.positive[b], self.grows[a] || self.grows[b])
            }
            Node::Binary(Operator::Subtract, a, _) => (false, self.grows[a]),
            _ => (false, false),
        };
        self.nodes.push(node);
        self.positive.push(positive);
        self.grows.push(grows);
        self.nodes.len() - 1
    }

    fn binary(&mut self, operator: Operator, a: usize, b: usize) -> usize {
        self.push(Node::Binary(operator, a, b))
    }

    /// The natural logarithm of a node.
    fn log(&mut self, node: usize) -> usize {
        match self.nodes[node] {
            _ if !self.grows[node] => self.push(Node::Call(Log, node)),
            Node::Call(Exp, a) => a,
            Node::Call(Cosh, a) => self.push(Node::Call(LogCosh, a)),
            Node::Call(Sqrt, a) => {
                let (log, half) = (self.log(a), self.push(Node::Number(0.5)));
                self.binary(Operator::Multiply, half, log)
            }
            Node::Binary(Operator::Power, a, b) if self.positive[a] => {
                let log = self.log(a);
                self.binary(Operator::Multiply, b, log)
            }
            Node::Binary(operator @ (Operator::Multiply | Operator::Divide), a, b)
                if self.positive[a] || self.positive[b] =>
            {
                let (a, b) = (self.log(a), self.log(b));
                self.binary(if operator == Operator::Multiply { Operator::Add } else { Operator::Subtract }, a, b)
            }
            Node::Binary(Operator::Add | Operator::Subtract, ..) => self.log_of_sum(node),
            _ => self.push(Node::Call(Log, node)),
        }
    }

    fn log_of_sum(&mut self, sum: usize) -> usize {
        let (mut waiting, mut logs, mut rest) = (vec![sum], Vec::new(), Vec::new());
        while let Some(term) = waiting.pop() {
            match self.nodes[term] {
                Node::Binary(Operator::Add, a, b) => waiting.extend([a, b]),
                Node::Binary(Operator::Subtract, a, b) => {
                    rest.push(self.push(Node::Call(Negate, b)));
                    waiting.push(a);
                }
                _ if self.positive[term] => logs.push(self.log(term)),
                _ => rest.push(term),
            }
        }
        let Some(log) = logs.into_iter().reduce(|a, b| self.binary(Operator::LogSum, a, b)) else {
            return self.push(Node::Call(Log, sum));
        };
        let rest = rest.into_iter().reduce(|a, b| self.binary(Operator::Add, a, b));
        rest.map_or(log, |rest| self.binary(Operator::LogPlus, log, rest))
    }
}

fn renumbered(node: Node, places: &[usize]) -> Node {
    match node {
        Node::Call(function, a) => Node::Call(function, places[a]),
        Node::Binary(operator, a, b) => Node::Binary(operator, places[a], places[b]),
        leaf => leaf,
    }
}

/// The nodes that `root` depends on, ending with it.
fn pruned(nodes: &[Node], root: usize) -> Vec<Node> {
    let mut needed = vec![false; root + 1];
    needed[root] = true;
    for i in (0..=root).rev() {
        if let Some((a, b)) = nodes[i].operands().filter(|_| needed[i]) {
            (needed[a], needed[b]) = (true, true);
        }
    }
    let (mut kept, mut places) = (Vec::new(), Vec::new());
    for (node, needed) in nodes.iter().zip(needed) {
        places.push(kept.len());
        kept.extend(needed.then(|| renumbered(*node, &places)));
    }
    kept
}

pub fn rewritten(typed: &[Node]) -> Vec<Node> {
    let (mut writer, mut places) = (Writer::default(), Vec::new());
    for node in typed {
        let base = |function: Function| if function == Log2 { 2.0_f64 } else { 10.0 };
        places.push(match renumbered(*node, &places) {
            Node::Call(Log, a) => writer.log(a),
            Node::Call(function @ (Log2 | Log10), a) if writer.grows[a] => {
                let (log, unit) = (writer.log(a), writer.push(Node::Number(base(function).ln())));
                writer.binary(Operator::Divide, log, unit)
            }
            other => writer.push(other),
        });
    }
    pruned(&writer.nodes, places[typed.len() - 1])
}
