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
    // A long line above the table may hold numbers too, but it has text where the samples have a value.
    let beside_data = |row: &&Record| {
        let kinds = |j: usize| [row.cell(j), rows[rows.len() - 1].cell(j)].map(|cell| cell::kind(cell, &[]));
        let lasting = || (0..width).filter(|j| !ends_early[*j]).map(kinds);
        lasting().any(|[own, _]| own.is_value())
            && !lasting().any(|[own, last]| own == CellKind::Text && last.is_value())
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
