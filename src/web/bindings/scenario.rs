//! Scenarios as text. Each function accepts a large matrix by its name in the store.

use js_sys::Function;
use wasm_bindgen::prelude::*;

use super::{Result, named_text, plain, read, read_tagged, stream};
use crate::error::{Error, refuse};
use crate::method::Method;
use crate::method::examples::EXAMPLES;
use crate::program::lint::GIVEN;
use crate::run::memo::Memo;
use crate::scenario::json;
use crate::scenario::{Run, Scenario};
use crate::study::finding::{finding, usual_measure};
use crate::web::edit::Edit;

/// The presets, without their scenarios.
#[wasm_bindgen(js_name = presets)]
pub fn list_presets() -> JsValue {
    plain(&crate::gallery::presets())
}

/// A preset's scenario.
#[wasm_bindgen]
pub fn preset(name: &str) -> Result<String> {
    Ok(Scenario::preset(name)?.to_json())
}

/// The scenario checked, and laid out for a file.
#[wasm_bindgen]
pub fn tidy(scenario: &str) -> Result<String> {
    Ok(Scenario::from_json(scenario)?.to_json())
}

/// The scenario checked, with its large matrices by name.
#[wasm_bindgen]
pub fn pack(scenario: &str) -> Result<String> {
    Ok(named_text(&json::read(scenario)?))
}

/// The scenario on one line, with every number written out.
#[wasm_bindgen]
pub fn unpack(scenario: &str) -> Result<String> {
    Ok(json::to_value(&json::read(scenario)?).to_string())
}

/// The text of a file, in whatever encoding it was saved.
#[wasm_bindgen]
pub fn decode(bytes: &[u8]) -> Result<String> {
    if bytes.len() > crate::limits::SCENARIO_BYTES {
        refuse!("scenario", "is larger than the limit of {} MB", crate::limits::SCENARIO_BYTES >> 20);
    }
    foretrack_table::decode(bytes).map(|(text, _)| text).map_err(|error| Error::new("scenario", error.message()).into())
}

/// The scenario after an edit.
#[wasm_bindgen]
pub fn edit(scenario: &str, edit: &str) -> Result<String> {
    let mut spec = json::read(scenario)?;
    read_tagged::<Edit>(edit, "edit")?.apply(&mut spec, &Memo::default())?;
    Ok(named_text(&spec))
}

/// Runs a scenario to its end, and writes the result to `sink`. `progress` is told the share that is done.
/// Returns whether prediction helps, if the signal is a table.
#[wasm_bindgen]
pub fn run(
    scenario: &str,
    summary: bool,
    csv: bool,
    sink: &Function,
    progress: Option<Function>,
) -> Result<Option<String>> {
    let tell = |share: f64| progress.iter().for_each(|progress| _ = progress.call1(&JsValue::NULL, &share.into()));
    let spec = json::read(scenario)?;
    let run = Run::new(&spec, !summary, tell)?;
    stream(sink, |out| if csv { run.write_csv(out) } else { run.write_json(out) })?;
    Ok(finding(&spec, &run.0, usual_measure(&spec)))
}

/// The `Example`s of programs.
#[wasm_bindgen(js_name = programExamples)]
pub fn program_examples() -> JsValue {
    plain(&EXAMPLES)
}

/// Each name that a program is given: the name, its arguments if it is a function, and what it is.
#[wasm_bindgen(js_name = givenNames)]
pub fn given_names() -> JsValue {
    plain(&&GIVEN[..])
}

/// Whether the answers of a method, given as JSON, depend on its delay.
#[wasm_bindgen(js_name = aimsAhead)]
pub fn aims_ahead(method: &str) -> Result<bool> {
    Ok(read::<Method>(method, "method")?.aims_ahead())
}
