//! Closed paths in the plane.

use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};

use crate::controls::{Parameter, Spacing};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum LeaderPath {
    Lissajous,
    Circle,
    /// With corners, where no order of prediction helps.
    Square,
}

impl LeaderPath {
    pub const MENU: [(Self, &str, &str); 3] = [
        (Self::Lissajous, "lissajous", "Figure of eight"),
        (Self::Circle, "circle", "Circle"),
        (Self::Square, "square", "Square"),
    ];

    /// The point at time t, of a lap that has this size and takes `period`.
    pub fn at(self, amplitude: f64, period: f64, t: f64) -> [f64; 2] {
        let angle = TAU * t / period;
        let side = |shift: f64| (8.0 * ((angle / TAU + shift).rem_euclid(1.0) - 0.5).abs() - 2.0).clamp(-1.0, 1.0);
        let unit = match self {
            Self::Lissajous => [angle.sin(), (2.0 * angle).sin()],
            Self::Circle => [angle.cos(), angle.sin()],
            Self::Square => [side(0.0), side(0.75)],
        };
        unit.map(|coordinate| amplitude * coordinate)
    }
}

pub static PERIOD: Parameter = Parameter {
    key: "period",
    name: "Lap time",
    spacing: Spacing::Log,
    range: (10.0, 400.0),
    help: "The seconds that one lap takes.",
    ..Parameter::USUAL
};
