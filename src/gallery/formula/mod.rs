//! A typed cost, with any regularizer or set.

mod curvature_probe;
#[cfg(feature = "web")]
mod exhibit;
pub mod expression;
mod presets;

use std::rc::Rc;

use curvature_probe::Shape;
use expression::Formula;
use serde::{Deserialize, Serialize};

use super::Statement;
use super::preset::Preset;
use crate::check;
use crate::error::{Result, refuse};
use crate::limits::FORMULA_DIMENSION;
use crate::random::Random;
use crate::regularizers::{RegularizerSpec, given};
use crate::run::instance::{Feed, Instance, Setting, Variation, start};
use crate::tracking::cost::{Curvature, Smooth};
use crate::tracking::linalg::{add_scaled, dot, norm};
use crate::tracking::optimum::first_order::expected_iterations;
use crate::tracking::optimum::{self, Reference};
use crate::tracking::problem::Problem;
use crate::tracking::solver::Composite;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Formula", optional_fields))]
#[serde(deny_unknown_fields)]
pub struct FormulaSpec {
    pub cost: String,
    pub dimension: usize,
    pub regularizer: Option<RegularizerSpec>,
}

struct Clock(f64);

impl Feed for Clock {
    fn data(&self, k: usize, _: &[f64], t: &mut [f64]) {
        t[0] = k as f64 * self.0;
    }

    fn rate(&self, _: usize, out: &mut [f64]) -> bool {
        out[0] = 1.0;
        true
    }

    fn reference(&self, problem: &Problem) -> Option<Box<dyn Reference>> {
        Some(Box::new(optimum::searching(problem)))
    }
}

/// Whether the cost still falls well beyond x, as `exp(x)` does where its slope is lost in rounding.
fn falls_on(problem: &Problem, x: &[f64]) -> bool {
    let (mut here, mut there, mut beyond) = (x.to_vec(), x.to_vec(), x.to_vec());
    problem.cost.gradient(x, &[0.0], &mut here);
    add_scaled(&mut beyond, -1e-3 * (1.0 + norm(x)) / norm(&here), &here);
    problem.cost.gradient(&beyond, &[0.0], &mut there);
    problem.regularizer.is_none() && dot(&here, &there) > 0.0
}

/// The lowest minimiser at t = 0 that a few starts around `x0` lead to. One start would stay on a
/// maximum or a saddle.
fn first_minimiser(problem: &Problem, x0: &[f64]) -> Option<Vec<f64>> {
    let mut solver = optimum::searching(problem);
    solver.pair.model().set_exact(&[0.0]);
    let mut random = Random::for_design(1);
    let mut best: Option<(f64, Vec<f64>)> = None;
    for spread in [0.0, 0.01, 0.5, 0.5, 2.0] {
        let mut x: Vec<f64> = x0.iter().map(|x| x + spread * random.normal()).collect();
        if !problem.cost.value(&x, &[0.0]).is_finite() {
            continue;
        }
        let converged = solver.solve(&mut x) && x.iter().all(|x| x.abs() < 1e15) && !falls_on(problem, &x);
        let value = problem.cost.value(&x, &[0.0]) + problem.prox().penalty(&x);
        let lower = best.as_ref().is_none_or(|(least, _)| value < least - 1e-9 * least.abs().max(1e-9));
        if lower && !converged {
            return None;
        }
        if lower {
            best = Some((value, x));
        }
    }
    best.map(|(_, x)| x)
}

impl Statement for FormulaSpec {
    fn presets() -> &'static [Preset] {
        presets::PRESETS
    }

    fn build(&self, setting: Setting) -> Result<Instance> {
        let n = self.dimension;
        check::count("dimension", n, 1, FORMULA_DIMENSION)?;
        let cost = Rc::new(Formula::parse(&self.cost, n)?);
        if cost.variables() == 0 {
            refuse!("cost", "does not depend on x, so there is nothing to minimise");
        }
        let mut problem = Problem::of(cost.clone(), Curvature { mu: 0.0, l: 1.0 })
            .with_terms(given(&self.regularizer).as_ref(), None)?;
        let defined = |x: &Vec<f64>| {
            let mut gradient = vec![0.0; n];
            cost.gradient(x, &[0.0], &mut gradient);
            gradient.iter().all(|g| g.is_finite())
        };
        // Costs such as x − log(x) are not defined at the usual start, 0.
        let starts = start(setting.x0, n)?.map_or_else(|| vec![vec![0.0; n], vec![1.0; n]], |x0| vec![x0]);
        let Some(x0) = starts.into_iter().find(defined) else {
            let field = if setting.x0.is_some() { "x0" } else { "cost" };
            refuse!(
                field,
                "the cost or its gradient is not finite at the starting point and t = 0. Change the cost, or give an x0 in its domain"
            );
        };
        let Some(guess) = first_minimiser(&problem, &x0) else {
            refuse!(
                "cost",
                "no minimum was found at t = 0. The cost may be unbounded below, or have a kink: put |x| terms in the regularizer"
            );
        };
        let survey = curvature_probe::survey(&problem, &x0, &guess, setting);
        problem.curvature = survey.curvature;
        let obstacle = match survey.shape {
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
        Ok(Instance {
            guess,

            reference_work: 2.0 * problem.step_work() * expected_iterations(survey.curvature).min(5e4),
            variation: if survey.hessian_moves { Variation::Undefined } else { Variation::Measured },
            estimated: true,
            obstacle: obstacle.map(String::from),
            ..Instance::new(problem, Clock(setting.ts), setting, Some(x0))
        })
    }
}
