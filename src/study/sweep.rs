//! The asymptotic error of each method against one parameter.

use serde::{Deserialize, Serialize};

use super::batch::{Batch, Outcome};
use super::parameters::{self, Control, TS};
use super::regimes::{Regime, line, regimes};
use super::seeds::Spread;
use crate::check;
use crate::controls::{Coverage, Parameter, Spacing};
use crate::error::{Result, refuse};
use crate::method::{Method, labels};
use crate::run::clock::Measure;
use crate::run::instance::Instance;
use crate::run::metrics::Metric;
use crate::run::theory::prediction_order;
use crate::scenario::Spec;

/// The values that a study gives one parameter: a list, or `count` of them from `from` to `to`.
#[derive(Clone, Default, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Range", optional_fields))]
#[serde(deny_unknown_fields)]
pub struct Range {
    pub parameter: String,
    pub from: Option<f64>,
    pub to: Option<f64>,
    pub count: Option<usize>,
    pub values: Option<Vec<f64>>,
}

#[derive(Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Axis {
    pub parameter: &'static str,
    pub title: String,
    pub log: bool,
    pub values: Vec<f64>,
    #[serde(skip)]
    pub entry: &'static Parameter,
    /// Whether its values change the problem, and so the optimum.
    #[serde(skip)]
    pub changes_problem: bool,
}

impl Range {
    /// Fills in the ends that are left out. `method` is the one method that the parameter applies to, if
    /// there is only one.
    pub fn complete(&mut self, spec: &Spec, instance: &Instance, method: Option<usize>) -> Result<()> {
        let entry = parameters::find(&self.parameter, spec)?;
        let Some(slider) = parameters::slider(entry, spec, method) else {
            refuse!("parameter", "the chosen method has no “{}”. Choose another method", entry.key);
        };
        if *entry == TS && spec.problem.view().most_steps().is_some() {
            refuse!(
                "parameter",
                "recorded rows stay the same whatever Ts is, so sweeping it would show nothing. Choose another parameter"
            );
        }
        let Control { min, max, value, .. } = Control::new(slider, spec, instance, method);
        let (from, to) = match entry.coverage {
            Coverage::Slider(most) => (min, max.min(most)),
            Coverage::Fixed(from, to) => (from, to),
            Coverage::Around(..) if value == 0.0 => (min, max),
            Coverage::Around(below, above) => (value / below, value * above),
        };
        (self.from, self.to) = (self.from.or(Some(from)), self.to.or(Some(to)));
        Ok(())
    }
}

impl Axis {
    /// From a range that is complete.
    pub fn new(range: &Range, spec: &Spec) -> Result<Self> {
        let entry = parameters::find(&range.parameter, spec)?;
        let (from, to, count) =
            (range.from.unwrap_or(f64::NAN), range.to.unwrap_or(f64::NAN), range.count.unwrap_or(11));
        check::finite("from", from)?;
        check::finite("to", to)?;
        check::count("count", count, 2, 200)?;
        let geometric = !matches!(entry.spacing, Spacing::Linear | Spacing::Whole);
        let spread = |i: usize| {
            let share = i as f64 / (count - 1) as f64;
            let value = if geometric && from > 0.0 && to > 0.0 {
                from * (to / from).powf(share)
            } else {
                from + (to - from) * share
            };
            let tidy = if i == 0 || i + 1 == count || (to / from - 1.0).abs() < 0.5 {
                format!("{value:.9e}")
            } else {
                format!("{value:.2e}")
            };
            if entry.is_whole() { value.round() } else { tidy.parse().unwrap_or(value) }
        };
        let mut values = range.values.clone().unwrap_or_else(|| (0..count).map(spread).collect());
        check::count("values", values.len(), 1, 200)?;
        values.sort_by(f64::total_cmp);
        values.dedup();
        Ok(Self {
            parameter: entry.key,
            title: entry.title(),
            log: geometric && values[0] > 0.0,
            values,
            entry,
            changes_problem: !parameters::is_of_method(entry, spec),
        })
    }

    /// Moves the nearest inner value of a spread range to the scenario's own, if that is within it.
    pub fn pass_through_own(&mut self, range: &Range, spec: &Spec, method: Option<usize>) {
        let own = parameters::slider(self.entry, spec, method).map_or(f64::NAN, |slider| slider.value);
        let above = self.values.partition_point(|value| *value < own);
        if range.values.is_some() || above == 0 || self.values.get(above).is_none_or(|value| *value == own) {
            return;
        }
        let inner = [above - 1, above].into_iter().filter(|i| (1..self.values.len() - 1).contains(i));
        if let Some(i) = inner.min_by(|a, b| (self.values[*a] - own).abs().total_cmp(&(self.values[*b] - own).abs())) {
            self.values[i] = own;
        }
    }

    /// Sets value `i`. A change of Ts keeps the simulated time.
    pub fn apply(&self, i: usize, spec: &mut Spec, method: Option<usize>) -> Result<()> {
        let duration = spec.ts * spec.steps as f64;
        parameters::set(self.entry, spec, method, self.values[i])?;
        if *self.entry == TS {
            check::positive("ts", spec.ts)?;
            spec.steps = ((duration / spec.ts).round() as usize).max(2);
        }
        Ok(())
    }
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Curve {
    pub label: String,
    pub style: usize,
    /// Of one line through log error against log Ts, over the points marked in `fitted`.
    pub slope: Option<f64>,
    /// The same points, with a line for each straight stretch.
    pub regimes: Vec<Regime>,
    pub asymptotic: Vec<Option<f64>>,
    pub bound: Vec<Option<f64>>,
    /// "ok", "diverged", "overruns", "failed", "inapplicable" if the method cannot take the value, or null while it
    /// is being computed.
    pub status: Vec<Option<&'static str>>,
    /// False for the points on the rounding floor.
    pub fitted: Vec<bool>,
    pub cells: Vec<usize>,
    /// With seeds: the mean of the runs' `asymptotic`, and its 10% and 90% quantiles.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub mean: Option<Vec<Option<f64>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub low: Option<Vec<Option<f64>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub high: Option<Vec<Option<f64>>>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct SweepReport {
    #[serde(flatten)]
    pub axis: Axis,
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
    pub methods: Vec<Curve>,
}

pub struct Sweep {
    pub axis: Axis,
    /// The scenario at each value.
    pub specs: Vec<Spec>,
    pub first_cell: usize,
}

impl Sweep {
    pub fn new(spec: &Spec, range: &Range, batch: &mut Batch) -> Result<Self> {
        let mut axis = Axis::new(range, spec)?;
        if batch.own_processor {
            axis.pass_through_own(range, spec, None);
        }
        let mut base = spec.clone();
        // Methods that differ only in the swept parameter would draw one curve twice.
        let mut levelled = spec.clone();
        axis.apply(0, &mut levelled, None)?;
        let bare = |method: &Method| Method { label: None, style: None, ..method.clone() };
        let is_first =
            |i: &usize| !levelled.methods[..*i].iter().any(|other| bare(other) == bare(&levelled.methods[*i]));

        let styled = |i: usize| Method { style: spec.methods[i].style.or(Some(i)), ..spec.methods[i].clone() };
        base.methods = (0..spec.methods.len()).filter(is_first).map(styled).collect();
        let at = |i: usize| {
            let (mut whole, mut spec) = (spec.clone(), base.clone());
            [&mut whole, &mut spec].into_iter().try_for_each(|spec| axis.apply(i, spec, None))?;
            Ok(Spec { step_time: batch.step_time_for(&whole), ..spec })
        };
        let specs: Vec<Spec> = (0..axis.values.len()).map(at).collect::<Result<_>>()?;
        let (first_cell, given) = (batch.outcomes.len(), parameters::targets(axis.entry, &base, None));
        for group in specs.chunk_by(|a, b| !axis.changes_problem && a.step_time == b.step_time) {
            batch.add(Spec {
                methods: group.iter().flat_map(|spec| spec.methods.clone()).collect(),
                ..group[0].clone()
            })?;
        }
        for (i, (spec, value)) in specs.iter().zip(&axis.values).enumerate() {
            let declined = |m: &usize| parameters::is_declined(axis.entry, spec, *m, *value);
            let methods = given.iter().copied().filter(declined);
            batch.inapplicable.extend(methods.map(|m| first_cell + i * spec.methods.len() + m));
        }
        Ok(Self { axis, specs, first_cell })
    }

    pub fn report(&self, batch: &Batch) -> SweepReport {
        let methods = &self.specs[0].methods;
        let noisy = parameters::is_noisy(&self.specs[0]);
        let curve = |(m, label): (usize, String)| {
            let cells: Vec<usize> = (0..self.specs.len()).map(|i| self.first_cell + i * methods.len() + m).collect();
            let outcomes = || cells.iter().map(|cell| batch.outcome(*cell));
            let usable =
                || outcomes().map(|outcome| outcome.filter(|outcome| outcome.asymptotic > Some(outcome.floor)));
            let runs: Vec<(f64, &Outcome)> = (self.axis.values.iter().zip(usable()))
                .filter_map(|(ts, run)| Some((*ts, run?)))
                .filter(|_| *self.axis.entry == TS)
                .collect();
            let points: Vec<(f64, f64)> =
                runs.iter().filter_map(|(ts, run)| Some((ts.log10(), run.asymptotic?.log10()))).collect();
            let follows = methods[m].label.is_none()
                && methods[m].equal_work == Some(true)
                && self.specs.iter().any(|spec| spec.methods[m].nc != methods[m].nc);
            let over_seeds = |field: fn(Spread) -> f64| {
                batch.seeds.map(|_| outcomes().map(|outcome| outcome?.spread.map(field)).collect())
            };
            Curve {
                label: label
                    .rsplit_once(", ")
                    .filter(|(_, detail)| follows && detail.contains(" step"))
                    .map_or(label.clone(), |(name, _)| format!("{name}, equal work")),
                style: methods[m].style.unwrap_or(m),
                slope: line(&points).map(|(slope, _)| slope),
                regimes: regimes(
                    &runs,
                    prediction_order(&methods[m], true)
                        .ok()
                        .filter(|_| methods[m].lead.is_none() && batch.metric.is_none())
                        .map(|order| order.max(1)),
                    noisy,
                ),
                asymptotic: outcomes().map(|outcome| outcome?.asymptotic).collect(),
                bound: outcomes().map(|outcome| outcome?.bound).collect(),
                status: outcomes().map(|outcome| outcome.map(Outcome::word)).collect(),
                fitted: usable().map(|run| run.is_some()).collect(),
                mean: over_seeds(|spread| spread.mean),
                low: over_seeds(|spread| spread.low),
                high: over_seeds(|spread| spread.high),
                cells,
            }
        };
        SweepReport {
            axis: self.axis.clone(),
            measure: batch.measure,
            metric: batch.metric,
            seeds: batch.seeds,
            step_time: batch.step_time(),
            methods: labels(methods, &[self.axis.entry.key]).into_iter().enumerate().map(curve).collect(),
        }
    }

    /// The scenario behind a cell, and which of its methods the cell is.
    pub fn open(&self, cell: usize) -> Option<(Spec, usize)> {
        let (offset, count) = (cell.checked_sub(self.first_cell)?, self.specs[0].methods.len());
        Some((self.specs.get(offset / count)?.clone(), offset % count))
    }
}
