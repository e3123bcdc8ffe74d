//! A live sample, and the checks that it must pass.

use crate::check;
use crate::error::{Result, refuse};
use crate::feasibility::Feasibility;
use crate::limits::MAGNITUDE;
use crate::linalg::{is_finite, norm};
use crate::moving::Part;
use crate::problem::Problem;
use crate::prox::ProxCopy;

pub struct Sample {
    /// The last one that was read, as the cost takes it, and then the values that move.
    pub values: Vec<f64>,
    /// The regularizer in that sample's place, where the checks need it.
    set: Option<ProxCopy>,
    feasibility: Option<Feasibility>,
    buffers: [Vec<f64>; 2],
}

impl Sample {
    pub fn new(problem: &Problem) -> Self {
        let feasibility = problem.constraint.as_deref().and_then(Feasibility::new);
        Self {
            values: vec![0.0; problem.sample_length()],
            set: (feasibility.is_some() || problem.moving.moves_set()).then(|| problem.prox()),
            feasibility,
            buffers: [(); 2].map(|()| vec![0.0; problem.cost.dimension()]),
        }
    }

    /// Takes a measurement followed by the values that move. Constraints that do not move are checked only with the
    /// `first`. `x` is the iterate.
    pub fn read(&mut self, problem: &Problem, given: &[f64], x: &[f64], first: bool) -> Result<()> {
        self.take(problem, given)?;
        if let Some(set) = self.set.as_mut().filter(|_| first || !problem.moving.0.is_empty()) {
            let placement = problem.moving.at(&self.values[problem.cost.sample_length()..]);
            problem.check_place(set, placement, || "this sample".into())?;
            if let Some((feasibility, constraint)) = self.feasibility.as_mut().zip(problem.constraint.as_ref()) {
                let size = Some(norm(x)).filter(|size| *size <= MAGNITUDE).unwrap_or(0.0);
                if !feasibility.can_be_met(placement.get(Part::C).unwrap_or(&constraint.c), set, size) {
                    refuse!("constraint", "the constraints cannot be met at this sample. Change c, or widen any set");
                }
            }
        }
        Ok(())
    }

    /// Likewise, but checks only the numbers themselves. A bound may be infinite.
    pub fn take(&mut self, problem: &Problem, given: &[f64]) -> Result<()> {
        let (length, moves) = (problem.data_length(), !problem.moving.0.is_empty());
        let each = if moves { "measurement and each value that moves" } else { "measurement" };
        check::length("sample", given.len(), length + problem.moving.width(), each)?;
        let ((data, places), (own, mut moving)) =
            (given.split_at(length), self.values.split_at_mut(problem.cost.sample_length()));
        check::vector("sample", data, length, each)?;
        let mut start = length;
        for (part, values) in problem.moving.at(places).parts() {
            let taken;
            (taken, moving) = moving.split_at_mut(values.len());
            let most = part.no_bound().map_or(f64::INFINITY, f64::abs);
            taken.iter_mut().zip(values).for_each(|(taken, value)| *taken = value.clamp(-most, most));
            if let Some(i) = taken.iter().position(|value| value.is_nan() || value.abs() > MAGNITUDE) {
                check::finite(&format!("sample[{}]", start + i), taken[i])?;
            }
            start += values.len();
        }
        problem.encode(data, own);
        Ok(())
    }

    /// Refuses the sample that was last read if its rows contradict one another. `x` is the iterate.
    pub fn check_rows(&self, x: &[f64]) -> Result<()> {
        if self.set.as_ref().is_some_and(|set| set.has_no_point(x)) {
            refuse!(
                "A",
                "the constraints cannot be met at this sample: its rows contradict one another. Widen l and u"
            );
        }
        Ok(())
    }

    /// Whether the gradient is finite at x, or with `or_nearby` at a point of the domain that a solver could move to
    /// from there. An x near overflow is diverging, which is no fault of the sample's.
    pub fn is_defined_at(&mut self, problem: &Problem, x: &[f64], or_nearby: bool) -> bool {
        let ([point, gradient], sample) = (&mut self.buffers, &self.values[..problem.cost.sample_length()]);
        point.copy_from_slice(x);
        problem.cost.domain().filter(|_| or_nearby).into_iter().for_each(|domain| domain.enter(point, sample));
        problem.cost.gradient(point, sample, gradient);
        is_finite(gradient) || !is_finite(x) || norm(x) > MAGNITUDE
    }
}
