//! One file as columns of numbers, with NaN for the gaps, in order of time.

use std::collections::HashSet;

use super::cell;
use super::cell::{CellKind, DecimalHint, Numeral};
use super::layout;
use super::layout::Layout;
use super::{Decimal, Delimiter, File, Options, decode, listed, quoted, timeline};
use crate::error::{Result, refuse};
use crate::limits::MAGNITUDE;

pub struct Column {
    pub name: String,
    /// Its name within its own file.
    pub own_name: String,
    pub values: Vec<f64>,
    pub place: Option<[f64; 2]>,
}

#[derive(Default)]
pub struct Worksheet {
    /// The station's name from the preamble, or else the file's.
    pub station: String,
    pub columns: Vec<Column>,
    pub times: Option<Vec<f64>>,
    pub calendar: bool,
    pub notes: Vec<String>,
    /// For a table of stations: the names and codes of each, and where it is.
    pub directory: Vec<(Vec<String>, [f64; 2])>,
}

/// What follows a label such as "Latitude:" in a preamble.
fn labelled<'a>(preamble: &'a str, labels: &[&str]) -> Option<&'a str> {
    let lower = preamble.to_ascii_lowercase();
    labels.iter().flat_map(|label| lower.match_indices(label)).find_map(|(at, label)| {
        let rest = preamble[at + label.len()..].trim_start_matches(' ').strip_prefix([':', '=', ',', ';', '\t'])?;
        let value = rest.trim_start_matches([' ', ',', ';', '\t', '"']).split(['\n', ';', '\t', '"']).next()?;
        Some(value).filter(|_| !lower[..at].ends_with(char::is_alphabetic))
    })
}

fn degrees(text: &str) -> Option<f64> {
    let end = text.find(|c: char| !(c.is_ascii_digit() || "+-−.,".contains(c))).unwrap_or(text.len());
    let value: f64 = text[..end].trim_end_matches(',').replace(',', ".").replace('−', "-").parse().ok()?;
    let side = text[end..].trim_start_matches(['°', ' ']).split([' ', ',']).next();
    Some(if matches!(side, Some("S" | "W")) { -value } else { value })
}

fn place(longitude: &str, latitude: &str) -> Option<[f64; 2]> {
    Some([degrees(longitude)?, degrees(latitude)?]).filter(|[east, north]| east.abs() <= 360.0 && north.abs() <= 90.0)
}

const LONGITUDE: [&str; 4] = ["longitude", "long", "lon", "lng"];
const LATITUDE: [&str; 2] = ["latitude", "lat"];

fn directory(layout: &Layout) -> Option<Vec<(Vec<String>, [f64; 2])>> {
    let column = |names: &[&str]| layout.names.iter().position(|name| names.contains(&name.to_lowercase().as_str()));
    let (east, north) = (column(&LONGITUDE)?, column(&LATITUDE)?);
    let is_key = |j: &usize| {
        layout.kinds[*j] == CellKind::Text
            || ["id", "code", "station"].iter().any(|end| layout.names[*j].to_lowercase().ends_with(end))
    };
    let keys: Vec<usize> = (0..layout.names.len()).filter(is_key).collect();
    let entry = |row: &super::delimiter::Record| {
        Some((keys.iter().map(|j| row.cell(*j).into()).collect(), place(row.cell(east), row.cell(north))?))
    };
    Some(layout.rows.iter().filter_map(entry).collect())
}

/// Unique names: a repeated one gets " (2)", and a missing one its position.
pub fn distinct(names: &[String], notes: &mut Vec<String>) -> Vec<String> {
    let (mut taken, mut repeated) = (HashSet::new(), Vec::new());
    let mut counts = std::collections::HashMap::new();
    let unique = |(j, name): (usize, &String)| {
        let base = if name.is_empty() { format!("column {}", j + 1) } else { name.clone() };
        let (count, mut name) = (counts.entry(base.clone()).or_insert(1), base.clone());
        while !taken.insert(name.clone()) {
            *count += 1;
            name = format!("{base} ({count})");
            repeated.extend((*count == 2).then(|| quoted(&base)));
        }
        name
    };
    let names = names.iter().enumerate().map(unique).collect();
    notes.extend((!repeated.is_empty()).then(|| format!("Repeated names were numbered: {}.", listed(repeated))));
    names
}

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

/// The column's values, or None if its units differ from row to row.
fn numbers(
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

/// An unnamed or "index" column that counts the rows.
fn is_index(layout: &Layout, j: usize) -> bool {
    let headed = layout.names.iter().any(|name| !name.is_empty());
    let named = ["", "#", "index", "id", "no", "row", "unnamed: 0"].contains(&layout.names[j].to_lowercase().as_str());
    let counts =
        layout.rows.iter().map(|row| row.cell(j).parse::<i32>().ok().map(i64::from)).collect::<Option<Vec<i64>>>();
    j == 0
        && headed
        && named
        && counts.is_some_and(|counts| counts.windows(2).all(|pair| (pair[1] - pair[0]).abs() == 1))
}

/// `among_others` says that the file may be a table of stations for the others.
pub fn read(file: &File, options: &Options, among_others: bool) -> Result<Worksheet> {
    let (text, note) = decode(&file.bytes)?;
    let mut notes = Vec::from_iter(note);
    let mut layout = layout::find(&text, options, &mut notes)?;
    let timeline = timeline::find(&layout, options, &mut notes)?;
    if let Some(directory) = directory(&layout).filter(|_| among_others && !layout.rows.is_empty()).filter(|_| {
        timeline.is_none() || layout.kinds.contains(&CellKind::Text) && layout.kinds[0] != CellKind::Timestamp
    }) {
        return Ok(Worksheet { directory, ..Worksheet::default() });
    }
    let time_columns = timeline.as_ref().map_or(&[][..], |timeline| &timeline.columns);
    let (counter, unnamed) = (is_index(&layout, 0), layout.names.iter().map(String::is_empty).collect::<Vec<_>>());
    layout.names = distinct(&layout.names, &mut notes);
    let rows = match &timeline {
        Some(timeline) => {
            notes.push(format!("The time is in {}.", listed(time_columns.iter().map(|j| quoted(&layout.names[*j])))));
            timeline::order(&layout, timeline, &mut notes)
        }
        None => (0..layout.rows.len()).collect(),
    };
    let data = (0..layout.names.len()).filter(|j| !time_columns.contains(j));
    let (numeric, mut other): (Vec<usize>, Vec<usize>) =
        data.partition(|j| matches!(layout.kinds[*j], CellKind::Number | CellKind::Missing) && !(counter && *j == 0));
    let place = labelled(&layout.preamble, &LONGITUDE)
        .zip(labelled(&layout.preamble, &LATITUDE))
        .and_then(|(east, north)| place(east, north));
    let (mut columns, mut remarks) = (Vec::new(), [Vec::new(), Vec::new()]);
    for (&j, decimal) in numeric.iter().zip(decimals(&layout, &numeric, options, &mut notes)?) {
        match numbers(&layout, &rows, j, decimal, options.missing.as_deref().unwrap_or_default(), &mut remarks) {
            // What a trailing separator leaves is not a column.
            Some(values) if unnamed[j] && values.iter().all(|value| value.is_nan()) => {}
            Some(values) => {
                columns.push(Column { name: layout.names[j].clone(), own_name: layout.names[j].clone(), values, place })
            }
            None => other.push(j),
        }
    }
    let [units, unreadable] = remarks;
    let short = layout
        .rows
        .iter()
        .filter(|row| numeric.iter().rfind(|j| !unnamed[**j]).is_some_and(|last| row.cells.len() <= *last));
    let lists = [
        (
            "Skipped columns that are not measurements in one unit",
            other.iter().map(|j| quoted(&layout.names[*j])).collect(),
        ),
        ("Dropped the units, keeping the numbers as written", units),
        ("Took as missing what is not a usable number", unreadable),
        (
            "Lines with too few cells, whose last values count as missing",
            short.map(|row| row.line.to_string()).collect(),
        ),
    ];
    notes.extend(
        lists
            .into_iter()
            .filter(|(_, items)| !items.is_empty())
            .map(|(what, items)| format!("{what}: {}.", listed(items))),
    );
    let stem = file.name.rsplit(['/', '\\']).next().map(|name| name.rsplit_once('.').map_or(name, |(stem, _)| stem));
    let station =
        labelled(&layout.preamble, &["station name", "station", "site"]).and_then(|name| name.split(',').next());
    Ok(Worksheet {
        station: station.map(str::trim).filter(|name| !name.is_empty()).or(stem).unwrap_or("").into(),
        columns,
        calendar: timeline.as_ref().is_some_and(|timeline| timeline.calendar),
        times: timeline.map(|timeline| rows.iter().filter_map(|i| timeline.times[*i]).collect()),
        notes,
        directory: Vec::new(),
    })
}
