//! The signals `formula` and `walk`, and a D that drifts.
#![cfg(not(target_arch = "wasm32"))]

mod support;

use serde_json::{Value, json};
use support::*;

/// Its optimum is its signal.
fn following(signal: Value, steps: usize) -> Value {
    scenario(json!({ "kind": "least-squares", "signal": signal }), 0.5, steps, vec![method(order(2), 1, 1, "fbs")])
}

fn formula(components: &[&str]) -> Value {
    following(json!({ "kind": "formula", "components": components }), 6)
}

#[test]
fn formulas_give_ramps_and_jumps() {
    let run = run(&formula(&["min(2t, 3)", "sign(t - 1.2)", "7"]));
    assert_eq!(
        [1, 2, 3, 6].map(|k| run.optimum(k).unwrap()),
        [[1.0, -1.0, 7.0], [2.0, -1.0, 7.0], [3.0, 1.0, 7.0], [3.0, 1.0, 7.0]]
    );
}

#[test]
fn a_fault_in_a_formula_names_its_component() {
    for (text, words) in [
        ("1/(t - 2)", "at t = 2"),
        ("x + t", "t alone"),
        ("a t", "in place of “a”"),
        ("sin(t", "never closed"),
        (" ", "empty"),
    ] {
        let error = attempt(&formula(&["t", text])).unwrap_err();
        assert!(error.field() == "problem.signal.components[1]" && error.message().contains(words), "{error}");
    }
}

#[test]
fn a_walk_has_independent_steps_of_its_size_whatever_order_it_is_read_in() {
    let walk = |seed: u32| following(json!({ "kind": "walk", "start": [5, -5], "std": 0.2, "seed": seed }), 4000);
    let (plain, other) = (run(&walk(3)), run(&walk(4)));
    let steps: Vec<f64> = (0..4000).map(|k| plain.optimum(k + 1).unwrap()[0] - plain.optimum(k).unwrap()[0]).collect();
    let moment = |lag: usize| steps.iter().zip(&steps[lag..]).map(|(a, b)| a * b).sum::<f64>() / 4000.0 / 0.04;
    assert_eq!(plain.optimum(0).unwrap(), [5.0, -5.0]);
    assert!((moment(0) - 1.0).abs() < 0.1 && moment(1).abs() < 0.07);
    assert_ne!(plain.optimum(9), other.optimum(9));
    // Against the truth it is read to and fro, and its noise does not change it.
    let mut noisy = with(walk(3), "against", "truth".into());
    noisy["problem"]["signal"]["noise"] = json!({ "std": 0.1, "seed": 3 });
    let noisy = run(&noisy);
    assert!((0..=4000).all(|k| noisy.truth(k) == plain.optimum(k)));
}

#[test]
fn extrapolated_data_keeps_its_minimum_where_the_papers_guess_does_not() {
    let run = run(&preset("drift"));
    let [correction, costs, data] = [0, 1, 2].map(|m| run.asymptotic(m).unwrap_or(f64::INFINITY));
    assert!(2.0 * data < correction && 2.0 * correction < costs, "{correction}, {costs} and {data}");
}

#[test]
fn with_a_static_hessian_data_is_extrapolation() {
    let methods = ["extrapolation", "data"].map(|kind| method(json!({ "kind": kind, "order": 3 }), 5, 1, "fbs"));
    let run = run(&with(preset("boundary"), "methods", json!(methods)));
    assert_eq!(gap((&run, 0), (&run, 1)), 0.0);
    let peeking = scenario(typed("(x - t)^2", 1), 1.0, 3, methods.to_vec());
    assert_eq!(attempt(&peeking).unwrap_err().field(), "methods[1].predictor.kind");
}

#[test]
fn a_drift_that_does_not_fit_is_named() {
    for (drift, field) in
        [(["t", "t"].as_slice(), "problem.drift.components"), (&["-t/2", "0", "0", "0"], "problem.drift")]
    {
        let mut scenario = formula(&["1", "1"]);
        scenario["problem"]["drift"] = json!({ "kind": "formula", "components": drift });
        assert_eq!(attempt(&scenario).unwrap_err().field(), field);
    }
}
