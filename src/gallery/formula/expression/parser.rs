//! Recursive descent over the usual grammar:
//!
//! ```text
//! sum     = product (("+" | "-") product)*
//! product = signed (("*" | "/") signed | power)*      a bare power is an implied product
//! signed  = ("+" | "-") signed | power
//! power   = atom ("^" signed)?                        so -x^2 = -(x^2) and 2^3^2 = 2^9
//! ```

use super::function::Function;
use super::token::{Token, TokenKind, mistake, scan};
use super::{Node, Operator};
use crate::error::{Error, Result, refuse};
use crate::limits::{FORMULA_DEPTH, FORMULA_LENGTH};

struct Parser {
    tokens: Vec<Token>,
    at: usize,
    nodes: Vec<Node>,
    depth: usize,
    /// Directly inside `|…|`, where a bar closes and does not open.
    in_bars: bool,
}

pub fn parse(text: &str, dimension: usize) -> Result<Vec<Node>> {
    if text.chars().nth(FORMULA_LENGTH).is_some() {
        refuse!("cost", "is longer than the limit of {FORMULA_LENGTH} characters");
    }
    if text.trim().is_empty() {
        refuse!("cost", "is empty; type a function such as (x1 - cos(t))^2");
    }
    let mut parser = Parser { tokens: scan(text, dimension)?, at: 0, nodes: Vec::new(), depth: 0, in_bars: false };
    parser.sum()?;
    match parser.next().kind {
        TokenKind::End => Ok(parser.nodes),
        TokenKind::Symbol(')') => Err(parser.here("this bracket closes nothing")),
        TokenKind::Symbol(',') => Err(parser.here("unexpected comma; write decimals with a point")),
        _ => Err(parser.here("expected an operator")),
    }
}

impl Parser {
    fn next(&self) -> Token {
        self.tokens[self.at]
    }

    fn here(&self, what: &str) -> Error {
        mistake(self.next().start, self.next().end, what)
    }

    fn take(&mut self, symbol: char) -> bool {
        let found = matches!(self.next().kind, TokenKind::Symbol(c) if c == symbol);
        self.at += usize::from(found);
        found
    }

    fn push(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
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
                TokenKind::Leaf(Node::Number(v)) if v != std::f64::consts::PI && v != std::f64::consts::E => {
                    return Err(self.here("expected an operator before this number"));
                }
                TokenKind::Leaf(_) | TokenKind::Function(_) | TokenKind::Pair(_) | TokenKind::Symbol('(') => {
                    Operator::Multiply
                }
                TokenKind::Symbol('|') if !self.in_bars => Operator::Multiply,
                _ => return Ok(left),
            };
            let right = self.signed()?;
            left = self.push(Node::Binary(operator, left, right));
        }
    }

    /// Every recursion passes through here, so this is where nesting is counted.
    fn signed(&mut self) -> Result<usize> {
        if self.depth > FORMULA_DEPTH {
            return Err(self.here(&format!("nested deeper than the limit of {FORMULA_DEPTH} levels")));
        }
        self.depth += 1;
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
        self.depth -= 1;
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
            TokenKind::Function(function) => {
                let open = self.opening(token)?;
                Node::Call(function, self.enclosed(open, ')')?)
            }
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
