//! Finds the best I, Np and Nc within a budget of solver steps for each sample, by measuring them.

use serde::Serialize;

use super::batch::Batch;
use crate::check;
use crate::error::Result;
use crate::limits::{HORIZON, ORDER};
use crate::scenario::Spec;
use crate::tracking::method::Method;
use crate::tracking::predictor::Predictor;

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

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct TuneReport {
    pub budget: usize,
    pub max_nc: usize,
    pub best: Option<Candidate>,
    pub candidates: Vec<Candidate>,
}

pub struct Tuner {
    spec: Spec,
    method: usize,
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

impl Tuner {
    /// The candidates use the solver of `method`.
    pub fn new(spec: &Spec, budget: usize, max_nc: usize, method: usize, batch: &mut Batch) -> Result<Self> {
        check::count("budget", budget, 1, HORIZON)?;
        check::count("maxNc", max_nc, 0, HORIZON)?;
        let mut tuner = Self { spec: spec.clone(), method, budget, max_nc, candidates: Vec::new() };
        for cost in ladder(budget, 40) {
            for nc in [0].into_iter().chain(ladder(max_nc.min(cost), 10)) {
                for order in if nc == cost { 0..=0 } else { 1..=ORDER } {
                    tuner.candidates.push(Candidate {
                        order,
                        np: cost - nc,
                        nc,
                        asymptotic: None,
                        cell: tuner.candidates.len(),
                    });
                }
            }
        }
        batch.add(Spec {
            methods: tuner.candidates.iter().map(|candidate| tuner.method(candidate)).collect(),
            ..spec.clone()
        })?;
        Ok(tuner)
    }

    fn method(&self, candidate: &Candidate) -> Method {
        let predictor =
            if candidate.order == 0 { Predictor::none() } else { Predictor::extrapolation(candidate.order) };
        Method {
            label: None,
            predictor,
            np: Some(candidate.np),
            nc: candidate.nc,
            ..self.spec.methods[self.method].clone()
        }
    }

    pub fn report(&self, batch: &Batch) -> TuneReport {
        let candidates: Vec<Candidate> =
            self.candidates.iter().map(|c| Candidate { asymptotic: batch.asymptotic(c.cell), ..*c }).collect();
        let least = candidates.iter().filter_map(|c| c.asymptotic).fold(f64::INFINITY, f64::min);
        // Of those that tie, or are all at rounding level, the first is the cheapest.
        let floor = batch.outcome(0).map_or(0.0, |outcome| outcome.floor / 64.0);
        let best = candidates
            .iter()
            .find(|c| c.asymptotic.is_some_and(|error| error <= (least * (1.0 + 1e-9)).max(floor)))
            .copied();
        TuneReport { budget: self.budget, max_nc: self.max_nc, best, candidates }
    }

    pub fn open(&self, cell: usize) -> Option<(Spec, usize)> {
        let mut spec = self.spec.clone();
        spec.methods[self.method] = self.method(self.candidates.get(cell)?);
        Some((spec, self.method))
    }
}
