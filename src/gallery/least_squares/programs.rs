//! For each example of a program, a race in which it is worth watching. They open from the editor.

use serde_json::{Value, json};

use super::presets::orbit;
use crate::gallery::preset::{Heading, Preset, kind, method, order};
use crate::method::examples::EXAMPLES;

const fn preset(example: usize, title: &'static str, about: &'static str, scenario: fn() -> Value) -> Preset {
    Preset { name: EXAMPLES[example].preset, title, group: Heading::Unlisted, about, scenario }
}

const FIGURE_OF_EIGHT: &str = "The lowest point of a bowl traces a figure of eight.";

pub static PRESETS: [Preset; 7] = [
    preset(0, "The paper's method, as a program", FIGURE_OF_EIGHT, || {
        race(orbit(), [correction(1), method(order(2), 12, 1, "fbs"), example(0, 12, 1)])
    }),
    preset(
        1,
        "A Taylor model, as a program",
        "A bowl that is not quadratic moves, and its lowest point with it.",
        || {
            let mut scenario = orbit();
            scenario["problem"]["softplus"] = 4.into();
            race(scenario, [correction(1), method(order(3), 12, 1, "fbs"), example(1, 12, 1)])
        },
    ),
    preset(2, "Heavy ball, as a program", "The lowest point of a long, narrow bowl moves.", || {
        let mut scenario = orbit();
        scenario["problem"]["D"] = json!([[1, 0], [0, 5]]);
        scenario["problem"]["signal"]["amplitude"] = json!([2.4, 5]);
        race(scenario, [correction(2), example(2, 0, 2)])
    }),
    preset(3, "Optimistic gradient, as a program", "The lowest point of a bowl moves far between two samples.", || {
        let (mut scenario, [mut plain, mut optimistic]) = (orbit(), [correction(1), example(3, 0, 1)]);
        (scenario["problem"]["D"], scenario["ts"]) = (json!([[1, 0], [0, 1.02]]), 1.5.into());
        [&mut plain, &mut optimistic].into_iter().for_each(|method| method["solver"]["step"] = 0.55.into());
        plain["label"] = "Correction, with the same short step".into();
        race(scenario, [plain, optimistic])
    }),
    preset(
        4,
        "Guarded answers, as a program",
        "The optimum circles, and now and then jumps ahead. The data is synthetic.",
        || {
            let row = |k: i32| {
                let angle = 0.08 * f64::from(k + 2 * (k / 40));
                [angle.cos(), 1.5 * angle.sin()].map(|part| (2e4 * part).round() / 1e4)
            };
            let signal = json!({ "kind": "samples", "rows": (0..=300).map(row).collect::<Vec<_>>() });
            let scenario = json!({ "problem": { "kind": "least-squares", "D": [[1, 0], [0, 1.5]], "signal": signal }, "ts": 0.5, "steps": 300 });
            let unguarded = method(json!({ "kind": "solution", "order": 3 }), 0, 2, "fbs");
            race(scenario, [correction(2), unguarded, example(4, 0, 2)])
        },
    ),
    preset(
        5,
        "An α-β filter, as a program",
        "The lowest point of a bowl traces a figure of eight, and is measured with noise.",
        || {
            let mut scenario = orbit();
            scenario["problem"]["signal"]["noise"] = json!({ "std": 0.2, "seed": 1 });
            (scenario["ts"], scenario["against"]) = (0.2.into(), "truth".into());
            race(scenario, [correction(6), method(order(2), 5, 1, "fbs"), example(5, 0, 6)])
        },
    ),
    preset(6, "The internal model, as a program", FIGURE_OF_EIGHT, || {
        let mut scenario = orbit();
        // Its error falls by 11% a sample, and needs 300 to reach rounding.
        scenario["steps"] = 600.into();
        race(scenario, [correction(1), method(order(3), 12, 1, "fbs"), example(6, 0, 1)])
    }),
];

fn correction(nc: usize) -> Value {
    method(kind("none"), 0, nc, "fbs")
}

fn example(index: usize, np: usize, nc: usize) -> Value {
    let mut method = method(order(3), np, nc, "fbs");
    (method["label"], method["program"]) = (EXAMPLES[index].name.into(), json!(EXAMPLES[index].program()));
    method
}

fn race<const N: usize>(mut scenario: Value, methods: [Value; N]) -> Value {
    scenario["methods"] = methods.to_vec().into();
    scenario
}
