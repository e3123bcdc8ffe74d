//! The prediction-correction loop, one sample at a time.
//!
//! A predictor can only read `history`, and a sample enters it in [`Tracker::correct`], after the
//! prediction for that sample has been made. No prediction can therefore see the future.

use std::collections::VecDeque;

use super::cost::Model;
use super::linalg::add_scaled;
use super::method::Method;
use super::predictor::{Basis, Weights, check_weights};
use super::problem::Problem;
use super::solver::{Counts, Solver};
use crate::check;
use crate::error::{Result, refuse};
use crate::limits::HORIZON;

/// The latest vectors of a sequence, newest first, in buffers that are reused.
struct History {
    items: VecDeque<Vec<f64>>,
    depth: usize,
}

impl History {
    fn push(&mut self, item: &[f64]) {
        let spare = if self.items.len() == self.depth { self.items.pop_back() } else { None };
        let mut buffer = spare.unwrap_or_default();
        item.clone_into(&mut buffer);
        self.items.push_front(buffer);
    }

    fn iter(&self) -> impl Iterator<Item = &[f64]> {
        self.items.iter().map(Vec::as_slice)
    }
}

/// Everything that happened within one sample.
#[derive(Clone, Default)]
pub(crate) struct Trace {
    pub start: Vec<f64>,
    pub weights: Vec<f64>,
    /// The samples, or for `solution` the iterates, that the weights were applied to.
    pub past: Vec<Vec<f64>>,
    pub predicted_cost: Option<Model>,
    pub predictions: Vec<Vec<f64>>,
    pub corrections: Vec<Vec<f64>>,
}

/// Follows the optimum of a [`Problem`] as its samples arrive.
///
/// Call [`predict`](Self::predict) while waiting for a sample and [`correct`](Self::correct) when it
/// arrives.
pub struct Tracker {
    problem: Problem,
    solver: Box<dyn Solver>,
    predictor: Box<dyn Weights>,
    /// In a network, each agent learns its own weights from its own costs.
    agents: Vec<Box<dyn Weights>>,
    /// Whether the weights are a user's, and so are checked.
    custom: bool,
    basis: Basis,
    np: usize,
    nc: usize,
    history: History,
    /// What passes between phases: x, or w for a dual solver.
    state: Vec<f64>,
    dual: bool,
    x: Vec<f64>,
    /// Where the gradient stands for a cost whose Hessian moves, for a predictor that learns.
    probe: Vec<f64>,
    scratch: Vec<f64>,
    encoded: Vec<f64>,
    /// The values of the parts that move, as they were last predicted.
    places: Vec<f64>,
    /// The rate of change of the newest sample, and the sampling time, for `taylor`.
    rate: (Vec<f64>, f64),
    predicted: bool,
    counts: Counts,
    pub(crate) trace: Option<Trace>,
}

impl Tracker {
    /// Starts at `x0`, uncorrected, knowing only the `first` sample. A dual solver starts at `w = 0`.
    pub fn new(problem: &Problem, method: &Method, x0: &[f64], first: &[f64]) -> Result<Self> {
        method.check()?;
        if method.predictor.entry().basis == Basis::Derivative {
            refuse!("predictor.kind", "taylor needs the exact time derivative, which live data lacks. Use taylor-fd");
        }
        check::vector("x0", x0, problem.cost.dimension(), "variable")?;
        let mut tracker = Self::waiting(problem, method, x0, 0.0)?;
        tracker.correct(first)?;
        Ok(tracker)
    }

    /// A tracker that has not seen its first sample yet.
    pub(crate) fn waiting(problem: &Problem, method: &Method, x0: &[f64], ts: f64) -> Result<Self> {
        let entry = method.predictor.entry();
        problem.check_predictor(&method.predictor)?;
        let predictor = method.predictor.build();
        let learners =
            problem.network.as_ref().filter(|_| predictor.learns()).map_or(0, |network| network.degrees.len());
        check::count("predictor.depth", predictor.depth(), 1, HORIZON)?;
        Ok(Self {
            problem: problem.clone(),
            places: vec![0.0; problem.moving.width()],
            solver: problem.solver(&method.solver)?,
            history: History { items: VecDeque::new(), depth: predictor.depth() },
            predictor,
            agents: (0..learners).map(|_| method.predictor.build()).collect(),
            custom: method.predictor.is_custom(),
            basis: entry.basis,
            np: method.np(),
            nc: method.nc,
            state: if problem.constraint.is_some() { vec![0.0; problem.multipliers()] } else { x0.to_vec() },
            dual: problem.constraint.is_some(),
            x: x0.to_vec(),
            probe: x0.to_vec(),
            scratch: vec![0.0; x0.len()],
            encoded: Vec::new(),
            rate: (Vec::new(), ts),
            predicted: false,
            counts: Counts::default(),
            trace: None,
        })
    }

    /// Takes the prediction steps and returns the estimate of the next optimum. A second call before
    /// the next sample changes nothing. With custom weights that are not valid it takes no steps, and
    /// [`correct`](Self::correct) says why.
    pub fn predict(&mut self) -> &[f64] {
        _ = self.take_prediction_steps();
        self.solver.pair().report(&self.state, &mut self.x);
        &self.x
    }

    /// Takes the correction steps on a new sample, predicting first if that was not done, and returns
    /// the new iterate. A refused sample leaves the tracker as it was.
    ///
    /// A step that is too large is not an error: the iterates grow, and in the end are not finite.
    pub fn correct(&mut self, sample: &[f64]) -> Result<&[f64]> {
        let (cost, width) = (self.problem.cost.clone(), self.places.len());
        check::vector(
            "sample",
            sample,
            cost.data_length() + width,
            if width == 0 { "measurement" } else { "measurement and each value that moves" },
        )?;
        let (data, places) = sample.split_at(cost.data_length());
        if width > 0 {
            self.problem.placement(places).checked(|| "this sample".into())?;
        }
        if !self.history.items.is_empty() {
            self.take_prediction_steps()?;
        }
        let mut encoded = std::mem::take(&mut self.encoded);
        encoded.resize(cost.sample_length(), 0.0);
        cost.encode(data, &mut encoded);
        encoded.extend_from_slice(places);
        self.advance(&encoded, &[]);
        self.encoded = encoded;
        Ok(&self.x)
    }

    /// The current iterate.
    pub fn x(&self) -> &[f64] {
        &self.x
    }

    /// The evaluations made so far.
    pub fn counts(&self) -> Counts {
        self.counts
    }

    /// The multiplier of the constraint, for which `∇f(x) = Aᵀw`. Empty without a constraint.
    pub fn w(&self) -> &[f64] {
        if self.dual { &self.state } else { &[] }
    }

    /// The y of `Ax + By = c` from the last step, and zeros before the first. Empty without B.
    pub fn y(&self) -> &[f64] {
        self.solver.y()
    }

    /// Takes the prediction steps, and returns the places and the cost that they were taken on. None before the
    /// first sample.
    pub(crate) fn forecast(&mut self) -> Option<(&[f64], &Model)> {
        self.history.items.front()?;
        self.take_prediction_steps().ok()?;
        Some((&self.places, self.solver.pair().model()))
    }

    /// The weights of the next prediction, or those of the first agent.
    pub(crate) fn weights(&mut self) -> &[f64] {
        self.agents.first_mut().unwrap_or(&mut self.predictor).weights(self.history.items.len())
    }

    fn take_prediction_steps(&mut self) -> Result<()> {
        if self.predicted {
            return Ok(());
        }
        let weights = self.predictor.weights(self.history.items.len());
        if self.custom {
            check_weights(weights, self.history.items.len()).map_err(|e| e.within("predictor"))?;
        }
        self.predicted = true;
        let length = self.problem.cost.sample_length();
        if self.np > 0 && !self.places.is_empty() {
            self.places.fill(0.0);
            weights
                .iter()
                .zip(self.history.iter())
                .for_each(|(w, past)| add_scaled(&mut self.places, *w, &past[length..]));
            if self.basis == Basis::Derivative {
                add_scaled(&mut self.places, self.rate.1, &self.rate.0[length..]);
            }
            self.solver.place(&self.problem.placement(&self.places));
        }
        let (pair, costs) = (self.solver.pair(), self.history.iter().map(|sample| &sample[..length]));
        match self.basis {
            Basis::Nothing => {}
            Basis::Iterates => {
                self.state.fill(0.0);
                weights.iter().zip(self.history.iter()).for_each(|(w, past)| add_scaled(&mut self.state, *w, past));
                pair.guard(&self.history.items[0], &mut self.state);
            }
            // The last stage stays as it is.
            Basis::Plan => self.state.copy_within(self.problem.stage.unwrap_or(0).., 0),
            _ if self.np == 0 => {}
            _ if !self.agents.is_empty() => {
                let (size, blend) = (length / self.agents.len(), &mut pair.model().sample);
                blend.fill(0.0);
                for (i, (agent, own)) in self.agents.iter_mut().zip(blend.chunks_exact_mut(size)).enumerate() {
                    let terms = agent.weights(self.history.items.len()).iter().zip(self.history.iter());
                    terms.for_each(|(weight, past)| add_scaled(own, *weight, &past[i * size..][..size]));
                }
            }
            Basis::Costs => pair.model().set_blend(weights, costs),
            Basis::Expansion => {
                pair.model().set_blend(weights, costs);
                pair.model().expand_at(&self.x);
            }
            Basis::Derivative => {
                pair.model().set_taylor(&self.x, &self.history.items[0][..length], &self.rate.0[..length], self.rate.1)
            }
        }
        if let Some(trace) = &mut self.trace {
            *trace = Trace {
                start: self.x.clone(),
                weights: weights.to_vec(),
                past: self.history.iter().take(weights.len()).map(<[f64]>::to_vec).collect(),
                predicted_cost: (self.np > 0).then(|| pair.model().clone()),
                ..Trace::default()
            };
            if self.basis == Basis::Iterates {
                pair.report(&self.state, &mut self.scratch);
                trace.predictions.push(self.scratch.clone());
            }
        }
        self.solver.run(self.np, &mut self.state, &mut self.counts, self.trace.as_mut().map(|t| &mut t.predictions));
        Ok(())
    }

    /// One whole sample, already encoded. The first is only recorded: x₀ stays uncorrected.
    pub(crate) fn advance(&mut self, sample: &[f64], rate: &[f64]) {
        let steps = if self.history.items.is_empty() {
            0
        } else {
            // Only custom weights can be refused, and `correct` has checked those.
            _ = self.take_prediction_steps();
            self.nc
        };
        self.predicted = false;
        let (cost, places) = sample.split_at(sample.len() - self.places.len());
        self.solver.pair().model().set_exact(cost);
        if !places.is_empty() {
            self.solver.place(&self.problem.placement(places));
        }
        self.solver.run(steps, &mut self.state, &mut self.counts, self.trace.as_mut().map(|t| &mut t.corrections));
        let pair = self.solver.pair();
        pair.report(&self.state, &mut self.x);
        self.history.push(if self.basis == Basis::Iterates { &self.state } else { sample });
        if self.basis == Basis::Derivative {
            rate.clone_into(&mut self.rate.0);
        }
        if let Some(size) = sample.len().checked_div(self.agents.len()) {
            self.agents.iter_mut().zip(sample.chunks_exact(size)).for_each(|(agent, own)| agent.observe(own));
        } else if self.predictor.learns() {
            if pair.model().cost.is_affine() {
                self.predictor.observe(sample);
            } else {
                pair.model().gradient(&self.probe, &mut self.scratch);
                self.counts.gradients += 1;
                self.predictor.observe(&[&self.scratch, places].concat());
            }
        }
    }
}
