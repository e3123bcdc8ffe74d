//! Long tables, which have a row for each series at each time.

use std::collections::{HashMap, HashSet};

use foretrack_core::error::{Result, refuse};
use foretrack_core::limits::DIMENSION;
use foretrack_core::text::counted;

use super::TABLE_CELLS;
use super::cell::CellKind;
use super::layout::Layout;
use super::names::is_key;
use super::sheet::Column;
use super::values::Parsed;
use super::{RowOrder, listed, order, quoted, stations};
use crate::TimeUnit;

/// The series that some columns tell apart.
struct Grouping {
    columns: Vec<usize>,
    /// The first row of each series.
    firsts: Vec<usize>,
    /// The series of each row.
    series: Vec<usize>,
}

pub struct Long<'a> {
    pub layout: &'a Layout,
    pub data: &'a [Parsed],
    /// The rows that have a time, with it.
    pub rows: &'a [(usize, f64)],
    /// The columns that were taken for counters. One may count the series.
    pub counters: &'a [usize],
    pub unit: TimeUnit,
    pub order: Option<RowOrder>,
}

/// Joins each run of times in which no series comes twice, at the last of them. `slots` is each row's time.
fn gather(times: &[f64], slots: &mut [usize], series: &[usize]) -> Vec<f64> {
    let (mut rows, mut joined, mut present): (Vec<usize>, Vec<f64>, _) =
        ((0..slots.len()).collect(), Vec::new(), HashSet::new());
    rows.sort_by_key(|row| slots[*row]);
    for row in rows {
        if present.insert(series[row]) {
            joined.pop();
        } else {
            present = HashSet::from([series[row]]);
        }
        joined.push(times[slots[row]]);
        slots[row] = joined.len() - 1;
    }
    joined
}

impl Long<'_> {
    fn group(&self, columns: Vec<usize>) -> Option<Grouping> {
        let (mut known, mut firsts, mut series) = (HashMap::new(), Vec::new(), Vec::new());
        for (row, _) in self.rows {
            let key = [0, 1].map(|i| columns.get(i).map_or("", |j| self.layout.rows[*row].cell(*j)));
            series.push(*known.entry(key).or_insert_with(|| {
                firsts.push(*row);
                firsts.len() - 1
            }));
            if firsts.len() > DIMENSION.min(self.rows.len() / 2) {
                return None;
            }
        }
        (firsts.len() > 1).then_some(Grouping { columns, firsts, series })
    }

    /// Whether values are closer to the last of their series than to the row before.
    fn is_coherent(&self, Grouping { columns, firsts, series }: &Grouping) -> bool {
        self.data.iter().filter(|data| !columns.contains(&data.column)).any(|Parsed { values, .. }| {
            let (mut last, mut previous, mut within, mut along) = (vec![f64::NAN; firsts.len()], f64::NAN, 0.0, 0.0);
            for (value, series) in self.rows.iter().map(|(row, _)| values[*row]).zip(series) {
                if !(value - last[*series] - previous).is_nan() {
                    (within, along) = (within + (value - last[*series]).abs(), along + (value - previous).abs());
                }
                (last[*series], previous) = (value, value);
            }
            within < 0.5 * along
        })
    }

    /// For each row, how often the clock of its series has gone back by then.
    fn restart_counts(&self, Grouping { firsts, series, .. }: &Grouping) -> Vec<usize> {
        let mut states = vec![(0, f64::NEG_INFINITY); firsts.len()];
        let so_far = |((_, time), series): (&(usize, f64), &usize)| {
            let (count, last) = &mut states[*series];
            *count += usize::from(*time < std::mem::replace(last, *time));
            *count
        };
        self.rows.iter().zip(series).map(so_far).collect()
    }

    /// The times of the pivoted rows, and the place of each row among them. They are ordered as the first series is.
    fn moments(&self, grouping: &Grouping, notes: &mut Vec<String>) -> (Vec<f64>, Vec<usize>) {
        let reversed = self.order == Some(RowOrder::Reversed);
        let mut first: Vec<(usize, f64)> =
            self.rows.iter().zip(&grouping.series).filter(|(_, series)| **series == 0).map(|(row, _)| *row).collect();
        order::arrange(&mut first, self.unit, if reversed { Some(RowOrder::File) } else { self.order }, notes);
        let counts = if first.is_sorted_by_key(|(_, time)| *time) {
            vec![0; self.rows.len()]
        } else {
            self.restart_counts(grouping)
        };
        let compare = |a: &(usize, f64), b: &(usize, f64)| {
            let order = a.0.cmp(&b.0).then(a.1.total_cmp(&b.1));
            if reversed { order.reverse() } else { order }
        };
        let own: Vec<(usize, f64)> =
            counts.into_iter().zip(self.rows).map(|(count, (_, time))| (count, *time)).collect();
        let mut moments = own.clone();
        moments.sort_by(compare);
        moments.dedup();
        let slots = own.iter().map(|moment| moments.partition_point(|other| compare(other, moment).is_lt())).collect();
        (moments.into_iter().map(|(_, time)| time).collect(), slots)
    }

    /// Whether the series come one after another, though each spans most of the time that the first does.
    fn runs_side_by_side(&self, Grouping { firsts, series, .. }: &Grouping) -> bool {
        let mut spans = vec![(f64::INFINITY, f64::NEG_INFINITY); firsts.len()];
        series
            .iter()
            .zip(self.rows)
            .for_each(|(i, (_, time))| spans[*i] = (spans[*i].0.min(*time), spans[*i].1.max(*time)));
        let overlaps = |(start, end): &&(f64, f64)| {
            end.min(spans[0].1) - start.max(spans[0].0) > 0.5 * (end - start).min(spans[0].1 - spans[0].0)
        };
        series.is_sorted() && 2 * spans[1..].iter().filter(overlaps).count() >= spans.len() - 1
    }

    /// Whether each series has one row for a time, and the series run side by side. With `restarts`, a time may
    /// come again after the clock has gone back.
    fn fits(&self, grouping: &Grouping, times: usize, forced: bool, restarts: bool) -> bool {
        let (Grouping { columns, firsts, series }, rows) = (grouping, self.rows.len());
        let counts = if restarts { self.restart_counts(grouping) } else { vec![0; rows] };
        let distinct: HashSet<_> =
            series.iter().zip(counts).zip(self.rows).map(|(own, (_, time))| (own, time.to_bits())).collect();
        let (named, worded) =
            (columns.iter().any(|j| is_key(&self.layout.names[*j])), self.layout.kinds[columns[0]] == CellKind::Text);
        let changes = series.windows(2).filter(|pair| pair[0] != pair[1]).count();
        let (shared, in_blocks) =
            (10 * times <= 7 * rows && 4 * rows >= times * firsts.len(), changes + 1 == firsts.len());
        let taking_turns =
            2 * changes > rows && (named || series.iter().enumerate().all(|(i, series)| *series == i % firsts.len()));
        let believable = if shared {
            worded || named || in_blocks || self.is_coherent(grouping)
        } else {
            (worded || named) && (self.runs_side_by_side(grouping) || (taking_turns && self.is_coherent(grouping)))
        };
        50 * distinct.len() >= 49 * rows && (forced || believable) && (taking_turns || !restarts)
    }

    /// Every time, and a column for each series and value. None if the table is not long.
    pub fn pivot(&self, forced: bool, notes: &mut Vec<String>) -> Result<Option<(Vec<f64>, Vec<Column>)>> {
        let Layout { kinds, names, .. } = self.layout;
        let worded: Vec<usize> = (0..kinds.len()).filter(|j| kinds[*j] == CellKind::Text).take(8).collect();
        let whole = |data: &&Parsed| self.data.len() > 1 && data.values.iter().all(|value| value.fract() == 0.0);
        let mut keys: Vec<usize> = worded
            .iter()
            .copied()
            .chain(self.data.iter().filter(whole).map(|data| data.column).take(8))
            .chain(self.counters.iter().copied().take(8))
            .collect();
        keys.sort_by_key(|j| !is_key(&names[*j]));
        let mut times: Vec<f64> = self.rows.iter().map(|(_, time)| *time).collect();
        times.sort_by(f64::total_cmp);
        times.dedup();
        let repeating = times.len() < self.rows.len();
        let pairs = keys
            .iter()
            .enumerate()
            .take(4)
            .flat_map(|(i, b)| keys[..i].iter().map(|a| vec![*a.min(b), *a.max(b)]))
            .filter(|_| repeating);
        let candidates = keys
            .iter()
            .filter(|j| repeating || forced || worded.contains(j) || is_key(&names[**j]))
            .map(|j| vec![*j])
            .chain(pairs);
        let groupings: Vec<Grouping> = candidates.filter_map(|columns| self.group(columns)).collect();
        let fitting =
            |restarts: bool| groupings.iter().find(|grouping| self.fits(grouping, times.len(), forced, restarts));
        match fitting(false).or_else(|| fitting(true)) {
            Some(grouping) => {
                let (mut times, mut slots) = self.moments(grouping, notes);
                if 10 * times.len() > 7 * self.rows.len() && self.runs_side_by_side(grouping) {
                    times = gather(&times, &mut slots, &grouping.series);
                    notes.push(
                        "The series have times of their own, so a row ends where one of them comes again.".into(),
                    );
                }
                self.spread(grouping, times.len(), &slots, notes).map(|columns| Some((times, columns)))
            }
            None if forced => {
                refuse!(
                    "shape",
                    "has its shape set to long, but no column tells series apart that have one row for each time"
                )
            }
            None => Ok(None),
        }
    }

    fn spread(
        &self,
        Grouping { columns, firsts, series }: &Grouping,
        times: usize,
        slots: &[usize],
        notes: &mut Vec<String>,
    ) -> Result<Vec<Column>> {
        let Layout { names, rows, .. } = self.layout;
        let moves = |data: &&Parsed| {
            self.rows
                .iter()
                .zip(series)
                .any(|((row, _), series)| data.values[*row].total_cmp(&data.values[firsts[*series]]).is_ne())
        };
        let mut data: Vec<&Parsed> = self.data.iter().filter(|data| !columns.contains(&data.column)).collect();
        // Such as a station's number or its height.
        if data.iter().any(moves) {
            super::note_list(
                notes,
                "Skipped columns that are constant for each series",
                data.extract_if(.., |data| !moves(&&**data))
                    .map(|data| quoted(&names[data.column]))
                    .collect::<Vec<_>>(),
            );
        }
        if (firsts.len() * data.len()).saturating_mul(times) > TABLE_CELLS {
            refuse!("shape", "is a long table that, pivoted, has more than the limit of {TABLE_CELLS} values");
        }
        let mut pivoted = Vec::new();
        for first in firsts.iter().map(|row| &rows[*row]) {
            let key = columns.iter().map(|j| first.cell(*j)).collect::<Vec<_>>().join(" ");
            let place = stations::coordinates(names).and_then(|columns| stations::place_in(first, columns));
            for own_name in data.iter().map(|data| names[data.column].clone()) {
                let name = if data.len() == 1 { key.clone() } else { format!("{key}: {own_name}") };
                pivoted.push(Column { name, own_name, values: vec![f64::NAN; times], place, aside: false });
            }
        }
        // In reverse, so that the first of two rows for one time is kept.
        for (((row, _), series), slot) in self.rows.iter().zip(series).zip(slots).rev() {
            data.iter()
                .zip(&mut pivoted[series * data.len()..])
                .for_each(|(data, column)| column.values[*slot] = data.values[*row]);
        }
        let keys = listed(columns.iter().map(|j| quoted(&names[*j])));
        notes.push(format!(
            "This is a long table, so it was pivoted: {keys} tells {} series apart, at {}. Set shape to change that.",
            firsts.len(),
            counted(times, "time")
        ));
        Ok(pivoted)
    }
}
