//! The streaming tracker.

mod support;

use foretrack::{Method, Predictor, Problem, SolverKind, Tracker};
use serde_json::json;

fn design() -> Vec<Vec<f64>> {
    vec![vec![1.0, 0.5], vec![0.0, 2.0]]
}

fn plain() -> Problem {
    Problem::least_squares(&design(), 0.1).unwrap()
}

fn sample(k: usize) -> [f64; 2] {
    [(0.1 * k as f64).sin(), (0.2 * k as f64).cos()]
}

fn tracker(problem: &Problem, solver: SolverKind) -> Tracker {
    Tracker::new(problem, &Method::new(Predictor::extrapolation(3), 7, 2, solver), &[0.0; 2], &sample(0)).unwrap()
}

#[test]
fn it_gives_the_iterates_of_a_scenario_and_counts_its_work() {
    let rows: Vec<Vec<f64>> = (0..=30).map(|k| sample(k).to_vec()).collect();
    let problem = json!({ "kind": "least-squares", "D": design(), "ridge": 0.1, "signal": support::samples(&rows) });
    let run = support::run(&support::scenario(problem, 1.0, 30, vec![support::method(support::order(3), 7, 2, "fbs")]));
    let mut tracker = tracker(&plain(), SolverKind::Fbs);
    for (k, row) in rows.iter().enumerate().skip(1) {
        let predicted = tracker.predict().to_vec();
        assert_eq!(tracker.predict(), predicted, "a second prediction changes nothing");
        assert_eq!(tracker.correct(&[f64::NAN, 0.0]).unwrap_err().field(), "sample[0]");
        assert_eq!(tracker.correct(&[0.0]).unwrap_err().field(), "sample");
        assert_eq!(tracker.correct(row).unwrap(), run.x(0, k).unwrap());
    }
    assert_eq!((tracker.counts().gradients, tracker.counts().proxes), (270, 270));
}

#[test]
fn a_run_warns_of_a_correction_that_ran_out_of_steps() {
    let polytope = json!({ "kind": "polytope", "A": [[1, 1, 0], [0, 1, 1], [1, 0, 1]], "b": 1 });
    let signal = support::samples(&[vec![0.0; 3], vec![0.0; 3], vec![9.0; 3]]);
    let problem = json!({ "kind": "least-squares", "signal": signal, "regularizer": polytope });
    let methods = [2, 9].map(|nc| support::method(json!({ "kind": "none" }), 0, nc, "active-set"));
    let run = support::run(&support::scenario(problem, 1.0, 2, methods.into()));
    let mut text = Vec::new();
    run.write_json(&mut text).unwrap();
    let result: serde_json::Value = serde_json::from_slice(&text).unwrap();
    assert_eq!(
        result["methods"][0]["warning"],
        "In 1 sample, Nc = 2 was too few steps to reach the optimum, so x may be outside the set."
    );
    assert!(result["methods"][1]["warning"].is_null());
    assert!(format!("{run:?}").starts_with("Run { samples: 3"));
}
