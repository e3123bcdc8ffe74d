//! The solvers that the paper's theorem does not cover, and the advice that points to them.
#![cfg(not(target_arch = "wasm32"))]

mod support;

use serde_json::{Value, json};
use support::*;

fn sets() -> [Value; 8] {
    let rows: Vec<Vec<f64>> = (0..30).map(|i| (0..20).map(|j| f64::from(i * i * j + j).sin()).collect()).collect();
    [
        json!({ "kind": "none" }),
        json!({ "kind": "box", "lower": -1, "upper": 2 }),
        json!({ "kind": "nonnegative" }),
        json!({ "kind": "l1", "weight": 0.05 }),
        json!({ "kind": "l1", "weight": (0..20).map(|i| 0.01 * f64::from(i)).collect::<Vec<_>>() }),
        json!({ "kind": "elastic-net", "l1": 0.05, "l2": 0.1 }),
        json!({ "kind": "halfspace", "a": 1, "b": 0.1 }),
        json!({ "kind": "polytope", "A": rows, "b": 1 }),
    ]
}

#[test]
fn active_set_is_exact_and_after_a_good_prediction_corrects_in_one_solve() {
    for (g, condition) in sets().into_iter().flat_map(|g| [(g.clone(), 3.0), (g, 1e4)]) {
        let methods = vec![
            method(order(0), 0, 200, "active-set"),
            method(order(8), 200, 1, "active-set"),
            method(json!({ "kind": "solution" }), 0, 200, "active-set"),
        ];
        let result = result(&scenario(with(dense(20, condition), "regularizer", g.clone()), 0.05, 300, methods));
        for method in result["methods"].as_array().unwrap() {
            assert!(method["asymptotic"].as_f64().unwrap() < 1e-9, "{g} {} {}", method["label"], method["asymptotic"]);
            assert!(
                method["proxes"].as_f64().unwrap() < 6.0 * 300.0,
                "it stops at the optimum: {g} {}",
                method["proxes"]
            );
            assert!(method["bound"].is_null());
        }
    }
}

#[test]
fn one_step_a_sample_carries_the_working_set_to_the_optimum() {
    for g in sets() {
        let mut problem = with(dense(20, 100.0), "regularizer", g.clone());
        problem["signal"]["omega"] = json!(0);
        assert!(
            run(&scenario(problem, 1.0, 300, vec![method(order(0), 0, 1, "active-set")])).asymptotic(0).unwrap()
                < 1e-11,
            "{g}"
        );
    }
}

#[test]
fn active_set_takes_a_typed_quadratic_and_names_what_else_it_cannot() {
    let attempt = |problem: Value, g: Value| {
        attempt(&scenario(with(problem, "regularizer", g), 0.1, 60, vec![method(order(2), 9, 9, "active-set")]))
    };
    let bounds = || json!({ "kind": "box", "lower": -0.5, "upper": 0.5 });
    assert!(attempt(typed("(x-sin(t))^2+50(x+y-cos(t))^2/2", 2), bounds()).unwrap().asymptotic(0).unwrap() < 1e-13);
    let unfit = [
        (typed("x^4+(x-t)^2", 1), bounds()),
        (typed("(2+sin(t))x^2", 1), bounds()),
        (with(dense(2, 4.0), "softplus", json!(1)), bounds()),
        (dense(2, 4.0), json!({ "kind": "ball", "center": 0, "radius": 1 })),
    ];
    for (problem, g) in unfit {
        assert_eq!(attempt(problem, g).err().unwrap().field(), "methods[0].solver.kind");
    }
}

#[test]
fn newton_is_exact_in_one_step_on_a_quadratic_and_fast_on_other_costs() {
    let error = |problem: Value, nc: usize| {
        run(&scenario(problem, 0.1, 60, vec![method(order(0), 0, nc, "newton")])).asymptotic(0).unwrap()
    };
    assert!(error(dense(20, 1e4), 1) < 1e-9);
    assert!(error(typed("(x-sin(t))^2+1e4(x+y)^2", 2), 1) < 1e-11);
    assert!(error(with(dense(20, 1e4), "softplus", json!(2)), 6) < 1e-9);
    // A full step would leave the domain, overshoot for ever, or start outside a barrier that has moved.
    for cost in ["(x-2)^2-0.01log(1+0.5sin(t)-x)", "sqrt(1+(x-30sin(t))^2)", "x-log(x-50t)"] {
        assert!(error(typed(cost, 1), 12) < 1e-9, "{cost}");
    }
}

#[test]
fn newton_waits_while_the_predicted_cost_is_not_convex() {
    let mut pulsing = preset("moving-hessian");
    pulsing["methods"] = json!([method(order(8), 20, 0, "newton"), method(order(8), 20, 1, "newton")]);
    let run = run(&pulsing);
    assert!((1..300).any(|k| run.x(0, k) == run.x(0, k + 1)) && run.asymptotic(0).is_some());
    assert!(run.asymptotic(1).unwrap() < 1e-12);
}

#[test]
fn in_the_rosenbrock_valley_newton_tracks_and_gradient_steps_do_not() {
    let methods = &result(&preset("rosenbrock"))["methods"];
    let [gradient, newton] = [0, 2].map(|m| methods[m]["asymptotic"].as_f64().unwrap());
    assert!(gradient > 0.5 && newton < 1e-4, "{gradient} {newton}");
    assert!(methods[0]["theory"]["advice"].as_str().unwrap().contains("solver newton"));
}

#[test]
fn advice_names_a_solver_only_where_conditioning_is_the_limit() {
    let advice = |condition: f64, g: Value, np: usize| {
        let scenario =
            scenario(with(dense(20, condition), "regularizer", g), 0.1, 20, vec![method(order(2), np, 5, "fbs")]);
        result(&scenario)["methods"][0]["theory"]["advice"].as_str().unwrap().to_owned()
    };
    let (positive, ball) = (|| json!({ "kind": "nonnegative" }), json!({ "kind": "ball", "center": 0, "radius": 1 }));
    assert!(advice(100.0, positive(), 20).contains("solver active-set"));
    assert!(advice(100.0, ball, 20).contains("solver prs"));
    assert!(!advice(3.0, positive(), 2).contains("solver") && !advice(100.0, positive(), 2000).contains("solver"));
}

#[test]
fn carry_is_the_textbook_form_and_has_no_bound() {
    // With f = ½(x − d)², g = |x| and ρ = 1: x = (z + d)/2, and then z += soft(2x − z) − x at α = ½.
    let data = [0.0, 3.0, 5.0, -4.0];
    let problem = json!({
        "kind": "least-squares", "signal": samples(&data.map(|d| vec![d])), "regularizer": { "kind": "l1", "weight": 1 },
    });
    let solver = json!({ "kind": "prs", "step": 1, "relaxation": 0.5, "carry": true });
    let carried = scenario(problem, 1.0, 3, vec![with(method(order(0), 0, 1, "prs"), "solver", solver)]);
    let (run, mut z) = (run(&with(carried.clone(), "x0", json!([2]))), 2.0);
    for (k, d) in data.into_iter().enumerate().skip(1) {
        let x = (z + d) / 2.0;
        z += d - d.clamp(-1.0, 1.0) - x;
        assert!((run.x(0, k).unwrap()[0] - x).abs() < 1e-14);
    }
    assert!(run.bound(0).is_none());
    let mut misplaced = carried;
    misplaced["methods"][0]["solver"] = json!({ "kind": "fbs", "carry": true });
    assert_eq!(attempt(&misplaced).err().unwrap().field(), "methods[0].solver.carry");
}
