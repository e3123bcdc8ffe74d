//! Users' files, and the table read from them. `scripts/lib/lean.js` cuts both classes from the page's first module.

use foretrack_table::reader::{self, File, TABLE_BYTES, Table};
use wasm_bindgen::prelude::*;

use super::{Result, named_text, plain, read};
use crate::scenario::json;
use crate::web::first_run::first_run;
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

    /// Adds a file. A sheet of a workbook comes as comma-separated text, with a note that says which it is.
    pub fn add(&mut self, name: String, bytes: Vec<u8>, sheet: Option<String>) {
        self.0.push(File { name, bytes, sheet });
    }

    /// The first lines of the first file, if it is text.
    pub fn lines(&self, count: usize) -> Vec<String> {
        self.0.first().and_then(|file| reader::first_lines(&file.bytes, count)).unwrap_or_default()
    }

    /// Reads them, with the JSON of `TableOptions`.
    pub fn read(&self, options: &str) -> Result<Imported> {
        // The allocator grows the memory by 64 KB at a time, and each growth costs more than the last. Reading needs
        // more than this, so it is taken in one.
        let bytes = self.0.iter().map(|file| file.bytes.len()).sum::<usize>().min(TABLE_BYTES);
        drop(std::hint::black_box(Vec::<u8>::with_capacity(5 * bytes)));
        Ok(Imported(reader::read(&self.0, &read(options, "options")?)?))
    }
}

/// A table that has been read.
#[wasm_bindgen]
pub struct Imported(Table);

#[wasm_bindgen]
impl Imported {
    /// The JSON of a `Table`, with at most this many rows.
    pub fn json(&mut self, most_rows: usize) -> String {
        let rest = self.0.rows.split_off(most_rows.min(self.0.rows.len()));
        let text = serde_json::to_string(&self.0).unwrap_or_default();
        self.0.rows.extend(rest);
        text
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

    /// An `Interpretation`.
    pub fn reading(&self) -> JsValue {
        plain(&self.0.reading)
    }

    /// The scenario with this table as its signal. What had to change in it is added to the table's notes.
    #[wasm_bindgen(js_name = asSignal)]
    pub fn as_signal(&mut self, scenario: &str, all_rows: bool) -> Result<String> {
        let (spec, notes) =
            with_table::replace_signal(json::parse(scenario, "scenario")?, &self.0.data().into(), all_rows)?;
        self.0.notes.extend(notes);
        Ok(named_text(&spec))
    }

    /// A scenario for the page that runs on this table, for the JSON of a `Purpose`.
    pub fn adopt(&self, purpose: &str, title: &str) -> Result<String> {
        let spec = first_run(&self.0.data().into(), read(purpose, "purpose")?, title)?;
        Ok(named_text(&spec))
    }
}
