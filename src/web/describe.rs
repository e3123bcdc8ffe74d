//! What the page needs to know to offer controls for a scenario.

use serde::Serialize;

use crate::gallery::{Application, Instance, ProblemSpec, tex};
use crate::run::signal::{SignalSpec, UNEMPLOYMENT_CREDIT};
use crate::scenario::{Spec, check_fit};
use crate::study::parameters::{PARAMETERS, Parameter, Spacing};
use crate::tracking::method::{Method, labels};
use crate::tracking::predictor::{PREDICTORS, Predictor, PredictorKind};
use crate::tracking::solver::SolverKind;

/// A parameter, with its value and range in one scenario.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Control {
    pub key: &'static str,
    pub name: &'static str,
    pub symbol: &'static str,
    pub help: &'static str,
    pub spacing: Spacing,
    pub min: f64,
    pub max: f64,
    pub value: f64,
    /// Labelled points on the slider.
    pub marks: Vec<(&'static str, f64)>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Choice<Kind> {
    kind: Kind,
    name: &'static str,
    help: &'static str,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum SceneKind {
    Curve,
    Plane,
    Traces,
    Agents,
    Robots,
    Graph,
}

impl SceneKind {
    pub fn of(instance: &Instance) -> Self {
        match (&instance.application, instance.dimension()) {
            (Application::General, 1) => Self::Curve,
            (Application::General, 2) => Self::Plane,
            (Application::General, _) => Self::Traces,
            (Application::Agents { .. }, _) => Self::Agents,
            (Application::Robots, _) => Self::Robots,
            (Application::Graph { .. }, _) => Self::Graph,
        }
    }
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Description {
    scene: SceneKind,
    dimension: usize,
    dual: bool,
    tex: Vec<String>,
    /// Where the data is from, or which assumption fails.
    notice: Option<String>,
    labels: Vec<String>,
    controls: Vec<Control>,
    method_controls: Vec<Vec<Control>>,
    /// Only those that fit the problem.
    solvers: Vec<Choice<SolverKind>>,
    predictors: Vec<Choice<PredictorKind>>,
}

pub fn control(parameter: &Parameter, spec: &Spec, instance: &Instance, method: Option<usize>) -> Option<Control> {
    let Parameter { key, name, symbol, help, spacing, range: (min, max), .. } = *parameter;
    let value = parameter.value(spec, method)?;
    let mut control = Control { key, name, symbol, help, spacing, min, max, value, marks: Vec::new() };
    match (key, &spec.problem) {
        ("steps", problem) => {
            let per_step = instance.reference_work + instance.sample_work + 100.0 * instance.problem.step_work();
            let most = problem
                .most_steps()
                .map_or(max, |most| most as f64)
                .min((0.5 * crate::limits::WORK / per_step).floor());
            (control.min, control.max) = (min.min((most / 2.0).ceil()), most);
        }
        ("window", problem) => {
            control.max = problem.signal()?.length().map_or(max, |rows| max.min((rows / 2).max(3) as f64))
        }
        ("agents", ProblemSpec::Regression(problem)) => {
            control.max = max.min((problem.points / problem.features) as f64)
        }
        ("step", _) => {
            let (solver, curvature) = (&spec.methods[method.unwrap_or(0)].solver, instance.problem.solver_curvature());
            let marks = [("optimal", solver.optimal_step(curvature)), ("limit", solver.limiting_step(curvature))];
            control.marks = marks.into_iter().filter_map(|(name, step)| Some((name, step?))).collect();
            let usual = crate::tracking::solver::SolverSpec { step: None, ..solver.clone() }.step(curvature);
            if instance.problem.guarded {
                // The graph's L is a cautious local estimate: steps well above it still converge.
                control.marks = vec![("safe", usual)];
            }
            control.value = solver.step(curvature);
            (control.min, control.max) = match solver.limiting_step(curvature).filter(|_| !instance.problem.guarded) {
                Some(limit) => (limit / 20.0, limit * 1.5),
                None => (usual / 20.0, usual * 20.0),
            };
        }
        _ => {}
    }
    Some(control)
}

pub fn describe(spec: &Spec, instance: &Instance) -> Description {
    let controls = |method: Option<usize>| {
        let wanted = PARAMETERS.iter().filter(|parameter| parameter.is_of_method() == method.is_some());
        wanted.filter_map(|parameter| control(parameter, spec, instance, method)).collect()
    };
    let fits =
        |kind| check_fit(instance, &Method { predictor: Predictor::of(kind), ..spec.methods[0].clone() }).is_ok();
    Description {
        scene: SceneKind::of(instance),
        dimension: instance.dimension(),
        dual: instance.problem.constraint.is_some(),
        tex: tex::lines(&spec.problem),
        notice: match (&spec.problem, spec.problem.signal()) {
            (_, Some(SignalSpec::Dataset { .. })) => Some(UNEMPLOYMENT_CREDIT.into()),
            (ProblemSpec::Formula(_), _) => instance.obstacle.clone(),
            _ => None,
        },
        labels: labels(&spec.methods, ""),
        controls: controls(None),
        method_controls: (0..spec.methods.len()).map(|i| controls(Some(i))).collect(),
        solvers: (instance.problem.fitting_solvers())
            .map(|kind| Choice { kind, name: kind.entry().name, help: kind.entry().help })
            .collect(),
        predictors: (PREDICTORS.iter().filter(|entry| fits(entry.kind)))
            .map(|entry| Choice { kind: entry.kind, name: entry.name, help: entry.help })
            .collect(),
    }
}
