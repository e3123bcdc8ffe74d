//! Economic dispatch.

mod support;

use serde_json::{Value, json};
use support::{attempt, method, order, preset, result, samples, scenario, with};

fn generators() -> Value {
    json!([
        { "quadratic": 0.001, "linear": 5, "max": 100 },
        { "quadratic": 2, "linear": 20, "min": 10, "max": 60 },
        { "quadratic": 0.5, "linear": 30, "min": -20, "max": 40 },
        { "quadratic": 0.3, "linear": 400, "min": 5, "max": 5 },
        { "quadratic": 0.1, "linear": 300, "max": 50 },
    ])
}

fn on(demands: &[f64], solver: &str, nc: usize) -> Value {
    let demand = samples(&demands.iter().map(|demand| vec![*demand]).collect::<Vec<_>>());
    let problem = json!({ "kind": "dispatch", "generators": generators(), "demand": demand });
    scenario(problem, 1.0, demands.len() - 1, vec![method(order(0), 0, nc, solver)])
}

#[test]
fn the_optimum_meets_the_demand_at_one_marginal_cost() {
    let demands: Vec<f64> = (0..=104).map(|k| -5.0 + 2.5 * f64::from(k)).collect();
    let result = result(&on(&demands, "multipliers", 400));
    for (k, demand) in demands.iter().enumerate() {
        let (price, mut total) = (result["w"][k][0].as_f64().unwrap(), 0.0);
        for (generator, x) in generators().as_array().unwrap().iter().zip(result["optimum"][k].as_array().unwrap()) {
            let ([a, b, low, high], x) = (
                ["quadratic", "linear", "min", "max"].map(|field| generator[field].as_f64().unwrap_or(0.0)),
                x.as_f64().unwrap(),
            );
            assert!(
                (low..=high).contains(&x)
                    && (x == low || a * x + b < price + 1e-9)
                    && (x == high || a * x + b > price - 1e-9),
                "{k}"
            );
            total += x;
        }
        assert!((total - demand).abs() < 1e-9, "{k}");
        assert!(k == 0 || result["methods"][0]["error"][k].as_f64().unwrap() < 1e-6, "{k}");
    }
}

#[test]
fn a_demand_that_cannot_be_met_is_refused_with_its_sample() {
    let refusal = |demands: &[f64]| attempt(&on(demands, "dual-ascent", 1)).err().unwrap().to_string();
    assert!(
        refusal(&[9.0, 255.0, 256.0])
            .starts_with("problem.demand: is 256 at sample 2 (t = 2), beyond the generators' capacity of 255")
    );
    assert!(refusal(&[9.0, -6.0]).contains("at sample 1 (t = 1), below"));
}

#[test]
fn every_dual_solver_tracks_the_price_better_with_prediction() {
    for solver in ["dual-ascent", "multipliers", "dual-fbs", "admm"] {
        let methods =
            [order(0), order(3), json!({ "kind": "taylor" })].map(|predictor| method(predictor, 20, 1, solver));
        let methods = result(&with(preset("dispatch"), "methods", json!(methods)))["methods"].take();
        let mean = |m: usize| methods[m]["mean"].as_f64().unwrap();
        assert!(mean(1).max(mean(2)) < mean(0) / 5.0, "{solver}");
    }
}
