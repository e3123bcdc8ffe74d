use super::scene::RegressionScene;
use super::{ErrorTarget, RegressionSpec};
use crate::controls::{Controls, Parameter, Spacing, Symbol};
use crate::draw::Scene;
use crate::error::Result;
use crate::gallery::signal::controls::{OMEGA, SEED};
use crate::gallery::view::{ProblemView, Typeset};
use crate::regularizers::view::WEIGHT;
use crate::run::recording::Recording;
use crate::text::tex_number;

static VARIANCE: Parameter = Parameter {
    key: "variance",
    name: "Noise variance",
    symbol: "σ²",
    spacing: Spacing::LogFromZero,
    range: (1e-6, 1.0),
    help: "The variance of the noise on each data point. The paper uses 0.2 and 0.002.",
    ..Parameter::USUAL
};

static AGENTS: Parameter = Parameter {
    key: "agents",
    name: "Agents",
    symbol: "N",
    spacing: Spacing::Whole,
    range: (1.0, 25.0),
    help: "How many agents share the data points.",
    ..Parameter::USUAL
};

impl ProblemView for RegressionSpec {
    fn typeset(&self) -> Typeset {
        let cost = format!(
            r"\textstyle\sum_{{i=1}}^{{{}}} \tfrac12\|\term{{agentData}}{{A^i}}\term{{agent}}{{x^i}} - \term{{agentTargets}}{{b^i(t)}}\|^2 + {}\,\term{{l1}}{{\|y\|_1}}",
            self.agents,
            tex_number(self.weight)
        );
        Typeset { cost, conditions: vec![r"x^i = \term{coordinator}{y}".into()] }
    }

    fn symbols(&self) -> &'static [Symbol] {
        &[
            ("agent", "x^i", "Agent i's own estimate of the signal."),
            ("agentData", "A^i", "The features of agent i's data points. No one else sees them."),
            ("agentTargets", "b^i(t)", "Agent i's noisy measurements of the moving signal."),
            ("coordinator", "y", "The coordinator's sparse estimate, which every agent must come to agree with."),
        ]
    }

    fn controls(&mut self, controls: &mut Controls) {
        let targets = [
            (ErrorTarget::Optimum, "optimum", "The optimum"),
            (ErrorTarget::Truth, "truth", "The true signal"),
            (ErrorTarget::Coordinator, "coordinator", "The true signal, from y"),
        ];
        controls.menu(("target", "Error is to"), &targets, &mut self.error);
        controls.real(&VARIANCE, &mut self.variance);
        self.seed = controls.slider(&SEED, self.seed.into()).map_or(self.seed, |seed| seed as u32);
        controls.real(&OMEGA, &mut self.omega);
        controls.real(&WEIGHT, &mut self.weight);
        controls.whole(&AGENTS, &mut self.agents);
        controls.up_to((self.points / self.features.max(1)) as f64);
    }

    fn scene(&self, _: &Recording) -> Result<Box<dyn Scene>> {
        Ok(Box::new(RegressionScene { count: self.agents, signal: self.draw_signal().0 }))
    }
}
