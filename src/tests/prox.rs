use foretrack_core::linalg::{distance, dot};
use foretrack_core::prox::{Prox, ProxCopy, Regularizer as G, SharedProx};
use proptest::prelude::*;

use crate::gallery::robots::Formation;
use crate::regularizers::{RegularizerKind, RegularizerSpec};

const N: usize = 5;

fn vector() -> impl Strategy<Value = Vec<f64>> {
    prop::collection::vec(-3.0..3.0, N)
}

type Membership<'a> = Box<dyn Fn(&[f64]) -> bool + 'a>;

/// Each prox, with a test of membership in its domain.
fn every_kind<'a>(size: f64, v: &'a [f64], u: &'a [f64]) -> Vec<(SharedProx, Membership<'a>)> {
    let off_centre: RegularizerSpec =
        serde_json::from_value(serde_json::json!({ "l1-ball": { "center": v, "radius": size } })).unwrap();
    let anywhere = || -> Membership { Box::new(|_| true) };
    let terms: [(G, Membership); 9] = [
        (G::l1(size), anywhere()),
        (G::elastic_net(size, 0.7), anywhere()),
        (G::group_l1(size, vec![vec![0, 3], vec![1, 2]]), anywhere()),
        (
            G::bounds(v.iter().map(|v| v - size).collect(), v.into()),
            Box::new(move |x| (0..N).all(|i| (v[i] - size..=v[i]).contains(&x[i]))),
        ),
        (G::ball(v.into(), size), Box::new(move |x| distance(x, v) <= size + 1e-12)),
        (
            off_centre.regularizer().unwrap(),
            Box::new(move |x| (0..N).map(|i| (x[i] - v[i]).abs()).sum::<f64>() <= size + 1e-12),
        ),
        (G::nonnegative(), Box::new(|x| x.iter().all(|x| *x >= 0.0))),
        (G::halfspace(v.into(), size), Box::new(move |x| dot(v, x) <= size + 1e-12)),
        (
            G::affine(vec![v.into(), u.into(), v.into()], vec![size, 1.0, size]),
            Box::new(move |x| (dot(v, x) - size).abs() < 1e-10 && (dot(u, x) - 1.0).abs() < 1e-10),
        ),
    ];
    // A kind that is added later is checked too, at its usual settings.
    let usual = RegularizerKind::ALL.iter().filter_map(|(kind, _)| Some((kind.usual(N)?.regularizer()?, anywhere())));
    let built = terms.into_iter().chain(usual).map(|(term, holds)| (term.build(N).unwrap(), holds));
    built.chain([(ProxCopy::new(None).into(), anywhere())]).collect()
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
        for (prox, holds) in every_kind(size, &v, &u) {
            check(&*prox, step, &x, &y);
            prop_assert!(holds(&image(&*prox, step, &x)));
        }
    }
}
