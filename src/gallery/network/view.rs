use super::scene::NetworkScene;
use super::sensors::Topology;
use super::{NetworkSpec, ordered};
use crate::controls::{Controls, Coverage, Parameter, Spacing, Symbol};
use crate::draw::Scene;
use crate::error::Result;
use crate::gallery::lap::{LeaderPath, PERIOD};
use crate::gallery::signal::controls::{NOISE, SEED};
use crate::gallery::view::{ProblemView, Typeset};
use crate::run::recording::Recording;

static AGENTS: Parameter = Parameter {
    key: "agents",
    name: "Agents",
    symbol: "N",
    spacing: Spacing::WholeLog,
    range: (2.0, 100.0),
    help: "The number of sensors. News takes more rounds to cross a larger network.",
    coverage: Coverage::Fixed(4.0, 64.0),
    ..Parameter::USUAL
};

static BIAS: Parameter = Parameter {
    key: "bias",
    name: "Sensor bias",
    range: (0.0, 0.3),
    help: "The standard deviation of each sensor's fixed error. The more they disagree, the further from the optimum decentralised gradient descent settles.",
    ..Parameter::USUAL
};

static LOSS: Parameter = Parameter {
    key: "loss",
    name: "Link loss",
    range: (0.0, 0.9),
    help: "The probability that a link fails, both ways, in any one round of messages.",
    ..Parameter::USUAL
};

const TOPOLOGIES: [(Topology, &str, &str); 4] = [
    (Topology::Ring, "ring", "Ring"),
    (Topology::Star, "star", "Star"),
    (Topology::Complete, "complete", "Complete"),
    (Topology::Geometric, "geometric", "Geometric"),
];

impl ProblemView for NetworkSpec {
    fn typeset(&self) -> Typeset {
        let count = self.sensors.as_ref().map_or(self.agents.as_ref().map_or(0, Vec::len), |sensors| sensors.count);
        Typeset {
            cost: format!(
                r"\textstyle\sum_{{i=1}}^{{{count}}} \tfrac12\|\term{{view}}{{D_i}}\term{{own}}{{x_i}} - \term{{reading}}{{d_i(t)}}\|^2"
            ),
            conditions: vec![r"\term{agreed}{x_i = x_j} \text{ on each link}".into()],
        }
    }

    fn symbols(&self) -> &'static [Symbol] {
        &[
            ("own", "x_i", "Agent i's own estimate. x lists them all."),
            ("view", "D_i", "What agent i measures. It need not be enough to find x."),
            ("reading", "d_i(t)", "Agent i's measurement. No one else sees it, and the agent predicts it itself."),
            (
                "agreed",
                "x_i = x_j",
                "Neighbours must come to agree. A solver step is one round of messages between them.",
            ),
        ]
    }

    fn controls(&mut self, controls: &mut Controls) {
        if let Some(sensors) = &mut self.sensors {
            let (before, mut path) = (sensors.clone(), sensors.path());
            controls.menu(("topology", "Topology"), &TOPOLOGIES, &mut sensors.topology);
            controls.menu(("path", "Target's path"), &LeaderPath::MENU, &mut path);
            sensors.path = if path == before.path() { before.path } else { Some(path) };
            controls.whole(&AGENTS, &mut sensors.count);
            controls.optional(&PERIOD, &mut sensors.period, before.period());
            controls.optional(&BIAS, &mut sensors.bias, before.bias());
            controls.optional(&NOISE, &mut sensors.noise, 0.0);
            self.cut = self.cut.take().filter(|_| (sensors.count, sensors.topology) == (before.count, before.topology));
        }
        controls.optional(&LOSS, &mut self.loss, 0.0);
        self.seed = controls.slider(&SEED, self.loss().seed.into()).map(|seed| seed as u32).or(self.seed);
    }

    fn state_seeds(&mut self) {
        self.seed = Some(self.loss().seed);
    }

    fn toggle_link(&mut self, link: [usize; 2]) -> Result<()> {
        let mut cut = self.cut.take().unwrap_or_default();
        if cut.extract_if(.., |other| ordered(*other) == ordered(link)).count() == 0 {
            cut.push(link);
        }
        self.cut = Some(cut).filter(|cut| !cut.is_empty());
        Ok(())
    }

    fn scene(&self, _: &Recording) -> Result<Box<dyn Scene>> {
        Ok(Box::new(NetworkScene::new(self)))
    }
}
