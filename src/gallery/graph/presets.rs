use serde_json::{Value, json};

use crate::gallery::preset::{Heading, Preset, race, stepping};

pub static PRESETS: &[Preset] = &[
    Preset {
        name: "graph",
        title: "Graph learning",
        group: Heading::Paper,
        about: "Sensors that read alike are joined. The field is synthetic and the parameters are ours.",
        scenario: graph,
    },
    Preset {
        name: "unemployment",
        title: "Unemployment by industry",
        group: Heading::More,
        about: "Industries whose unemployment moves together are joined. Real data; our parameters.",
        scenario: unemployment,
    },
];

fn graph() -> Value {
    json!({
        "problem": { "kind": "graph", "signal": { "kind": "field", "nodes": 18 }, "window": 32, "lambda1": 0.5, "lambda2": 0.2 },
        "ts": 0.25, "steps": 300, "methods": stepping(race(&[2, 3], 1, 1, "fbs"), 0.3),
    })
}

fn unemployment() -> Value {
    let signal = json!({ "kind": "dataset", "name": "unemployment" });
    json!({
        "problem": { "kind": "graph", "signal": signal, "window": 24, "lambda1": 0.5, "lambda2": 0.2 },
        "ts": 1, "steps": 98, "methods": stepping(race(&[2, 3], 1, 1, "fbs"), 0.15),
    })
}
