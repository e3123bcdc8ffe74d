//! An axis of samples that is labelled with a table's own times.

use chrono::{DateTime, Datelike, NaiveDate, NaiveTime};
use foretrack_table::TimeUnit;

use super::Moment;
use super::axes::{Scale, Tick, multiples, round_step};
use super::plot_data::PlotData;
use crate::fields::timestamps::Timestamps;
use crate::text::two_digits;

const DAY: f64 = 86_400.0;
const MONTHS: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

#[derive(Clone)]
pub struct TimeAxis {
    pub timestamps: Timestamps,
    /// The row of sample 0.
    pub first_row: usize,
}

fn date(time: f64) -> NaiveDate {
    DateTime::from_timestamp(time.floor() as i64, 0).unwrap_or_default().date_naive()
}

fn day_and_month(time: f64) -> String {
    format!("{} {}", date(time).day(), MONTHS[date(time).month0() as usize])
}

/// With as many decimals as multiples of the step need.
fn decimal(value: f64, step: f64) -> String {
    format!("{:.*}", (-step.log10().floor()).clamp(0.0, 15.0) as usize, value + 0.0).replace('-', "−")
}

fn clock(time: f64, step: f64) -> String {
    let (minutes, seconds) = ((time / 60.0 + 1e-7).floor(), time - 60.0 * (time / 60.0 + 1e-7).floor());
    let rest = if step < 60.0 {
        format!(":{}{}", if seconds < 10.0 - 0.5 * step { "0" } else { "" }, decimal(seconds.max(0.0), step))
    } else {
        String::new()
    };
    format!("{}:{:02}{rest}", (minutes / 60.0).floor(), minutes.rem_euclid(60.0))
}

/// The first days of every few months.
fn months(from: f64, to: f64, least: f64) -> Vec<(f64, String)> {
    let least = least / (30.0 * DAY);
    let every = [1.0, 2.0, 3.0, 6.0, 12.0]
        .into_iter()
        .find(|every| *every >= least)
        .unwrap_or_else(|| 12.0 * round_step(least / 12.0));
    let [first, last] = [from, to].map(|time| 12.0 * f64::from(date(time).year()) + f64::from(date(time).month0()));
    let tick = |index: f64| {
        let (year, month) = ((index / 12.0).floor() as i32, index.rem_euclid(12.0) as usize);
        let time =
            NaiveDate::from_ymd_opt(year, month as u32 + 1, 1)?.and_time(NaiveTime::MIN).and_utc().timestamp() as f64;
        (time >= from).then(|| (time, if month == 0 { year.to_string() } else { MONTHS[month].into() }))
    };
    multiples(first, last, every).filter_map(tick).collect()
}

impl TimeAxis {
    fn time(&self, k: f64) -> f64 {
        self.timestamps.time_of(k + self.first_row as f64)
    }

    /// Round times, at least `least` apart, with their text.
    fn marks(&self, from: f64, to: f64, least: f64) -> Vec<(f64, String)> {
        let unit = self.timestamps.unit;
        let steps = [
            (1.0, &[1.0, 2.0, 5.0, 10.0, 15.0, 30.0][..]),
            (60.0, &[1.0, 2.0, 5.0, 10.0, 15.0, 30.0]),
            (3600.0, &[1.0, 2.0, 3.0, 6.0, 12.0]),
            (DAY, &[1.0, 2.0, 4.0, 7.0, 14.0]),
        ];
        let step = match steps
            .iter()
            .flat_map(|(size, counts)| counts.iter().map(move |count| count * size))
            .find(|step| *step >= least)
        {
            _ if unit == TimeUnit::Number || least < 0.5 => round_step(least),
            None if unit == TimeUnit::Date => return months(from, to, least),
            step => step.unwrap_or_else(|| 3600.0 * round_step(least / 3600.0)),
        };
        let text = |time: f64| match unit {
            TimeUnit::Number if step < 1e-4 && time.abs() < 100.0 * step => super::axes::tick_text(time),
            TimeUnit::Number => decimal(time, step),
            TimeUnit::Clock => clock(time, step),
            TimeUnit::Date if time.rem_euclid(DAY) == 0.0 => day_and_month(time),
            TimeUnit::Date => clock(time.rem_euclid(DAY), step),
        };
        multiples(from, to, step).map(|time| (time, text(time))).collect()
    }
}

impl PlotData {
    /// A time of the run in words. With a table's own times, Ts stands for the time between its first two rows.
    pub fn duration(&self, time: f64) -> String {
        let Some(axis) = &self.time_axis else { return format!("{} s", two_digits(time)) };
        let rows = time / self.ts;
        if axis.timestamps.unit == TimeUnit::Number {
            return format!("{} {}", two_digits(rows), if rows == 1.0 { "row" } else { "rows" });
        }
        let seconds = rows * (axis.time(1.0) - axis.time(0.0));
        let units = [(2.0 * DAY, DAY, "days"), (3600.0, 3600.0, "h"), (60.0, 60.0, "min")];
        let (_, size, unit) = units.into_iter().find(|(least, ..)| seconds >= *least).unwrap_or((0.0, 1.0, "s"));
        format!("{} {unit}", two_digits(seconds / size))
    }
}

impl Moment<'_> {
    /// For an axis of samples: in the table's times, or else in k.
    pub fn sample_ticks(&self, samples: Scale, length: f64, gap: f64) -> Vec<Tick> {
        self.row_ticks(samples, self.recording.time_axis.as_ref().map_or(0, |axis| axis.first_row), length, gap)
    }

    /// For an axis that counts the table's rows from `first_row`.
    pub fn row_ticks(&self, samples: Scale, first_row: usize, length: f64, gap: f64) -> Vec<Tick> {
        let Some(axis) = &self.recording.time_axis else { return samples.ticks(length, gap) };
        let ((first, last), mut free) = (samples.ends(), f64::NEG_INFINITY);
        let (from, to) =
            (axis.timestamps.time_of(first + first_row as f64), axis.timestamps.time_of(last + first_row as f64));
        let tick = |(time, text): (f64, String)| {
            let share = samples.share(axis.timestamps.row_of(time) - first_row as f64);
            // Ticks crowd together where the table has a gap, and long ones need more room.
            let half = (3.8 * text.len() as f64 + 5.0) / length;
            (share - half >= free && (0.0..=1.0).contains(&share)).then(|| {
                free = share + half;
                (share, Err(text))
            })
        };
        axis.marks(from, to, ((to - from) * gap / length.max(1.0)).max(1e-300)).into_iter().filter_map(tick).collect()
    }

    pub fn row_title(&self) -> String {
        self.recording
            .time_axis
            .as_ref()
            .map_or("Row of the data".into(), |axis| crate::text::excerpt(&axis.timestamps.name, 40))
    }

    pub fn sample_title(&self) -> String {
        match &self.recording.time_axis {
            Some(axis) if axis.timestamps.unit == TimeUnit::Date => {
                format!("Time, from {} {}", day_and_month(axis.time(0.0)), date(axis.time(0.0)).year())
            }
            Some(axis) => crate::text::excerpt(&axis.timestamps.name, 40),
            None => "Sample k".into(),
        }
    }
}
