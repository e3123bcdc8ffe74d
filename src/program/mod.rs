//! A method that its user has written, in Rhai. `docs/programs.md` describes what a program may use.

mod arithmetic;
mod compile;
mod faults;
mod functions;
pub mod lint;
mod oracle;
mod running;
mod statements;
mod tokens;
mod values;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

pub use self::running::{Inputs, Running};
use self::tokens::{Kind, tokens};
use crate::check;
use crate::error::{Result, refuse};
use crate::limits::{PROGRAM_LENGTH, PROGRAM_PARAMETERS};
use crate::text::excerpt;

/// Three texts in Rhai, which replace a method's predictor and solver.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(deny_unknown_fields, expecting = "an object")]
pub struct Program {
    /// Run once. Its `let`s last for the run.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub start: Option<String>,
    /// Run while waiting for each sample.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub predict: Option<String>,
    /// Run when it arrives.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub correct: Option<String>,
    /// Each is a constant, a slider and a key for sweeps.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(as = "Option<std::collections::BTreeMap<String, f64>>"))]
    pub parameters: Option<Map<String, Value>>,
}

/// JSON tells 1 from 1.0, and this does not.
impl PartialEq for Program {
    fn eq(&self, other: &Self) -> bool {
        Phase::ALL.into_iter().all(|phase| self.text(phase) == other.text(phase))
            && self.constants().eq(other.constants())
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Phase {
    Start,
    Predict,
    Correct,
}

impl Phase {
    const ALL: [Self; 3] = [Self::Start, Self::Predict, Self::Correct];

    fn key(self) -> &'static str {
        ["start", "predict", "correct"][self as usize]
    }
}

impl Program {
    /// From the text of each phase. A blank one is left out.
    pub fn new(texts: [&str; 3], parameters: &[(&str, f64)]) -> Self {
        let [start, predict, correct] = texts.map(|text| (!text.trim().is_empty()).then(|| text.to_owned()));
        let parameters: Map<_, _> = parameters.iter().map(|(name, value)| ((*name).into(), (*value).into())).collect();
        Self { start, predict, correct, parameters: (!parameters.is_empty()).then_some(parameters) }
    }

    pub fn text(&self, phase: Phase) -> &str {
        [&self.start, &self.predict, &self.correct][phase as usize].as_deref().unwrap_or_default()
    }

    /// Whether a name occurs in it, outside comments.
    pub fn uses(&self, name: &str) -> bool {
        Phase::ALL.into_iter().any(|phase| self.uses_in(phase, name))
    }

    fn uses_in(&self, phase: Phase, name: &str) -> bool {
        let text = self.text(phase);
        text.contains(name) && tokens(text).iter().any(|token| token.is(name))
    }

    fn constants(&self) -> impl Iterator<Item = (&str, f64)> {
        self.parameters.iter().flatten().map(|(name, value)| (name.as_str(), value.as_f64().unwrap_or(f64::NAN)))
    }

    /// All that can be checked without running it.
    pub fn check(&self) -> Result<()> {
        if self.constants().count() > PROGRAM_PARAMETERS {
            refuse!("parameters", "has more than the limit of {PROGRAM_PARAMETERS} names");
        }
        for (name, value) in self.constants() {
            let field = format!("parameters.{}", excerpt(name, 30));
            if !lint::is_free(name) {
                refuse!(
                    field,
                    "must be a name of its own, such as beta or gain_2, and not one that a program is given"
                );
            }
            check::finite(&field, value)?;
        }
        if let Some(phase) = Phase::ALL.into_iter().find(|phase| self.text(*phase).len() > PROGRAM_LENGTH) {
            refuse!(phase.key(), "is longer than the limit of {PROGRAM_LENGTH} characters");
        }
        compile::compile(&compile::engine(), self).map(drop)
    }

    /// Makes its parameters the names that it reads and never defines. A new one starts at `value`.
    pub fn adopt_free_names(&mut self, value: f64) {
        let all: Vec<_> = Phase::ALL.iter().flat_map(|phase| tokens(self.text(*phase))).collect();
        let defined: Vec<&str> = (0..all.len())
            .filter(|i| lint::is_declared(&all, *i) || lint::is_assigned(&all, *i))
            .map(|i| all[i].text)
            .collect();
        let is_value = |i: &usize| all[*i].kind == Kind::Name && !all.get(i + 1).is_some_and(|next| next.is("("));
        let names = (0..all.len()).filter(is_value).map(|i| all[i].text);
        let entry = |name: &str| {
            let kept = self.parameters.as_ref().and_then(|old| old.get(name));
            (name.to_owned(), kept.cloned().unwrap_or(value.into()))
        };
        let free: Map<_, _> = names.filter(|name| lint::is_free(name) && !defined.contains(name)).map(entry).collect();
        self.parameters = (!free.is_empty()).then_some(free);
    }
}
