//! The optimum of a problem without its noise, at any time.

use foretrack_core::linalg::norm;
use foretrack_core::prox::ProxCopy;
use foretrack_core::reference::{Optimum, Reference, accept};

use super::failure::refusal;
use super::instance::Instance;
use crate::error::Result;
use crate::text::number;

pub struct Truth {
    reference: Box<dyn Reference>,
    /// The regularizer, if it moves.
    set: ProxCopy,
    optimum: Optimum,
    data: Vec<f64>,
    sample: Vec<f64>,
}

impl Truth {
    pub fn new(instance: &Instance) -> Result<Self> {
        let problem = &instance.problem;
        Ok(Self {
            reference: instance.reference()?,
            set: ProxCopy::new(problem.regularizer.as_ref().filter(|_| problem.moving.moves_set())),
            optimum: instance.first_guess(),
            data: vec![0.0; problem.data_length()],
            sample: vec![0.0; problem.sample_length()],
        })
    }

    /// At a position in samples, and its accuracy. The solve starts `near` it, which for a cost with several minima
    /// picks the one that is being followed. `scale` is the size of the problem.
    pub fn solve(&mut self, instance: &Instance, position: f64, near: &[f64], scale: f64) -> Result<(&[f64], f64)> {
        let (problem, when) = (&instance.problem, || format!("t = {}, without noise", number(position * instance.ts)));
        instance.noiseless_sample(position, &mut self.data, &mut self.sample);
        let (sample, places) = self.sample.split_at(problem.cost.sample_length());
        if !places.is_empty() {
            problem.check_place(&mut self.set, problem.moving.at(places), when).map_err(|e| e.within("problem"))?;
            self.reference.place(problem.moving.at(places));
        }
        self.optimum.x.copy_from_slice(near);
        let found = self.reference.solve(sample, &mut self.optimum);
        let unread = problem.encoding_error(&self.data);
        match found.and_then(|accuracy| accept(accuracy + unread, norm(&self.optimum.x).max(scale))) {
            Ok(accuracy) => Ok((&self.optimum.x, accuracy)),
            Err(failure) => Err(refusal(failure, problem, &when()).within("problem")),
        }
    }
}
