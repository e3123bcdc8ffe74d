//! The parameters of a whole scenario: those of the run and of a method, beside the problem's own.

use foretrack_core::Lead;
use foretrack_core::predictor::{PredictorKind, Tuning};
use foretrack_core::solver::SolverSpec;
use serde::Serialize;

use super::{program_parameters, rival};
use crate::check;
use crate::controls::{Change, Controls, Coverage, Parameter, Slider, Spacing};
use crate::error::{Error, Result, refuse};
use crate::limits::WORK;
use crate::method::Method;
use crate::run::clock::slowest_step_time;
use crate::run::instance::Instance;
use crate::scenario::{Against, Spec};
use crate::text::excerpt;

pub static TS: Parameter = Parameter {
    key: "ts",
    name: "Sampling time",
    symbol: "T_s",
    spacing: Spacing::Log,
    range: (0.002, 2.0),
    help: "The time between two samples. The smaller it is, the less the optimum moves between them.",
    coverage: Coverage::Around(20.0, 2.0),
    ..Parameter::USUAL
};

pub static STEP_TIME: Parameter = Parameter {
    key: "stepTime",
    name: "Time of a step",
    symbol: "τ",
    spacing: Spacing::Log,
    range: (1e-4, 1.0),
    help: "The seconds that one solver step takes. Until you set it, the processor is the slowest on which every method fits in Ts.",
    coverage: Coverage::Around(20.0, 1.0),
    ..Parameter::USUAL
};

pub static STEPS: Parameter = Parameter {
    key: "steps",
    name: "Run length",
    spacing: Spacing::WholeLog,
    range: (10.0, 1e6),
    help: "The number of samples after the first.",
    coverage: Coverage::Slider(1e4),
    ..Parameter::USUAL
};

pub static ORDER: Parameter = Parameter {
    key: "order",
    name: "Order",
    symbol: "I",
    spacing: Spacing::Whole,
    range: (1.0, 8.0),
    help: "The curve through the past that the prediction continues. Order 1 repeats the last sample, 2 is a line, 3 a parabola.",
    ..Parameter::USUAL
};

pub static SPAN: Parameter = Parameter {
    key: "span",
    name: "Span",
    spacing: Spacing::WholeLog,
    range: (1.0, crate::limits::SPAN as f64),
    help: "How many past samples the polynomial is fitted to. At I it passes through them all; more average noise away.",
    coverage: Coverage::Slider(300.0),
    ..Parameter::USUAL
};

pub static LEAD: Parameter = Parameter {
    key: "lead",
    name: "Lead",
    spacing: Spacing::Whole,
    range: (0.0, 2.0),
    help: "Aims at the moment when the answer will be ready, by extrapolating either the method's answers or the costs.",
    choices: &["none", "answer", "cost"],
    ..Parameter::USUAL
};

const LEADS: [Option<Lead>; 3] = [None, Some(Lead::Answer), Some(Lead::Cost)];

pub static NP: Parameter = Parameter {
    key: "np",
    name: "Prediction steps",
    symbol: "N_p",
    spacing: Spacing::Whole,
    range: (0.0, 40.0),
    help: "Solver steps taken on the predicted cost, before the next sample arrives.",
    ..Parameter::USUAL
};

pub static NC: Parameter = Parameter {
    key: "nc",
    name: "Correction steps",
    symbol: "N_c",
    spacing: Spacing::Whole,
    range: (0.0, 20.0),
    help: "Solver steps taken once the new sample has arrived, using it.",
    coverage: Coverage::Fixed(0.0, 10.0),
    ..Parameter::USUAL
};

pub static STEP: Parameter = Parameter {
    key: "step",
    name: "Step size",
    symbol: "ρ",
    spacing: Spacing::Log,
    range: (1e-3, 10.0),
    help: "The length of a solver step. Gradient steps are fastest at 2/(L + μ) and diverge above 2/L.",
    ..Parameter::USUAL
};

static RELAXATION: Parameter = Parameter {
    key: "relaxation",
    name: "Relaxation",
    symbol: "α",
    range: (0.05, 1.0),
    help: "How much of each Peaceman-Rachford or ADMM update is taken. One half is Douglas-Rachford.",
    ..Parameter::USUAL
};

static ZETA: Parameter = Parameter {
    key: "zeta",
    name: "ZeaD parameter",
    symbol: "ζ",
    range: (0.0, 3.0),
    help: "Picks the weights (ζ + 3/2, −2ζ, ζ − 1/2). It is not the contraction ζ(N) of the bound.",
    ..Parameter::USUAL
};

static MEMORY: Parameter = Parameter {
    key: "memory",
    name: "Memory",
    spacing: Spacing::Whole,
    range: (1.0, 64.0),
    help: "How many past differences the adaptive predictor fits its weights to.",
    ..Parameter::USUAL
};

static FORGETTING: Parameter = Parameter {
    key: "forgetting",
    name: "Forgetting",
    range: (0.9, 1.0),
    help: "The weight that the adaptive fit keeps of its past at each sample.",
    ..Parameter::USUAL
};

/// Shows the run's and the problem's fields to the controls, and makes a change if one is given.
pub fn scenario_controls<'a>(spec: &mut Spec, change: Option<Change<'a>>) -> Controls<'a> {
    let mut controls = Controls { change, has_start: spec.x0.is_some(), ..Controls::default() };
    controls.real(&TS, &mut spec.ts);
    controls.whole(&STEPS, &mut spec.steps);
    let step_time = spec.step_time();
    controls.optional(&STEP_TIME, &mut spec.step_time, step_time);
    let problem = spec.problem.view_mut();
    let window = problem.window();
    problem.controls(&mut controls);
    let has_truth = problem.lacks_truth().is_none();
    // A longer window leaves recorded data fewer steps.
    if problem.window() != window {
        spec.steps = spec.steps.min(problem.most_steps().unwrap_or(usize::MAX)).max(1);
    }
    if has_truth {
        let options = [(false, "samples", "The optimum of each sample"), (true, "truth", "The true optimum")];
        let (before, mut truth) = (spec.is_against_truth(), spec.is_against_truth());
        controls.menu(("against", "Measure the error to"), &options, &mut truth);
        spec.against = if truth == before { spec.against } else { truth.then_some(Against::Truth) };
    }
    controls
}

/// A default step reads as NaN. `taken` are the keys of the scenario's own sliders.
fn method_sliders(
    Method { core: method, program, .. }: &mut Method,
    change: Option<Change>,
    taken: &[&str],
) -> Vec<Slider> {
    let leads = LEADS.iter().filter(|lead| lead.is_none_or(|lead| method.takes(lead))).count();
    let (mut controls, predictor) = (Controls { change, ..Controls::default() }, &mut method.predictor);
    // A program has sliders only for the settings that it reads.
    let reads = |name: &str| program.as_ref().is_none_or(|program| program.uses(name));
    let predicts =
        program.as_ref().map(|program| program.predict.is_some() || program.uses("Np") || method.np > Some(0));
    let whole = |value: f64| value as usize;
    if predictor.takes(Tuning::Order)
        && reads("I")
        && let Some(order) = controls.slider(&ORDER, predictor.order() as f64).map(whole)
    {
        predictor.order = Some(order);
    }
    if predicts.unwrap_or(predictor.uses_np()) {
        method.np = controls.slider(&NP, method.np.unwrap_or(0) as f64).map(whole).or(method.np);
    }
    controls.whole(&NC, &mut method.nc);
    if leads > 1 {
        let now = LEADS.iter().position(|lead| *lead == method.lead).unwrap_or(0);
        method.lead = LEADS[controls.slider(&LEAD, now as f64).map_or(now, whole).min(leads - 1)];
        controls.up_to((leads - 1) as f64);
    }
    if predictor.takes(Tuning::Span) && reads("weights") {
        if let Some(span) = controls.slider(&SPAN, predictor.span() as f64).map(whole) {
            predictor.span = Some(span).filter(|span| *span != predictor.order());
        }
        controls.over((predictor.order().min(predictor.span()) as f64, SPAN.range.1));
    }
    if method.solver.splitting().stepped && reads("r") {
        controls.optional(&STEP, &mut method.solver.step, f64::NAN);
    }
    if let Some(program) = program {
        let own = [&ORDER, &SPAN, &LEAD, &NP, &NC, &STEP, &RELAXATION, &ZETA, &MEMORY, &FORGETTING].map(|own| own.key);
        program_parameters::offer(program, &mut controls, &[taken, &own].concat());
        return controls.sliders;
    }
    if method.solver.splitting().relaxes {
        method.solver.relaxation =
            controls.slider(&RELAXATION, method.solver.relaxation()).or(method.solver.relaxation);
    }
    if predictor.takes(Tuning::Zeta) {
        predictor.zeta = controls.slider(&ZETA, predictor.zeta()).or(predictor.zeta);
    }
    if predictor.takes(Tuning::Memory) {
        predictor.memory = controls.slider(&MEMORY, predictor.memory() as f64).map(whole).or(predictor.memory);
    }
    if predictor.takes(Tuning::Forgetting) {
        predictor.forgetting = controls.slider(&FORGETTING, predictor.forgetting()).or(predictor.forgetting);
    }
    controls.sliders
}

/// The keys of the scenario's own sliders, where a method's parameters must be told from them.
fn keys_beside(method: &Method, spec: &Spec) -> Vec<&'static str> {
    let named = method.program.iter().filter(|program| program.parameters.is_some());
    named.flat_map(|_| sliders(spec, None)).map(|slider| slider.parameter.key).collect()
}

/// The sliders of one method, or without one those of the run and the problem.
pub fn sliders(spec: &Spec, method: Option<usize>) -> Vec<Slider> {
    match method {
        Some(m) => (spec.methods.get(m))
            .map(|method| method_sliders(&mut method.clone(), None, &keys_beside(method, spec)))
            .unwrap_or_default(),
        None => scenario_controls(&mut spec.clone(), None).sliders,
    }
}

/// The parameter called `key`, if this scenario has it.
pub fn find(key: &str, spec: &Spec) -> Result<&'static Parameter> {
    let mut present: Vec<&Parameter> = vec![&TS];
    for slider in (0..spec.methods.len()).map(Some).chain([None]).flat_map(|method| sliders(spec, method)) {
        present.extend((!present.contains(&slider.parameter)).then_some(slider.parameter));
    }
    present.iter().copied().find(|parameter| parameter.key == key).ok_or_else(|| {
        let keys: Vec<&str> = present.iter().map(|parameter| parameter.key).collect();
        Error::new("parameter", format!("this scenario has no “{}”. It has {}", excerpt(key, 40), keys.join(", ")))
    })
}

/// The slider of the noise in the data, if the problem has one.
pub fn noise(spec: &Spec) -> Option<Slider> {
    sliders(spec, None).into_iter().find(|slider| ["noise", "variance"].contains(&slider.parameter.key))
}

pub fn is_noisy(spec: &Spec) -> bool {
    noise(spec).is_some_and(|noise| noise.value > 0.0)
        || spec
            .problem
            .definition()
            .all_signals()
            .iter()
            .any(|signal| signal.noise().is_some_and(|noise| noise.std > 0.0))
}

/// Whether a parameter of this scenario belongs to its methods, and so leaves the optimum alone.
pub fn is_of_method(parameter: &Parameter, spec: &Spec) -> bool {
    sliders(spec, None).iter().all(|slider| slider.parameter != parameter)
}

/// The methods that a change applies to when none is named: all of them, except that the paper's
/// one-step-back baseline keeps its Nc of 0, that a program, or correction with a lead on its answers, keeps an Np of 0, and that an equal-work rival follows its partner's steps.
pub fn targets(parameter: &Parameter, spec: &Spec, method: Option<usize>) -> Vec<usize> {
    let baseline = |m: &Method| {
        (*parameter == NC && m.nc == 0 && m.predictor.kind == PredictorKind::OneStepBack)
            || (*parameter == NP && m.np() == 0 && (m.lead == Some(Lead::Answer) || m.program.is_some()))
    };
    let follows = |m: &Method| [&NP, &NC].contains(&parameter) && spec.methods.iter().any(|other| m.rivals(other));
    let spared =
        |i: usize| follows(&spec.methods[i]) || (baseline(&spec.methods[i]) && !spec.methods.iter().all(baseline));
    (0..spec.methods.len()).filter(|&i| method.map_or(!spared(i), |chosen| chosen == i)).collect()
}

/// The parameter's slider: in the scenario, in one method, or else in the first method that has it, over the
/// range of them all.
pub fn slider(parameter: &Parameter, spec: &Spec, method: Option<usize>) -> Option<Slider> {
    let owners = [None].into_iter().chain(targets(parameter, spec, method).into_iter().map(Some));
    let found = owners.flat_map(|owner| sliders(spec, owner)).filter(|slider| slider.parameter == parameter);
    found.reduce(|first, other| Slider {
        range: (first.range.0.min(other.range.0), first.range.1.max(other.range.1)),
        ..first
    })
}

/// Whether a method that was given `value` could not take it, and has another: `solution` given a lead on the cost, say.
pub fn is_declined(parameter: &Parameter, spec: &Spec, method: usize, value: f64) -> bool {
    sliders(spec, Some(method)).iter().any(|slider| slider.parameter == parameter && slider.value != value)
}

/// Sets a parameter wherever the scenario has it. A method's is set for one method, or for all.
pub fn set(parameter: &Parameter, spec: &mut Spec, method: Option<usize>, value: f64) -> Result<()> {
    check::finite(parameter.key, value)?;
    if parameter.is_whole() && (value.fract() != 0.0 || !(0.0..=f64::from(u32::MAX)).contains(&value)) {
        refuse!(parameter.key, "must be a whole number, 0 or more and within the limits");
    }
    if !parameter.choices.is_empty() && value > parameter.range.1 {
        refuse!(parameter.key, "must be from 0 to {}: {}", parameter.range.1, parameter.choices.join(", "));
    }
    if parameter.positive {
        check::positive(parameter.key, value)?;
    }
    let (change, before) = (Some(Change::Number(parameter, value)), spec.methods.clone());
    scenario_controls(spec, change);
    for i in targets(parameter, spec, method) {
        let taken = keys_beside(&spec.methods[i], spec);
        method_sliders(&mut spec.methods[i], change, &taken);
    }
    rival::follow(&before, &mut spec.methods);
    Ok(())
}

/// A parameter, with its value and range in one scenario.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Control {
    pub key: &'static str,
    pub name: &'static str,
    pub symbol: &'static str,
    /// Its name and its symbol, as plain text.
    pub title: String,
    /// Whether it is a free letter of a typed cost.
    pub letter: bool,
    pub help: &'static str,
    pub spacing: Spacing,
    pub min: f64,
    pub max: f64,
    pub value: f64,
    /// Labelled points on the slider.
    pub marks: Vec<(&'static str, f64)>,
    /// If it picks among a few things: the name of each, from 0.
    pub choices: &'static [&'static str],
}

impl Control {
    /// The ranges of the run's length and of a solver's step, in size and in time, depend on the problem as it is built.
    pub fn new(slider: Slider, spec: &Spec, instance: &Instance, method: Option<usize>) -> Self {
        let (&Parameter { key, name, symbol, letter, help, spacing, choices, .. }, (min, max)) =
            (slider.parameter, slider.range);
        let (title, value) = (slider.parameter.title(), slider.value);
        let mut control =
            Self { key, name, symbol, title, letter, help, spacing, min, max, value, marks: Vec::new(), choices };
        if *slider.parameter == STEPS {
            let per_step = instance.reference_work + instance.sample_work + 100.0 * instance.problem.step_work();
            let most =
                spec.problem.view().most_steps().map_or(max, |most| most as f64).min((0.5 * WORK / per_step).floor());
            (control.min, control.max) = (min.min((most / 2.0).ceil()), most);
        } else if *slider.parameter == STEP_TIME {
            let slowest = slowest_step_time(spec.ts, &spec.methods);
            (control.min, control.max) = (slowest / 100.0, slowest * 4.0);
        } else if *slider.parameter == STEP {
            control.fit_step(&spec.methods[method.unwrap_or(0)], instance);
        } else if *slider.parameter == RELAXATION {
            let solver = &spec.methods[method.unwrap_or(0)].solver;
            control.value = solver.relaxation_on(&solver.form_of(&instance.problem));
        }
        control
    }

    fn fit_step(&mut self, method: &Method, Instance { problem, .. }: &Instance) {
        let (solver, problem) = (&method.solver, &*method.solver.form_of(problem));
        let (curvature, usual) =
            (problem.solver_curvature(), SolverSpec { step: None, ..solver.clone() }.step_on(problem));
        let marks = [("optimal", solver.optimal_step(curvature)), ("limit", solver.limiting_step(curvature))];
        // The L of a cost with a barrier is a cautious local estimate: steps well above it still converge.
        self.marks = if problem.barrier.is_some() {
            vec![("safe", usual)]
        } else if problem.network.is_some() || method.program.is_some() {
            vec![("default", usual)]
        } else {
            marks.into_iter().filter_map(|(name, step)| Some((name, step?))).collect()
        };
        self.value = solver.step_on(problem);
        (self.min, self.max) = match solver.limiting_step(curvature).filter(|_| problem.barrier.is_none()) {
            Some(limit) => (limit / 20.0, limit * 1.5),
            None => (usual / 20.0, usual * 20.0),
        };
    }
}
