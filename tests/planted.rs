//! Problems built around a known optimum. All their numbers are small integers times powers of two, so that it is
//! the optimum exactly.
#![cfg(not(target_arch = "wasm32"))]

mod support;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};
use support::*;

const N: usize = 6;

fn integers(count: usize, reach: i32) -> impl Strategy<Value = Vec<f64>> {
    prop::collection::vec((-reach..=reach).prop_map(f64::from), count)
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn times(scale: f64, v: &[f64]) -> Vec<f64> {
    v.iter().map(|v| scale * v).collect()
}

/// D, made ill conditioned by a small column or by two that are nearly the same.
fn design() -> impl Strategy<Value = Vec<Vec<f64>>> {
    (prop::collection::vec(integers(N, 1), N), 0..=16, any::<bool>(), -15..=15).prop_map(
        |(mut d, squeeze, twins, size)| {
            for (i, row) in d.iter_mut().enumerate() {
                row[i] = 8.0;
                row[1] = row[1] * 0.5_f64.powi(squeeze) + if twins { row[0] } else { 0.0 };
                *row = times(2.0_f64.powi(size), row);
            }
            d
        },
    )
}

/// Rows through x, of very different lengths, of which `pull` is a combination with weights of 0 or more. Some
/// have no weight, one comes twice, and there may be more of them than variables.
fn rows_through(x: &[f64], pull: &[f64], normals: &[Vec<f64>], powers: &[i32]) -> (Vec<Vec<f64>>, Vec<f64>) {
    let unit = pull.iter().fold(f64::MIN_POSITIVE, |most, v| v.abs().max(most)).log2().floor().max(-200.0).exp2();
    let weighed = if pull.iter().all(|v| *v == 0.0) { 0.0 } else { 1.0 };
    let rest: Vec<f64> = (0..N).map(|j| pull[j] / unit - weighed * normals[0][j]).collect();
    let a: Vec<Vec<f64>> = [&rest, &normals[0]]
        .into_iter()
        .chain(normals)
        .zip(powers)
        .map(|(row, power)| times(2.0_f64.powi(*power), row))
        .collect();
    let b = a.iter().map(|row| dot(row, x)).collect();
    (a, b)
}

/// The fields that make x optimal where the smooth cost pulls it by `pull`, and a solver for them.
fn terms(kind: u8, x: &[f64], pull: &[f64], (a, b): (Vec<Vec<f64>>, Vec<f64>)) -> (Value, &'static str) {
    let side = |sign: f64| -> Vec<Option<f64>> {
        (0..N).map(|i| (sign * pull[i] > 0.0 || (pull[i] == 0.0 && i % 2 == 0)).then_some(x[i])).collect()
    };
    let negated: Vec<Vec<f64>> = (0..a.len()).map(|i| (0..a.len()).map(|j| -f64::from(i == j)).collect()).collect();
    match kind {
        0 => (json!({ "regularizer": { "kind": "box", "lower": side(-1.0), "upper": side(1.0) } }), "active-set"),
        1 => (
            json!({ "regularizer": { "kind": "l1", "weight": pull.iter().map(|v| v.abs()).collect::<Vec<_>>() } }),
            "active-set",
        ),
        2 => (json!({ "regularizer": { "kind": "polytope", "A": a, "b": b } }), "active-set"),
        3 => (json!({ "regularizer": { "kind": "affine", "A": a[..3], "b": b[..3] } }), "active-set"),
        4 => (json!({ "constraint": { "A": a[..3], "c": b[..3] } }), "dual-ascent"),
        _ => (
            json!({ "constraint": { "A": a, "B": negated, "c": vec![0; a.len()] }, "regularizer": { "kind": "box", "upper": b } }),
            "dual-fbs",
        ),
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 6000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn the_optimum_is_within_its_accuracy_and_active_sets_reach_it(
        d in design(), kind in 0..6u8, scale in -30..=30, sizes in integers(N, 4), others in integers(N, 9),
        residual in prop_oneof![Just(vec![0.0; N]), integers(N, 1), integers(N, 3)],
        normals in prop::collection::vec(integers(N, 2), 1..8), powers in prop::collection::vec(prop_oneof![Just(0), -17..=17], 9),
    ) {
        let (scale, gain) = (2.0_f64.powi(scale), d[0][0] / 8.0);
        let residual = times(scale * gain, &residual);
        let pull: Vec<f64> = (0..N).map(|j| (0..N).map(|i| d[i][j] * residual[i]).sum()).collect();
        // An ℓ1 term needs each component to have the sign of its pull, or to be zero.
        let x: Vec<f64> = (0..N).map(|j| scale * if pull[j] == 0.0 || kind != 1 { sizes[j] } else { sizes[j].copysign(pull[j]) }).collect();
        let planted: Vec<f64> = (0..N).map(|i| dot(&d[i], &x) + residual[i]).collect();
        let (mut problem, solver) = terms(kind, &x, &pull, rows_through(&x, &pull, &normals, &powers));
        let other = times(8.0 * scale * gain, &others);
        (problem["kind"], problem["D"], problem["signal"]) = (json!("least-squares"), json!(d), samples(&[other.clone(), other, planted]));
        let run = run(&scenario(problem, 1.0, 2, vec![method(order(0), 0, if kind < 4 { 200 } else { 0 }, solver)]));
        let miss = distance(run.optimum(2).unwrap(), &x);
        prop_assert!(miss <= run.accuracy(), "{miss} against {}", run.accuracy());
        prop_assert!(kind >= 4 || run.errors(0)[2] <= 10.0 * run.accuracy(), "{:?} against {}", run.errors(0), run.accuracy());
    }
}
