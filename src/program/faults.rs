//! What is wrong with a program, at its line and in a mathematician's words.

use std::ops::Range;

use rhai::{EvalAltResult, ParseError, ParseErrorType, Position};

use super::lint::{GIVEN, is_assigned, is_declared, namesake};
use super::statements::TOO_DEEP;
use super::tokens::tokens;
use super::{Phase, Program};
use crate::error::Error;
use crate::limits::PROGRAM_VARIABLES;

/// A refusal that points at some bytes of a text. `when` follows the line's number.
pub fn at(phase: Phase, text: &str, bytes: Range<usize>, when: &str, why: &str) -> Error {
    let line = 1 + text[..bytes.start].matches('\n').count();
    let [start, end] = [bytes.start, bytes.end].map(|byte| text[..byte].chars().count());
    Error::new(phase.key(), format!("line {line}{when}: {why}")).pointing_at(start, end)
}

/// The bytes of a line, less its margins. Rhai's columns are not those of the user's text. Without a line, the last.
fn line(text: &str, position: Position) -> Range<usize> {
    let lines = text.trim_end().split_inclusive('\n').take(position.line().unwrap_or(usize::MAX));
    let (start, own) = lines.fold((0, ""), |(start, last), line| (start + last.len(), line));
    start + own.len() - own.trim_start().len()
        ..(start + own.trim_end().len()).max(start + own.len() - own.trim_start().len())
}

fn undefined(program: &Program, phase: Phase, name: &str) -> String {
    let occurs = |phase: Phase, test: fn(&[_], usize) -> bool| {
        let all = tokens(program.text(phase));
        (0..all.len()).any(|i| all[i].is(name) && test(&all, i))
    };
    match (GIVEN.iter().find(|(other, ..)| *other == name), namesake(name)) {
        (Some((_, arguments, _)), _) => format!("{name} is a function, and is written {name}({arguments})"),
        (_, Some(other)) => format!("{name} has no value. Is {other} meant?"),
        _ if occurs(phase, is_declared) => {
            format!(
                "{name} has no value here: a let holds only after it, and within its braces. To keep {name} from sample to sample, put its let in start"
            )
        }
        _ if Phase::ALL.into_iter().any(|other| occurs(other, is_declared)) => {
            format!("{name} has no value here. To keep it from phase to phase, put its let in start")
        }
        _ if Phase::ALL.into_iter().any(|other| occurs(other, is_assigned)) => {
            format!(
                "{name} is new, and needs a let: let {name} = …; To keep it from sample to sample, put that in start"
            )
        }
        _ => format!("{name} has no value. Give it one with let, or in the program's parameters"),
    }
}

pub fn of_syntax(program: &Program, phase: Phase, ParseError(kind, position): &ParseError) -> Error {
    let why = match &**kind {
        ParseErrorType::VariableUndefined(name) => undefined(program, phase, name),
        ParseErrorType::MissingToken(sign, _) => match sign.as_str() {
            ";" => "a statement must end with ;. Or there is one bracket too many".into(),
            "{" => "what is repeated, or done on a condition, goes in braces: { … }".into(),
            "in" => "a loop is written for i in 0..Np { … }".into(),
            "," => "a comma or a closing bracket is missing".into(),
            sign => format!("a {sign} is missing"),
        },
        ParseErrorType::Reserved(word) | ParseErrorType::ForbiddenVariable(word) => {
            format!("“{word}” cannot be used: the language keeps it for itself")
        }
        ParseErrorType::UnexpectedEOF => "the program ends in the middle of a statement".into(),
        ParseErrorType::ExprTooDeep => TOO_DEEP.into(),
        ParseErrorType::LiteralTooLarge(_, most) => format!("a list can have {most} items at most"),
        ParseErrorType::AssignmentToConstant(_) | ParseErrorType::AssignmentToInvalidLHS(_) => {
            "only a variable can be given a value. To compare, write ==".into()
        }
        ParseErrorType::VariableExpected => "a name must follow let or for".into(),
        ParseErrorType::LoopBreak => "break and continue belong inside a loop".into(),
        _ => "this cannot be read: a value or a sign is missing, or out of place".into(),
    };
    let text = program.text(phase);
    at(phase, text, line(text, *position), "", &why)
}

pub fn of_run(phase: Phase, text: &str, k: usize, error: &EvalAltResult) -> Error {
    let why = match error.unwrap_inner() {
        EvalAltResult::ErrorRuntime(why, _) | EvalAltResult::ErrorTerminated(why, _) => why.to_string(),
        EvalAltResult::ErrorFunctionNotFound(call, _) => {
            let name = call.split(' ').next().unwrap_or_default();
            let arguments = GIVEN.iter().find(|(other, ..)| *other == name).map(|(_, arguments, _)| arguments);
            arguments.map_or(format!("{name} cannot be used so"), |them| format!("{name} is written {name}({them})"))
        }
        EvalAltResult::ErrorMismatchDataType(wanted, ..) if wanted == "bool" => {
            "a condition must be a comparison, such as norm(g) > 1".into()
        }
        EvalAltResult::ErrorMismatchDataType(..)
        | EvalAltResult::ErrorIndexingType(..)
        | EvalAltResult::ErrorBitFieldBounds(..) => "only a vector or a list has items".into(),
        EvalAltResult::ErrorVariableNotFound(name, _) => {
            format!("{name} has no value, since start ended before its let")
        }
        EvalAltResult::ErrorFor(_) => "a loop runs over a range, as in for i in 0..Np".into(),
        EvalAltResult::ErrorAssignmentToConstant(..) | EvalAltResult::ErrorNonPureMethodCallOnConstant(..) => {
            "what is given cannot be changed. Copy it with let".into()
        }
        EvalAltResult::ErrorTooManyVariables(_) => format!("there are more than {PROGRAM_VARIABLES} variables"),
        _ => "this cannot be computed".into(),
    };
    let when = if k > 1 { format!(", at sample {k}") } else { String::new() };
    at(phase, text, line(text, error.position()), &when, &why)
}
