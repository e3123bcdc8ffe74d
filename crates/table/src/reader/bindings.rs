//! The reader's WebAssembly module. A refusal is thrown as `{field, message, span}`, as the main module's are.

use foretrack_core::error::Error;
use foretrack_core::text::excerpt;
use serde::Serialize;
use serde_json::Value;
use wasm_bindgen::prelude::*;

use super::{File, Options, TABLE_BYTES, Table};
use crate::plain_message;

fn plain(value: &impl Serialize) -> JsValue {
    value.serialize(&serde_wasm_bindgen::Serializer::json_compatible()).unwrap_or(JsValue::NULL)
}

fn parse_options(text: &str) -> Result<Options, Error> {
    let value: Value =
        serde_json::from_str(text).map_err(|error| Error::new("options", format!("is not valid JSON: {error}")))?;
    serde_path_to_error::deserialize(&value).map_err(|error| {
        let message = plain_message(error.inner().to_string());
        Error::new(excerpt(&error.path().to_string(), 40), excerpt(&message, 300))
    })
}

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
        self.0.first().and_then(|file| super::first_lines(&file.bytes, count)).unwrap_or_default()
    }

    /// Reads them, with the JSON of `TableOptions`.
    pub fn read(&self, options: &str) -> Result<Imported, JsValue> {
        // The allocator grows the memory by 64 KB at a time, and each growth costs more than the last. Reading needs
        // more than this, so it is taken in one.
        let bytes = self.0.iter().map(|file| file.bytes.len()).sum::<usize>().min(TABLE_BYTES);
        drop(std::hint::black_box(Vec::<u8>::with_capacity(5 * bytes)));
        parse_options(options).and_then(|options| super::read(&self.0, &options)).map(Imported).map_err(|e| plain(&e))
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

    /// The bytes of its `TableData`, for the main module.
    pub fn data(&self) -> Vec<u8> {
        postcard::to_allocvec(&self.0.data()).unwrap_or_default()
    }
}
