//! The weights of a fitted polynomial.

use foretrack_core::Weights;
use foretrack_core::predictor::{Fit, binomial_weights};

#[test]
fn at_the_papers_span_and_time_they_are_the_papers() {
    for order in 1..=8 {
        assert_eq!(Fit::new(order, order, 1.0).weights(order), binomial_weights(order));
        assert_eq!(Fit::new(order, order, 0.0).weights(order)[0], 1.0);
    }
    let line = Fit::new(2, 4, 1.0).weights(9).to_vec();
    assert!(line.iter().zip([1.0, 0.5, 0.0, -0.5]).all(|(ours, known)| (ours - known).abs() < 1e-15));
}

#[test]
fn they_continue_any_polynomial_of_their_degree_at_every_span() {
    for (order, span) in (1..=8).flat_map(|order| [order, order + 1, 30, 1000].map(|span| (order, span))) {
        for (at, degree) in [0.0, 0.3, 1.0, 1.9].into_iter().flat_map(|at| (0..order).map(move |degree| (at, degree))) {
            let power = |t: f64| (1.0 + t / span as f64).powi(degree as i32);
            let mut fit = Fit::new(order, span, at);
            let value: f64 = (0..).zip(fit.weights(span)).map(|(age, weight)| weight * power(-f64::from(age))).sum();
            assert!((value - power(at)).abs() < 1e-11, "{order}, {span}, {at}, {degree}");
        }
    }
}
