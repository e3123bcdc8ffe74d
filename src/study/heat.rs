//! The asymptotic error of one method over two parameters.

use serde::Serialize;

use super::batch::{Batch, Outcome};
use super::parameters::{TS, is_declined};
use super::sweep::{Axis, Range};
use crate::error::{Result, refuse};
use crate::limits::STUDY_CELLS;
use crate::method::labels;
use crate::run::clock::Measure;
use crate::run::metrics::Metric;
use crate::scenario::Spec;

/// Each grid has a row for each value of y.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct HeatReport {
    pub method: String,
    pub measure: Measure,
    /// What `asymptotic` is of, if not the error.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub metric: Option<Metric>,
    /// How many runs each value is the mean of.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub seeds: Option<usize>,
    pub step_time: f64,
    pub x: Axis,
    pub y: Axis,
    pub asymptotic: Vec<Vec<Option<f64>>>,
    pub status: Vec<Vec<Option<&'static str>>>,
    pub cells: Vec<Vec<usize>>,
}

pub struct Heat {
    spec: Spec,
    pub method: usize,
    pub x: Axis,
    pub y: Axis,
    cells: Vec<Vec<usize>>,
    /// Of each cell, where it is not the batch's.
    step_times: Vec<Vec<Option<f64>>>,
}

impl Heat {
    pub fn new(spec: &Spec, x: &Range, y: &Range, method: usize, batch: &mut Batch) -> Result<Self> {
        let axis = |range: &Range| -> Result<Axis> {
            let mut axis = Axis::new(range, spec)?;
            if batch.own_processor {
                axis.pass_through_own(range, spec, Some(method));
            }
            Ok(axis)
        };
        let (x, y) = (axis(x)?, axis(y)?);
        if x.parameter == y.parameter {
            refuse!("parameter", "a heat map needs two different parameters");
        }
        let (columns, rows) = (x.values.len(), y.values.len());
        if columns * rows > STUDY_CELLS {
            refuse!("count", "the map has more than the limit of {STUDY_CELLS} cells. Use fewer values");
        }
        let (cells, step_times) = (vec![vec![0; columns]; rows], vec![vec![None; columns]; rows]);
        let mut heat = Self { spec: spec.clone(), method, x, y, cells, step_times };
        let mut places: Vec<(usize, usize)> = (0..rows).flat_map(|j| (0..columns).map(move |i| (i, j))).collect();
        for &(i, j) in &places {
            heat.step_times[j][i] = batch.step_time_for(&heat.at(i, j)?);
        }
        // Cells share a group unless they differ in their processor, or on an axis that changes the problem.
        let problem = |&(i, j): &(usize, usize)| {
            let step_time = heat.step_times[j][i].map(f64::to_bits);
            (heat.x.changes_problem.then_some(i), heat.y.changes_problem.then_some(j), step_time)
        };
        places.sort_by_key(problem);
        let groups: Vec<&[(usize, usize)]> = places.chunk_by(|a, b| problem(a) == problem(b)).collect();
        for group in groups {
            let methods =
                group.iter().map(|(i, j)| Ok(heat.at(*i, *j)?.methods.swap_remove(method))).collect::<Result<_>>()?;
            let cells = batch.add(Spec { methods, ..heat.at(group[0].0, group[0].1)? })?;
            for (&(i, j), cell) in group.iter().zip(cells) {
                let spec = heat.at(i, j)?;
                let declines = |axis: &Axis, at: usize| is_declined(axis.entry, &spec, method, axis.values[at]);
                batch.inapplicable.extend((declines(&heat.x, i) || declines(&heat.y, j)).then_some(cell));
                heat.cells[j][i] = cell;
            }
        }
        Ok(heat)
    }

    fn at(&self, i: usize, j: usize) -> Result<Spec> {
        let mut spec = self.spec.clone();
        // One change may move another's field, so their order must not depend on which is across. Ts goes first:
        // it would otherwise rescale a length that was set.
        let mut changes = [(&self.x, i), (&self.y, j)];
        changes.sort_by_key(|(axis, _)| (*axis.entry != TS, axis.parameter));
        changes.into_iter().try_for_each(|(axis, value)| axis.apply(value, &mut spec, Some(self.method)))?;
        Ok(Spec { step_time: self.step_times[j][i].or(spec.step_time), ..spec })
    }

    pub fn report(&self, batch: &Batch) -> HeatReport {
        let hidden = [&self.x, &self.y].map(|axis| axis.entry.key);
        HeatReport {
            method: labels(&self.spec.methods[self.method..=self.method], &hidden).concat(),
            measure: batch.measure,
            metric: batch.metric,
            seeds: batch.seeds,
            step_time: batch.step_time(),
            x: self.x.clone(),
            y: self.y.clone(),
            asymptotic: self.cells.iter().map(|row| row.iter().map(|cell| batch.asymptotic(*cell)).collect()).collect(),
            status: self
                .cells
                .iter()
                .map(|row| row.iter().map(|cell| batch.outcome(*cell).map(Outcome::word)).collect())
                .collect(),
            cells: self.cells.clone(),
        }
    }

    pub fn open(&self, cell: usize) -> Option<(Spec, usize)> {
        let (i, j) = self
            .cells
            .iter()
            .enumerate()
            .find_map(|(j, row)| Some((row.iter().position(|other| *other == cell)?, j)))?;
        Some((self.at(i, j).ok()?, self.method))
    }
}
