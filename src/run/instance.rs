//! A problem that is ready to run.

use std::rc::Rc;

use foretrack_core::bounds::Changes;
use foretrack_core::optimum::{self};
use foretrack_core::predictor::{Basis, PredictorKind};
use foretrack_core::reference::{Optimum, Reference};
use foretrack_core::solver::SolverKind;
use foretrack_core::{Lead, Problem};

use super::memo::Memo;
use super::metrics::Metric;
use super::plant::Plant;
use super::signal::{MovingPart, each_moving_part};
use crate::check;
use crate::error::{Error, Result, refuse};
use crate::method::Method;
use crate::program::Running;

/// What a problem is built for, beside its own fields.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub ts: f64,
    pub steps: usize,
    pub x0: Option<&'a [f64]>,
    pub memo: &'a Memo,
}

/// The starting point, if one is given, checked against the problem's dimension.
pub fn start(x0: Option<&[f64]>, n: usize) -> Result<Option<Vec<f64>>> {
    x0.map(|x0| check::vector("x0", x0, n, "variable").map(|()| x0.to_vec())).transpose()
}

/// How a problem moves, and how its optimum is found.
pub trait DataSource {
    /// The measurement of sample k. `previous` is the optimum of the sample before. Samples may be asked
    /// for again, and in any order.
    fn data(&self, k: usize, previous: &[f64], out: &mut [f64]);

    /// The measurement without its noise, at a position in samples that may lie between two. It is asked only of a
    /// problem that says it has a truth.
    fn noiseless(&self, _position: f64, out: &mut [f64]) {
        out.fill(f64::NAN);
    }

    /// The time derivative of the measurement, less its noise. False if it is not known.
    fn rate(&self, _k: usize, _out: &mut [f64]) -> bool {
        false
    }

    /// What x is an estimate of, in the problems that have such a thing.
    fn truth(&self, _k: usize, _out: &mut [f64]) {}

    /// A fresh solver for the optimum. None if its matrix is singular.
    fn reference(&self, problem: &Problem) -> Option<Box<dyn Reference>> {
        optimum::exact(problem)
    }
}

/// Where the constants C₀ and C(I) come from.
pub enum Variation {
    Known(Changes),
    /// From the differences of the samples over the run.
    Measured,
    /// The Hessian moves, so there are none.
    Undefined,
}

pub struct Instance {
    pub problem: Problem,
    pub source: Box<dyn DataSource>,
    /// One for each part of the problem that moves.
    pub moving_parts: Vec<MovingPart>,
    /// What the answers control, where they do. The source then gives the part of the data that they do not change.
    pub plant: Option<Rc<dyn Plant>>,
    pub ts: f64,
    pub steps: usize,
    pub x0: Vec<f64>,
    /// Where the first reference solve starts.
    pub guess: Vec<f64>,
    /// Multiply-adds in one reference solve, and in making one sample.
    pub reference_work: f64,
    pub sample_work: f64,
    pub variation: Variation,
    /// Whether μ and L are estimates.
    pub estimated: bool,
    /// L/μ as the solvers meet it, if that is known. For a typed cost, at its optima.
    pub condition: Option<f64>,
    /// An assumption of the theorems that fails.
    pub failed_assumption: Option<String>,
    /// Whether error is the distance to [`DataSource::truth`] and not to the optimum.
    pub against_signal: bool,
    /// Whether it is then that of y, from as much of the truth as y is long.
    pub error_of_y: bool,
    /// Whether errors are to the optimum without noise, at the very time at which they are taken.
    pub against_truth: bool,
    /// Whether there is then any noise, so that the truth differs from the optimum at the samples too.
    pub truth_differs: bool,
    /// The names of the components of x, when they are columns of a user's table.
    pub names: Option<Vec<String>>,
    /// Points off the optimal path that a scene keeps in view: the other local minima.
    pub other_minima: Vec<Vec<f64>>,
    /// What is measured of each answer, beside its error.
    pub metrics: Vec<Metric>,
}

impl Instance {
    /// An instance with exact constants, which starts from zero unless `x0` is given.
    pub fn new(problem: Problem, source: impl DataSource + 'static, setting: Setting, x0: Option<Vec<f64>>) -> Self {
        let (zeros, seen) = (vec![0.0; problem.cost.dimension()], problem.solver_curvature());
        Self {
            source: Box::new(source),
            moving_parts: Vec::new(),
            plant: None,
            ts: setting.ts,
            steps: setting.steps,
            x0: x0.unwrap_or_else(|| zeros.clone()),
            guess: zeros,
            reference_work: optimum::exact_work(&problem),
            sample_work: 30.0 * problem.data_length() as f64 + problem.gradient_work,
            variation: Variation::Measured,
            estimated: false,
            condition: Some(seen.l / seen.mu).filter(|condition| condition.is_finite() && problem.barrier.is_none()),
            failed_assumption: None,
            against_signal: false,
            error_of_y: false,
            against_truth: false,
            truth_differs: false,
            names: None,
            other_minima: Vec::new(),
            metrics: Vec::new(),
            problem,
        }
    }

    /// With its errors measured against the truth.
    pub fn with_truth(mut self) -> Self {
        let mut data = vec![0.0; self.problem.data_length()];
        let [mut noisy, mut noiseless] = [(); 2].map(|()| vec![0.0; self.problem.sample_length()]);
        self.sample(0, &self.guess, &mut data, &mut noisy);
        self.noiseless_sample(0.0, &mut data, &mut noiseless);
        (self.against_truth, self.truth_differs) = (true, noisy != noiseless);
        if self.truth_differs {
            self.failed_assumption
                .get_or_insert("The theorem bounds the distance to the noisy optimum, and not to the true one.".into());
        }
        self
    }

    /// Whether its constants bound the derivatives of the data, and so hold between the samples too.
    pub fn is_smooth(&self) -> bool {
        matches!(self.variation, Variation::Known(_)) && self.moving_parts.is_empty()
    }

    pub fn dimension(&self) -> usize {
        self.x0.len()
    }

    pub fn reference(&self) -> Result<Box<dyn Reference>> {
        self.source
            .reference(&self.problem)
            .ok_or_else(|| Error::new("problem", "is not strongly convex in floating point"))
    }

    pub fn first_guess(&self) -> Optimum {
        Optimum {
            x: self.guess.clone(),
            w: vec![0.0; self.problem.multipliers()],
            y: vec![0.0; self.problem.coupled_length()],
        }
    }

    /// Writes sample k, and leaves its measurement in `data`.
    pub fn sample(&self, k: usize, previous: &[f64], data: &mut [f64], sample: &mut [f64]) {
        let (cost, places) = sample.split_at_mut(self.problem.cost.sample_length());
        self.source.data(k, previous, data);
        self.problem.encode(data, cost);
        each_moving_part(&self.moving_parts, places, |moving_part, out| moving_part.row(k, out));
    }

    /// Likewise without noise, at a position that may lie between two samples.
    pub fn noiseless_sample(&self, position: f64, data: &mut [f64], sample: &mut [f64]) {
        let (cost, places) = sample.split_at_mut(self.problem.cost.sample_length());
        self.source.noiseless(position, data);
        self.problem.encode(data, cost);
        each_moving_part(&self.moving_parts, places, |part, out| part.noiseless(position, out));
    }

    /// Likewise a sample's time derivative.
    pub fn rate(&self, k: usize, data: &mut [f64], rate: &mut [f64]) {
        let (cost, places) = rate.split_at_mut(self.problem.cost.sample_length());
        self.source.rate(k, data);
        self.problem.encode(data, cost);
        each_moving_part(&self.moving_parts, places, |moving_part, out| moving_part.rate(k, out));
    }

    pub fn check_fit(&self, method: &Method) -> Result<()> {
        if method.program.is_some() {
            if let Some(what) = Method::refuses_programs(&self.problem) {
                refuse!("program", "cannot run on {what}");
            }
            return method.solver.kind.check_fit(&self.problem);
        }
        let smooth = || {
            self.source.rate(0, &mut vec![0.0; self.problem.data_length()])
                && self.moving_parts.iter().all(|moving_part| moving_part.signal.waves().is_some())
        };
        if method.predictor.basis() == Basis::Derivative && !smooth() {
            refuse!(
                "predictor.kind",
                "taylor needs the exact time derivative, which only sinusoids and typed costs give. Use taylor-fd"
            );
        }
        method.predictor.check_fit(&self.problem)?;
        method.solver.kind.check_fit(&self.problem)
    }

    /// Multiply-adds that these methods spend on one sample.
    pub fn tracking_work(&self, methods: &[Method]) -> f64 {
        let (problem, n) = (&self.problem, self.dimension() as f64);
        let learners = problem.network.as_ref().map_or(1, |network| network.degrees.len()) as f64;
        // In a closed loop each method has a sample and an optimum of its own.
        let own = if self.plant.is_some() { self.reference_work + self.sample_work } else { 0.0 };
        let own = own + if self.metrics.is_empty() { 0.0 } else { 3.0 * problem.step_work() };
        let work = |method: &Method| {
            // A program's real work is counted as it runs.
            if method.program.is_some() {
                return (method.steps() + 1) as f64 * (problem.step_work() + Running::step_work(self.dimension()));
            }
            let adaptive = method.predictor.kind == PredictorKind::Adaptive;
            let depth = method.predictor.depth().max(3) as f64;
            let mut steps = (method.np() + method.nc + 1) as f64;
            if !problem.cost.has_static_hessian() {
                steps +=
                    (depth - 1.0) * (method.np() + if method.lead == Some(Lead::Cost) { method.nc } else { 0 }) as f64;
                let splitting = method.solver.splitting();
                steps *= if splitting.proximal {
                    10.0 * (n + 1.0)
                } else if splitting.stepped {
                    1.0
                } else {
                    2.0 * n + 3.0
                };
            }
            // It stops at the optimum, which takes a few changes of its set in a sample whatever its caps.
            if method.solver.kind == SolverKind::ActiveSet {
                return steps.min(20.0 + 0.2 * n) * (problem.step_work() + n * n);
            }
            steps * method.solver.form_of(problem).step_work()
                + 2.0 * method.solver.form_of(problem).new_cost_work()
                + 3.0 * depth * n
                + if adaptive { learners * depth.powi(3) } else { 0.0 }
        };
        let mut delays: Vec<usize> = methods.iter().map(|method| method.nc).filter(|nc| *nc > 0).collect();
        delays.sort_unstable();
        delays.dedup();
        let truths = if self.against_truth { delays.len() + usize::from(self.truth_differs) } else { 0 };
        truths as f64 * (self.reference_work + self.sample_work)
            + methods.iter().map(|method| own + work(method)).sum::<f64>()
    }
}
