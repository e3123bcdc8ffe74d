//! Finds the best I, Np and Nc within a budget of solver steps for each sample, by measuring them. Where the delay
//! counts it tries leads too, and where there is noise, spans.

use foretrack_core::linalg::norm;
use foretrack_core::{Lead, Weights};
use serde::Serialize;

use super::batch::Batch;
use super::noise_limit::{NoiseLimit, NoiseTrials};
use super::search::{Search, Setting, around, ladder};
use crate::check;
use crate::error::Result;
use crate::limits::{HORIZON, ORDER, STUDY_CELLS};
use crate::run::clock::Measure;
use crate::scenario::Spec;
use crate::text::number;

#[derive(Clone, Copy, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
pub struct Candidate {
    /// 0 for correction only.
    pub order: usize,
    pub np: usize,
    pub nc: usize,
    /// Null if it diverged, or is still being computed.
    #[cfg_attr(test, ts(optional = false))]
    pub asymptotic: Option<f64>,
    pub cell: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lead: Option<Lead>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub span: Option<usize>,
}

impl Candidate {
    pub fn cost(&self) -> usize {
        self.np + self.nc
    }
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct TuneReport {
    pub budget: usize,
    pub max_nc: usize,
    pub measure: Measure,
    pub step_time: f64,
    pub best: Option<Candidate>,
    pub candidates: Vec<Candidate>,
    /// Absent if the problem has no noise to set, or none undoes the best.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub noise_limit: Option<NoiseLimit>,
    /// What noise would do to the best, and what was not tried, in words.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub warning: Option<String>,
}

pub struct Tuner {
    pub search: Search,
    max_nc: usize,
    /// Whether leads or spans were left out, to stay within the limit on work.
    is_cut_short: bool,
    pub noise: NoiseTrials,
}

impl Tuner {
    /// The candidates use the solver of `method`, on the processor that the budget just fits.
    /// With `plain`, they have no lead and no span.
    pub fn new(
        spec: &Spec,
        [budget, max_nc]: [usize; 2],
        method: usize,
        plain: bool,
        batch: &mut Batch,
    ) -> Result<Self> {
        check::count("budget", budget, 1, HORIZON)?;
        check::count("maxNc", max_nc, 0, HORIZON)?;
        let (mut search, mut settings) = (Search::new(spec, method, budget, spec.ts / budget as f64), Vec::new());
        for cost in ladder(budget, 40) {
            for nc in [0].into_iter().chain(ladder(max_nc.min(cost), 10)) {
                settings.extend(
                    if nc == cost { 0..=0 } else { 1..=ORDER }.map(|order| Setting::plain(order, cost - nc, nc)),
                );
            }
        }
        // At the sample a lead only aims away from what is measured.
        let leads: &[Lead] = if batch.measure == Measure::Ready { &[Lead::Answer, Lead::Cost] } else { &[] };
        let leading = |order: usize, nc: usize| {
            let splits = [0].into_iter().chain(Some(budget - nc).filter(|np| *np > 0));
            splits.flat_map(move |np| leads.iter().map(move |lead| Setting::plain(order, np, nc).with_lead(*lead)))
        };
        let ncs = |count: usize| ladder(max_nc.min(budget), count).into_iter();
        settings.extend(ncs(13).flat_map(|nc| (2..=ORDER).flat_map(move |order| leading(order, nc))));
        for order in 1..=4 {
            let predicting = [0]
                .into_iter()
                .chain(ncs(3))
                .filter(|nc| *nc < budget)
                .map(|nc| Setting::plain(order, budget - nc, nc));
            settings.extend(search.spanned(predicting.chain(ncs(3).flat_map(|nc| leading(order, nc)))));
        }
        let count = settings.len();
        settings.retain(|setting| !plain || setting.is_plain());
        search.add(&settings, batch)?;
        Ok(Self { search, max_nc, is_cut_short: settings.len() < count, noise: NoiseTrials::default() })
    }

    /// The settings still to be tried.
    pub fn refinement(&self, batch: &Batch) -> Vec<Setting> {
        let mut settings = self.plain_refinement(batch);
        settings.extend(self.search.neighbours(batch, |setting| !setting.is_plain() && setting.nc <= self.max_nc));
        let mut settings = self.search.untried(settings);
        settings.truncate((STUDY_CELLS + STUDY_CELLS / 2).saturating_sub(self.search.tried.len()));
        settings
    }

    /// Without a lead or a span: between the ladder's rungs, round the best of each of the leading orders, and at the
    /// whole budget with few prediction steps. There two errors may cancel, in a dip one step wide.
    fn plain_refinement(&self, batch: &Batch) -> Vec<Setting> {
        let (budget, mut orders, mut settings) = (self.search.budget, Vec::new(), Vec::new());
        let tried = self.search.tried.iter().map(|(setting, _)| setting).filter(|setting| setting.is_plain());
        for (_, best, _) in self.search.ranked(batch, Setting::is_plain) {
            if orders.len() == 3 || orders.contains(&best.order) {
                continue;
            }
            orders.push(best.order);
            let splits =
                tried.clone().filter(|other| other.steps() == best.steps() && [0, best.order].contains(&other.order));
            let ncs = around(best.nc, splits.map(|other| other.nc), 6);
            for cost in
                around(best.steps(), tried.clone().filter(|other| other.order == best.order).map(Setting::steps), 1)
            {
                if best.order == 0 {
                    settings.push([0, 0, cost]);
                } else {
                    settings.extend(ncs.iter().filter(|nc| **nc < cost).map(|nc| [best.order, cost - nc, *nc]));
                }
            }
        }
        let short = (1..=budget.min(60)).filter(|np| budget - np <= self.max_nc);
        settings.extend(short.flat_map(|np| (1..=ORDER).map(move |order| [order, np, budget - np])));
        settings.sort_unstable();
        settings.into_iter().map(|[order, np, nc]| Setting::plain(order, np, nc)).collect()
    }

    /// In order of cost.
    fn candidates(&self, batch: &Batch) -> Vec<Candidate> {
        let candidate = |&(Setting { order, np, nc, lead, span, .. }, cell): &(Setting, usize)| Candidate {
            order,
            np,
            nc,
            asymptotic: batch.asymptotic(cell),
            cell,
            lead,
            span,
        };
        let mut candidates: Vec<Candidate> = self.search.tried.iter().map(candidate).collect();
        candidates.sort_by_key(|c| (c.cost(), c.nc, c.order));
        candidates
    }

    pub fn report(&self, batch: &Batch) -> TuneReport {
        let candidates = self.candidates(batch);
        let least = candidates.iter().filter_map(|c| c.asymptotic).fold(f64::INFINITY, f64::min);
        // Of those that tie, or are all at rounding level, the first is the cheapest.
        let floor = batch.outcome(0).map_or(0.0, |outcome| outcome.floor / 64.0);
        let best = candidates
            .iter()
            .find(|c| c.asymptotic.is_some_and(|error| error <= (least * (1.0 + 1e-9)).max(floor)))
            .copied();
        let noise_limit = self.noise.limit(&self.search, batch);
        let of_noise = best.and_then(|best| self.warning(self.search.setting(best.cell)?, noise_limit));
        let of_length = self.is_cut_short.then(|| "The run is too long to try leads or spans as well.".to_owned());
        TuneReport {
            budget: self.search.budget,
            max_nc: self.max_nc,
            measure: batch.measure,
            step_time: batch.step_time(),
            warning: of_noise.into_iter().chain(of_length).reduce(|first, second| format!("{first} {second}")),
            best,
            candidates,
            noise_limit,
        }
    }

    fn warning(&self, best: &Setting, limit: Option<NoiseLimit>) -> Option<String> {
        if let Some(NoiseLimit { parameter, value, order, np, nc }) = limit {
            let noise = if parameter == "noise" { "A noise" } else { "A noise variance" };
            let better = if order == 0 { "correction only".into() } else { format!("I = {order}") };
            let value = number(value);
            return Some(format!(
                "{noise} of {value} is enough to undo this choice: {better}, with {np} + {nc} steps, then does better."
            ));
        }
        let (method, s) = (self.search.method(best), best.nc as f64 / self.search.budget as f64);
        let at = if best.np == 0 {
            s
        } else if best.lead == Some(Lead::Cost) {
            1.0 + s
        } else {
            1.0
        };
        let gain = norm(method.predictor.fit(at).weights(usize::MAX));
        (gain > 2.0).then(|| format!("Its weights magnify any noise in the data {gain:.0} times."))
    }

    pub fn open(&self, cell: usize) -> Option<(Spec, usize)> {
        let Search { spec, method, .. } = &self.search;
        let mut spec = spec.clone();
        spec.methods[*method] = self.search.method(self.search.setting(cell)?);
        Some((spec, *method))
    }
}
