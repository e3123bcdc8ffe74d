use serde_json::{Value, json};

use crate::gallery::preset::{Heading, Preset, race};

pub static PRESETS: &[Preset] = &[Preset {
    name: "regression",
    title: "Distributed regression",
    group: Heading::Paper,
    about: "Each agent sees only its share of the data. Through a coordinator they agree on one sparse fit, which moves. Synthetic data; our parameters.",
    scenario: regression,
}];

fn regression() -> Value {
    json!({
        "problem": {
            "kind": "regression", "agents": 5, "points": 250, "features": 6, "weight": 20, "omega": 0.2,
            "variance": 0.002, "seed": 1, "error": "optimum",
        },
        "ts": 0.5, "steps": 300, "methods": race(&[2, 3], 10, 2, "admm"),
    })
}
