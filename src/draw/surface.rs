//! What a painter draws on: a back end of plotters, or a screen that keeps what does not move.
//!
//! Plotters' charts are not used, since they move points that are out of range. Clipping and axes are ours.

use super::geometry::Rect;
use super::theme::Colour;

/// Back ends take whole coordinates, so they are given this many to a pixel, and scaled down.
pub const FINE: f64 = 8.0;
pub const FONT: &str = "Inter, Helvetica, Arial, sans-serif";

pub type Fine = (i32, i32);

/// Among the points of a line, lifts the pen.
pub const GAP: Fine = (i32::MIN, i32::MIN);

#[derive(Clone, Copy, PartialEq)]
pub enum Align {
    Left,
    Centre,
    Right,
    /// Centred, and reading upwards.
    Up,
}

/// How a shape is filled, or its outline drawn.
#[derive(Clone, Copy)]
pub struct Ink {
    pub colour: Colour,
    pub filled: bool,
    pub stroke_width: u32,
}

/// What is to be done about a part of a picture that does not move.
#[derive(Clone, Copy, PartialEq)]
pub enum CacheState {
    /// It is drawn like any other.
    No,
    /// It is drawn whole, and kept.
    Begun,
    /// It was kept before, and need not be drawn.
    Done,
}

/// Lengths are fine ones. Drawing to a string or a 2-D canvas has no failure that a caller could act on.
pub trait Surface {
    fn path(&mut self, points: &[Fine], style: Ink);
    fn circle(&mut self, centre: Fine, radius: u32, style: Ink);
    fn text(&mut self, text: &str, at: Fine, size: f64, colour: Colour, align: Align);

    /// Starts the picture's next still part, which is the same for as long as `key` is.
    fn begin_still(&mut self, _key: &[f64]) -> CacheState {
        CacheState::No
    }

    /// Shows the still part that is kept, within a rectangle of pixels.
    fn show_still(&mut self, _within: Rect) {}
}
