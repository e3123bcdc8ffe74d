//! Learning a moving graph from signals at its nodes.

mod cost;
pub mod field;
mod optimum;
mod presets;
mod scene;
mod table;
pub mod unemployment;
mod view;

use std::cell::RefCell;
use std::sync::Arc;

use cost::GraphCost;
use foretrack_core::Problem;
use foretrack_core::cost::Encoder;
use foretrack_core::prox::Regularizer;
use foretrack_core::reference::{Optimum, Reference};
use optimum::GraphReference;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::ProblemDefinition;
use super::preset::Preset;
use super::signal::SignalSpec;
use crate::check;
use crate::error::{Result, refuse};
use crate::limits::GRAPH_NODES;
use crate::run::instance::{DataSource, Instance, Setting, start};
use crate::run::signal::Signal;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Graph"))]
#[serde(deny_unknown_fields)]
pub struct GraphSpec {
    #[serde(default)]
    pub signal: SignalSpec,
    pub window: usize,
    pub lambda1: f64,
    pub lambda2: f64,
}

struct Windows {
    signal: Signal,
    cost: Arc<GraphCost>,
    /// The window last asked for and its rows, of which the next needs all but one.
    last: RefCell<(usize, Vec<f64>)>,
}

impl DataSource for Windows {
    fn data(&self, k: usize, _: &[f64], out: &mut [f64]) {
        let ((last, rows), width) = (&mut *self.last.borrow_mut(), self.signal.width);
        let kept = if k == *last + 1 { rows.get(width..).unwrap_or_default() } else { &[] };
        out[..kept.len()].copy_from_slice(kept);
        let fresh = out.chunks_exact_mut(width).enumerate().skip(kept.len() / width);
        fresh.for_each(|(i, row)| self.signal.row(k + i, row));
        *last = k;
        out[..].clone_into(rows);
    }

    fn noiseless(&self, position: f64, out: &mut [f64]) {
        let rows = out.chunks_exact_mut(self.signal.width).enumerate();
        rows.for_each(|(i, row)| self.signal.noiseless(position + i as f64, row));
    }

    fn reference(&self, _: &Problem) -> Option<Box<dyn Reference>> {
        Some(Box::new(GraphReference::new(self.cost.clone())))
    }
}

impl GraphSpec {
    fn cost(&self, nodes: usize) -> Result<GraphCost> {
        check::count("window", self.window, 1, 10_000)?;
        check::positive("lambda1", self.lambda1)?;
        check::positive("lambda2", self.lambda2)?;
        if !(2..=GRAPH_NODES).contains(&nodes) {
            refuse!(
                "signal",
                "a graph needs from 2 to {GRAPH_NODES} columns, one for each node, but there are {nodes}"
            );
        }
        Ok(GraphCost::new(nodes, self.window, self.lambda1, self.lambda2))
    }
}

/// The problem, with its curvature near the optimum of the first window, and its starting point. The zero
/// graph is outside the domain, so the default start is that optimum.
fn pose(cost: &Arc<GraphCost>, window: &[f64], x0: Option<&[f64]>) -> Result<(Problem, Vec<f64>)> {
    let x0 = start(x0, cost.edges.len())?;
    if x0.as_ref().is_some_and(|s| s.iter().any(|s| *s < 0.0) || cost.least_degree(s) < 1e-30) {
        refuse!("x0", "must have no negative weight, and give every node a degree above 0");
    }
    let mut sample = vec![0.0; cost.edges.len()];
    let mut first = Optimum::at(sample.clone());
    cost.encode(window, &mut sample);
    if GraphReference::new(cost.clone()).solve(&sample, &mut first).is_err() {
        refuse!(
            "signal",
            "the optimum of the first window did not converge. Standardise the data, or raise lambda1 and lambda2"
        );
    }
    let problem = Problem {
        barrier: Some("the degrees of a graph positive"),
        encoder: Some(cost.clone()),
        gradient_work: cost.work(),
        ..Problem::of(cost.clone(), cost.curvature_near(&first.x))
    };
    Ok((problem.with_regularizer(&Regularizer::nonnegative())?, x0.unwrap_or(first.x)))
}

impl ProblemDefinition for GraphSpec {
    fn presets() -> &'static [Preset] {
        presets::PRESETS
    }

    fn signal_width(_: &Value, _: &str) -> Option<usize> {
        None
    }

    fn signal(&self) -> Option<&SignalSpec> {
        Some(&self.signal)
    }

    fn build(&self, setting: Setting) -> Result<Instance> {
        let signal = self.signal.build(setting.ts)?;
        let cost = Arc::new(self.cost(signal.width)?);
        signal.check_length(setting.steps, self.window).map_err(|e| e.within("signal"))?;
        let source = Windows { signal, cost: cost.clone(), last: RefCell::default() };
        let mut first = vec![0.0; cost.data_length()];
        source.data(0, &[], &mut first);
        let (problem, x0) = pose(&cost, &first, setting.x0)?;
        Ok(Instance {
            reference_work: GraphReference::work(&cost),
            sample_work: (self.window * cost.edges.len() + 60 * cost.nodes) as f64,
            estimated: true,
            failed_assumption: Some(
                "The graph cost has no global L: its log barrier is ever stiffer as a degree nears 0.".into(),
            ),
            ..Instance::new(problem, source, setting, Some(x0))
        })
    }
}
