//! What is written out before a scenario is read: one number for a whole vector of a signal, since its length may come
//! from anywhere in the scenario, and the ways of writing that there is no bound.

use foretrack_core::Part;
use serde::Deserialize;
use serde_json::Value;

use crate::error::Error;
use crate::fields::signal::{SIGNAL_VECTORS, signal_width};
use crate::gallery::ProblemKind;
use crate::limits::MAGNITUDE;

/// The sinusoids and walks within a value, each by its pointer and its field.
fn signals(value: &Value, pointer: &str, field: &str) -> Vec<(String, String)> {
    match value {
        Value::Object(_) if value["kind"] == "sinusoid" || value["kind"] == "walk" => {
            vec![(pointer.into(), field.into())]
        }
        Value::Object(fields) => (fields.iter())
            .flat_map(|(key, value)| signals(value, &format!("{pointer}/{key}"), &format!("{field}.{key}")))
            .collect(),
        Value::Array(items) => (items.iter().enumerate().filter(|(_, item)| item.is_object()))
            .flat_map(|(i, item)| signals(item, &format!("{pointer}/{i}"), &format!("{field}[{i}]")))
            .collect(),
        _ => Vec::new(),
    }
}

/// Returns the refusal of the first that nothing gives a length. That may come of another fault, so it is written as
/// one component, for the rest to be read.
pub fn spread_signals(scenario: &mut Value) -> Option<Error> {
    let (kind, mut refusal) = (ProblemKind::deserialize(&scenario["problem"]["kind"]).ok()?, None);
    for (pointer, field) in signals(&scenario["problem"], "/problem", "problem") {
        let width = scenario.pointer(&pointer).and_then(signal_width);
        let width = width.or_else(|| kind.signal_width(scenario, &pointer));
        for name in SIGNAL_VECTORS {
            let value = scenario.pointer_mut(&format!("{pointer}/{name}"));
            let Some(value) = value.filter(|value| value.is_number()) else { continue };
            if width.is_none() {
                let or = if name == "start" { "" } else { ", or for the phase" };
                refusal.get_or_insert(Error::new(
                    format!("{field}.{name}"),
                    format!(
                        "is one number, but nothing says how many components it stands for. Give a list for it{or}"
                    ),
                ));
            }
            *value = vec![value.take(); width.unwrap_or(1)].into();
        }
    }
    refusal
}

/// Writes 1e20 for a bound that is too large for any other field, and for a null among a signal's rows.
pub fn mark_absent_bounds(holder: &mut Value) {
    fn mark(value: &mut Value, none: f64, in_rows: bool) {
        match value {
            Value::Null if in_rows => *value = none.into(),
            Value::Number(number) if number.as_f64().is_some_and(|bound| bound.abs() > MAGNITUDE) => {
                *value = none.into()
            }
            Value::Array(items) => items.iter_mut().for_each(|item| mark(item, none, in_rows)),
            Value::Object(signal) => {
                let rows = signal.get_mut("rows").and_then(Value::as_array_mut).into_iter().flatten();
                rows.filter(|row| row.is_array()).for_each(|row| mark(row, none, true));
            }
            _ => {}
        }
    }
    for (key, field) in holder.as_object_mut().into_iter().flatten() {
        match Part::deserialize(&Value::from(key.as_str())).ok().and_then(Part::no_bound) {
            Some(none) => mark(field, none, false),
            // A user's own letters may have any name.
            None if key == "parameters" => {}
            None => mark_absent_bounds(field),
        }
    }
}
