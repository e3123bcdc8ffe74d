//! Decides from a method's errors whether it has diverged.

use super::instance::Instance;
use crate::method::Method;
use crate::run::theory::prediction_order;
use crate::text::number;

/// An error this many times the size of the problem is divergence at any time.
const RUNAWAY: f64 = 1e12;
/// So is this in the second half of a run, and the next if the error has grown since the first half.
const LOST: f64 = 1e3;
const GROWING: f64 = 20.0;
/// Samples over which a method past its limiting step must shrink the error.
const GROWTH_WINDOW: usize = 20;

/// Past the limiting step, a set can keep a method bounded while it oscillates.
#[derive(Default)]
struct GrowthWindow {
    /// The log of how much the method's own steps have changed the error, over so many samples.
    growth: f64,
    samples: usize,
    /// The sum of the errors over them.
    errors: f64,
}

/// One sample's distances to the new optimum.
pub struct Distances {
    pub k: usize,
    /// Of the last iterate. Needed only [`DivergenceTest::measures_growth`].
    pub before: f64,
    pub after: f64,
    /// The largest `‖x*‖` so far, and the size of the problem.
    pub size: f64,
    pub scale: f64,
}

pub struct DivergenceTest {
    steps: usize,
    /// Whether the theorem holds its error, however large a poor prediction makes that.
    stable: bool,
    /// The step, and the limit that it is above.
    risk: Option<(f64, f64)>,
    growth_window: Option<GrowthWindow>,
    first: f64,
    /// The largest error of the first half.
    early: f64,
}

impl DivergenceTest {
    pub fn new(instance: &Instance, method: &Method) -> Self {
        let problem = &*method.solver.form_of(&instance.problem);
        let curvature = problem.solver_curvature();
        // The L of a cost with a barrier is a loose local estimate, so only its μ shows a step to be too large.
        let limit = method
            .solver
            .limiting_step(curvature)
            .filter(|_| method.program.is_none())
            .map(|limit| if problem.barrier.is_some() { 2.0 / curvature.mu } else { limit });
        let step = method.solver.step_on(problem);
        let contracts =
            method.solver.rates(curvature).is_some_and(|rates| rates.zeta(method.np()) * rates.zeta(method.nc) < 1.0);
        Self {
            steps: instance.steps,
            stable: contracts
                && !instance.estimated
                && prediction_order(method, problem.cost.is_standard_quadratic()).is_ok(),
            risk: limit.filter(|limit| method.steps() > 0 && step > *limit).map(|limit| (step, limit)),
            // Momentum has a lower limit than a single step, and needs a long phase to reach it.
            growth_window: limit
                .filter(|limit| method.steps() > 0 && step > limit.max(2.0 / curvature.l))
                .map(|_| GrowthWindow::default()),
            first: 0.0,
            early: 0.0,
        }
    }

    pub fn measures_growth(&self) -> bool {
        self.growth_window.is_some()
    }

    pub fn warning(&self) -> Option<String> {
        let (step, limit) = self.risk?;
        Some(format!(
            "The step {} is above {}, the largest at which this solver is sure to converge.",
            number(step),
            number(limit)
        ))
    }

    pub fn has_diverged(&mut self, distances: &Distances) -> bool {
        let Distances { k, after: error, .. } = *distances;
        if k == 0 {
            self.first = error;
        }
        let scale = Some(distances.scale.max(self.first)).filter(|scale| *scale > 0.0).unwrap_or(1.0);
        let late = k > self.steps / 2 && !self.stable;
        if !late {
            self.early = self.early.max(error);
        }
        let lost = late && (error > LOST * scale || error > (GROWING * scale).max(3.0 * self.early));
        !error.is_finite() || error > RUNAWAY * scale || lost || (k > 0 && self.stalls(distances, 1e-9 * scale))
    }

    /// Whether its steps have long done nothing for an error that is as large as the optimum itself.
    fn stalls(&mut self, &Distances { k, before, after, size, .. }: &Distances, floor: f64) -> bool {
        let Some(GrowthWindow { growth, samples, errors }) = &mut self.growth_window else { return false };
        *growth += if after > floor { (after / before.max(floor)).ln() } else { -1.0 };
        (*samples, *errors) = (*samples + 1, *errors + after);
        if *samples < GROWTH_WINDOW && (k < self.steps || *samples < GROWTH_WINDOW / 4) {
            return false;
        }
        let GrowthWindow { growth, samples, errors } =
            self.growth_window.replace(GrowthWindow::default()).unwrap_or_default();
        growth > 0.99_f64.ln() * samples as f64 && errors > 0.5 * size * samples as f64
    }
}
