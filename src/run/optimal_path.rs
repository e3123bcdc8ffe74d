//! The problem's side of a run: each sample and its optimum, whichever methods follow them.

use std::rc::Rc;

use foretrack_core::bounds::{Changes, Differences};
use foretrack_core::linalg::{add_scaled, distance, norm};
use foretrack_core::moving::Part;
use foretrack_core::prox::ProxCopy;
use foretrack_core::reference::{Failure, Optimum, Reference, accept};

use super::closed_loop::ClosedLoop;
use super::constraints::ConstraintWatch;
use super::failure::refusal;
use super::frames::Frames;
use super::instance::{Instance, Variation};
use super::truth::Truth;
use crate::error::{Error, Result};
use crate::text::number;

/// One sample, as the methods and the recording meet it.
pub struct SolvedSample {
    pub k: usize,
    /// That of the cost, and then the values of the parts that move.
    pub sample: Vec<f64>,
    /// The sample's time derivative, if a method needs it.
    pub rate: Vec<f64>,
    pub optimum: Vec<f64>,
    /// w* and then y*, with a constraint.
    pub dual: Vec<f64>,
    /// What errors are measured to, if that is not the optimum: the true signal, or the optimum without noise.
    pub truth: Vec<f64>,
    /// The largest `‖x*‖` so far.
    pub size: f64,
    /// The size of the problem so far, against which divergence is judged.
    pub scale: f64,
}

/// What has been solved for, kept so that other methods can follow the same path.
pub struct PathCache {
    pub optimum: Frames,
    /// The size, the scale, and then `dual`.
    pub scalars: Frames,
    /// Of no width where there is no room. They are then made again from the source.
    pub samples: Frames,
}

pub struct OptimalPath {
    pub instance: Rc<Instance>,
    pub now: SolvedSample,
    /// Samples whose optimum has been solved for.
    pub solved: usize,
    /// The largest `‖x*‖` so far.
    pub size: f64,
    /// No optimum so far is further than this from the true one.
    pub accuracy: f64,
    /// The length of the optimal path so far.
    pub travelled: f64,
    /// `‖w*₀‖`, with a constraint.
    pub first_multiplier: Option<f64>,
    pub cache: Option<PathCache>,
    pub constraints: ConstraintWatch,
    reference: Box<dyn Reference>,
    /// The regularizer where it last was, if it moves.
    set: ProxCopy,
    /// In a closed loop, the path is that of a plant which follows each optimum at once.
    ideal: Option<ClosedLoop>,
    /// The last optimum solved for, from which the next solve starts.
    latest: Optimum,
    previous: Vec<f64>,
    /// The largest `‖x*‖` that the data suggests.
    reach: f64,
    differences: Option<Differences>,
    /// Of c, if it moves.
    shifts: Option<Differences>,
    failure: Option<Error>,
    truth: Option<Truth>,
    /// Delays, in samples, and the true optimum so long after the sample before the present one.
    when_ready: (Vec<f64>, Frames),
    data: Vec<f64>,
    gradient: Vec<f64>,
}

impl OptimalPath {
    /// `order` is the highest difference of the samples that a bound will ask for.
    pub fn new(instance: Rc<Instance>, reference: Box<dyn Reference>, order: usize) -> Self {
        let (n, problem) = (instance.dimension(), &instance.problem);
        Self {
            now: SolvedSample {
                k: 0,
                sample: vec![0.0; instance.problem.sample_length()],
                rate: vec![0.0; instance.problem.sample_length()],
                optimum: instance.guess.clone(),
                dual: vec![0.0; instance.problem.multipliers() + instance.problem.coupled_length()],
                size: 0.0,
                truth: vec![0.0; if instance.against_signal || instance.truth_differs { n } else { 0 }],
                scale: 0.0,
            },
            solved: 0,
            size: 0.0,
            accuracy: 0.0,
            travelled: 0.0,
            first_multiplier: None,
            cache: None,
            constraints: ConstraintWatch::default(),
            reference,
            set: ProxCopy::new(problem.regularizer.as_ref().filter(|_| problem.moving.moves_set())),
            ideal: ClosedLoop::new(&instance, 0.0),
            latest: instance.first_guess(),
            previous: instance.guess.clone(),
            reach: 0.0,
            differences: matches!(instance.variation, Variation::Measured).then(|| Differences::new(n, order)),
            shifts: instance
                .problem
                .moving
                .0
                .iter()
                .find(|(part, _)| *part == Part::C)
                .map(|(_, length)| Differences::new(*length, order)),
            failure: None,
            truth: None,
            when_ready: (Vec::new(), Frames::new(n)),
            data: vec![0.0; problem.data_length()],
            gradient: vec![0.0; n],
            instance,
        }
    }

    /// ‖A‖/μ, which carries a change of q to the dual gradient, and one of w back to x.
    fn gain(&self) -> f64 {
        let problem = &self.instance.problem;
        problem.constraint.as_ref().map_or(1.0, |constraint| constraint.spectrum.l.sqrt() / problem.curvature.mu)
    }

    /// The constants C₀ and C(I), from the samples so far where they are measured. A change of c counts as the
    /// change of q that moves the dual gradient as far.
    pub fn changes(&self) -> Option<Changes> {
        let mut changes = match self.instance.variation {
            Variation::Known(changes) => changes,
            _ => self.differences.as_ref()?.largest,
        };
        self.shifts.iter().for_each(|shifts| add_scaled(&mut changes, 1.0 / self.gain(), &shifts.largest));
        Some(changes)
    }

    /// How far the optimum can move in a sample: C₀·Ts/μ by Lemma 2, and what a moving c adds through w.
    pub fn movement(&self) -> Option<f64> {
        let problem = &self.instance.problem;
        let through_w =
            self.shifts.as_ref().map_or(0.0, |shifts| self.gain() * shifts.largest[0] / problem.solver_curvature().mu);
        Some(self.changes()?[0] / problem.curvature.mu + through_w)
    }

    /// How large rounding may make the error of a method that extrapolates at this order, and whose solver magnifies
    /// it by `condition`. Samples carry the rounding of their time too, which grows along the path.
    pub fn rounding(&self, order: usize, condition: f64) -> f64 {
        let size = self.size.max(self.reach);
        f64::EPSILON * (8.0 * condition.max(8.0) * size + f64::from(1 << order) * (4.0 * size + self.travelled))
    }

    /// Makes sample k the present one: the next to be solved for or, with a cache, any before it.
    pub fn visit(&mut self, k: usize, with_rate: bool) -> Result<()> {
        self.now.k = k;
        if !self.play_back(k) {
            self.failure = self.failure.take().or_else(|| self.solve(k).err());
            self.failure.clone().map_or(Ok(()), Err)?;
        }
        if with_rate {
            self.instance.rate(k, &mut self.data, &mut self.now.rate);
        }
        if self.instance.against_signal {
            self.instance.source.truth(k, &mut self.now.truth);
        }
        self.when_ready.0.clear();
        self.when_ready.1.values.clear();
        if self.instance.truth_differs {
            self.solve_truth(None)?;
        }
        Ok(())
    }

    /// Against the truth, solves for the optimum at the moment when an answer to the sample before was ready, unless
    /// that has been done. At a sample's own time there is no need.
    #[inline]
    pub fn solve_when_ready(&mut self, lateness: f64) -> Result<()> {
        let between = self.instance.against_truth && self.now.k > 0 && 0.0 < lateness && lateness < 1.0;
        if between && self.when_ready(lateness).is_none() { self.solve_truth(Some(lateness)) } else { Ok(()) }
    }

    pub fn when_ready(&self, lateness: f64) -> Option<&[f64]> {
        self.when_ready.1.get(self.when_ready.0.iter().position(|solved| *solved == lateness)?)
    }

    /// So long after the sample before, or else at the present one.
    fn solve_truth(&mut self, lateness: Option<f64>) -> Result<()> {
        let (now, instance) = (&mut self.now, &*self.instance);
        let truth = match &mut self.truth {
            Some(truth) => truth,
            none => none.insert(Truth::new(instance)?),
        };
        let position = lateness.map_or(now.k as f64, |lateness| (now.k - 1) as f64 + lateness);
        let (x, accuracy) = truth.solve(instance, position, &now.optimum, now.scale)?;
        self.accuracy = self.accuracy.max(accuracy);
        if let Some(lateness) = lateness {
            self.when_ready.0.push(lateness);
            self.when_ready.1.push(x);
        } else {
            now.truth.copy_from_slice(x);
        }
        Ok(())
    }

    fn play_back(&mut self, k: usize) -> bool {
        let Some(cache) = &self.cache else { return false };
        let (Some(optimum), Some([size, scale, dual @ ..])) = (cache.optimum.get(k), cache.scalars.get(k)) else {
            return false;
        };
        self.now.optimum.copy_from_slice(optimum);
        self.now.dual.copy_from_slice(dual);
        (self.now.size, self.now.scale) = (*size, *scale);
        if let Some(sample) = cache.samples.get(k) {
            self.now.sample.copy_from_slice(sample);
        } else {
            let previous = k.checked_sub(1).and_then(|before| cache.optimum.get(before));
            self.instance.sample(k, previous.unwrap_or(&self.instance.guess), &mut self.data, &mut self.now.sample);
        }
        true
    }

    fn solve(&mut self, k: usize) -> Result<()> {
        let (instance, now) = (&*self.instance, &mut self.now);
        let (problem, cost) = (&instance.problem, &instance.problem.cost);
        let when = || format!("sample {k} (t = {})", number(k as f64 * instance.ts));
        match &mut self.ideal {
            Some(ideal) => ideal.sample(instance, k, &mut self.data, &mut now.sample),
            None => instance.sample(k, &self.latest.x, &mut self.data, &mut now.sample),
        }
        let (sample, places) = now.sample.split_at(cost.sample_length());
        if !places.is_empty() {
            let placement = problem.moving.at(places);
            problem.check_place(&mut self.set, placement, when).map_err(|e| e.within("problem"))?;
            self.reference.place(placement);
            self.shifts.iter_mut().zip(placement.get(Part::C)).for_each(|(shifts, c)| shifts.observe(c));
        }
        match &mut self.differences {
            Some(differences) if cost.has_static_hessian() => differences.observe(sample),
            Some(differences) => {
                cost.gradient(&instance.guess, sample, &mut self.gradient);
                differences.observe(&self.gradient);
            }
            None => {}
        }
        let found = self.reference.solve(sample, &mut self.latest);
        let (Optimum { x, w, y }, curvature) = (&self.latest, instance.problem.curvature);
        let length = norm(x);
        if cost.has_static_hessian() {
            self.reach = self.reach.max(norm(sample) / curvature.l);
        }
        let unread = problem.encoding_error(&self.data);
        let found = found.and_then(|accuracy| if length < 1e120 { Ok(accuracy) } else { Err(Failure::Unbounded) });
        let accuracy = found
            .and_then(|accuracy| accept(accuracy + unread, length.max(self.size).max(self.reach)))
            .map_err(|failure| refusal(failure, problem, &when()).within("problem"))?;
        (self.size, self.accuracy) = (self.size.max(length), self.accuracy.max(accuracy));
        self.travelled += distance(&self.previous, x);
        self.previous.copy_from_slice(x);
        self.ideal.iter_mut().for_each(|ideal| _ = ideal.act(instance, k, x));

        if k == 0 && !w.is_empty() {
            self.first_multiplier = Some(norm(w));
        }
        now.optimum.copy_from_slice(x);
        now.dual.iter_mut().zip(w.iter().chain(y)).for_each(|(dual, value)| *dual = *value);
        (now.size, now.scale) = (self.size, self.size.max(self.reach));
        if let Some(cache) = &mut self.cache {
            cache.optimum.push(x);
            cache.scalars.values.extend([now.size, now.scale].iter().chain(&now.dual));
            cache.samples.push(&now.sample);
        }
        self.solved += 1;
        Ok(())
    }
}
