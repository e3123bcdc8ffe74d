//! A saved link must give the same noise for good. The generator's libraries promise that neither across
//! versions nor across platforms, so its streams are pinned here, natively and in a browser.
//!
//! The values are those of the first release. If this fails after an upgrade, keep the old algorithm.

use foretrack::{Run, Scenario};
use serde_json::{Value, json};
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;

#[cfg(target_arch = "wasm32")]
wasm_bindgen_test::wasm_bindgen_test_configure!(run_in_browser);

fn run(problem: Value, steps: usize, solver: &str) -> Run {
    let method = json!({ "predictor": { "kind": "none" }, "nc": 0, "solver": { "kind": solver } });
    let scenario = json!({ "version": 1, "problem": problem, "ts": 0.5, "steps": steps, "methods": [method] });
    Scenario::from_json(&scenario.to_string()).unwrap().run().unwrap()
}

fn assert_close(actual: &[f64], expected: &[f64]) {
    assert!(actual.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-12), "{actual:?}");
}

#[test]
fn the_noise_on_a_signal() {
    let pinned = [
        (
            1,
            [-0.23198569549873815, -0.8385618375888508, -2.070278997067486, -0.16810498449279468],
            7994.382812507822,
            29,
        ),
        (
            u32::MAX,
            [-0.8030290946399573, 0.018164214952247234, -1.5032573455500993, -0.46581699413033667],
            -1859.1382858200152,
            34,
        ),
    ];
    for (seed, some, checksum, in_the_tails) in pinned {
        // With no signal and D = I, the optimum is the noise itself.
        let zeros = vec![0; 100];
        let signal = json!({ "kind": "sinusoid", "amplitude": zeros, "omega": zeros, "phase": zeros, "noise": { "std": 1, "seed": seed } });
        let run = run(json!({ "kind": "least-squares", "signal": signal }), 999, "fbs");
        let draws: Vec<f64> = (0..1000).flat_map(|k| run.optimum(k).unwrap().to_vec()).collect();
        assert_eq!([0, 1, 100, 99_999].map(|i| draws[i]), some);
        // The tails are drawn by another rule, with a logarithm whose last bit may depend on the platform.
        assert_eq!(draws.iter().filter(|draw| draw.abs() > 3.6542).count(), in_the_tails);
        let total: f64 = draws.iter().enumerate().map(|(i, draw)| draw * (i % 97 + 1) as f64).sum();
        assert!((total - checksum).abs() < 1e-9, "{total}");
    }
}

#[test]
fn the_phases_of_a_preset() {
    let lasso: Value = serde_json::from_str(&Scenario::preset("lasso").unwrap().to_json()).unwrap();
    assert_eq!(lasso["problem"]["signal"]["phase"].as_array().unwrap()[..4], [1.5347, 1.959, 3.8806, 1.0601]);
}

#[test]
fn the_data_of_the_regression() {
    let problem = json!({
        "kind": "regression", "agents": 5, "points": 250, "features": 6, "weight": 20, "omega": 0.2,
        "variance": 0.002, "seed": 1, "error": "optimum",
    });
    let expected = [0.886779481427041, 0.6976084245333128, 0.0, 0.9042974704996279, -0.892986189266158, 0.0];
    assert_close(run(problem, 3, "admm").optimum(3).unwrap(), &expected);
}

#[test]
fn the_sightings_of_the_robots() {
    let problem = json!({
        "kind": "robots", "followers": 10, "path": "lissajous", "amplitude": 3, "period": 100, "lambda": 1,
        "noise": { "std": 0.1, "seed": 7 },
    });
    assert_close(run(problem, 3, "fbs").optimum(3).unwrap(), &[0.1441933382478221, 0.25878368004141616]);
}
