//! What the page asks of a regularizer.

use std::f64::consts::TAU;

use foretrack_core::linalg::{add_scaled, dot};
use foretrack_core::moving::Placement;

use super::RegularizerSpec;
pub use crate::controls::{Controls, Parameter, Spacing, Symbol};
pub use crate::draw::Handle;
pub use crate::draw::geometry::Point;
pub use crate::draw::region::Region;
use crate::fields::movable::Movable;
pub use crate::text::{rounded, tex_number};

pub enum Notation {
    /// A term that is added to the cost.
    Penalty(String),
    /// A condition on the variable.
    Set(String),
}

pub trait RegularizerView {
    /// One for `n` variables, sized to matter for data near 1.
    fn usual(n: usize) -> Self
    where
        Self: Sized;

    /// In TeX, on the variable called `v`.
    fn notation(&self, v: &str) -> Notation;

    /// The symbols in its notation that the page's own glossary lacks.
    fn symbols(&self) -> &'static [Symbol] {
        &[]
    }

    fn controls(&mut self, _controls: &mut Controls) {}

    /// Whether it suits a variable of any length as it is.
    fn fits_any_size(&self) -> bool {
        false
    }

    /// Puts values in place of its signals.
    fn fix(&mut self, _placement: Placement) {}

    /// A set's shape, for a variable in the plane.
    fn region(&self) -> Option<Region> {
        None
    }

    /// Where it can be dragged, in the plane. `middle` is the middle of the view.
    fn handles(&self, _middle: Point) -> Vec<(Handle, Point)> {
        Vec::new()
    }

    fn drag(&mut self, _handle: Handle, _to: Point) {}
}

pub static WEIGHT: Parameter = Parameter {
    key: "weight",
    name: "ℓ1 weight",
    symbol: "ν",
    spacing: Spacing::LogFromZero,
    range: (0.01, 50.0),
    help: "The weight of the penalty that pulls small components to exactly zero.",
    ..Parameter::USUAL
};

pub static RADIUS: Parameter = Parameter {
    key: "radius",
    name: "Size of the set",
    range: (0.1, 3.0),
    help: "The radius of the ball, or half the longest side of the box.",
    ..Parameter::USUAL
};

pub fn view(field: &Option<RegularizerSpec>) -> Option<&dyn RegularizerView> {
    field.as_ref()?.view()
}

pub fn view_mut(field: &mut Option<RegularizerSpec>) -> Option<&mut dyn RegularizerView> {
    field.as_mut()?.view_mut()
}

/// What a field adds to a cost, and the condition that it puts on the variable `v`.
pub fn tex(field: &Option<RegularizerSpec>, v: &str) -> (String, Option<String>) {
    match view(field).map(|term| term.notation(v)) {
        None => (String::new(), None),
        Some(Notation::Penalty(term)) => (format!(" + {term}"), None),
        Some(Notation::Set(condition)) => (String::new(), Some(format!(r"\term{{set}}{{{condition}}}"))),
    }
}

/// What follows the symbol of a field in TeX.
pub fn of_time<T>(field: &Movable<T>) -> &'static str {
    if matches!(field, Movable::Moving(_)) { "(t)" } else { "" }
}

/// The point of the line `⟨a, x⟩ = b` nearest to `near`.
pub fn foot(a: &[f64], b: f64, near: Point) -> Point {
    let mut point = near;
    add_scaled(&mut point, (b - dot(a, &near)) / dot(a, a), a);
    point
}

/// A normal that is not along an axis.
pub fn slanted(n: usize) -> Vec<f64> {
    (0..n).map(|i| if i == 0 { 1.0 } else { 2.0 }).collect()
}

pub fn regular_polygon(centre: &[f64], radius: f64, sides: u32) -> Region {
    let angles = (0..sides).map(|i| TAU * f64::from(i) / f64::from(sides));
    Region::Polygon(angles.map(|angle| [centre[0] + radius * angle.cos(), centre[1] + radius * angle.sin()]).collect())
}

pub fn centre_and_rim(centre: &[f64], radius: f64) -> Vec<(Handle, Point)> {
    vec![(Handle::Place, [centre[0], centre[1]]), (Handle::Size, [centre[0], centre[1] - radius])]
}
