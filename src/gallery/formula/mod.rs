//! A typed cost, with any regularizer or set.

mod curvature_probe;
pub mod expression;
mod parameters;
mod presets;
mod sliders;
mod start;
mod view;
mod wells;

use std::ops::Range;
use std::sync::Arc;

use curvature_probe::Shape;
use expression::Formula;
use foretrack_core::Problem;
use foretrack_core::cost::Curvature;
use foretrack_core::optimum::Newton;
use foretrack_core::reference::Reference;
use parameters::Parameters;
use serde::{Deserialize, Serialize};

use super::ProblemDefinition;
use super::preset::Preset;
use super::signal::SignalSpec;
use super::signal::moving;
use crate::check;
use crate::error::{Result, refuse};
use crate::fields::constraint::ConstraintSpec;
use crate::limits::FORMULA_DIMENSION;
use crate::regularizers::{RegularizerSpec, with_terms};
use crate::run::instance::{DataSource, Instance, Setting, Variation, start};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Formula", optional_fields))]
#[serde(deny_unknown_fields)]
pub struct FormulaSpec {
    pub cost: String,
    pub dimension: usize,
    /// The value of each free letter in the cost.
    #[cfg_attr(test, ts(optional, type = "Record<string, number>"))]
    pub parameters: Option<Parameters>,
    pub regularizer: Option<RegularizerSpec>,
    pub constraint: Option<ConstraintSpec>,
}

struct Clock(f64);

impl DataSource for Clock {
    fn data(&self, k: usize, _: &[f64], t: &mut [f64]) {
        t[0] = k as f64 * self.0;
    }

    fn noiseless(&self, position: f64, out: &mut [f64]) {
        out[0] = position * self.0;
    }

    fn rate(&self, _: usize, out: &mut [f64]) -> bool {
        out[0] = 1.0;
        true
    }

    fn reference(&self, problem: &Problem) -> Option<Box<dyn Reference>> {
        Some(Box::new(Newton::new(problem)))
    }
}

impl ProblemDefinition for FormulaSpec {
    fn presets() -> &'static [Preset] {
        presets::PRESETS
    }

    fn all_signals(&self) -> Vec<&SignalSpec> {
        moving::signals(&self.regularizer, &self.constraint).into_iter().map(|(_, signal)| signal).collect()
    }

    fn build(&self, setting: Setting) -> Result<Instance> {
        self.build_over(0.0..setting.ts * setting.steps as f64, setting)
    }
}

impl FormulaSpec {
    fn formula(&self) -> Result<Formula> {
        Formula::parse(&self.cost, self.dimension, &parameters::values(self.parameters.as_ref())?)
    }

    /// With its start and its constants found over these times.
    fn build_over(&self, times: Range<f64>, setting: Setting) -> Result<Instance> {
        let (n, first) = (self.dimension, times.start);
        check::count("dimension", n, 1, FORMULA_DIMENSION)?;
        let cost = Arc::new(self.formula()?);
        if cost.variables() == 0 {
            refuse!("cost", "does not depend on x, so there is nothing to minimise");
        }
        let smooth = Problem { gradient_work: cost.work(), ..Problem::of(cost.clone(), Curvature { mu: 0.0, l: 1.0 }) };
        let problem = with_terms(smooth, &self.regularizer, &self.constraint)?;
        let (mut problem, moving_parts) =
            moving::set_moving(problem, &moving::signals(&self.regularizer, &self.constraint), setting)?;
        let x0 = start::starting_point(&problem, start(setting.x0, n)?, first)?;
        let guess = start::first_minimiser(&problem, &x0, first)?;
        let place = |t: f64| {
            let k = (((t - first) / setting.ts) as usize).min(setting.steps);
            moving::places(&problem, &moving_parts, k)
        };
        let survey = curvature_probe::survey(&problem, &x0, &guess, times.clone(), &place);
        if problem.constraint.is_some() && survey.shape != Shape::StronglyConvex {
            refuse!(
                "constraint",
                "is kept by dual solvers, which need a strongly convex cost. Add a term such as 0.1x^2 for each variable, or use the regularizer affine"
            );
        }
        problem.curvature = survey.curvature;
        let failed_assumption = match survey.shape {
            Shape::NotConvex => {
                Some("The cost is not convex, so the theorem does not apply. The optimum shown is a local one.")
            }
            Shape::Flat => {
                Some("The cost is not strongly convex: its curvature falls to 0, so the theorem does not apply.")
            }
            Shape::StronglyConvex if survey.hessian_moves => Some(
                "The Hessian moves with t, so the paper's static-Hessian assumption fails: an extrapolated cost need not be convex.",
            ),
            Shape::StronglyConvex => None,
        };
        let drawn = n <= 2 && moving_parts.is_empty();
        let bends = survey.shape == Shape::NotConvex;
        Ok(Instance {
            other_minima: if drawn { wells::wells(&problem, &guess, &times, bends) } else { Vec::new() },
            guess,
            moving_parts,
            // Each of a few Newton steps takes a product with the Hessian for each variable, and a factorisation.
            reference_work: if problem.has_curved_regularizer() { 30.0 } else { 4.0 }
                * (2.0 * cost.work() * (n + 2) as f64 + (n as f64).powi(3) + 500.0),
            variation: if survey.hessian_moves { Variation::Undefined } else { Variation::Measured },
            estimated: true,
            condition: survey.condition.filter(|_| problem.constraint.is_none()),
            failed_assumption: failed_assumption.map(String::from),
            ..Instance::new(problem, Clock(setting.ts), setting, Some(x0))
        })
    }
}
