//! Learning a moving graph from signals at its nodes.

pub mod cost;
pub mod field;
pub mod optimum;
pub mod scene;

use std::cell::RefCell;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::{Application, Feed, Instance, Setting};
use crate::check;
use crate::error::{Result, refuse};
use crate::limits::GRAPH_NODES;
use crate::run::signal::{Signal, SignalSpec};
use crate::tracking::cost::Curvature;
use crate::tracking::optimum::GraphReference;
use crate::tracking::problem::Problem;
use crate::tracking::prox::RegularizerSpec;
use cost::GraphCost;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Graph"))]
#[serde(deny_unknown_fields)]
pub struct GraphSpec {
    pub signal: SignalSpec,
    pub window: usize,
    pub lambda1: f64,
    pub lambda2: f64,
}

struct Windows {
    signal: Rc<Signal>,
    /// The window last asked for and its rows, of which the next needs all but one.
    last: RefCell<(usize, Vec<f64>)>,
}

impl Feed for Windows {
    fn data(&self, k: usize, _: &[f64], out: &mut [f64]) {
        let ((last, rows), width) = (&mut *self.last.borrow_mut(), self.signal.width);
        let kept = if k == *last + 1 { rows.get(width..).unwrap_or_default() } else { &[] };
        out[..kept.len()].copy_from_slice(kept);
        let fresh = out.chunks_exact_mut(width).enumerate().skip(kept.len() / width);
        fresh.for_each(|(i, row)| self.signal.row(k + i, row));
        *last = k;
        out[..].clone_into(rows);
    }
}

impl GraphSpec {
    pub(super) fn build(&self, setting: Setting) -> Result<Instance> {
        check::count("window", self.window, 1, 10_000)?;
        check::positive("lambda1", self.lambda1)?;
        check::positive("lambda2", self.lambda2)?;
        let signal = Rc::new(Signal::new(&self.signal, setting.ts).map_err(|e| e.within("signal"))?);
        if !(2..=GRAPH_NODES).contains(&signal.width) {
            refuse!(
                "signal",
                "a graph needs from 2 to {GRAPH_NODES} columns, one for each node, but there are {}",
                signal.width
            );
        }
        signal.check_length(setting.steps, self.window).map_err(|e| e.within("signal"))?;
        let cost = Rc::new(GraphCost::new(signal.width, self.window, self.lambda1, self.lambda2));
        let x0 = setting.start(cost.edges.len())?;
        if x0.as_ref().is_some_and(|s| s.iter().any(|s| *s < 0.0) || cost.least_degree(s) < 1e-30) {
            refuse!("x0", "must have no negative weight, and give every node a degree above 0");
        }
        let provisional = Curvature { mu: self.lambda1, l: self.lambda1 };
        let problem = Problem { guarded: true, ..Problem::of(cost.clone(), provisional) }
            .with_terms(Some(&RegularizerSpec::Nonnegative {}), None)?;
        let shared = cost.clone();
        let mut instance = Instance {
            make_reference: Box::new(move |_| Some(Box::new(GraphReference::new(shared.clone())))),
            reference_work: GraphReference::work(&cost),
            sample_work: (self.window * cost.edges.len() + 60 * signal.width) as f64,
            estimated: true,
            obstacle: Some(
                "The graph cost has no global L: its log barrier is ever stiffer as a degree nears 0.".into(),
            ),
            application: Application::Graph { cost: cost.clone(), signal: signal.clone() },
            ..Instance::new(problem, Windows { signal, last: RefCell::default() }, None)
        };
        // The zero graph is outside the domain, so the default start is the first optimum.
        let mut first = instance.first_guess();
        if !instance.reference()?.solve(&instance.sample(0), &mut first) {
            refuse!(
                "signal",
                "the optimum of the first window did not converge. Standardise the data, or raise lambda1 and lambda2"
            );
        }
        instance.problem.curvature = cost.curvature_near(&first.x);
        instance.x0 = x0.unwrap_or(first.x);
        Ok(instance)
    }
}
