use serde_json::{Value, json};

use crate::gallery::preset::{Heading, Preset, method, race};

pub static PRESETS: &[Preset] = &[Preset {
    name: "robots",
    title: "Robot formation",
    group: Heading::Paper,
    about: "Followers each see one coordinate of the leader, and keep a rigid formation round it. Our parameters.",
    scenario: robots,
}];

fn robots() -> Value {
    let mut methods = race(&[2, 3], 20, 5, "fbs");
    methods.push(method(json!({ "kind": "zead", "zeta": 1 }), 20, 5, "fbs"));
    methods.push(method(json!({ "kind": "solution", "order": 2 }), 0, 5, "fbs"));
    json!({
        "problem": { "kind": "robots", "followers": 10, "path": "lissajous", "amplitude": 3, "period": 100, "lambda": 1 },
        "ts": 0.5, "steps": 400, "methods": methods,
    })
}
