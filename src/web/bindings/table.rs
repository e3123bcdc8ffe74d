//! Scenarios from a table. It comes from the reader's module, as the bytes of a `TableData`.

use foretrack_table::TableData;
use wasm_bindgen::prelude::*;

use super::{Result, decode, named_text, read};
use crate::gallery::table::Table;
use crate::scenario::json;
use crate::web::first_run::first_run;
use crate::web::with_table::replace_signal;

/// Frees the bytes, so that the scenario can use their memory.
fn table(bytes: Vec<u8>) -> Result<Table> {
    // The memory grows faster at once than row by row.
    drop(std::hint::black_box(Vec::<u8>::with_capacity(bytes.len())));
    Ok(decode::<TableData>(&bytes)?.into())
}

/// The scenario with this table as its signal, and then a note on each thing that had to change in it.
#[wasm_bindgen(js_name = withTable)]
pub fn with_table(scenario: &str, data: Vec<u8>, all_rows: bool) -> Result<Vec<String>> {
    let (spec, mut notes) = replace_signal(json::parse(scenario, "scenario")?, &table(data)?, all_rows)?;
    notes.insert(0, named_text(&spec));
    Ok(notes)
}

/// A scenario for the page that runs on this table, for the JSON of a `ProblemKind`.
#[wasm_bindgen(js_name = adoptTable)]
pub fn adopt_table(data: Vec<u8>, purpose: &str, title: &str) -> Result<String> {
    Ok(named_text(&first_run(&table(data)?, read(purpose, "purpose")?, title)?))
}
