//! The paper's algorithm (`algorithm.rs`) on live data, which may be bad.

use std::fmt;
use std::sync::{Mutex, OnceLock};

use crate::algorithm::{Algorithm, Checkpoint, Start};
use crate::check;
use crate::error::{Result, refuse};
use crate::lead::Lead;
use crate::linalg::is_finite;
use crate::method::Method;
use crate::predictor::Basis;
use crate::problem::Problem;
use crate::quadratic::Multipliers;
use crate::sample::Sample;
use crate::solver::{Counts, Factorisation, SolverKind, Status};
use crate::sync::lock;

/// Follows the optimum of a [`Problem`] as its samples arrive.
///
/// Call [`predict`](Self::predict) while waiting for a sample and [`correct`](Self::correct) when it arrives. Once
/// its predictor's history is full, neither allocates, but for the cases of dual solvers that the crate's own page names.
pub struct Tracker {
    problem: Problem,
    method: Method,
    factorisation: Factorisation,
    algorithm: Algorithm,
    sample: Sample,
    checkpoint: Checkpoint,
    shown: Shown,
    /// Of a quadratic program, once they have been asked for.
    multipliers: Mutex<Option<Multipliers>>,
}

/// What the caller sees. A refused sample may leave its prediction done, which must not show.
#[derive(Debug, Default)]
struct Shown {
    x: Vec<f64>,
    w: Vec<f64>,
    y: Vec<f64>,
    counts: Counts,
    /// A quadratic program's multipliers are found only when they are asked for, from the sample that x goes with.
    sample: Vec<f64>,
    found: OnceLock<Vec<f64>>,
}

impl Shown {
    fn update(&mut self, problem: &Problem, algorithm: &mut Algorithm) {
        if problem.standard_form.is_some() {
            let cost = algorithm.cost();
            cost.sample.clone_into(&mut self.sample);
            self.sample.extend_from_slice(&cost.places);
            self.found.take();
        } else {
            algorithm.w().clone_into(&mut self.w);
            algorithm.y().clone_into(&mut self.y);
        }
        self.counts = algorithm.counts();
    }
}

impl Tracker {
    /// Takes the prediction steps and returns the estimate of the next optimum. A second call before
    /// the next sample changes nothing. Where it can take none, as with custom weights that are not valid,
    /// [`correct`](Self::correct) says why.
    pub fn predict(&mut self) -> &[f64] {
        if self.problem.cost.check_thread().is_ok() && self.predict_if_defined().is_ok() {
            self.algorithm.estimate(&mut self.shown.x);
            self.shown.update(&self.problem, &mut self.algorithm);
        }
        &self.shown.x
    }

    /// As [`predict`](Self::predict), but the steps are on your own forecast of the next sample, whatever the predictor
    /// is. A quadratic program takes none on a forecast whose constraints cannot be met.
    pub fn predict_with(&mut self, forecast: &[f64]) -> Result<&[f64]> {
        let Some(steps) = self.method.np.filter(|np| *np > 0) else {
            refuse!("np", "must be at least 1, to take steps on a forecast")
        };
        self.problem.cost.check_thread()?;
        self.sample.take(&self.problem, forecast)?;
        let predict = |algorithm: &mut Algorithm| algorithm.predict_with(&self.sample.values, steps);
        self.checkpoint.attempt(&mut self.algorithm, predict).unwrap_or(Ok(()))?;
        Ok(self.predict())
    }

    /// Takes the correction steps on a new sample, predicting first if that was not done, and returns
    /// the answer: the new iterate, unless the method has a lead on its answers.
    ///
    /// It refuses a sample that is not finite, whose constraints cannot be met, or whose gradient is not finite. That
    /// leaves the tracker as it was. A step that is too large is not an error: the iterates grow, and in the end the
    /// [`status`](Self::status) is `Diverged`.
    pub fn correct(&mut self, sample: &[f64]) -> Result<&[f64]> {
        self.problem.cost.check_thread()?;
        self.sample.read(&self.problem, sample, self.algorithm.iterate(), false)?;
        // An optimum proves that the rows can be met, so `ActiveSet` is spared that test unless it finds none.
        let has_rows = self.problem.standard_form.is_some() && self.problem.moving.moves_set();
        let tests_after = has_rows
            && self.method.solver.kind == SolverKind::ActiveSet
            && self.method.lead.is_none()
            && self.method.nc > 0;
        if has_rows && !tests_after {
            self.sample.check_rows(self.algorithm.iterate())?;
        }
        self.predict_if_defined()?;
        if tests_after {
            self.checkpoint.save(&mut self.algorithm);
        }
        self.correct_if_defined()?;
        if tests_after && self.algorithm.status() != Status::Optimal {
            self.sample.check_rows(&self.shown.x).inspect_err(|_| self.checkpoint.take_back(&mut self.algorithm))?;
        }
        self.algorithm.record(&self.sample.values, &[]);
        self.shown.x.copy_from_slice(self.algorithm.x());
        self.shown.update(&self.problem, &mut self.algorithm);
        Ok(&self.shown.x)
    }

    /// A past cost may be undefined where the iterate now is. The prediction is then dropped.
    fn predict_if_defined(&mut self) -> Result<()> {
        self.checkpoint.attempt(&mut self.algorithm, Algorithm::predict).unwrap_or(Ok(()))
    }

    /// The gradient may fail where the steps start, or only where they lead. The fault may be the prediction's, so they
    /// are then tried without it, and last without a lead on the cost, whose past costs may be undefined here.
    fn correct_if_defined(&mut self) -> Result<()> {
        let Self { problem, method, algorithm, sample, checkpoint, .. } = self;
        let leads = method.lead == Some(Lead::Cost);
        let attempts = [(false, leads), (true, leads), (false, false), (true, false)];
        for &(drops_prediction, with_lead) in &attempts[..if leads { 4 } else { 2 }] {
            let start = if drops_prediction { algorithm.iterate() } else { algorithm.position() };
            let can_start = problem.cost.closed_form().is_some() || sample.is_defined_at(problem, start, true);
            let correct = |algorithm: &mut Algorithm| {
                if drops_prediction {
                    algorithm.drop_prediction();
                }
                if with_lead {
                    algorithm.correct(&sample.values)
                } else {
                    algorithm.correct_without_lead(&sample.values)
                }
            };
            if can_start && checkpoint.attempt(algorithm, correct).is_some() {
                return Ok(());
            }
        }
        refuse!("sample", "gives a gradient that is not finite. Skip it, or reset the tracker to a point in its domain")
    }

    /// Starts at `x0`, uncorrected, knowing only the `first` sample. A dual solver starts at `w = 0`.
    pub fn new(problem: &Problem, method: &Method, x0: &[f64], first: &[f64]) -> Result<Self> {
        if method.is_program {
            refuse!("program", "runs in a scenario, and not in a live tracker. Give the data as the signal `samples`");
        }
        method.check()?;
        if method.predictor.basis() == Basis::Derivative {
            refuse!("predictor.kind", "taylor needs the exact time derivative, which live data lacks. Use taylor-fd");
        }
        if method.lead.is_some() && method.ahead.is_none() {
            refuse!("ahead", "is missing. A lead needs the delay from a sample to its answer, over the sampling time");
        }
        problem.cost.check_thread()?;
        let (mut sample, factorisation) = (Sample::new(problem), Factorisation::default());
        let (algorithm, shown) = start(problem, method, &factorisation, &mut sample, x0, first)?;
        let (problem, method) = (problem.clone(), method.clone());
        Ok(Self {
            problem,
            method,
            factorisation,
            algorithm,
            sample,
            checkpoint: Checkpoint::default(),
            shown,
            multipliers: Mutex::default(),
        })
    }

    /// Starts again, exactly as a new tracker would, but keeps the factorisations. A refusal changes nothing.
    pub fn reset(&mut self, first: &[f64], x0: &[f64]) -> Result<()> {
        self.problem.cost.check_thread()?;
        (self.algorithm, self.shown) =
            start(&self.problem, &self.method, &self.factorisation, &mut self.sample, x0, first)?;
        Ok(())
    }

    /// What `predict` or `correct` last returned.
    pub fn x(&self) -> &[f64] {
        &self.shown.x
    }

    /// How the last correction ended.
    pub fn status(&self) -> Status {
        if is_finite(self.x()) { self.algorithm.status() } else { Status::Diverged }
    }

    /// The evaluations that the steps have made so far.
    pub fn counts(&self) -> Counts {
        self.shown.counts
    }

    /// The multiplier of the constraint, for which `∇f(x) = Aᵀw`. Empty without a constraint. A
    /// [`Quadratic`](crate::Quadratic) has one for each row of A and then, if x has bounds, one for each variable: positive at a
    /// lower side, and negative at an upper one.
    pub fn w(&self) -> &[f64] {
        let Self { problem, shown, .. } = self;
        if problem.standard_form.is_none() {
            return &shown.w;
        }
        shown.found.get_or_init(|| {
            let (mut multipliers, (sample, places)) = (lock(&self.multipliers), shown.sample.split_at(shown.x.len()));
            *multipliers = multipliers.take().or_else(|| Multipliers::new(problem));
            multipliers
                .as_mut()
                .map_or(Vec::new(), |multipliers| multipliers.at(problem, &shown.x, sample, places).to_vec())
        })
    }

    /// The y of `Ax + By = c` from the last step, and zeros before the first. Empty without B.
    pub fn y(&self) -> &[f64] {
        &self.shown.y
    }
}

fn start(
    problem: &Problem,
    method: &Method,
    factorisation: &Factorisation,
    sample: &mut Sample,
    x0: &[f64],
    first: &[f64],
) -> Result<(Algorithm, Shown)> {
    check::vector("x0", x0, problem.cost.dimension(), "variable")?;
    sample.read(problem, first, x0, true)?;
    sample.check_rows(x0)?;
    if !sample.is_defined_at(problem, x0, false) {
        refuse!("sample", "gives a gradient that is not finite at x0");
    }
    let mut algorithm = Algorithm::new(
        problem,
        method,
        Start { x0, sample: &sample.values, ts: 0.0, ahead: method.ahead.unwrap_or(0.0), factorisation },
    )?;
    algorithm.advance(&sample.values, &[])?;
    let mut shown = Shown { x: algorithm.x().to_vec(), ..Shown::default() };
    shown.update(problem, &mut algorithm);
    Ok((algorithm, shown))
}

impl fmt::Debug for Tracker {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Tracker")
            .field("problem", &self.problem)
            .field("method", &self.method)
            .field("status", &self.status())
            .field("x", &self.x())
            .finish_non_exhaustive()
    }
}
