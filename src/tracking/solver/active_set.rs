//! One solve on the working set, then a change to that set if one is due. The set and its factorisation are kept
//! from phase to phase, so a prediction that finds the next set leaves the correction one solve.

use super::{Composite, Counts, Iteration, SolverEntry, Splitting};
use crate::limits::FACTORISED;
use crate::tracking::linalg::Cholesky;
use crate::tracking::moving::Placement;
use crate::tracking::problem::Problem;
use crate::tracking::qp::{DualActiveSet, PrimalActiveSet, Progress};

pub static ACTIVE_SET: SolverEntry = SolverEntry {
    key: "active-set",
    name: "Active set",
    splitting: &SPLITTING,
    dual: false,
    takes_g: true,
    keeps_domain: false,
    objection,
    help: "Solves exactly with some limits held, then holds or frees one. It stops at the optimum, so Np and Nc are only caps, though the clock counts them in full.",
    rule: r"x \leftarrow \arg\min \cost(x) + g(x)\ \text{ with the working set held}",
};

fn objection(problem: &Problem) -> Option<&'static str> {
    let n = problem.cost.dimension();
    match () {
        () if !problem.cost.has_fixed_hessian() || problem.curvature.mu <= 0.0 => {
            Some("needs a strongly convex quadratic cost whose Hessian does not move")
        }
        () if n > FACTORISED => Some("keeps a dense factorisation, and takes at most 2,000 variables"),
        () if problem.regularizer.as_ref().is_some_and(|g| g.facets(n).is_none()) => {
            Some("needs a regularizer with flat faces, such as box, l1 or polytope")
        }
        () => None,
    }
}

static SPLITTING: Splitting = Splitting {
    start: |mut pair, _, _| {
        let (zeros, primal) = (pair.zeros(), pair.primal()?);
        let (rows, ridge) = (primal.regularizer.facets(zeros.len())?, primal.regularizer.ridge());
        let mut hessian = primal.model().hessian(&zeros);
        (0..zeros.len()).for_each(|i| hessian[(i, i)] += ridge);
        let engine = if PrimalActiveSet::takes(&rows) {
            Engine::Primal(PrimalActiveSet::new(&rows, hessian))
        } else {
            Engine::Dual(DualActiveSet::new(rows, &Cholesky::new(&hessian, 0.0)?))
        };
        Some(pair.solver(Exchanges { engine, gradient: zeros.clone(), zeros }))
    },
    ..Splitting::UNSTEPPED
};

enum Engine {
    Primal(PrimalActiveSet),
    Dual(DualActiveSet),
}

struct Exchanges {
    engine: Engine,
    /// At zero.
    gradient: Vec<f64>,
    zeros: Vec<f64>,
}

impl Iteration for Exchanges {
    fn place(&mut self, placement: &Placement) {
        let Some(rows) = placement.set.as_ref().and_then(|set| set.facets(self.zeros.len())) else { return };
        match &mut self.engine {
            Engine::Primal(engine) => engine.relevel(rows),
            Engine::Dual(engine) => engine.relevel(rows),
        }
    }
    fn run<C: Composite>(
        &mut self,
        pair: &mut C,
        steps: usize,
        x: &mut [f64],
        mut record: impl FnMut(&mut C, &[f64]),
    ) -> Counts {
        let (model, mut counts) = (pair.model(), Counts::default());
        if model.cost.is_quadratic() {
            self.gradient.iter_mut().zip(&model.sample).for_each(|(gradient, q)| *gradient = -q);
        } else {
            model.gradient(&self.zeros, &mut self.gradient);
            counts.gradients = 1;
        }
        match &mut self.engine {
            Engine::Primal(engine) => engine.start(x),
            Engine::Dual(engine) => engine.start(),
        }
        for _ in 0..steps {
            let progress = match &mut self.engine {
                Engine::Primal(engine) => engine.step(&self.gradient, x),
                Engine::Dual(engine) => {
                    let progress = engine.step(&self.zeros, &self.gradient);
                    x.copy_from_slice(&engine.x);
                    progress
                }
            };
            counts.proxes += 1;
            record(pair, x);
            if progress != Progress::Changed {
                break;
            }
        }
        counts
    }
}
