//! The steps between times.

use foretrack_core::error::{Result, refuse};
use foretrack_core::text::number;

use super::dates::DAY;
use crate::TimeUnit;

pub fn median(mut values: Vec<f64>) -> Option<f64> {
    let middle = values.len().checked_sub(1)? / 2;
    Some(*values.select_nth_unstable_by(middle, f64::total_cmp).1)
}

/// The usual step, and how far from it a step may be and still count as usual.
#[derive(Clone, Copy)]
pub struct Spacing {
    pub step: f64,
    slack: f64,
    pub unit: TimeUnit,
}

impl Spacing {
    pub fn of(times: &[f64], unit: TimeUnit) -> Option<Self> {
        let step = median(times.windows(2).map(|pair| (pair[1] - pair[0]).abs()).filter(|step| *step > 0.0).collect())?;
        // Months and years differ in length.
        Some(Self {
            step,
            slack: if unit == TimeUnit::Date && step >= 28.0 * DAY { 3.0 * DAY } else { 0.01 * step },
            unit,
        })
    }

    /// The steps that are not usual, each with the row, from 1, that it leads to.
    pub fn odd(self, times: &[f64]) -> impl Iterator<Item = (usize, f64)> {
        (2..)
            .zip(times.windows(2).map(|pair| pair[1] - pair[0]))
            .filter(move |(_, step)| (step - self.step).abs() > self.slack)
    }

    /// Times that never go back: a restart counts as one usual step.
    pub fn onward(self, times: &[f64]) -> Vec<f64> {
        let (mut shift, mut last) = (0.0, f64::NEG_INFINITY);
        let next = |time: &f64| {
            shift += if *time < last { last - time + self.step } else { 0.0 };
            last = *time;
            time + shift
        };
        times.iter().map(next).collect()
    }

    pub fn span(self, step: f64) -> String {
        if self.unit == TimeUnit::Date && (28.0 * DAY..=31.0 * DAY).contains(&step) {
            return "1 month".into();
        }
        let units = [(DAY, "d"), (3600.0, "h"), (60.0, "min"), (0.0, "s")];
        match units.iter().find(|(size, _)| self.unit != TimeUnit::Number && step >= *size) {
            Some((size, unit)) => format!("{} {unit}", number(step / size.max(1.0))),
            None => number(step),
        }
    }

    pub fn report(self, times: &[f64]) -> Option<String> {
        let (row, first) = self.odd(times).next()?;
        let repeats = self.odd(times).filter(|(_, step)| *step == 0.0).count();
        let repeated = if repeats > 0 { format!(" In {repeats} of them the time repeats.") } else { String::new() };
        // Resampling would keep one row of each time.
        let remedy = if 2 * repeats < times.len() {
            "set resample to even them out"
        } else {
            "set time if another column tells them apart"
        };
        Some(format!(
            "Uneven time steps: {} of {} differ from the usual {}; the first is {} before row {row}.{repeated} Each row counts as one sample; {remedy}.",
            self.odd(times).count(),
            times.len() - 1,
            self.span(self.step),
            self.span(first)
        ))
    }

    /// Evenly spaced times, each with the last row that was known by then.
    pub fn resample(self, times: &[f64], most: usize) -> Result<(Vec<f64>, Vec<usize>)> {
        const MONTH: f64 = 30.436_875 * DAY;
        let monthly = self.slack == 3.0 * DAY && ((self.step / MONTH).round() * MONTH - self.step).abs() <= self.slack;
        let (step, slack) =
            if monthly { ((self.step / MONTH).round() * MONTH, self.slack) } else { (self.step, 1e-3 * self.step) };
        // Rounding in one step would build up over many, so it is measured again over all that are usual.
        let usual: Vec<f64> =
            times.windows(2).map(|pair| pair[1] - pair[0]).filter(|other| (other - step).abs() <= slack).collect();
        let step = if monthly { step } else { usual.iter().sum::<f64>() / usual.len() as f64 };
        let count = ((times[times.len() - 1] - times[0] + slack) / step).floor() + 1.0;
        if count > most as f64 {
            refuse!(
                "resample",
                "would make {} rows, since the gaps are long beside the usual step of {}. The limit is {most}",
                number(count),
                self.span(step)
            );
        }
        if 10.0 * count < times.len() as f64 {
            refuse!(
                "resample",
                "would keep {count} of {} rows, since their times repeat. Set time to a column that tells them apart",
                times.len()
            );
        }
        let grid = (0..count as usize).map(|i| times[0] + i as f64 * step);
        Ok(grid.map(|time| (time, times.partition_point(|known| *known <= time + slack).max(1) - 1)).unzip())
    }
}
