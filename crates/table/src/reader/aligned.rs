//! Blanks in columns that are lined up with spaces. A row with too few cells says by their places which it lacks.

use std::ops::Range;

use super::cell;
use super::delimiter::Record;

/// Where each cell is on its line, in characters.
fn spans(line: &str, row: &Record) -> Option<Vec<Range<usize>>> {
    let (mut rest, mut at) = (line, 0);
    let span = |cell: &str| {
        let skipped = rest.find(cell)?;
        let start = at + rest[..skipped].chars().count();
        (rest, at) = (&rest[skipped + cell.len()..], start + cell.chars().count());
        Some(start..at)
    };
    row.cells.iter().map(|cell| &**cell).map(span).collect()
}

pub fn restore_blanks(text: &str, rows: &mut [Record]) {
    let has_values =
        |row: &&Record| 2 * row.cells.iter().filter(|cell| cell::kind(cell, &[]).is_value()).count() >= row.cells.len();
    let stride = rows.len() / 500 + 1;
    let Some(width) = rows.iter().rev().step_by(stride).filter(has_values).map(|row| row.cells.len()).max() else {
        return;
    };
    let lines: Vec<&str> = text.lines().collect();
    let full = rows.iter().filter(|row| row.cells.len() == width).filter(has_values).take(500);
    let widen = |all: Vec<Range<usize>>, row: Vec<Range<usize>>| {
        all.iter().zip(row).map(|(a, b)| a.start.min(b.start)..a.end.max(b.end)).collect()
    };
    let Some(columns) = full.filter_map(|row| spans(lines[row.line - 1], row)).reduce(widen) else { return };
    if !columns.is_sorted_by(|a, b| a.end < b.start) {
        return;
    }
    let column = |span: &Range<usize>| {
        let first = columns.partition_point(|column| column.end <= span.start);
        (columns.get(first)?.start < span.end && columns.get(first + 1).is_none_or(|next| next.start >= span.end))
            .then_some(first)
    };
    for row in
        rows.iter_mut().filter(|row| row.cells.len() < width && 4 * row.cells.len() >= width && has_values(&&**row))
    {
        let places: Option<Vec<usize>> =
            spans(lines[row.line - 1], row).and_then(|spans| spans.iter().map(column).collect());
        let Some(places) = places.filter(|places| places.is_sorted_by(|a, b| a < b)) else { continue };
        let cells = std::mem::replace(&mut row.cells, vec!["".into(); places[places.len() - 1] + 1]);
        places.into_iter().zip(cells).for_each(|(place, cell)| row.cells[place] = cell);
    }
}
