//! An instrument's settings, written beside the first rows of its samples.

use super::cell::{self, CellKind};
use super::delimiter::Record;

/// Settings end within this many rows.
const LONGEST: usize = 60;

/// Blanks each column of labels that ends early, with the columns of values beside it that end no later.
pub fn remove(rows: &mut [Record], notes: &mut Vec<String>) {
    let top = LONGEST.min(rows.len() * 3 / 4);
    let width = rows[..top].iter().map(Record::width).max().unwrap_or(0);
    let mut ends_early = vec![true; width];
    rows[top..]
        .iter()
        .for_each(|row| ends_early.iter_mut().zip(&row.cells).for_each(|(early, cell)| *early &= cell.is_empty()));
    // A long line above the table may hold numbers too, but it starts with text where the samples do not.
    let is_above = |row: &Record| {
        let kind = |row: &Record, j: usize| cell::kind(row.cell(j), &[]);
        let first = ends_early.iter().position(|early| !early);
        first.is_some_and(|j| kind(row, j) == CellKind::Text && kind(&rows[top], j).is_value())
    };
    let beside_data = |row: &&Record| {
        !is_above(row)
            && row.cells.iter().zip(&ends_early).any(|(cell, early)| !early && cell::kind(cell, &[]).is_value())
    };
    let is_labels = |j: usize| {
        let labels: Vec<&str> =
            rows[..top].iter().filter(beside_data).map(|row| row.cell(j)).filter(|cell| !cell.is_empty()).collect();
        let distinct = labels.iter().enumerate().all(|(i, label)| !labels[..i].contains(label));
        !labels.is_empty() && distinct && labels.iter().all(|label| cell::kind(label, &[]) == CellKind::Text)
    };
    let Some(from) = (1..width).find(|j| ends_early[j - 1] && ends_early[*j] && is_labels(j - 1)).map(|j| j - 1) else {
        return;
    };
    let to = (from..width).find(|j| !ends_early[*j]).unwrap_or(width);
    let usual = rows[rows.len() - 1].cells.len();
    // Lines above the table keep their text, since they may say where a station is.
    for row in rows[..top].iter_mut().filter(|row| row.width() > 2 && (from > 0 || row.width() > to)) {
        row.cells.iter_mut().take(to).skip(from).for_each(|cell| *cell = "".into());
        row.cells.truncate(usual.max(row.width()));
    }
    notes.push(format!("Skipped the settings beside the table, from column {}.", from + 1));
}
