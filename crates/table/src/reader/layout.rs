//! Finds the table in a file: its header and its rows, apart from titles, comments and footers.

use foretrack_core::error::{Result, refuse};
use foretrack_core::text::counted;

use super::TABLE_CELLS;
use super::cell::{self, CellKind};
use super::delimiter::{self, Record};
use super::header::{Header, TALLEST, is_numbered};
use super::logs::Grid;
use super::names::{among, words};
use super::survey::{Columns, PREAMBLE};
use super::{Delimiter, Options, across, aligned, logs, markup, note_list, quoted, settings};

pub struct Layout {
    pub delimiter: Delimiter,
    /// The lines above the data, comments included.
    pub preamble: String,
    /// Empty where the header has no name.
    pub names: Vec<String>,
    pub units: Vec<String>,
    pub header_line: usize,
    pub kinds: Vec<CellKind>,
    /// The spellings of a missing value.
    pub missing: Vec<String>,
    pub rows: Vec<Record>,
    /// The lines with figures that are neither rows nor a preamble of any usual length.
    pub skipped: usize,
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

impl Layout {
    fn new(delimiter: Delimiter, mut header: Header, mut columns: Columns, rows: Vec<Record>) -> Result<Self> {
        let width = header.names.len().max(columns.kinds.len());
        if rows.is_empty() || rows.len().saturating_mul(width) > TABLE_CELLS {
            refuse!("file", "needs at least one row of numbers, and at most {TABLE_CELLS} cells");
        }
        header.names.resize(width, String::new());
        header.units.resize(width, String::new());
        columns.kinds.resize(width, CellKind::Missing);
        let (Header { names, units, line }, Columns { kinds, missing }) = (header, columns);
        Ok(Self {
            delimiter,
            preamble: String::new(),
            names,
            units,
            header_line: line,
            kinds,
            missing,
            rows,
            skipped: 0,
        })
    }

    /// From rows that are known to be data.
    fn of_grid((names, rows): Grid, delimiter: Delimiter, missing: Vec<String>) -> Result<Self> {
        let columns = Columns::survey(&rows, missing);
        if !columns.kinds.contains(&CellKind::Number) {
            refuse!("file", "has no column of numbers");
        }
        Self::new(delimiter, Header { names, ..Header::default() }, columns, rows)
    }
}

/// A file's lines as cells.
struct Lines<'a> {
    text: &'a str,
    delimiter: Delimiter,
    comments: Vec<(usize, &'a str)>,
}

impl Lines<'_> {
    fn uncommented(&self, (line, text): &(usize, &str)) -> Option<Record> {
        Some(Record { line: *line, cells: delimiter::split(comment(text)?, self.delimiter).pop()?.cells })
    }

    /// The header that the user names, or else that in the rows above the data, or in the comments there.
    fn header(&self, columns: &Columns, above: &[Record], first: &Record, wanted: Option<usize>) -> Result<Header> {
        if let Some(line) = wanted.filter(|line| *line > 0) {
            let commented =
                self.comments.iter().find(|comment| comment.0 == line).and_then(|comment| self.uncommented(comment));
            let Some(row) = above.iter().find(|row| row.line == line).or(commented.as_ref()) else {
                refuse!("header", "line {line}, which was set as the header, is empty")
            };
            return Ok(Header::of(columns, row, first));
        }
        let before = self.comments.partition_point(|(line, _)| *line < first.line);
        let mut commented: Vec<Record> = self.comments[before.saturating_sub(TALLEST)..before]
            .iter()
            .filter_map(|comment| self.uncommented(comment))
            .filter(|row| !row.cell(0).ends_with(':'))
            .collect();
        commented.drain(
            ..commented
                .iter()
                .rposition(|row| row.width() != first.width() && row.width() != columns.kinds.len())
                .map_or(0, |other| other + 1),
        );
        let found = Header::find(columns, above, first).or_else(|| Header::find(columns, &commented, first));
        Ok(found.filter(|_| wanted.is_none()).unwrap_or_default())
    }

    /// Names with spaces in them can still be told apart if the columns are two spaces apart.
    fn resplit(&self, header: &mut Header, width: usize, notes: &mut Vec<String>) {
        let line = self.text.lines().nth(header.line - 1).unwrap_or("");
        header.names = line.split("  ").map(str::trim).filter(|name| !name.is_empty()).map(String::from).collect();
        if header.names.len() != width {
            notes.push(format!("Line {} does not split into one name for each column, and was not used.", header.line));
            header.names.clear();
        }
    }

    fn note_skipped(&self, above: &[Record], body: &[Record], header: &Header, notes: &mut Vec<String>) {
        let above = above.iter().filter(|row| row.line != header.line).count();
        let remarks = self.comments.iter().filter(|(line, _)| *line != header.line).count();
        let within = body[0].line..body[body.len() - 1].line + 1;
        let inner_remarks = self.comments.iter().filter(|(line, _)| within.contains(line)).count();
        let wrapped: usize = body.iter().flat_map(|row| &row.cells).map(|cell| cell.matches('\n').count()).sum();
        let empty = within.len().saturating_sub(body.len() + inner_remarks + wrapped);
        for (count, what, place) in
            [(above, "line", " above the table"), (remarks, "comment line", ""), (empty, "empty row", "")]
        {
            notes.extend((count > 0).then(|| format!("Skipped {}{place}.", counted(count, what))));
        }
    }
}

/// Takes out what is not data: repeated headers, footers, and a last line that was cut short. `ended` says that
/// the file's last line has its line break.
fn remove_non_data(body: &mut Vec<Record>, columns: &Columns, above: &[Record], ended: bool, notes: &mut Vec<String>) {
    let is_stray = |row: &mut Record| {
        let (values, words) = columns.tally(row);
        let repeated = words > 0
            && above.iter().rev().take(200).any(|other| other.cell(0) == row.cell(0) && columns.is_labelled(other));
        repeated || !(columns.is_data(row) || (values > 0 && values == words && row.cells.len() >= columns.kinds.len()))
    };
    let strays: Vec<String> =
        body.extract_if(.., is_stray).map(|row| format!("{} ({})", row.line, quoted(row.cell(0)))).collect();
    note_list(notes, "Skipped lines that are not data", strays);
    if let [rest @ .., last] = &body[..]
        && !rest.is_empty()
        && (!ended || last.cells.len() == 1)
        && rest.iter().all(|row| row.cells.len() > last.cells.len())
    {
        notes.push(format!("Skipped line {}, which was cut short.", last.line));
        body.pop();
    }
    let decimals = |row: &Record| Some(row.cells.last()?.rsplit_once(['.', ','])?.1.len());
    if let [rest @ .., last] = &body[..]
        && !ended
        && rest.len() > 1
        && rest.iter().all(|row| decimals(row) > decimals(last))
    {
        notes.push(format!(
            "Line {} may have been cut short: its last number has fewer digits than those above.",
            last.line
        ));
    }
}

/// Refuses rows that have more cells than there are columns.
fn check_width(
    header: &Header,
    columns: &Columns,
    above: &[Record],
    body: &[Record],
    split_numbers: bool,
) -> Result<()> {
    let (names, Some(first)) = (header.names.len(), body.first()) else { return Ok(()) };
    // Decimal commas between commas, unquoted, leave whole numbers under a header that is too short.
    let short = |row: &&Record| row.line + 1 == first.line && (2..first.width()).contains(&row.width());
    if let Some(row) = above
        .last()
        .filter(short)
        .filter(|_| names == 0 && split_numbers && first.cells.iter().all(|cell| !cell.contains('.')))
    {
        refuse!(
            "file",
            "line {} has {} cells under {} names. If its commas are decimal, save it with semicolons; if line {} is a title, set the delimiter to comma",
            first.line,
            first.width(),
            row.width(),
            row.line
        );
    }
    let unnamed = names > 0
        && body.iter().all(|row| row.width() > names)
        && above.last().is_some_and(|row| row.cells.len() < first.width());
    let width = if unnamed { names } else { names.max(columns.kinds.len()) };
    match body.iter().find(|row| row.width() > width) {
        Some(row) => refuse!(
            "file",
            "line {} has {} cells, but the table has {width} columns. Quote cells that hold the delimiter, or set the delimiter",
            row.line,
            row.width()
        ),
        None => Ok(()),
    }
}

/// The last line that says the header ends, as LabVIEW's do, before any that starts as data does.
fn end_of_header(rows: &[Record]) -> Option<usize> {
    let settings = rows.iter().take(PREAMBLE).take_while(|row| cell::kind(row.cell(0), &[]) == CellKind::Text);
    settings
        .filter(|row| among("endofheader endheader", &words(&row.cells.join(" ")).concat()))
        .last()
        .map(|row| row.line)
}

pub fn find(text: &str, ended: bool, options: &Options, notes: &mut Vec<String>) -> Result<Layout> {
    delimiter::check_size(text)?;
    markup::check_text(text)?;
    let missing = options.missing.clone().unwrap_or_default();
    if let Some(grid) =
        if options.delimiter.is_none() && options.header.is_none() { logs::read(text, notes)? } else { None }
    {
        return Layout::of_grid(grid, Delimiter::Semicolon, missing);
    }
    let unstamped = logs::without_time_prefixes(text)
        .inspect(|_| notes.push("Skipped the time that the monitor wrote before each line.".into()));
    let text = unstamped.as_deref().unwrap_or(text);
    let (rest, comments, named) = set_comments_aside(text);
    let delimiter = options.delimiter.or(named).map_or_else(|| delimiter::detect(&rest, options), Ok)?;
    let (lines, mut rows) = (Lines { text, delimiter, comments }, delimiter::split(&rest, delimiter));
    if let Some(row) =
        rows.last().filter(|row| row.cells.iter().any(|cell| cell.contains('\n')) && rest.matches('"').count() % 2 == 1)
    {
        refuse!("file", "line {} opens a quote that is never closed", row.line);
    }
    rows.retain(|row| row.width() > 0);
    if delimiter == Delimiter::Space {
        aligned::restore_blanks(&rest, &mut rows);
    }
    drop(rest);
    let below = rows.partition_point(|row| row.line <= options.header.unwrap_or(0));
    if let Some(grid) = across::transposed(&rows[below.saturating_sub(1)..], options.shape, notes) {
        return Layout::of_grid(grid, delimiter, missing);
    }
    settings::remove(&mut rows, notes);
    rows.retain(|row| row.width() > 0);
    let ends_preamble = options.header.or_else(|| end_of_header(&rows)).unwrap_or(0);
    let (below, given) = (rows.partition_point(|row| row.line <= ends_preamble), missing.len());
    let mut columns = Columns::survey(&rows[below..], missing);
    let Some(start) = columns.start(&rows[below..]).filter(|_| columns.kinds.contains(&CellKind::Number)) else {
        refuse!(
            "file",
            "{}",
            if rows.is_empty() {
                "is empty"
            } else if options.header.is_some_and(|line| line > 0) {
                "has no column of numbers below the line that was set as the header"
            } else {
                "has no column of numbers"
            }
        );
    };
    // Names that have numbers in them can pass for one row, once they are split at their spaces.
    let is_names = |last: &&Record| {
        let words = last.cells.iter().filter(|cell| cell::kind(cell, &[]) == CellKind::Text).count();
        (rows.len() < 60 && last.width() > 4 * columns.kinds.len())
            || (rows.len() == 1 && 2 * words >= last.width() && !columns.kinds.contains(&CellKind::Timestamp))
    };
    if let Some(last) = rows.last().filter(is_names) {
        refuse!("file", "has a header on line {}, but no rows under it", last.line);
    }
    let mut body = rows.split_off(below + start);
    let mut header = lines.header(&columns, &rows, &body[0], options.header)?;
    if header.line == 0 && options.header.is_none() && is_numbered(&columns, &body) {
        header = Header::of(&columns, &body[0], &body[1]);
        rows.push(body.remove(0));
    }
    // R quotes the names of its rows, and leaves no name over them.
    let line = text.lines().nth(body[0].line - 1).unwrap_or("");
    let is_partly_quoted = line.starts_with('"') && line.matches('"').count() < 2 * body[0].width();
    if is_partly_quoted && header.line > 0 && columns.kinds[0] == CellKind::Number {
        header.names.splice(..0, (header.names.len() + 1 == body[0].width()).then(String::new));
        columns.kinds[0] = if header.names[0].is_empty() { CellKind::Text } else { CellKind::Number };
    }
    let fits = |width: usize| {
        width == columns.kinds.len() || (width > columns.kinds.len() && body.iter().any(|row| row.width() == width))
    };
    if delimiter == Delimiter::Space && header.line > 0 && !fits(header.names.len()) {
        lines.resplit(&mut header, columns.kinds.len(), notes);
    }
    notes.extend(header.names.is_empty().then(|| "No header was found, so the columns are numbered.".into()));
    lines.note_skipped(&rows, &body, &header, notes);
    note_list(notes, "Took as a mark for a missing value", columns.missing[given..].iter().map(|word| quoted(word)));
    let preamble = text.lines().take(body[0].line - 1).collect::<Vec<_>>().join("\n");
    let with_figures = |rows: &[Record]| rows.iter().filter(|row| row.has_figures()).count();
    let (lines, length) = (with_figures(&body) + with_figures(&rows).saturating_sub(PREAMBLE), body.len());
    remove_non_data(&mut body, &columns, &rows, ended, notes);
    if body.len() == 1 && length > 1 && body[0].line == 1 && delimiter == Delimiter::Space {
        refuse!("file", "has a header on line 1, but no rows under it");
    }
    check_width(
        &header,
        &columns,
        &rows,
        &body,
        delimiter == Delimiter::Comma && options.delimiter.is_none() && options.header.is_none(),
    )?;
    Ok(Layout { preamble, skipped: lines - with_figures(&body), ..Layout::new(delimiter, header, columns, body)? })
}
