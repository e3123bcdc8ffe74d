//! The bindings behind the page and the npm package. They are not a public API: `js/api/index.ts` is.
//!
//! Input is JSON text, because serde-wasm-bindgen would accept unknown fields and NaN. Output is plain
//! objects. A refusal is thrown as `{field, message, span}`.

pub mod describe;
pub mod edit;
pub mod lab;
pub mod live;
pub mod reshape;
pub mod study;
pub mod table;
pub mod with_table;

use std::io::{BufWriter, Write};

use js_sys::Function;
use plotters_canvas::CanvasBackend;
use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

use crate::draw;
use crate::draw::{Drawn, FINE, Painter, Sheet};
use crate::error::{Error, Result, refuse};
use crate::scenario::{json, presets};
use crate::{Run, Scenario};
use edit::Edit;

fn plain(value: &impl Serialize) -> JsValue {
    value.serialize(&serde_wasm_bindgen::Serializer::json_compatible()).unwrap_or(JsValue::NULL)
}

impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        plain(&error)
    }
}

fn read<T: DeserializeOwned>(text: &str, name: &str) -> Result<T> {
    json::typed(&json::parse(text, name)?, name)
}

/// For an enum whose variant is named by a `kind` field.
fn read_tagged<T: DeserializeOwned>(text: &str, name: &str) -> Result<T> {
    let mut value = json::parse(text, name)?;
    json::nest(&mut value, name)?;
    json::typed(&value, name)
}

fn read_sheet(text: &str) -> Result<Sheet> {
    let sheet: Sheet = read(text, "sheet")?;
    if !(1.0..=20_000.0).contains(&sheet.width) || !(1.0..=20_000.0).contains(&sheet.height) {
        refuse!("sheet", "must be from 1 to 20000 pixels each way");
    }
    Ok(sheet)
}

/// Draws a sheet over the whole of a canvas, whatever its resolution.
fn paint(canvas: HtmlCanvasElement, sheet: Sheet, draw: impl FnOnce(&mut Painter) -> Drawn) -> JsValue {
    let context =
        canvas.get_context("2d").ok().flatten().and_then(|context| context.dyn_into::<CanvasRenderingContext2d>().ok());
    let [across, up] = [f64::from(canvas.width()) / sheet.width, f64::from(canvas.height()) / sheet.height];
    let (Some(context), Some(mut backend)) = (context, CanvasBackend::with_canvas_object(canvas)) else {
        return plain(&Drawn::default());
    };
    _ = context.set_transform(across / FINE, 0.0, 0.0, up / FINE, 0.0, 0.0);
    context.set_line_join("round");
    context.set_line_cap("round");
    let mut painter = Painter::new(&mut backend, sheet);
    painter.clear();
    plain(&draw(&mut painter))
}

fn paint_svg(sheet: Sheet, draw: impl FnOnce(&mut Painter) -> Drawn) -> String {
    draw::svg(sheet, |painter| {
        painter.clear();
        draw(painter);
    })
}

/// Hands bytes to a JavaScript function, a piece at a time.
struct Sink<'a>(&'a Function);

impl Write for Sink<'_> {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.0
            .call1(&JsValue::NULL, &js_sys::Uint8Array::from(bytes))
            .map(|_| bytes.len())
            .map_err(|_| std::io::ErrorKind::BrokenPipe.into())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

fn stream(sink: &Function, write: impl FnOnce(&mut dyn Write) -> std::io::Result<()>) -> Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, Sink(sink));
    write(&mut out).and_then(|()| out.flush()).map_err(|_| Error::new("output", "could not be written"))
}

/// The presets, without their scenarios.
#[wasm_bindgen(js_name = presets)]
pub fn list_presets() -> JsValue {
    plain(&&presets::PRESETS[..])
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

/// The text of a file, in whatever encoding it was saved.
#[wasm_bindgen]
pub fn decode(bytes: &[u8]) -> Result<String> {
    if bytes.len() > crate::limits::SCENARIO_BYTES {
        refuse!("scenario", "is larger than the limit of {} MB", crate::limits::SCENARIO_BYTES >> 20);
    }
    crate::table::decode(bytes).map(|(text, _)| text).map_err(|error| Error::new("scenario", error.message()))
}

/// The scenario after an edit.
#[wasm_bindgen]
pub fn edit(scenario: &str, edit: &str) -> Result<String> {
    let mut spec = json::read(scenario)?;
    read_tagged::<Edit>(edit, "edit")?.apply(&mut spec)?;
    Ok(json::to_value(&spec).to_string())
}

/// Runs a scenario to its end, and writes the result to `sink`.
#[wasm_bindgen]
pub fn run(scenario: &str, summary: bool, csv: bool, sink: &Function) -> Result<()> {
    let scenario = Scenario::from_json(scenario)?;
    write_run(&if summary { scenario.summarise() } else { scenario.run() }?, csv, sink)
}

fn write_run(run: &Run, csv: bool, sink: &Function) -> Result<()> {
    stream(sink, |out| if csv { run.write_csv(out) } else { run.write_json(out) })
}

/// The marker of a method's style, as SVG.
#[wasm_bindgen]
pub fn swatch(style: usize, dark: bool) -> String {
    draw::swatch(style, dark)
}
