//! A column's cells as numbers, with its decimal mark settled.

use foretrack_core::error::{Result, refuse};
use foretrack_core::limits::MAGNITUDE;

use super::cell::{self, DecimalHint, Numeral};
use super::layout::Layout;
use super::{Decimal, Delimiter, Options, note_list, quoted};

/// What the cells of one column show about its decimal mark, and a cell that leaves it open.
fn marks(layout: &Layout, j: usize) -> (Option<Decimal>, Option<(Decimal, usize)>) {
    let (mut shown, mut open) = (None, None);
    for (i, numeral) in layout.rows.iter().enumerate().filter_map(|(i, row)| Some((i, Numeral::read(row.cell(j))?))) {
        match numeral.evidence {
            DecimalHint::Shows(mark) => shown = shown.or(Some(mark)),
            DecimalHint::Either(mark) => open = open.or(Some((mark, i))),
            DecimalHint::Nothing => {}
        }
        if shown.is_some() {
            break;
        }
    }
    (shown, open)
}

/// The decimal mark of each column: its own, or else the file's.
fn decimals(layout: &Layout, columns: &[usize], options: &Options, notes: &mut Vec<String>) -> Result<Vec<Decimal>> {
    let found: Vec<_> = columns.iter().map(|j| marks(layout, *j)).collect();
    let mut usual = options.decimal.or(found.iter().find_map(|(shown, _)| *shown));
    if let (None, Some((j, (mark, i)))) = (
        usual,
        columns
            .iter()
            .zip(&found)
            .filter_map(|(j, found)| Some((*j, found.1?)))
            .max_by_key(|(_, open)| open.0 == Decimal::Comma),
    ) {
        let (line, example) = (layout.rows[i].line, quoted(layout.rows[i].cell(j)));
        let (decimal, reading) = match (mark, layout.delimiter) {
            (Decimal::Comma, Delimiter::Semicolon) if layout.kinds.len() > 1 => {
                (Decimal::Comma, Some("a decimal comma"))
            }
            (Decimal::Comma, Delimiter::Comma) => (Decimal::Point, Some("a comma between thousands")),
            (Decimal::Comma, _) => refuse!(
                "file",
                "line {line}: {example} is ambiguous: its comma may be decimal or part thousands. Set decimal to comma or point"
            ),
            (Decimal::Point, delimiter) => (
                Decimal::Point,
                (delimiter == Delimiter::Semicolon && layout.kinds.len() > 1).then_some("a decimal point"),
            ),
        };
        notes.extend(reading.map(|reading| {
            format!(
                "Numbers such as {example} are ambiguous, and were read with {reading}. Set decimal to change that."
            )
        }));
        usual = Some(decimal);
    }
    Ok(found.iter().map(|(shown, _)| options.decimal.or(*shown).or(usual).unwrap_or(Decimal::Point)).collect())
}

/// A column in the file's order, with NaN for its gaps.
pub struct Parsed {
    pub column: usize,
    pub values: Vec<f64>,
}

/// The columns of numbers. Those whose unit changes from row to row are named apart.
pub fn parse(
    layout: &Layout,
    columns: &[usize],
    options: &Options,
    notes: &mut Vec<String>,
) -> Result<(Vec<Parsed>, Vec<usize>)> {
    let (mut parsed, mut mixed, mut units, mut unreadable) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    'columns: for (&column, decimal) in columns.iter().zip(decimals(layout, columns, options, notes)?) {
        let (mut unit, mut values) = ("", Vec::with_capacity(layout.rows.len()));
        for row in &layout.rows {
            let text = row.cell(column);
            let value = match cell::angle(text).ok_or_else(|| Numeral::read(text)) {
                Ok(degrees) => Some(degrees),
                Err(Some(numeral)) if !numeral.unit.is_empty() && !unit.is_empty() && numeral.unit != unit => {
                    mixed.push(column);
                    continue 'columns;
                }
                Err(numeral) => numeral.and_then(|numeral| {
                    unit = if numeral.unit.is_empty() { unit } else { numeral.unit };
                    numeral.value(decimal)
                }),
            }
            .filter(|value| value.abs() <= MAGNITUDE);
            if value.is_none() && !cell::is_missing(text, &layout.missing) {
                unreadable.push((text, row.line));
            }
            values.push(value.unwrap_or(f64::NAN));
        }
        units.extend((!unit.is_empty()).then_some((unit, column)));
        parsed.push(Parsed { column, values });
    }
    note_list(
        notes,
        "Dropped the units, keeping the numbers as written",
        units.into_iter().map(|(unit, j)| format!("{unit} in {}", quoted(&layout.names[j]))),
    );
    note_list(
        notes,
        "Took as missing what is not a usable number",
        unreadable.into_iter().map(|(text, line)| format!("{} on line {line}", quoted(text))),
    );
    Ok((parsed, mixed))
}

impl Parsed {
    /// Makes a gap of each number that stands for a missing one.
    pub fn mask(&mut self, layout: &Layout) {
        let numbers: Vec<f64> =
            layout.missing.iter().filter_map(|text| Numeral::read(text)?.value(Decimal::Point)).collect();
        for (value, row) in self.values.iter_mut().zip(&layout.rows).filter(|_| !numbers.is_empty()) {
            if numbers.contains(value) || layout.missing.iter().any(|text| text == row.cell(self.column)) {
                *value = f64::NAN;
            }
        }
    }
}
