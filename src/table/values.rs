//! A column's cells as numbers, with its decimal mark settled.

use super::cell::{self, DecimalHint, Numeral};
use super::layout::Layout;
use super::{Decimal, Delimiter, Options, quoted};
use crate::error::{Result, refuse};
use crate::limits::MAGNITUDE;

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
pub fn decimals(
    layout: &Layout,
    columns: &[usize],
    options: &Options,
    notes: &mut Vec<String>,
) -> Result<Vec<Decimal>> {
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

/// The column's values, or None if its units differ from row to row.
pub fn numbers(
    layout: &Layout,
    rows: &[usize],
    j: usize,
    decimal: Decimal,
    sentinels: &[String],
    remarks: &mut [Vec<String>; 2],
) -> Option<Vec<f64>> {
    let numeric: Vec<f64> = sentinels.iter().filter_map(|text| Numeral::read(text)?.value(Decimal::Point)).collect();
    let (mut unit, mut values) = ("", Vec::with_capacity(rows.len()));
    let [units, unreadable] = remarks;
    for row in rows.iter().map(|i| &layout.rows[*i]) {
        let text = row.cell(j);
        let value = match Numeral::read(text) {
            _ if cell::is_missing(text, sentinels) => None,
            Some(numeral) if !numeral.unit.is_empty() && !unit.is_empty() && numeral.unit != unit => return None,
            numeral => {
                unit = numeral.as_ref().map(|numeral| numeral.unit).filter(|unit| !unit.is_empty()).unwrap_or(unit);
                let value = numeral.and_then(|numeral| numeral.value(decimal)).filter(|value| value.abs() <= MAGNITUDE);
                unreadable.extend(value.is_none().then(|| format!("{} on line {}", quoted(text), row.line)));
                value
            }
        };
        values.push(value.filter(|value| !numeric.contains(value)).unwrap_or(f64::NAN));
    }
    units.extend((!unit.is_empty()).then(|| format!("{unit} in {}", quoted(&layout.names[j]))));
    Some(values)
}
