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
        let (length, moves) = (problem.data_length(), !problem.moving.0.is_empty());
        let each = if moves { "measurement and each value that moves" } else { "measurement" };
        check::vector("sample", given, length + problem.moving.width(), each)?;
        let (data, places) = given.split_at(length);
        if let Some(set) = self.set.as_mut().filter(|_| moves || first) {
            let placement = problem.moving.at(places);
            set.check_place(placement, || "this sample".into())?;
            if let Some((feasibility, constraint)) = self.feasibility.as_mut().zip(problem.constraint.as_ref()) {
                let size = Some(norm(x)).filter(|size| *size <= MAGNITUDE).unwrap_or(0.0);
                if !feasibility.can_be_met(placement.get(Part::C).unwrap_or(&constraint.c), set, size) {
                    refuse!("constraint", "the constraints cannot be met at this sample. Change c, or widen any set");
                }
            }
        }
        let (own, moving) = self.values.split_at_mut(problem.cost.sample_length());
        problem.encode(data, own);
        moving.copy_from_slice(places);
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
