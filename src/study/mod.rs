//! The kinds of study, behind one interface for the page and the command line.

pub mod batch;
pub mod charts;
pub mod finding;
mod heat;
mod paper;
pub mod parameters;
mod regimes;
mod reproduce;
pub mod rival;
pub mod settings;
mod sweep;
mod tuner;

use batch::{Batch, Job, Outcome};
use heat::{Heat, HeatReport};
use reproduce::{ReproduceReport, Reproduction};
use serde::{Deserialize, Serialize};
use sweep::{Range, Sweep, SweepReport};
use tuner::{Setting, TuneReport, Tuner};

use crate::check;
use crate::error::Result;
use crate::run::clock::Measure;
use crate::run::csv::cell;
use crate::run::memo::Memo;
use crate::scenario::Spec;
use crate::text::inert;

#[derive(Clone, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(tag = "kind"))]
#[serde(rename_all = "kebab-case", rename_all_fields = "camelCase", deny_unknown_fields)]
pub enum Request {
    Sweep {
        x: Range,
        #[cfg_attr(test, ts(optional))]
        measure: Option<Measure>,
    },
    Heat {
        x: Range,
        y: Range,
        method: usize,
        #[cfg_attr(test, ts(optional))]
        measure: Option<Measure>,
    },
    Tune {
        budget: usize,
        max_nc: usize,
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
    Tune(TuneReport),
    Reproduce(ReproduceReport),
}

pub enum Design {
    Sweep(Sweep),
    Heat(Heat),
    Tune(Tuner),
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
    /// What the tuner has added round its winners, round by round.
    rounds: Vec<Vec<Setting>>,
}

impl Plan {
    /// Checks a request, and cuts its work into jobs.
    pub fn new(spec: &Spec, mut request: Request) -> Result<Self> {
        if let Request::Heat { method, .. } | Request::Tune { method, .. } = request {
            check::count("method", method, 0, spec.methods.len().saturating_sub(1))?;
        }
        let memo = Memo::default();
        match &mut request {
            Request::Sweep { x, .. } => x.complete(spec, &*spec.compile(&memo)?, None)?,
            Request::Heat { x, y, method, .. } => {
                let instance = spec.compile(&memo)?;
                [x, y].into_iter().try_for_each(|range| range.complete(spec, &instance, Some(*method)))?;
            }
            Request::Tune { .. } => _ = spec.compile(&memo)?,
            Request::Reproduce { .. } => {}
        }
        let mut plan = Self { request, jobs: Vec::new(), rounds: Vec::new() };
        let mut batch = Batch { memo, ..Study::new(spec, &plan)?.batch };
        batch.plan()?;
        plan.jobs = batch.jobs;
        Ok(plan)
    }
}

impl Study {
    pub fn new(spec: &Spec, plan: &Plan) -> Result<Self> {
        let measure = match plan.request {
            Request::Sweep { measure, .. } | Request::Heat { measure, .. } | Request::Tune { measure, .. } => measure,
            Request::Reproduce { .. } => None,
        };
        let mut batch = Batch { jobs: plan.jobs.clone(), measure: measure.unwrap_or_default(), ..Batch::default() };
        let design = match &plan.request {
            Request::Sweep { x, .. } => Design::Sweep(Sweep::new(spec, x, &mut batch)?),
            Request::Heat { x, y, method, .. } => Design::Heat(Heat::new(spec, x, y, *method, &mut batch)?),
            Request::Tune { budget, max_nc, method, .. } => {
                let mut tuner = Tuner::new(spec, *budget, *max_nc, *method, &mut batch)?;
                plan.rounds.iter().try_for_each(|settings| tuner.add(settings, &mut batch))?;
                Design::Tune(tuner)
            }
            Request::Reproduce { data, seed } => Design::Reproduce(Reproduction::new(
                spec.problem.definition().signal().filter(|_| *data),
                *seed,
                &mut batch,
            )?),
        };
        Ok(Self { batch, design, spec: spec.clone(), plan: plan.clone() })
    }

    /// Once every job is done, replaces them by a further round, if their outcomes call for one, and returns its plan.
    pub fn refine(&mut self) -> Option<&Plan> {
        let Design::Tune(tuner) = &mut self.design else { return None };
        let settings = Some(tuner.refinement(&self.batch)).filter(|settings| !settings.is_empty())?;
        tuner.add(&settings, &mut self.batch).ok()?;
        self.batch.plan_last();
        self.plan.rounds.push(settings);
        self.plan.jobs.clone_from(&self.batch.jobs);
        Some(&self.plan)
    }

    /// Gives a scenario the study's processor, where that bears on the errors.
    fn timed(&self, mut spec: Spec) -> Spec {
        if self.batch.measure == Measure::Ready && (spec.step_time.is_none() || matches!(self.design, Design::Tune(_)))
        {
            spec.step_time = Some(self.batch.step_time());
        }
        spec
    }

    /// What the study holds fixed, for the foot of its figure.
    pub fn settings(&self) -> Vec<String> {
        let (mut spec, mut varied) = match &self.design {
            Design::Sweep(sweep) => (self.spec.clone(), vec![sweep.axis.entry]),
            Design::Heat(heat) => (self.spec.clone(), vec![heat.x.entry, heat.y.entry]),
            Design::Tune(_) => (self.spec.clone(), vec![&parameters::ORDER, &parameters::NP, &parameters::NC]),
            Design::Reproduce(paper) => (paper.robots.specs[0].clone(), vec![&parameters::TS]),
        };
        if let Design::Heat(Heat { method, .. }) | Design::Tune(Tuner { method, .. }) = &self.design {
            spec.methods = vec![spec.methods.swap_remove(*method)];
        }
        varied.extend((self.batch.measure == Measure::Sample).then_some(&parameters::STEP_TIME));
        settings::settings(&self.timed(spec), &varied)
    }

    pub fn report(&self) -> Report {
        match &self.design {
            Design::Sweep(sweep) => Report::Sweep(sweep.report(&self.batch)),
            Design::Heat(heat) => Report::Heat(heat.report(&self.batch)),
            Design::Tune(tuner) => Report::Tune(tuner.report(&self.batch)),
            Design::Reproduce(reproduction) => Report::Reproduce(reproduction.report(&self.batch)),
        }
    }

    /// The scenario that shows a cell, and which of its methods the cell is.
    pub fn open(&self, cell: usize) -> Option<(Spec, usize)> {
        let (spec, method) = match &self.design {
            Design::Sweep(sweep) => sweep.open(cell),
            Design::Heat(heat) => heat.open(cell),
            Design::Tune(tuner) => tuner.open(cell),
            Design::Reproduce(reproduction) => reproduction.open(cell),
        }?;
        Some((self.timed(spec), method))
    }

    /// The report with one row for each run.
    pub fn write_csv(&self, out: impl std::io::Write) -> std::io::Result<()> {
        let mut table = csv::Writer::from_writer(out);
        let status = |cell: usize| self.batch.outcome(cell).map_or("", Outcome::word).to_owned();
        let [error, bound] = if self.batch.measure == Measure::Ready {
            ["deliveredAsymptotic", "deliveredBound"]
        } else {
            ["asymptotic", "bound"]
        };
        match self.report() {
            Report::Sweep(report) => {
                table.write_record([
                    report.axis.parameter,
                    "method",
                    "status",
                    error,
                    bound,
                    "slope",
                    "regimeSlope",
                    "cause",
                ])?;
                for (curve, i) in
                    report.methods.iter().flat_map(|curve| (0..curve.cells.len()).map(move |i| (curve, i)))
                {
                    let head = [cell(Some(report.axis.values[i])), inert(&curve.label), status(curve.cells[i])];
                    let regime =
                        curve.regimes.iter().find(|regime| (regime.from..=regime.to).contains(&report.axis.values[i]));
                    let numbers = [curve.asymptotic[i], curve.bound[i], curve.slope, regime.map(|regime| regime.slope)];
                    let cause = regime.and_then(|regime| regime.cause).map_or("", regimes::Cause::words);
                    table.write_record(head.into_iter().chain(numbers.map(cell)).chain([cause.into()]))?;
                }
            }
            Report::Heat(report) => {
                table.write_record([report.x.parameter, report.y.parameter, "status", error])?;
                for (y, row) in report.y.values.iter().zip(&report.cells) {
                    for (x, at) in report.x.values.iter().zip(row) {
                        table.write_record([
                            cell(Some(*x)),
                            cell(Some(*y)),
                            status(*at),
                            cell(self.batch.asymptotic(*at)),
                        ])?;
                    }
                }
            }
            Report::Tune(report) => {
                table.write_record(["order", "np", "nc", "status", error])?;
                for c in report.candidates {
                    table.write_record(
                        [c.order, c.np, c.nc]
                            .map(|n| n.to_string())
                            .into_iter()
                            .chain([status(c.cell), cell(c.asymptotic)]),
                    )?;
                }
            }
            Report::Reproduce(report) => {
                table.write_record(["table", "method", "group", "column", "ours", "paper"])?;
                for (source, (label, row)) in
                    report.tables.iter().flat_map(|source| source.rows.iter().map(move |row| (source, row)))
                {
                    for ((group, column), entry) in source.columns.iter().zip(row) {
                        table.write_record([
                            source.title,
                            label,
                            group,
                            column,
                            &cell(entry.ours),
                            &cell(Some(entry.paper)),
                        ])?;
                    }
                }
            }
        }
        table.flush()
    }
}
