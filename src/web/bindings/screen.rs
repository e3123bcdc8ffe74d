//! A canvas that is drawn on in every frame.
//!
//! A frame is recorded as a list of numbers, which `www/worker/replay.ts` reads and paints, in a worker where it
//! can. The parts of a picture that do not move are recorded once, and kept there as bitmaps.
//! Without a GPU, painting on the page's own thread would be half of its load.

use wasm_bindgen::prelude::*;

use super::canvas::read_sheet;
use super::{Result, plain};
use crate::draw::geometry::Rect;
use crate::draw::painter::Painter;
use crate::draw::surface::{Align, CacheState, FINE, FONT, Fine, GAP, Ink, Surface};
use crate::draw::theme::Colour;
use crate::draw::{Drawn, Sheet};

/// The first number of each command, and the numbers that follow it. A colour is its 24 bits and its opacity. A
/// line of no width is a fill.
enum Command {
    /// Colour, width, whether joins are round, and a count of points. NaN among the points lifts the pen.
    Path,
    /// Colour, width, centre and radius.
    Circle,
    /// Colour, size, an `Align`, a point, and a length of the frame's text in UTF-16.
    Text,
    /// A still part's index. What follows is drawn on its bitmap.
    BeginStill,
    /// A still part's index, and the left, top, right and bottom of what is shown of it.
    ShowStill,
}

struct Still {
    key: Vec<f64>,
    /// Whether its bitmap holds the picture for this key.
    kept: bool,
}

/// The frames of a canvas of one size and look. Make another when either changes.
#[wasm_bindgen]
pub struct Screen {
    sheet: Sheet,
    numbers: Vec<f32>,
    text: String,
    /// Whether later frames need this one, since it draws a still part.
    pub needed: bool,
    stills: Vec<Still>,
    /// What the picture is of, which goes before each key.
    subject: [f64; 2],
    /// Still parts met so far in this picture.
    met: usize,
    drawn: Option<Drawn>,
}

#[wasm_bindgen]
impl Screen {
    /// From the JSON of a `Sheet`.
    #[wasm_bindgen(constructor)]
    pub fn new(sheet: &str) -> Result<Screen> {
        let (sheet, numbers, text, stills) = (read_sheet(sheet)?, Vec::new(), String::new(), Vec::new());
        Ok(Self { sheet, numbers, text, needed: false, stills, subject: [0.0; 2], met: 0, drawn: None })
    }

    /// The last frame: the sheet's width and height, and then its commands. Lengths are fine ones.
    #[wasm_bindgen(getter)]
    pub fn numbers(&self) -> Vec<f32> {
        self.numbers.clone()
    }

    /// All that the last frame writes, end to end.
    #[wasm_bindgen(getter)]
    pub fn text(&self) -> String {
        self.text.clone()
    }

    /// The font family of that text, for CSS.
    pub fn font() -> String {
        FONT.into()
    }
}

impl Screen {
    /// Records a frame, and returns its `Drawn` if that is not the same as the last one's. Still parts are
    /// kept for as long as `subject` is the same.
    pub(super) fn show(&mut self, subject: [f64; 2], draw: impl FnOnce(&mut Painter) -> Drawn) -> JsValue {
        (self.subject, self.met, self.needed) = (subject, 0, false);
        let sheet = self.sheet;
        self.text.clear();
        self.numbers.clear();
        self.numbers.extend([sheet.width, sheet.height].map(|length| (length * FINE) as f32));
        let mut painter = Painter::new(self, sheet);
        painter.clear();
        let drawn = Some(draw(&mut painter));
        if drawn == self.drawn {
            return JsValue::UNDEFINED;
        }
        self.drawn = drawn;
        plain(&self.drawn)
    }

    fn record(&mut self, command: Command, colour: Option<Colour>, numbers: &[f64]) {
        self.numbers.push(f32::from(command as u8));
        if let Some(colour) = colour {
            self.numbers.extend([u32::from_be_bytes([0, colour.0, colour.1, colour.2]) as f32, colour.3 as f32]);
        }
        self.numbers.extend(numbers.iter().map(|&number| number as f32));
    }
}

fn width(style: Ink) -> f64 {
    if style.filled { 0.0 } else { style.stroke_width.into() }
}

impl Surface for Screen {
    fn path(&mut self, points: &[Fine], style: Ink) {
        // Round joins are slow to paint, and cannot be told from cut ones on a thin curve.
        let round = points.len() <= 24 || width(style) > 4.5 * FINE;
        self.record(Command::Path, Some(style.colour), &[width(style), round.into(), points.len() as f64]);
        for &(x, y) in points {
            self.numbers.extend_from_slice(&if (x, y) == GAP { [f32::NAN; 2] } else { [x as f32, y as f32] });
        }
    }

    fn circle(&mut self, (x, y): Fine, radius: u32, style: Ink) {
        self.record(Command::Circle, Some(style.colour), &[width(style), x.into(), y.into(), radius.into()]);
    }

    fn text(&mut self, text: &str, (x, y): Fine, size: f64, colour: Colour, align: Align) {
        let length = text.encode_utf16().count() as f64;
        self.record(Command::Text, Some(colour), &[size, (align as u8).into(), x.into(), y.into(), length]);
        self.text.push_str(text);
    }

    /// A part is kept only when it is met a second time, since while a slider moves it never is.
    fn begin_still(&mut self, key: &[f64]) -> CacheState {
        let (index, key) = (self.met, [&self.subject, key].concat());
        self.met += 1;
        if index == self.stills.len() {
            self.stills.push(Still { key: Vec::new(), kept: false });
        }
        let still = &mut self.stills[index];
        if still.key != key {
            *still = Still { key, kept: false };
            return CacheState::No;
        }
        if std::mem::replace(&mut still.kept, true) {
            return CacheState::Done;
        }
        self.needed = true;
        self.record(Command::BeginStill, None, &[index as f64]);
        CacheState::Begun
    }

    fn show_still(&mut self, within: Rect) {
        let [left, top, right, bottom] = [within.left, within.top, within.right, within.bottom].map(|at| at * FINE);
        self.record(Command::ShowStill, None, &[(self.met - 1) as f64, left, top, right, bottom]);
    }
}
