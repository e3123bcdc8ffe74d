//! A run repeated with other seeds, and the mean and the band of what the repeats give.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::batch::{Batch, Outcome};
use crate::error::{Result, refuse};
use crate::limits::SEED_NUMBERS;
use crate::matrix::store::by_name;
use crate::method::labels;
use crate::run::clock::Measure;
use crate::run::metrics::Metric;
use crate::run::runner::Status;
use crate::scenario::{Spec, json};

fn raise(value: &mut Value, by: u32) {
    match value {
        Value::Object(fields) => fields.iter_mut().for_each(|(key, field)| match field.as_u64() {
            Some(seed) if key == "seed" => *field = (seed as u32).wrapping_add(by).into(),
            _ => raise(field, by),
        }),
        Value::Array(items) => items.iter_mut().for_each(|item| raise(item, by)),
        _ => {}
    }
}

/// The scenario with every seed of its problem raised.
pub fn raised(spec: &Spec, by: u32) -> Result<Spec> {
    let mut alone = Spec { methods: spec.methods[..1].to_vec(), ..spec.clone() };
    alone.problem.view_mut().state_seeds();
    let mut value = by_name(|| json::to_value(&alone));
    raise(&mut value["problem"], by);
    Ok(Spec { methods: spec.methods.clone(), ..json::from_value(value)? })
}

/// The mean of some numbers, and their 10% and 90% quantiles.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Spread {
    pub mean: f64,
    pub low: f64,
    pub high: f64,
}

impl Spread {
    /// None if any is missing. The quantiles are interpolated linearly, as NumPy's are.
    fn of(values: impl Iterator<Item = Option<f64>>) -> Option<Self> {
        let mut values: Vec<f64> = values.map(|value| value.filter(|v| v.is_finite())).collect::<Option<_>>()?;
        let mean = values.iter().sum::<f64>() / values.len() as f64;
        values.sort_by(f64::total_cmp);
        let quantile = |share: f64| {
            let place = share * (values.len() - 1) as f64;
            let (below, above) = (values[place.floor() as usize], values[place.ceil() as usize]);
            below + place.fract() * (above - below)
        };
        Some(Self { mean, low: quantile(0.1), high: quantile(0.9) })
    }
}

/// One cell, from its outcome under each seed. It has no mean if any of them has no value.
pub fn combined(runs: &[Outcome]) -> Outcome {
    let worst = runs.iter().find(|run| run.status.is_none()).or(runs.iter().find(|run| run.status != Some(Status::Ok)));
    let spread = Spread::of(runs.iter().map(|run| run.asymptotic));
    let mean = |field: fn(&Outcome) -> Option<f64>| Spread::of(runs.iter().map(field)).map(|spread| spread.mean);
    let samples = runs.iter().map(|run| run.series.len()).max().unwrap_or(0);
    Outcome {
        asymptotic: spread.map(|spread| spread.mean),
        at_sample: mean(|run| run.at_sample),
        mean: mean(|run| run.mean),
        least: mean(|run| run.least),
        bound: mean(|run| run.bound),
        floor: runs.iter().map(|run| run.floor).fold(0.0, f64::max),
        spread,
        series: Vec::new(),
        spreads: (0..samples).map(|k| Spread::of(runs.iter().map(|run| run.series.get(k).copied()))).collect(),
        ..worst.unwrap_or(&runs[0]).clone()
    }
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct SeedsCurve {
    pub label: String,
    pub style: usize,
    /// "ok", or else what happened under some seed, as in a sweep.
    pub status: Option<&'static str>,
    /// The mean over the seeds of each run's asymptotic value.
    pub asymptotic: Option<f64>,
    /// At each sample: the mean over the seeds, and the 10% and 90% quantiles. Null where any run has no value.
    pub mean: Vec<Option<f64>>,
    pub low: Vec<Option<f64>>,
    pub high: Vec<Option<f64>>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct SeedsReport {
    pub seeds: usize,
    pub measure: Measure,
    /// What is averaged, if it is not the error.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub metric: Option<Metric>,
    /// Whether the runs differ. They do not if nothing in the scenario is random.
    pub varies: bool,
    pub t: Vec<f64>,
    pub methods: Vec<SeedsCurve>,
}

/// Each method's error over time.
pub struct Seeds(pub Spec);

impl Seeds {
    pub fn new(spec: &Spec, batch: &mut Batch) -> Result<Self> {
        let numbers = (spec.steps + 1) as f64 * (spec.methods.len() * (batch.seeds.unwrap_or(1) + 8)) as f64;
        if numbers > SEED_NUMBERS {
            refuse!(
                "seeds",
                "the runs would hold {numbers:.1e} numbers; the limit is {SEED_NUMBERS:e}. Lower seeds or steps"
            );
        }
        batch.keeps_series = true;
        batch.add(spec.clone()).map(|_| Self(spec.clone()))
    }

    pub fn report(&self, batch: &Batch) -> SeedsReport {
        let (Self(spec), is_late) = (self, batch.measure == Measure::Ready);
        // The last answer has no moment at which it is ready.
        let samples = 0..spec.steps + usize::from(!is_late);
        let curve = |(m, label): (usize, String)| {
            let outcome = batch.outcome(m);
            let over_seeds =
                |field: fn(Spread) -> f64| samples.clone().map(|k| outcome?.spreads.get(k)?.map(field)).collect();
            SeedsCurve {
                label,
                style: spec.methods[m].style.unwrap_or(m),
                status: outcome.map(Outcome::word),
                asymptotic: batch.asymptotic(m),
                mean: over_seeds(|spread| spread.mean),
                low: over_seeds(|spread| spread.low),
                high: over_seeds(|spread| spread.high),
            }
        };
        let methods: Vec<SeedsCurve> = labels(&spec.methods, &[]).into_iter().enumerate().map(curve).collect();
        SeedsReport {
            seeds: batch.seeds.unwrap_or(1),
            measure: batch.measure,
            metric: batch.metric,
            varies: methods.iter().any(|curve| curve.low != curve.high),
            t: samples.map(|k| k as f64 * spec.ts).collect(),
            methods,
        }
    }
}
