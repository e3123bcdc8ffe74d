//! The tokens that are spelled with letters: variables, functions, parameters and LaTeX's commands.

use std::f64::consts::{E, PI};

use super::function::{Function, NAMES};
use super::letter::{Letter, starts_with};
use super::token::{Scanner, TokenKind};
use super::{Node, Operator, latex};
use crate::error::{Error, Result};
use crate::text::all_digits;

impl Scanner<'_> {
    /// `x`, `y`, `z`, `x2`, `x_2`, `x_{2}`.
    fn variable(&self, start: usize, subscript: &str, end: usize) -> Result<(TokenKind, usize)> {
        let index = match (self.text[start], subscript) {
            (letter, "") => letter as usize - 'x' as usize + 1,
            ('x', digits) if all_digits(digits) => digits.parse().unwrap_or(usize::MAX),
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

    /// Whether a Latin letter is more likely part of a word: of a function that we lack, as in `tg(x)`, or, where
    /// it has no value, of a name such as `foo` or `Ts`.
    fn is_in_word(&mut self, at: usize, declared: bool) -> bool {
        let (first, end) = self.word(at);
        let second = !declared && self.last_stray.replace(at + 1).is_some_and(|last| last > first);
        let ends_in_function = (at + 1..end).any(|from| self.known(from).is_some_and(|(_, to)| to >= end));
        let called = self.text.get(end) == Some(&'(') && self.text[first..end].iter().all(char::is_ascii);
        let after_capital_t = at > first && self.scan.typed[at - 1] == 'T';
        after_capital_t || if called && !ends_in_function { end - first >= 2 } else { second && end - first >= 3 }
    }

    /// The letter here and the length of its spelling. In `etan(t)` that is e, and not η.
    fn base(&self, start: usize) -> Option<(char, usize)> {
        let (base, length) = Letter::base(&self.scan.typed[start..])?;
        let is_cut = (start + 1..start + length).any(|at| self.known(at).is_some());
        Some(if is_cut { (self.scan.typed[start], 1) } else { (base, length) })
    }

    /// The subscript here and its length. `k_ref` is one letter, but `k_px` may be two.
    fn subscript(&self, base: char, at: usize) -> Result<(String, usize)> {
        if self.is_bare_argument() {
            return Ok((String::new(), 0));
        }
        let (short, length) = Letter::subscript(&self.scan.typed[at..]);
        if length != 2 || self.text[at] != '_' || !self.text[at + 1].is_alphabetic() {
            return Ok((short, length));
        }
        let end = self.skip(at + 1, |c| c.is_ascii_alphanumeric());
        let word: String = self.scan.typed[at + 1..end].iter().collect();
        let has = |subscript: &str| self.declared.contains(&Letter { base, subscript: subscript.into() });
        let is_product = word[1..].contains(['x', 'y', 'z', 't']) || (at + 2..end).any(|at| self.known(at).is_some());
        match () {
            () if has(&word) || word == "max" || !is_product => Ok((word, end - at)),
            () if has(&short) => Ok((short, length)),
            () => Err(self.quoting(
                at,
                end,
                "the subscript ",
                " could end in two places; put it in braces, or a space after it",
            )),
        }
    }

    /// The longest name here, so that `2xy` and `pit` are products.
    pub fn name(&mut self, start: usize) -> Result<(TokenKind, usize)> {
        if let Some(known) = self.known(start) {
            return Ok(known);
        }
        let Some((base, length)) = self.base(start) else { return Err(self.unknown(start)) };
        let (subscript, more) = self.subscript(base, start + length)?;
        let (letter, end) = (Letter { base, subscript }, start + length + more);
        // X, T and E mean what x, t and e do, unless they are given a value.
        let declared = self.declared.contains(&letter);
        match Some(base.to_ascii_lowercase()).filter(|_| !declared) {
            Some('x'..='z') => return self.variable(start, &letter.subscript, end),
            Some('t') if more == 0 || self.text[start + 1] != '_' => {
                return Ok((TokenKind::Leaf(Node::Time), start + 1));
            }
            Some('e') if more == 0 || self.text[start + 1] != '_' => {
                return Ok((TokenKind::Leaf(Node::Number(E)), start + 1));
            }
            _ if !letter.is_free() => {
                return Err(self.quoting(start, end, "", " has a subscript of over eight characters"));
            }
            _ if base.is_ascii() && more == 0 && self.is_in_word(start, declared) => return Err(self.unknown(start)),
            _ => {}
        }
        let letters = &mut self.scan.letters;
        let place = letters.iter().position(|known| *known == letter).unwrap_or(letters.len());
        letters.extend((place == letters.len()).then_some(letter));
        Ok((TokenKind::Letter(place), end))
    }

    pub fn command(&mut self, start: usize) -> Result<(TokenKind, usize)> {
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
