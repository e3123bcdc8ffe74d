//! Quadratic programs in their standard form, in scenarios and in live trackers.
#![cfg(not(target_arch = "wasm32"))]

mod support;

use foretrack::{Method, Part, Predictor, Problem, Quadratic, SolverKind, Status, Tracker};
use serde_json::{Value, json};
use support::*;

const NONE: f64 = f64::INFINITY;

fn qp(fields: Value) -> Value {
    let mut problem = json!({ "kind": "quadratic", "H": [[2, 0], [0, 1]], "q": [-4, -4] });
    fields.as_object().unwrap().iter().for_each(|(key, field)| problem[key] = field.clone());
    scenario(problem, 1.0, 2, vec![method(order(2), 50, 50, "active-set")])
}

#[test]
fn a_fault_in_its_statement_is_named() {
    let rows = |values: [f64; 3]| samples(&values.map(|value| vec![value]));
    for (fields, field, words) in [
        (json!({ "H": [[2, 1], [0, 1]] }), "H[1][0]", "symmetric"),
        (json!({ "H": [[1, 2], [2, 1]] }), "H", "not convex"),
        (json!({ "H": [[1, 1], [1, 1]], "lower": 0, "upper": 1 }), "H", "singular"),
        (json!({ "H": [[1, 1]] }), "H", "square"),
        (json!({ "q": [1, 2, 3] }), "q", "needs 2"),
        (json!({ "A": [[1, 1]], "l": 2, "u": 1 }), "l[0]", "above u[0]"),
        (json!({ "A": [[1, 1]], "l": rows([0.0, 0.0, 2.0]), "u": 1 }), "l[0]", "at sample 2"),
        (json!({ "lower": [0, 2], "upper": 1 }), "lower[1]", "above upper[1]"),
        (json!({ "A": [[1, 1, 1]], "u": 1 }), "A[0]", "needs 2"),
        (json!({ "A": [[1, 1]], "u": [1, 2] }), "u", "row of A"),
        (json!({ "u": 1 }), "u", "lower and upper"),
        (json!({ "A": [[1, 1], [2, 2]], "l": [3, null], "u": [null, 1] }), "A[", "cannot be met"),
        (json!({ "A": [[1, 1]], "l": rows([0.0, 3.0, 0.0]), "upper": 1 }), "A", "cannot be met at sample 1"),
        (json!({ "H": [[1, 0], [0, 0]], "A": [[0, 1]], "l": rows([1.0, 1.0, 0.0]), "u": 1 }), "l[0]", "must stay one"),
        (json!({ "stage": { "variables": 3 } }), "stage.variables", "from 1 to 2"),
    ] {
        let error = attempt(&qp(fields.clone())).unwrap_err();
        assert!(
            error.field().starts_with(&format!("problem.{field}")) && error.message().contains(words),
            "{fields}: {error}"
        );
    }
}

#[test]
fn every_solver_that_fits_reaches_the_optimum_and_its_multipliers() {
    for (fields, solvers, x, w) in [
        (json!({}), &["gradient", "newton", "admm", "active-set"][..], [2.0, 4.0], &[][..]),
        (
            json!({ "lower": -1, "upper": [3, 1] }),
            &["fbs", "prs", "accelerated", "admm", "active-set"],
            [2.0, 1.0],
            &[0.0, -3.0],
        ),
        (
            json!({ "A": [[100, 100], [-1, 0]], "l": [null, -5], "u": [300, 0], "lower": -9 }),
            &["fbs", "admm", "dual-fbs", "active-set"],
            [1.0, 2.0],
            &[-0.02, 0.0, 0.0, 0.0],
        ),
        (
            json!({ "H": [[2, 0], [0, 0]], "A": [[0, -2]], "l": -6, "u": -6 }),
            &["admm", "active-set"],
            [2.0, 3.0],
            &[2.0],
        ),
    ] {
        let methods: Vec<Value> = solvers.iter().map(|solver| method(order(0), 0, 2000, solver)).collect();
        let result = result(&with(qp(fields), "methods", methods.into()));
        let near = |found: &Value, right: &[f64]| {
            distance(&serde_json::from_value::<Option<Vec<f64>>>(found.clone()).unwrap().unwrap_or_default(), right)
                < 1e-9
        };
        assert!(near(&result["w"][2], w), "{}", result["w"]);
        for (solver, method) in solvers.iter().zip(result["methods"].as_array().unwrap()) {
            assert!(
                near(&method["x"][2], &x) && near(&method["w"][2], w),
                "{solver}: {} and {}",
                method["x"],
                method["w"]
            );
        }
    }
}

#[test]
fn an_absent_bound_is_never_extrapolated() {
    let upper = json!({ "kind": "samples", "rows": [[null], [1e25], [1], [1], [1e300], [1], [1], [1]] });
    let mut scenario = with(qp(json!({ "A": [[1, 0]], "u": upper })), "steps", 7.into());
    scenario["methods"] = json!([method(order(3), 50, 0, "active-set"), method(order(3), 50, 0, "fbs")]);
    let run = run(&scenario);
    for method in 0..2 {
        let firsts: Vec<f64> = (1..=7).map(|k| (1e6 * run.x(method, k).unwrap()[0]).round() / 1e6).collect();
        assert_eq!(firsts, [2.0, 2.0, 1.0, 1.0, 2.0, 1.0, 1.0]);
    }
}

/// x₁ + x₂ ≥ l, within the unit box.
fn tracker(method: Method) -> Tracker {
    let program = Quadratic::new(vec![vec![1.0, 0.0], vec![0.0, 1.0]])
        .with_rows(vec![vec![1.0, 1.0]], vec![-NONE], vec![NONE])
        .with_bounds(vec![0.0; 2], vec![1.0; 2]);
    let problem = Problem::quadratic(&program).unwrap().with_moving(Part::L).unwrap();
    Tracker::new(&problem, &method, &[0.0; 2], &[0.0, 0.2, 0.2]).unwrap()
}

#[test]
fn an_infeasible_guess_is_dropped_and_an_infeasible_sample_changes_nothing() {
    for solver in [SolverKind::ActiveSet, SolverKind::Fbs, SolverKind::Admm] {
        let [mut tried, mut spared] =
            [(); 2].map(|()| tracker(Method::new(Predictor::extrapolation(2), 300, 300, solver)));
        for tracker in [&mut tried, &mut spared] {
            assert!(distance(tracker.correct(&[0.0, 0.2, 1.4]).unwrap(), &[0.8, 0.6]) < 1e-9);
            // The guess is l = 2.6.
            let before = tracker.counts();
            assert!(distance(tracker.predict(), &[0.8, 0.6]) < 1e-9 && tracker.counts() == before);
        }
        assert_eq!(tried.correct(&[0.0, 0.2, 2.5]).unwrap_err().field(), "A");
        assert!(distance(tried.x(), spared.x()) < 1e-12 && tried.status() == spared.status());
        let [a, b] = [&mut tried, &mut spared].map(|tracker| tracker.correct(&[0.0, 0.2, 1.5]).unwrap().to_vec());
        assert!(distance(&a, &b) < 1e-12 && tried.counts() == spared.counts());
        assert!(distance(tried.w(), &[0.85, 0.0, 0.0]) < 1e-8, "{:?}", tried.w());
        assert!(distance(tried.correct(&[-0.5, 0.2, -NONE]).unwrap(), &[0.5, 0.0]) < 1e-9);
    }
}

#[test]
fn a_true_forecast_leaves_the_correction_one_solve() {
    let mut tracker = tracker(Method::new(Predictor::none(), 50, 1, SolverKind::ActiveSet));
    for sample in [[0.0, 0.2, 1.9], [3.0, -3.0, 0.0], [-0.3, -0.3, 1.0]] {
        let predicted = tracker.predict_with(&sample).unwrap().to_vec();
        assert!(distance(tracker.correct(&sample).unwrap(), &predicted) < 1e-12);
        assert_eq!(tracker.status(), Status::Optimal);
    }
    assert!(distance(tracker.predict_with(&[0.0, 0.0, 5.0]).unwrap(), &[0.5, 0.5]) < 1e-12);
    assert_eq!(tracker.predict_with(&[0.0, f64::NAN, 1.0]).unwrap_err().field(), "sample[1]");
}

#[test]
fn a_shifted_working_set_leaves_fewer_solves_on_bounds_and_on_rows() {
    let on_bounds = preset("corridor");
    let mut on_rows = on_bounds.clone();
    // The same walls, as rows that are not on one variable alone.
    let a: Vec<Vec<f64>> =
        (0..24).map(|i| (0..24).map(|j| f64::from(i == j) + 1e-3 * f64::from(i + 1 == j)).collect()).collect();
    let problem = on_rows["problem"].as_object_mut().unwrap();
    let [l, u] = ["lower", "upper"].map(|side| problem.remove(side).unwrap());
    problem.extend(
        [("A", json!(a)), ("l", l), ("u", u), ("stage", json!({ "variables": 1, "rows": 1 }))]
            .map(|(key, field)| (key.into(), field)),
    );
    for scenario in [on_bounds, on_rows] {
        let methods = ["none", "shift"].map(|kind| method(json!({ "kind": kind }), 0, 200, "active-set"));
        let result = result(&with(scenario, "methods", json!(methods)));
        let of = |m: usize, field: &str| result["methods"][m][field].as_f64().unwrap();
        assert!(of(0, "asymptotic").max(of(1, "asymptotic")) < 1e-10);
        assert!(of(1, "proxes") < 0.5 * of(0, "proxes"), "{} against {}", of(1, "proxes"), of(0, "proxes"));
    }
}

#[test]
fn the_automatic_order_is_high_on_smooth_data_and_one_on_a_walk() {
    let errors = |signal: Value| {
        let methods = [order(1), order(4), json!({ "kind": "auto-order" })]
            .map(|predictor| method(predictor, 20, 0, "active-set"));
        let run = run(&with(with(qp(signal), "methods", json!(methods)), "steps", 400.into()));
        [0, 1, 2].map(|m| mean(&run, m))
    };
    let wave = json!({ "kind": "sinusoid", "amplitude": 1, "omega": 0.05, "phase": [0, 1] });
    for moving in [json!({ "q": wave }), json!({ "upper": wave })] {
        let [_, fourth, automatic] = errors(moving);
        assert_eq!(automatic, fourth);
    }
    let [first, fourth, automatic] = errors(json!({ "q": { "kind": "walk", "start": 0, "std": 0.1 } }));
    assert!(automatic < 1.02 * first && fourth > 3.0 * first);
}

/// A vertex at which three times as many rows meet as there are variables, some of them as opposed pairs.
#[test]
fn a_degenerate_program_is_solved_by_one_route_or_another() {
    const N: usize = 60;
    for seed in 1..=6usize {
        let mut state = seed as u64;
        let mut draw = move || {
            state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            (state >> 33) as f64 / f64::from(1u32 << 31)
        };
        let x: Vec<f64> = (0..N).map(|_| (200.0 * draw() - 100.0).max(0.0)).collect();
        let mut a: Vec<Vec<f64>> = (0..N)
            .map(|_| (0..N).map(|_| if draw() < 0.08 { (draw() - 0.5) * 1e3_f64.powf(draw()) } else { 0.0 }).collect())
            .collect();
        a.extend(a.clone().into_iter().take(N * 2 / 3).map(|row| row.iter().map(|v| -v).collect()));
        let mut b: Vec<f64> = a.iter().map(|row| row.iter().zip(&x).map(|(a, x)| a * x).sum()).collect();
        a.extend((0..N).map(|i| (0..N).map(|j| -f64::from(i == j)).collect()));
        b.resize(a.len(), 0.0);
        let d: Vec<Vec<f64>> = (0..3).map(|_| (0..N).map(|_| 400.0 * (draw() - 0.7)).collect()).collect();
        let problem = json!({ "kind": "least-squares", "signal": samples(&d), "regularizer": { "kind": "polytope", "A": a, "b": b } });
        let run = run(&scenario(problem, 1.0, 2, vec![method(order(0), 0, 5000, "active-set")]));
        assert!(run.errors(0)[2] < 1e-6 && run.accuracy() < 1e-3, "{seed}: {:?} and {}", run.errors(0), run.accuracy());
    }
}

#[test]
fn real_sequences_are_tracked_exactly() {
    let Ok(folder) = std::env::var("QP_SEQUENCES") else { return eprintln!("Skipped: QP_SEQUENCES is not set") };
    for file in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let result = result(&serde_json::from_str(&std::fs::read_to_string(&file).unwrap()).unwrap());
        for method in result["methods"].as_array().unwrap() {
            let worst = method["error"].as_array().unwrap()[1..]
                .iter()
                .map(|error| error.as_f64().unwrap())
                .fold(0.0, f64::max);
            assert!(worst < 1e-7 && method["warning"].is_null(), "{file:?}: {} misses by {worst}", method["label"]);
        }
    }
}
