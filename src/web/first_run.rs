//! The page's first run on a user's table, with its settings chosen from the data.

use crate::error::Result;
use crate::gallery::ProblemKind;
use crate::gallery::table::{FirstRun, Table, two_digits};
use crate::limits::STEPS;
use crate::method::Method;
use crate::run::memo::Memo;
use crate::run::simulation::Simulation;
use crate::scenario::{Spec, VERSION};
use crate::text::excerpt;

/// Multiply-adds in the first run, which is some seconds, and in the trial of steps before it.
const WORK: f64 = 2e10;
const TRIAL_WORK: f64 = 4e8;

/// Of a ladder of steps, one rung below that with which correction alone does best on the first samples.
fn tried_step(spec: &Spec, stiffness: f64) -> Result<f64> {
    let rung = |i: i32| two_digits(0.5_f64.powi(i) / stiffness);
    let methods: Vec<Method> = (0..10).map(|i| spec.methods[0].clone().with_step(rung(i))).collect();
    let instance = Spec { steps: 1, ..spec.clone() }.instance(&Memo::default())?;
    let steps = ((TRIAL_WORK / (instance.tracking_work(&methods) + instance.reference_work + instance.sample_work))
        as usize)
        .clamp(8, 400);
    let mut trial = Simulation::new(
        Spec { steps: steps.min(spec.steps), ..spec.clone() }.instance(&Memo::default())?,
        &methods,
        0.0,
    )?;
    trial.finish()?;
    let best = (0..)
        .zip(&trial.runners)
        .filter_map(|(i, runner)| Some((i, runner.asymptotic()?)))
        .min_by(|a, b| a.1.total_cmp(&b.1));
    Ok(rung(best.map_or(9, |(i, _)| i + 1)))
}

pub fn first_run(table: &Table, kind: ProblemKind, title: &str) -> Result<Spec> {
    let (problem, FirstRun { methods, remark, stiffness }) = kind.for_table(table)?;
    let title = excerpt(title, 60) + &remark;
    let mut spec = Spec {
        version: VERSION,
        title: Some(title),
        problem,
        ts: 1.0,
        steps: 1,
        x0: None,
        methods,
        step_time: None,
        against: None,
        measures: None,
    };
    let instance = spec.instance(&Memo::default())?;
    let affordable = WORK / (instance.tracking_work(&spec.methods) + instance.reference_work + instance.sample_work);
    spec.steps = spec.problem.view().most_steps().unwrap_or(1).min(affordable as usize).clamp(1, STEPS);
    stiffness.map(|stiffness| fit_steps(&mut spec, stiffness)).transpose()?;
    Ok(spec)
}

/// Gives every method the step that a trial finds, and returns it.
pub fn fit_steps(spec: &mut Spec, stiffness: f64) -> Result<f64> {
    let step = tried_step(spec, stiffness)?;
    spec.methods.iter_mut().for_each(|method| method.solver.step = Some(step));
    Ok(step)
}
