//! From a program's texts to Rhai's syntax trees.

use rhai::{AST, Engine, Scope};

use super::lint::{GIVEN, LIST, Lint, outermost};
use super::tokens::{Token, tokens};
use super::{Phase, Program, faults};
use crate::error::Result;
use crate::limits::{PROGRAM_DEPTH, PROGRAM_LIST, PROGRAM_VARIABLES};

/// It has no functions at all, so a program reaches only those that are then registered.
pub fn engine() -> Engine {
    let mut engine = Engine::new_raw();
    // Rhai's own operators would divide whole numbers without a remainder.
    engine.set_fast_operators(false).set_strict_variables(true);
    engine.set_max_expr_depths(PROGRAM_DEPTH).set_max_variables(PROGRAM_VARIABLES).set_max_array_size(PROGRAM_LIST);
    engine
}

/// Hands each `[a, b]` to a function that makes it one of our lists. Rhai's own arrays nest, and are copied whole
/// at no charge, so a program must never hold one. Lines stay as they are.
fn with_own_lists(text: &str, all: &[Token]) -> String {
    let (mut out, mut copied, mut literals) = (String::new(), 0, Vec::new());
    for (i, token) in all.iter().enumerate() {
        let is_literal = token.is("[") && !(i > 0 && all[i - 1].ends_value());
        literals.extend(token.is("[").then_some(is_literal));
        if is_literal || (token.is("]") && literals.pop() == Some(true)) {
            out += &text[copied..token.start];
            out += &if is_literal { format!(" {LIST}([") } else { "])".into() };
            copied = token.end();
        }
    }
    out + &text[copied..]
}

pub fn compile(engine: &Engine, program: &Program) -> Result<[AST; 3]> {
    let lasting = outermost(&tokens(program.text(Phase::Start)));
    let parameters: Vec<&str> = program.constants().map(|(name, _)| name).collect();
    let mut scope = Scope::new();
    for name in GIVEN.iter().filter(|(_, arguments, _)| arguments.is_empty()).map(|(name, ..)| name).chain(&parameters)
    {
        scope.push(*name, ());
    }
    let mut tree = |phase: Phase| {
        let text = program.text(phase);
        let all = &tokens(text);
        let lasting = if phase == Phase::Start { &[][..] } else { &lasting };
        if let Some((i, why)) = (Lint { all, phase, lasting, parameters: &parameters }).fault() {
            return Err(faults::at(phase, text, all[i].start..all[i].end(), "", &why));
        }
        lasting.iter().for_each(|name| _ = scope.push(*name, ()));
        engine.compile_with_scope(&scope, with_own_lists(text, all)).map_err(|e| faults::of_syntax(program, phase, &e))
    };
    Ok([tree(Phase::Start)?, tree(Phase::Predict)?, tree(Phase::Correct)?])
}
