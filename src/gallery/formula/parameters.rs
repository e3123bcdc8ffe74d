//! The values of a typed cost's free letters.

use serde_json::{Map, Value};

use super::expression::letter::Letter;
use crate::check;
use crate::error::{Result, refuse};
use crate::limits::FORMULA_PARAMETERS;
use crate::text::excerpt;

/// By name, in the order of the file.
pub type Parameters = Map<String, Value>;

pub fn values(parameters: Option<&Parameters>) -> Result<Vec<(Letter, f64)>> {
    if parameters.is_some_and(|parameters| parameters.len() > FORMULA_PARAMETERS) {
        refuse!("parameters", "has more than the limit of {FORMULA_PARAMETERS} letters");
    }
    let mut values: Vec<(Letter, f64)> = Vec::new();
    for (key, value) in parameters.into_iter().flatten() {
        let field = format!("parameters.{}", excerpt(key, 20));
        let Some(letter) = Letter::named(key) else {
            refuse!(field, "must be named by a letter such as a, omega or k_1, and not x, y, z, t or e");
        };
        if values.iter().any(|(other, _)| *other == letter) {
            refuse!(field, "is a second value for {}", letter.key());
        }
        let value = value.as_f64().unwrap_or(f64::NAN);
        check::finite(&field, value)?;
        values.push((letter, value));
    }
    Ok(values)
}
