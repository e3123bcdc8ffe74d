//! Estimates, in multiply-adds, of the work of solving one sampled problem to rounding level.

use crate::cost::Curvature;

/// Accelerated first-order steps in a typical solve.
pub fn expected_iterations(Curvature { mu, l }: Curvature) -> f64 {
    30.0 * (l / mu).sqrt() - 27.0
}

/// Constraints that enter or leave the active set from one sample to the next, where the data moves briskly.
pub fn expected_changes(variables: usize) -> f64 {
    (0.15 * variables as f64).min(60.0)
}

/// The two general ways of solving a problem.
pub struct Routes {
    pub first_order: f64,
    pub newton: f64,
    /// Whether first-order steps are the cheaper, and sure to get there.
    pub prefers_first_order: bool,
}

/// What the work depends on.
pub struct Size {
    pub variables: usize,
    pub equations: usize,
    /// Of one first-order step.
    pub step_work: f64,
    pub curvature: Curvature,
    /// The factor by which rounding is magnified.
    pub condition: f64,
    /// How many times Newton's method factorises in a solve.
    pub factorisations: f64,
}

impl Routes {
    pub fn new(Size { variables, equations, step_work, curvature, condition, factorisations }: Size) -> Self {
        let (n, p) = (variables as f64, equations as f64);
        let newton = 2000.0 + (n + p) * n * (12.0 + factorisations * n);
        let first_order = step_work * expected_iterations(curvature);
        let prefers_first_order =
            condition <= 50.0 || (condition.is_finite() && (first_order < newton || n + p > 5000.0));
        Self { first_order, newton, prefers_first_order }
    }

    pub fn least(&self) -> f64 {
        if self.prefers_first_order { self.first_order } else { self.newton }
    }
}
