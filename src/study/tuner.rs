//! Finds the best I, Np and Nc within a budget of solver steps for each sample, by measuring them.

use foretrack_core::predictor::Predictor;
use serde::Serialize;

use super::batch::Batch;
use crate::check;
use crate::error::Result;
use crate::limits::{HORIZON, ORDER, STUDY_CELLS};
use crate::method::Method;
use crate::run::clock::Measure;
use crate::scenario::Spec;

/// The order, Np and Nc of a candidate.
pub type Setting = [usize; 3];

#[derive(Clone, Copy, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Candidate {
    /// 0 for correction only.
    pub order: usize,
    pub np: usize,
    pub nc: usize,
    /// Null if it diverged, or is still being computed.
    pub asymptotic: Option<f64>,
    pub cell: usize,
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
}

pub struct Tuner {
    spec: Spec,
    pub method: usize,
    budget: usize,
    max_nc: usize,
    candidates: Vec<Candidate>,
}

/// Every number from 1 to `top` if that is at most `count`, and otherwise a geometric ladder to `top`.
fn ladder(top: usize, count: usize) -> Vec<usize> {
    let rung = |i: usize| {
        if top <= count { i } else { ((top as f64).powf(i as f64 / count as f64).round() as usize).min(top) }
    };
    let mut rungs: Vec<usize> = (1..=count.min(top)).map(rung).collect();
    rungs.dedup();
    rungs
}

/// A value, and up to `count` more in each of the gaps between it and its neighbours among those tried.
fn around(value: usize, tried: impl Iterator<Item = usize> + Clone, count: usize) -> Vec<usize> {
    let below = tried.clone().filter(|other| *other < value).max().unwrap_or(value);
    let above = tried.filter(|other| *other > value).min().unwrap_or(value);
    let between = |low: usize, high: usize| (1..=count).map(move |i| low + ((high - low) * i).div_ceil(count + 1));
    between(below, value).chain([value]).chain(between(value, above)).collect()
}

impl Tuner {
    /// The candidates use the solver of `method`, on the processor that the budget just fits.
    pub fn new(spec: &Spec, budget: usize, max_nc: usize, method: usize, batch: &mut Batch) -> Result<Self> {
        check::count("budget", budget, 1, HORIZON)?;
        check::count("maxNc", max_nc, 0, HORIZON)?;
        let mut tuner = Self { spec: spec.clone(), method, budget, max_nc, candidates: Vec::new() };
        let mut settings = Vec::new();
        for cost in ladder(budget, 40) {
            for nc in [0].into_iter().chain(ladder(max_nc.min(cost), 10)) {
                settings.extend(if nc == cost { 0..=0 } else { 1..=ORDER }.map(|order| [order, cost - nc, nc]));
            }
        }
        tuner.add(&settings, batch)?;
        Ok(tuner)
    }

    pub fn add(&mut self, settings: &[Setting], batch: &mut Batch) -> Result<()> {
        let first = self.candidates.len();
        let candidate =
            |(i, &[order, np, nc]): (usize, &Setting)| Candidate { order, np, nc, asymptotic: None, cell: first + i };
        self.candidates.extend(settings.iter().enumerate().map(candidate));
        let methods = self.candidates[first..].iter().map(|candidate| self.method(candidate)).collect();
        batch.add(Spec { methods, step_time: Some(self.spec.ts / self.budget as f64), ..self.spec.clone() }).map(drop)
    }

    /// The settings still to be tried between the ladder's rungs, round the best of each of the leading orders,
    /// and at the whole budget with few prediction steps: there two errors may cancel, in a dip one step wide.
    pub fn refinement(&self, batch: &Batch) -> Vec<Setting> {
        let mut ranked: Vec<(f64, &Candidate)> =
            self.candidates.iter().filter_map(|c| Some((batch.asymptotic(c.cell)?, c))).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut orders, mut settings) = (Vec::new(), Vec::new());
        for (_, best) in ranked {
            if orders.len() == 3 || orders.contains(&best.order) {
                continue;
            }
            orders.push(best.order);
            let peers = self.candidates.iter().filter(|other| other.order == best.order);
            let ncs = around(
                best.nc,
                self.candidates
                    .iter()
                    .filter(|other| other.cost() == best.cost() && [0, best.order].contains(&other.order))
                    .map(|other| other.nc),
                6,
            );
            for cost in around(best.cost(), peers.map(Candidate::cost), 1) {
                if best.order == 0 {
                    settings.push([0, 0, cost]);
                } else {
                    settings.extend(ncs.iter().filter(|nc| **nc < cost).map(|nc| [best.order, cost - nc, *nc]));
                }
            }
        }
        let short = (1..=self.budget.min(60)).filter(|np| self.budget - np <= self.max_nc);
        settings.extend(short.flat_map(|np| (1..=ORDER).map(move |order| [order, np, self.budget - np])));
        settings.sort_unstable();
        settings.dedup();
        settings.retain(|setting| self.candidates.iter().all(|c| [c.order, c.np, c.nc] != *setting));
        settings.truncate(STUDY_CELLS - self.candidates.len());
        settings
    }

    fn method(&self, candidate: &Candidate) -> Method {
        let predictor =
            if candidate.order == 0 { Predictor::none() } else { Predictor::extrapolation(candidate.order) };
        self.spec.methods[self.method].with_steps(predictor, candidate.np, candidate.nc)
    }

    pub fn report(&self, batch: &Batch) -> TuneReport {
        let mut candidates: Vec<Candidate> =
            self.candidates.iter().map(|c| Candidate { asymptotic: batch.asymptotic(c.cell), ..*c }).collect();
        candidates.sort_by_key(|c| (c.cost(), c.nc, c.order));
        let least = candidates.iter().filter_map(|c| c.asymptotic).fold(f64::INFINITY, f64::min);
        // Of those that tie, or are all at rounding level, the first is the cheapest.
        let floor = batch.outcome(0).map_or(0.0, |outcome| outcome.floor / 64.0);
        let best = candidates
            .iter()
            .find(|c| c.asymptotic.is_some_and(|error| error <= (least * (1.0 + 1e-9)).max(floor)))
            .copied();
        TuneReport {
            budget: self.budget,
            max_nc: self.max_nc,
            measure: batch.measure,
            step_time: batch.step_time(),
            best,
            candidates,
        }
    }

    pub fn open(&self, cell: usize) -> Option<(Spec, usize)> {
        let mut spec = self.spec.clone();
        spec.methods[self.method] = self.method(self.candidates.get(cell)?);
        Some((spec, self.method))
    }
}
