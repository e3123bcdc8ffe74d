//! Users' files, and the table read from them.

use wasm_bindgen::prelude::*;

use super::{named_text, plain, read};
use crate::error::Result;
use crate::scenario::json;
use crate::table::{self, File, Table};
use crate::web::with_table;

/// Files that are read together.
#[wasm_bindgen]
#[derive(Default)]
pub struct Files(Vec<File>);

#[wasm_bindgen]
impl Files {
    /// No files yet.
    #[wasm_bindgen(constructor)]
    pub fn new() -> Files {
        Self::default()
    }

    /// Adds a file.
    pub fn add(&mut self, name: String, bytes: Vec<u8>) {
        self.0.push(File { name, bytes });
    }

    /// Reads them, with the JSON of `TableOptions`.
    pub fn read(&self, options: &str) -> Result<Imported> {
        table::read(&self.0, &read(options, "options")?).map(Imported)
    }
}

/// A table that has been read.
#[wasm_bindgen]
pub struct Imported(Table);

#[wasm_bindgen]
impl Imported {
    /// The JSON of a `Table`, with at most this many rows.
    pub fn json(&self, most_rows: usize) -> String {
        let rows = &self.0.rows;
        let first = if most_rows < rows.len() { rows[..most_rows].to_vec().into() } else { rows.clone() };
        let table = Table { rows: first, ..self.0.clone() };
        serde_json::to_string(&table).unwrap_or_default()
    }

    /// The number of rows.
    #[wasm_bindgen(getter)]
    pub fn length(&self) -> usize {
        self.0.rows.len()
    }

    /// Each column that could be chosen, and whether it was.
    pub fn available(&self) -> JsValue {
        plain(&self.0.available)
    }

    /// The scenario with this table as its signal.
    #[wasm_bindgen(js_name = asSignal)]
    pub fn as_signal(&self, scenario: &str, all_rows: bool) -> Result<String> {
        let spec = with_table::replace_signal(json::parse(scenario, "scenario")?, &self.0, all_rows)?;
        Ok(named_text(&spec))
    }

    /// A scenario for the page that runs on this table, for the JSON of a `Purpose`.
    pub fn adopt(&self, scenario: &str, purpose: &str, title: &str) -> Result<String> {
        let spec = with_table::adopt(&json::read(scenario)?, &self.0, read(purpose, "purpose")?, title)?;
        Ok(named_text(&spec))
    }
}
