//! A D that moves.

use std::sync::Arc;

use foretrack_core::cost::{Curvature, Drifting};
use foretrack_core::linalg::Linear;
use foretrack_core::optimum::Newton;
use foretrack_core::reference::Reference;
use foretrack_core::{Cost, Problem};

use super::LeastSquaresSpec;
use crate::check;
use crate::error::{Result, refuse};
use crate::gallery::signal::moving;
use crate::limits::{CONDITION, WORK};
use crate::regularizers::with_terms;
use crate::run::instance::{DataSource, Instance, Setting, Variation};
use crate::run::signal::Signal;

/// d, and what is added to D.
struct Signals([Signal; 2]);

impl Signals {
    fn each<T>(&self, out: &mut [f64], write: impl Fn(&Signal, &mut [f64]) -> T) -> [T; 2] {
        let (d, drift) = out.split_at_mut(self.0[0].width);
        [write(&self.0[0], d), write(&self.0[1], drift)]
    }
}

impl DataSource for Signals {
    fn data(&self, k: usize, _: &[f64], out: &mut [f64]) {
        self.each(out, |signal, out| signal.row(k, out));
    }

    fn noiseless(&self, position: f64, out: &mut [f64]) {
        self.each(out, |signal, out| signal.noiseless(position, out));
    }

    fn rate(&self, k: usize, out: &mut [f64]) -> bool {
        self.each(out, |signal, out| signal.rate(k, out)) == [true; 2]
    }

    fn reference(&self, problem: &Problem) -> Option<Box<dyn Reference>> {
        Some(Box::new(Newton::new(problem)))
    }
}

pub fn cost(spec: &LeastSquaresSpec, design: &Linear) -> Drifting {
    let ((ridge, softplus), dense) = (spec.weights(), design.dense());
    Drifting { design: dense.row_iter().map(|row| row.iter().copied().collect()).collect(), ridge, softplus }
}

/// The least μ and the greatest L among the run's samples.
fn extremes(cost: &Drifting, signals: &Signals, steps: usize) -> Result<Curvature> {
    let (mut all, mut sample) = (Curvature { mu: f64::INFINITY, l: 0.0 }, vec![0.0; cost.sample_length()]);
    for k in 0..=steps {
        signals.data(k, &[], &mut sample);
        let Curvature { mu, l } = cost.curvature_at(&sample).unwrap_or(all);
        all = Curvature { mu: all.mu.min(mu), l: all.l.max(l) };
        if all.mu * CONDITION <= all.l || all.mu < 1e-60 {
            refuse!(
                "drift",
                "makes the columns of D dependent, or nearly so, by sample {k}. Raise ridge above 0, or lessen the drift"
            );
        }
    }
    Ok(all)
}

pub fn build(
    spec: &LeastSquaresSpec,
    signals: [Signal; 2],
    design: &Linear,
    setting: Setting,
    x0: Option<Vec<f64>>,
) -> Result<Instance> {
    let ([signal, drift], m, n) = (&signals, design.rows(), design.columns());
    if drift.width != m * n {
        let field = format!("drift.{}", drift.sized_by());
        refuse!(field, "gives {} values for each sample, but D has {m} × {n} entries", drift.width);
    }
    drift.check_length(setting.steps, 1).map_err(|e| e.within("drift"))?;
    let (cost, making) = (Arc::new(cost(spec, design)), signal.work + drift.work);
    check::nonnegative("ridge", cost.ridge)?;
    check::nonnegative("softplus", cost.softplus)?;
    let spectrum = 2000.0 + (m + 4 * n) as f64 * (n * n) as f64;
    if (making + spectrum) * setting.steps as f64 > 0.1 * WORK {
        refuse!(
            "drift",
            "needs the spectrum of D at each of {} samples, which is beyond the limit on work. Lower steps",
            setting.steps
        );
    }
    let (names, signals) = (signal.names.clone().filter(|_| spec.d.is_none()), Signals(signals));
    let curvature = extremes(&cost, &signals, setting.steps)?;
    let smooth = Problem { gradient_work: cost.work(), ..Problem::of(cost.clone(), curvature) };
    let problem = with_terms(smooth, &spec.regularizer, &spec.constraint)?;
    let (problem, moving_parts) =
        moving::set_moving(problem, &moving::signals(&spec.regularizer, &spec.constraint), setting)?;
    let newton_steps = if problem.has_curved_regularizer() { 30.0 } else { 4.0 };
    Ok(Instance {
        moving_parts,
        names,
        sample_work: making,
        reference_work: newton_steps * (cost.work() * (n + 2) as f64 + (n as f64).powi(3) + 500.0),
        variation: Variation::Undefined,
        failed_assumption: Some(
            "D moves, so the paper's static-Hessian assumption fails: an extrapolated cost need not be convex.".into(),
        ),
        ..Instance::new(problem, signals, setting, x0)
    })
}
