use serde_json::{Value, json};

use super::{instance, run};
use crate::run::inside::{Phase, Replay};
use crate::scenario::{Scenario, Spec, json, presets};
use crate::study::{Plan, Report, Study};

pub(super) fn finished(spec: &Spec, mut request: Value) -> Study {
    json::nest(&mut request, "request").unwrap();
    let mut study = Study::new(spec, &Plan::new(spec, json::typed(&request, "request").unwrap()).unwrap()).unwrap();
    loop {
        let mut references = std::collections::HashMap::new();
        for (index, job) in study.batch.jobs.clone().into_iter().enumerate() {
            let shared = job
                .shared
                .then(|| references.entry(job.group).or_insert_with(|| study.batch.reference(job.group)).clone());
            study.batch.accept(index, study.batch.run(index, shared.unwrap_or_default()));
        }
        if study.refine().is_none() {
            return study;
        }
    }
}

/// The asymptotic error of a cell's scenario, run by itself.
fn alone(study: &Study, cell: usize) -> Option<f64> {
    let (spec, method) = study.open(cell).unwrap();
    Scenario(spec).summarise().unwrap().asymptotic(method)
}

#[test]
fn table_one_and_the_robots_slopes_are_reproduced() {
    for seed in [1, 2, 3] {
        let study =
            finished(&presets::find("graph").unwrap(), json!({ "kind": "reproduce", "data": false, "seed": seed }));
        let Report::Reproduce(report) = study.report() else { unreachable!() };
        let ratios: Vec<f64> =
            report.tables[0].rows.iter().flat_map(|(_, row)| row).map(|entry| entry.ratio.unwrap()).collect();
        assert!(
            ratios.len() == 45 && ratios.iter().all(|ratio| (0.4..=2.5).contains(ratio)),
            "seed {seed}: {ratios:?}"
        );
        for (curve, slope) in report.robots.methods.iter().zip([1.0, 2.0, 3.0, 2.0, 2.0]) {
            assert!((curve.slope.unwrap() - slope).abs() < 0.25, "{}", curve.label);
        }
        for entry in [&report.tables[0].rows[4].1[1], &report.tables[1].rows[3].1[2], &report.tables[2].rows[5].1[4]] {
            assert_eq!(alone(&study, entry.cell), entry.ours);
        }
    }
}

#[test]
fn the_quiet_half_of_table_three_is_reproduced() {
    for seed in 1..=5 {
        let study =
            finished(&presets::find("graph").unwrap(), json!({ "kind": "reproduce", "data": false, "seed": seed }));
        let Report::Reproduce(report) = study.report() else { unreachable!() };
        let table = &report.tables[2];
        let ratios: Vec<f64> =
            table.rows.iter().flat_map(|(_, row)| &row[3..]).map(|entry| entry.ratio.unwrap()).collect();
        assert!(
            ratios.len() == 18 && ratios.iter().all(|ratio| (0.5..=2.0).contains(ratio)),
            "seed {seed}: {ratios:?}"
        );
        for column in [4, 5] {
            let error = |row: usize| table.rows[row].1[column].ours.unwrap();
            assert!(error(2).max(error(3)) < error(0).min(error(1)), "seed {seed}");
        }
        assert!(table.note.contains("chosen to resemble") && table.note.contains("our ordering"));
    }
}

#[test]
fn a_fit_keeps_the_simulated_time_and_leaves_out_the_rounding_floor() {
    let mut spec = presets::find("orbit").unwrap();
    (spec.methods[2].predictor.order, spec.methods[2].np) = (Some(6), Some(90));
    let study =
        finished(&spec, json!({ "kind": "sweep", "x": { "parameter": "ts", "from": 0.005, "to": 0.5, "count": 7 } }));
    let Report::Sweep(report) = study.report() else { unreachable!() };
    let curve = &report.methods[2];
    assert!(!curve.fitted[0] && curve.fitted[6] && (curve.slope.unwrap() - 6.0).abs() < 0.1, "{:?}", curve.slope);
    assert_eq!(study.open(curve.cells[0]).unwrap().0.steps, 40_000);
}

#[test]
fn every_cell_of_a_heat_map_is_the_run_that_it_opens() {
    for (x, y) in [("np", "nc"), ("order", "noise"), ("ts", "order"), ("ridge", "step")] {
        let range = |key: &str| json!({ "parameter": key, "count": 3 });
        let study = finished(
            &presets::find("orbit").unwrap(),
            json!({ "kind": "heat", "x": range(x), "y": range(y), "method": 1 }),
        );
        let Report::Heat(report) = study.report() else { unreachable!() };
        for (cell, error) in report.cells.concat().into_iter().zip(report.asymptotic.concat()) {
            assert_eq!(alone(&study, cell), error);
        }
        assert_eq!(report.status.concat().contains(&Some("diverged")), y == "step");
        assert!(
            x != "np" || study.batch.jobs.iter().all(|job| job.shared && job.group == 0),
            "one optimum serves the whole map"
        );
    }
}

#[test]
fn the_tuner_tries_every_setting_within_its_budget() {
    let study =
        finished(&presets::find("orbit").unwrap(), json!({ "kind": "tune", "budget": 12, "maxNc": 2, "method": 0 }));
    let Report::Tune(report) = study.report() else { unreachable!() };
    assert_eq!(report.candidates.len(), 8 * (12 + 11 + 10) + 2);
    let best = report.best.unwrap();
    assert!(report.candidates.iter().all(|c| c.np + c.nc <= 12 && c.nc <= 2 && c.asymptotic >= best.asymptotic));
    assert_eq!(alone(&study, best.cell), best.asymptotic);
}

#[test]
fn the_stages_inside_a_sample_are_the_trackers_own() {
    for name in ["boundary", "constrained", "formula"] {
        let (spec, mut replay) = (presets::find(name).unwrap(), None);
        let (run, instance) = (run(&spec), instance(&spec));
        for k in [0, 100, 99, 2, 299] {
            let inside =
                &Replay::closeup(&mut replay, &instance, &spec.methods[2], spec.step_time(), k).unwrap().inside;
            let count = |phase: Phase| inside.stages.iter().filter(|stage| stage.phase == phase).count();
            assert_eq!(
                (count(Phase::Predicting), count(Phase::Correcting)),
                (spec.methods[2].np(), spec.methods[2].nc)
            );
            assert_eq!(inside.weights.len(), 3.min(k + 1));
            assert_eq!(Some(&inside.stages[0].x[..]), run.x(2, k));
            assert_eq!(Some(&inside.stages.last().unwrap().x[..]), run.x(2, k + 1));
        }
    }
}

#[test]
fn the_tuner_finds_a_best_setting_between_its_rungs() {
    let mut spec = presets::find("constrained").unwrap();
    spec.steps = 300;
    let study = finished(&spec, json!({ "kind": "tune", "budget": 25, "maxNc": 25, "method": 2 }));
    let Report::Tune(report) = study.report() else { unreachable!() };
    let best = report.best.unwrap();
    assert_eq!([best.order, best.np, best.nc], [3, 8, 17]);
    assert!((best.asymptotic.unwrap() / 3.07e-6 - 1.0).abs() < 0.005);
    assert_eq!(alone(&study, best.cell), best.asymptotic);

    // By brute force, this one is in a dip far from any rung's best.
    let study =
        finished(&presets::find("orbit").unwrap(), json!({ "kind": "tune", "budget": 30, "maxNc": 30, "method": 2 }));
    let Report::Tune(report) = study.report() else { unreachable!() };
    assert_eq!(report.best.map(|best| [best.order, best.np, best.nc]), Some([3, 6, 24]));
}

#[test]
fn a_dip_between_two_regimes_is_not_blamed_on_coarse_sampling() {
    let study = finished(&presets::find("lasso").unwrap(), json!({ "kind": "sweep", "x": { "parameter": "ts" } }));
    let Report::Sweep(report) = study.report() else { unreachable!() };
    let causes: Vec<&str> = report.methods[2].regimes.iter().filter_map(|regime| Some(regime.cause?.words())).collect();
    assert!(!causes.is_empty() && causes.iter().all(|cause| *cause == "too few steps"), "{causes:?}");
}

#[test]
fn a_heat_map_has_the_same_numbers_when_it_is_transposed() {
    let range = |(key, values): (&str, [f64; 2])| json!({ "parameter": key, "values": values });
    for (preset, a, b) in [
        ("orbit", ("ts", [0.1, 1.0]), ("steps", [20.0, 90.0])),
        ("lasso", ("dimension", [3.0, 30.0]), ("seed", [2.0, 3.0])),
        ("unemployment", ("window", [12.0, 48.0]), ("steps", [20.0, 50.0])),
    ] {
        let [map, transposed] = [(a, b), (b, a)].map(|(x, y)| {
            let request = json!({ "kind": "heat", "x": range(x), "y": range(y), "method": 1 });
            let Report::Heat(report) = finished(&presets::find(preset).unwrap(), request).report() else {
                unreachable!()
            };
            report.asymptotic
        });
        for (i, j) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            assert!(map[i][j].is_some() && map[i][j] == transposed[j][i], "{preset}");
        }
    }
}

#[test]
fn each_regime_of_a_sweep_has_its_slope_and_its_cause() {
    let regimes = |np: usize, noise: f64, measure: &str| {
        let mut scenario = json::to_value(&presets::find("orbit").unwrap());
        scenario["methods"][2]["np"] = json!(np);
        scenario["problem"]["signal"]["noise"] = json!({ "std": noise });
        let request = json!({ "kind": "sweep", "x": { "parameter": "ts" }, "measure": measure });
        let Report::Sweep(report) = finished(&json::from_value(scenario).unwrap(), request).report() else {
            unreachable!()
        };
        report.methods[2]
            .regimes
            .iter()
            .map(|regime| (regime.slope.round(), regime.cause.map(|cause| cause.words())))
            .collect::<Vec<_>>()
    };
    assert_eq!(regimes(12, 0.0, "sample"), [(1.0, Some("too few steps")), (3.0, None)]);
    assert_eq!(regimes(40, 0.0, "sample"), [(3.0, None)]);
    assert_eq!(regimes(40, 1e-5, "sample"), [(0.0, Some("noise")), (3.0, None)]);
    assert_eq!(regimes(40, 0.0, "ready"), [(0.0, Some("the delay")), (3.0, None)]);
}
