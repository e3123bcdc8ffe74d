use serde_json::{Value, json};

use crate::gallery::preset::{Heading, Preset, method, order, race, stepping};

pub static PRESETS: &[Preset] = &[
    Preset {
        name: "formula",
        title: "A typed cost in the plane",
        group: Heading::Typed,
        about: "Type any smooth cost in x1, x2 and t. Its derivatives are exact.",
        scenario: formula,
    },
    Preset {
        name: "curve",
        title: "A typed cost on a line",
        group: Heading::Typed,
        about: "With one variable, the cost is a moving curve and the optimum is its lowest point.",
        scenario: curve,
    },
    Preset {
        name: "double-well",
        title: "A double well, with sliders",
        group: Heading::Typed,
        about: "The methods follow one of two wells, even while the other is deeper. Each free letter is a slider: a sets the gap, b the tilt and ω the pace.",
        scenario: double_well,
    },
    Preset {
        name: "moving-hessian",
        title: "A moving Hessian",
        group: Heading::Typed,
        about: "The optimum moves slowly but the curvature pulses, so a high order may predict a cost that is not convex.",
        scenario: moving_hessian,
    },
    Preset {
        name: "rosenbrock",
        title: "A moving Rosenbrock valley",
        group: Heading::Typed,
        about: "A narrow, curved valley. Its floor is hundreds of times flatter than its walls, which is hard on gradient steps.",
        scenario: rosenbrock,
    },
];

fn formula() -> Value {
    json!({
        "problem": { "kind": "formula", "cost": "(x1 - 2cos(t))^2 + 3(x2 - sin(2t))^2", "dimension": 2 },
        "ts": 0.1, "steps": 300, "x0": [0.5, 1.2], "methods": race(&[2, 3], 10, 1, "fbs"),
    })
}

fn curve() -> Value {
    json!({
        "problem": { "kind": "formula", "cost": "(x - 3sin(t))^2/2 + log(1 + exp(2x))", "dimension": 1 },
        "ts": 0.15, "steps": 300, "x0": [1], "methods": stepping(race(&[2, 3], 20, 1, "fbs"), 0.25),
    })
}

fn double_well() -> Value {
    let parameters = json!({ "a": 1, "b": 0.8, "omega": 0.5 });
    json!({
        "problem": { "kind": "formula", "cost": "(x^2 - a)^2 + b x sin(ωt)", "dimension": 1, "parameters": parameters },
        "ts": 0.3, "steps": 300, "x0": [0.6], "methods": stepping(race(&[2, 3], 12, 1, "fbs"), 0.04),
    })
}

fn moving_hessian() -> Value {
    json!({
        "problem": { "kind": "formula", "cost": "(2 + 0.5sin(3t))(x - 2cos(t/5))^2 + 2(y - sin(t/5))^2", "dimension": 2 },
        "ts": 0.5, "steps": 300, "x0": [0.5, 0.5], "methods": stepping(race(&[2, 6], 6, 1, "fbs"), 0.12),
    })
}

fn rosenbrock() -> Value {
    let labelled = |(solver, label): (&str, &str)| {
        let mut method = method(order(2), 8, 2, solver);
        method["label"] = label.into();
        method
    };
    let methods =
        [("gradient", "Gradient descent"), ("accelerated", "Accelerated"), ("newton", "Newton")].map(labelled);
    json!({
        "problem": { "kind": "formula", "cost": "(x - 1.2sin(t/2))^2 + 20(y - x^2 - 0.3cos(t/3))^2", "dimension": 2 },
        "ts": 0.2, "steps": 300, "x0": [-1, 1.4], "methods": methods,
    })
}
