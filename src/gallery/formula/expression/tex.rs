//! Typesets the parsed formula, so that users see how it was read. None of their text reaches TeX.

use std::f64::consts::{E, PI};

use super::function::{Function, NAMES};
use super::parser::Tree;
use super::{Node, Operator};

/// How tightly a piece of TeX binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Negation,
    Product,
    Power,
    Atom,
}

fn number(value: f64) -> (String, Binding) {
    let scientific = format!("{value:e}");
    match scientific.split_once('e') {
        _ if value == PI => (r"\pi ".into(), Binding::Atom),
        _ if value == E => ("e".into(), Binding::Atom),
        Some((digits, exponent)) if value != 0.0 && !(1e-4..1e6).contains(&value.abs()) => {
            (format!(r"{digits}\cdot 10^{{{exponent}}}"), Binding::Product)
        }
        _ => (value.to_string(), Binding::Atom),
    }
}

/// A fraction with this many inside one another is written with a slash. A taller one could not be read, and
/// `x/2/2/…` would nest deeper than KaTeX can go.
const TALLEST: usize = 3;

pub fn write(Tree { nodes, letters }: &Tree, dimension: usize) -> String {
    let (mut pieces, mut heights): (Vec<(String, Binding)>, Vec<usize>) = Default::default();
    for (index, &node) in nodes.iter().enumerate() {
        let height = node.operands().map_or(0, |(a, b)| heights[a].max(heights[b]));
        heights.push(height + usize::from(matches!(node, Node::Binary(Operator::Divide, ..))));
        // Each node is the operand of one other, so its text can be moved out.
        let mut operand = |i: usize, least: Binding| {
            let text = std::mem::take(&mut pieces[i].0);
            if pieces[i].1 < least { format!(r"\left({text}\right)") } else { text }
        };
        let piece = match node {
            Node::Number(value) => (letters.iter().find(|(at, _)| *at == index))
                .map_or_else(|| number(value), |(_, letter)| (letter.tex(), Binding::Atom)),
            Node::Variable(_) if dimension == 1 => ("x".into(), Binding::Atom),
            Node::Variable(i) => (format!("x_{{{}}}", i + 1), Binding::Atom),
            Node::Time => ("t".into(), Binding::Atom),
            Node::Call(Function::Negate, a) => (format!("-{}", operand(a, Binding::Product)), Binding::Negation),
            Node::Call(function, a) => {
                let inner = operand(a, Binding::Sum);
                let name = NAMES.iter().find(|(_, known)| *known == function).map_or("", |(name, _)| name);
                let text = match function {
                    Function::Sqrt => format!(r"\sqrt{{{inner}}}"),
                    Function::Abs => format!(r"\left|{inner}\right|"),
                    _ => format!(r"\operatorname{{{name}}}\mathopen{{}}\left({inner}\right)"),
                };
                (text, Binding::Atom)
            }
            Node::Binary(operator, a, b) => match operator {
                Operator::Add | Operator::Subtract => {
                    let sign = if operator == Operator::Add { '+' } else { '-' };
                    (format!("{} {sign} {}", operand(a, Binding::Sum), operand(b, Binding::Product)), Binding::Sum)
                }
                Operator::Multiply => {
                    let (left, right) = (operand(a, Binding::Negation), operand(b, Binding::Product));
                    let numeric = heights[a] > TALLEST
                        || right.starts_with(|c: char| c.is_ascii_digit())
                        || right.starts_with(r"\frac");
                    let binding = if left.starts_with('-') || heights[a] > TALLEST {
                        Binding::Negation
                    } else {
                        Binding::Product
                    };
                    (format!("{left}{}{right}", if numeric { r" \cdot " } else { " " }), binding)
                }
                Operator::Divide if height >= TALLEST => {
                    let (left, right) = (operand(a, Binding::Negation), operand(b, Binding::Atom));
                    // It is bracketed on the right of a product, and a dot parts it from the next factor.
                    (format!("{left} / {right}"), Binding::Negation)
                }
                Operator::Divide => {
                    let (above, below) = (operand(a, Binding::Sum), operand(b, Binding::Sum));
                    (format!(r"\frac{{{above}}}{{{below}}}"), Binding::Power)
                }
                Operator::Power => {
                    (format!("{}^{{{}}}", operand(a, Binding::Atom), operand(b, Binding::Sum)), Binding::Power)
                }
                Operator::LogSum | Operator::LogPlus => unreachable!("cannot be typed"),
                Operator::Min | Operator::Max => {
                    let name = if operator == Operator::Min { "min" } else { "max" };
                    let (a, b) = (operand(a, Binding::Sum), operand(b, Binding::Sum));
                    (format!(r"\{name}\left({a}, {b}\right)"), Binding::Atom)
                }
            },
        };
        pieces.push(piece);
    }
    pieces.pop().map(|(text, _)| text).unwrap_or_default()
}
