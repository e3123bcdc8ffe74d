use std::f64::consts::{FRAC_PI_2, TAU};

use serde_json::{Value, json};

use crate::gallery::preset::{Heading, Preset, kind, method, order, race};
use crate::text::rounded;

pub static PRESETS: &[Preset] = &[
    Preset {
        name: "polygon",
        title: "A polygon that moves",
        group: Heading::Plane,
        about: "A quadratic program whose optimum must stay in a polygon. Each side moves on its own, and is predicted with the cost, dashed.",
        scenario: polygon,
    },
    Preset {
        name: "corridor",
        title: "A plan through a corridor",
        group: Heading::Uses,
        about: "A controller's quadratic program: the smoothest path through the next 24 stages of a synthetic corridor. The hard part is to know which walls it will touch.",
        scenario: corridor,
    },
];

fn polygon() -> Value {
    let angles = || (0..5).map(|side| TAU * f64::from(side) / 5.0);
    let a: Vec<_> = angles().map(|angle| [angle.cos(), angle.sin()].map(rounded)).collect();
    let phase: Vec<f64> = angles().map(|angle| rounded(2.0 * angle)).collect();
    let u = json!({ "kind": "sinusoid", "offset": 1.3, "amplitude": 0.3, "omega": 0.4, "phase": phase });
    let q = json!({ "kind": "sinusoid", "amplitude": [2.2, 4.4], "omega": 0.2, "phase": [0, FRAC_PI_2] });
    json!({
        "problem": { "kind": "quadratic", "H": [[1, 0.4], [0.4, 3]], "q": q, "A": a, "u": u },
        "ts": 0.8, "steps": 300, "x0": [0, 0], "methods": race(&[2, 3], 12, 1, "fbs"),
    })
}

/// x is the path's offset at each stage ahead. Its cost is on the bends, and a little on the offset itself.
fn corridor() -> Value {
    const STAGES: usize = 24;
    let bend =
        |stage: usize, i: usize| i.checked_sub(stage).and_then(|i| [1.0, -2.0, 1.0].get(i).copied()).unwrap_or(0.0);
    let entry = |i: usize, j: usize| {
        (0..STAGES - 2).map(|stage| bend(stage, i) * bend(stage, j)).sum::<f64>() + 0.05 * f64::from(i == j)
    };
    let h: Vec<Vec<f64>> = (0..STAGES).map(|i| (0..STAGES).map(|j| entry(i, j)).collect()).collect();
    let wall = |offset: f64| {
        let phase: Vec<f64> = (0..STAGES).map(|stage| rounded(0.33 * stage as f64)).collect();
        json!({ "kind": "sinusoid", "offset": offset, "amplitude": 1, "omega": 0.33, "phase": phase })
    };
    let predictors = [(kind("none"), 0), (kind("shift"), 0), (order(3), 12)];
    json!({
        "problem": { "kind": "quadratic", "H": h, "lower": wall(-0.3), "upper": wall(0.3), "stage": { "variables": 1 } },
        "ts": 1, "steps": 300, "methods": predictors.map(|(predictor, np)| method(predictor, np, 2, "active-set")),
    })
}
