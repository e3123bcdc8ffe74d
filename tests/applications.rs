//! The robots and the graph, through the public API.
// proptest does not build for the browser, where only the golden cases run.
#![cfg(not(target_arch = "wasm32"))]

mod support;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};
use support::*;

#[test]
fn the_formation_holds() {
    let mut scenario = preset("robots");
    scenario["problem"]["noise"] = json!({ "std": 0.1, "seed": 3 });
    let run = run(&scenario);
    for x in (0..=400).flat_map(|k| (0..5).map(move |m| (m, k))).map(|(m, k)| run.x(m, k).unwrap()) {
        for (i, follower) in x[2..].chunks(2).enumerate() {
            let (sin, cos) = (std::f64::consts::TAU * i as f64 / 10.0).sin_cos();
            assert!(distance(follower, &[x[0] + cos, x[1] + sin]) < 1e-10);
        }
    }
}

#[test]
fn without_noise_order_two_beats_correction_tenfold_in_regression() {
    for agents in [1, 5, 10] {
        let mut scenario = preset("regression");
        (scenario["problem"]["variance"], scenario["problem"]["agents"]) = (json!(0), json!(agents));
        let run = run(&scenario);
        assert!(run.asymptotic(0).unwrap() > 10.0 * run.asymptotic(1).unwrap(), "{agents} agents");
    }
}

const NODES: usize = 7;
const WINDOW: usize = 12;

fn signals(alter: impl Fn(&mut Vec<f64>)) -> Vec<Vec<f64>> {
    let row =
        |k: usize| (0..NODES).map(|i| (0.21 * k as f64 + i as f64).sin() + (0.05 * (k * i) as f64).cos()).collect();
    (0..60 + WINDOW).map(row).map(|mut row: Vec<f64>| (alter(&mut row), row).1).collect()
}

fn edges() -> impl Iterator<Item = (usize, usize)> {
    (0..NODES).flat_map(|i| (i + 1..NODES).map(move |j| (i, j)))
}

fn degrees(s: &[f64]) -> Vec<f64> {
    (0..NODES).map(|node| edges().zip(s).filter(|((i, j), _)| *i == node || *j == node).map(|(_, s)| s).sum()).collect()
}

/// Checks the optimum against the optimality conditions, and every method's degrees.
fn check_graph(rows: &[Vec<f64>], lambda1: f64, lambda2: f64, step: Option<f64>) {
    let predictors =
        [order(0), order(2), order(6), json!({ "kind": "solution", "order": 3 }), json!({ "kind": "taylor-fd" })];
    let mut methods: Vec<Value> = predictors.into_iter().map(|predictor| method(predictor, 1, 1, "fbs")).collect();
    methods.iter_mut().for_each(|method| method["solver"]["step"] = json!(step));
    let problem =
        json!({ "kind": "graph", "signal": samples(rows), "window": WINDOW, "lambda1": lambda1, "lambda2": lambda2 });
    let run = run(&scenario(problem, 1.0, 60, methods));
    for k in 0..=60 {
        let s = run.optimum(k).unwrap();
        let d = degrees(s);
        for ((i, j), s) in edges().zip(s) {
            let z = rows[k..k + WINDOW].iter().map(|row| (row[i] - row[j]).powi(2)).sum::<f64>() / WINDOW as f64;
            let gradient = z + lambda1 * s - lambda2 / d[i] - lambda2 / d[j];
            // Above z = 1e6, 1e-8 is finer than a few roundings of z itself.
            let tolerance = 1e-8_f64.max(1e-14 * z);
            assert!(
                *s >= 0.0 && gradient > -tolerance && (*s == 0.0 || gradient < tolerance),
                "k = {k}: s = {s}, gradient {gradient}"
            );
        }
        // Extrapolating iterates, with one correction, may diverge.
        for x in [0, 1, 2, 4].map(|m| run.x(m, k).unwrap()).into_iter().chain(run.x(3, k)) {
            assert!(x.iter().all(|s| *s >= 0.0) && degrees(x).iter().all(|degree| *degree > 0.0));
        }
    }
}

#[test]
fn the_graph_is_optimal_and_no_degree_reaches_zero() {
    let alterations: [fn(&mut Vec<f64>); 7] = [
        |_| {},
        |row| row[2] += 100.0,
        |row| row[2] += 1e6,
        |row| (row[0], row[5]) = (row[0] + 1e3, row[5] + 1e3),
        |row| row[3] = 0.5,
        |row| row[1] = row[4],
        |row| row.fill(2.0),
    ];
    for rows in alterations.map(signals) {
        for (lambda1, lambda2, step) in
            [(10.0, 10.0, Some(0.05)), (0.5, 0.2, Some(0.3)), (0.5, 0.2, None), (0.01, 0.01, None)]
        {
            check_graph(&rows, lambda1, lambda2, step);
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn the_graph_is_found_at_any_scale_of_the_data(
        moves in prop::collection::vec(prop::collection::vec(-0.3..0.3, NODES), 60 + WINDOW),
        exponents in [-3.0..3.0, -1.0..4.0, -1.3..1.3, -1.3..1.3],
        coarse in any::<bool>(),
    ) {
        let ([scale, far, lambda1, lambda2], mut walk) = (exponents.map(|exponent| 10.0_f64.powf(exponent)), [0.0; NODES]);
        walk[1] = far;
        let row = |moves: &Vec<f64>| {
            walk.iter_mut().zip(moves).for_each(|(value, moved)| *value += moved);
            // Rounded readings make ties between edges.
            walk.iter().map(|value| scale * if coarse { value.round() } else { *value }).collect()
        };
        check_graph(&moves.iter().map(row).collect::<Vec<_>>(), lambda1, lambda2, None);
    }
}
