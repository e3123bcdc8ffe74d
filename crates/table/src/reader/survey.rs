//! What kind of cell each column holds, and so which rows are data.

use std::collections::{BTreeMap, BTreeSet};

use super::cell::{self, CellKind};
use super::delimiter::Record;

/// Settings that pass for data end within this many rows.
pub const PREAMBLE: usize = 200;

pub struct Columns {
    pub kinds: Vec<CellKind>,
    /// The spellings of a missing value: the user's, and then those that were found.
    pub missing: Vec<String>,
}

fn majority(sample: &[(&Record, Vec<CellKind>)], j: usize) -> CellKind {
    let count = |kind: CellKind| sample.iter().filter(|(_, kinds)| kinds.get(j) == Some(&kind)).count();
    let best = [CellKind::Text, CellKind::Timestamp, CellKind::Number].into_iter().max_by_key(|kind| count(*kind));
    best.filter(|kind| count(*kind) > 0).unwrap_or(CellKind::Missing)
}

/// The one short word that recurs in a column which otherwise holds various numbers.
fn marker<'a>(sample: &[(&'a Record, Vec<CellKind>)], j: usize) -> Option<&'a str> {
    let cells = |kind: CellKind| {
        sample.iter().filter(move |(_, kinds)| kinds.get(j) == Some(&kind)).map(|(row, _)| row.cell(j))
    };
    let word = cells(CellKind::Text)
        .nth(1)
        .filter(|word| word.len() <= 12 && cells(CellKind::Text).all(|other| other == *word))?;
    (cells(CellKind::Number).collect::<BTreeSet<_>>().len() > 1).then_some(word)
}

impl Columns {
    /// By the majority of the rows that look most like data.
    pub fn survey(rows: &[Record], mut missing: Vec<String>) -> Self {
        let stride = (rows.iter().map(|row| row.cells.len()).sum::<usize>() / 100_000).max(1);
        let sample = |missing: &[String]| {
            let kinds = |row: &Record| row.cells.iter().map(|cell| cell::kind(cell, missing)).collect::<Vec<_>>();
            let mut sample: Vec<(&Record, Vec<CellKind>)> =
                rows.iter().rev().step_by(stride).map(|row| (row, kinds(row))).collect();
            // Settings may outnumber the samples, but they start with a label, and hold fewer numbers.
            let mut shapes = BTreeMap::<(usize, bool), (usize, usize)>::new();
            let values = |kinds: &[CellKind]| kinds.iter().filter(|kind| kind.is_value()).count();
            for (row, kinds) in &sample {
                let shape = shapes.entry((kinds.len(), kinds[0] == CellKind::Text)).or_default();
                *shape = (shape.0 + values(kinds), if values(kinds) > 0 { row.line } else { shape.1 });
            }
            let ((_, labelled), (_, from)) = shapes.into_iter().max_by_key(|(_, found)| *found).unwrap_or_default();
            sample.retain(|(row, kinds)| {
                values(kinds) > 0 && (row.line >= from || (kinds[0] == CellKind::Text) == labelled)
            });
            sample
        };
        let mut found = sample(&missing);
        let mut widths: Vec<usize> = found.iter().map(|(_, kinds)| kinds.len()).collect();
        widths.sort_unstable();
        let width = widths.get(widths.len() / 2).copied().unwrap_or(0);
        let markers: BTreeSet<&str> = (0..width).filter_map(|j| marker(&found, j)).collect();
        if (1..=4).contains(&markers.len()) {
            missing.extend(markers.into_iter().map(String::from));
            found = sample(&missing);
        }
        Self { kinds: (0..width).map(|j| majority(&found, j)).collect(), missing }
    }

    /// The columns of numbers and dates.
    pub fn typed(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.kinds.len()).filter(|j| self.kinds[*j].is_value())
    }

    /// Among those: the cells that are such, and those that are words.
    pub fn tally(&self, row: &Record) -> (usize, usize) {
        self.typed().take_while(|j| *j < row.cells.len()).fold((0, 0), |(values, words), j| {
            match cell::kind(row.cell(j), &self.missing) {
                CellKind::Missing => (values, words),
                CellKind::Text => (values, words + 1),
                _ => (values + 1, words),
            }
        })
    }

    /// Whether it starts with a word, where data starts with a value.
    pub fn is_labelled(&self, row: &Record) -> bool {
        self.typed().next().is_some_and(|j| cell::kind(row.cell(j), &self.missing) == CellKind::Text)
    }

    fn all_words(&self, row: &Record) -> bool {
        self.tally(row) == (0, self.typed().count())
    }

    pub fn is_data(&self, row: &Record) -> bool {
        let (values, words) = self.tally(row);
        values > words || (words == 0 && row.cells.len() >= self.kinds.len())
    }

    /// Whether this row is mostly words, over most of the table's width.
    pub fn is_wordy(&self, row: &Record) -> bool {
        let ((values, words), typed) = (self.tally(row), self.typed().count());
        let filled = row.cells.iter().filter(|cell| !cell.is_empty()).count();
        2 * filled > typed && row.cells.len() + 1 >= typed && words > 0 && words >= values
    }

    /// The first row of the data. Lines of numbers in a preamble do not count if a header follows them.
    pub fn start(&self, rows: &[Record]) -> Option<usize> {
        let typed = self.typed().count();
        let opens = |i: usize| {
            let after_header = i > 0 && self.is_wordy(&rows[i - 1]);
            let whole = rows[i].cells.len() >= typed || after_header;
            let gap = self.tally(&rows[i]) == (0, 0);
            self.is_data(&rows[i])
                && !self.is_wordy(&rows[i])
                && !self.is_labelled(&rows[i])
                && whole
                && (after_header || !gap || self.kinds.len() == 1)
        };
        let first = (0..rows.len()).find(|i| opens(*i))?;
        let clean = |row: &Record| {
            row.width() <= self.kinds.len() && self.typed().all(|j| cell::kind(row.cell(j), &[]) == self.kinds[j])
        };
        let header = rows[..first].iter().rfind(|row| self.all_words(row));
        let heads = |i: &usize| {
            let (row, apart) = (&rows[*i], rows[*i].line > rows[i - 1].line + 1);
            let fresh = || {
                rows[..*i].iter().all(|other| other.cells != row.cells)
                    && self.typed().any(|j| row.cell(j) != row.cell(typed - 1))
            };
            // Rows that fit the table under a header of their own are its start, unless one stands alone.
            let settings = match header {
                Some(header) => apart && (i - first == 1 || header.width() != row.width()),
                None => apart || i - first < 20,
            };
            self.all_words(row) && rows.len() - i - 1 > i - first && fresh() && (settings || !clean(&rows[first]))
        };
        match (first + 1..rows.len().min(first + PREAMBLE)).rfind(heads).filter(|_| typed > 1) {
            Some(header) => (header..rows.len()).find(|i| opens(*i)),
            None => Some(first),
        }
    }
}
