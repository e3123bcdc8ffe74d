use serde_json::{Value, json};

use crate::gallery::preset::{Heading, Preset, race, with_rival};

pub static PRESETS: &[Preset] = &[Preset {
    name: "network",
    title: "Sensors without a coordinator",
    group: Heading::Uses,
    about: "Each sensor sees the target along one direction, and talks only to its neighbours. Synthetic data. Click a link to cut it.",
    scenario: network,
}];

fn network() -> Value {
    json!({
        "problem": { "kind": "network", "sensors": { "count": 12, "topology": "geometric" }, "loss": 0.1 },
        "ts": 0.5, "steps": 300, "methods": with_rival(race(&[2, 3], 36, 2, "edge-admm")),
    })
}
