//! Scenarios to and from JSON.
//!
//! The format tags a variant with a `kind` beside its fields. Serde loses the path of an error inside
//! such a variant, so `{"kind": k, …}` is nested as `{k: {…}}` on the way in and flattened on the way out.

use serde::de::DeserializeOwned;
use serde_json::{Map, Value};
use serde_path_to_error::{Path, Segment};

use super::{Spec, VERSION};
use crate::error::{Error, Result, refuse};
use crate::limits::{METHODS, SCENARIO_BYTES, SCENARIO_NUMBERS};
use crate::text::excerpt;

/// The fields that are a signal, and those that may be.
const SIGNALS: [&str; 3] = ["signal", "demand", "reference"];
const MOVABLE: [&str; 5] = ["c", "center", "lower", "upper", "b"];

/// The pointers of the signals in a problem that is in the public format.
fn signals(holder: &Value) -> Vec<String> {
    let agents = holder["problem"]["agents"].as_array().map_or(0, Vec::len);
    let movable = ["constraint", "regularizer"]
        .into_iter()
        .flat_map(|term| MOVABLE.map(|field| format!("/problem/{term}/{field}")));
    (SIGNALS.iter().map(|field| format!("/problem/{field}")))
        .chain((0..agents).map(|i| format!("/problem/agents/{i}/signal")))
        .filter(|pointer| holder.pointer(pointer).is_some_and(|slot| !slot.is_null()))
        .chain(
            movable
                .filter(|pointer| !pointer.ends_with("/b") || holder["problem"]["regularizer"]["kind"] == "halfspace")
                .filter(|pointer| holder.pointer(pointer).is_some_and(Value::is_object)),
        )
        .collect()
}

/// `methods[0].solver`, from `/methods/0/solver`.
pub(super) fn field_of(pointer: &str) -> String {
    let name = |part: &str| if part.parse::<usize>().is_ok() { format!("[{part}]") } else { format!(".{part}") };
    pointer.split('/').skip(1).map(name).collect::<String>()[1..].into()
}

fn explain(path: &Path, error: &serde_json::Error, whole: &str) -> Error {
    let (mut field, mut last) = (String::new(), "");
    for segment in path {
        match segment {
            Segment::Seq { index } => field += &format!("[{index}]"),
            // The kind of a signal that stands for numbers.
            Segment::Map { .. } if MOVABLE.contains(&last) => last = "signal",
            Segment::Map { key } => (field, last) = (format!("{field}.{}", excerpt(key, 40)), key),
            _ => {}
        }
    }
    let mut message = error.to_string();
    if let Some(name) = message.strip_prefix("missing field `").and_then(|rest| rest.split('`').next()) {
        field += &format!(".{name}");
        message = "is missing".into();
    } else if message.starts_with("unknown variant")
        && (SIGNALS.contains(&last) || ["problem", "regularizer"].contains(&last))
    {
        field += ".kind";
    }
    message = foretrack_table::plain_message(message);
    if error.is_syntax() || error.is_eof() {
        message = format!("is not valid JSON: {message}");
    }
    Error::new(field.strip_prefix('.').unwrap_or(whole), excerpt(&message, 300))
}

/// Makes `1000.0` the whole number that it is.
fn tidy(value: &mut Value) {
    match value {
        Value::Number(number) if number.is_f64() => {
            if let Some(whole) = number.as_f64().filter(|v| v.fract() == 0.0 && v.abs() < 1e15) {
                *value = Value::from(whole as i64);
            }
        }
        Value::Array(items) => items.iter_mut().for_each(tidy),
        Value::Object(fields) => fields.values_mut().for_each(tidy),
        _ => {}
    }
}

fn drop_nulls(value: &mut Value) {
    if let Value::Object(fields) = value {
        fields.retain(|_, field| !field.is_null());
        fields.values_mut().for_each(drop_nulls);
    }
}

/// Parses any JSON within the limits. `whole` names it in errors.
pub fn parse(text: &str, whole: &str) -> Result<Value> {
    if text.len() > SCENARIO_BYTES {
        refuse!(whole, "is larger than the limit of {} MB", SCENARIO_BYTES >> 20);
    }
    if text.bytes().filter(|byte| matches!(byte, b',' | b'[')).count() > SCENARIO_NUMBERS {
        refuse!(whole, "holds more than the limit of {SCENARIO_NUMBERS} values");
    }
    let text = text.trim_start_matches('\u{feff}');
    if text.trim().is_empty() {
        refuse!(whole, "is empty");
    }
    // Tracking the path is slow, so it is done only to explain a failure.
    let mut value: Value = serde_json::from_str(text).map_err(|plain| {
        match serde_path_to_error::deserialize::<_, Value>(&mut serde_json::Deserializer::from_str(text)) {
            Err(error) => explain(error.path(), error.inner(), whole),
            Ok(_) => Error::new(whole, format!("is not valid JSON: {plain}")),
        }
    })?;
    tidy(&mut value);
    Ok(value)
}

/// Any type from its JSON, with the field's path in errors.
pub fn typed<T: DeserializeOwned>(value: &Value, whole: &str) -> Result<T> {
    serde_path_to_error::deserialize(value).map_err(|e| explain(e.path(), e.inner(), whole))
}

/// Turns `{"kind": k, …}` into `{k: {…}}`.
pub fn nest(slot: &mut Value, field: &str) -> Result<()> {
    let Value::Object(mut fields) = slot.take() else { refuse!(field, "must be an object with a kind") };
    let Some(Value::String(kind)) = fields.shift_remove("kind") else {
        refuse!(format!("{field}.kind"), "is missing, or is not text")
    };
    *slot = Value::Object(Map::from_iter([(kind, Value::Object(fields))]));
    Ok(())
}

/// The reverse.
fn flatten(value: &mut Value, pointer: &str) {
    if let Some(Value::Object(nested)) = value.pointer_mut(pointer)
        && let Some((kind, Value::Object(mut fields))) = std::mem::take(nested).into_iter().next()
    {
        fields.retain(|_, field| !field.is_null());
        *nested = [("kind".into(), Value::String(kind))].into_iter().chain(fields).collect();
    }
}

pub fn from_value(value: Value) -> Result<Spec> {
    let Some(fields) = value.as_object() else { refuse!("scenario", "must be a JSON object") };
    if let Some(version) = fields.get("version").filter(|version| version.as_u64() != Some(VERSION.into())) {
        refuse!(
            "version",
            "must be {VERSION}, not {}. A newer file needs a newer Foretrack",
            excerpt(&version.to_string(), 20)
        );
    }
    with_problem(value, "scenario")
}

/// For a problem whose signal comes from elsewhere: takes that field out, whatever it holds, so that it
/// reads as `SignalSpec::Awaited`.
pub fn take_signal(holder: &mut Value) -> Option<Value> {
    holder.get_mut("problem")?.as_object_mut()?.shift_remove("signal")
}

/// A scenario whose signal is still to come.
pub struct Unfed {
    pub spec: Spec,
    /// All that is kept of the signal that it named.
    pub noise: Option<crate::run::signal::Noise>,
    pub has_steps: bool,
}

/// Reads a scenario that may leave out its signal and its steps.
pub fn unfed(mut value: Value, ignore_steps: bool) -> Result<Unfed> {
    let noise = take_signal(&mut value).and_then(|signal| signal.get("noise").cloned()).unwrap_or_default();
    let has_steps = !ignore_steps && value.get("steps").is_some();
    if let Some(fields) = value.as_object_mut().filter(|_| !has_steps) {
        fields.insert("steps".into(), 1.into());
    }
    let spec = from_value(value)?;
    if noise.is_array() {
        refuse!("problem.signal.noise", "found a list, expected an object");
    }
    Ok(Unfed { spec, noise: typed(&noise, "").map_err(|e| e.within("problem.signal.noise"))?, has_steps })
}

/// Any type with a `problem` field, from its JSON.
pub fn with_problem<T: DeserializeOwned>(mut value: Value, whole: &str) -> Result<T> {
    // Serde would take a list for an object, and fill the fields in order.
    let parts = (0..METHODS).flat_map(|i| ["", "/predictor", "/solver"].map(|part| format!("/methods/{i}{part}")));
    let signals = signals(&value);
    let of_signals = signals.iter().flat_map(|signal| [format!("{signal}/noise"), format!("{signal}/time")]);
    let own = ["constraint", "noise", "gusts", "sensors"].map(|field| format!("/problem/{field}"));
    let listed = |list: &str| {
        (0..value["problem"][list].as_array().map_or(0, Vec::len))
            .map(|i| format!("/problem/{list}/{i}"))
            .collect::<Vec<_>>()
    };
    let mut objects = parts.chain(own).chain(of_signals).chain(["agents", "generators"].into_iter().flat_map(listed));
    if let Some(pointer) = objects.find(|pointer| value.pointer(pointer).is_some_and(Value::is_array)) {
        refuse!(field_of(&pointer), "found a list, expected an object");
    }
    signals.iter().try_for_each(|pointer| super::shorthand::spread_sinusoid(&mut value, pointer))?;
    // Inner ones first.
    for pointer in signals.iter().map(String::as_str).chain(["/problem/regularizer", "/problem"]) {
        if let Some(slot) = value.pointer_mut(pointer).filter(|slot| !slot.is_null()) {
            nest(slot, &field_of(pointer))?;
        }
    }
    typed(&value, whole)
}

pub fn read(text: &str) -> Result<Spec> {
    let spec = from_value(parse(text, "scenario")?)?;
    spec.check()?;
    Ok(spec)
}

pub fn to_value(spec: &Spec) -> Value {
    let mut value = serde_json::to_value(spec).unwrap_or_default();
    drop_nulls(&mut value);
    ["/problem", "/problem/regularizer"].into_iter().for_each(|pointer| flatten(&mut value, pointer));
    signals(&value).iter().for_each(|pointer| flatten(&mut value, pointer));
    tidy(&mut value);
    value
}

/// One line for each field, each method and each row of a matrix.
pub fn pretty(value: &Value) -> String {
    fn write(value: &Value, depth: usize, out: &mut String) {
        let (brackets, entries): (_, Vec<(Option<&String>, &Value)>) = match value {
            Value::Object(fields) => (['{', '}'], fields.iter().map(|(key, field)| (Some(key), field)).collect()),
            Value::Array(items) if items.iter().any(|item| item.is_array() || item.is_object()) => {
                (['[', ']'], items.iter().map(|item| (None, item)).collect())
            }
            _ => return *out += &value.to_string(),
        };
        out.push(brackets[0]);
        for (i, (key, entry)) in entries.into_iter().enumerate() {
            *out += &format!("{}\n{}", if i == 0 { "" } else { "," }, "  ".repeat(depth + 1));
            match key {
                Some(key) => {
                    *out += &format!("{}: ", Value::from(key.as_str()));
                    write(entry, depth + 1, out);
                }
                None => *out += &entry.to_string(),
            }
        }
        *out += &format!("\n{}{}", "  ".repeat(depth), brackets[1]);
    }
    let mut out = String::new();
    write(value, 0, &mut out);
    out
}
