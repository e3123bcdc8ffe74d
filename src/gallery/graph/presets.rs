use serde_json::{Value, json};

use crate::gallery::preset::{Heading, Preset, race, stepping};

const SENSORS: &str = "Sensors that read alike are joined. The field is synthetic and the parameters are ours.";
const INDUSTRIES: &str = "Industries whose unemployment moves together are joined. Real data; our parameters.";

pub static PRESETS: &[Preset] = &[
    Preset {
        name: "sensor-graph",
        title: "Learning a graph of sensors",
        group: Heading::Paper,
        about: SENSORS,
        scenario: || with_steps(graph(), 10, 1),
    },
    Preset {
        name: "industries",
        title: "Unemployment in 14 industries",
        group: Heading::More,
        about: INDUSTRIES,
        scenario: || with_steps(unemployment(), 20, 2),
    },
    Preset { name: "graph", title: "Graph learning", group: Heading::Unlisted, about: SENSORS, scenario: graph },
    Preset {
        name: "unemployment",
        title: "Unemployment by industry",
        group: Heading::Unlisted,
        about: INDUSTRIES,
        scenario: unemployment,
    },
];

/// With one prediction step, as the unlisted presets have, the order makes next to no difference.
fn with_steps(mut scenario: Value, np: usize, nc: usize) -> Value {
    let step = scenario["methods"][0]["solver"]["step"].as_f64().unwrap_or_default();
    scenario["methods"] = stepping(race(&[2, 3], np, nc, "fbs"), step).into();
    scenario
}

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
