//! Constraints and sets that move.

mod support;

use foretrack::{Method, Part, Predictor, Problem, Regularizer, SolverKind, Tracker};
use serde_json::{Value, json};
use support::{attempt, dense, distance, method, order, result, run, samples, scenario, typed, with};

fn waves(offset: f64, n: usize) -> Value {
    let phase: Vec<f64> = (0..n).map(|i| 1.7 * i as f64 + offset).collect();
    json!({ "kind": "sinusoid", "amplitude": 0.25, "omega": 0.8, "phase": phase, "offset": offset })
}

/// The same with each signal in its constraints replaced by its value at time t.
fn frozen(problem: &Value, t: f64) -> Value {
    let mut problem = problem.clone();
    for term in ["constraint", "regularizer"] {
        for field in problem[term].as_object_mut().into_iter().flat_map(|fields| fields.values_mut()) {
            let Some(phases) = field["phase"].as_array() else { continue };
            let value =
                |phase: &Value| field["offset"].as_f64().unwrap() + 0.25 * (0.8 * t + phase.as_f64().unwrap()).sin();
            *field = phases.iter().map(value).collect();
        }
    }
    problem
}

/// The regularizer, the constraint, and a solver that is exact with enough steps.
fn terms() -> Vec<(Value, Value, &'static str)> {
    let bounds = json!({ "kind": "box", "lower": waves(-0.3, 3), "upper": waves(0.3, 3) });
    let ball = json!({ "kind": "ball", "center": waves(0.0, 3), "radius": 0.3 });
    let a = json!([[1, 0.2, 0], [0, 1, 0.3], [0.1, 0, 1]]);
    let coupled = json!({ "A": a, "B": [[-1, 0.3, 0], [0, -2, 0], [0, 0, -1]], "c": waves(0.1, 3) });
    vec![
        (bounds.clone(), Value::Null, "active-set"),
        (json!({ "kind": "box", "lower": waves(-0.2, 3) }), Value::Null, "active-set"),
        (json!({ "kind": "halfspace", "a": [1, 2, -1], "b": waves(0.0, 1) }), Value::Null, "active-set"),
        (json!({ "kind": "halfspace", "a": [0, -2, 0], "b": waves(0.0, 1) }), Value::Null, "active-set"),
        (ball.clone(), Value::Null, "prs"),
        (Value::Null, json!({ "A": [[1, 1, 0], [0, 1, -1]], "c": waves(0.5, 2) }), "multipliers"),
        (bounds, coupled.clone(), "admm"),
        (ball, coupled, "admm"),
    ]
}

#[test]
fn each_optimum_is_that_of_the_constraints_held_still_and_an_exact_solver_meets_it() {
    let costs = [dense(3, 4.0), dense(3, 400.0), typed("(x1 - sin(t))^2 + (x2 + 1)^2 + exp(x3) + x3^2", 3)];
    for (cost, (g, constraint, solver)) in
        costs.iter().flat_map(|cost| terms().into_iter().map(move |term| (cost, term)))
    {
        let problem = with(with(cost.clone(), "regularizer", g), "constraint", constraint);
        let solver = if solver == "active-set" && cost["kind"] == "formula" { "prs" } else { solver };
        let moving = run(&scenario(problem.clone(), 0.5, 16, vec![method(order(2), 3, 1500, solver)]));
        for k in 1..=16 {
            let still = run(&scenario(frozen(&problem, 0.5 * k as f64), 0.5, k, vec![method(order(0), 0, 1, solver)]));
            assert!(distance(moving.optimum(k).unwrap(), still.optimum(k).unwrap()) < 1e-9, "{k}: {problem}");
            assert!(moving.errors(0)[k] < 1e-6, "{k}: {} in {problem}", moving.errors(0)[k]);
        }
    }
}

#[test]
fn a_moving_c_keeps_its_bound_and_a_moving_set_has_none() {
    let still = json!({ "kind": "sinusoid", "amplitude": 0, "omega": 1, "phase": [0, 0, 0] });
    let cost = with(dense(3, 3.0), "signal", still);
    let problem = with(cost.clone(), "constraint", json!({ "A": [[1, 1, 0], [0, 1, -1]], "c": waves(0.5, 2) }));
    let methods = [0, 2, 3].map(|i| method(order(i), 12, 2, "dual-ascent")).to_vec();
    let mut last = f64::INFINITY;
    for method in result(&scenario(problem, 0.2, 200, methods))["methods"].as_array().unwrap() {
        let number = |field: &str| method[field].as_f64().unwrap();
        assert!(
            number("asymptotic") <= number("bound") && number("bound") < std::mem::replace(&mut last, number("bound"))
        );
        assert!(number("deliveredAsymptotic") <= number("deliveredBound"));
        assert!((0..=200).all(|k| method["error"][k].as_f64() <= method["envelope"][k].as_f64()));
    }
    let fenced = with(cost, "regularizer", terms().remove(0).0);
    let method = &result(&scenario(fenced, 0.2, 20, vec![method(order(2), 5, 5, "fbs")]))["methods"][0];
    assert!(method["bound"].is_null() && method["theory"]["reason"].as_str().unwrap().contains("set moves"));
}

#[test]
fn predicted_bounds_that_cross_meet_at_their_midpoint() {
    let bounds = Regularizer::bounds(vec![0.0], vec![9.0]);
    let problem = Problem::least_squares(&[vec![1.0]], 0.0).unwrap().with_regularizer(&bounds).unwrap();
    assert_eq!(problem.clone().with_moving(Part::Center).err().unwrap().field(), "regularizer.center");
    let problem = problem.with_moving(Part::Lower).unwrap().with_moving(Part::Upper).unwrap();
    let method = Method::new(Predictor::extrapolation(2), 1, 1, SolverKind::Fbs);
    let mut tracker = Tracker::new(&problem, &method, &[0.0], &[-5.0, 0.0, 9.0]).unwrap();
    assert_eq!(tracker.correct(&[-5.0, 4.0, 6.0]).unwrap(), [4.0]);
    assert!(tracker.correct(&[-5.0, 7.0, 6.0]).unwrap_err().message().contains("the box is empty"));
    assert_eq!(tracker.predict(), [5.5]);
}

#[test]
fn constraints_that_cannot_be_met_or_read_are_refused_by_field() {
    let rows = |values: &[f64]| samples(&values.iter().map(|value| vec![*value]).collect::<Vec<_>>());
    let parting = samples(&[vec![1.0, 2.0], vec![2.0, 4.0], vec![2.0, 5.0]]);
    for (field, term, expected) in [
        (
            "regularizer",
            json!({ "kind": "box", "lower": rows(&[0.0, 0.5, 2.0]), "upper": 1 }),
            "problem.regularizer.lower[0]: is above upper[0] at sample 2",
        ),
        (
            "regularizer",
            json!({ "kind": "box", "lower": rows(&[0.0]) }),
            "problem.regularizer.lower.rows: too few samples",
        ),
        (
            "regularizer",
            json!({ "kind": "ball", "center": waves(0.0, 2), "radius": 1 }),
            "problem.regularizer.center: gives 2 values",
        ),
        (
            "regularizer",
            json!({ "kind": "ball", "center": { "kind": "wave" }, "radius": 1 }),
            "problem.regularizer.center.kind: unknown kind",
        ),
        (
            "constraint",
            json!({ "A": [[1, 1, 1]], "c": with(waves(0.0, 1), "omega", json!(["x"])) }),
            "problem.constraint.c.omega[0]: found",
        ),
        (
            "constraint",
            json!({ "A": [[1, 1, 1], [2, 2, 2]], "c": parting }),
            "problem.constraint: the constraints cannot be met at sample 2",
        ),
    ] {
        let solver = if field == "constraint" { "admm" } else { "fbs" };
        let refusal =
            attempt(&scenario(with(dense(3, 2.0), field, term), 1.0, 2, vec![method(order(0), 0, 1, solver)]));
        let text = refusal.err().unwrap().to_string();
        assert!(text.starts_with(expected), "{text}");
    }
}

#[test]
fn the_curvature_of_a_typed_cost_is_estimated_wherever_its_constraints_go() {
    let wave = json!({ "kind": "sinusoid", "amplitude": 8, "omega": 0.5, "phase": 0 });
    let fenced =
        with(typed("x1^4 + x1^2 + x2^2", 2), "regularizer", json!({ "kind": "halfspace", "a": [1, 1], "b": wave }));
    let tracked = &result(&scenario(fenced, 0.1, 100, vec![method(order(2), 10, 5, "fbs")]))["methods"][0];
    assert!(tracked["status"] == "ok" && tracked["theory"]["L"].as_f64().unwrap() > 20.0);
    let wavy = with(typed("x1^2 + x2^2 - 3cos(x1)", 2), "constraint", json!({ "A": [[1, 0]], "c": wave }));
    assert_eq!(
        attempt(&scenario(wavy, 0.1, 100, vec![method(order(0), 0, 1, "admm")])).err().unwrap().field(),
        "problem.constraint"
    );
}
