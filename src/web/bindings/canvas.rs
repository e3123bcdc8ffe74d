//! Where a picture goes: a canvas, or an SVG document.

use plotters_canvas::CanvasBackend;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

use super::{Result, plain, read};
use crate::draw::painter::Painter;
use crate::draw::surface::FINE;
use crate::draw::theme::Theme;
use crate::draw::{Drawn, Sheet};
use crate::error::refuse;
use crate::web::backend::{self, svg};

pub fn read_sheet(text: &str) -> Result<Sheet> {
    let sheet: Sheet = read(text, "sheet")?;
    if !(1.0..=20_000.0).contains(&sheet.width) || !(1.0..=20_000.0).contains(&sheet.height) {
        refuse!("sheet", "must be from 1 to 20000 pixels each way");
    }
    Ok(sheet)
}

/// The context of a canvas that a sheet covers, whatever its resolution.
fn prepare(canvas: &HtmlCanvasElement, sheet: Sheet) -> Option<CanvasRenderingContext2d> {
    let context: CanvasRenderingContext2d = canvas.get_context("2d").ok()??.dyn_into().ok()?;
    let [across, up] = [f64::from(canvas.width()) / sheet.width, f64::from(canvas.height()) / sheet.height];
    context.set_transform(across / FINE, 0.0, 0.0, up / FINE, 0.0, 0.0).ok()?;
    context.set_line_join("round");
    context.set_line_cap("round");
    Some(context)
}

/// Draws a picture that is not animated.
pub fn paint(canvas: HtmlCanvasElement, sheet: Sheet, draw: impl FnOnce(&mut Painter) -> Drawn) -> JsValue {
    let Some(mut backend) = prepare(&canvas, sheet).and_then(|_| CanvasBackend::with_canvas_object(canvas)) else {
        return plain(&Drawn::default());
    };
    let mut painter = Painter::new(&mut backend, sheet);
    painter.clear();
    plain(&draw(&mut painter))
}

pub fn paint_svg(sheet: Sheet, draw: impl FnOnce(&mut Painter) -> Drawn) -> String {
    svg(sheet, |painter| {
        painter.clear();
        draw(painter);
    })
}

/// The marker of a method's style, as SVG.
#[wasm_bindgen]
pub fn swatch(style: usize, dark: bool) -> String {
    backend::swatch(style, dark)
}

/// The colour of words that name a method of this style, for CSS.
#[wasm_bindgen(js_name = wordColour)]
pub fn word_colour(style: usize, dark: bool) -> String {
    let colour = Theme::new(dark).word(style);
    format!("rgb({},{},{})", colour.0, colour.1, colour.2)
}
