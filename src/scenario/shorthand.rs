//! One number for a whole vector of a sinusoid. It is written out before the scenario is read, since its length may
//! come from anywhere in the scenario.

use serde::Deserialize;
use serde_json::Value;

use crate::error::Error;
use crate::fields::signal::{SINUSOID_VECTORS, sinusoid_width};
use crate::gallery::ProblemKind;

/// The sinusoids within a value, each by its pointer and its field.
fn sinusoids(value: &Value, pointer: &str, field: &str) -> Vec<(String, String)> {
    match value {
        Value::Object(_) if value["kind"] == "sinusoid" => vec![(pointer.into(), field.into())],
        Value::Object(fields) => (fields.iter())
            .flat_map(|(key, value)| sinusoids(value, &format!("{pointer}/{key}"), &format!("{field}.{key}")))
            .collect(),
        Value::Array(items) => (items.iter().enumerate().filter(|(_, item)| item.is_object()))
            .flat_map(|(i, item)| sinusoids(item, &format!("{pointer}/{i}"), &format!("{field}[{i}]")))
            .collect(),
        _ => Vec::new(),
    }
}

/// Returns the refusal of the first that nothing gives a length. That may come of another fault, so it is written as
/// one component, for the rest to be read.
pub fn spread_sinusoids(scenario: &mut Value) -> Option<Error> {
    let (kind, mut refusal) = (ProblemKind::deserialize(&scenario["problem"]["kind"]).ok()?, None);
    for (pointer, field) in sinusoids(&scenario["problem"], "/problem", "problem") {
        let width = scenario.pointer(&pointer).and_then(sinusoid_width);
        let width = width.or_else(|| kind.signal_width(scenario, &pointer));
        for name in SINUSOID_VECTORS {
            let value = scenario.pointer_mut(&format!("{pointer}/{name}"));
            let Some(value) = value.filter(|value| value.is_number()) else { continue };
            if width.is_none() {
                refusal.get_or_insert(Error::new(format!("{field}.{name}"), "is one number, but nothing says how many components it stands for. Give a list for it, or for the phase"));
            }
            *value = vec![value.take(); width.unwrap_or(1)].into();
        }
    }
    refusal
}
