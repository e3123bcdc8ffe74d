//! The reference optimum is within its stated accuracy of the true one, or the problem is refused with a reason.
#![cfg(not(target_arch = "wasm32"))]

mod support;

use serde_json::{Value, json};
use support::*;

fn once(problem: Value, solver: &str) -> Value {
    scenario(problem, 0.1, 70, vec![method(order(2), 2, 1, solver)])
}

/// Every optimum is within the accuracy of `exact` at its time, and that accuracy is below `most`.
fn follows(scenario: &Value, most: f64, exact: impl Fn(f64) -> Vec<f64>) {
    let (run, ts) = (run(scenario), scenario["ts"].as_f64().unwrap());
    assert!(run.accuracy() <= most, "accuracy {}\n{scenario}", run.accuracy());
    for (k, optimum) in (0..).map_while(|k| run.optimum(k)).enumerate() {
        let exact = exact(k as f64 * ts);
        // The formula for the exact value is rounded too.
        let slack = 4.0 * f64::EPSILON * exact.iter().map(|x| x.abs()).sum::<f64>();
        assert!(
            distance(optimum, &exact) <= run.accuracy() + slack,
            "k = {k}: {optimum:?} against {exact:?}\n{scenario}"
        );
    }
}

#[test]
fn stiff_flat_and_tiny_costs_are_solved_whatever_their_scale() {
    let penalised =
        |c: f64| move |t: f64| [t.sin(), t.cos()].map(|v| v - c * (t.sin() + t.cos() - 1.0) / (1.0 + 2.0 * c)).to_vec();
    follows(&case("penalty-1e8"), 1e-12, penalised(1e8));
    follows(&once(typed("(x-sin(t))^2+(y-cos(t))^2+1e12(x+y-1)^2", 2), "fbs"), 1e-9, penalised(1e12));
    follows(&once(typed("(x+y-sin(t))^4+(x-y)^2", 2), "fbs"), 1e-3, |t| vec![0.5 * t.sin(); 2]);
    follows(&once(typed("(x-sin(t))^2+(y-cos(t))^2+1e4(x+y-1)^2", 2), "fbs"), 1e-9, penalised(1e4));
    follows(&case("flat-direction"), 1e-13, |t| vec![t.cos(), t.sin()]);
    follows(&case("tiny-scale"), 1e-13, |t| vec![t.sin()]);
    for cost in [
        "1e25(x-sin(t))^2",
        "(x-sin(t))^4",
        "(x-sin(t))^20",
        "cosh(50(x-sin(t)))",
        "sqrt(1e-8+(x-sin(t))^2)",
        "log(cosh(1000(x-sin(t))))",
        "exp(x-sin(t))-x",
    ] {
        follows(&once(typed(cost, 1), "fbs"), 1e-12, |t| vec![t.sin()]);
    }
    follows(&once(typed("(x-1e12-sin(t))^2", 1), "fbs"), 1e-2, |t| vec![1e12 + t.sin()]);
    follows(&once(typed("sqrt(1+(x-1e6sin(t))^2)", 1), "fbs"), 1e-7, |t| vec![1e6 * t.sin()]);
    follows(&once(typed("(x-sin(t))^2+100(y-x^2)^2", 2), "fbs"), 1e-10, |t| vec![t.sin(), t.sin().powi(2)]);
}

#[test]
fn logarithms_of_exponentials_do_not_overflow() {
    assert!((run(&case("logistic-overflow")).optimum(16).unwrap()[0] - 998.5736030415).abs() < 1e-9);
    for (term, slope) in
        [("log(exp(x)+exp(-x))", 1.0), ("log(cosh(x))", 1.0), ("log(1+e^(2x))", 2.0), ("log(exp(x)+2exp(3x)+5)", 3.0)]
    {
        follows(&once(typed(&format!("(x-5000-t)^2/2+{term}"), 1), "fbs"), 1e-9, |t| vec![5000.0 + t - slope]);
    }
}

#[test]
fn a_minimum_on_a_kink_or_none_at_all_is_refused_with_its_reason() {
    let refusal = attempt(&case("two-kinks")).err().unwrap();
    assert!(refusal.field() == "problem.cost" && refusal.message().contains("regularizer"), "{refusal}");
    for cost in ["x+sin(t)", "exp(-x)", "-x^2", "log(x)", "max(x,-2x)+t*x/10", "1/(1+x^2)"] {
        assert_eq!(attempt(&once(typed(cost, 1), "fbs")).expect_err(cost).field(), "problem.cost");
    }
}

#[test]
fn barriers_that_move_or_exclude_zero_are_followed() {
    assert!((run(&case("moving-barrier")).optimum(19).unwrap()[0] - 1.4638247348909).abs() < 1e-12);
    assert!((run(&case("barrier-in-box")).optimum(0).unwrap()[0] - 0.0680789162266).abs() < 1e-12);
    follows(&once(typed("x-log(x-100-50t)", 1), "fbs"), 1e-10, |t| vec![101.0 + 50.0 * t]);
    follows(&once(typed("-log(x-5t)-log(5t+0.01-x)", 1), "fbs"), 1e-11, |t| vec![5.0 * t + 0.005]);
}

#[test]
fn feasible_problems_run_and_only_a_proof_makes_one_infeasible() {
    let control = run(&case("mpc-feasible-refused"));
    let expected = [1.0, 1.0, 1.0, 1.0, -0.011735, -0.992784, -1.0, -1.0, -0.944894];
    assert!(distance(&control.optimum(1).unwrap()[..9], &expected) < 2e-6);
    assert!(
        distance(run(&case("equality-scaled-row")).optimum(100).unwrap(), &[0.85156024, 0.14843976, 0.14843976]) < 1e-8
    );
    let twice = |c: f64, set: Value| {
        let constraint = json!({ "A": [[1, 1], [1, 1]], "B": [[-1, 0], [0, -1]], "c": [0, c] });
        once(with(with(dense(2, 4.0), "constraint", constraint), "regularizer", set), "admm")
    };
    for (set, reach) in [
        (json!({ "kind": "box", "lower": -1, "upper": 1 }), 2.0),
        (json!({ "kind": "ball", "center": 0, "radius": 1 }), 2.0_f64.sqrt()),
    ] {
        run(&twice(0.999 * reach, set.clone()));
        assert!(attempt(&twice(1.001 * reach, set)).err().unwrap().message().contains("cannot be met"));
    }
    let empty = json!({ "kind": "polytope", "A": [[1, 1], [-1, 0], [0, -1]], "b": [-1e-6, 0, 0] });
    assert!(
        attempt(&once(with(dense(2, 4.0), "regularizer", empty), "fbs"))
            .err()
            .unwrap()
            .field()
            .starts_with("problem.regularizer.b[")
    );
}

#[test]
fn the_l2_of_an_elastic_net_makes_a_wide_d_strongly_convex() {
    let signal = json!({ "kind": "sinusoid", "amplitude": 1, "omega": 1, "phase": 0, "offset": 3 });
    let problem = json!({ "kind": "least-squares", "D": [[1, 1]], "signal": signal, "regularizer": { "kind": "elastic-net", "l1": 0.5, "l2": 2 } });
    follows(&once(problem, "fbs"), 1e-13, |t| vec![(2.5 + t.sin()) / 4.0; 2]);
}

#[test]
fn a_typed_cost_keeps_a_constraint_and_results_have_w_and_y() {
    let line = json!({ "A": [[1, 1]], "c": [1] });
    let problem = with(typed("(x-sin(t))^2/2+y^2/2", 2), "constraint", line.clone());
    follows(&once(problem.clone(), "dual-ascent"), 1e-13, |t| vec![0.5 + 0.5 * t.sin(), 0.5 - 0.5 * t.sin()]);
    let coupled = with(
        with(problem, "constraint", with(line, "B", json!([[1]]))),
        "regularizer",
        json!({ "kind": "box", "lower": 1 }),
    );
    let result = result(&scenario(coupled, 0.1, 10, vec![method(order(2), 0, 60, "admm")]));
    for owner in [&result, &result["methods"][0]] {
        let [w, y] = ["w", "y"].map(|key| owner[key][10][0].as_f64().unwrap());
        assert!(distance(&[w, y], &[-0.5 * 1.0_f64.sin(), 1.0]) < 1e-9, "{w} {y}");
    }
}

#[test]
fn a_far_minimum_is_found_at_every_distance() {
    for a in (10..2000).step_by(30) {
        for cost in ["log(cosh(x-A))", "exp(x-A)-x", "log(1+exp(x-A))-x/2", "exp(A-x)+x", "cosh(x-A)"] {
            let mut far = with(once(typed(&cost.replace('A', &a.to_string()), 1), "fbs"), "x0", json!(null));
            far["steps"] = json!(1);
            follows(&far, 1e-9, |_| vec![f64::from(a)]);
        }
    }
}

#[test]
fn a_large_variable_does_not_excuse_another_that_has_no_minimum() {
    for rest in ["exp(-y)+z^2", "log(1+exp(-y))+z^2", "1-exp(-(y-40)^2)+z^2", "(y+z-sin(t))^2"] {
        let refusal = attempt(&once(typed(&format!("(x-1e6)^2+{rest}"), 3), "fbs")).expect_err(rest);
        assert_eq!(refusal.field(), "problem.cost");
    }
}

#[test]
fn a_pole_between_zero_and_the_set_is_not_crossed() {
    let set = json!({ "kind": "box", "lower": 3.5, "upper": 9 });
    follows(&once(with(typed("1/(x-3)+x", 1), "regularizer", set), "fbs"), 1e-12, |_| vec![4.0]);
}

#[test]
fn an_optimum_at_zero_is_found_under_a_curved_term() {
    let signal = samples(&[vec![5.0, 1.0], vec![0.0, 0.0], vec![5.0, 1.0]]);
    for g in [
        json!({ "kind": "group-l1", "weight": 0.1, "groups": [[0, 1]] }),
        json!({ "kind": "ball", "center": [1, 0], "radius": 1 }),
    ] {
        let problem = json!({ "kind": "least-squares", "D": [[1, 0], [0, 30]], "signal": signal, "regularizer": g });
        let run = run(&scenario(problem, 1.0, 2, vec![method(order(0), 0, 1, "fbs")]));
        assert!(distance(run.optimum(1).unwrap(), &[0.0, 0.0]) <= run.accuracy() && run.accuracy() < 1e-8);
    }
}
