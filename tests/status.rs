//! A status says what happened to the error, and a bound is one that the run keeps to.
#![cfg(not(target_arch = "wasm32"))]

mod support;

use serde_json::{Value, json};
use support::*;

fn statuses(scenario: &Value) -> Vec<Value> {
    result(scenario)["methods"].as_array().unwrap().iter().map(|method| method["status"].clone()).collect()
}

#[test]
fn an_error_that_dwarfs_the_problem_is_divergence_at_any_scale() {
    assert_eq!(statuses(&case("blown-up-ok")), ["diverged"]);
    for (steps, amplitude) in [(10, 1.0), (30, 1e-9), (30, 1e9)] {
        let mut scaled = with(case("blown-up-ok"), "steps", json!(steps));
        scaled["problem"]["signal"]["amplitude"] = json!(amplitude);
        assert_eq!(statuses(&scaled), ["diverged"], "{steps} {amplitude}");
    }
}

#[test]
fn a_far_start_or_a_slow_method_is_no_divergence() {
    let slow = scenario(dense(4, 1e6), 0.1, 50, vec![method(order(0), 0, 1, "fbs"), method(order(2), 0, 0, "fbs")]);
    assert_eq!(statuses(&with(slow, "x0", json!([1e20, 0, 0, 0]))), ["ok", "ok"]);
}

#[test]
fn a_risky_step_that_tracks_is_a_warning() {
    let methods = &result(&case("diverged-while-tracking"))["methods"];
    assert_eq!([&methods[0]["status"], &methods[1]["warning"]], [&json!("ok"), &Value::Null]);
    assert!(methods[0]["warning"].as_str().unwrap().contains("step 0.5"));
}

#[test]
fn slow_progress_at_a_risky_step_is_no_divergence() {
    let mut slow = method(order(0), 0, 1, "accelerated");
    slow["solver"]["step"] = json!(0.015);
    assert_eq!(statuses(&scenario(with(dense(2, 1.0), "D", json!([[1, 0], [0, 10]])), 0.2, 200, vec![slow])), ["ok"]);
}

#[test]
fn a_box_does_not_hide_a_nan() {
    assert_eq!(statuses(&case("nan-in-a-box")), ["diverged", "diverged"]);
}

#[test]
fn an_estimated_bound_that_the_run_exceeds_is_withdrawn() {
    let method = &result(&case("bound-below-error"))["methods"][0];
    assert!(method["bound"].is_null() && method["envelope"].is_null() && method["deliveredBound"].is_null());
    assert!(method["theory"]["reason"].as_str().unwrap().contains("withdrawn"));
    assert!(["formula", "curve"].iter().all(|name| (0..3).all(|m| run(&preset(name)).bound(m).is_some())));
}

#[test]
fn a_bound_is_never_below_rounding() {
    for problem in [dense(6, 2.0), dense(6, 1e4), typed("(x-sin(t))^2+x^2/3", 1)] {
        let run = run(&scenario(
            problem,
            0.001,
            200,
            vec![method(order(8), 1500, 1500, "prs"), method(order(0), 0, 3000, "prs")],
        ));
        assert!((0..2).all(|m| run.asymptotic(m).unwrap() <= run.bound(m).unwrap() && run.bound(m).unwrap() < 1e-6));
    }
}
