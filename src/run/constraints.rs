//! What a recording keeps of a quadratic program's constraints: their multipliers, and which a method expects to bind.

use foretrack_core::Problem;
use foretrack_core::algorithm::Algorithm;
use foretrack_core::quadratic::Multipliers;

/// One for the optimum and one for each method, since each starts from its own last answer.
#[derive(Default)]
pub struct ConstraintWatch(Option<Multipliers>);

impl ConstraintWatch {
    /// Those of x in a whole sample. None unless the problem is a quadratic program with constraints.
    pub fn multipliers(&mut self, problem: &Problem, x: &[f64], sample: &[f64]) -> Option<&[f64]> {
        self.0 = self.0.take().or_else(|| Multipliers::new(problem));
        let (own, places) = sample.split_at(problem.cost.sample_length());
        Some(self.0.as_mut()?.at(problem, x, own, places))
    }

    /// After a prediction: 1 for each constraint that it has at its lower side, −1 at its upper, and 0 at neither.
    pub fn expected(&mut self, problem: &Problem, algorithm: &mut Algorithm) -> Vec<f64> {
        let (mut sides, mut x) = (vec![0.0; problem.reported_multipliers()], vec![0.0; problem.cost.dimension()]);
        if !algorithm.held_sides(&mut sides) {
            algorithm.estimate(&mut x);
            let guess = algorithm.cost();
            let w = self.multipliers(problem, &x, &[&guess.sample[..], &guess.places].concat());
            sides.iter_mut().zip(w.unwrap_or_default()).for_each(|(side, w)| *side = side_of(*w));
        }
        sides
    }
}

/// The sign of a multiplier, which is 0 for a constraint that does not bind.
pub fn side_of(w: f64) -> f64 {
    f64::from(w > 0.0) - f64::from(w < 0.0)
}
