//! Short ways to write a vector mean what the long ones do.
#![cfg(not(target_arch = "wasm32"))]

mod support;

use foretrack::{Problem, Regularizer};
use serde_json::{Value, json};
use support::*;

fn under(g: Value) -> Value {
    scenario(with(dense(3, 9.0), "regularizer", g), 0.3, 40, vec![method(order(2), 4, 2, "fbs")])
}

#[test]
fn one_number_stands_for_a_vector_and_null_for_no_bound() {
    let identity = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
    let pairs = [
        (
            json!({ "kind": "box", "lower": -1, "upper": 0.5 }),
            json!({ "kind": "box", "lower": [-1, -1, -1], "upper": [0.5, 0.5, 0.5] }),
        ),
        (json!({ "kind": "box", "lower": 0 }), json!({ "kind": "nonnegative" })),
        (
            json!({ "kind": "box", "lower": null, "upper": [null, 0.2, null] }),
            json!({ "kind": "halfspace", "a": [0, 1, 0], "b": 0.2 }),
        ),
        (json!({ "kind": "polytope", "A": identity, "b": 0.3 }), json!({ "kind": "box", "upper": 0.3 })),
        (json!({ "kind": "l1", "weight": [0.1, 0.1, 0.1] }), json!({ "kind": "l1", "weight": 0.1 })),
        (
            json!({ "kind": "ball", "center": 1, "radius": 1 }),
            json!({ "kind": "ball", "center": [1, 1, 1], "radius": 1 }),
        ),
        (json!({ "kind": "halfspace", "a": 1, "b": 0 }), json!({ "kind": "polytope", "A": [[1, 1, 1]], "b": [0] })),
    ];
    for (short, long) in pairs {
        let (a, b) = (run(&under(short.clone())), run(&under(long)));
        assert!(
            gap((&a, 0), (&b, 0)) < 1e-13 && distance(a.optimum(40).unwrap(), b.optimum(40).unwrap()) < 1e-13,
            "{short}"
        );
    }
    assert_eq!(run(&case("box-one-sided")).optimum(10).unwrap(), [0.3_f64.sin(), 0.5]);
}

#[test]
fn a_fault_in_a_short_form_is_named() {
    let faults = [
        (json!({ "kind": "box", "lower": 1, "upper": [2, 0, null] }), "lower"),
        (json!({ "kind": "box", "upper": [2, "a", null] }), "upper[1]"),
        (json!({ "kind": "l1", "weight": [1, -1, 1] }), "weight[1]"),
        (json!({ "kind": "l1", "weight": [1, 1] }), "weight"),
        (json!({ "kind": "polytope", "A": [[1, 1, 1]], "b": [0, 1] }), "b"),
        (json!({ "kind": "polytope", "A": [[0, 0, 0]], "b": -1 }), "b[0]"),
    ];
    for (g, field) in faults {
        assert_eq!(attempt(&under(g)).expect_err(field).field(), format!("problem.regularizer.{field}"));
    }
    let unsized_signal =
        json!({ "kind": "least-squares", "signal": { "kind": "sinusoid", "amplitude": 1, "omega": 1, "phase": 0 } });
    let scenario = scenario(unsized_signal, 0.1, 5, vec![method(order(2), 1, 1, "fbs")]);
    assert_eq!(attempt(&scenario).err().unwrap().field(), "problem.signal.amplitude");
    let mut misspelt = scenario.clone();
    misspelt["problem"]["regularizer"] = json!({ "kind": "bal", "center": [0, 0], "radius": 1 });
    assert_eq!(attempt(&misspelt).err().unwrap().field(), "problem.regularizer.kind");
    assert_eq!(run(&with(scenario.clone(), "x0", json!([0, 0]))).optimum(0).unwrap().len(), 2);
    for weights in [json!(null), json!([]), json!([1, 1]), json!([1e20, 1, -1e20])] {
        let methods = json!([method(json!({ "kind": "weights", "weights": weights }), 1, 1, "fbs")]);
        assert_eq!(
            attempt(&with(under(json!(null)), "methods", methods)).err().unwrap().field(),
            "methods[0].predictor.weights"
        );
    }
}

#[test]
fn builders_refuse_a_second_term_or_constraint() {
    let plain = || Problem::least_squares(&[vec![1.0]], 0.0).unwrap();
    let (g, one) = (Regularizer::bounds(vec![0.0], vec![f64::INFINITY]), || vec![vec![1.0]]);
    let (bounded, tied) =
        (|| plain().with_regularizer(&g).unwrap(), || plain().with_constraint(one(), vec![1.0]).unwrap());
    let refusals = [
        bounded().with_regularizer(&g),
        bounded().with_coupled_constraint(one(), one(), vec![0.0], &g),
        tied().with_constraint(one(), vec![1.0]),
        tied().with_coupled_constraint(one(), one(), vec![0.0], &g),
    ];
    assert_eq!(
        refusals.map(|refusal| refusal.err().unwrap().field().to_owned()),
        ["regularizer", "regularizer", "constraint", "constraint"]
    );
}
