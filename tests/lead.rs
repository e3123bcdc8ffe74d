//! Aiming ahead: leads, spans, and errors against the truth.

mod support;

use foretrack::{Lead, Method, Predictor, Problem, Regularizer, SolverKind, Tracker};
use serde_json::{Value, json};
use support::*;

fn leading(predictor: Value, np: usize, nc: usize, lead: &str) -> Value {
    with(method(predictor, np, nc, "fbs"), "lead", json!(lead))
}

/// A preset against the truth, on the processor that has time for so many steps.
fn race(name: &str, budget: usize, methods: Vec<Value>) -> Value {
    let scenario = with(with(preset(name), "methods", json!(methods)), "against", json!("truth"));
    let step_time = scenario["ts"].as_f64().unwrap() / budget as f64;
    with(scenario, "stepTime", json!(step_time))
}

/// The NumPy model's worst errors when ready, each with its Nc. They are given to two or three digits.
#[test]
fn the_comparison_agrees_with_the_model() {
    for (name, budget, expected) in [
        ("orbit", 13, [(0.162, 5), (0.0277, 1), (0.00370, 10), (0.00197, 5), (0.00370, 10), (0.00159, 5)]),
        ("boundary", 13, [(0.106, 4), (0.0161, 1), (0.0419, 4), (0.0460, 4), (0.00109, 10), (0.000643, 5)]),
        ("lasso", 25, [(1.0e-2, 5), (1.2e-3, 1), (4.2e-3, 5), (2.8e-3, 5), (2.7e-6, 20), (4.7e-7, 8)]),
    ] {
        let nc = expected.map(|(_, nc)| nc);
        let methods = vec![
            method(order(0), 0, nc[0], "fbs"),
            method(order(3), budget - nc[1], nc[1], "fbs"),
            leading(order(3), 0, nc[2], "answer"),
            leading(json!({ "kind": "solution", "order": 3 }), 0, nc[3], "answer"),
            leading(order(3), 0, nc[4], "cost"),
            leading(order(3), budget - nc[5], nc[5], "cost"),
        ];
        let run = run(&race(name, budget, methods));
        for (m, (model, _)) in expected.into_iter().enumerate() {
            let (ours, digits) = (run.delivered_asymptotic(m).unwrap(), if name == "lasso" { 1 } else { 2 });
            assert_eq!(format!("{ours:.digits$e}"), format!("{model:.digits$e}"), "{name}, method {m}");
        }
    }
}

#[test]
fn without_a_delay_a_lead_is_the_papers_method_and_its_bound_is_theorem_1() {
    let methods =
        vec![method(order(3), 9, 0, "fbs"), leading(order(3), 9, 0, "cost"), leading(order(3), 9, 0, "answer")];
    let scenario = race("boundary", 13, methods);
    let (run, result) = (run(&scenario), result(&scenario));
    assert_eq!(gap((&run, 0), (&run, 1)), 0.0);
    assert!(gap((&run, 0), (&run, 2)) < 1e-15);
    let bound = |m: usize| result["methods"][m]["deliveredBound"].as_f64().unwrap();
    assert!((bound(1) / bound(0) - 1.0).abs() < 1e-10);
    assert!(result["methods"][2]["theory"]["reason"].as_str().unwrap().contains("lead on the answers"));
}

#[test]
fn the_bound_for_a_lead_is_the_documented_formula() {
    let result = result(&race("boundary", 13, vec![leading(order(3), 8, 5, "cost")]));
    let (method, s, ts) = (&result["methods"][0], 5.0 / 13.0, 0.5_f64);
    let of = |key: &str| method["theory"][key].as_f64().unwrap();
    let [dp, dc] = [s + 1.0, s].map(|a: f64| a * (a + 1.0) * (a + 2.0) / 6.0 * of("ci") * ts.powi(3));
    let (zp, zc) = (of("zetaNp"), of("zetaNc"));
    let expected = (zc * (zp * of("c0") * ts + (1.0 + zp) * dp) + (1.0 + zc) * dc) / (of("mu") * (1.0 - zc * zp));
    assert!((method["deliveredBound"].as_f64().unwrap() / expected - 1.0).abs() < 1e-8);
}

fn noisy(name: &str, std: f64) -> Value {
    let mut scenario = preset(name);
    scenario["problem"]["signal"]["noise"] = json!({ "std": std });
    scenario
}

#[test]
fn the_truth_is_the_optimum_of_the_run_without_noise_and_changes_no_iterate() {
    let mut regression = preset("regression");
    regression["problem"]["error"] = json!("optimum");
    let variance = |variance: f64| {
        with(regression.clone(), "problem", with(regression["problem"].clone(), "variance", json!(variance)))
    };
    let pairs = ["boundary", "constrained", "moving-set", "graph"].map(|name| (noisy(name, 0.05), noisy(name, 0.0)));
    for (noisy, clean) in pairs.into_iter().chain([(variance(0.01), variance(0.0))]) {
        let [noisy, clean] = [noisy, clean].map(|scenario| with(scenario, "steps", json!(30)));
        let (judged, plain, clean) = (run(&with(noisy.clone(), "against", json!("truth"))), run(&noisy), run(&clean));
        assert_eq!(gap((&judged, 1), (&plain, 1)), 0.0);
        assert!(judged.bound(1).is_none() && plain.truth(0).is_none());
        for k in 0..=30 {
            assert_eq!(judged.optimum(k), plain.optimum(k));
            assert!(distance(judged.truth(k).unwrap(), clean.optimum(k).unwrap()) < 1e-9);
            assert!((judged.errors(1)[k] - distance(judged.x(1, k).unwrap(), clean.optimum(k).unwrap())).abs() < 1e-9);
        }
    }
}

/// Halving Ts puts a sample at each moment when an answer with half a sample's delay is ready.
#[test]
fn between_samples_the_truth_is_the_optimum_of_a_finer_run() {
    for name in ["boundary", "constrained", "moving-set", "dispatch", "network", "curve"] {
        let (coarse, first) = (with(preset(name), "steps", json!(20)), preset(name)["methods"][0].clone());
        let ts = coarse["ts"].as_f64().unwrap();
        let coarse = with(coarse, "methods", json!([with(with(first, "np", json!(0)), "nc", json!(1))]));
        let mut fine = with(with(coarse.clone(), "ts", json!(ts / 2.0)), "steps", json!(40));
        ["/problem/sensors", "/problem/demand"]
            .iter()
            .for_each(|holder| _ = fine.pointer_mut(holder).and_then(|holder| holder.as_object_mut()?.remove("noise")));
        let (fine, coarse) =
            (run(&fine), run(&with(with(coarse, "stepTime", json!(ts / 2.0)), "against", json!("truth"))));
        for (k, error) in coarse.delivered(0).unwrap().iter().enumerate() {
            assert!(
                (error - distance(coarse.x(0, k).unwrap(), fine.optimum(2 * k + 1).unwrap())).abs() < 1e-8,
                "{name}, {k}"
            );
        }
    }
}

#[test]
fn a_long_span_averages_noise_away_which_only_the_truth_shows() {
    let fitted = json!({ "kind": "extrapolation", "order": 2, "span": 40 });
    let methods = json!([method(order(1), 20, 5, "fbs"), leading(fitted, 20, 5, "cost")]);
    let scenario = with(noisy("lasso", 0.2), "methods", methods);
    let (samples, truth) = (run(&scenario), run(&with(scenario, "against", json!("truth"))));
    assert!(samples.asymptotic(1) > samples.asymptotic(0));
    assert!(truth.asymptotic(1).unwrap() < 0.6 * truth.asymptotic(0).unwrap());
}

#[test]
fn a_live_tracker_gives_the_answers_of_a_run() {
    let rows: Vec<Vec<f64>> = (0..=30).map(|k| vec![(0.3 * f64::from(k)).sin(), (0.2 * f64::from(k)).cos()]).collect();
    let (design, ball) = (vec![vec![1.0, 0.5], vec![0.0, 1.2]], json!({ "kind": "ball", "center": 0, "radius": 0.8 }));
    let stated = json!({ "kind": "least-squares", "D": design, "signal": samples(&rows), "regularizer": ball });
    let problem = Problem::least_squares(&design, 0.0).unwrap();
    let problem = problem.with_regularizer(&Regularizer::ball(vec![0.0; 2], 0.8)).unwrap();
    for lead in [Lead::Answer, Lead::Cost] {
        let method = Method::new(Predictor::fitted(3, 5), 3, 1, SolverKind::Fbs).with_lead(lead);
        let run = run(&scenario(stated.clone(), 1.0, 30, vec![serde_json::to_value(&method).unwrap()]));
        assert_eq!(Tracker::new(&problem, &method, &[0.0; 2], &rows[0]).unwrap_err().field(), "ahead");
        let mut tracker = Tracker::new(&problem, &method.with_ahead(0.25), &[0.0; 2], &rows[0]).unwrap();
        for (k, row) in rows.iter().enumerate().skip(1) {
            tracker.predict();
            assert_eq!(tracker.correct(row).unwrap(), run.x(0, k).unwrap());
        }
    }
}

#[test]
fn labels_say_how_a_method_aims() {
    let solution = json!({ "kind": "solution", "order": 2 });
    let fitted = json!({ "kind": "extrapolation", "order": 2, "span": 9 });
    let methods =
        vec![leading(order(3), 0, 2, "answer"), leading(fitted, 4, 2, "cost"), leading(solution, 0, 2, "answer")];
    let result = result(&race("boundary", 13, methods));
    assert_eq!(
        [0, 1, 2].map(|m| result["methods"][m]["label"].as_str().unwrap()),
        [
            "Correction only, answer aimed ahead at I = 3",
            "Extrapolation I = 2, span 9, cost aimed ahead",
            "Solution I = 2, answer aimed ahead"
        ]
    );
}

#[test]
fn what_is_not_defined_is_refused_by_name() {
    let field = |scenario: Value| attempt(&scenario).unwrap_err().field().to_owned();
    for (method, expected) in [
        (leading(order(0), 0, 1, "answer"), "lead"),
        (leading(json!({ "kind": "solution" }), 0, 1, "cost"), "lead"),
        (leading(json!({ "kind": "zead" }), 1, 1, "cost"), "lead"),
        (leading(order(2), 1, 1, "both"), "lead"),
        (method(json!({ "kind": "solution", "span": 5 }), 0, 1, "fbs"), "predictor.span"),
        (method(json!({ "kind": "extrapolation", "span": 1001 }), 1, 1, "fbs"), "predictor.span"),
        (method(json!({ "kind": "extrapolation", "span": 0 }), 1, 1, "fbs"), "predictor.span"),
    ] {
        assert_eq!(field(race("boundary", 13, vec![method])), format!("methods[0].{expected}"));
    }
    for (name, against) in [("mpc", "truth"), ("robots", "truth"), ("orbit", "optimum")] {
        assert_eq!(field(with(preset(name), "against", json!(against))), "against");
    }
}

#[test]
fn a_lead_far_beyond_the_sampling_time_overruns_or_diverges_but_gives_no_nan() {
    for (lead, step_time) in ["answer", "cost"].into_iter().flat_map(|lead| [1.0, 1e30].map(|time| (lead, time))) {
        let result = result(&with(race("orbit", 1, vec![leading(order(8), 2, 2, lead)]), "stepTime", json!(step_time)));
        let method = &result["methods"][0];
        assert!(method["deliveredAsymptotic"].is_null());
        assert_eq!(method["asymptotic"].is_null(), method["status"] == "diverged");
    }
}
