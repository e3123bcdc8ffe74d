//! Tracks a stream with a cost of our own: a robust estimate of where a beacon is.
//!
//! Run it with `cargo run --example track_stream`.

use foretrack::{Cost, Error, Method, Predictor, Problem, Regularizer, SolverKind, Tracker};

/// `Σ log cosh(xᵢ − sampleᵢ) + ‖x − sample‖²/4`
struct Robust;

impl Cost for Robust {
    fn dimension(&self) -> usize {
        2
    }

    fn sample_length(&self) -> usize {
        2
    }

    fn curvature(&self) -> (f64, f64) {
        (0.5, 1.5)
    }

    fn gradient(&self, x: &[f64], sample: &[f64], out: &mut [f64]) {
        for i in 0..2 {
            out[i] = (x[i] - sample[i]).tanh() + 0.5 * (x[i] - sample[i]);
        }
    }
}

fn main() -> Result<(), Error> {
    let beacon = |k: u32| [(0.05 * f64::from(k)).cos(), (0.1 * f64::from(k)).sin()];
    let problem = Problem::new(Robust)?.with_regularizer(&Regularizer::ball(vec![0.0, 0.0], 2.0))?;
    let mut worst = Vec::new();
    for (name, predictor) in [("correction only", Predictor::none()), ("order 3", Predictor::extrapolation(3))] {
        let method = Method::new(predictor, 10, 1, SolverKind::Fbs);
        let mut tracker = Tracker::new(&problem, &method, &beacon(0), &beacon(0))?;
        let mut error: f64 = 0.0;
        for k in 1..=400 {
            tracker.predict(); // while waiting for the sample
            let sample = beacon(k);
            let x = tracker.correct(&sample)?;
            if k >= 200 {
                error = error.max((x[0] - sample[0]).hypot(x[1] - sample[1]));
            }
        }
        println!("{name}: error {error:.1e} with {} gradients", tracker.counts().gradients);
        worst.push(error);
    }
    assert!(worst[1] < worst[0] / 10.0, "prediction should help on a smooth stream");
    Ok(())
}
