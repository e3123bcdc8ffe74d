//! A canvas that is drawn on in every frame.
//!
//! plotters-canvas formats and sends a colour for every stroke and a font for every word, which took most
//! of a frame. This sends only what has changed, and keeps the parts that do not move as bitmaps.

use std::f64::consts::{FRAC_PI_2, TAU};

use js_sys::Function;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

use super::canvas::{prepare, read_sheet};
use super::{Result, plain};
use crate::draw::geometry::Rect;
use crate::draw::painter::Painter;
use crate::draw::surface::{Align, CacheState, FINE, FONT, Fine, GAP, Ink, Surface};
use crate::draw::theme::Colour;
use crate::draw::{Drawn, Sheet};
use crate::error::Error;

#[wasm_bindgen]
extern "C" {
    /// The setters of a 2-D context, for strings that JavaScript already holds.
    type Styles;
    #[wasm_bindgen(method, setter = fillStyle)]
    fn set_fill(this: &Styles, colour: &JsValue);
    #[wasm_bindgen(method, setter = strokeStyle)]
    fn set_stroke(this: &Styles, colour: &JsValue);
    #[wasm_bindgen(method, setter = font)]
    fn set_font(this: &Styles, font: &JsValue);
    #[wasm_bindgen(method, setter = textAlign)]
    fn set_align(this: &Styles, align: &JsValue);
    #[wasm_bindgen(method, setter = lineJoin)]
    fn set_join(this: &Styles, join: &JsValue);
}

/// One property of a context, with a JavaScript string for each of the few values that it has had.
struct Property<K> {
    current: Option<K>,
    known: Vec<(K, JsValue)>,
}

impl<K: Copy + PartialEq> Property<K> {
    const NEW: Self = Self { current: None, known: Vec::new() };

    /// The string to set, if the value is not the present one.
    fn change(&mut self, value: K, text: impl FnOnce() -> String) -> Option<&JsValue> {
        if self.current.replace(value) == Some(value) {
            return None;
        }
        let place = self.known.iter().position(|(known, _)| *known == value).unwrap_or_else(|| {
            self.known.push((value, text().into()));
            self.known.len() - 1
        });
        Some(&self.known[place].1)
    }
}

/// A context, and the state that it is in.
struct Pen {
    canvas: HtmlCanvasElement,
    context: CanvasRenderingContext2d,
    fill: Property<(u8, u8, u8)>,
    stroke: Property<(u8, u8, u8)>,
    font: Property<f64>,
    align: Property<&'static str>,
    join: Property<&'static str>,
    opacity: f64,
    width: u32,
}

impl Pen {
    fn new(canvas: HtmlCanvasElement, sheet: Sheet) -> Option<Self> {
        let context = prepare(&canvas, sheet)?;
        context.set_text_baseline("middle");
        let (fill, stroke, font, align, join) =
            (Property::NEW, Property::NEW, Property::NEW, Property::NEW, Property::NEW);
        Some(Self { canvas, context, fill, stroke, font, align, join, opacity: f64::NAN, width: 0 })
    }

    fn fade(&mut self, opacity: f64) {
        if std::mem::replace(&mut self.opacity, opacity) != opacity {
            self.context.set_global_alpha(opacity);
        }
    }

    fn set_colour(&mut self, colour: Colour, filled: bool) {
        self.fade(colour.3);
        let (styles, property) =
            (self.context.unchecked_ref::<Styles>(), if filled { &mut self.fill } else { &mut self.stroke });
        match property.change((colour.0, colour.1, colour.2), || format!("rgb({},{},{})", colour.0, colour.1, colour.2))
        {
            Some(text) if filled => styles.set_fill(text),
            Some(text) => styles.set_stroke(text),
            None => {}
        }
    }

    fn finish(&mut self, style: Ink) {
        self.set_colour(style.colour, style.filled);
        if style.filled {
            return self.context.fill();
        }
        if std::mem::replace(&mut self.width, style.stroke_width) != style.stroke_width {
            self.context.set_line_width(style.stroke_width.into());
        }
        self.context.stroke();
    }
}

struct Still {
    key: Vec<f64>,
    pen: Option<Pen>,
    /// Whether the pen's canvas holds the picture for this key.
    kept: bool,
}

/// A canvas of one size and look. Make another when either changes.
#[wasm_bindgen]
pub struct Screen {
    pen: Pen,
    sheet: Sheet,
    /// Returns a new canvas of the same size.
    spare: Function,
    stills: Vec<Still>,
    /// What the picture is of, which goes before each key.
    subject: [f64; 2],
    /// Still parts met so far in this picture, and whether the last is being drawn.
    met: usize,
    keeping: bool,
    drawn: Option<Drawn>,
}

#[wasm_bindgen]
impl Screen {
    /// From the JSON of a `Sheet`. `spare` returns a new canvas of the same size as this one.
    #[wasm_bindgen(constructor)]
    pub fn new(canvas: HtmlCanvasElement, sheet: &str, spare: Function) -> Result<Screen> {
        let sheet = read_sheet(sheet)?;
        let pen = Pen::new(canvas, sheet).ok_or_else(|| Error::new("canvas", "cannot be drawn on"))?;
        Ok(Self { pen, sheet, spare, stills: Vec::new(), subject: [0.0; 2], met: 0, keeping: false, drawn: None })
    }
}

impl Screen {
    /// Draws a picture, and returns its `Drawn` if that is not the same as the last one's. Still parts are
    /// kept for as long as `subject` is the same.
    pub(super) fn show(&mut self, subject: [f64; 2], draw: impl FnOnce(&mut Painter) -> Drawn) -> JsValue {
        (self.subject, self.met) = (subject, 0);
        let sheet = self.sheet;
        let mut painter = Painter::new(self, sheet);
        painter.clear();
        let drawn = Some(draw(&mut painter));
        if drawn == self.drawn {
            return JsValue::UNDEFINED;
        }
        self.drawn = drawn;
        plain(&self.drawn)
    }

    fn pen(&mut self) -> &mut Pen {
        let still = if self.keeping { self.stills[self.met - 1].pen.as_mut() } else { None };
        still.unwrap_or(&mut self.pen)
    }
}

impl Surface for Screen {
    fn path(&mut self, points: &[Fine], style: Ink) {
        let pen = self.pen();
        // Round joins are slow to paint, and cannot be told from cut ones on a thin curve.
        let join = if points.len() > 24 && f64::from(style.stroke_width) <= 4.5 * FINE { "bevel" } else { "round" };
        if !style.filled
            && let Some(join) = pen.join.change(join, || join.into())
        {
            pen.context.unchecked_ref::<Styles>().set_join(join);
        }
        pen.context.begin_path();
        let mut lifted = true;
        for &(x, y) in points {
            match (std::mem::replace(&mut lifted, (x, y) == GAP), lifted) {
                (_, true) => {}
                (true, _) => pen.context.move_to(x.into(), y.into()),
                _ => pen.context.line_to(x.into(), y.into()),
            }
        }
        pen.finish(style);
    }

    fn circle(&mut self, (x, y): Fine, radius: u32, style: Ink) {
        let pen = self.pen();
        pen.context.begin_path();
        _ = pen.context.arc(x.into(), y.into(), radius.into(), 0.0, TAU);
        pen.finish(style);
    }

    fn text(&mut self, text: &str, (x, y): Fine, size: f64, colour: Colour, align: Align) {
        let pen = self.pen();
        pen.set_colour(colour, true);
        let (context, styles) = (&pen.context, pen.context.unchecked_ref::<Styles>());
        pen.font.change(size, || format!("{size}px {FONT}")).into_iter().for_each(|font| styles.set_font(font));
        let anchor = match align {
            Align::Left => "start",
            Align::Right => "end",
            Align::Centre | Align::Up => "center",
        };
        pen.align.change(anchor, || anchor.into()).into_iter().for_each(|anchor| styles.set_align(anchor));
        if align == Align::Up {
            context.save();
            _ = context.rotate(-FRAC_PI_2);
            _ = context.fill_text(text, (-y).into(), x.into());
            context.restore();
        } else {
            _ = context.fill_text(text, x.into(), y.into());
        }
    }

    /// The browser then does not paint a picture that was replaced within one frame.
    fn discard(&mut self) {
        self.pen.context.clear_rect(-FINE, -FINE, (self.sheet.width + 2.0) * FINE, (self.sheet.height + 2.0) * FINE);
    }

    /// A part is kept only when it is met a second time, since while a slider moves it never is.
    fn begin_still(&mut self, key: &[f64]) -> CacheState {
        if self.met == self.stills.len() {
            self.stills.push(Still { key: Vec::new(), pen: None, kept: false });
        }
        let (still, key) = (&mut self.stills[self.met], [&self.subject, key].concat());
        self.met += 1;
        if still.key != key {
            (still.key, still.kept) = (key, false);
            return CacheState::No;
        }
        if still.kept {
            return CacheState::Done;
        }
        still.pen =
            still.pen.take().or_else(|| Pen::new(self.spare.call0(&JsValue::NULL).ok()?.unchecked_into(), self.sheet));
        let Some(pen) = &still.pen else { return CacheState::No };
        pen.context.clear_rect(0.0, 0.0, self.sheet.width * FINE, self.sheet.height * FINE);
        (still.kept, self.keeping) = (true, true);
        CacheState::Begun
    }

    fn show_still(&mut self, within: Rect) {
        self.keeping = false;
        let Some(Pen { canvas, .. }) = &self.stills[self.met - 1].pen else { return };
        // In whole pixels of the canvas, so that nothing is resampled.
        let scale = [f64::from(canvas.width()) / self.sheet.width, f64::from(canvas.height()) / self.sheet.height];
        let [left, top, right, bottom] =
            [within.left * scale[0], within.top * scale[1], within.right * scale[0], within.bottom * scale[1]]
                .map(f64::round);
        let (width, height) = (right - left, bottom - top);
        if width >= 1.0 && height >= 1.0 {
            self.pen.fade(1.0);
            let context = &self.pen.context;
            context.save();
            _ = context.reset_transform();
            _ = context.draw_image_with_html_canvas_element_and_sw_and_sh_and_dx_and_dy_and_dw_and_dh(
                canvas, left, top, width, height, left, top, width, height,
            );
            context.restore();
        }
    }
}
