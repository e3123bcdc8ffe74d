//! Tables whose time runs across, with a row for each series.

use std::collections::HashSet;

use foretrack_core::text::counted;

use super::cell::{self, CellKind};
use super::delimiter::Record;
use super::logs::Grid;
use super::names::{Meaning, is_key, meaning};
use super::{TableShape, dates};

/// `1960`, `X1960` or `1960 [YR1960]`.
fn year(text: &str) -> Option<&str> {
    let bare = text.split(" [").next()?;
    let digits = ["X", "Y", "YR", "F", "y", "x"]
        .iter()
        .find_map(|mark| bare.strip_prefix(mark).filter(|rest| rest.len() == 4))
        .unwrap_or(bare);
    (digits.len() == 4 && digits.parse::<u32>().is_ok_and(|year| (1700..=2100).contains(&year))).then_some(digits)
}

fn is_number(text: &str) -> bool {
    cell::kind(text, &[]) == CellKind::Number
}

/// The columns in which this row has times, and a name for those.
fn times_in(row: &Record) -> Option<(usize, usize, &str)> {
    let first_run = |test: &dyn Fn(&str) -> bool| {
        let from = row.cells.iter().position(|cell| test(cell))?;
        Some((from, from + row.cells[from..].iter().take_while(|cell| test(cell)).count()))
            .filter(|(from, to)| to - from >= 3 && row.width() <= to + 2)
    };
    let runs = |(from, to): &(usize, usize), value: &dyn Fn(&str) -> Option<f64>| {
        let values: Vec<Option<f64>> = row.cells[*from..*to].iter().map(|cell| value(cell)).collect();
        values.is_sorted_by(|a, b| a < b) || values.is_sorted_by(|a, b| a > b)
    };
    let years = first_run(&|cell| year(cell).is_some()).filter(|run| runs(run, &|cell| year(cell)?.parse().ok()));
    let dates = || first_run(&|cell| cell::kind(cell, &[]) == CellKind::Timestamp && dates::read(cell).is_some());
    let timed = || {
        first_run(&is_number).filter(|run| {
            run.0 == 1 && meaning(row.cell(0), "") == Meaning::Time && runs(run, &|cell| cell.parse().ok())
        })
    };
    let named = |name| move |(from, to)| (from, to, name);
    years.map(named("year")).or_else(|| dates().map(named("date"))).or_else(|| timed().map(named(row.cell(0))))
}

/// The table turned round, if it is one of these or the user says so.
pub fn transposed(rows: &[Record], shape: Option<TableShape>, notes: &mut Vec<String>) -> Option<Grid> {
    let forced = shape == Some(TableShape::Across);
    let values =
        |row: &Record| row.cells.iter().filter(|cell| cell::kind(cell, &[]).is_value() || year(cell).is_some()).count();
    let top = rows
        .iter()
        .take(40)
        .position(|row| values(row) >= if forced { 2 } else { 3 })
        .filter(|_| forced || shape.is_none())?;
    let (head, found) = (&rows[top], times_in(&rows[top]));
    let plain = || Some((head.cells.iter().position(|cell| cell::kind(cell, &[]).is_value())?, head.width(), ""));
    let (from, to, name) = found.or_else(|| plain().filter(|_| forced))?;
    let has_numbers = |row: &&Record| (from..to).any(|j| is_number(row.cell(j)));
    let series: Vec<&Record> = rows[top + usize::from(found.is_some())..].iter().filter(has_numbers).collect();
    let first = series.first()?;
    let labels: Vec<usize> = (0..from).filter(|j| cell::kind(first.cell(*j), &[]) == CellKind::Text).collect();
    let yearly = |row: &Record| {
        let years: Option<Vec<i32>> = (from..to).map(|j| year(row.cell(j))?.parse().ok()).collect();
        years.map(|years| years.windows(2).all(|pair| (pair[1] - pair[0]).abs() == 1))
    };
    let annual = yearly(head) == Some(true) && yearly(first) != Some(true);
    let unlabelled = labels.is_empty() && (from > 0 || to < 5) && !(annual && is_key(head.cell(0)));
    let timed_down = unlabelled || (0..from).any(|j| cell::kind(first.cell(j), &[]) == CellKind::Timestamp);
    let like_years = name == "year" && yearly(first).is_some() && !(annual && from > 0);
    // Under a name for each column, this is a row of data.
    let headed = rows[..top].last().is_some_and(|above| {
        let names = (from..to).map(|j| above.cell(j)).filter(|name| cell::kind(name, &[]) == CellKind::Text);
        names.collect::<HashSet<_>>().len() == to - from
    });
    if (!forced && (timed_down || like_years || headed)) || series.len().saturating_mul(to - from) > super::TABLE_CELLS
    {
        return None;
    }
    let distinct = |j: &usize| series.iter().map(|row| row.cell(*j)).collect::<HashSet<_>>().len();
    let naming: Vec<usize> = match labels.iter().find(|j| distinct(j) == series.len()) {
        Some(j) => vec![*j],
        None => (0..from).filter(|j| distinct(j) > 1 && (labels.contains(j) || labels.is_empty())).collect(),
    };
    let label = |row: &&Record| {
        naming.iter().map(|j| row.cell(*j)).filter(|cell| !cell.is_empty()).collect::<Vec<_>>().join(", ")
    };
    let time = |j: usize| found.map(|_| if name == "year" { year(head.cell(j)).unwrap_or("") } else { head.cell(j) });
    let sample = |j: usize| Record {
        line: head.line,
        cells: time(j).into_iter().chain(series.iter().map(|row| row.cell(j))).map(Into::into).collect(),
    };
    notes.push(format!(
        "Time runs across the table, so it was transposed: {} became columns. Set shape to change that.",
        counted(series.len(), "row")
    ));
    Some((
        found.map(|_| name.to_owned()).into_iter().chain(series.iter().map(label)).collect(),
        (from..to).map(sample).collect(),
    ))
}
