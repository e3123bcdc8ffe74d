//! One file as columns of numbers, with NaN for the gaps, in order of time.

use std::collections::HashSet;

use super::cell::CellKind;
use super::layout;
use super::layout::Layout;
use super::stations::{LATITUDE, LONGITUDE, directory, labelled, place};
use super::values::{decimals, numbers};
use super::{File, Options, decode, listed, order, quoted, timeline};
use crate::error::Result;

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
            order::order(&layout, timeline, &mut notes)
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
