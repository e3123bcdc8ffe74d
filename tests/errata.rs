//! One test for each place where the paper is wrong or silent, numbered as in `docs/paper.md`.

mod support;

use serde_json::{Value, json};
use support::*;

fn lasso(ts: f64, methods: Vec<Value>) -> Value {
    scenario(preset("lasso")["problem"].clone(), ts, (200.0 / ts) as usize, methods)
}

/// One variable with D = 1, where a single step lands on the predicted minimiser.
fn scalar(signal: Value, steps: usize, methods: Vec<Value>) -> foretrack::Run {
    run(&scenario(json!({ "kind": "least-squares", "signal": signal }), 1.0, steps, methods))
}

#[test]
fn e1_the_weights_are_the_worked_ones() {
    let impulse: Vec<Vec<f64>> = (0..9).map(|k| vec![f64::from(k == 4)]).collect();
    let run =
        scalar(samples(&impulse), 8, vec![method(order(2), 1, 0, "gradient"), method(order(3), 1, 0, "gradient")]);
    let response = |m: usize| (5..9).map(|k| run.x(m, k).unwrap()[0]).collect::<Vec<_>>();
    assert_eq!(response(0), [2.0, -1.0, 0.0, 0.0]);
    assert_eq!(response(1), [3.0, -3.0, 1.0, 0.0]);
}

#[test]
fn e2_peaceman_rachford_needs_its_factor_of_two() {
    // At μ = L the true iteration converges in one step. As printed it would only halve the error.
    let mut printed = method(order(0), 0, 1, "prs");
    printed["solver"]["relaxation"] = json!(0.5);
    let run = scalar(samples(&[vec![1.0], vec![1.0]]), 1, vec![method(order(0), 0, 1, "prs"), printed]);
    assert_eq!((run.errors(0)[1], run.errors(1)[1]), (0.0, 0.5));
}

#[test]
fn e3_taylor_has_half_the_error_of_order_two() {
    let run = run(&lasso(0.2, vec![method(json!({ "kind": "taylor" }), 40, 5, "fbs"), method(order(2), 40, 5, "fbs")]));
    assert!((run.asymptotic(0).unwrap() / run.asymptotic(1).unwrap() - 0.5).abs() < 0.02);
}

#[test]
fn e4_c0_needs_the_root_of_n() {
    let method = &result(&lasso(0.2, vec![method(order(0), 0, 5, "fbs")]))["methods"][0];
    let value = |pointer: &str| method.pointer(pointer).unwrap().as_f64().unwrap();
    assert!((value("/theory/c0") - 0.02 * std::f64::consts::PI * 20.0_f64.sqrt()).abs() < 1e-12);
    assert_eq!(value("/theory/L"), 4.75);
    assert!(value("/bound") / 20.0_f64.sqrt() < value("/asymptotic"), "with C0 = ω the bound would be broken");
}

#[test]
fn e5_the_radius_is_a_bound_within_twenty_times_the_error() {
    let run = run(&lasso(0.2, [0, 2, 3].map(|i| method(order(i), 20, 5, "fbs")).to_vec()));
    for m in 0..3 {
        let ratio = run.bound(m).unwrap() / run.asymptotic(m).unwrap();
        assert!(1.05 < ratio && ratio < 20.0, "{ratio}");
    }
}

#[test]
fn e6_zead_is_second_order_with_half_the_error_of_order_two() {
    for (ts, zeta) in [(0.2, 1), (0.2, 2), (0.05, 1), (0.05, 2)] {
        let run = run(&lasso(
            ts,
            vec![method(json!({ "kind": "zead", "zeta": zeta }), 40, 5, "fbs"), method(order(2), 40, 5, "fbs")],
        ));
        assert!((run.asymptotic(0).unwrap() / run.asymptotic(1).unwrap() - 0.5).abs() < 0.02);
    }
}

#[test]
fn e7_regression_error_is_to_the_optimum_or_to_the_truth() {
    let mut scenario = preset("regression");
    let to_optimum = run(&scenario);
    scenario["problem"]["error"] = json!("truth");
    let to_truth = run(&scenario);
    assert_eq!(gap((&to_optimum, 1), (&to_truth, 1)), 0.0);
    assert!(to_truth.asymptotic(1).unwrap() > 10.0 * to_optimum.asymptotic(1).unwrap(), "the ℓ1 bias dominates");
    assert!(to_optimum.bound(1).is_some() && to_truth.bound(1).is_none());
}

#[test]
fn e8_the_graph_cost_has_no_bound() {
    let method = &result(&preset("graph"))["methods"][1];
    assert!(method["bound"].is_null() && method["envelope"].is_null());
    assert!(method["theory"]["reason"].as_str().unwrap().contains("no global L"));
}

#[test]
fn e9_the_robots_optimum_does_not_depend_on_the_method() {
    let mut scenario = preset("robots");
    let first = run(&scenario);
    scenario["methods"] = json!([method(order(0), 0, 0, "fbs")]);
    assert_eq!(run(&scenario).optimum(400), first.optimum(400));
}

#[test]
fn e10_order_i_multiplies_white_noise_by_the_root_of_a_binomial() {
    let noise =
        json!({ "kind": "sinusoid", "amplitude": [0], "omega": [0], "phase": [0], "noise": { "std": 1, "seed": 1 } });
    let run = scalar(noise, 50_000, (1..=4).map(|i| method(order(i), 1, 0, "gradient")).collect());
    for (m, binomial) in [2.0, 6.0, 20.0, 70.0].into_iter().enumerate() {
        let power = run.errors(m).iter().map(|error| error * error).sum::<f64>() / 50_000.0;
        assert!((power / binomial - 1.0).abs() < 0.05, "{power}");
    }
}
