//! Faults in how a program's statements are put together: those that would silently do nothing, and depth.

use super::lint::is_assignment;
use super::tokens::{Kind, Token};
use crate::limits::PROGRAM_DEPTH;

/// The functions that change their first argument, and so need no `=`.
const CHANGING: [&str; 4] = ["push", "insert", "remove", "truncate"];

pub const TOO_DEEP: &str = "this is nested too deeply, or has too many terms. Split it up with let";

/// What is between a bracket and its partner, or else the whole text.
#[derive(Default)]
struct Group<'a> {
    /// The tokens at which it, and its current statement, start.
    opened: usize,
    statement: usize,
    is_bracketed: bool,
    /// Whether its last statement is the value of something, as in `let a = if b { c } else { d };`.
    gives_value: bool,
    declared: Vec<&'a str>,
    /// The operators in the current statement or argument, and the depth of the deepest group in that.
    operators: usize,
    inner: usize,
    /// An upper bound on the depth of the syntax tree of all that has ended. Rhai bounds each chain of operators, but
    /// not a chain within a chain.
    depth: usize,
}

impl Group<'_> {
    fn end_term(&mut self) {
        self.depth = self.depth.max(self.operators + self.inner);
        (self.operators, self.inner) = (0, 0);
    }
}

fn starts_block(token: &Token) -> bool {
    ["if", "for", "while", "loop", "{"].contains(&token.text)
}

fn keeps_nothing(statement: &[Token]) -> bool {
    let has_effect = |token: &Token| {
        token.kind == Kind::Keyword || is_assignment(token.text) || CHANGING.contains(&token.text) || token.is("{")
    };
    !statement.is_empty() && !statement.iter().any(has_effect)
}

/// The first token that is at fault, and why.
pub fn fault(all: &[Token]) -> Option<(usize, String)> {
    let text = |i: usize| all.get(i).map_or("", |token| token.text);
    let mut open = vec![Group::default()];
    for i in 0..=all.len() {
        let (outer, [group]) = open.split_last_chunk_mut()?;
        let ends_statement = !group.is_bracketed && [";", "}", ""].contains(&text(i));
        if ends_statement && !(group.gives_value && text(i) != ";") && keeps_nothing(&all[group.statement..i]) {
            let why = "this computes a value and keeps nothing. Write x = … to move the iterate, or let to name it";
            return Some((group.statement, why.into()));
        }
        match text(i) {
            "" if !outer.is_empty() => {
                return Some((group.opened, format!("the partner of this {} is missing", text(group.opened))));
            }
            "return" if ![";", "}", ""].contains(&text(i + 1)) => {
                return Some((
                    i,
                    "return only ends the phase, and takes no value. The answer is x: write x = …".into(),
                ));
            }
            ".." if text(i + 1) == "0" && text(i + 2) == "{" => {
                return Some((i, "a range counts upwards, so this loop would never run. Write 0..n".into()));
            }
            "let" | "const" if outer.iter().any(|outer| outer.declared.contains(&text(i + 1))) => {
                let name = text(i + 1);
                let why = "exists outside these braces, and a new one would not change it. Leave out the let";
                return Some((i + 1, format!("{name} {why}, or choose another name")));
            }
            "let" | "const" => group.declared.push(text(i + 1)),
            "," => group.end_term(),
            ";" => {
                group.end_term();
                group.statement = i + 1;
            }
            "(" | "[" | "{" => {
                let first = &all[group.statement];
                let is_value = group.is_bracketed || !starts_block(first);
                let gives_value = is_value || (group.gives_value && ["if", "{"].contains(&first.text));
                let is_bracketed = text(i) != "{";
                group.operators += 1;
                open.push(Group { opened: i, statement: i + 1, is_bracketed, gives_value, ..Group::default() });
            }
            ")" | "]" | "}" if !outer.is_empty() => {
                group.end_term();
                let depth = open.pop()?.depth;
                let group = open.last_mut()?;
                group.inner = group.inner.max(depth);
                if text(i) == "}" && starts_block(&all[group.statement]) && text(i + 1) != "else" {
                    group.end_term();
                    group.statement = i + 1;
                }
            }
            "" => {}
            _ => group.operators += usize::from(all[i].kind == Kind::Sign),
        }
        let depth = open.last().map_or(0, |group| group.depth.max(group.operators + group.inner));
        if depth.max(open.len()) > PROGRAM_DEPTH {
            return Some((i.min(all.len() - 1), TOO_DEEP.into()));
        }
    }
    None
}
