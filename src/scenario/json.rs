//! Scenarios to and from JSON.

use serde::de::{Deserialize, DeserializeOwned, Deserializer};
use serde_json::{Map, Value};
use serde_path_to_error::{Path, Segment};

use super::reader::{OF_KIND, Reader};
use super::shorthand::{mark_absent_bounds, spread_signals};
use super::{Spec, VERSION};
use crate::error::{Error, Result, refuse};
use crate::fields::tagged::TAGGED;
use crate::limits::{SCENARIO_BYTES, SCENARIO_NUMBERS};
use crate::text::excerpt;

fn explain(path: &Path, error: &serde_json::Error, whole: &str) -> Error {
    let mut field = String::new();
    for segment in path {
        match segment {
            Segment::Seq { index } => field += &format!("[{index}]"),
            Segment::Map { key } => field += &format!(".{}", excerpt(key, 40)),
            _ => {}
        }
    }
    // The reader offers an object as an enum where no struct is asked for.
    let mut message = error.to_string().replacen("invalid type: enum", "invalid type: map", 1);
    if let Some(name) = message.strip_prefix("missing field `").and_then(|rest| rest.split('`').next()) {
        field += &format!(".{name}");
        message = "is missing".into();
    } else if let Some(rest) = message.strip_prefix(OF_KIND) {
        message = rest.into();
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
    traced(value, whole)
}

fn traced<'a, T: Deserialize<'a>>(from: impl Deserializer<'a, Error = serde_json::Error>, whole: &str) -> Result<T> {
    serde_path_to_error::deserialize(from).map_err(|e| explain(e.path(), e.inner(), whole))
}

/// Turns `{"kind": k, …}` into `{k: {…}}`, for a message to the module that is an enum.
pub fn nest(slot: &mut Value, field: &str) -> Result<()> {
    let Value::Object(mut fields) = slot.take() else { refuse!(field, "must be an object with a kind") };
    let Some(Value::String(kind)) = fields.shift_remove("kind") else {
        refuse!(format!("{field}.kind"), "is missing, or is not text")
    };
    *slot = Value::Object(Map::from_iter([(kind, Value::Object(fields))]));
    Ok(())
}

/// Gives each tagged enum its `kind`, and drops the fields that are null.
fn flatten(value: &mut Value) {
    match value {
        Value::Object(fields) => {
            if let Some(Value::Object(nested)) = fields.get_mut(TAGGED)
                && let Some((kind, Value::Object(inner))) = std::mem::take(nested).into_iter().next()
            {
                *fields = [("kind".into(), Value::String(kind))].into_iter().chain(inner).collect();
            }
            fields.retain(|_, field| !field.is_null());
            fields.values_mut().for_each(flatten);
        }
        Value::Array(items) => items.iter_mut().filter(|item| item.is_object()).for_each(flatten),
        _ => {}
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
pub struct WithoutSignal {
    pub spec: Spec,
    /// All that is kept of the signal that it named.
    pub noise: Option<crate::run::signal::Noise>,
    pub has_steps: bool,
}

/// Reads a scenario that may leave out its signal and its steps.
pub fn without_signal(mut value: Value, ignore_steps: bool) -> Result<WithoutSignal> {
    let noise = take_signal(&mut value).and_then(|signal| signal.get("noise").cloned()).unwrap_or_default();
    let has_steps = !ignore_steps && value.get("steps").is_some();
    if let Some(fields) = value.as_object_mut().filter(|_| !has_steps) {
        fields.insert("steps".into(), 1.into());
    }
    let spec = from_value(value)?;
    Ok(WithoutSignal {
        spec,
        noise: traced(Reader(&noise), "").map_err(|e| e.within("problem.signal.noise"))?,
        has_steps,
    })
}

/// Any type with a `problem` field, from its JSON.
pub fn with_problem<T: DeserializeOwned>(mut value: Value, whole: &str) -> Result<T> {
    value.get_mut("problem").into_iter().for_each(mark_absent_bounds);
    let refusal = spread_signals(&mut value);
    let read = traced(Reader(&value), whole)?;
    refusal.map_or(Ok(read), Err)
}

pub fn read(text: &str) -> Result<Spec> {
    let spec = from_value(parse(text, "scenario")?)?;
    spec.check()?;
    Ok(spec)
}

pub fn to_value(spec: &Spec) -> Value {
    let mut value = serde_json::to_value(spec).unwrap_or_default();
    flatten(&mut value);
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
