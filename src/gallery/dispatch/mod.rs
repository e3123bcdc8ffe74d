//! Economic dispatch: generators with the costs `½·quadratic·x² + linear·x`, each within its limits, meet a moving
//! demand. The multiplier of `Σx = demand` is the price.

mod market;
mod presets;
mod scene;
mod table;
mod view;

use std::sync::Arc;

use foretrack_core::Problem;
use foretrack_core::cost::Curvature;
use foretrack_core::moving::Part;
use foretrack_core::reference::Reference;
use market::{Clearing, Market};
use serde::{Deserialize, Serialize};

use super::ProblemDefinition;
use super::preset::Preset;
use super::signal::SignalSpec;
use crate::check;
use crate::error::{Result, refuse};
use crate::limits::GENERATORS;
use crate::run::instance::{DataSource, Instance, Setting, Variation, start};
use crate::run::signal::MovingPart;
use crate::text::number;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(deny_unknown_fields, expecting = "an object")]
pub struct Generator {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    pub quadratic: f64,
    pub linear: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub min: Option<f64>,
    pub max: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Dispatch"))]
#[serde(deny_unknown_fields)]
pub struct DispatchSpec {
    pub generators: Vec<Generator>,
    /// Its components add up.
    pub demand: SignalSpec,
}

impl Generator {
    fn min(&self) -> f64 {
        self.min.unwrap_or(0.0)
    }

    fn check(&self) -> Result<()> {
        check::positive("quadratic", self.quadratic)?;
        [("linear", self.linear), ("min", self.min()), ("max", self.max)]
            .into_iter()
            .try_for_each(|(field, value)| check::finite(field, value))?;
        if self.min() > self.max {
            refuse!("max", "is below the least output, {}", number(self.min()));
        }
        Ok(())
    }
}

/// The costs do not move. Their sample is minus their linear terms.
struct LinearCosts(Market);

impl DataSource for LinearCosts {
    fn data(&self, _: usize, _: &[f64], out: &mut [f64]) {
        out.iter_mut().zip(self.0.generators()).for_each(|(out, generator)| *out = -generator.linear);
    }

    fn noiseless(&self, position: f64, out: &mut [f64]) {
        self.data(position as usize, &[], out);
    }

    fn rate(&self, _: usize, out: &mut [f64]) -> bool {
        out.fill(0.0);
        true
    }

    fn reference(&self, _: &Problem) -> Option<Box<dyn Reference>> {
        Some(Box::new(Clearing { market: self.0.clone(), demand: 0.0 }))
    }
}

impl DispatchSpec {
    fn names(&self) -> Vec<String> {
        (1..)
            .zip(&self.generators)
            .map(|(i, generator)| generator.name.clone().unwrap_or_else(|| format!("Generator {i}")))
            .collect()
    }

    /// The least and the most that the generators can give.
    pub fn reach(&self) -> (f64, f64) {
        (self.generators.iter().map(Generator::min).sum(), self.generators.iter().map(|generator| generator.max).sum())
    }

    /// Checked at every sample of the run.
    fn demand(&self, Setting { ts, steps, .. }: Setting) -> Result<MovingPart> {
        let (demand, (least, most)) =
            (MovingPart { signal: self.demand.build_as("demand", ts)?, length: 1 }, self.reach());
        demand.signal.check_length(steps, 1).map_err(|e| e.within("demand"))?;
        for k in 0..=steps {
            let wanted = demand.total(k);
            if !(least..=most).contains(&wanted) {
                let (side, limit, fix) = if wanted > most {
                    ("beyond the generators' capacity", most, "Raise a max")
                } else {
                    ("below the generators' least output", least, "Lower a min")
                };
                refuse!(
                    "demand",
                    "is {} at sample {k} (t = {}), {side} of {} by {}. {fix}, or change the demand",
                    number(wanted),
                    number(k as f64 * ts),
                    number(limit),
                    number((wanted - limit).abs())
                );
            }
        }
        Ok(demand)
    }
}

impl ProblemDefinition for DispatchSpec {
    fn presets() -> &'static [Preset] {
        presets::PRESETS
    }

    fn signal(&self) -> Option<&SignalSpec> {
        Some(&self.demand)
    }

    fn build(&self, setting: Setting) -> Result<Instance> {
        let n = self.generators.len();
        if !(1..=GENERATORS).contains(&n) {
            refuse!("generators", "needs from 1 to {GENERATORS} generators, but has {n}");
        }
        self.generators
            .iter()
            .enumerate()
            .try_for_each(|(i, generator)| generator.check().map_err(|e| e.within(&format!("generators[{i}]"))))?;
        let (demand, market) = (self.demand(setting)?, Market::new(&self.generators));
        let curvature = Curvature::of(&market);
        let problem =
            Problem::of(Arc::new(market.clone()), curvature).with_constraint(vec![vec![1.0; n]], vec![0.0])?;
        // Supply answers to the price least with only the stiffest generator free, and most with all free.
        let seen = Some(Curvature {
            mu: 1.0 / curvature.l,
            l: self.generators.iter().map(|generator| generator.quadratic.recip()).sum(),
        });
        Ok(Instance {
            moving_parts: vec![demand],
            names: Some(self.names()),
            reference_work: 20.0 * n as f64,
            variation: Variation::Undefined,

            failed_assumption: Some(
                "A generator at its limit does not answer to the price, so the dual cost need not be strongly convex."
                    .into(),
            ),
            ..Instance::new(
                Problem { seen, gradient_work: 4.0 * n as f64, ..problem.with_moving(Part::C)? },
                LinearCosts(market),
                setting,
                start(setting.x0, n)?,
            )
        })
    }
}
