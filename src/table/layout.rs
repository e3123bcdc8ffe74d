//! Finds the table in a file: its header and its rows, apart from titles, comments and footers.

use super::cell;
use super::cell::CellKind;
use super::delimiter;
use super::delimiter::Record;
use super::{Delimiter, Options, listed, quoted};
use crate::error::{Result, refuse};
use crate::text::counted;

pub struct Layout {
    pub delimiter: Delimiter,
    /// The lines above the data, comments included.
    pub preamble: String,
    /// Empty where the header has no name.
    pub names: Vec<String>,
    pub kinds: Vec<CellKind>,
    pub rows: Vec<Record>,
}

fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start();
    let first = line.split([',', ';', '\t', ' ']).next().unwrap_or("");
    let spreadsheet_error = first.len() > 2 && first.contains(char::is_alphabetic) && cell::is_missing(first, &[]);
    ["#", "//", "% ", "%%"].iter().find_map(|mark| line.strip_prefix(mark)).filter(|_| !spreadsheet_error)
}

/// The text with its comments blanked, the comments with their lines, and the delimiter that an
/// Excel `sep=` line names.
fn set_comments_aside(text: &str) -> (String, Vec<(usize, &str)>, Option<Delimiter>) {
    let (mut rest, mut comments, mut named) = (String::with_capacity(text.len()), Vec::new(), None);
    let marks = [(";", Delimiter::Semicolon), (",", Delimiter::Comma), ("\t", Delimiter::Tab), ("|", Delimiter::Pipe)];
    for (i, line) in text.lines().enumerate() {
        match (line.trim_start_matches('"').strip_prefix("sep=").filter(|_| i == 0), comment(line)) {
            (Some(mark), _) => {
                named = marks.iter().find(|(known, _)| mark.starts_with(known)).map(|(_, delimiter)| *delimiter)
            }
            (_, Some(_)) => comments.push((i + 1, line)),
            _ => rest.push_str(line),
        }
        rest.push('\n');
    }
    (rest, comments, named)
}

struct Reader<'a> {
    kinds: Vec<CellKind>,
    sentinels: &'a [String],
}

impl Reader<'_> {
    /// Each column's kind, by the majority of the rows that look most like data.
    fn survey(&mut self, rows: &[Record]) {
        let stride = (rows.iter().map(|row| row.cells.len()).sum::<usize>() / 100_000).max(1);
        let kinds =
            |row: &Record| row.cells.iter().map(|cell| cell::kind(cell, self.sentinels)).collect::<Vec<CellKind>>();
        let mut sample: Vec<Vec<CellKind>> = rows.iter().rev().step_by(stride).map(kinds).collect();
        sample.retain(|row| row.iter().any(|kind| matches!(kind, CellKind::Number | CellKind::Timestamp)));
        let mut widths: Vec<usize> = sample.iter().map(Vec::len).collect();
        widths.sort_unstable();
        let width = widths.get(widths.len() / 2).copied().unwrap_or(0);
        let majority = |j: usize| {
            let count = |kind: CellKind| sample.iter().filter(|row| row.get(j) == Some(&kind)).count();
            let best =
                [CellKind::Text, CellKind::Timestamp, CellKind::Number].into_iter().max_by_key(|kind| count(*kind));
            best.filter(|kind| count(*kind) > 0).unwrap_or(CellKind::Missing)
        };
        self.kinds = (0..width).map(majority).collect();
    }

    /// Among the columns of numbers and dates: the cells that are such, and those that are words.
    fn tally(&self, row: &Record) -> (usize, usize) {
        let typed = self
            .kinds
            .iter()
            .zip(&row.cells)
            .filter(|(kind, _)| matches!(kind, CellKind::Number | CellKind::Timestamp));
        typed.fold((0, 0), |(values, words), (_, cell)| match cell::kind(cell, self.sentinels) {
            CellKind::Missing => (values, words),
            CellKind::Text => (values, words + 1),
            _ => (values + 1, words),
        })
    }

    fn typed(&self) -> usize {
        self.kinds.iter().filter(|kind| matches!(kind, CellKind::Number | CellKind::Timestamp)).count()
    }

    /// Whether this row could name the columns: words, or numbers under a named time column.
    fn is_header(&self, row: &Record) -> bool {
        let (values, words) = self.tally(row);
        let named_time = self
            .kinds
            .iter()
            .zip(&row.cells)
            .any(|(kind, name)| *kind == CellKind::Timestamp && cell::kind(name, &[]) == CellKind::Text);
        let counting = row.cell(0).is_empty()
            && row.cells.len() > 2
            && (1..row.cells.len()).all(|j| row.cell(j) == (j - 1).to_string());
        let filled = row.cells.iter().filter(|cell| !cell.is_empty()).count();
        let wide = 2 * filled > self.typed() && row.cells.len() + 1 >= self.typed();
        counting || (wide && words > 0 && (words >= values || named_time))
    }

    fn is_data(&self, row: &Record) -> bool {
        let (values, words) = self.tally(row);
        values > words || (words == 0 && row.cells.len() >= self.kinds.len())
    }

    /// The first row of the data. Lines of numbers in a preamble do not count if a header follows them.
    fn start(&self, rows: &[Record]) -> Option<usize> {
        let opens = |i: usize| {
            let after_header = i > 0 && self.is_header(&rows[i - 1]);
            let whole = rows[i].cells.len() >= self.typed() || after_header;
            let gap = self.tally(&rows[i]) == (0, 0);
            self.is_data(&rows[i])
                && !self.is_header(&rows[i])
                && whole
                && (after_header || !gap || self.kinds.len() == 1)
        };
        let first = (0..rows.len()).find(|i| opens(*i))?;
        let all_words = |row: &Record| self.tally(row) == (0, self.typed());
        // Under a header of words, a row of words and values is flawed data, and not another header.
        let flawed = rows[..first].iter().rev().take_while(|row| self.tally(row).0 > 0 && self.is_header(row)).count();
        if flawed > 0
            && rows[..first - flawed].last().is_some_and(|row| all_words(row) && row.width() >= rows[first].width())
        {
            return Some(first - flawed);
        }
        let later =
            (first..rows.len().min(first + 20)).find(|i| all_words(&rows[*i]) && rows.len() - i - 1 > i - first);
        match later.filter(|_| self.typed() > 1 && !rows[..first].iter().any(all_words)) {
            Some(header) => (header..rows.len()).find(|i| opens(*i)),
            None => Some(first),
        }
    }
}

fn is_units(row: &Record) -> bool {
    const UNITS: &str =
        "m mm cm km s ms min h kg g c f k hpa pa kt kts mw kw kwh mwh w v deg degc utc eur usd ppm unit units";
    let unit = |cell: &&str| {
        cell.starts_with(['(', '['])
            || cell.contains(['°', '%', '/', '$', '€'])
            || UNITS.split(' ').any(|u| u.eq_ignore_ascii_case(cell))
    };
    let cells: Vec<&str> = row.cells.iter().map(|cell| &**cell).filter(|cell| !cell.is_empty()).collect();
    2 * cells.iter().copied().filter(unit).count() >= cells.len()
}

/// The header's cells, lined up with the columns, and its line.
fn header(
    reader: &Reader,
    above: &[Record],
    first: &Record,
    commented: Option<Record>,
) -> Option<(Vec<String>, usize)> {
    let above: Vec<&Record> =
        above.iter().filter(|row| row.cells.iter().any(|cell| cell.contains(|c| !"-=_:+".contains(c)))).collect();
    let row = match above[..] {
        [.., names, units] if reader.is_header(names) && is_units(units) && names.width() >= units.width() => names,
        [.., names] if reader.is_header(names) => names,
        _ => commented.as_ref().filter(|row| reader.is_header(row) && row.width() == first.width())?,
    };
    let mut names: Vec<String> = row.cells[..row.width()].iter().map(|name| name.replace('\n', " ")).collect();
    // R writes no name over its row names.
    if row.cells.len() + 1 == first.width() && (reader.kinds[0] != CellKind::Number || first.cell(0) == "1") {
        names.insert(0, String::new());
    }
    Some((names, row.line))
}

pub fn find(text: &str, options: &Options, notes: &mut Vec<String>) -> Result<Layout> {
    delimiter::check_size(text)?;
    if text.trim_start().starts_with(['{', '<'])
        || text.trim_start().starts_with("[{")
        || text.trim_start().starts_with("[[")
    {
        refuse!("file", "looks like JSON or markup, not a table. Save it as CSV");
    }
    let (rest, comments, named) = set_comments_aside(text);
    let delimiter = match options.delimiter.or(named) {
        Some(delimiter) => delimiter,
        None => delimiter::detect(&rest, options)?,
    };
    let mut rows = delimiter::split(&rest, delimiter);
    if let Some(row) = rows
        .last()
        .filter(|row| row.cells.iter().any(|cell| cell.matches('\n').count() > 0 && rest.matches('"').count() % 2 == 1))
    {
        refuse!("file", "line {} opens a quote that is never closed", row.line);
    }
    rows.retain(|row| row.width() > 0);
    let mut reader = Reader { kinds: Vec::new(), sentinels: options.missing.as_deref().unwrap_or_default() };
    reader.survey(&rows);
    let Some(start) = reader.start(&rows).filter(|_| reader.kinds.contains(&CellKind::Number)) else {
        refuse!("file", "{}", if rows.is_empty() { "is empty" } else { "has no column of numbers" });
    };
    if let Some(last) = rows.last().filter(|last| rows.len() < 60 && last.width() > 4 * reader.kinds.len()) {
        refuse!("file", "has a header on line {}, but no rows under it", last.line);
    }
    let mut body = rows.split_off(start);
    let first_line = body[0].line;
    let last_comment = comments.iter().rfind(|(line, _)| *line < first_line);
    let commented = last_comment.and_then(|(line, text)| {
        Some(Record { line: *line, cells: delimiter::split(comment(text)?, delimiter).pop()?.cells })
    });
    let (mut names, header_line) = header(&reader, &rows, &body[0], commented).unwrap_or_default();
    if delimiter == Delimiter::Space && header_line > 0 && names.len() != reader.kinds.len() {
        // Names with spaces in them can still be told apart if the columns are two spaces apart.
        let line = text.lines().nth(header_line - 1).unwrap_or("");
        names = line.split("  ").map(str::trim).filter(|name| !name.is_empty()).map(String::from).collect();
        if names.len() != reader.kinds.len() {
            notes.push(format!("Line {header_line} does not split into one name for each column, and was not used."));
            names.clear();
        }
    }
    // Decimal commas between commas, unquoted, leave whole numbers under a header that is too short.
    let split_numbers = delimiter == Delimiter::Comma && body[0].cells.iter().all(|cell| !cell.contains('.'));
    let short_header = |row: &&Record| row.line + 1 == first_line && (2..body[0].width()).contains(&row.width());
    if let Some(row) =
        rows.last().filter(short_header).filter(|_| names.is_empty() && split_numbers && options.delimiter.is_none())
    {
        refuse!(
            "file",
            "line {first_line} has {} cells under {} names. If its commas are decimal, save it with semicolons; if line {} is a title, set the delimiter to comma",
            body[0].width(),
            row.width(),
            row.line
        );
    }
    if names.is_empty() {
        notes.push("No header was found, so the columns are numbered.".into());
    }
    let above = rows.iter().filter(|row| row.line != header_line).count();
    let remarks = comments.iter().filter(|(line, _)| *line != header_line).count();
    for (count, what, place) in [(above, "line", " above the table"), (remarks, "comment line", "")] {
        notes.extend((count > 0).then(|| format!("Skipped {}{place}.", counted(count, what))));
    }
    let within = body[body.len() - 1].line + 1 - first_line;
    let inner_remarks = comments.iter().filter(|(line, _)| (first_line..first_line + within).contains(line)).count();
    let wrapped: usize = body.iter().flat_map(|row| &row.cells).map(|cell| cell.matches('\n').count()).sum();
    let empty = within.saturating_sub(body.len() + inner_remarks + wrapped);
    notes.extend((empty > 0).then(|| format!("Skipped {}.", counted(empty, "empty row"))));

    let mut strays = Vec::new();
    body.retain(|row| {
        let repeated = !names.is_empty()
            && row.cells.iter().map(|cell| &**cell).take(names.len()).eq(names.iter().map(String::as_str));
        let (values, words) = reader.tally(row);
        let is_data = !repeated
            && (reader.is_data(row) || (values > 0 && values == words && row.cells.len() >= reader.kinds.len()));
        strays.extend((!is_data).then(|| format!("{} ({})", row.line, quoted(row.cell(0)))));
        is_data
    });
    notes.extend((!strays.is_empty()).then(|| format!("Skipped lines that are not data: {}.", listed(strays))));
    let width = if names.is_empty() { reader.kinds.len() } else { names.len().max(reader.kinds.len()) };
    let unnamed_values = !names.is_empty()
        && body.iter().all(|row| row.width() > names.len())
        && header_line > 0
        && rows.last().is_some_and(|row| row.cells.len() < body[0].width());
    if let Some(row) = body.iter().find(|row| row.width() > width || (unnamed_values && row.width() > names.len())) {
        let expected = if unnamed_values { names.len() } else { width };
        refuse!(
            "file",
            "line {} has {} cells, but the table has {expected} columns. Quote cells that hold the delimiter, or set the delimiter",
            row.line,
            row.width()
        );
    }
    if body.is_empty() || body.len().saturating_mul(width) > crate::limits::TABLE_CELLS {
        refuse!("file", "needs at least one row of numbers, and at most {} cells", crate::limits::TABLE_CELLS);
    }
    names.resize(width, String::new());
    reader.kinds.resize(width, CellKind::Missing);
    let preamble = text.lines().take(first_line - 1).collect::<Vec<_>>().join("\n");
    Ok(Layout { delimiter, preamble, names, kinds: reader.kinds, rows: body })
}
