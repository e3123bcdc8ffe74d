//! Reads tables as people really save them. Whatever is skipped, filled or assumed gets a note, and
//! what cannot be decided gets an error that names the option which decides it.

mod cell;
mod dates;
mod decode;
mod delimiter;
mod finish;
mod layout;
mod merge;
mod order;
mod sheet;
mod stations;
mod steps;
mod timeline;
mod values;

pub use decode::decode;
use serde::{Deserialize, Serialize};

use crate::error::{Result, refuse};
use crate::limits::{TABLE_BYTES, TABLE_CELLS};
use crate::matrix::Matrix;
use crate::text::excerpt;

pub struct File {
    pub name: String,
    pub bytes: Vec<u8>,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Standardise {
    /// One mean and one deviation for the whole table.
    Global,
    Columns,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Delimiter {
    Tab,
    Semicolon,
    Pipe,
    Comma,
    Space,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Decimal {
    Point,
    Comma,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

#[derive(Clone, Default, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "TableOptions", optional_fields))]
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
}

#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Table {
    pub columns: Vec<String>,
    /// Oldest first.
    pub rows: Matrix,
    pub notes: Vec<String>,
    /// Longitude and latitude for each column, when all are known.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub coordinates: Option<Vec<[f64; 2]>>,
    /// The names that the `columns` option can choose from, and whether each was kept.
    #[serde(skip)]
    pub available: Vec<(String, bool)>,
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
        let sheet =
            sheet::read(file, options, files.len() > 1).map_err(|e| crate::error::Error::new(&name, e.message()))?;
        cells += sheet.columns.iter().map(|column| column.values.len()).sum::<usize>();
        if cells > TABLE_CELLS {
            refuse!(name, "brings the total above the limit of {TABLE_CELLS} values. Choose fewer columns");
        }
        sheets.push(sheet);
    }
    finish::finish(merge::merge(sheets)?, options)
}

/// A list for a note, cut short if it is long.
fn listed<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    let mut items = items.into_iter();
    let shown: Vec<String> = items.by_ref().take(8).map(|item| item.to_string()).collect();
    match items.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

fn quoted(text: &str) -> String {
    format!("“{}”", excerpt(text, 40))
}
