//! Splits a formula into tokens, accepting the spellings that people type and paste.

use std::f64::consts::{E, PI};

use super::function::{Function, NAMES};
use super::{Node, Operator};
use crate::error::{Error, Result};
use crate::text::excerpt;

#[derive(Clone, Copy)]
pub enum TokenKind {
    Leaf(Node),
    Function(Function),
    /// `min`, `max` or `pow`.
    Pair(Operator),
    Symbol(char),
    End,
}

#[derive(Clone, Copy)]
pub struct Token {
    pub kind: TokenKind,
    pub start: usize,
    pub end: usize,
}

pub fn mistake(start: usize, end: usize, what: &str) -> Error {
    Error::new("cost", format!("{what} (at character {})", start + 1)).pointing_at(start, end)
}

fn plain(c: char) -> char {
    match c {
        '−' | '–' | '—' | '‐' | '‑' => '-',
        '×' | '·' | '⋅' | '∗' => '*',
        '÷' | '∕' | '⁄' => '/',
        '[' | '{' => '(',
        ']' | '}' => ')',
        '₀'..='₉' => char::from(b'0' + (c as u32 - '₀' as u32) as u8),
        _ => c.to_ascii_lowercase(),
    }
}

fn superscript(c: char) -> Option<char> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁻".chars().zip("0123456789-".chars()).find(|(raised, _)| *raised == c).map(|(_, c)| c)
}

struct Scanner {
    text: Vec<char>,
    dimension: usize,
}

impl Scanner {
    fn skip(&self, from: usize, test: impl Fn(char) -> bool) -> usize {
        from + self.text[from..].iter().take_while(|c| test(**c)).count()
    }

    fn slice(&self, start: usize, end: usize) -> String {
        self.text[start..end].iter().collect()
    }

    fn number(&self, start: usize) -> Result<(TokenKind, usize)> {
        let mut end = self.skip(start, |c| c.is_ascii_digit() || c == '.');
        if self.text.get(end) == Some(&'e') {
            let digits = end + 1 + usize::from(matches!(self.text.get(end + 1), Some('+' | '-')));
            if self.text.get(digits).is_some_and(char::is_ascii_digit) {
                end = self.skip(digits, |c| c.is_ascii_digit());
            }
        }
        match self.slice(start, end).parse::<f64>() {
            Ok(value) if value.is_finite() => Ok((TokenKind::Leaf(Node::Number(value)), end)),
            _ => Err(mistake(start, end, &format!("“{}” is not a number", excerpt(&self.slice(start, end), 20)))),
        }
    }

    /// `x`, `y`, `z`, `x2`, `x_2`, `x_{2}`.
    fn variable(&self, start: usize) -> Result<(TokenKind, usize)> {
        let underscore = self.text.get(start + 1) == Some(&'_');
        let braced = underscore && self.text.get(start + 2) == Some(&'(');
        let first = start + 1 + usize::from(underscore) + usize::from(braced);
        let last = self.skip(first, |c| c.is_ascii_digit());
        let end =
            if last > first { last + usize::from(braced && self.text.get(last) == Some(&')')) } else { start + 1 };
        let index = match (self.text[start], last > first) {
            ('x', true) => self.slice(first, last).parse().unwrap_or(usize::MAX),
            (letter, false) => letter as usize - 'x' as usize + 1,
            _ => 0,
        };
        let name = excerpt(&self.slice(start, end), 20);
        if index == 0 {
            return Err(mistake(start, end, &format!("“{name}” is not a variable; they are x1, x2, … or x, y, z")));
        }
        if index > self.dimension {
            return Err(mistake(start, end, &format!("“{name}” is beyond the dimension, {}", self.dimension)));
        }
        Ok((TokenKind::Leaf(Node::Variable(index - 1)), end))
    }

    /// The longest known name here, so that `2xy` and `pit` are products.
    fn name(&self, start: usize) -> Result<(TokenKind, usize)> {
        let others = [
            ("min", TokenKind::Pair(Operator::Min)),
            ("max", TokenKind::Pair(Operator::Max)),
            ("pow", TokenKind::Pair(Operator::Power)),
            ("√", TokenKind::Function(Function::Sqrt)),
            ("pi", TokenKind::Leaf(Node::Number(PI))),
            ("π", TokenKind::Leaf(Node::Number(PI))),
            ("e", TokenKind::Leaf(Node::Number(E))),
            ("t", TokenKind::Leaf(Node::Time)),
        ];
        let known = NAMES.iter().map(|(name, function)| (*name, TokenKind::Function(*function))).chain(others);
        let here =
            known.filter(|(name, _)| name.chars().enumerate().all(|(i, c)| self.text.get(start + i) == Some(&c)));
        match here.max_by_key(|(name, _)| name.len()) {
            Some((name, kind)) => Ok((kind, start + name.chars().count())),
            None if matches!(self.text[start], 'x'..='z') => self.variable(start),
            None => {
                let first = start - self.text[..start].iter().rev().take_while(|c| c.is_alphabetic()).count();
                let end = self.skip(start + 1, char::is_alphabetic);
                let name = excerpt(&self.slice(first, end), 20);
                let help = "use x1, x2, … (or x, y, z), t, pi, e, and functions such as sin, exp and log";
                Err(mistake(first, end, &format!("unknown name “{name}”; {help}")))
            }
        }
    }
}

pub fn scan(text: &str, dimension: usize) -> Result<Vec<Token>> {
    let scanner = Scanner { text: text.chars().map(plain).collect(), dimension };
    let mut tokens = Vec::new();
    // A pasted "f(x, t) =" is not part of the cost.
    let heading = scanner.text.iter().position(|c| *c == '=').filter(|_| text.trim_start().starts_with("f("));
    let mut start = heading.map_or(0, |equals| equals + 1);
    while let Some(&c) = scanner.text.get(start) {
        let (kind, end) = match c {
            _ if c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}') => {
                start += 1;
                continue;
            }
            '0'..='9' | '.' => scanner.number(start)?,
            '*' if scanner.text.get(start + 1) == Some(&'*') => (TokenKind::Symbol('^'), start + 2),
            '+' | '-' | '*' | '/' | '^' | '(' | ')' | ',' | '|' => (TokenKind::Symbol(c), start + 1),
            '½' => (TokenKind::Leaf(Node::Number(0.5)), start + 1),
            _ if superscript(c).is_some() => {
                let end = scanner.skip(start, |c| superscript(c).is_some());
                let digits: String = scanner.text[start..end].iter().filter_map(|c| superscript(*c)).collect();
                let exponent: i32 = digits.parse().map_err(|_| mistake(start, end, "this exponent is not a number"))?;
                tokens.push(Token { kind: TokenKind::Symbol('^'), start, end });
                (TokenKind::Leaf(Node::Number(exponent.into())), end)
            }
            _ if c.is_alphabetic() || c == '√' => scanner.name(start)?,
            _ => return Err(mistake(start, start + 1, &format!("unexpected “{}”", excerpt(&c.to_string(), 1)))),
        };
        tokens.push(Token { kind, start, end });
        start = end;
    }
    tokens.push(Token { kind: TokenKind::End, start, end: start });
    Ok(tokens)
}
