use super::DispatchSpec;
use super::scene::DispatchScene;
use super::table;
use crate::controls::{Controls, Parameter, Symbol};
use crate::draw::Scene;
use crate::error::Result;
use crate::fields::signal::Noise;
use crate::gallery::signal::SignalSpec;
use crate::gallery::signal::controls::noise_controls_as;
use crate::gallery::table::{Adapted, FirstRun, Table};
use crate::gallery::view::{ProblemView, Typeset};
use crate::run::recording::Recording;
use crate::run::signal::MovingPart;

static LOAD: Parameter = Parameter {
    key: "load",
    name: "Mean demand",
    range: (1_500.0, 4_600.0),
    help: "The level that the synthetic demand swings about.",
    ..Parameter::USUAL
};

static SWING: Parameter = Parameter {
    key: "swing",
    name: "Swing of demand",
    range: (50.0, 1_500.0),
    positive: true,
    help: "The largest wave in the synthetic demand. The others keep their ratio to it.",
    ..Parameter::USUAL
};

static NOISE: Parameter = Parameter {
    key: "noise",
    name: "Noise in demand",
    symbol: "σ",
    range: (0.0, 50.0),
    help: "The standard deviation of a random change to each part of the demand, at each sample.",
    ..Parameter::USUAL
};

static CAPACITY: Parameter = Parameter {
    key: "capacity",
    name: "Base capacity",
    range: (0.0, 3_000.0),
    help: "The most that the lowest generator of the stack can give.",
    ..Parameter::USUAL
};

static FUEL: Parameter = Parameter {
    key: "fuel",
    name: "Peak fuel cost",
    range: (0.0, 120.0),
    help: "The linear cost of the top generator of the stack. It runs only while the price is above this.",
    ..Parameter::USUAL
};

impl ProblemView for DispatchSpec {
    fn typeset(&self) -> Typeset {
        Typeset {
            cost: format!(
                r"\textstyle\sum_{{i=1}}^{{{}}} \term{{running}}{{\tfrac12 a_i x_i^2 + b_i x_i}}",
                self.generators.len()
            ),
            conditions: vec![
                r"\textstyle\sum x_i = \term{demand}{d(t)}".into(),
                r"\term{output}{l_i \le x_i \le u_i}".into(),
            ],
        }
    }

    fn symbols(&self) -> &'static [Symbol] {
        &[
            (
                "running",
                "a_i, b_i",
                "The cost of running generator i. At the optimum, all that are within their limits have one marginal cost: the price.",
            ),
            (
                "demand",
                "d(t)",
                "The demand, which the methods predict. The multiplier of this constraint is the price.",
            ),
            ("output", "l_i, u_i", "The least and the most that generator i can give."),
        ]
    }

    fn controls(&mut self, controls: &mut Controls) {
        if let SignalSpec::Sinusoid { amplitude, offset, .. } = &mut self.demand {
            if let Some(load) = controls.slider(&LOAD, offset.iter().flatten().sum()) {
                *offset = Some((0..amplitude.len()).map(|i| if i == 0 { load } else { 0.0 }).collect());
            }
            controls.largest(&SWING, amplitude);
        }
        if let SignalSpec::Sinusoid { noise, .. }
        | SignalSpec::Samples { noise, .. }
        | SignalSpec::Formula { noise, .. }
        | SignalSpec::Walk { noise, .. } = &mut self.demand
        {
            noise_controls_as(&NOISE, controls, noise);
        }
        self.generators.first_mut().into_iter().for_each(|first| controls.real(&CAPACITY, &mut first.max));
        self.generators.last_mut().into_iter().for_each(|last| controls.real(&FUEL, &mut last.linear));
    }

    fn scene(&self, recording: &Recording) -> Result<Box<dyn Scene>> {
        let demand = MovingPart { signal: self.demand.build_as("demand", recording.ts)?, length: 1 };
        let ours = self.generators == super::presets::generators();
        Ok(Box::new(DispatchScene::new(demand, self.names(), recording.steps, ours)))
    }

    fn use_table(&mut self, table: &Table, noise: Option<Noise>) -> Result<Adapted> {
        table::adapt(self, table, noise)
    }

    fn for_table(table: &Table) -> Result<(Self, FirstRun)> {
        table::first_run(table)
    }

    fn shows_multiplier(&self) -> bool {
        true
    }
}
