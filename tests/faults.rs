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
        // The best fixed steps for these two are 10⁴ times apart.
        for (d, optimum) in [([50.0, 0.02], [1.0, 0.0]), ([5.0, 0.05], [0.4999955000045, 0.5000044999955])] {
            scenario["problem"]["signal"] = samples(&vec![d.map(|d| d * scale).to_vec(); 5]);
            let run = run(&scenario);
            assert!(distance(run.x(0, 1).unwrap(), &optimum) < 1e-9, "{scale}: {:?}", run.errors(0));
        }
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
    let signal = json!({ "kind": "sinusoid", "amplitude": vec![3; 100], "omega": 1, "phase": 0 });
    let polytope = json!({ "kind": "polytope", "A": a, "b": vec![1; 500] });
    scenario["problem"] = json!({ "kind": "least-squares", "signal": signal, "regularizer": polytope });
    assert!((4e6..4e7).contains(&estimate(&scenario)));
}

fn program(problem: Value, steps: usize, predictor: &str, solver: &str) -> Value {
    let method = json!({ "predictor": { "kind": predictor }, "np": 50, "nc": 50, "solver": { "kind": solver } });
    json!({ "version": 1, "ts": 1, "steps": steps, "problem": problem, "methods": [method] })
}

#[test]
fn a_guess_far_away_leaves_no_rounding_in_the_answer() {
    let u = samples(&[1.0, 1.0, 1.0, 1e19, 1e19, 1.0, 1.0, 1.0].map(|u| vec![u]));
    let problem = json!({ "kind": "quadratic", "H": [[1, 0.2], [0.2, 1]], "q": [-2, -2.3], "A": [[1, 1]], "u": u });
    let run = run(&program(problem, 7, "extrapolation", "active-set"));
    assert!(distance(run.x(0, 6).unwrap(), &[0.3125, 0.6875]) < 1e-12);
}

#[test]
fn rows_contradict_by_their_own_digits_whatever_the_other_variables() {
    let rows = |l: Value, u: Value| {
        let (h, a) = ([[1, 0, 0], [0, 1, 0], [0, 0, 1]], [[1, 1, 0], [3, 3, 0]]);
        let problem = json!({ "kind": "quadratic", "H": h, "q": [0, 0, -1e7], "A": a, "l": l, "u": u });
        attempt(&program(problem, 1, "extrapolation", "active-set")).is_ok()
    };
    assert!(rows(json!([0.33333333, 1]), json!([0.33333333, 1])));
    assert!(!rows(samples(&[vec![0.0, -1.0], vec![5e-3, -1.0]]), json!([null, 3e-3])));
}

#[test]
fn data_keeps_a_dual_solver_stable() {
    let formula = |components: Value| json!({ "kind": "formula", "components": components });
    let (signal, drift) = (formula(json!(["1", "t"])), formula(json!(["sin(t)/2", "0", "0", "0"])));
    let problem =
        json!({ "kind": "least-squares", "signal": signal, "drift": drift, "constraint": { "A": [[1, 1]], "c": [1] } });
    for solver in ["dual-ascent", "dual-fbs"] {
        assert!(
            result(&program(problem.clone(), 20, "data", solver))["methods"][0]["asymptotic"].as_f64().unwrap() < 1e-3
        );
    }
}

#[test]
fn auto_order_judges_the_constraints_by_their_own_moves() {
    let last_error = |q: &dyn Fn(f64) -> f64, upper: &dyn Fn(f64) -> f64| {
        let signal = |value: &dyn Fn(f64) -> f64| samples(&(0..=60).map(|k| vec![value(k.into())]).collect::<Vec<_>>());
        let problem = json!({ "kind": "quadratic", "H": [[1]], "q": signal(q), "upper": signal(upper) });
        let mut scenario = program(problem, 60, "auto-order", "fbs");
        scenario["methods"][0]["nc"] = json!(0);
        result(&scenario)["methods"][0]["asymptotic"].as_f64().unwrap()
    };
    // A ramp is extrapolated after a step in q, and a bound that alternates is not, however smooth q is.
    assert!(last_error(&|k| if k < 5.0 { -100.0 } else { -200.0 }, &|k| k) < 1e-9);
    assert!((last_error(&|k| -100.0 + (k / 20.0).sin(), &|k| k % 2.0) - 1.0).abs() < 1e-9);
}
