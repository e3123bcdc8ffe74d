//! A typed cost `f(x1, …, xn, t)`. Its sample is the time t.
//!
//! The parser is our own because the published ones that differentiate lack what people type and
//! what we show: `2x`, the mathematical reading of `-x^2` and `2^3^2`, the position of a mistake,
//! and TeX.

mod degree;
mod derivative;
mod domain;
mod function;
mod latex;
pub mod letter;
mod name;
mod parser;
mod rounding;
mod stable;
mod tex;
mod token;

use std::sync::Mutex;

use derivative::Tape;
use foretrack_core::cost::{Cost, Domain};
use foretrack_core::sync::lock;
use function::Function;
use letter::Letter;
use parser::Tree;

use crate::error::Result;
use crate::random::Random;

#[derive(Clone, Copy, PartialEq)]
enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Min,
    Max,
    /// `log(exp(a) + exp(b))`. Only [`stable`] writes this, and the next.
    LogSum,
    /// `log(exp(a) + b)`
    LogPlus,
}

/// An operation on the results of earlier nodes, which it names by index.
#[derive(Clone, Copy)]
enum Node {
    Number(f64),
    Variable(usize),
    Time,
    Call(Function, usize),
    Binary(Operator, usize, usize),
}

impl Node {
    fn operands(self) -> Option<(usize, usize)> {
        match self {
            Self::Call(_, a) => Some((a, a)),
            Self::Binary(_, a, b) => Some((a, b)),
            _ => None,
        }
    }
}

pub struct Formula {
    typed: Tree,
    /// As it is evaluated. The last node is the cost.
    nodes: Vec<Node>,
    dimension: usize,
    tape: Mutex<Tape>,
}

/// What a newly typed text asks for: its number of variables, and its free letters. Those `declared` are never
/// taken for part of a word.
pub fn needs(text: &str, mut declared: Vec<Letter>) -> Result<(usize, Vec<Letter>)> {
    use token::TokenKind::Leaf;
    let scan = |declared: &[Letter]| parser::tokens(text, crate::limits::FORMULA_DIMENSION, declared);
    // Beside a t, a T is a period or the like.
    let period = Letter { base: 'T', subscript: String::new() };
    declared.retain(|letter| *letter != period);
    let first = scan(&declared)?;
    let times = || first.tokens.iter().filter(|token| matches!(token.kind, Leaf(Node::Time)));
    declared.extend(times().any(|token| first.typed[token.start] == 't').then_some(period));
    let scan = scan(&declared)?;
    let indices = scan.tokens.iter().map(|token| if let Leaf(Node::Variable(i)) = token.kind { i + 1 } else { 1 });
    Ok((indices.max().unwrap_or(1), scan.letters))
}

impl Formula {
    pub fn parse(text: &str, dimension: usize, parameters: &[(Letter, f64)]) -> Result<Self> {
        let typed = parser::parse(text, dimension, parameters)?;
        let nodes = stable::rewritten(&typed.nodes);
        Ok(Self { tape: Mutex::new(Tape::new(&nodes)), typed, nodes, dimension })
    }

    /// The highest index of a variable that the text names.
    pub fn variables(&self) -> usize {
        self.nodes.iter().map(|node| if let Node::Variable(i) = node { i + 1 } else { 0 }).max().unwrap_or(0)
    }

    /// Multiply-adds in one gradient.
    pub fn work(&self) -> f64 {
        20.0 * self.nodes.len() as f64
    }

    pub fn tex(&self) -> String {
        tex::write(&self.typed, self.dimension)
    }
}

impl Cost for Formula {
    fn dimension(&self) -> usize {
        self.dimension
    }

    fn sample_length(&self) -> usize {
        1
    }

    /// They are not known until the problem has been surveyed.
    fn curvature(&self) -> (f64, f64) {
        (0.0, f64::INFINITY)
    }

    fn is_quadratic(&self) -> bool {
        let mut tape = lock(&self.tape);
        tape.evaluate(&self.nodes, &vec![0.0; self.dimension], 0.0);
        degree::is_fixed_quadratic(&self.nodes, &tape.values)
    }

    fn value(&self, x: &[f64], t: &[f64]) -> f64 {
        lock(&self.tape).evaluate(&self.nodes, x, t[0])
    }

    fn gradient(&self, x: &[f64], t: &[f64], out: &mut [f64]) {
        lock(&self.tape).gradient(&self.nodes, x, t[0], out);
    }

    fn hessian_times(&self, x: &[f64], t: &[f64], v: &[f64], out: &mut [f64]) -> bool {
        lock(&self.tape).gradient_rate(&self.nodes, x, t[0], |i| v[i], 0.0, out);
        true
    }

    fn time_derivative(&self, x: &[f64], t: &[f64], rate: &[f64], out: &mut [f64]) {
        lock(&self.tape).gradient_rate(&self.nodes, x, t[0], |_| 0.0, rate[0], out);
    }

    fn rounding(&self, x: &[f64], t: &[f64], signs: Option<&mut Random>, out: &mut [f64]) {
        lock(&self.tape).rounding(&self.nodes, x, t[0], signs, out);
    }

    fn domain(&self) -> Option<&dyn Domain> {
        Some(self)
    }
}

impl Domain for Formula {
    fn enter(&self, x: &mut [f64], t: &[f64]) {
        lock(&self.tape).enter_domain(&self.nodes, x, t[0]);
    }

    fn has_pole(&self, from: &[f64], to: &[f64], t: &[f64]) -> bool {
        lock(&self.tape).has_pole(&self.nodes, from, to, t[0])
    }
}
