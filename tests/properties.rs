//! What must hold on any problem, tried on seeded random ones.
// proptest does not build for the browser, where only the golden cases run.
#![cfg(not(target_arch = "wasm32"))]

mod support;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};
use support::*;

fn numbers(count: usize, reach: f64) -> impl Strategy<Value = Vec<f64>> + Clone {
    prop::collection::vec(-reach..reach, count)
}

fn matrix(rows: usize, columns: usize) -> impl Strategy<Value = Vec<Vec<f64>>> {
    prop::collection::vec(numbers(columns, 1.0), rows)
}

/// A matrix of full rank: random, with a heavier diagonal.
fn full_rank(rows: usize, columns: usize) -> impl Strategy<Value = Vec<Vec<f64>>> {
    matrix(rows, columns).prop_map(move |mut m| {
        (0..rows.min(columns)).for_each(|i| m[i][i] += 4.0);
        m
    })
}

/// Least squares in 4 variables, with or without softplus and noise.
fn smooth() -> impl Strategy<Value = Value> {
    let signal = (numbers(6, 2.0), numbers(6, 1.0), numbers(6, 3.0), prop_oneof![Just(0.0), Just(0.0), 0.0..0.1]);
    (matrix(6, 4), signal, 0.2..2.0, prop_oneof![Just(0.0), 0.0..2.0]).prop_map(|(d, (amplitude, omega, phase, std), ridge, softplus)| {
        let signal = json!({ "kind": "sinusoid", "amplitude": amplitude, "omega": omega, "phase": phase, "noise": { "std": std } });
        json!({ "kind": "least-squares", "D": d, "signal": signal, "ridge": ridge, "softplus": softplus })
    })
}

fn regularizer(n: usize) -> impl Strategy<Value = Value> {
    (0..11u8, 0.1..1.5, numbers(n, 1.0)).prop_map(move |(kind, size, v): (u8, f64, Vec<f64>)| match kind {
        0 => json!({ "kind": "l1", "weight": size }),
        1 => json!({ "kind": "elastic-net", "l1": size, "l2": 0.3 }),
        2 => json!({ "kind": "group-l1", "weight": size, "groups": [[0, n - 1]] }),
        3 => json!({ "kind": "box", "lower": vec![-size; n], "upper": vec![0.2; n] }),
        4 => json!({ "kind": "ball", "center": v, "radius": size }),
        5 => json!({ "kind": "affine", "A": [v], "b": [0.1 * size] }),
        6 => json!({ "kind": "nonnegative" }),
        7 => json!({ "kind": "halfspace", "a": v, "b": 0.0 }),
        8 => json!({ "kind": "l1", "weight": v.iter().map(|v| v.max(0.0)).collect::<Vec<_>>() }),
        9 => json!({ "kind": "polytope", "A": [v, vec![1.0; n], vec![-1.0; n]], "b": size }),
        _ => json!({ "kind": "l1-ball", "radius": size }),
    })
}

/// A problem of any form, with the solvers that fit it.
fn any_problem() -> impl Strategy<Value = (Value, [&'static str; 2])> {
    prop_oneof![
        smooth().prop_map(|problem| (problem, ["gradient", "ppa"])),
        (smooth(), regularizer(4)).prop_map(|(problem, g)| (with(problem, "regularizer", g), ["fbs", "prs"])),
        (smooth(), full_rank(2, 4), numbers(2, 1.0), any::<bool>()).prop_map(|(problem, mut a, mut c, deficient)| {
            if deficient {
                a.push(a[0].iter().zip(&a[1]).map(|(p, q)| p - 2.0 * q).collect());
                c.push(c[0] - 2.0 * c[1]);
            }
            (with(problem, "constraint", json!({ "A": a, "c": c })), ["dual-ascent", "multipliers"])
        }),
        (smooth(), full_rank(3, 4), full_rank(3, 2), numbers(3, 1.0), regularizer(2)).prop_map(
            |(problem, a, b, c, h)| {
                (
                    with(with(problem, "constraint", json!({ "A": a, "B": b, "c": c })), "regularizer", h),
                    ["dual-fbs", "admm"],
                )
            }
        ),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 96, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn the_error_stays_under_the_envelope(
        (problem, solvers) in any_problem(), i in 0..=8usize, np in 0..30usize, nc in 0..10usize, ts in 0.01..1.0, alpha in 0.3..1.0,
    ) {
        let mut methods = solvers.map(|solver| method(order(i), np, nc, solver)).to_vec();
        if matches!(solvers[1], "prs" | "admm") {
            methods.push(with(methods[1].clone(), "solver", json!({ "kind": solvers[1], "relaxation": alpha })));
        }
        for method in result(&scenario(problem, ts, 40, methods))["methods"].as_array().unwrap() {
            let Some(envelope) = method["envelope"].as_array() else {
                prop_assert!(method["theory"]["reason"].as_str().unwrap().contains("is not below 1"));
                continue;
            };
            for (k, (error, bound)) in method["error"].as_array().unwrap().iter().zip(envelope).enumerate() {
                prop_assert!(error.as_f64().unwrap() <= bound.as_f64().unwrap(), "k = {k}: {error} > {bound}");
            }
        }
    }

    #[test]
    fn the_delivered_error_stays_under_the_widened_envelope(
        (problem, solvers) in any_problem(), i in 0..=8usize, np in 0..30usize, nc in 0..10usize, ts in 0.01..1.0, busy in 0.05..1.0,
    ) {
        let methods = solvers.map(|solver| method(order(i), np, nc, solver)).to_vec();
        let step_time = json!(busy * ts / (np + nc).max(1) as f64);
        for method in result(&with(scenario(problem, ts, 40, methods), "stepTime", step_time))["methods"].as_array().unwrap() {
            let Some(envelope) = method["envelope"].as_array() else { continue };
            let margin = method["deliveredBound"].as_f64().unwrap() - method["bound"].as_f64().unwrap();
            let delivered = method["delivered"].as_array().unwrap();
            prop_assert!(delivered.len() == 40 && margin >= 0.0);
            for (k, (error, bound)) in delivered.iter().zip(envelope).enumerate() {
                prop_assert!(error.as_f64().unwrap() <= bound.as_f64().unwrap() + margin, "k = {k}: {error} > {bound} + {margin}");
            }
        }
    }

    #[test]
    fn a_lead_on_the_cost_stays_under_our_bound(
        mut problem in smooth(), g in regularizer(4), i in 1..=8usize, np in 0..30usize, nc in 0..30usize, ts in 0.01..1.0, busy in 0.05..1.0,
    ) {
        problem["signal"]["noise"]["std"] = 0.into();
        let methods = ["fbs", "prs"].map(|solver| with(method(order(i), np, nc, solver), "lead", json!("cost"))).to_vec();
        let step_time = json!(busy * ts / (np + nc).max(1) as f64);
        let timed = with(scenario(with(problem, "regularizer", g), ts, 40, methods), "stepTime", step_time);
        for against in ["truth", "samples"] {
            for method in result(&with(timed.clone(), "against", json!(against)))["methods"].as_array().unwrap() {
                let Some(envelope) = method["envelope"].as_array() else {
                    prop_assert!(method["theory"]["reason"].as_str().unwrap().contains("is not below 1"));
                    continue;
                };
                let margin = method["deliveredBound"].as_f64().unwrap() - method["bound"].as_f64().unwrap();
                for (series, margin) in [("error", 0.0), ("delivered", margin)] {
                    for (k, (error, bound)) in method[series].as_array().unwrap().iter().zip(envelope).enumerate() {
                        prop_assert!(error.as_f64().unwrap() <= bound.as_f64().unwrap() + margin, "{series}, k = {k}: {error} > {bound} + {margin}");
                    }
                }
            }
        }
    }

    #[test]
    fn extrapolated_iterates_stay_under_our_envelope(problem in smooth(), g in regularizer(4), i in 1..=5usize, nc in 1..80usize, ts in 0.01..1.0) {
        let methods = ["fbs", "prs"].map(|solver| method(json!({ "kind": "solution", "order": i }), 0, nc, solver)).to_vec();
        for method in result(&scenario(with(problem, "regularizer", g), ts, 40, methods))["methods"].as_array().unwrap() {
            let stable = method["theory"]["zetaNc"].as_f64().unwrap() * f64::from((1 << i) - 1) < 1.0;
            prop_assert_eq!(stable, method["bound"].is_number());
            prop_assert!(method["theory"]["advice"].as_str().unwrap().contains("ζ(Nc)(2^I − 1)"));
            for (error, bound) in method["error"].as_array().unwrap().iter().zip(method["envelope"].as_array().into_iter().flatten()) {
                prop_assert!(error.as_f64().unwrap() <= bound.as_f64().unwrap());
            }
        }
    }

    #[test]
    fn order_i_is_exact_on_polynomials_of_degree_i_minus_one(i in 1..=8usize, coefficients in matrix(2, 8)) {
        let value = |c: &Vec<f64>, t: f64| c[..i].iter().fold(0.0, |sum, c| sum * t + c);
        let rows: Vec<Vec<f64>> = (0..=20).map(|k| coefficients.iter().map(|c| value(c, 0.1 * f64::from(k))).collect()).collect();
        // With D = I one step lands on the predicted minimiser, and nothing corrects it.
        let problem = json!({ "kind": "least-squares", "signal": samples(&rows) });
        let run = run(&scenario(problem, 0.1, 20, vec![method(order(i), 1, 0, "gradient")]));
        prop_assert!(run.errors(0)[i..].iter().all(|error| *error < 1e-10));
    }

    #[test]
    fn methods_coincide_in_their_special_cases(problem in smooth(), np in 1..10usize, nc in 0..4usize) {
        let methods = vec![
            method(order(3), np, nc, "gradient"),
            method(order(3), np, nc, "fbs"),
            method(json!({ "kind": "zead", "zeta": 1.5 }), np, nc, "gradient"),
            method(json!({ "kind": "taylor-fd", "order": 3 }), np, nc, "gradient"),
            method(order(1), np, nc, "gradient"),
            method(json!({ "kind": "one-step-back" }), np, nc, "gradient"),
        ];
        let quadratic = problem["softplus"] == 0.0;
        let run = run(&scenario(problem, 0.3, 20, methods));
        prop_assert_eq!(gap((&run, 0), (&run, 1)), 0.0, "forward-backward with g = 0 is gradient descent");
        prop_assert_eq!(gap((&run, 0), (&run, 2)), 0.0, "ZeaD at 3/2 is I = 3");
        prop_assert_eq!(gap((&run, 4), (&run, 5)), 0.0, "one step back is I = 1");
        prop_assert!(!quadratic || gap((&run, 0), (&run, 3)) == 0.0, "taylor-fd is extrapolation on a quadratic");
    }

    #[test]
    fn primal_and_dual_forms_have_one_optimum(problem in smooth(), g in regularizer(4), a in full_rank(2, 4), c in numbers(2, 1.0), m in full_rank(4, 4)) {
        let solve = |problem: Value, solver: &str| run(&scenario(problem, 0.5, 6, vec![method(order(0), 0, 1, solver)]));
        let negated: Vec<Vec<f64>> = m.iter().map(|row| row.iter().map(|v| -v).collect()).collect();
        let regularized = with(problem.clone(), "regularizer", g);
        let pairs = [
            (with(problem.clone(), "regularizer", json!({ "kind": "affine", "A": a, "b": c })), with(problem, "constraint", json!({ "A": a, "c": c }))),
            // Mx − My = 0 says x = y, through a B that needs the inner solve.
            (regularized.clone(), with(regularized, "constraint", json!({ "A": m, "B": negated, "c": [0, 0, 0, 0] }))),
        ];
        for (primal, dual) in pairs {
            let (primal, dual) = (solve(primal, "fbs"), solve(dual, "admm"));
            prop_assert!((0..=6).all(|k| distance(primal.optimum(k).unwrap(), dual.optimum(k).unwrap()) < 1e-10));
        }
    }

    #[test]
    fn changing_future_samples_leaves_past_iterates_unchanged(rows in matrix(61, 3), other in matrix(61, 3), cut in 1..60usize) {
        let kinds = ["none", "one-step-back", "extrapolation", "taylor-fd", "zead", "solution", "adaptive"];
        let track = |rows: &[Vec<f64>], nc: usize| {
            let problem = json!({ "kind": "least-squares", "signal": samples(rows), "softplus": 1, "regularizer": { "kind": "l1", "weight": 0.01 } });
            run(&scenario(problem, 1.0, 60, kinds.map(|kind| method(json!({ "kind": kind }), 3, nc, "fbs")).to_vec()))
        };
        let changed = [&rows[..cut], &other[cut..]].concat();
        // Without correction even the iterate at the first changed sample is only a prediction.
        for (nc, same) in [(2, cut), (0, cut + 1)] {
            let (a, b) = (track(&rows, nc), track(&changed, nc));
            for (m, kind) in kinds.iter().enumerate() {
                prop_assert!((0..same).all(|k| a.x(m, k) == b.x(m, k)), "{}", kind);
                prop_assert!(nc == 0 || a.x(m, cut) != b.x(m, cut));
            }
        }
    }
}
