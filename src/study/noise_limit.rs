//! How much noise would undo the tuner's choice: the least at which a lower order, or correction alone, does better.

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
    /// The setting that is then best of those tried. Its order is 0 for correction only.
    pub order: usize,
    pub np: usize,
    pub nc: usize,
}

/// The settings to race under noise, ending with the chosen one: each lower order with its other settings, and the best
/// of each lower order, correction alone included.
pub fn contenders(search: &Search, chosen: Setting, batch: &Batch) -> Vec<Setting> {
    let best_of = |order: usize| Some(search.ranked(batch, |setting| setting.order == order).first()?.1);
    let mut settings: Vec<Setting> = (1..chosen.order).map(|order| Setting { order, ..chosen }).collect();
    for best in (0..chosen.order).filter_map(best_of) {
        settings.extend((!settings.contains(&best)).then_some(best));
    }
    settings.push(chosen);
    settings
}

#[derive(Default)]
pub struct NoiseTrials {
    settings: Vec<Setting>,
    /// Each level of noise, with a cell for each setting.
    levels: Vec<(f64, Range<usize>)>,
}

impl NoiseTrials {
    pub fn is_empty(&self) -> bool {
        self.levels.is_empty()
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
            .filter(|level| *level > noise.value && self.levels.iter().all(|(tried, _)| tried != level))
            .collect()
    }

    pub fn add(&mut self, search: &Search, settings: &[Setting], levels: &[f64], batch: &mut Batch) -> Result<()> {
        let Some(noise) = parameters::noise(&search.spec) else { return Ok(()) };
        self.settings = settings.to_vec();
        for level in levels {
            let mut spec = search.race(settings);
            parameters::set(noise.parameter, &mut spec, None, *level)?;
            self.levels.push((*level, batch.add(spec)?));
        }
        Ok(())
    }

    pub fn limit(&self, search: &Search, batch: &Batch) -> Option<NoiseLimit> {
        let parameter = parameters::noise(&search.spec)?.parameter.key;
        let lost = |(value, cells): &(f64, Range<usize>)| {
            let others = self.settings.iter().zip(cells.start..cells.end - 1);
            let others = others.filter_map(|(setting, cell)| Some((setting, batch.asymptotic(cell)?)));
            let (&Setting { order, np, nc, .. }, error) = others.min_by(|a, b| a.1.total_cmp(&b.1))?;
            let chosen = batch.outcome(cells.end - 1)?.asymptotic.unwrap_or(f64::INFINITY);
            (MARGIN * error < chosen).then_some(NoiseLimit { parameter, value: *value, order, np, nc })
        };
        self.levels.iter().filter_map(lost).min_by(|a, b| a.value.total_cmp(&b.value))
    }
}
