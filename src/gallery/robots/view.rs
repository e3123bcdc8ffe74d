use super::RobotsSpec;
use super::scene::RobotsScene;
use crate::controls::{Controls, Parameter, Spacing, Symbol};
use crate::draw::Scene;
use crate::error::Result;
use crate::gallery::lap::{LeaderPath, PERIOD};
use crate::gallery::signal::controls::{AMPLITUDE, noise_controls};
use crate::gallery::view::{ProblemView, Typeset};
use crate::run::recording::Recording;
use crate::text::tex_number;

static FOLLOWERS: Parameter = Parameter {
    key: "followers",
    name: "Followers",
    symbol: "N",
    spacing: Spacing::Whole,
    range: (2.0, 24.0),
    help: "The robots round the leader. Each measures one of its coordinates.",
    ..Parameter::USUAL
};

static LAMBDA: Parameter = Parameter {
    key: "lambda",
    name: "Anchor weight",
    symbol: "λ",
    spacing: Spacing::Log,
    range: (0.05, 20.0),
    help: "How strongly the robots are held near their last optimal places. It smooths noise, and makes them lag.",
    ..Parameter::USUAL
};

impl ProblemView for RobotsSpec {
    fn typeset(&self) -> Typeset {
        let cost = format!(
            r"\textstyle\sum_{{i=1}}^{{{}}} \tfrac12(\term{{sighting}}{{z^i(t)}} - \term{{axis}}{{v_i}}^\top \term{{leader}}{{x^0}})^2 + \tfrac{{{}}}{{2}}{{\|x - \term{{anchor}}{{x^*_{{k-1}}}}\|^2}}",
            self.followers,
            tex_number(self.lambda)
        );
        Typeset { cost, conditions: vec![r"x \text{ in formation}".into()] }
    }

    fn symbols(&self) -> &'static [Symbol] {
        &[
            ("sighting", "z^i(t)", "Follower i's measurement of one coordinate of the leader."),
            ("axis", "v_i", "The direction along which follower i measures."),
            ("leader", "x^0", "The estimated position of the leader. x lists it, then every follower's."),
            ("anchor", "x^*_{k-1}", "The optimal positions one sample ago, which the robots are held near."),
        ]
    }

    fn controls(&mut self, controls: &mut Controls) {
        controls.menu(("path", "Leader's path"), &LeaderPath::MENU, &mut self.path);
        noise_controls(controls, &mut self.noise);
        controls.real(&AMPLITUDE, &mut self.amplitude);
        controls.whole(&FOLLOWERS, &mut self.followers);
        controls.real(&LAMBDA, &mut self.lambda);
        controls.real(&PERIOD, &mut self.period);
    }

    fn scene(&self, _: &Recording) -> Result<Box<dyn Scene>> {
        Ok(Box::new(RobotsScene::new(self)))
    }
}
