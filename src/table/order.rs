//! The order of the rows.

use super::dates::DAY;
use super::layout::Layout;
use super::timeline::Timeline;
use super::{listed, quoted};
use crate::text::counted;

/// The rows to keep, oldest first.
pub fn order(layout: &Layout, timeline: &Timeline, notes: &mut Vec<String>) -> Vec<usize> {
    let (mut rows, timeless): (Vec<usize>, Vec<usize>) =
        (0..layout.rows.len()).partition(|i| timeline.times[*i].is_some());
    if !timeless.is_empty() {
        let lines = timeless
            .iter()
            .map(|i| format!("{} ({})", layout.rows[*i].line, quoted(layout.rows[*i].cell(timeline.columns[0]))));
        notes.push(format!("Skipped lines without a readable time: {}.", listed(lines)));
    }
    let time = |i: &usize| timeline.times[*i].unwrap_or(0.0);
    let falls = |rows: &[usize]| {
        rows.windows(2).map(|pair| time(&pair[0]) - time(&pair[1])).filter(|fall| *fall > 0.0).collect::<Vec<_>>()
    };
    let rises = rows.windows(2).filter(|pair| time(&pair[0]) < time(&pair[1])).count();
    if falls(&rows).len() > rises {
        rows.reverse();
        notes.push("The newest row came first, so the rows were reversed.".into());
    }
    let falls = falls(&rows);
    let span = rows.last().zip(rows.first()).map_or(0.0, |(last, first)| time(last) - time(first));
    let clock_change = timeline.calendar
        && span > DAY
        && falls.len() as f64 <= 1.0 + span / (365.0 * DAY)
        && falls.iter().all(|fall| *fall < 3600.0);
    match falls.len() {
        0 => {}
        count if clock_change => notes.push(format!(
            "The clock goes back {}, as when summer time ends. The rows keep their order.",
            counted(count, "time")
        )),
        _ => {
            rows.sort_by(|a, b| time(a).total_cmp(&time(b)));
            notes.push("The rows were not in order of time, and were sorted.".into());
        }
    }
    rows
}
