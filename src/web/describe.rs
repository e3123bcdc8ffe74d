//! What the page needs to know to offer controls for a scenario.

use foretrack_core::predictor::{Predictor, PredictorKind};
use foretrack_core::solver::SolverKind;
use serde::Serialize;

use crate::controls::{Menu, Symbol};
use crate::gallery::view::Typeset;
use crate::method::{Method, labels, names};
use crate::program::Program;
use crate::regularizers::RegularizerKind;
use crate::regularizers::view::view;
use crate::run::clock::Timing;
use crate::run::instance::Instance;
use crate::run::metrics::Metric;
use crate::scenario::Spec;
use crate::study::parameters::{Control, NC, NP, scenario_controls, sliders, targets};
use crate::study::rival;

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Choice<K> {
    kind: K,
    name: &'static str,
    help: &'static str,
}

impl<K> Choice<K> {
    fn new(kind: K, names::Words { name, help, .. }: names::Words) -> Self {
        Self { kind, name, help }
    }
}

/// How a method spends its time.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct MethodWork {
    /// The prediction steps really taken.
    np: usize,
    nc: usize,
    /// Whether its steps take no longer than Ts.
    fits: bool,
    /// Its equal-work rival, if that is in the race.
    rival: Option<usize>,
    /// Whether any of its steps are on a cost that no sample gave.
    #[serde(rename = "extrapolatesCost")]
    extrapolates_cost: bool,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct Description {
    /// Whether it has a multiplier that needs a panel.
    dual: bool,
    /// The rows of data, where they are recorded and so do not depend on Ts.
    recorded_rows: Option<usize>,
    /// One line for the cost, and one for its conditions if it has any.
    tex: Vec<String>,
    /// The problem's own symbols: the key, the TeX and the meaning of each.
    symbols: Vec<Symbol>,
    /// Where the data is from, or which assumption fails.
    notice: Option<String>,
    labels: Vec<String>,
    /// The seconds that one solver step takes.
    step_time: f64,
    method_work: Vec<MethodWork>,
    /// The methods that the main sliders for Np and for Nc change.
    shared: [Vec<usize>; 2],
    controls: Vec<Control>,
    menus: Vec<Menu>,
    /// The regularizer and every kind with its name, if the problem takes one.
    regularizer: Option<(RegularizerKind, Vec<(RegularizerKind, &'static str)>)>,
    method_controls: Vec<Vec<Control>>,
    /// One step of each method's solver, in TeX with `\cost` and `\step` to be filled in.
    rules: Vec<&'static str>,
    /// Only those that fit the problem.
    solvers: Vec<Choice<SolverKind>>,
    predictors: Vec<Choice<PredictorKind>>,
    /// Each method's program, or else the one that takes the same steps, if there is one.
    programs: Vec<Option<Program>>,
    /// What the problem is, if it cannot have a program.
    refuses_programs: Option<&'static str>,
    /// Why it has no gap, regret or residual, if it has none.
    lacks_metrics: Option<&'static str>,
}

pub fn describe(spec: &Spec, instance: &Instance) -> Description {
    let controls = |method: Option<usize>| {
        sliders(spec, method).into_iter().map(|slider| Control::new(slider, spec, instance, method)).collect()
    };
    // With a static Hessian, extrapolating the data is extrapolating the cost.
    let is_distinct = |kind| {
        kind != PredictorKind::Data
            || !instance.problem.cost.has_static_hessian()
            || spec.methods.iter().any(|method| method.predictor.kind == kind)
    };
    let fits =
        |kind| is_distinct(kind) && instance.check_fit(&spec.methods[0].with_steps(Predictor::of(kind), 0, 0)).is_ok();
    let (problem, mut copy) = (spec.problem.view(), spec.clone());
    let (Typeset { cost, conditions }, field) = (problem.typeset(), copy.problem.view_mut().regularizer_mut().cloned());
    let subject = (!conditions.is_empty()).then(|| format!(r"\text{{subject to }} {}", conditions.join(r",\ ")));
    Description {
        dual: instance.problem.constraint.is_some() && !problem.shows_multiplier(),
        recorded_rows: problem.recorded_rows(),
        tex: [format!(r"\min\ {cost}")].into_iter().chain(subject).collect(),
        symbols: [problem.symbols(), field.as_ref().and_then(view).map_or(&[], |term| term.symbols())].concat(),
        notice: problem.notice(instance),
        labels: labels(&spec.methods, &[]),
        step_time: spec.step_time(),
        method_work: (spec.methods.iter())
            .map(|method| MethodWork {
                np: method.np(),
                nc: method.nc,
                fits: Timing::new(method, spec.ts, spec.step_time()).fits,
                extrapolates_cost: method.extrapolates_cost(),
                rival: rival::find(&spec.methods, method),
            })
            .collect(),
        shared: [&NP, &NC].map(|parameter| targets(parameter, spec, None)),
        controls: controls(None),
        menus: scenario_controls(&mut copy, None).menus,
        regularizer: field
            .map(|field| (field.map_or(RegularizerKind::None, |g| g.kind()), RegularizerKind::ALL.to_vec())),
        method_controls: (0..spec.methods.len()).map(|i| controls(Some(i))).collect(),
        rules: spec.methods.iter().map(|method| names::solver(method.solver.kind).rule).collect(),
        solvers: SolverKind::fitting(&instance.problem).map(|kind| Choice::new(kind, names::solver(kind))).collect(),
        programs: spec.methods.iter().map(|method| method.as_code(&instance.problem)?.program).collect(),
        refuses_programs: Method::refuses_programs(&instance.problem),
        lacks_metrics: Metric::lacking_in(&instance.problem),
        predictors: (PredictorKind::ALL.iter().copied().filter(|kind| fits(*kind)))
            .map(|kind| Choice::new(kind, names::predictor(kind)))
            .collect(),
    }
}
