//! Checks of users' numbers, each naming the field that fails.

use crate::error::{Result, refuse};
use crate::limits::MAGNITUDE;
use crate::text::{counted, number};

pub fn finite(field: &str, value: f64) -> Result<()> {
    if !value.is_finite() {
        refuse!(field, "must be a finite number");
    }
    if value.abs() > MAGNITUDE {
        refuse!(field, "must be at most {MAGNITUDE:e} in size, not {value:e}");
    }
    Ok(())
}

pub fn positive(field: &str, value: f64) -> Result<()> {
    finite(field, value)?;
    if value <= 0.0 {
        refuse!(field, "must be above 0, not {}", number(value));
    }
    if value < 1.0 / MAGNITUDE {
        refuse!(field, "must be at least 1e-30, not {value:e}");
    }
    Ok(())
}

pub fn nonnegative(field: &str, value: f64) -> Result<()> {
    finite(field, value)?;
    if value < 0.0 {
        refuse!(field, "must be 0 or more, not {}", number(value));
    }
    Ok(())
}

pub fn count(field: &str, value: usize, least: usize, most: usize) -> Result<()> {
    if !(least..=most).contains(&value) {
        refuse!(field, "must be from {least} to {most}, not {value}");
    }
    Ok(())
}

/// `each` completes "needs 3 numbers, one for each …".
pub fn length(field: &str, found: usize, length: usize, each: &str) -> Result<()> {
    if found != length {
        refuse!(field, "needs {}, one for each {each}, but has {found}", counted(length, "number"));
    }
    Ok(())
}

/// Its [`length`], and each of its numbers.
pub fn vector(field: &str, values: &[f64], wanted: usize, each: &str) -> Result<()> {
    length(field, values.len(), wanted, each)?;
    match values.iter().position(|v| v.is_nan() || v.abs() > MAGNITUDE) {
        Some(i) => finite(&format!("{field}[{i}]"), values[i]),
        None => Ok(()),
    }
}

/// The number of columns of a matrix given as rows of equal length.
pub fn matrix(field: &str, rows: &[Vec<f64>], most_rows: usize, most_columns: usize) -> Result<usize> {
    let columns = rows.first().map_or(0, Vec::len);
    if columns == 0 {
        refuse!(field, "needs at least one row with at least one number");
    }
    if rows.len() > most_rows {
        refuse!(field, "has {} rows; the limit is {most_rows}", rows.len());
    }
    if columns > most_columns {
        refuse!(field, "has {columns} columns; the limit is {most_columns}");
    }
    for (i, row) in rows.iter().enumerate() {
        vector("", row, columns, "column of the first row")
            .map_err(|e| crate::error::Error::new(format!("{field}[{i}]{}", e.field()), e.message()))?;
    }
    Ok(columns)
}
