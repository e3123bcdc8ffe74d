//! Bad input is refused by the name of its field, and hard input still runs.

mod support;

use foretrack::Scenario;
use serde_json::{Value, json};
use support::*;

fn changed(name: &str, changes: &[(&str, Value)]) -> Value {
    let mut scenario = preset(name);
    for (pointer, value) in changes {
        let (parent, key) = pointer.rsplit_once('/').unwrap();
        scenario.pointer_mut(parent).unwrap()[key] = value.clone();
    }
    scenario
}

#[test]
fn each_refusal_names_its_field() {
    let short = samples(&vec![vec![1.0, 2.0]; 5]);
    let long = samples(&vec![vec![1.0, 2.0]; 401]);
    let wide =
        json!({ "kind": "sinusoid", "amplitude": vec![1; 6000], "omega": vec![1; 6000], "phase": vec![1; 6000] });
    let out_of_reach = json!({ "A": [[1, 0], [1, 0]], "B": [[1, 0], [0, 1]], "c": [0, 9] });
    let small_ball = json!({ "kind": "ball", "center": [0, 0], "radius": 1 });
    #[rustfmt::skip]
    let cases = vec![
        ("orbit", vec![("/ts", json!(0))], "ts", "above 0"),
        ("orbit", vec![("/ts", json!("NaN"))], "ts", "finite number"),
        ("orbit", vec![("/steps", json!(2.5))], "steps", "whole number"),
        ("orbit", vec![("/steps", json!(1e9))], "steps", "5000000"),
        ("orbit", vec![("/version", json!(2))], "version", "newer"),
        ("orbit", vec![("/x0", json!([1]))], "x0", "needs 2"),
        ("orbit", vec![("/colour", json!(1))], "colour", "unknown field"),
        ("orbit", vec![("/methods", json!([]))], "methods", "from 1 to 16"),
        ("orbit", vec![("/problem/kind", json!("cubic"))], "problem.kind", "least-squares"),
        ("orbit", vec![("/problem/signal/gain", json!(1))], "problem.signal.gain", "unknown field"),
        ("orbit", vec![("/problem/signal/omega", json!([1]))], "problem.signal.omega", "needs 2"),
        ("orbit", vec![("/problem/signal/omega", json!([1, null]))], "problem.signal.omega[1]", "finite number"),
        ("orbit", vec![("/problem/signal/noise", json!({ "std": -1 }))], "problem.signal.noise.std", "0 or more"),
        ("orbit", vec![("/problem/signal", short)], "problem.signal.rows", "too few samples"),
        ("orbit", vec![("/problem/D", json!([[1, 2], [3]]))], "problem.D[1]", "needs 2"),
        ("orbit", vec![("/problem/D", json!([[1, 2], [2, 4]]))], "problem.D", "not strongly convex"),
        ("orbit", vec![("/problem/D", json!([[1e200, 0], [0, 1]]))], "problem.D[0][0]", "at most"),
        ("orbit", vec![("/problem/regularizer", json!({ "kind": "l1" }))], "problem.regularizer.weight", "missing"),
        ("orbit", vec![("/problem/regularizer", json!({ "kind": "l1", "weight": 1 }))], "methods[0].solver.kind", "Use fbs or prs"),
        ("boundary", vec![("/problem/regularizer", json!({ "kind": "box", "lower": [1, 0], "upper": [0, 0] }))], "problem.regularizer.lower[0]", "empty"),
        ("boundary", vec![("/problem/regularizer", json!({ "kind": "group-l1", "weight": 1, "groups": [[0], [0, 1]] }))], "problem.regularizer.groups[1][0]", "overlap"),
        ("boundary", vec![("/problem/regularizer", json!({ "kind": "affine", "A": [[1, 1], [2, 2]], "b": [1, 3] }))], "problem.regularizer.b[1]", "cannot be met"),
        ("orbit", vec![("/methods/1/predictor/order", json!(9))], "methods[1].predictor.order", "from 1 to 8"),
        ("orbit", vec![("/methods/0/predictor/zeta", json!(1))], "methods[0].predictor.zeta", "not a setting"),
        ("orbit", vec![("/methods/1/np", json!(-1))], "methods[1].np", "whole number"),
        ("orbit", vec![("/methods/1/nc", json!(1e6))], "methods[1].nc", "10000"),
        ("orbit", vec![("/methods/2/solver/step", json!(0))], "methods[2].solver.step", "above 0"),
        ("orbit", vec![("/methods/2/solver", json!(["fbs", null, null]))], "methods[2].solver", "object"),
        ("orbit", vec![("/methods/2/solver/kind", json!("admm"))], "methods[2].solver.kind", "has none"),
        ("orbit", vec![("/problem/signal", long), ("/methods/0/predictor/kind", json!("taylor"))], "methods[0].predictor.kind", "taylor-fd"),
        ("orbit", vec![("/steps", json!(5e6)), ("/methods/1/np", json!(1e4))], "steps", "total work"),
        ("lasso", vec![("/problem/signal", wide)], "problem.signal.amplitude", "limit is 5000"),
        ("lasso", vec![("/steps", json!(2e6))], "steps", "--summary"),
        ("constrained", vec![("/methods/0/solver/kind", json!("fbs"))], "methods[0].solver.kind", "Use dual-ascent or"),
        ("constrained", vec![("/problem/constraint", json!({ "A": [[1, 1], [2, 2]], "c": [1, 1] }))], "problem.constraint.c[1]", "cannot be met"),
        ("constrained", vec![("/problem/constraint/B", json!([[1]]))], "methods[0].solver.kind", "Use dual-fbs or admm"),
        ("constrained", vec![("/problem/constraint/B", json!([[1, 1]]))], "problem.constraint.B", "full column rank"),
        ("constrained", vec![("/problem/regularizer", small_ball.clone())], "problem.regularizer", "needs B"),
        ("constrained", vec![("/problem/constraint", out_of_reach), ("/problem/regularizer", small_ball), ("/methods", json!([method(order(0), 0, 1, "admm")]))], "problem.constraint", "cannot be met"),
        ("graph", vec![("/problem/lambda1", json!(0))], "problem.lambda1", "above 0"),
        ("graph", vec![("/methods/0/solver/kind", json!("prs"))], "methods[0].solver.kind", "Use fbs"),
        ("regression", vec![("/problem/agents", json!(100))], "problem.agents", "at most 41"),
        ("robots", vec![("/problem/path", json!("spiral"))], "problem.path", "lissajous"),
        ("robots", vec![("/problem/noise", json!([1, 1]))], "problem.noise", "found a list, expected an object"),
        ("dispatch", vec![("/problem/generators", json!([["a", 1, 1, 0, 1]]))], "problem.generators[0]", "found a list, expected an object"),
        ("dispatch", vec![("/problem/demand", json!(5))], "problem.demand", "must be an object with a kind"),
        ("dispatch", vec![("/problem/demand", json!({}))], "problem.demand.kind", "is missing, or is not text"),
        ("dispatch", vec![("/problem/demand/phase", json!({}))], "problem.demand.phase", "found an object"),
        ("formula", vec![("/problem/cost", json!("x1 + x3"))], "problem.cost", "character 6"),
    ];
    for (name, changes, field, words) in cases {
        let error = attempt(&changed(name, &changes)).err().unwrap_or_else(|| panic!("{field} was accepted"));
        assert!(error.field() == field && error.message().contains(words), "expected {field}: …{words}…, got {error}");
    }
}

#[test]
fn text_that_is_not_a_scenario_is_refused() {
    let deep = "[".repeat(100_000);
    for (text, field) in
        [("", "scenario"), ("[1]", "scenario"), (r#"{"ts": NaN}"#, "ts"), (r#"{"ts": 1e999}"#, "ts"), (&deep, "")]
    {
        assert!(Scenario::from_json(text).unwrap_err().field().starts_with(field));
    }
}

#[test]
fn a_step_above_the_limit_diverges_alone() {
    // 2/L is 0.4858 on the first two and 0.421 on the third. A set keeps the second bounded.
    for (name, step) in
        [("orbit", 0.49), ("orbit", 1e9), ("boundary", 0.7), ("lasso", 3.0), ("constrained", 5.0), ("formula", 0.5)]
    {
        let result = result(&changed(name, &[("/methods/1/solver/step", json!(step))]));
        let [sound, wild] = [0, 1].map(|m| &result["methods"][m]);
        assert_eq!(
            (sound["status"].as_str(), wild["status"].as_str()),
            (Some("ok"), Some("diverged")),
            "{name} at {step}"
        );
        assert!(wild["asymptotic"].is_null() && wild["bound"].is_null());
        assert_eq!(wild["error"].as_array().unwrap().len(), result["t"].as_array().unwrap().len());
    }
}

#[test]
fn softplus_does_not_overflow() {
    for offset in [-1000.0, 1000.0] {
        let signal = json!({ "kind": "sinusoid", "amplitude": [0], "omega": [0], "phase": [0], "offset": [offset] });
        let problem = json!({ "kind": "least-squares", "signal": signal, "softplus": 0.75 });
        let run = run(&scenario(
            problem,
            1.0,
            20,
            ["gradient", "ppa", "prs"].map(|solver| method(json!({ "kind": "taylor" }), 5, 5, solver)).to_vec(),
        ));
        assert_eq!(run.optimum(20).unwrap()[0], offset - if offset > 0.0 { 0.75 } else { 0.0 });
        assert!((0..3).all(|m| run.asymptotic(m).unwrap() < 1e-9));
    }
}

#[test]
fn two_thousand_variables_are_within_the_limits() {
    let signal = json!({ "kind": "sinusoid", "amplitude": vec![1; 2000], "omega": vec![0.1; 2000], "phase": (0..2000).collect::<Vec<_>>() });
    assert!(run(&changed("lasso", &[("/problem/signal", signal), ("/steps", json!(50))])).asymptotic(2).is_some());
}
