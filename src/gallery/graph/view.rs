use std::sync::Arc;

use foretrack_core::Problem;

use super::scene::GraphScene;
use super::table;
use super::{GraphSpec, pose};
use crate::controls::{Controls, Parameter, Spacing, Symbol};
use crate::draw::Scene;
use crate::error::Result;
use crate::fields::signal::Noise;
use crate::gallery::table::{Adapted, FirstRun, Table};
use crate::gallery::view::{ProblemView, Typeset};
use crate::matrix::Matrix;
use crate::run::recording::Recording;
use crate::text::tex_number;

static WINDOW: Parameter = Parameter {
    key: "window",
    name: "Window",
    symbol: "K",
    spacing: Spacing::Whole,
    range: (2.0, 200.0),
    help: "How many rows of the signals each cost averages over.",
    ..Parameter::USUAL
};

static LAMBDA1: Parameter = Parameter {
    key: "lambda1",
    name: "Spread weight",
    symbol: "λ_1",
    spacing: Spacing::Log,
    range: (0.05, 20.0),
    help: "Penalises heavy edges, so a larger value gives a denser graph. It is also μ.",
    ..Parameter::USUAL
};

static LAMBDA2: Parameter = Parameter {
    key: "lambda2",
    name: "Degree weight",
    symbol: "λ_2",
    spacing: Spacing::Log,
    range: (0.05, 20.0),
    help: "The weight of the barrier that keeps every node connected.",
    ..Parameter::USUAL
};

impl ProblemView for GraphSpec {
    fn typeset(&self) -> Typeset {
        let [lambda1, lambda2] = [self.lambda1, self.lambda2].map(tex_number);
        let cost = format!(
            r"\term{{z}}{{z(t)}}^\top \term{{s}}{{s}} + \tfrac{{{lambda1}}}{{2}}\|s\|^2 - {lambda2}\textstyle\sum_i \log \term{{degree}}{{d_i}}"
        );
        Typeset { cost, conditions: vec![r"s \ge 0".into()] }
    }

    fn symbols(&self) -> &'static [Symbol] {
        &[
            ("z", "z(t)", "For each pair of nodes, how differently their signals behaved over the window."),
            ("s", "s", "The weights of the graph's edges: the variables of this problem."),
            (
                "degree",
                "d_i",
                "The degree of node i: the total weight of its edges. The logarithm keeps it above zero.",
            ),
        ]
    }

    fn controls(&mut self, controls: &mut Controls) {
        self.signal.controls(controls);
        controls.whole(&WINDOW, &mut self.window);
        controls.up_to(self.signal.length().map_or(f64::INFINITY, |rows| (rows / 2).max(3) as f64));
        controls.real(&LAMBDA1, &mut self.lambda1);
        controls.real(&LAMBDA2, &mut self.lambda2);
    }

    fn scene(&self, recording: &Recording) -> Result<Box<dyn Scene>> {
        let signal = self.signal.build(recording.ts)?;
        Ok(Box::new(GraphScene { cost: self.cost(signal.width)?, signal, range: Default::default() }))
    }

    fn use_table(&mut self, table: &Table, noise: Option<Noise>) -> Result<Adapted> {
        table::adapt(self, table, noise)
    }

    fn for_table(table: &Table) -> Result<(Self, FirstRun)> {
        Ok(table::first_run(table))
    }

    fn window(&self) -> usize {
        self.window
    }

    fn live(&self, first: &Matrix, x0: Option<&[f64]>) -> Result<(Problem, Vec<f64>)> {
        pose(&Arc::new(self.cost(first[0].len())?), &first.concat(), x0)
    }
}
