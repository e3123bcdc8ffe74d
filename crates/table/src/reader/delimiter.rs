//! Splits text into rows of cells, finding the delimiter that leaves the least unexplained.

use foretrack_core::error::{Result, refuse};

use super::TABLE_CELLS;
use super::cell;
use super::cell::CellKind;
use super::{Decimal, Delimiter, Options, dates};

#[derive(Clone)]
pub struct Record {
    /// From 1.
    pub line: usize,
    pub cells: Vec<Box<str>>,
}

impl Record {
    /// Unlike a message, or a formula that was filled down past the data.
    pub fn has_figures(&self) -> bool {
        self.cells.iter().any(|cell| cell.contains(|c| ('1'..='9').contains(&c)))
    }

    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    /// The number of cells, less the empty ones at the end.
    pub fn width(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }
}

/// Strips the spaces, and the quotes that a CSV reader leaves: after a space, single, or Excel's `="…"`.
fn clean(cell: &str) -> Box<str> {
    let cell = cell.trim();
    // A number typed with an East Asian keyboard, in full-width characters.
    let narrow = |c: char| matches!(c, '＋'..='９').then(|| char::from((c as u32 - 0xFEE0) as u8));
    if let Some(number) = cell.chars().map(narrow).collect::<Option<String>>() {
        return number.into();
    }
    let inner =
        |open: &str, close: char| cell.strip_prefix(open)?.strip_suffix(close).filter(|inner| !inner.contains(close));
    let forced_text = || cell.strip_prefix('\'').filter(|rest| rest.parse::<f64>().is_ok());
    inner("\"", '"').or(inner("=\"", '"')).or(inner("'", '\'')).or_else(forced_text).unwrap_or(cell).trim().into()
}

/// Cells between runs of spaces. Quotes hold a cell together, and so does a date with its time or unit.
pub fn split_at_spaces(line: &str) -> Vec<Box<str>> {
    let mut cells: Vec<Box<str>> = Vec::new();
    for (i, part) in line.split('"').enumerate() {
        if i % 2 == 1 {
            cells.push(part.trim().into());
            continue;
        }
        for word in part.split([' ', '\t']).filter(|word| !word.is_empty()) {
            let continues = word.contains(':') || word == "%" || matches!(word, "AM" | "PM" | "am" | "pm");
            let joined = cells.last().filter(|_| continues).map(|last| format!("{last} {word}"));
            match joined.filter(|joined| {
                dates::read(joined).is_some() || (word == "%" && cell::Numeral::read(joined).is_some())
            }) {
                Some(joined) => cells.last_mut().into_iter().for_each(|last| *last = joined.as_str().into()),
                None => cells.push(word.into()),
            }
        }
    }
    cells
}

pub fn split(text: &str, delimiter: Delimiter) -> Vec<Record> {
    let byte = match delimiter {
        Delimiter::Tab => b'\t',
        Delimiter::Semicolon => b';',
        Delimiter::Pipe => b'|',
        Delimiter::Comma => b',',
        Delimiter::Space => {
            let rows = text.lines().enumerate().map(|(i, line)| Record { line: i + 1, cells: split_at_spaces(line) });
            return rows.filter(|row| !row.cells.is_empty()).collect();
        }
    };
    let mut reader =
        csv::ReaderBuilder::new().delimiter(byte).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let row = |record: csv::StringRecord| {
        // The reader's position is before any empty lines that it skipped.
        let line = record.position().map_or(0, |at| {
            at.line() as usize + text.as_bytes().iter().skip(at.byte() as usize).take_while(|b| **b == b'\n').count()
        });
        Record { line, cells: record.iter().map(clean).collect() }
    };
    reader.records().flatten().map(row).collect()
}

pub fn check_size(text: &str) -> Result<()> {
    let bytes = text.as_bytes();
    let breaks = |pair: &[u8]| b",;|\t\n".contains(&pair[1]) || (pair[1] == b' ' && pair[0].is_ascii_digit());
    // Decimal commas count here too, hence the factor.
    if bytes.windows(2).filter(|pair| breaks(pair)).count() > 2 * TABLE_CELLS {
        refuse!("file", "has more than the limit of {TABLE_CELLS} cells");
    }
    if bytes.iter().filter(|b| **b == b'\n').count() > 3_000_000 {
        refuse!("file", "has more than the limit of 3000000 lines");
    }
    Ok(())
}

/// How well a delimiter explains some lines.
struct Suitability {
    delimiter: Delimiter,
    unexplained: usize,
    /// The cells that are numbers or times.
    values: usize,
    width: usize,
    /// Whether a line of words has as many cells as the lines of numbers.
    headed: bool,
    /// Whether a cell holds several numbers, with spaces between.
    multi_valued: bool,
}

fn fit(lines: &[&str], delimiter: Delimiter) -> Suitability {
    let (mut widths, mut word_widths, mut unexplained) = (Vec::new(), Vec::new(), Vec::new());
    let (mut multi_valued, mut values) = (0, 0);
    for row in lines.iter().flat_map(|line| split(line, delimiter)) {
        let several = |cell: &str| {
            cell::kind(cell, &[]) == CellKind::Text
                && split_at_spaces(cell).iter().filter(|part| cell::kind(part, &[]).is_value()).count() > 1
        };
        multi_valued += usize::from(row.cells.iter().any(|cell| several(cell)));
        let kinds: Vec<CellKind> = row.cells.iter().map(|cell| cell::kind(cell, &[])).collect();
        unexplained.push(
            row.cells.iter().zip(&kinds).filter(|(_, kind)| **kind == CellKind::Text).map(|(cell, _)| cell.len()).sum(),
        );
        let numeric = kinds.iter().filter(|kind| matches!(kind, CellKind::Number | CellKind::Timestamp)).count();
        values += numeric;
        if numeric > 0 { &mut widths } else { &mut word_widths }.push(row.cells.len());
    }
    let median = |values: &mut Vec<usize>| {
        values.sort_unstable();
        values.get(values.len().saturating_sub(1) / 2).copied().unwrap_or(0)
    };
    // A preamble can outnumber the data, so only the best lines count, as many as hold numbers.
    unexplained.sort_unstable();
    unexplained.truncate(widths.len().max(1));
    let width = median(&mut widths);
    Suitability {
        delimiter,
        unexplained: median(&mut unexplained),
        values,
        width,
        headed: word_widths.contains(&width),
        multi_valued: 2 * multi_valued >= widths.len(),
    }
}

pub fn detect(text: &str, options: &Options) -> Result<Delimiter> {
    let lines: Vec<&str> = text.lines().filter(|line| !line.trim().is_empty()).take(300).collect();
    let budget = lines.iter().scan(0, |total, line| Some(std::mem::replace(total, *total + line.len())));
    let lines = &lines[..budget.take_while(|before| *before < 200_000).count().max(lines.len().min(3))];
    let order = [Delimiter::Tab, Delimiter::Semicolon, Delimiter::Pipe, Delimiter::Comma, Delimiter::Space];
    let mut fits = order.map(|delimiter| fit(lines, delimiter));
    // One that finds hardly any of the numbers that another does has only explained some lines of a preamble.
    let most = fits.iter().map(|fit| fit.values).max().unwrap_or(0);
    fits.iter_mut().filter(|fit| 20 * fit.values < most).for_each(|fit| fit.width = 0);
    let [tab, semicolon, pipe, comma, space] = fits;
    let numeric_lines = lines.iter().filter(|line| cell::kind(&clean(line), &[]) == CellKind::Number);
    let lone_numbers = 2 * numeric_lines.clone().count() >= lines.len();
    if lone_numbers && comma.width <= 2 && !comma.headed && !(space.headed && space.width >= 2) {
        // Every line is one number. A comma in it is a decimal mark, or parts two whole numbers.
        let with_comma = numeric_lines.clone().filter(|line| line.contains(',') && !line.contains('"')).count();
        let named = lines.first().is_some_and(|line| cell::kind(line.trim(), &[]) == CellKind::Text);
        match options.decimal {
            Some(Decimal::Point) if comma.width == 2 => return Ok(Delimiter::Comma),
            None if comma.width == 2 && with_comma == numeric_lines.count() && !named => return Ok(Delimiter::Comma),
            _ if space.width < 2 || named => return Ok(Delimiter::Semicolon),
            _ => {}
        }
    }
    // Spaces within cells do not count against a delimiter that nobody types by chance.
    let deliberate = [&tab, &semicolon, &pipe]
        .iter()
        .any(|fit| fit.width >= 2 && (!fit.multi_valued || (fit.headed && !space.headed)));
    let space = Some(space).filter(|space| !deliberate && (space.headed || !comma.headed || comma.width < 2));
    let splitting = [tab, semicolon, pipe, comma].into_iter().chain(space).filter(|fit| fit.width >= 2);
    Ok(splitting.min_by_key(|fit| fit.unexplained).map_or(Delimiter::Semicolon, |fit| fit.delimiter))
}
