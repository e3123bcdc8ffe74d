//! The bindings behind the page and the npm package. They are not a public API: `js/api/index.ts` is.
//!
//! Input is JSON text, because serde-wasm-bindgen would accept unknown fields and NaN. Output is plain
//! objects. A refusal is thrown as `{field, message, span}`.

mod canvas;
mod live;
mod plots;
mod race;
mod scenario;
mod screen;
mod store;
mod study;
mod table;

use std::io::{BufWriter, Write};

use js_sys::Function;
use serde::Serialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;

use crate::error::Error;
use crate::matrix::store::by_name;
use crate::scenario::{Spec, json};

fn plain(value: &impl Serialize) -> JsValue {
    value.serialize(&serde_wasm_bindgen::Serializer::json_compatible()).unwrap_or(JsValue::NULL)
}

/// A refusal on its way to JavaScript.
pub struct JsRefusal(Error);

type Result<T> = std::result::Result<T, JsRefusal>;

impl From<Error> for JsRefusal {
    fn from(error: Error) -> Self {
        Self(error)
    }
}

impl From<JsRefusal> for JsValue {
    fn from(JsRefusal(error): JsRefusal) -> Self {
        plain(&error)
    }
}

fn read<T: DeserializeOwned>(text: &str, name: &str) -> Result<T> {
    // The quick way first, since some of these are read in every frame.
    Ok(serde_json::from_str(text).or_else(|_| json::typed(&json::parse(text, name)?, name))?)
}

/// For an enum whose variant is named by a `kind` field.
fn read_tagged<T: DeserializeOwned>(text: &str, name: &str) -> Result<T> {
    let mut value = json::parse(text, name)?;
    json::nest(&mut value, name)?;
    Ok(json::typed(&value, name)?)
}

/// A scenario's JSON, with its large matrices by name.
fn named_text(spec: &Spec) -> String {
    by_name(|| json::to_value(spec)).to_string()
}

/// For what goes from a worker's module to the page's, where JavaScript only carries it.
fn encode(value: &impl Serialize) -> Vec<u8> {
    postcard::to_allocvec(value).unwrap_or_default()
}

fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T> {
    postcard::from_bytes(bytes).map_err(|_| Error::new("worker", "sent a damaged message").into())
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
    write(&mut out).and_then(|()| out.flush()).map_err(|_| Error::new("output", "could not be written").into())
}
