//! The kinds of study, behind one interface for the page and the command line.

pub mod batch;
mod best_rival;
pub mod charts;
mod csv;
pub mod finding;
mod heat;
mod noise_limit;
mod paper;
pub mod parameters;
mod program_parameters;
mod regimes;
mod reproduce;
pub mod rival;
mod search;
mod seeds;
pub mod settings;
mod sweep;
mod tuner;

use batch::{Batch, Job};
use best_rival::{BestRival, RivalReport};
use foretrack_core::predictor::PredictorKind;
use heat::{Heat, HeatReport};
use reproduce::{ReproduceReport, Reproduction};
use search::{Search, Setting};
use seeds::{Seeds, SeedsReport};
use serde::{Deserialize, Serialize};
use sweep::{Range, Sweep, SweepReport};
use tuner::{TuneReport, Tuner};

use crate::check;
use crate::error::{Result, refuse};
use crate::limits::STUDY_CELLS;
use crate::run::clock::Measure;
use crate::run::memo::Memo;
use crate::run::metrics::Metric;
use crate::scenario::Spec;

#[derive(Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(tag = "kind"))]
#[serde(rename_all = "kebab-case", rename_all_fields = "camelCase", deny_unknown_fields)]
pub enum Request {
    Sweep {
        x: Range,
        #[cfg_attr(test, ts(optional))]
        measure: Option<Measure>,
        /// Whether each run has the processor that its scenario would have alone, and a range passes through
        /// the scenario's own value. Otherwise all share one processor.
        #[cfg_attr(test, ts(optional))]
        own_processor: Option<bool>,
        /// What is measured in place of the error.
        #[cfg_attr(test, ts(optional))]
        metric: Option<Metric>,
        /// How many times each run is made, with every seed raised by 0, 1, …
        #[cfg_attr(test, ts(optional))]
        seeds: Option<usize>,
    },
    Heat {
        x: Range,
        y: Range,
        method: usize,
        #[cfg_attr(test, ts(optional))]
        measure: Option<Measure>,
        /// As for a sweep.
        #[cfg_attr(test, ts(optional))]
        own_processor: Option<bool>,
        /// What is measured in place of the error.
        #[cfg_attr(test, ts(optional))]
        metric: Option<Metric>,
        /// How many times each run is made, with every seed raised by 0, 1, …
        #[cfg_attr(test, ts(optional))]
        seeds: Option<usize>,
    },
    /// Each method's error over time, averaged over seeds.
    Seeds {
        seeds: usize,
        #[cfg_attr(test, ts(optional))]
        measure: Option<Measure>,
        #[cfg_attr(test, ts(optional))]
        metric: Option<Metric>,
    },
    Tune {
        budget: usize,
        max_nc: usize,
        method: usize,
        #[cfg_attr(test, ts(optional))]
        measure: Option<Measure>,
    },
    /// The best method on the same processor and with the solver of `method` that does not extrapolate the cost.
    Rival {
        method: usize,
        #[cfg_attr(test, ts(optional))]
        measure: Option<Measure>,
    },
    /// With `data`, the scenario's signal is used for the graph table.
    Reproduce { data: bool, seed: u32 },
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Report {
    Sweep(SweepReport),
    Heat(HeatReport),
    Seeds(SeedsReport),
    Tune(TuneReport),
    Rival(Box<RivalReport>),
    Reproduce(ReproduceReport),
}

pub enum Design {
    Sweep(Sweep),
    Heat(Heat),
    Seeds(Seeds),
    Tune(Tuner),
    Rival(BestRival),
    Reproduce(Reproduction),
}

pub struct Study {
    pub batch: Batch,
    pub design: Design,
    spec: Spec,
    plan: Plan,
}

/// All that making a study needs to know of its problems as they are built. With it, the page can hold
/// the study without setting any of them up.
#[derive(Clone, Serialize, Deserialize)]
pub struct Plan {
    /// With its ranges complete.
    request: Request,
    jobs: Vec<Job>,
    /// See [`best_rival::optional_predictors`].
    predictors: Vec<PredictorKind>,
    /// Whether the tuner leaves out leads and spans, with which its work would be over the limit.
    plain: bool,
    /// What a search has added, round by round.
    rounds: Vec<Round>,
}

#[derive(Clone, Serialize, Deserialize)]
enum Round {
    Settings(Vec<Setting>),
    /// The tuner's choice after its contenders, and the levels of noise at which to race them.
    Noise(Vec<Setting>, Vec<f64>),
}

impl Plan {
    /// Checks a request, and cuts its work into jobs.
    pub fn new(spec: &Spec, mut request: Request) -> Result<Self> {
        if let Request::Heat { method, .. } | Request::Tune { method, .. } | Request::Rival { method, .. } = request {
            check::count("method", method, 0, spec.methods.len().saturating_sub(1))?;
        }
        let (memo, mut predictors) = (Memo::default(), Vec::new());
        match &mut request {
            Request::Sweep { x, .. } => x.complete(spec, &*spec.compile(&memo)?, None)?,
            Request::Heat { x, y, method, .. } => {
                let instance = spec.compile(&memo)?;
                [x, y].into_iter().try_for_each(|range| range.complete(spec, &instance, Some(*method)))?;
            }
            Request::Tune { .. } | Request::Seeds { .. } => _ = spec.compile(&memo)?,
            Request::Rival { method, .. } => {
                predictors = best_rival::optional_predictors(&*spec.compile(&memo)?, &spec.methods[*method]);
            }
            Request::Reproduce { .. } => {}
        }
        let mut plan = Self { request, jobs: Vec::new(), predictors, plain: false, rounds: Vec::new() };
        let mut batch = Batch { memo, ..Study::new(spec, &plan)?.batch };
        if let Err(error) = batch.plan() {
            let Request::Tune { .. } = plan.request else { return Err(error) };
            plan.plain = true;
            batch = Batch { memo: batch.memo, ..Study::new(spec, &plan)?.batch };
            batch.plan()?;
        }
        plan.jobs = batch.jobs;
        Ok(plan)
    }
}

impl Study {
    pub fn new(spec: &Spec, plan: &Plan) -> Result<Self> {
        let measure = match plan.request {
            Request::Sweep { measure, .. }
            | Request::Heat { measure, .. }
            | Request::Seeds { measure, .. }
            | Request::Tune { measure, .. }
            | Request::Rival { measure, .. } => measure,
            Request::Reproduce { .. } => None,
        };
        let is_search = matches!(plan.request, Request::Tune { .. } | Request::Rival { .. });
        let mut batch =
            Batch { jobs: plan.jobs.clone(), measure: measure.unwrap_or_default(), is_search, ..Batch::default() };
        match plan.request {
            Request::Sweep { own_processor, metric, seeds, .. }
            | Request::Heat { own_processor, metric, seeds, .. } => {
                (batch.own_processor, batch.metric, batch.seeds) = (own_processor == Some(true), metric, seeds);
            }
            Request::Seeds { seeds, metric, .. } => (batch.metric, batch.seeds) = (metric, Some(seeds)),
            _ => {}
        }
        check::count("seeds", batch.seeds.unwrap_or(1), 1, STUDY_CELLS)?;
        if let Some(metric) = batch.metric.filter(|_| batch.measure == Measure::Ready) {
            refuse!("measure", "cannot be ready: the {} is taken at the sample", metric.key());
        }
        let design = match &plan.request {
            Request::Sweep { x, .. } => Design::Sweep(Sweep::new(spec, x, &mut batch)?),
            Request::Heat { x, y, method, .. } => Design::Heat(Heat::new(spec, x, y, *method, &mut batch)?),
            Request::Seeds { .. } => Design::Seeds(Seeds::new(spec, &mut batch)?),
            Request::Tune { budget, max_nc, method, .. } => {
                Design::Tune(Tuner::new(spec, [*budget, *max_nc], *method, plan.plain, &mut batch)?)
            }
            Request::Rival { method, .. } => {
                Design::Rival(BestRival::new(spec, *method, &plan.predictors, &mut batch)?)
            }
            Request::Reproduce { data, seed } => Design::Reproduce(Reproduction::new(
                spec.problem.definition().signal().filter(|_| *data),
                *seed,
                &mut batch,
            )?),
        };
        let mut study = Self { batch, design, spec: spec.clone(), plan: plan.clone() };
        plan.rounds.iter().try_for_each(|round| study.add(round))?;
        Ok(study)
    }

    fn add(&mut self, round: &Round) -> Result<()> {
        match (&mut self.design, round) {
            (
                Design::Tune(Tuner { search, .. }) | Design::Rival(BestRival { search, .. }),
                Round::Settings(settings),
            ) => search.add(settings, &mut self.batch),
            (Design::Tune(tuner), Round::Noise(settings, levels)) => {
                tuner.noise.add(&tuner.search, settings, levels, &mut self.batch)
            }
            _ => Ok(()),
        }
    }

    fn next_round(&self) -> Option<Round> {
        let settings = |settings: Vec<Setting>| (!settings.is_empty()).then_some(Round::Settings(settings));
        match &self.design {
            Design::Rival(rivals) => settings(rivals.refinement(&self.batch)),
            Design::Tune(tuner) => settings(tuner.refinement(&self.batch)).or_else(|| {
                let chosen = *tuner.search.setting(tuner.report(&self.batch).best?.cell)?;
                let levels = tuner.noise.next_levels(&tuner.search, &self.batch);
                (chosen.order > 1 && !levels.is_empty())
                    .then(|| Round::Noise(noise_limit::contenders(&tuner.search, chosen, &self.batch), levels))
            }),
            _ => None,
        }
    }

    /// Once every job is done, replaces them by a further round, if their outcomes call for one, and returns its plan.
    pub fn refine(&mut self) -> Option<&Plan> {
        let (round, first) = (self.next_round()?, self.batch.groups.len());
        self.add(&round).ok()?;
        self.batch.plan_from(first);
        self.plan.rounds.push(round);
        self.plan.jobs.clone_from(&self.batch.jobs);
        Some(&self.plan)
    }

    /// Why the first run that could not be made failed. The tuner's trials of noise go far enough to fail.
    pub fn failure(&self) -> Option<String> {
        let asked = if let Design::Tune(tuner) = &self.design { tuner.search.tried.len() } else { usize::MAX };
        self.batch.outcomes.iter().take(asked).flatten().find_map(|outcome| outcome.message.clone())
    }

    /// Gives a scenario the study's processor, where that bears on the errors.
    fn timed(&self, mut spec: Spec) -> Spec {
        let bears = self.batch.measure == Measure::Ready || self.batch.has_lead();
        if bears && (spec.step_time.is_none() || matches!(self.design, Design::Tune(_))) {
            spec.step_time = Some(self.batch.step_time());
        }
        spec
    }

    /// What the study holds fixed, for the foot of its figure.
    pub fn settings(&self) -> Vec<String> {
        let (mut spec, mut varied) = match &self.design {
            Design::Sweep(sweep) => (self.spec.clone(), vec![sweep.axis.entry]),
            Design::Heat(heat) => (self.spec.clone(), vec![heat.x.entry, heat.y.entry]),
            Design::Seeds(_) => (self.spec.clone(), Vec::new()),
            Design::Tune(_) | Design::Rival(_) => (
                self.spec.clone(),
                vec![&parameters::ORDER, &parameters::NP, &parameters::NC, &parameters::LEAD, &parameters::SPAN],
            ),
            Design::Reproduce(paper) => (paper.robots.specs[0].clone(), vec![&parameters::TS]),
        };
        if let Design::Heat(Heat { method, .. }) | Design::Tune(Tuner { search: Search { method, .. }, .. }) =
            &self.design
        {
            spec.methods = vec![spec.methods.swap_remove(*method)];
        }
        let follows = self.batch.own_processor && spec.step_time.is_none();
        let is_untimed = self.batch.measure == Measure::Sample && !self.batch.has_lead();
        varied.extend((is_untimed || follows).then_some(&parameters::STEP_TIME));
        settings::settings(&self.timed(spec), &varied)
    }

    pub fn report(&self) -> Report {
        match &self.design {
            Design::Sweep(sweep) => Report::Sweep(sweep.report(&self.batch)),
            Design::Heat(heat) => Report::Heat(heat.report(&self.batch)),
            Design::Seeds(seeds) => Report::Seeds(seeds.report(&self.batch)),
            Design::Tune(tuner) => Report::Tune(tuner.report(&self.batch)),
            Design::Rival(rivals) => Report::Rival(Box::new(rivals.report(&self.batch))),
            Design::Reproduce(reproduction) => Report::Reproduce(reproduction.report(&self.batch)),
        }
    }

    /// The scenario that shows a cell, and which of its methods the cell is.
    pub fn open(&self, cell: usize) -> Option<(Spec, usize)> {
        let (spec, method) = match &self.design {
            Design::Sweep(sweep) => sweep.open(cell),
            Design::Heat(heat) => heat.open(cell),
            Design::Seeds(_) => None,
            Design::Tune(tuner) => tuner.open(cell),
            Design::Rival(rivals) => return rivals.open(cell),
            Design::Reproduce(reproduction) => reproduction.open(cell),
        }?;
        let measures = Some(
            spec.metrics()
                .into_iter()
                .chain(self.batch.metric.filter(|metric| !spec.metrics().contains(metric)))
                .collect::<Vec<_>>(),
        );
        Some((Spec { measures: measures.filter(|all| !all.is_empty()), ..self.timed(spec) }, method))
    }
}
