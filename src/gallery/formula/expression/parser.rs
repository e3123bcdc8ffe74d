//! Recursive descent over the usual grammar:
//!
//! ```text
//! sum     = product (("+" | "-") product)*
//! product = signed (("*" | "/") signed | power)*      a bare power is an implied product
//! signed  = ("+" | "-") signed | power
//! power   = atom ("^" signed)?                        so -x^2 = -(x^2) and 2^3^2 = 2^9
//! ```
//!
//! LaTeX adds atoms: `\frac{a}{b}`, `\sqrt[n]{a}`, `\sin^2(a)`, and `\sin 2t`, whose argument is an implied
//! product that ends with t or a variable.

use super::function::Function;
use super::latex::NORM;
use super::letter::Letter;
use super::token::{Scan, Token, TokenKind, mistake, scan};
use super::{Node, Operator};
use crate::error::{Error, Result, refuse};
use crate::limits::{FORMULA_DEPTH, FORMULA_LENGTH};

/// A formula as it was typed. The last node is the cost.
pub struct Tree {
    pub nodes: Vec<Node>,
    /// The numbers among the nodes that a parameter stands for.
    pub letters: Vec<(usize, Letter)>,
}

struct Parser<'a> {
    scan: Scan,
    parameters: &'a [(Letter, f64)],
    at: usize,
    tree: Tree,
    depth: usize,
    /// Directly inside `|…|`, where a bar closes and does not open.
    in_bars: bool,
}

pub fn tokens(text: &str, dimension: usize, declared: &[Letter]) -> Result<Scan> {
    if text.chars().nth(FORMULA_LENGTH).is_some() {
        refuse!("cost", "is longer than the limit of {FORMULA_LENGTH} characters");
    }
    if text.trim().is_empty() {
        refuse!("cost", "is empty; type a function such as (x1 - cos(t))^2");
    }
    scan(text, dimension, declared)
}

pub fn parse(text: &str, dimension: usize, parameters: &[(Letter, f64)]) -> Result<Tree> {
    let declared: Vec<Letter> = parameters.iter().map(|(letter, _)| letter.clone()).collect();
    let scan = tokens(text, dimension, &declared)?;
    if let Some(at) = scan.typed.iter().position(|c| *c == NORM).filter(|_| dimension > 1) {
        return Err(mistake(at, at + 1, "here x is x1 and not a vector, so write the norm out, as in x1^2 + x2^2"));
    }
    let tree = Tree { nodes: Vec::new(), letters: Vec::new() };
    let mut parser = Parser { scan, parameters, at: 0, tree, depth: 0, in_bars: false };
    parser.sum()?;
    match parser.next().kind {
        TokenKind::End => Ok(parser.tree),
        TokenKind::Symbol(')') => Err(parser.here("this bracket closes nothing")),
        TokenKind::Symbol(',') => Err(parser.here("unexpected comma; write decimals with a point")),
        _ => Err(parser.here("expected an operator")),
    }
}

impl Parser<'_> {
    fn next(&self) -> Token {
        self.scan.tokens[self.at]
    }

    fn here(&self, what: &str) -> Error {
        mistake(self.next().start, self.next().end, what)
    }

    fn take(&mut self, symbol: char) -> bool {
        let found = matches!(self.next().kind, TokenKind::Symbol(c) if c == symbol);
        self.at += usize::from(found);
        found
    }

    fn is_at_digits(&self) -> bool {
        matches!(self.next().kind, TokenKind::Leaf(Node::Number(v)) if v != std::f64::consts::PI && v != std::f64::consts::E)
    }

    fn push(&mut self, node: Node) -> usize {
        self.tree.nodes.push(node);
        self.tree.nodes.len() - 1
    }

    fn sum(&mut self) -> Result<usize> {
        let mut left = self.product()?;
        loop {
            let operator = match () {
                () if self.take('+') => Operator::Add,
                () if self.take('-') => Operator::Subtract,
                () => return Ok(left),
            };
            let right = self.product()?;
            left = self.push(Node::Binary(operator, left, right));
        }
    }

    fn product(&mut self) -> Result<usize> {
        let mut left = self.signed()?;
        loop {
            let operator = match self.next().kind {
                _ if self.take('*') => Operator::Multiply,
                _ if self.take('/') => Operator::Divide,
                _ if self.is_at_digits() => return Err(self.here("expected an operator before this number")),
                TokenKind::Symbol('(') => Operator::Multiply,
                TokenKind::Symbol('|') if !self.in_bars => Operator::Multiply,
                TokenKind::Symbol(_) | TokenKind::End => return Ok(left),
                _ => Operator::Multiply,
            };
            let right = self.signed()?;
            left = self.push(Node::Binary(operator, left, right));
        }
    }

    /// Every recursion passes through here, so this is where nesting is counted.
    fn nested(&mut self, read: fn(&mut Self) -> Result<usize>) -> Result<usize> {
        if self.depth > FORMULA_DEPTH {
            return Err(self.here(&format!("nested deeper than the limit of {FORMULA_DEPTH} levels")));
        }
        self.depth += 1;
        let node = read(self)?;
        self.depth -= 1;
        Ok(node)
    }

    fn signed(&mut self) -> Result<usize> {
        self.nested(Self::signed_power)
    }

    fn signed_power(&mut self) -> Result<usize> {
        let node = if self.take('-') {
            let operand = self.signed()?;
            self.push(Node::Call(Function::Negate, operand))
        } else if self.take('+') {
            self.signed()?
        } else {
            let base = self.atom()?;
            if self.take('^') {
                let exponent = self.signed()?;
                self.push(Node::Binary(Operator::Power, base, exponent))
            } else {
                base
            }
        };
        Ok(node)
    }

    /// A sum up to the symbol `close`, for the bracket or bar `open`.
    fn enclosed(&mut self, open: Token, close: char) -> Result<usize> {
        let outer = std::mem::replace(&mut self.in_bars, close == '|');
        let inner = self.sum()?;
        self.in_bars = outer;
        match self.next().kind {
            _ if self.take(close) => Ok(inner),
            TokenKind::End => Err(mistake(open.start, open.end, "this bracket is never closed")),
            _ => Err(self.here(&format!("expected “{close}”"))),
        }
    }

    fn opening(&mut self, name: Token) -> Result<Token> {
        let open = self.next();
        if self.take('(') {
            return Ok(open);
        }
        Err(mistake(name.start, name.end, "a function needs brackets round its argument, as in sin(t)"))
    }

    /// One argument of a LaTeX command.
    fn group(&mut self) -> Result<usize> {
        match self.next().kind {
            TokenKind::Symbol('(') => self.atom(),
            _ => self.nested(Self::atom),
        }
    }

    /// The argument of a LaTeX function, which may have no brackets.
    fn argument(&mut self) -> Result<usize> {
        if matches!(self.next().kind, TokenKind::Symbol('(' | '|')) {
            return self.group();
        }
        let (first, unclear) =
            (self.tree.nodes.len(), "it is not clear where the function's argument ends; put brackets round it");
        let mut left = self.signed()?;
        loop {
            let moves = self.tree.nodes[first..].iter().any(|node| matches!(node, Node::Time | Node::Variable(_)));
            match self.next().kind {
                TokenKind::Leaf(_) | TokenKind::Letter(_) | TokenKind::Fraction if !moves && !self.is_at_digits() => {}
                TokenKind::Leaf(_) | TokenKind::Letter(_) | TokenKind::Fraction | TokenKind::Symbol('/' | '(') => {
                    return Err(self.here(unclear));
                }
                _ => return Ok(left),
            }
            let right = self.signed()?;
            left = self.push(Node::Binary(Operator::Multiply, left, right));
        }
    }

    fn root(&mut self) -> Result<Node> {
        if self.scan.typed.get(self.next().start) != Some(&'[') {
            return Ok(Node::Call(Function::Sqrt, self.group()?));
        }
        let (degree, radicand, one) = (self.group()?, self.group()?, self.push(Node::Number(1.0)));
        let exponent = self.push(Node::Binary(Operator::Divide, one, degree));
        if !matches!(self.tree.nodes[degree], Node::Number(degree) if degree % 2.0 == 1.0) {
            return Ok(Node::Binary(Operator::Power, radicand, exponent));
        }
        // An odd root has the sign of what it is the root of.
        let [sign, size] = [Function::Sign, Function::Abs].map(|function| self.push(Node::Call(function, radicand)));
        Ok(Node::Binary(Operator::Multiply, sign, self.push(Node::Binary(Operator::Power, size, exponent))))
    }

    fn call(&mut self, function: Function, name: Token) -> Result<Node> {
        let latex = self.scan.typed[name.start] == '\\';
        if latex && function == Function::Sqrt {
            return self.root();
        }
        let power = if self.take('^') { Some(self.group()?) } else { None };
        if power.is_some_and(|power| !matches!(self.tree.nodes[power], Node::Number(value) if value >= 0.0)) {
            let what = "a function takes only a plain power, as in sin^2(t). Write arcsin or 1/sin(t)";
            return Err(mistake(name.start, name.end, what));
        }
        let argument =
            if latex { self.argument()? } else { self.opening(name).and_then(|open| self.enclosed(open, ')'))? };
        let call = Node::Call(function, argument);
        Ok(power.map_or(call, |power| Node::Binary(Operator::Power, self.push(call), power)))
    }

    /// The end of the bracket that comes next, if that reads as a function's argument rather than as a factor. It does
    /// where it holds one variable alone, or else t with neither a variable nor a function.
    fn arguments_end(&self) -> Option<Token> {
        let (open, rest) = self.scan.tokens[self.at..].split_first()?;
        if self.scan.typed.get(open.start) != Some(&'(') {
            return None;
        }
        let mut depth = 1;
        let ends = |token: &Token| {
            depth += i32::from(matches!(token.kind, TokenKind::Symbol('(')))
                - i32::from(matches!(token.kind, TokenKind::Symbol(')')));
            depth == 0 || (depth == 1 && matches!(token.kind, TokenKind::Symbol(',')))
        };
        let end = rest.iter().position(ends)?;
        let has = |is: fn(TokenKind) -> bool| rest[..end].iter().any(|token| is(token.kind));
        let has_variable = has(|kind| matches!(kind, TokenKind::Leaf(Node::Variable(_))));
        let has_call = has(|kind| matches!(kind, TokenKind::Function(_) | TokenKind::Pair(_)));
        let is_of_time = has(|kind| matches!(kind, TokenKind::Leaf(Node::Time))) && !has_variable && !has_call;
        (is_of_time || (has_variable && end == 1)).then(|| rest[end])
    }

    fn parameter(&mut self, place: usize, token: Token) -> Result<Node> {
        let letter = self.scan.letters[place].clone();
        if let Some(close) = self.arguments_end() {
            let what = "this looks like a function that is not defined; write it out, or put * for a product";
            return Err(mistake(token.start, close.end, what));
        }
        let Some((_, value)) = self.parameters.iter().find(|(declared, _)| *declared == letter) else {
            let key = letter.key();
            let what = format!("“{key}” has no value. Give it one, as \"parameters\": {{\"{key}\": 1}}");
            return Err(mistake(token.start, token.end, &what));
        };
        self.tree.letters.push((self.tree.nodes.len(), letter));
        Ok(Node::Number(*value))
    }

    fn atom(&mut self) -> Result<usize> {
        let token = self.next();
        match token.kind {
            TokenKind::End => return Err(self.here("the formula ends too early")),
            TokenKind::Symbol(c) if c != '(' && c != '|' => {
                return Err(self.here("expected a number, a variable or a bracket"));
            }
            _ => self.at += 1,
        }
        let node = match token.kind {
            TokenKind::Leaf(node) => node,
            TokenKind::Letter(place) => self.parameter(place, token)?,
            TokenKind::Function(function) => self.call(function, token)?,
            TokenKind::Fraction => Node::Binary(Operator::Divide, self.group()?, self.group()?),
            TokenKind::Pair(operator) => {
                let open = self.opening(token)?;
                Node::Binary(operator, self.enclosed(open, ',')?, self.enclosed(open, ')')?)
            }
            TokenKind::Symbol('|') => Node::Call(Function::Abs, self.enclosed(token, '|')?),
            _ => return self.enclosed(token, ')'),
        };
        Ok(self.push(node))
    }
}
