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
