//! The optimum of agents in consensus.

use foretrack_core::Problem;
use foretrack_core::cost::SharedCost;
use foretrack_core::linalg::add_scaled;
use foretrack_core::optimum::exact;
use foretrack_core::reference::{Failure, Optimum, Reference};

/// Solves the centralised problem, whose q is the sum of theirs, and gives
/// each agent its answer.
struct Centralised {
    central: Box<dyn Reference>,
    shared: Optimum,
    q: Vec<f64>,
    agents: SharedCost,
}

/// `central` is the problem of one agent with all the data. None if its matrix is singular.
pub fn centralised(central: &Problem, agents: &Problem) -> Option<Box<dyn Reference>> {
    let zeros = vec![0.0; central.cost.dimension()];
    Some(Box::new(Centralised {
        central: exact(central)?,
        shared: Optimum::at(zeros.clone()),
        q: zeros,
        agents: agents.cost.clone(),
    }))
}

impl Reference for Centralised {
    fn solve(&mut self, sample: &[f64], optimum: &mut Optimum) -> Result<f64, Failure> {
        let size = self.q.len();
        self.q.fill(0.0);
        sample.chunks_exact(size).for_each(|own| add_scaled(&mut self.q, 1.0, own));
        let accuracy = self.central.solve(&self.q, &mut self.shared)?;

        optimum.x.chunks_exact_mut(size).for_each(|own| own.copy_from_slice(&self.shared.x));
        // With a coordinator, A = I and stationarity reads w = ∇f(x).
        if !optimum.w.is_empty() {
            optimum.y.clone_from(&self.shared.x);
            self.agents.gradient(&optimum.x, sample, &mut optimum.w);
        }
        Ok(accuracy * ((sample.len() / size) as f64).sqrt())
    }
}
