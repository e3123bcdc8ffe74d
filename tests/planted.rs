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

/// What a row does at the planted point.
fn role() -> impl Strategy<Value = (u8, f64, f64)> {
    (0..6u8, (0..=3).prop_map(f64::from), (1..=3).prop_map(f64::from))
}

type Sides = (Option<f64>, Option<f64>, f64);

/// Its sides and its multiplier, for a row whose value at the planted point is `level`.
fn planted_sides((kind, weight, room): (u8, f64, f64), level: f64) -> Sides {
    match kind {
        0 => (Some(level), Some(level), weight - room),
        1 => (Some(level), None, weight),
        2 => (Some(-1e20), Some(level), -weight),
        3 => (Some(level - room), Some(level), -weight),
        4 => (Some(level - room), Some(level + room), 0.0),
        _ => (None, Some(1e300), 0.0),
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    /// H = RᵀR lacks the first rows of R, where equalities along those take their place. The rows of A may repeat,
    /// be zero, and outnumber the variables.
    #[test]
    fn a_quadratic_program_gives_its_planted_optimum_and_multipliers(
        mut root in prop::collection::vec(integers(N, 1), N), lacking in 0..3usize, x in integers(N, 4), other in integers(N, 30),
        normals in prop::collection::vec(integers(N, 2), 0..9), roles in prop::collection::vec(role(), 12 + N),
        powers in prop::collection::vec(prop_oneof![Just(0), -10..=10], 12), has_bounds in any::<bool>(), moves in any::<bool>(),
    ) {
        root.iter_mut().enumerate().for_each(|(i, row)| row[i] = 8.0);
        let h: Vec<Vec<f64>> = (0..N).map(|i| (0..N).map(|j| root[lacking..].iter().map(|row| row[i] * row[j]).sum()).collect()).collect();
        let rows = root[..lacking].iter().chain(&normals).chain(normals.first());
        let a: Vec<Vec<f64>> = rows.zip(&powers).map(|(row, power)| times(2.0_f64.powi(*power), row)).collect();
        let axes = (0..N).filter(|_| has_bounds).map(|i| (0..N).map(|j| f64::from(i == j)).collect());
        let all: Vec<Vec<f64>> = a.iter().cloned().chain(axes).collect();
        let role = |i: usize| if i < lacking { (0, roles[i].1, 1.0) } else { roles[i] };
        let sides: Vec<_> = all.iter().enumerate().map(|(i, row)| planted_sides(role(i), dot(row, &x))).collect();
        let pull = |w: &[f64], j: usize| all.iter().zip(w).map(|(row, w)| w * row[j]).sum::<f64>();
        let w: Vec<f64> = sides.iter().map(|side| side.2).collect();
        let q: Vec<f64> = (0..N).map(|j| pull(&w, j) - dot(&h[j], &x)).collect();
        // Where the sides move, the inequalities are absent until the last sample.
        let side = |range: std::ops::Range<usize>, pick: fn(&Sides) -> Option<f64>| {
            let last: Vec<_> = sides[range.clone()].iter().map(pick).collect();
            let first: Vec<_> = range.map(|i| pick(&sides[i]).filter(|_| role(i).0 == 0)).collect();
            if moves { json!({ "kind": "samples", "rows": [first, first, last] }) } else { json!(last) }
        };
        let mut problem = json!({ "kind": "quadratic", "H": h, "q": samples(&[other.clone(), other, q.clone()]) });
        if !a.is_empty() {
            (problem["A"], problem["l"], problem["u"]) = (json!(a), side(0..a.len(), |s| s.0), side(0..a.len(), |s| s.1));
        }
        if has_bounds {
            (problem["lower"], problem["upper"]) = (side(a.len()..all.len(), |s| s.0), side(a.len()..all.len(), |s| s.1));
        }
        let methods = [order(0), order(2), json!({ "kind": "auto-order" })].map(|predictor| method(predictor, 200, 200, "active-set"));
        let run = run(&scenario(problem, 1.0, 2, methods.to_vec()));
        prop_assert!(distance(run.optimum(2).unwrap(), &x) <= run.accuracy() && run.accuracy() < 1e-7, "{}", run.accuracy());
        for m in 0..3 {
            prop_assert!(distance(run.x(m, 2).unwrap(), &x) <= 1e-9, "{:?}", run.errors(m));
            // With dependent rows the multipliers are not unique, so it is their conditions that are checked.
            let found = run.w(m, 2).unwrap_or_default();
            prop_assert!((0..N).all(|j| (pull(found, j) - pull(&w, j)).abs() <= 1e-7 * (1.0 + distance(&q, &[0.0; N]))), "{found:?}");
            for (i, w) in found.iter().enumerate().filter(|(i, w)| w.abs() * dot(&all[*i], &all[*i]).sqrt() > 1e-6) {
                prop_assert_eq!(if *w > 0.0 { sides[i].0 } else { sides[i].1 }, Some(dot(&all[i], &x)));
            }
        }
    }
}
