//! Splits a formula into tokens, accepting the spellings that people type and paste.

use std::f64::consts::{E, PI};

use super::function::{Function, NAMES};
use super::latex::{self, NORM};
use super::letter::{Letter, starts_with};
use super::{Node, Operator};
use crate::error::{Error, Result};
use crate::text::excerpt;

#[derive(Clone, Copy)]
pub enum TokenKind {
    Leaf(Node),
    /// By its place among the letters of the scan.
    Letter(usize),
    Function(Function),
    /// `min`, `max` or `pow`.
    Pair(Operator),
    Fraction,
    Symbol(char),
    End,
}

#[derive(Clone, Copy)]
pub struct Token {
    pub kind: TokenKind,
    pub start: usize,
    pub end: usize,
}

pub struct Scan {
    pub tokens: Vec<Token>,
    /// In the order in which they first appear.
    pub letters: Vec<Letter>,
    /// The text, with its capitals and its own kinds of bracket.
    pub typed: Vec<char>,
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
        NORM => '|',
        '₀'..='₉' => char::from(b'0' + (c as u32 - '₀' as u32) as u8),
        _ => c.to_ascii_lowercase(),
    }
}

fn superscript(c: char) -> Option<char> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁻".chars().zip("0123456789-".chars()).find(|(raised, _)| *raised == c).map(|(_, c)| c)
}

struct Scanner<'a> {
    text: Vec<char>,
    scan: Scan,
    dimension: usize,
    /// The letters that have a value.
    declared: &'a [Letter],
    /// Where the last letter ended that is Latin, alone and not declared.
    last_stray: Option<usize>,
}

impl Scanner<'_> {
    fn skip(&self, from: usize, test: impl Fn(char) -> bool) -> usize {
        from + self.text[from..].iter().take_while(|c| test(**c)).count()
    }

    fn slice(&self, start: usize, end: usize) -> String {
        self.text[start..end].iter().collect()
    }

    /// A mistake whose message starts with the text at fault, after `before`.
    fn quoting(&self, start: usize, end: usize, before: &str, after: &str) -> Error {
        let quoted: String = self.scan.typed[start..end].iter().collect();
        mistake(start, end, &format!("{before}“{}”{after}", excerpt(&quoted, 20)))
    }

    /// Whether the next token is a whole argument of `\frac`, and so one character, as in `\frac12` and `\frac x2`.
    fn is_bare_argument(&self) -> bool {
        use TokenKind::{Fraction, Leaf, Letter};
        let last = |back: usize| self.scan.tokens.iter().nth_back(back).map(|token| token.kind);
        matches!((last(1), last(0)), (_, Some(Fraction)) | (Some(Fraction), Some(Leaf(_) | Letter(_))))
    }

    fn number(&self, start: usize) -> Result<(TokenKind, usize)> {
        let mut end = self.skip(start, |c| c.is_ascii_digit() || c == '.');
        if self.is_bare_argument() {
            end = start + 1;
        } else if self.text.get(end) == Some(&'e') {
            let digits = end + 1 + usize::from(matches!(self.text.get(end + 1), Some('+' | '-')));
            if self.text.get(digits).is_some_and(char::is_ascii_digit) {
                end = self.skip(digits, |c| c.is_ascii_digit());
            }
        }
        match self.slice(start, end).parse::<f64>() {
            Ok(value) if value.is_finite() => Ok((TokenKind::Leaf(Node::Number(value)), end)),
            _ => Err(self.quoting(start, end, "", " is not a number")),
        }
    }

    /// `x`, `y`, `z`, `x2`, `x_2`, `x_{2}`.
    fn variable(&self, start: usize, subscript: &str, end: usize) -> Result<(TokenKind, usize)> {
        let index = match (self.text[start], subscript) {
            (letter, "") => letter as usize - 'x' as usize + 1,
            ('x', digits) if digits.bytes().all(|c| c.is_ascii_digit()) => digits.parse().unwrap_or(usize::MAX),
            _ => 0,
        };
        if index == 0 {
            return Err(self.quoting(start, end, "", " is not a variable; they are x1, x2, … or x, y, z"));
        }
        if index > self.dimension {
            return Err(self.quoting(start, end, "", &format!(" is beyond the dimension, {}", self.dimension)));
        }
        Ok((TokenKind::Leaf(Node::Variable(index - 1)), end))
    }

    /// The longest name of a function here, or π.
    fn known(&self, start: usize) -> Option<(TokenKind, usize)> {
        let others = [
            ("min", TokenKind::Pair(Operator::Min)),
            ("max", TokenKind::Pair(Operator::Max)),
            ("pow", TokenKind::Pair(Operator::Power)),
            ("√", TokenKind::Function(Function::Sqrt)),
            ("pi", TokenKind::Leaf(Node::Number(PI))),
            ("π", TokenKind::Leaf(Node::Number(PI))),
            ("log_2", TokenKind::Function(Function::Log2)),
            ("log_(2)", TokenKind::Function(Function::Log2)),
            ("log_(10)", TokenKind::Function(Function::Log10)),
        ];
        let known = NAMES.iter().map(|(name, function)| (*name, TokenKind::Function(*function))).chain(others);
        let here = known.filter(|(name, _)| starts_with(&self.text[start..], name));
        here.max_by_key(|(name, _)| name.len()).map(|(name, kind)| (kind, start + name.chars().count()))
    }

    /// The run of letters that this one is in.
    fn word(&self, at: usize) -> (usize, usize) {
        let before = self.text[..at].iter().rev().take_while(|c| c.is_alphabetic()).count();
        (at - before, self.skip(at + 1, char::is_alphabetic))
    }

    fn unknown(&self, at: usize) -> Error {
        let ((first, end), help) = (
            self.word(at),
            "; use x1, x2, … (or x, y, z), t, pi, e, and functions such as sin, exp and log. Any other letter is a parameter: put * between two",
        );
        self.quoting(first, end, "unknown name ", help)
    }

    /// Whether a letter with no value is more likely part of a misspelt word, as in `foo` and `tg(x)`.
    fn is_in_word(&mut self, at: usize) -> bool {
        let (first, end) = self.word(at);
        let second = self.last_stray.replace(at + 1).is_some_and(|last| last > first);
        let ends_in_function = (at + 1..end).any(|from| self.known(from).is_some_and(|(_, to)| to >= end));
        let called = self.text.get(end) == Some(&'(') && self.text[first..end].iter().all(char::is_ascii);
        if called && !ends_in_function { end - first >= 2 } else { second && end - first >= 3 }
    }

    /// The longest name here, so that `2xy` and `pit` are products.
    fn name(&mut self, start: usize) -> Result<(TokenKind, usize)> {
        if let Some(known) = self.known(start) {
            return Ok(known);
        }
        let Some((base, length)) = Letter::base(&self.scan.typed[start..]) else { return Err(self.unknown(start)) };
        let rest = if self.is_bare_argument() { &[] } else { &self.scan.typed[start + length..] };
        let (subscript, more) = Letter::subscript(rest);
        let (letter, end) = (Letter { base, subscript }, start + length + more);
        // X, T and E mean what x, t and e do, unless they are given a value.
        let declared = self.declared.contains(&letter);
        match base.to_ascii_lowercase() {
            _ if declared => {}
            'x'..='z' => return self.variable(start, &letter.subscript, end),
            't' if more == 0 || self.text[start + 1] != '_' => return Ok((TokenKind::Leaf(Node::Time), start + 1)),
            'e' if more == 0 || self.text[start + 1] != '_' => {
                return Ok((TokenKind::Leaf(Node::Number(E)), start + 1));
            }
            _ if !letter.is_free() => {
                return Err(self.quoting(start, end, "", " has a subscript of over eight characters"));
            }
            _ if base.is_ascii() && more == 0 && self.is_in_word(start) => return Err(self.unknown(start)),
            _ => {}
        }
        let letters = &mut self.scan.letters;
        let place = letters.iter().position(|known| *known == letter).unwrap_or(letters.len());
        letters.extend((place == letters.len()).then_some(letter));
        Ok((TokenKind::Letter(place), end))
    }

    fn command(&mut self, start: usize) -> Result<(TokenKind, usize)> {
        let name = latex::command(&self.scan.typed, start);
        let end = start + 1 + name.chars().count();
        if matches!(&name[..], "frac" | "tfrac" | "dfrac") {
            return Ok((TokenKind::Fraction, end));
        }
        let letter = Letter::base(&self.scan.typed[start + 1..]).filter(|(_, length)| *length > 1);
        match self.known(start + 1).map(|(_, to)| to).or(letter.map(|(_, length)| start + 1 + length)) {
            Some(to) if to >= end => self.name(start + 1),
            _ => Err(self.quoting(start, end, "", " is not among the LaTeX commands that are read; write it out")),
        }
    }
}

pub fn scan(text: &str, dimension: usize, declared: &[Letter]) -> Result<Scan> {
    let mut typed: Vec<char> = text.chars().collect();
    latex::undress(&mut typed);
    let text = typed.iter().copied().map(plain).collect();
    let scan = Scan { tokens: Vec::new(), letters: Vec::new(), typed };
    let (mut scanner, mut start) = (Scanner { text, scan, dimension, declared, last_stray: None }, 0);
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
            '\\' => scanner.command(start)?,
            // The 2 of a norm says nothing more about one number.
            '_' if start > 0 && scanner.scan.typed[..start].iter().rfind(|c| **c != ' ') == Some(&NORM) => {
                start += Letter::subscript(&scanner.scan.typed[start..]).1.max(1);
                continue;
            }
            _ if superscript(c).is_some() => {
                let end = scanner.skip(start, |c| superscript(c).is_some());
                let digits: String = scanner.text[start..end].iter().filter_map(|c| superscript(*c)).collect();
                let exponent: i32 = digits.parse().map_err(|_| mistake(start, end, "this exponent is not a number"))?;
                scanner.scan.tokens.push(Token { kind: TokenKind::Symbol('^'), start, end });
                (TokenKind::Leaf(Node::Number(exponent.into())), end)
            }
            _ if c.is_alphabetic() || c == '√' => scanner.name(start)?,
            _ => return Err(scanner.quoting(start, start + 1, "unexpected ", "")),
        };
        scanner.scan.tokens.push(Token { kind, start, end });
        start = end;
    }
    scanner.scan.tokens.push(Token { kind: TokenKind::End, start, end: start });
    Ok(scanner.scan)
}
