use serde_json::{Value, json};

use crate::gallery::preset::{Heading, Preset, kind, method, race, with_rival};

pub static PRESETS: &[Preset] = &[Preset {
    name: "mpc",
    title: "A vehicle that plans ahead",
    group: Heading::Uses,
    about: "Model-predictive control. Each method flies its own vehicle, on whatever plan of thrusts its solver steps have reached.",
    scenario: mpc,
}];

fn mpc() -> Value {
    let mut methods = with_rival(race(&[2, 3], 30, 1, "fbs"));
    methods.push(method(kind("shift"), 0, 1, "fbs"));
    json!({
        "problem": { "kind": "mpc", "horizon": 10, "weight": 0.04, "limit": 1.6, "path": "lissajous", "period": 12 },
        "ts": 0.1, "steps": 480, "methods": methods,
    })
}
