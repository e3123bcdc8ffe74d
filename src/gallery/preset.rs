//! Ready-made scenarios, and the pieces that they are written with. Parameters are ours unless a preset's
//! text says that they are the paper's.

use serde_json::{Value, json};

/// In the order that they are listed.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
pub enum Heading {
    #[serde(rename = "In the plane")]
    Plane,
    #[serde(rename = "What it is for")]
    Uses,
    #[serde(rename = "The paper's experiments")]
    Paper,
    #[serde(rename = "More problems")]
    More,
    #[serde(rename = "Type your own cost")]
    Typed,
    /// It left the menu for a better one, and still opens by its name.
    #[serde(rename = "")]
    Unlisted,
}

#[derive(serde::Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Preset {
    pub name: &'static str,
    pub title: &'static str,
    #[cfg_attr(test, ts(as = "String"))]
    pub group: Heading,
    /// Of the problem alone, so that it stays true whatever the methods do.
    pub about: &'static str,
    /// In the public format, without its version and title.
    #[serde(skip)]
    pub scenario: fn() -> Value,
}

pub fn method(predictor: Value, np: usize, nc: usize, solver: &str) -> Value {
    json!({ "predictor": predictor, "np": np, "nc": nc, "solver": { "kind": solver } })
}

pub fn kind(kind: &str) -> Value {
    json!({ "kind": kind })
}

pub fn order(order: usize) -> Value {
    json!({ "kind": "extrapolation", "order": order })
}

/// Correction only, then extrapolation at each order.
pub fn race(orders: &[usize], np: usize, nc: usize, solver: &str) -> Vec<Value> {
    let predicting = orders.iter().map(|i| method(order(*i), np, nc, solver));
    [method(kind("none"), 0, nc, solver)].into_iter().chain(predicting).collect()
}

pub fn stepping(mut methods: Vec<Value>, step: f64) -> Vec<Value> {
    methods.iter_mut().for_each(|method| method["solver"]["step"] = step.into());
    methods
}

/// Adds correction alone with as many steps as the last method takes.
pub fn with_rival(mut methods: Vec<Value>) -> Vec<Value> {
    let mut rival = methods[methods.len() - 1].clone();
    let steps: u64 = ["np", "nc"].iter().filter_map(|field| rival[field].as_u64()).sum();
    (rival["predictor"], rival["np"], rival["nc"]) = (kind("none"), 0.into(), steps.into());
    rival["equalWork"] = true.into();
    methods.push(rival);
    methods
}
