//! Tracks a stream with a cost, a set and a predictor of our own: a robust estimate of where a beacon is.
//!
//! Run it with `cargo run --example track_stream`.

use foretrack::{Cost, Error, Method, Predictor, Problem, Prox, Regularizer, SolverKind, Tracker, Weights};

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

/// The set `|x₀ − x₁| ≤ width`: a corridor along the diagonal.
struct Corridor {
    width: f64,
}

impl Prox for Corridor {
    /// A set's prox is the nearest point in it, whatever the step.
    fn apply(&self, _step: f64, x: &mut [f64]) {
        let gap = x[0] - x[1];
        let excess = gap - gap.clamp(-self.width, self.width);
        (x[0], x[1]) = (x[0] - excess / 2.0, x[1] + excess / 2.0);
    }

    fn dimension(&self) -> Option<usize> {
        Some(2)
    }
}

/// The least-squares line through the last four costs, continued by one sample. It magnifies noise half
/// as much as the line through the last two.
#[derive(Clone)]
struct FittedLine;

impl Weights for FittedLine {
    fn depth(&self) -> usize {
        4
    }

    fn weights(&mut self, available: usize) -> &[f64] {
        if available < 4 { &[1.0] } else { &[1.0, 0.5, 0.0, -0.5] }
    }
}

fn main() -> Result<(), Error> {
    let beacon = |k: u32| [(0.05 * f64::from(k)).cos(), (0.1 * f64::from(k)).sin()];
    let problem = Problem::new(Robust)?.with_regularizer(&Regularizer::custom(Corridor { width: 2.0 }))?;
    let mut worst = Vec::new();
    let predictors = [
        ("correction only", Predictor::none()),
        ("order 3", Predictor::extrapolation(3)),
        ("our own line", Predictor::custom(FittedLine)),
    ];
    for (name, predictor) in predictors {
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
    assert!(worst[2] < worst[0], "and so should our own weights");
    Ok(())
}
