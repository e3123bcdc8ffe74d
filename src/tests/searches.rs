//! The search for the best rival, and the tuner's leads, spans and trials of noise.

use foretrack_core::{Lead, Predictor, SolverKind};
use serde_json::json;

use super::studies::finished;
use crate::run::clock::Measure;
use crate::scenario::{Against, Scenario, Spec, json, presets};
use crate::study::parameters::{self, LEAD, NP, ORDER, SPAN};
use crate::study::{Plan, Report, Request, Study};

fn with_noise(mut spec: Spec, noise: f64) -> Spec {
    parameters::set(parameters::find("noise", &spec).unwrap(), &mut spec, None, noise).unwrap();
    spec
}

fn ready(spec: &Spec, method: usize) -> f64 {
    Scenario(spec.clone()).summarise().unwrap().delivered_asymptotic(method).unwrap_or(f64::INFINITY)
}

#[test]
fn on_the_opening_preset_the_second_method_is_the_best_rival_and_each_has_its_best_nc() {
    let wall = presets::find("wall").unwrap();
    let study = finished(&wall, json!({ "kind": "rival", "method": 3, "measure": "ready" }));
    let Report::Rival(report) = study.report() else { unreachable!() };
    let best = report.best.unwrap();
    assert!(study.open(best.cell) == Some((wall.clone(), 1)), "it is racing already");
    assert!(best.asymptotic > 5.0 * ready(&wall, 3) && best.asymptotic > 1.5 * ready(&wall, 2));
    for (method, row) in wall.methods.iter().zip([0, 3, 1, 5]) {
        assert!(method.steps_like(&report.comparison[row].as_ref().unwrap().method));
    }
}

#[test]
fn the_best_rival_is_that_of_trying_them_all_and_may_win() {
    let orbit = Spec { steps: 80, ..presets::find("orbit").unwrap() };
    let study = finished(&orbit, json!({ "kind": "rival", "method": 2, "measure": "ready" }));
    let Report::Rival(report) = study.report() else { unreachable!() };
    let (best, mut least) = (report.best.unwrap(), f64::INFINITY);
    for (order, nc) in (1..=8).flat_map(|order| (1..=13).map(move |nc| (order, nc))) {
        for predictor in [Predictor::extrapolation(order), Predictor::solution(order)] {
            let plain = orbit.methods[2].with_steps(predictor, 0, nc);
            let spec = Spec {
                methods: vec![plain.clone().with_lead(Lead::Answer), plain],
                step_time: Some(0.5 / 13.0),
                ..orbit.clone()
            };
            least = least.min(ready(&spec, 0)).min(ready(&spec, 1));
        }
    }
    let (race, place) = study.open(best.cell).unwrap();
    assert_eq!((best.asymptotic, place, race.step_time()), (least, 4, orbit.step_time()));
    assert!(ready(&race, 4) == least && least < ready(&race, 2) && !race.methods[4].extrapolates_cost());
}

#[test]
fn every_kind_of_problem_has_a_best_rival() {
    for name in ["constrained", "graph", "curve", "regression", "robots", "mpc", "dispatch", "network"] {
        let spec = Spec { steps: 6, ..presets::find(name).unwrap() };
        let study = finished(&spec, json!({ "kind": "rival", "method": 1, "measure": "ready" }));
        let Report::Rival(report) = study.report() else { unreachable!() };
        assert_eq!(study.failure(), None, "{name}");
        assert!(!report.best.unwrap().method.extrapolates_cost(), "{name}");
    }
}

#[test]
fn the_tuner_finds_a_lead_and_the_noise_that_undoes_it() {
    let spec = Spec { steps: 80, against: Some(Against::Truth), ..presets::find("boundary").unwrap() };
    let study = finished(&spec, json!({ "kind": "tune", "budget": 13, "maxNc": 13, "method": 2, "measure": "ready" }));
    let Report::Tune(report) = study.report() else { unreachable!() };
    let (best, limit) = (report.best.unwrap(), report.noise_limit.unwrap());
    assert_eq!((best.lead, best.span, study.failure()), (Some(Lead::Cost), None, None));
    assert!(report.warning.unwrap().contains(&format!("I = {}, with {} + {} steps", limit.order, limit.np, limit.nc)));
    let (chosen, m) = study.open(best.cell).unwrap();
    assert_eq!(Some(ready(&chosen, m)), best.asymptotic);
    let mut lower = chosen.clone();
    lower.methods[m].predictor.order = Some(limit.order);
    (lower.methods[m].np, lower.methods[m].nc) = (Some(limit.np), limit.nc);
    let gain = |noise: f64| ready(&with_noise(chosen.clone(), noise), m) / ready(&with_noise(lower.clone(), noise), m);
    assert!(gain(limit.value) > 1.05 && gain(limit.value / 3.0) <= 1.05);
}

#[test]
fn with_noise_the_tuner_finds_a_span() {
    let orbit = Spec { ts: 0.05, steps: 300, against: Some(Against::Truth), ..presets::find("orbit").unwrap() };
    let request = json!({ "kind": "tune", "budget": 4, "maxNc": 4, "method": 2, "measure": "ready" });
    let Report::Tune(report) = finished(&with_noise(orbit, 0.2), request).report() else { unreachable!() };
    let plain = report.candidates.iter().filter(|c| c.span.is_none()).filter_map(|c| c.asymptotic).fold(1e9, f64::min);
    assert!(report.best.is_some_and(|best| best.span > Some(8) && best.asymptotic < Some(0.9 * plain)));
}

#[test]
fn the_sliders_keep_a_span_and_a_lead_that_fits() {
    let mut wall = presets::find("wall").unwrap();
    let mut set = |parameter, value: f64| {
        parameters::set(parameter, &mut wall, None, value).unwrap();
        wall.check().unwrap();
        wall.methods.clone()
    };
    assert_eq!(set(&SPAN, 5.0)[3].predictor.span, Some(5));
    assert_eq!(set(&ORDER, 6.0)[3].predictor.span, Some(5));
    assert_eq!(set(&SPAN, 6.0)[3].predictor.span, None);
    assert_eq!(
        set(&LEAD, 2.0).iter().map(|m| m.lead).collect::<Vec<_>>(),
        [None, Some(Lead::Answer), Some(Lead::Cost), Some(Lead::Cost)]
    );
    set(&LEAD, 1.0);
    wall.methods[2].np = Some(0);
    parameters::set(&NP, &mut wall, None, 4.0).unwrap();
    assert_eq!([2, 3].map(|m| wall.methods[m].np()), [0, 4]);
    assert_eq!(parameters::set(&LEAD, &mut wall, None, 3.0).unwrap_err().field(), "lead");
}

#[test]
fn a_study_leaves_out_the_values_that_a_method_cannot_take() {
    let wall = Spec { steps: 40, ..presets::find("wall").unwrap() };
    let Report::Sweep(sweep) = finished(&wall, json!({ "kind": "sweep", "x": { "parameter": "lead" } })).report()
    else {
        unreachable!()
    };
    assert_eq!(sweep.axis.values, [0.0, 1.0, 2.0]);
    let at_cost: Vec<_> = sweep.methods.iter().map(|curve| (curve.status[2], curve.asymptotic[2].is_some())).collect();
    assert!(at_cost.contains(&(Some("inapplicable"), false)) && at_cost.contains(&(Some("ok"), true)));

    let (x, y) = (json!({ "parameter": "lead", "values": [1, 2] }), json!({ "parameter": "nc", "values": [1] }));
    let Report::Heat(heat) = finished(&wall, json!({ "kind": "heat", "x": x, "y": y, "method": 1 })).report() else {
        unreachable!()
    };
    assert_eq!(heat.status, [[Some("ok"), Some("inapplicable")]]);
}

#[test]
fn the_noise_that_undoes_the_tuners_choice_counts_correction_alone() {
    let request = json!({ "kind": "tune", "budget": 13, "maxNc": 13, "method": 2 });
    let orbit = Spec { steps: 80, ..presets::find("orbit").unwrap() };
    let study = finished(&orbit, request);
    let Report::Tune(report) = study.report() else { unreachable!() };
    let (mut race, m) = study.open(report.best.unwrap().cell).unwrap();
    race.methods = vec![race.methods[m].clone(), race.methods[m].with_steps(Predictor::none(), 0, 13)];
    let summary = Scenario(with_noise(race, report.noise_limit.unwrap().value / 2.1)).summarise().unwrap();
    assert!(summary.asymptotic(0).unwrap() <= 1.05 * summary.asymptotic(1).unwrap());
}

#[test]
fn a_run_too_long_for_leads_and_spans_is_tuned_without_them() {
    let lasso = with_noise(Spec { steps: 90_000, ..presets::find("lasso").unwrap() }, 0.1);
    let request = Request::Tune { budget: 25, max_nc: 3, method: 0, measure: Some(Measure::Ready) };
    let study = Study::new(&lasso, &Plan::new(&lasso, request).unwrap()).unwrap();
    let Report::Tune(report) = study.report() else { unreachable!() };
    assert!(report.candidates.iter().all(|candidate| candidate.lead.is_none() && candidate.span.is_none()));
    assert!(report.warning.unwrap().contains("too long"));
}

#[test]
fn a_point_of_a_study_with_a_lead_opens_with_its_error_at_the_sample_too() {
    let wall = Spec { steps: 40, ..presets::find("wall").unwrap() };
    let study = finished(&wall, json!({ "kind": "sweep", "x": { "parameter": "nc", "values": [3, 10] } }));
    let Report::Sweep(sweep) = study.report() else { unreachable!() };
    let curve = sweep.methods.last().unwrap();
    let (opened, m) = study.open(curve.cells[0]).unwrap();
    assert_eq!(Scenario(opened).summarise().unwrap().asymptotic(m), curve.asymptotic[0]);
}

#[test]
fn newton_with_a_lead_on_the_cost_leaves_a_start_where_the_blend_is_not_convex() {
    let mut spec = presets::find("rosenbrock").unwrap();
    let m = spec.methods.iter().position(|method| method.solver.kind == SolverKind::Newton).unwrap();
    let plain = ready(&spec, m);
    spec.methods[m].lead = Some(Lead::Cost);
    assert!(ready(&spec, m) < plain);
}

#[test]
fn a_lead_on_the_answer_extrapolates_the_coordinator_where_its_error_is_measured() {
    let mut scenario = json::to_value(&presets::find("regression").unwrap());
    let method = json!({ "predictor": { "kind": "extrapolation", "order": 2 }, "np": 0, "nc": 30, "solver": { "kind": "admm" } });
    (scenario["steps"], scenario["methods"]) = (json!(60), json!([method, method]));
    (scenario["problem"]["error"], scenario["methods"][1]["lead"]) = (json!("coordinator"), json!("answer"));
    let spec: Spec = json::from_value(scenario).unwrap();
    assert!((ready(&spec, 1) / ready(&spec, 0) - 1.0).abs() > 0.05);
}
