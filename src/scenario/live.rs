//! A tracker for a problem in the scenario format, fed with live data in place of its signal.

use serde_json::{Value, json};

use super::json;
use crate::check;
use crate::error::{Result, refuse};
use crate::gallery::ProblemSpec;
use crate::tracking::method::Method;
use crate::tracking::tracker::Tracker;

pub struct Live {
    pub tracker: Tracker,
    /// The latest rows, end to end: one, or a graph's window.
    rows: Vec<f64>,
    pub width: usize,
}

impl Live {
    /// `setup` has `problem`, `method`, `first`, and optionally `x0`.
    pub fn new(setup: &Value) -> Result<Self> {
        let Some(fields) = setup.as_object() else { refuse!("setup", "must be an object") };
        if let Some(unknown) = fields.keys().find(|key| !["problem", "method", "first", "x0"].contains(&key.as_str())) {
            refuse!(crate::text::excerpt(unknown, 40), "is an unknown field; expected problem, method, first or x0");
        }
        if let Some(missing) = ["problem", "method", "first"].iter().find(|key| !fields.contains_key(**key)) {
            refuse!(*missing, "is missing");
        }
        let method: Method = json::typed(&setup["method"], "").map_err(|e| e.within("method"))?;
        let first = if setup["first"][0].is_array() { setup["first"].clone() } else { json!([setup["first"]]) };
        let first: Vec<Vec<f64>> = json::typed(&first, "").map_err(|e| crate::Error::new("first", e.message()))?;
        let width = check::matrix("first", &first, usize::MAX, usize::MAX)?;
        let mut problem = setup["problem"].clone();
        match problem["kind"].as_str() {
            Some("regression" | "robots") => {
                refuse!("problem.kind", "makes its own data. Live data needs least-squares, graph or formula")
            }
            // One more row makes a run of one step, which is all that building the problem asks for.
            Some("least-squares" | "graph") => {
                problem["signal"] = json!({ "kind": "samples", "rows": ([&first[..], &first[..1]].concat()) })
            }
            _ => {}
        }
        let spec = json::from_value(
            json!({ "version": 1, "problem": problem, "ts": 10, "steps": 1, "x0": setup["x0"], "methods": [] }),
        )?;
        let window = if let ProblemSpec::Graph(graph) = &spec.problem { graph.window } else { 1 };
        if first.len() != window {
            refuse!("first", "needs {}, but has {}", crate::text::counted(window, "row"), first.len());
        }
        let as_first = |e: crate::Error| {
            if e.field().starts_with("problem.signal") { crate::Error::new("first", e.message()) } else { e }
        };
        let (instance, rows) = (spec.instance().map_err(as_first)?, first.concat());
        check::vector("first", &rows, instance.problem.cost.data_length(), "measurement")?;
        let tracker = Tracker::new(&instance.problem, &method, &instance.x0, &rows).map_err(|e| e.within("method"))?;
        Ok(Self { tracker, rows, width })
    }

    pub fn correct(&mut self, row: &[f64]) -> Result<&[f64]> {
        check::vector("sample", row, self.width, "measurement")?;
        self.rows.drain(..self.width);
        self.rows.extend_from_slice(row);
        self.tracker.correct(&self.rows)
    }
}
