//! Typed costs, through the public API.

mod support;

use serde_json::{Value, json};
use support::*;

fn typed(cost: &str, dimension: usize) -> Value {
    scenario(
        json!({ "kind": "formula", "cost": cost, "dimension": dimension }),
        0.1,
        60,
        vec![method(order(2), 5, 1, "fbs")],
    )
}

#[test]
fn a_typed_cost_equals_its_least_squares_form() {
    let cost =
        "(x1 + 0.5x2 - sin(0.3t))^2/2 + (2x2 - sin(0.6t + 1))^2/2 + 0.1(x1^2 + x2^2) + 0.75 ln(1 + exp(x1 + x2))";
    let signal = json!({ "kind": "sinusoid", "amplitude": [1, 1], "omega": [0.3, 0.6], "phase": [0, 1] });
    let predictors = [
        order(0),
        order(2),
        order(5),
        json!({ "kind": "taylor" }),
        json!({ "kind": "taylor-fd", "order": 3 }),
        json!({ "kind": "zead" }),
    ];
    for (solver, g) in [
        ("fbs", json!({ "kind": "l1", "weight": 0.2 })),
        ("prs", json!({ "kind": "nonnegative" })),
        ("ppa", Value::Null),
    ] {
        let mut methods: Vec<Value> =
            predictors.iter().map(|predictor| method(predictor.clone(), 4, 2, solver)).collect();
        methods.iter_mut().for_each(|method| method["solver"]["step"] = json!(0.3));
        let problems = [
            json!({ "kind": "formula", "cost": cost, "dimension": 2, "regularizer": g }),
            json!({ "kind": "least-squares", "D": [[1, 0.5], [0, 2]], "signal": signal, "ridge": 0.2, "softplus": 0.75, "regularizer": g }),
        ];
        let [a, b] = problems.map(|problem| run(&scenario(problem, 0.25, 80, methods.clone())));
        assert!((0..methods.len()).all(|m| gap((&a, m), (&b, m)) < 1e-9), "{solver}");
        assert!((0..=80).all(|k| distance(a.optimum(k).unwrap(), b.optimum(k).unwrap()) < 1e-12));
    }
}

#[test]
fn failed_assumptions_are_named_and_no_bound_is_drawn() {
    for (cost, reason) in [
        ("(2 + sin(t))(x - t)^2", "Hessian moves"),
        ("(x^2 - 1)^2 + x sin(t)/9", "not convex"),
        ("(x - sin(t))^4", "not strongly convex"),
    ] {
        let method = &result(&typed(cost, 1))["methods"][0];
        assert!(method["bound"].is_null() && method["envelope"].is_null());
        assert!(
            method["theory"]["reason"].as_str().unwrap().contains(reason),
            "{cost}: {}",
            method["theory"]["reason"]
        );
    }
    let method = &result(&typed("(x - cos(t))^2 + 2(y - sin(2t))^2", 2))["methods"][0];
    assert!(method["bound"].as_f64() >= method["asymptotic"].as_f64() && method["theory"]["estimated"] == true);
}

#[test]
fn the_optimum_is_found_in_awkward_costs() {
    let cases = [
        ("(x^2 - 1)^2", 1.0),
        ("x - (2 + sin(t))log(x)", 2.0 + 6.0_f64.sin()),
        ("exp(x) - (3 + cos(t))x", (3.0 + 6.0_f64.cos()).ln()),
        ("1e6(x - t)^2", 6.0),
        ("1e-6(x - t)^2", 6.0),
        ("sqrt(1 + (x - t)^2)", 6.0),
        ("100(y - x^2)^2 + (1 + t/10 - x)^2", 1.6),
    ];
    for (cost, expected) in cases {
        let found = run(&typed(cost, 1 + usize::from(cost.contains('y')))).optimum(60).unwrap()[0];
        assert!((found.abs() - expected).abs() < 1e-9, "{cost}: {found}");
    }
}

#[test]
fn a_cost_without_a_minimum_is_refused() {
    for cost in
        ["-x^2", "x", "x^3", "exp(x)", "t", "sqrt(-1 - x^2)", "1/0 + x^2", "x^2 (3 - t) + x", "(x - sqrt(2 - t))^2"]
    {
        assert_eq!(
            attempt(&typed(cost, 1)).err().unwrap_or_else(|| panic!("{cost} ran")).field(),
            "problem.cost",
            "{cost}"
        );
    }
}

#[test]
fn parameters_stand_for_their_values_and_a_bad_one_is_named() {
    let with = |parameters: Value| {
        let mut scenario = typed("a*(x - sin(ω*t))^2 + c x", 1);
        scenario["problem"]["parameters"] = parameters;
        scenario
    };
    let named = with(json!({ "a": 2, "omega": 0.5, "c": 0.3 }));
    assert_eq!(result(&named), result(&typed("2*(x - sin(0.5*t))^2 + 0.3 x", 1)));
    for (parameters, field) in [
        (json!({ "a": 2, "c": 1 }), "problem.cost"),
        (json!({ "a": "2" }), "problem.parameters.a"),
        (json!({ "t": 2 }), "problem.parameters.t"),
        (json!({ "gain": 2 }), "problem.parameters.gain"),
        (json!({ "omega": 2, "ω": 3 }), "problem.parameters.ω"),
        (json!([2]), "problem.parameters"),
    ] {
        assert_eq!(attempt(&with(parameters)).err().unwrap().field(), field);
    }
}
