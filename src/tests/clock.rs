//! The clock in studies, and equal-work rivals.

use serde_json::json;

use super::studies::finished;
use crate::scenario::{Scenario, Spec, presets};
use crate::study::parameters::{self, NC, NP};
use crate::study::{Report, Study, rival};

fn orbit() -> Spec {
    presets::find("orbit").unwrap()
}

/// The error when ready of a cell's scenario, run by itself.
fn alone(study: &Study, cell: usize) -> Option<f64> {
    let (spec, method) = study.open(cell).unwrap();
    Scenario(spec).summarise().unwrap().delivered_asymptotic(method)
}

#[test]
fn a_study_has_one_processor_on_which_its_heaviest_cell_fits() {
    let (x, y) = (json!({ "parameter": "ts", "values": [0.1, 0.5] }), json!({ "parameter": "nc", "values": [1, 8] }));
    let study = finished(&orbit(), json!({ "kind": "heat", "x": x, "y": y, "method": 2, "measure": "ready" }));
    let Report::Heat(report) = study.report() else { unreachable!() };
    assert_eq!(report.step_time, 0.1 / 20.0);
    for (cell, error) in report.cells.concat().into_iter().zip(report.asymptotic.concat()) {
        assert!(error.is_some() && alone(&study, cell) == error);
    }
    assert!(report.asymptotic[1][0] > report.asymptotic[0][0], "more steps cost time");
}

#[test]
fn cells_that_do_not_fit_a_given_processor_overrun() {
    let spec = Spec { step_time: Some(0.5 / 13.0), ..orbit() };
    let study =
        finished(&spec, json!({ "kind": "sweep", "x": { "parameter": "np", "values": [12, 13] }, "measure": "ready" }));
    let Report::Sweep(report) = study.report() else { unreachable!() };
    assert_eq!(report.methods[0].status, [Some("ok"); 2]);
    assert_eq!(
        (&report.methods[3].label[..], &report.methods[3].status[..]),
        ("Correction only, equal work", &[Some("ok"), Some("overruns")][..])
    );
}

#[test]
fn the_tuner_needs_no_cap_when_it_counts_the_delay() {
    let study =
        finished(&orbit(), json!({ "kind": "tune", "budget": 13, "maxNc": 13, "method": 2, "measure": "ready" }));
    let Report::Tune(report) = study.report() else { unreachable!() };
    let best = report.best.unwrap();
    assert!(best.order > 1 && best.nc <= 1 && alone(&study, best.cell) == best.asymptotic);
    let correction = report.candidates.iter().filter(|c| c.order == 0).filter_map(|c| c.asymptotic).fold(1.0, f64::min);
    // At Nc = 5, by a separate model of the iteration.
    assert!((correction - 0.1617).abs() < 1e-4, "{correction}");
}

#[test]
fn a_rival_takes_its_partners_steps_and_keeps_up_with_them() {
    let steps = |spec: &Spec| spec.methods.iter().map(|method| (method.np(), method.nc)).collect::<Vec<_>>();
    let mut spec = orbit();
    parameters::set(&NC, &mut spec, None, 4.0).unwrap();
    parameters::set(&NP, &mut spec, None, 0.0).unwrap();
    parameters::set(&NP, &mut spec, None, 20.0).unwrap();
    assert_eq!(steps(&spec), [(0, 4), (20, 4), (20, 4), (0, 24)]);
    // The third has its rival already.
    [2, 0].into_iter().for_each(|method| rival::add(&mut spec.methods, method).unwrap());
    assert_eq!(steps(&spec)[4..], [(3, 1)]);
    parameters::set(&NC, &mut spec, None, 6.0).unwrap();
    assert_eq!(steps(&spec), [(0, 6), (20, 6), (20, 6), (0, 26), (5, 1)]);

    // On its way it passes another predictor's 20 steps, and is not caught by that.
    let mut spec = presets::find("lasso").unwrap();
    rival::add(&mut spec.methods, 0).unwrap();
    [20.0, 5.0].into_iter().for_each(|nc| parameters::set(&NC, &mut spec, None, nc).unwrap());
    assert_eq!(steps(&spec)[5], (4, 1));
}
