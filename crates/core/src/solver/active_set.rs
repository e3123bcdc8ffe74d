//! One solve on the working set, then a change to that set if one is due. The set and its factorisation are kept
//! from phase to phase, so a prediction that finds the next set leaves the correction one solve.

use std::sync::Arc;

use super::entry::{Metric, Setup, SolverEntry, Splitting};
use super::iteration::{Counts, Iteration};
use crate::cost::hessian;
use crate::limits::FACTORISED;
use crate::linalg::{Cholesky, norm};
use crate::pair::Composite;
use crate::problem::{Problem, Stage};
use crate::prox::ProxCopy;
use crate::qp::{Active, DualActiveSet, Factors, PrimalActiveSet, Progress, Row};

pub static ACTIVE_SET: SolverEntry = SolverEntry {
    key: "active-set",
    splitting: &SPLITTING,
    dual: false,
    takes_g: true,
    keeps_domain: false,
    objection,
};

fn objection(problem: &Problem) -> Option<&'static str> {
    let n = problem.cost.dimension();
    match () {
        () if !problem.cost.is_quadratic() || problem.curvature.mu <= 0.0 => {
            Some("needs a strongly convex quadratic cost whose Hessian does not move")
        }
        () if n > FACTORISED => Some("keeps a dense factorisation, and takes at most 2,000 variables"),
        () if problem.has_curved_regularizer() => {
            Some("needs a regularizer with flat faces, such as box, l1 or polytope")
        }
        () => None,
    }
}

static SPLITTING: Splitting =
    Splitting { start: |pair, setup| Some(pair.with(ActiveSet::new(&setup)?)), ..Splitting::UNSTEPPED };

enum Engine {
    Primal(Box<PrimalActiveSet>),
    Dual(Box<DualActiveSet>),
}

struct ActiveSet {
    engine: Engine,
    /// Of the regularizer, where it last was.
    rows: Vec<Row>,
    /// At zero.
    gradient: Vec<f64>,
    zeros: Vec<f64>,
    optimal: bool,
    /// The dual method's working set as the last phase began, or while it is being shifted.
    earlier: Vec<Active>,
}

impl ActiveSet {
    fn new(setup: &Setup) -> Option<Self> {
        let (problem, zeros, mut rows) = (setup.problem, setup.zeros(), Vec::new());
        problem.regularizer.iter().for_each(|g| _ = g.linear_rows(zeros.len(), &mut rows));
        let metric = setup.factorisation.get_or_init(|| {
            let mut hessian = hessian(&*problem.cost, &zeros, &setup.sample[..problem.cost.sample_length()]);
            (0..zeros.len()).for_each(|i| hessian[(i, i)] += problem.prox_constants().ridge);
            if PrimalActiveSet::takes(&rows) {
                return Some(Metric::Hessian(Arc::new(hessian)));
            }
            Some(Metric::Inverse(Factors::new(&Cholesky::new(&hessian, 0.0)?)))
        });
        let engine = match metric.as_ref()? {
            Metric::Hessian(hessian) => Engine::Primal(Box::new(PrimalActiveSet::new(&rows, hessian.clone()))),
            Metric::Inverse(factors) => {
                Engine::Dual(Box::new(DualActiveSet::new(rows.clone(), factors.clone()).reserved()))
            }
        };
        let earlier = Vec::with_capacity(rows.len());
        Some(Self { engine, rows, gradient: zeros.clone(), zeros, optimal: false, earlier })
    }
}

impl Iteration for ActiveSet {
    fn is_optimal(&self) -> Option<bool> {
        Some(self.optimal)
    }

    fn place(&mut self, set: &ProxCopy) {
        self.rows.clear();
        set.linear_rows(self.zeros.len(), &mut self.rows);
        match &mut self.engine {
            Engine::Primal(engine) => engine.relevel(&self.rows),
            Engine::Dual(engine) => engine.relevel(&self.rows),
        }
    }

    fn shift(&mut self, stage: Stage) {
        let engine = match &mut self.engine {
            Engine::Primal(engine) => return engine.shift(stage.variables),
            Engine::Dual(engine) => engine,
        };
        self.earlier.clear();
        for Active { row: from, is_upper, multiplier } in engine.working_set() {
            for row in stage.moved(from, self.rows.len()) {
                let ratio = self.rows[row].scale / self.rows[from].scale;
                self.earlier.push(Active { row, is_upper: is_upper != (ratio < 0.0), multiplier: ratio * multiplier });
            }
        }
        engine.set_working_set(&self.earlier);
    }

    fn take_back(&mut self) {
        if let Engine::Dual(engine) = &mut self.engine {
            engine.set_working_set(&self.earlier);
        }
    }

    fn held_sides(&self, out: &mut [f64]) -> bool {
        let sign = |is_upper: bool, row: &Row| if is_upper == (row.scale < 0.0) { 1.0 } else { -1.0 };
        out.fill(0.0);
        match &self.engine {
            Engine::Primal(engine) => out.iter_mut().zip(&self.rows).for_each(|(out, row)| {
                *out = row.axis().and_then(|i| engine.is_upper(i)).map_or(0.0, |is_upper| sign(is_upper, row));
            }),
            Engine::Dual(engine) => {
                engine.working_set().for_each(|held| out[held.row] = sign(held.is_upper, &self.rows[held.row]));
            }
        }
        true
    }

    fn run<C: Composite>(
        &mut self,
        pair: &mut C,
        steps: usize,
        x: &mut [f64],
        mut record: impl FnMut(&mut C, &[f64]),
    ) -> Counts {
        let (model, mut counts) = (pair.model(), Counts::default());
        if model.cost.is_standard_quadratic() {
            self.gradient.iter_mut().zip(&model.sample).for_each(|(gradient, q)| *gradient = -q);
        } else {
            model.gradient(&self.zeros, &mut self.gradient);
            counts.gradients = 1;
        }
        match &mut self.engine {
            Engine::Primal(engine) => engine.start(x),
            Engine::Dual(engine) => {
                self.earlier.clear();
                self.earlier.extend(engine.working_set());
                engine.start();
            }
        }
        for left in (0..steps).rev() {
            let progress = match &mut self.engine {
                Engine::Primal(engine) => engine.step(&self.gradient, x),
                Engine::Dual(engine) => {
                    let progress = engine.step(&self.zeros, &self.gradient);
                    // A far point leaves its rounding in the multipliers, which one more solve removes.
                    let was_far = left > 0 && norm(x) > 1e4 * norm(&engine.x);
                    x.copy_from_slice(&engine.x);
                    if was_far && progress == Progress::Optimal { Progress::Changed } else { progress }
                }
            };
            counts.proxes += 1;
            record(pair, x);
            self.optimal = progress == Progress::Optimal;
            if progress != Progress::Changed {
                break;
            }
        }
        counts
    }
}
