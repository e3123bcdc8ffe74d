use std::f64::consts::{FRAC_PI_2, PI};

use serde_json::{Value, json};

use crate::gallery::preset::{Heading, Preset, kind, method, order, race, stepping, with_rival};
use crate::random::phases;

const MOVING_SET: &str =
    "The optimum must stay in a disc that moves too. The same weights predict the cost and the disc, dashed.";

pub static PRESETS: &[Preset] = &[
    Preset {
        name: "orbit",
        title: "Orbit",
        group: Heading::Plane,
        about: "The lowest point of a bowl traces a figure of eight.",
        scenario: orbit,
    },
    Preset {
        name: "wall",
        title: "Along a wall",
        group: Heading::Plane,
        about: "The lowest point of a bowl moves inside a round wall. It turns sharply wherever it meets the wall or leaves it.",
        scenario: wall,
    },
    Preset {
        name: "boundary",
        title: "Sliding on a boundary",
        group: Heading::Plane,
        about: "The optimum must stay in a set. It slides along the edge, and turns sharply where it meets it.",
        scenario: boundary,
    },
    Preset {
        name: "constrained",
        title: "A linear constraint, in the dual",
        group: Heading::Plane,
        about: "The optimum must stay on the line. The methods track w, the force that holds it there, and miss the line by as much as w is wrong.",
        scenario: constrained,
    },
    Preset {
        name: "moving-disc",
        title: "A disc that moves",
        group: Heading::Plane,
        about: MOVING_SET,
        scenario: moving_disc,
    },
    Preset {
        name: "moving-set",
        title: "A set that moves",
        group: Heading::Unlisted,
        about: MOVING_SET,
        scenario: moving_set,
    },
    Preset {
        name: "drift",
        title: "A matrix that moves",
        group: Heading::More,
        about: "The bowl changes shape, since D moves. A weighted sum of past costs can then be a saddle, with no minimum. An extrapolated D always makes a bowl.",
        scenario: drift,
    },
    Preset {
        name: "lasso",
        title: "LASSO, n = 20",
        group: Heading::Paper,
        about: "A sparse fit to moving data: the ℓ1 term holds small components at zero. It is the paper's first experiment, with our random phases.",
        scenario: lasso,
    },
    Preset {
        name: "group-lasso",
        title: "Group LASSO",
        group: Heading::More,
        about: "A fit to moving data, whose penalty switches its components off three at a time. The signal is synthetic.",
        scenario: group_lasso,
    },
    Preset {
        name: "elastic-net",
        title: "Elastic net",
        group: Heading::More,
        about: "A fit of correlated features to moving data. Its ℓ1 and ℓ2 penalties hold the small components at zero. The signal is synthetic.",
        scenario: elastic_net,
    },
];

fn waves(phase: Vec<f64>, omega: f64) -> Value {
    let n = phase.len();
    json!({ "kind": "sinusoid", "amplitude": vec![1.0; n], "omega": vec![omega; n], "phase": phase })
}

/// With time for eight steps, each method is at its best Nc, and the second is the best that does not extrapolate
/// the cost.
fn wall() -> Value {
    let signal = json!({ "kind": "sinusoid", "amplitude": [2.4, 2], "omega": [0.2, 0.4], "phase": [0, 0] });
    let ball = json!({ "kind": "ball", "center": [0, 0], "radius": 1.7 });
    let methods = [
        ("Correct only", kind("none"), 0, 3, None),
        ("Extrapolate the answers", json!({ "kind": "solution", "order": 3 }), 0, 2, Some("answer")),
        ("Predict the cost", order(3), 7, 1, None),
        ("Predict and aim ahead", order(3), 5, 3, Some("cost")),
    ]
    .map(|(label, predictor, np, nc, lead)| {
        let mut method = method(predictor, np, nc, "fbs");
        (method["label"], method["lead"]) = (label.into(), lead.into());
        method
    });
    json!({
        "problem": { "kind": "least-squares", "D": [[1, 0.5], [0, 1.2]], "signal": signal, "regularizer": ball },
        "ts": 1, "steps": 200, "x0": [-0.8, 0.9], "methods": methods, "against": "truth",
    })
}

pub fn orbit() -> Value {
    let signal = json!({ "kind": "sinusoid", "amplitude": [2.4, 2], "omega": [0.2, 0.4], "phase": [0, 0] });
    let methods = with_rival(race(&[2, 3], 12, 1, "gradient"));
    json!({
        "problem": { "kind": "least-squares", "D": [[1, 0.3], [0, 2]], "signal": signal },
        "ts": 0.5, "steps": 400, "x0": [-1.6, 1.3], "methods": methods,
    })
}

fn moving_set() -> Value {
    let signal = json!({ "kind": "sinusoid", "amplitude": [3, 1.9], "omega": [0.2, 0.2], "phase": [0, FRAC_PI_2] });
    let center = json!({ "kind": "sinusoid", "amplitude": [1.1, 0.3], "omega": [0.4, 0.2], "phase": [0, 0] });
    let methods = with_rival(race(&[2, 3], 8, 1, "fbs"));
    json!({
        "problem": {
            "kind": "least-squares", "D": [[1, 0.3], [0, 1.2]], "signal": signal,
            "regularizer": { "kind": "ball", "center": center, "radius": 0.8 },
        },
        "ts": 0.5, "steps": 300, "x0": [0, 0], "methods": methods,
    })
}

/// When ready, the two orders of `moving-set` tie, since the delay sets the error of both.
fn moving_disc() -> Value {
    let mut scenario = moving_set();
    scenario["methods"][1] = scenario["methods"][2].clone();
    scenario["methods"][2]["lead"] = "cost".into();
    scenario
}

/// D is diagonal, and d = D·x* for an x* that goes round an ellipse.
fn drift() -> Value {
    let d = ["(1 + 0.4 sin(1.6t)) * 2 cos(0.2t)", "(1 + 0.4 cos(1.6t)) * 1.2 sin(0.2t)"];
    let drift =
        json!({ "kind": "sinusoid", "amplitude": [0.4, 0, 0, 0.4], "omega": 1.6, "phase": [0, 0, 0, FRAC_PI_2] });
    let mut methods = race(&[3], 10, 1, "fbs");
    methods.push(method(json!({ "kind": "data", "order": 3 }), 10, 1, "fbs"));
    json!({
        "problem": { "kind": "least-squares", "signal": { "kind": "formula", "components": d }, "drift": drift },
        "ts": 0.5, "steps": 300, "x0": [1.2, -0.6], "methods": methods,
    })
}

fn boundary() -> Value {
    let signal = json!({ "kind": "sinusoid", "amplitude": [2.2, 1.5], "omega": [0.2, 0.2], "phase": [0, FRAC_PI_2] });
    let ball = json!({ "kind": "ball", "center": [0, 0], "radius": 1.3 });
    json!({
        "problem": { "kind": "least-squares", "D": [[1, 0.3], [0, 2]], "signal": signal, "regularizer": ball },
        "ts": 0.5, "steps": 400, "x0": [-0.6, -0.2], "methods": race(&[2, 3], 12, 1, "fbs"),
    })
}

fn constrained() -> Value {
    let signal = json!({ "kind": "sinusoid", "amplitude": [2, 2], "omega": [0.2, 0.4], "phase": [0, 0] });
    let constraint = json!({ "A": [[1, 2]], "c": [0.5] });
    json!({
        "problem": { "kind": "least-squares", "D": [[1, 0.3], [0, 2]], "signal": signal, "constraint": constraint },
        "ts": 0.5, "steps": 400, "methods": stepping(race(&[2, 3], 16, 1, "dual-ascent"), 0.2),
    })
}

fn lasso() -> Value {
    let signal = waves(phases(1, 20), 0.02 * PI);
    let mut methods = race(&[2, 3], 20, 5, "fbs");
    methods.extend([method(kind("taylor"), 20, 5, "fbs"), method(kind("one-step-back"), 20, 0, "fbs")]);
    json!({
        "problem": { "kind": "least-squares", "signal": signal, "softplus": 0.75, "regularizer": { "kind": "l1", "weight": 0.5 } },
        "ts": 0.2, "steps": 1000, "methods": methods,
    })
}

fn group_lasso() -> Value {
    let phase = (0..12).map(|i| f64::from(8 * (i / 3) + 3 * (i % 3)) / 10.0).collect();
    let groups: Vec<[usize; 3]> = (0..4).map(|g| [3 * g, 3 * g + 1, 3 * g + 2]).collect();
    let regularizer = json!({ "kind": "group-l1", "weight": 0.8, "groups": groups });
    json!({
        "problem": { "kind": "least-squares", "signal": waves(phase, 0.1), "softplus": 0.75, "regularizer": regularizer },
        "ts": 0.25, "steps": 600, "methods": race(&[2, 3], 20, 2, "fbs"),
    })
}

fn elastic_net() -> Value {
    let entry = |i: usize, j: usize| [1.0, 0.3, 0.1].get(i.abs_diff(j)).copied().unwrap_or(0.0);
    let d: Vec<Vec<f64>> = (0..8).map(|i| (0..8).map(|j| entry(i, j)).collect()).collect();
    let regularizer = json!({ "kind": "elastic-net", "l1": 0.3, "l2": 0.2 });
    json!({
        "problem": { "kind": "least-squares", "D": d, "signal": waves(phases(1, 8), 0.1), "regularizer": regularizer },
        "ts": 0.25, "steps": 600, "methods": race(&[2, 3], 16, 2, "prs"),
    })
}
