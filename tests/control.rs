//! `mpc`, against its equations of motion and its cost as docs/format.md states them.

mod support;

use std::f64::consts::TAU;

use serde_json::{Value, json};
use support::{attempt, distance, method, order, preset, result, samples, with};

fn lists(value: &Value) -> Vec<Vec<f64>> {
    serde_json::from_value(value.clone()).unwrap()
}

/// The position and the velocity of the preset's reference on one axis, at a sample.
fn reference(k: usize, axis: usize) -> [f64; 2] {
    let at = |k: f64| [4.0, 1.5][axis] * ((axis + 1) as f64 * TAU * 0.1 * k / 12.0).sin();
    [at(k as f64), (at(k as f64 + 0.5) - at(k as f64 - 0.5)) / 0.1]
}

fn cost(k: usize, state: &[f64], plan: &[f64]) -> f64 {
    let on_axis = |axis: usize| {
        let (mut p, mut v, mut total) = (state[axis], state[2 + axis], 0.0);
        for (j, u) in plan.iter().skip(axis).step_by(2).enumerate() {
            (p, v) = (p + 0.1 * v + 0.005 * u, v + 0.1 * u);
            let ([_, before], [place, speed]) = (reference(k + j, axis), reference(k + j + 1, axis));
            total += (p - place).powi(2) + 0.1 * (v - speed).powi(2) + 0.04 * (u - (speed - before) / 0.1).powi(2);
        }
        0.5 * total
    };
    on_axis(0) + on_axis(1)
}

fn gusty() -> Value {
    let mut scenario = with(preset("mpc"), "steps", json!(120));
    scenario["problem"]["gusts"] = json!({ "std": 0.3 });
    scenario["methods"]
        .as_array_mut()
        .unwrap()
        .extend(["prs", "active-set"].map(|solver| method(order(2), 3, 2, solver)));
    scenario
}

#[test]
fn each_method_is_measured_against_the_optimum_of_its_own_problem() {
    let (result, mut held) = (result(&gusty()), 0);
    for method in result["methods"].as_array().unwrap() {
        let [states, optima, plans] = ["state", "optimum", "x"].map(|field| lists(&method[field]));
        for (k, (state, optimum)) in states.iter().zip(&optima).enumerate() {
            for i in 0..20 {
                // A central difference is exact on a quadratic.
                let moved = |by: f64| {
                    cost(k, state, &(0..20).map(|j| optimum[j] + if i == j { by } else { 0.0 }).collect::<Vec<_>>())
                };
                let slope = (moved(1.0) - moved(-1.0)) / 2.0;
                assert!((optimum[i] - (optimum[i] - slope).clamp(-1.6, 1.6)).abs() < 1e-9, "{k} {i}");
                held += usize::from(optimum[i].abs() == 1.6);
            }
            assert!((method["error"][k].as_f64().unwrap() - distance(&plans[k], optimum)).abs() < 1e-12);
            let wanted = [0, 1].map(|axis| reference(k, axis)[0]);
            assert!((method["distance"][k].as_f64().unwrap() - distance(&state[..2], &wanted)).abs() < 1e-12);
        }
        assert!(lists(&method["input"]).concat().iter().all(|thrust| thrust.abs() <= 1.6));
    }
    assert!(held > 100 && result["methods"][0]["optimum"] != result["methods"][1]["optimum"]);
}

#[test]
fn an_input_takes_effect_after_its_delay() {
    for delay in [0.03, 0.1, 0.27] {
        let scenario =
            with(with(preset("mpc"), "methods", json!([method(order(0), 0, 1, "fbs")])), "stepTime", json!(delay));
        let method = &result(&with(scenario, "steps", json!(30)))["methods"][0];
        let (states, inputs) = (lists(&method["state"]), lists(&method["input"]));
        let [mut p, mut v] = reference(0, 1);
        for tick in 0..300 {
            let due = ((f64::from(tick) + 0.5) * 0.01 - delay) / 0.1;
            let thrust = if due < 0.0 { 0.0 } else { inputs[due as usize][1] };
            (p, v) = (p + 0.01 * v + 0.00005 * thrust, v + 0.01 * thrust);
        }
        assert!(distance(&[states[30][1], states[30][3]], &[p, v]) < 1e-10, "{delay}");
    }
}

#[test]
fn in_the_preset_extrapolation_has_a_fifth_of_the_plan_error_or_less() {
    let methods = result(&preset("mpc"))["methods"].take();
    let of = |m: usize, field: &str| methods[m][field].as_f64().unwrap();
    assert!(of(1, "mean").min(of(2, "mean")) <= of(0, "mean") / 5.0);
    assert!([0, 3, 4].iter().all(|m| of(2, "meanDistance") < of(*m, "meanDistance")));
}

#[test]
fn shift_moves_the_plan_on_by_one_stage() {
    let shift = with(preset("mpc"), "methods", json!([method(json!({ "kind": "shift" }), 9, 0, "fbs")]));
    let start: Vec<f64> = (0..20).map(|i| 0.01 * f64::from(i)).collect();
    let plans = lists(&result(&with(shift.clone(), "x0", json!(start)))["methods"][0]["x"]);
    assert_eq!(plans[1], [&start[2..], &start[18..]].concat());
    let mut carried = shift.clone();
    carried["methods"][0]["solver"] = json!({ "kind": "prs", "carry": true });
    assert_eq!(attempt(&carried).err().unwrap().field(), "methods[0].solver.carry");
    let elsewhere = with(shift, "problem", preset("orbit")["problem"].take());
    assert_eq!(attempt(&elsewhere).err().unwrap().field(), "methods[0].predictor.kind");
}

#[test]
fn a_recorded_reference_is_not_known_ahead() {
    let states = |jump: f64| {
        let mut scenario = with(preset("mpc"), "steps", json!(60));
        scenario["problem"]["reference"] =
            samples(&(0..=60).map(|k| vec![if k < 10 { 0.0 } else { jump }, 0.0]).collect::<Vec<_>>());
        lists(&result(&scenario)["methods"][1]["state"])
    };
    assert_eq!(states(0.5)[..=10], states(0.0)[..=10]);
    assert!((states(0.5)[60][0] - 0.5).abs() < 0.01);
}
