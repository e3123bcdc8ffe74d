//! Reads tables as people really save them. Whatever is skipped, filled or assumed gets a note, and
//! what cannot be decided gets an error that names the option which decides it.

mod across;
mod aligned;
mod bindings;
mod calendar;
mod cell;
mod clocks;
mod dates;
mod delimiter;
mod finish;
mod header;
mod layout;
mod logs;
mod long;
mod markup;
mod merge;
mod names;
mod order;
mod settings;
mod sheet;
mod stations;
mod steps;
mod survey;
mod timeline;
mod values;

use foretrack_core::error::{Result, refuse};
use foretrack_core::text::{excerpt, listed};
use serde::{Deserialize, Serialize};

use crate::{TableData, Timestamps, decode};

const TABLE_BYTES: usize = 64 << 20;
const TABLE_CELLS: usize = 12_000_000;

pub struct File {
    pub name: String,
    pub bytes: Vec<u8>,
    /// For a sheet of a workbook, which comes as comma-separated text: a note that says which it is.
    pub sheet: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[cfg_attr(feature = "test-support", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Standardise {
    /// One mean and one deviation for the whole table.
    Global,
    Columns,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[cfg_attr(feature = "test-support", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Delimiter {
    Tab,
    Semicolon,
    Pipe,
    Comma,
    Space,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[cfg_attr(feature = "test-support", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Decimal {
    Point,
    Comma,
}

/// What comes first in a date.
#[derive(Clone, Copy, PartialEq, Deserialize)]
#[cfg_attr(feature = "test-support", derive(ts_rs::TS))]
pub enum DateOrder {
    #[serde(rename = "day-first")]
    Day,
    #[serde(rename = "month-first")]
    Month,
    #[serde(rename = "year-first")]
    Year,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[cfg_attr(feature = "test-support", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum RowOrder {
    File,
    Reversed,
    /// Sorted by time.
    Time,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[cfg_attr(feature = "test-support", derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum TableShape {
    /// A row for each sample.
    Rows,
    /// A row for each series at each time.
    Long,
    /// A column for each sample.
    Across,
}

#[derive(Clone, Default, Deserialize)]
#[cfg_attr(feature = "test-support", derive(ts_rs::TS), ts(rename = "TableOptions", optional_fields))]
#[serde(deny_unknown_fields)]
pub struct Options {
    /// The columns to keep, by name. By default, all that are numeric.
    pub columns: Option<Vec<String>>,
    /// Values that stand for a missing one, such as "-200".
    pub missing: Option<Vec<String>>,
    pub standardise: Option<Standardise>,
    pub delimiter: Option<Delimiter>,
    pub decimal: Option<Decimal>,
    pub dates: Option<DateOrder>,
    /// The line of the names, from 1, or 0 for none.
    pub header: Option<usize>,
    /// The time column, by its name or its number from 1, or "none".
    pub time: Option<String>,
    pub order: Option<RowOrder>,
    pub shape: Option<TableShape>,
    /// Whether to take a row at every usual step of time: the latest that was known then.
    pub resample: Option<bool>,
}

#[derive(Clone, Serialize)]
#[cfg_attr(feature = "test-support", derive(ts_rs::TS))]
pub struct Table {
    pub columns: Vec<String>,
    /// Oldest first.
    pub rows: Vec<Vec<f64>>,
    pub notes: Vec<String>,
    /// Longitude and latitude for each column, when all are known.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "test-support", ts(optional))]
    pub coordinates: Option<Vec<[f64; 2]>>,
    #[serde(skip)]
    pub time: Option<Timestamps>,
    #[serde(skip)]
    pub reading: Interpretation,
    /// The names that the `columns` option can choose from, and whether each was kept.
    #[serde(skip)]
    pub available: Vec<(String, bool)>,
}

impl Table {
    pub fn data(&self) -> TableData {
        let Self { columns, rows, coordinates, time, .. } = self.clone();
        TableData { columns, rows, coordinates, time }
    }
}

/// What the user can overrule. With several files, it is of the first.
#[derive(Clone, Default, Serialize)]
#[cfg_attr(feature = "test-support", derive(ts_rs::TS))]
pub struct Interpretation {
    /// The line of the names, or 0.
    pub header: usize,
    /// Every column that could be the time.
    pub names: Vec<String>,
    /// Whether the steps of time are uneven, before any resampling.
    pub uneven: bool,
}

/// The first lines of a file, cut short. None if it is not text.
pub fn first_lines(bytes: &[u8], count: usize) -> Option<Vec<String>> {
    let start = &bytes[..bytes.len().min(1 << 16)];
    // A cut within a character would pass for another encoding.
    let whole = std::str::from_utf8(start)
        .err()
        .filter(|cut| cut.error_len().is_none())
        .map_or(start.len(), |cut| cut.valid_up_to());
    Some(decode(&start[..whole]).ok()?.0.lines().take(count).map(|line| line.chars().take(300).collect()).collect())
}

/// Reads one file, or merges several on their time columns. A table of stations among them gives
/// coordinates.
pub fn read(files: &[File], options: &Options) -> Result<Table> {
    if files.is_empty() {
        refuse!("table", "no file was given");
    }
    let (mut sheets, mut cells) = (Vec::new(), 0);
    for file in files {
        let name = excerpt(&file.name, 80);
        if file.bytes.len() > TABLE_BYTES {
            refuse!(name, "is larger than the limit of {} MB", TABLE_BYTES >> 20);
        }
        let sheet = sheet::read(file, options, files.len() > 1)
            .map_err(|e| foretrack_core::error::Error::new(&name, e.message()))?;
        cells += sheet.columns.iter().map(|column| column.values.len()).sum::<usize>();
        if cells > TABLE_CELLS {
            refuse!(name, "brings the total above the limit of {TABLE_CELLS} values. Choose fewer columns");
        }
        sheets.push(sheet);
    }
    finish::finish(merge::merge(sheets, options)?, options)
}

/// A note that lists these, if there are any.
fn note_list(notes: &mut Vec<String>, what: &str, items: impl IntoIterator<Item = String>) {
    notes.extend(Some(listed(items)).filter(|list| !list.is_empty()).map(|list| format!("{what}: {list}.")));
}

fn quoted(text: &str) -> String {
    format!("“{}”", excerpt(text, 40))
}

fn all_digits(text: &str) -> bool {
    text.bytes().all(|b| b.is_ascii_digit())
}
