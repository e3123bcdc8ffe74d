//! Scenarios as JSON values, for the tests of the public API.
#![allow(dead_code)]

use foretrack::{Error, Run, Scenario};
use serde_json::{Value, json};

pub fn preset(name: &str) -> Value {
    serde_json::from_str(&Scenario::preset(name).unwrap().to_json()).unwrap()
}

pub fn attempt(scenario: &Value) -> Result<Run, Error> {
    Scenario::from_json(&scenario.to_string())?.run()
}

pub fn run(scenario: &Value) -> Run {
    attempt(scenario).unwrap_or_else(|error| panic!("{error}\n{scenario}"))
}

/// The result in the public format.
pub fn result(scenario: &Value) -> Value {
    let mut text = Vec::new();
    run(scenario).write_json(&mut text).unwrap();
    serde_json::from_slice(&text).unwrap()
}

pub fn scenario(problem: Value, ts: f64, steps: usize, methods: Vec<Value>) -> Value {
    json!({ "version": 1, "problem": problem, "ts": ts, "steps": steps, "methods": methods })
}

pub fn method(predictor: Value, np: usize, nc: usize, solver: &str) -> Value {
    json!({ "predictor": predictor, "np": np, "nc": nc, "solver": { "kind": solver } })
}

/// Extrapolation, or for 0 correction only.
pub fn order(order: usize) -> Value {
    if order == 0 { json!({ "kind": "none" }) } else { json!({ "kind": "extrapolation", "order": order }) }
}

pub fn samples(rows: &[Vec<f64>]) -> Value {
    json!({ "kind": "samples", "rows": rows })
}

pub fn distance(a: &[f64], b: &[f64]) -> f64 {
    assert_eq!(a.len(), b.len());
    a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt()
}

/// The largest distance between the iterates of two methods.
pub fn gap((a, i): (&Run, usize), (b, j): (&Run, usize)) -> f64 {
    assert_eq!(a.errors(i).len(), b.errors(j).len());
    (0..a.errors(i).len()).map(|k| distance(a.x(i, k).unwrap(), b.x(j, k).unwrap())).fold(0.0, f64::max)
}

/// The mean error over the second half.
pub fn mean(run: &Run, method: usize) -> f64 {
    let tail = &run.errors(method)[(run.errors(method).len() - 1) / 2..];
    tail.iter().sum::<f64>() / tail.len() as f64
}

/// A file of `cases/scenarios`.
pub fn case(name: &str) -> Value {
    let path = format!("{}/tests/cases/scenarios/{name}.json", env!("CARGO_MANIFEST_DIR"));
    serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap()
}

pub fn with(mut object: Value, field: &str, value: Value) -> Value {
    object[field] = value;
    object
}

pub fn typed(cost: &str, dimension: usize) -> Value {
    json!({ "kind": "formula", "cost": cost, "dimension": dimension })
}

/// Least squares on sinusoids, with a D whose columns are correlated and whose L/μ is about `condition`.
pub fn dense(n: usize, condition: f64) -> Value {
    let wave = |i: usize, j: usize| {
        (std::f64::consts::PI * i as f64 * (j as f64 + 0.5) / n as f64).cos()
            * if i == 0 { 0.5_f64.sqrt() } else { 1.0 }
    };
    let gain = |i: usize| condition.powf(-0.5 * i as f64 / (n - 1) as f64) * (2.0 / n as f64).sqrt();
    let d: Vec<Vec<f64>> = (0..n).map(|i| (0..n).map(|j| gain(i) * wave(i, j)).collect()).collect();
    let phase: Vec<f64> = (0..n).map(|i| (i * i) as f64).collect();
    json!({ "kind": "least-squares", "D": d, "signal": { "kind": "sinusoid", "amplitude": 1, "omega": 0.5, "phase": phase } })
}
