use std::f64::consts::PI;

use serde_json::{Value, json};

use super::Generator;
use crate::gallery::preset::{Heading, Preset, race, with_rival};

pub static PRESETS: &[Preset] = &[Preset {
    name: "dispatch",
    title: "Power stations meet a demand",
    group: Heading::Uses,
    about: "The methods track the price, and each station answers to it. The demand is synthetic, an hour to a second; the stations are ours.",
    scenario: dispatch,
}];

/// In MW, and in money for each MWh.
pub fn generators() -> [Generator; 4] {
    let generator =
        |name: &str, quadratic, linear, max| Generator { name: Some(name.into()), quadratic, linear, min: None, max };
    [
        generator("Hydro", 0.02, 4.0, 1_200.0),
        generator("Coal", 0.025, 22.0, 1_500.0),
        generator("Gas", 0.025, 40.0, 1_800.0),
        generator("Oil", 0.05, 62.0, 1_500.0),
    ]
}

pub fn methods() -> Value {
    with_rival(race(&[2, 3], 12, 1, "dual-ascent")).into()
}

fn dispatch() -> Value {
    let demand = json!({
        "kind": "sinusoid", "amplitude": [850, 330], "omega": [PI / 12.0, PI / 6.0], "phase": [-2.2, -2.0], "offset": [3_200, 0],
    });
    json!({
        "problem": { "kind": "dispatch", "generators": generators(), "demand": demand },
        "ts": 0.25, "steps": 384, "methods": methods(),
    })
}
