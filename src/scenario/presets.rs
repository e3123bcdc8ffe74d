//! Ready-made scenarios. Parameters are ours unless a preset's text says that they are the paper's.

use std::f64::consts::{FRAC_PI_2, PI};

use serde::Serialize;
use serde_json::{Value, json};

use super::{Spec, VERSION};
use crate::error::{Result, refuse};
use crate::random::phases;
use crate::text::excerpt;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Preset {
    pub name: &'static str,
    pub title: &'static str,
    pub group: &'static str,
    pub about: &'static str,
    #[serde(skip)]
    scenario: fn() -> Value,
}

const PLANE: &str = "In the plane";
const PAPER: &str = "The paper's experiments";
const MORE: &str = "More problems";
const TYPED: &str = "Type your own cost";

#[rustfmt::skip]
pub static PRESETS: [Preset; 13] = [
    Preset { name: "orbit", title: "Orbit", group: PLANE, scenario: orbit,
        about: "The optimum traces a figure of eight. Methods that predict keep up; correction alone trails behind." },
    Preset { name: "boundary", title: "Sliding on a boundary", group: PLANE, scenario: boundary,
        about: "The optimum must stay in a set. It slides along the edge, and turns sharply where it meets it." },
    Preset { name: "constrained", title: "A linear constraint, in the dual", group: PLANE, scenario: constrained,
        about: "The methods track the multiplier w. Their x is off the line by as much as w is wrong." },
    Preset { name: "lasso", title: "LASSO, n = 20", group: PAPER, scenario: lasso,
        about: "The paper's first experiment, with its parameters and our random phases. The ℓ1 term holds small components at zero." },
    Preset { name: "graph", title: "Graph learning", group: PAPER, scenario: graph,
        about: "Sensors that read alike are joined. The field is synthetic and the parameters are ours." },
    Preset { name: "regression", title: "Distributed regression", group: PAPER, scenario: regression,
        about: "Agents with 250 data points between them agree on a sparse signal by ADMM. Synthetic data; our parameters." },
    Preset { name: "robots", title: "Robot formation", group: PAPER, scenario: robots,
        about: "Followers each see one coordinate of the leader, and keep a rigid formation round it. Our parameters." },
    Preset { name: "group-lasso", title: "Group LASSO", group: MORE, scenario: group_lasso,
        about: "Components switch off three at a time." },
    Preset { name: "elastic-net", title: "Elastic net", group: MORE, scenario: elastic_net,
        about: "Correlated features with ℓ1 and ℓ2 penalties, tracked by Peaceman-Rachford." },
    Preset { name: "unemployment", title: "Unemployment by industry", group: MORE, scenario: unemployment,
        about: "Industries whose unemployment moves together are joined. Real data; our parameters." },
    Preset { name: "formula", title: "A typed cost in the plane", group: TYPED, scenario: formula,
        about: "Type any smooth cost in x1, x2 and t. Its derivatives are exact." },
    Preset { name: "curve", title: "A typed cost on a line", group: TYPED, scenario: curve,
        about: "With one variable, the cost is a moving curve and the optimum is its lowest point." },
    Preset { name: "moving-hessian", title: "A moving Hessian", group: TYPED, scenario: moving_hessian,
        about: "The optimum moves slowly but the curvature pulses, so high orders predict a cost that is not convex." },
];

pub fn find(name: &str) -> Result<Spec> {
    let Some(preset) = PRESETS.iter().find(|preset| preset.name == name) else {
        let names: Vec<&str> = PRESETS.iter().map(|preset| preset.name).collect();
        refuse!("preset", "there is none called “{}”. The presets are {}", excerpt(name, 40), names.join(", "));
    };
    let mut scenario = (preset.scenario)();
    scenario["version"] = VERSION.into();
    scenario["title"] = preset.title.into();
    super::json::from_value(scenario)
}

fn method(predictor: Value, np: usize, nc: usize, solver: &str) -> Value {
    json!({ "predictor": predictor, "np": np, "nc": nc, "solver": { "kind": solver } })
}

fn kind(kind: &str) -> Value {
    json!({ "kind": kind })
}

fn order(order: usize) -> Value {
    json!({ "kind": "extrapolation", "order": order })
}

/// Correction only, then extrapolation at each order.
fn race(orders: &[usize], np: usize, nc: usize, solver: &str) -> Vec<Value> {
    let predicting = orders.iter().map(|i| method(order(*i), np, nc, solver));
    [method(kind("none"), 0, nc, solver)].into_iter().chain(predicting).collect()
}

fn stepping(mut methods: Vec<Value>, step: f64) -> Vec<Value> {
    methods.iter_mut().for_each(|method| method["solver"]["step"] = step.into());
    methods
}

fn waves(phase: Vec<f64>, omega: f64) -> Value {
    let n = phase.len();
    json!({ "kind": "sinusoid", "amplitude": vec![1.0; n], "omega": vec![omega; n], "phase": phase })
}

fn orbit() -> Value {
    let signal = json!({ "kind": "sinusoid", "amplitude": [2.4, 2], "omega": [0.2, 0.4], "phase": [0, 0] });
    json!({
        "problem": { "kind": "least-squares", "D": [[1, 0.3], [0, 2]], "signal": signal },
        "ts": 0.5, "steps": 400, "x0": [-1.6, 1.3], "methods": race(&[2, 3], 12, 1, "gradient"),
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

fn regression() -> Value {
    json!({
        "problem": {
            "kind": "regression", "agents": 5, "points": 250, "features": 6, "weight": 20, "omega": 0.2,
            "variance": 0.002, "seed": 1, "error": "optimum",
        },
        "ts": 0.5, "steps": 300, "methods": race(&[2, 3], 10, 2, "admm"),
    })
}

fn robots() -> Value {
    let mut methods = race(&[2, 3], 20, 5, "fbs");
    methods.push(method(json!({ "kind": "zead", "zeta": 1 }), 20, 5, "fbs"));
    methods.push(method(json!({ "kind": "solution", "order": 2 }), 0, 5, "fbs"));
    json!({
        "problem": { "kind": "robots", "followers": 10, "path": "lissajous", "amplitude": 3, "period": 100, "lambda": 1 },
        "ts": 0.5, "steps": 400, "methods": methods,
    })
}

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

fn moving_hessian() -> Value {
    json!({
        "problem": { "kind": "formula", "cost": "(2 + 0.5sin(3t))(x - 2cos(t/5))^2 + 2(y - sin(t/5))^2", "dimension": 2 },
        "ts": 0.5, "steps": 300, "x0": [0.5, 0.5], "methods": stepping(race(&[2, 6], 6, 1, "fbs"), 0.12),
    })
}
