//! Splits a formula into tokens, accepting the spellings that people type and paste.

use super::function::Function;
use super::latex::{self, NORM};
use super::letter::Letter;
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

pub struct Scanner<'a> {
    /// In small letters, and with plain signs and brackets.
    pub text: Vec<char>,
    pub scan: Scan,
    pub dimension: usize,
    /// The letters that have a value.
    pub declared: &'a [Letter],
    /// Where the last letter ended that is Latin, alone and not declared.
    pub last_stray: Option<usize>,
}

impl Scanner<'_> {
    pub fn skip(&self, from: usize, test: impl Fn(char) -> bool) -> usize {
        from + self.text[from..].iter().take_while(|c| test(**c)).count()
    }

    fn slice(&self, start: usize, end: usize) -> String {
        self.text[start..end].iter().collect()
    }

    /// A mistake whose message starts with the text at fault, after `before`.
    pub fn quoting(&self, start: usize, end: usize, before: &str, after: &str) -> Error {
        let quoted: String = self.scan.typed[start..end].iter().collect();
        mistake(start, end, &format!("{before}“{}”{after}", excerpt(&quoted, 20)))
    }

    /// Whether the next token is a whole argument, and so one character, as in `\frac12`, `\frac x2` and `\sin^23t`.
    pub fn is_bare_argument(&self) -> bool {
        use TokenKind::{Fraction, Function, Leaf, Letter, Symbol};
        let last = |back: usize| self.scan.tokens.iter().nth_back(back).map(|token| token.kind);
        matches!(
            (last(1), last(0)),
            (_, Some(Fraction)) | (Some(Fraction), Some(Leaf(_) | Letter(_))) | (Some(Function(_)), Some(Symbol('^')))
        )
    }

    /// The end of the 1 or the 2 of a norm, which says nothing more about one number. No other subscript stands alone.
    fn norm_subscript(&self, start: usize) -> Result<usize> {
        let (subscript, length) = Letter::subscript(&self.scan.typed[start..]);
        let why = match self.scan.tokens.last().map(|token| (token.kind, self.scan.typed[token.start])) {
            Some((_, NORM)) if subscript == "1" || subscript == "2" => return Ok(start + length),
            Some((_, NORM)) => "only the norms 1 and 2 are read; write this one out",
            Some((TokenKind::Pair(_), _)) => "a condition is not read here; make it the regularizer or the constraint",
            _ => "unexpected “_”",
        };
        Err(mistake(start, start + length.max(1), why))
    }

    /// Where a capital T is an exponent among parameters, and so a transpose.
    fn transpose(&self) -> Option<usize> {
        let raised = |at: &usize| self.text[..*at].iter().rfind(|c| !" (".contains(**c)) == Some(&'^');
        let mut capitals = self.scan.tokens.iter().map(|token| token.start).filter(|at| self.scan.typed[*at] == 'T');
        capitals.find(raised).filter(|_| !self.scan.letters.is_empty())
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
}

pub fn scan(text: &str, dimension: usize, declared: &[Letter]) -> Result<Scan> {
    let mut typed: Vec<char> = text.chars().collect();
    latex::strip_markup(&mut typed);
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
            '_' => {
                start = scanner.norm_subscript(start)?;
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
    if let Some(at) = scanner.transpose() {
        return Err(mistake(at, at + 1, "vectors and matrices are not read; write the products out"));
    }
    scanner.scan.tokens.push(Token { kind: TokenKind::End, start, end: start });
    Ok(scanner.scan)
}
