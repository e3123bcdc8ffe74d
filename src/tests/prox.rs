use std::rc::Rc;

use proptest::prelude::*;

use crate::tracking::linalg::{distance, dot};
use crate::tracking::prox::{Formation, Prox, RegularizerSpec as G};

const N: usize = 5;

fn vector() -> impl Strategy<Value = Vec<f64>> {
    prop::collection::vec(-3.0..3.0, N)
}

/// Each prox, with a test of membership in its domain.
#[expect(clippy::type_complexity)]
fn every_kind(size: f64, v: Vec<f64>, u: Vec<f64>) -> Vec<(Rc<dyn Prox>, Box<dyn Fn(&[f64]) -> bool>)> {
    let specs = [
        G::None {},
        G::L1 { weight: size },
        G::ElasticNet { l1: size, l2: 0.7 },
        G::GroupL1 { weight: size, groups: vec![vec![0, 3], vec![1, 2]] },
        G::Box { lower: v.iter().map(|v| v - size).collect(), upper: v.clone() },
        G::Ball { center: v.clone(), radius: size },
        G::L1Ball { center: Some(v.clone()), radius: size },
        G::Nonnegative {},
        G::Halfspace { a: v.clone(), b: size },
        G::Affine { a: vec![v.clone(), u, v], b: vec![size, 1.0, size] },
    ];
    let holds = |spec: &G, x: &[f64]| match spec {
        G::Box { lower, upper } => (0..N).all(|i| (lower[i]..=upper[i]).contains(&x[i])),
        G::Ball { center, radius } => distance(x, center) <= radius + 1e-12,
        G::L1Ball { center: Some(c), radius } => (0..N).map(|i| (x[i] - c[i]).abs()).sum::<f64>() <= radius + 1e-12,
        G::Nonnegative {} => x.iter().all(|x| *x >= 0.0),
        G::Halfspace { a, b } => dot(a, x) <= b + 1e-12,
        G::Affine { a, b } => a.iter().zip(b).all(|(a, b)| (dot(a, x) - b).abs() < 1e-10),
        _ => true,
    };
    specs.into_iter().map(|spec| (spec.build(N).unwrap(), Box::new(move |x: &[f64]| holds(&spec, x)) as _)).collect()
}

fn image(prox: &dyn Prox, step: f64, x: &[f64]) -> Vec<f64> {
    let mut image = x.to_vec();
    prox.apply(step, &mut image);
    image
}

fn minus(a: &[f64], b: &[f64]) -> Vec<f64> {
    a.iter().zip(b).map(|(a, b)| a - b).collect()
}

fn check(prox: &dyn Prox, step: f64, x: &[f64], y: &[f64]) {
    let (p, q) = (image(prox, step, x), image(prox, step, y));
    assert!(distance(&p, &q).powi(2) <= dot(&minus(&p, &q), &minus(x, y)) + 1e-10, "not firmly non-expansive");
    // (x − p)/step is a subgradient at p: tested towards another point of the domain, from near and far.
    for share in [1.0, 1e-3] {
        let z: Vec<f64> = p.iter().zip(&q).map(|(p, q)| p + share * (q - p)).collect();
        assert!(
            prox.penalty(&z) >= prox.penalty(&p) + dot(&minus(x, &p), &minus(&z, &p)) / step - 1e-10,
            "not optimal"
        );
    }
}

proptest! {
    #![proptest_config(super::seeded(500))]

    #[test]
    fn each_prox_is_firmly_non_expansive_and_optimal(
        size in prop_oneof![Just(0.0), 0.0..3.0], step in 0.05..3.0, v in vector(), u in vector(), x in vector(), y in vector(),
    ) {
        check(&Formation { offsets: v[..4].to_vec() }, step, &x[..4], &y[..4]);
        for (prox, holds) in every_kind(size, v, u) {
            check(&*prox, step, &x, &y);
            prop_assert!(holds(&image(&*prox, step, &x)));
        }
    }
}
