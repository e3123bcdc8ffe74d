//! The adaptive predictor, at its default settings, against the best fixed order.

mod support;

use serde_json::{Value, json};
use support::*;

fn adaptive() -> Value {
    method(json!({ "kind": "adaptive" }), 30, 1, "fbs")
}

/// Its mean error over that of the best order from 1 to 6.
fn ratio(problem: Value, ts: f64) -> f64 {
    let methods = (1..=6).map(|i| method(order(i), 30, 1, "fbs")).chain([adaptive()]).collect();
    let run = run(&scenario(problem, ts, 2000, methods));
    let ratio = mean(&run, 6) / (0..6).map(|m| mean(&run, m)).fold(f64::INFINITY, f64::min);
    println!("{ratio:.3}");
    ratio
}

#[test]
fn it_beats_every_order_on_the_noisy_lasso_signal() {
    for (std, seed) in [1e-4, 1e-2, 0.2].into_iter().flat_map(|std| [(std, 1), (std, 2), (std, 3)]) {
        let mut problem = preset("lasso")["problem"].clone();
        problem["signal"]["noise"] = json!({ "std": std, "seed": seed });
        assert!(ratio(problem, 0.2) <= 0.85);
    }
}

#[test]
fn it_is_ten_times_better_on_a_fast_sinusoid() {
    let mut problem = preset("lasso")["problem"].clone();
    problem["signal"]["omega"] = json!(vec![5; 20]);
    problem["signal"]["noise"] = json!({ "std": 1e-3, "seed": 1 });
    assert!(ratio(problem, 0.2) <= 0.1);
}

fn errors(value: impl Fn(f64) -> f64) -> Vec<f64> {
    let rows: Vec<Vec<f64>> = (0..=1000).map(|k| vec![value(k.into()), -0.5 * value(k.into())]).collect();
    let problem = json!({ "kind": "least-squares", "D": [[1, 0], [0, 2]], "signal": samples(&rows) });
    let errors = run(&scenario(problem, 1.0, 1000, vec![adaptive()])).errors(0).to_vec();
    assert_eq!(errors.len(), 1001, "it diverged");
    errors
}

fn worst(errors: &[f64]) -> f64 {
    errors.iter().copied().fold(0.0, f64::max)
}

#[test]
fn it_stays_finite_on_constant_signals() {
    assert_eq!(worst(&errors(|_| 0.0)), 0.0);
    assert!(worst(&errors(|_| 3.0)[10..]) < 1e-12);
}

#[test]
fn it_recovers_after_a_jump() {
    for jump in [0.5, 1e3] {
        for wave in [0.0, 1.0] {
            let errors = errors(|k| wave * (0.1 * k).sin() + if k >= 500.0 { jump } else { 0.0 });
            assert!(errors[500] > 0.1 * jump);
            assert!(worst(&errors[540..]) <= 2.0 * worst(&errors[400..500]) + 1e-9, "jump {jump}, wave {wave}");
        }
    }
}

#[test]
fn it_relearns_when_the_signal_changes_its_law() {
    for before in [0.0, 0.1] {
        let errors = errors(|k| if k < 500.0 { before * k } else { 0.9 * k }.sin());
        assert!(worst(&errors[650..]) < 1e-3, "{}", worst(&errors[650..]));
    }
}
