//! How much noise would undo the tuner's choice: the least at which a lower order does better.

use std::ops::Range;

use serde::Serialize;

use super::batch::Batch;
use super::parameters;
use super::search::{Search, Setting};
use crate::error::Result;

/// A lower order must be better by this factor.
const MARGIN: f64 = 1.05;

#[derive(Clone, Copy, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct NoiseLimit {
    /// The key of the problem's noise, and the least value tried at which the choice loses.
    pub parameter: &'static str,
    pub value: f64,
    /// The order that is then best, with the other settings as they are.
    pub order: usize,
}

/// Levels of noise, each with a cell for every order up to the chosen one.
#[derive(Default)]
pub struct NoiseTrials(Vec<(f64, Range<usize>)>);

impl NoiseTrials {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The levels to try next: powers of ten, and then a few below the first of those at which the choice lost.
    pub fn next_levels(&self, search: &Search, batch: &Batch) -> Vec<f64> {
        let Some(noise) = parameters::noise(&search.spec) else { return Vec::new() };
        let decimal = |digit: i32, power: i32| format!("{digit}e{power}").parse().unwrap_or(0.0);
        let levels: Vec<f64> = match self.limit(search, batch) {
            _ if self.is_empty() => (-14..=4).map(|power| decimal(1, power)).collect(),
            Some(limit) => [2, 3, 5, 7].map(|digit| decimal(digit, limit.value.log10().ceil() as i32 - 1)).into(),
            None => Vec::new(),
        };
        levels
            .into_iter()
            .filter(|level| *level > noise.value && self.0.iter().all(|(tried, _)| tried != level))
            .collect()
    }

    pub fn add(&mut self, search: &Search, chosen: Setting, levels: &[f64], batch: &mut Batch) -> Result<()> {
        let Some(noise) = parameters::noise(&search.spec) else { return Ok(()) };
        let orders: Vec<Setting> = (1..=chosen.order).map(|order| Setting { order, ..chosen }).collect();
        for level in levels {
            let mut spec = search.race(&orders);
            parameters::set(noise.parameter, &mut spec, None, *level)?;
            self.0.push((*level, batch.add(spec)?));
        }
        Ok(())
    }

    pub fn limit(&self, search: &Search, batch: &Batch) -> Option<NoiseLimit> {
        let parameter = parameters::noise(&search.spec)?.parameter.key;
        let lost = |(value, cells): &(f64, Range<usize>)| {
            let lower = (1..)
                .zip(cells.start..cells.end - 1)
                .filter_map(|(order, cell)| Some((order, batch.asymptotic(cell)?)));
            let (order, error) = lower.min_by(|a, b| a.1.total_cmp(&b.1))?;
            let chosen = batch.outcome(cells.end - 1)?.asymptotic.unwrap_or(f64::INFINITY);
            (MARGIN * error < chosen).then_some(NoiseLimit { parameter, value: *value, order })
        };
        self.0.iter().filter_map(lost).min_by(|a, b| a.value.total_cmp(&b.value))
    }
}
