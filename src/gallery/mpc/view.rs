use super::MpcSpec;
use super::scene::MpcScene;
use super::vehicle::{ReferencePath, VELOCITY};
use crate::controls::{Controls, Parameter, Spacing, Symbol};
use crate::draw::Scene;
use crate::draw::geometry::Point;
use crate::error::Result;
use crate::gallery::lap::{LeaderPath, PERIOD};
use crate::gallery::signal::SignalSpec;
use crate::gallery::signal::controls::noise_controls_as;
use crate::gallery::view::{ProblemView, Typeset};
use crate::run::recording::Recording;
use crate::text::{rounded, tex_number};

static HORIZON: Parameter = Parameter {
    key: "horizon",
    name: "Horizon",
    symbol: "H",
    spacing: Spacing::Whole,
    range: (2.0, 30.0),
    help: "How many samples ahead the vehicle plans. A longer plan sees further, and is harder to solve.",
    ..Parameter::USUAL
};

static WEIGHT: Parameter = Parameter {
    key: "weight",
    name: "Input weight",
    spacing: Spacing::Log,
    range: (0.001, 1.0),
    help: "The price of thrust beyond what the reference needs. The lower it is, the harder the vehicle pulls back, and the slower the plan is to solve.",
    ..Parameter::USUAL
};

static LIMIT: Parameter = Parameter {
    key: "limit",
    name: "Thrust limit",
    spacing: Spacing::Log,
    range: (0.2, 10.0),
    help: "The most acceleration along each axis.",
    ..Parameter::USUAL
};

static GUSTS: Parameter = Parameter {
    key: "gusts",
    name: "Gusts",
    range: (0.0, 1.5),
    help: "The standard deviation of a smooth random acceleration, which no plan knows of.",
    ..Parameter::USUAL
};

static LAP: Parameter = Parameter { range: (6.0, 60.0), ..PERIOD };

impl ProblemView for MpcSpec {
    fn typeset(&self) -> Typeset {
        let cost = format!(
            r"\tfrac12\textstyle\sum_{{j=1}}^{{{}}} \|\term{{place}}{{p_j}} - \term{{reference}}{{r_j}}\|^2 + {}\|\term{{velocity}}{{v_j}} - \dot r_j\|^2 + {}\|\term{{thrust}}{{u_j}} - \ddot r_j\|^2",
            self.horizon,
            tex_number(VELOCITY),
            tex_number(self.weight)
        );
        Typeset { cost, conditions: vec![format!(r"\term{{set}}{{\|u_j\|_\infty \le {}}}", tex_number(self.limit))] }
    }

    fn symbols(&self) -> &'static [Symbol] {
        &[
            ("thrust", "u_j", "The thrust in stage j of the plan. x lists them all, and only the first is applied."),
            ("place", "p_j", "Where the plan takes the vehicle in j samples, from where it is now."),
            ("velocity", "v_j", "Its velocity then."),
            (
                "reference",
                "r_j",
                "Where it should be then. A path is known ahead; a recorded point is taken to stay put.",
            ),
        ]
    }

    fn controls(&mut self, controls: &mut Controls) {
        let before = self.reference.is_none().then(|| self.path());
        let laps = LeaderPath::MENU.into_iter().map(|(path, key, name)| (Some(path), key, name));
        let (options, mut path) =
            (laps.chain(before.is_none().then_some((None, "recorded", "Recorded"))).collect::<Vec<_>>(), before);
        controls.menu(("path", "Path"), &options, &mut path);
        if path != before {
            (self.path, self.reference) = (path, None);
        }
        controls.whole(&HORIZON, &mut self.horizon);
        controls.real(&WEIGHT, &mut self.weight);
        controls.real(&LIMIT, &mut self.limit);
        if self.reference.is_none() {
            self.period = controls.slider(&LAP, self.period()).or(self.period);
        }
        noise_controls_as(&GUSTS, controls, &mut self.gusts);
    }

    fn scene(&self, recording: &Recording) -> Result<Box<dyn Scene>> {
        Ok(Box::new(MpcScene::new(
            ReferencePath::new(self, recording.ts, recording.steps)?,
            self.limit,
            recording.steps,
        )))
    }

    fn steer(&mut self, points: &[Point], restart: bool) -> Result<()> {
        let mut rows = self.reference.as_ref().filter(|_| !restart).map(SignalSpec::rows).unwrap_or_default();
        rows.extend(points.iter().map(|point| point.map(rounded).to_vec()));
        self.reference = Some(SignalSpec::samples(rows.into(), None));
        Ok(())
    }
}
