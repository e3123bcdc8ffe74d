//! Small scenarios that are easy to get wrong, each with others of its kind.
#![cfg(not(target_arch = "wasm32"))]

mod support;

use serde_json::{Value, json};
use support::*;

#[test]
fn admm_converges_at_its_default_step_where_the_dual_is_not_strongly_convex() {
    for scale in [1e-3, 1.0, 1e3] {
        let mut scenario = case("admm-default-step");
        scenario["problem"]["D"] = json!([[10.0 * scale, 0], [0, 0.01 * scale]]);
        scenario["problem"]["signal"] = samples(&vec![vec![50.0 * scale, 0.02 * scale]; 5]);
        let run = run(&scenario);
        assert!(distance(run.x(0, 4).unwrap(), &[1.0, 0.0]) < 1e-6, "{scale}: {:?}", run.errors(0));
    }
}

#[test]
fn a_bound_that_is_lifted_is_let_go() {
    for (side, sign, lifted) in [("upper", 1.0, 1e20), ("upper", 1.0, 1e6), ("upper", 1.0, 10.0), ("lower", -1.0, 1e25)]
    {
        let mut scenario = case("box-bound-lifted");
        let bounds = [1.0, 1.0, 1.0, lifted, lifted, 1.0].map(|bound| vec![sign * bound]);
        scenario["problem"]["signal"] = samples(&vec![vec![2.0 * sign]; 6]);
        scenario["problem"]["regularizer"] = json!({ "kind": "box", side: samples(&bounds) });
        let run = run(&scenario);
        assert_eq!([1, 2, 3, 4, 5].map(|k| sign * run.x(0, k).unwrap()[0]), [1.0, 1.0, 2.0, 2.0, 1.0]);
    }
}

#[test]
fn an_answer_outside_its_set_has_a_warning_and_rows_that_move_apart_are_refused() {
    assert!(result(&case("cap-infeasible"))["methods"][0]["warning"].as_str().unwrap().contains("outside the set"));
    assert!(attempt(&case("moving-c-inconsistent")).unwrap_err().message().contains("at sample 2"));
}

#[test]
fn the_price_is_the_lowest_that_clears_the_market() {
    let last_price = |scenario: &Value| result(scenario)["w"][2][0].as_f64().unwrap();
    let mut scenario = case("price-not-lowest");
    assert!((last_price(&scenario) - 14.7).abs() < 1e-9);
    let generator = |linear: f64, max: f64| json!({ "quadratic": 0.3, "linear": linear, "max": max });
    scenario["problem"]["generators"] = json!([generator(1.0, 0.1), generator(2.0, 0.7), generator(90.0, 5.0)]);
    scenario["problem"]["demand"] = samples(&vec![vec![0.8]; 3]);
    assert!((last_price(&scenario) - 2.21).abs() < 1e-9);
}

#[test]
fn a_letter_before_a_bracket_is_a_product_only_where_that_is_clear() {
    let reading = |cost: &str| {
        let mut scenario = case("function-as-product");
        scenario["problem"] = with(typed(cost, 1), "parameters", json!({ "sigma": 1, "b": 2, "w": 1 }));
        attempt(&scenario).map(drop).map_err(|error| error.message().contains("looks like a function"))
    };
    for unclear in ["\\sigma(2t)", "b(t-1)", "b(t)", "b(w t + 1)", "b((t - 1)/2)", "b\\left(t^2\\right)", "b(t, 2)"] {
        assert_eq!(reading(&format!("(x - {unclear})^2")), Err(true), "{unclear}");
    }
    for clear in ["b(x - 1)^2", "b(x - t)^2", "(x - b(1 + sin(t)))^2", "(x - b*(t - 1))^2", "b(w + 1) x^2"] {
        assert_eq!(reading(clear), Ok(()), "{clear}");
    }
}

#[test]
fn an_odd_root_of_a_negative_number_is_real() {
    let mut scenario = case("latex-cube-root");
    assert!((run(&scenario).optimum(2).unwrap()[0] + 1.81712).abs() < 1e-5);
    scenario["problem"]["cost"] = "(x-\\sqrt[5]{t-34})^2".into();
    assert!((run(&scenario).optimum(2).unwrap()[0] + 2.0).abs() < 1e-12);
    scenario["problem"]["cost"] = "(x-\\sqrt[4]{t-34})^2".into();
    assert!(attempt(&scenario).is_err());
}

#[test]
fn an_error_in_a_thin_wedge_is_within_its_envelope_or_has_none() {
    for method in result(&case("envelope-thin-wedge"))["methods"].as_array().unwrap() {
        let errors = method["error"].as_array().unwrap().iter().map(Value::as_f64);
        match method["envelope"].as_array() {
            Some(envelope) => assert!(errors.zip(envelope).all(|(error, bound)| error <= bound.as_f64())),
            None => assert!(method["theory"]["reason"].is_string()),
        }
    }
}

/// The operations of one sample, as the refusal of a very long run gives them.
fn estimate(scenario: &Value) -> f64 {
    let error = attempt(&with(scenario.clone(), "steps", json!(1_000_000))).unwrap_err();
    error.message().split(' ').find_map(|word| word.parse::<f64>().ok()).unwrap() / 1e6
}

/// A sample of the first takes 9 to 20 ms, and one of the second 4 to 21 ms, where 10⁹ operations take about a second.
#[test]
fn the_limit_on_work_counts_changes_of_the_active_set() {
    let mut scenario = case("work-estimate-mpc");
    assert!((9e6..4e7).contains(&estimate(&scenario)));
    let a: Vec<Vec<f64>> = (0..500).map(|i| (0..100).map(|j| f64::from(i * j + i).sin()).collect()).collect();
    let signal = json!({ "kind": "sinusoid", "amplitude": vec![3; 100], "omega": 1 });
    let polytope = json!({ "kind": "polytope", "A": a, "b": vec![1; 500] });
    scenario["problem"] = json!({ "kind": "least-squares", "signal": signal, "regularizer": polytope });
    assert!((4e6..4e7).contains(&estimate(&scenario)));
}
