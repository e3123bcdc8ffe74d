//! One file as columns of numbers, with NaN for the gaps, in order of time.

use std::collections::HashSet;

use foretrack_core::error::{Result, refuse};
use foretrack_core::text::counted;

use super::cell::CellKind;
use super::clocks::{self, Candidate, Trend};
use super::layout::{self, Layout};
use super::long::Long;
use super::names::{Meaning, is_key, meaning, stem, tells_time};
use super::stations::{self, Directory};
use super::timeline::{self, Timeline};
use super::values::{self, Parsed};
use super::{Delimiter, File, Interpretation, Options, RowOrder, TableShape, decode, listed, note_list, order, quoted};
use crate::TimeUnit;

pub struct Column {
    pub name: String,
    /// Its name within its own file or series.
    pub own_name: String,
    pub values: Vec<f64>,
    pub place: Option<[f64; 2]>,
    /// Whether it is a clock or a counter, and so is data only if it is asked for.
    pub aside: bool,
}

#[derive(Default)]
pub struct Worksheet {
    pub file: String,
    /// The station's name from the preamble, or else the file's.
    pub station: String,
    pub columns: Vec<Column>,
    pub times: Option<Vec<f64>>,
    pub time_name: String,
    pub unit: TimeUnit,
    pub notes: Vec<String>,
    pub reading: Interpretation,
    /// For a table of stations.
    pub directory: Directory,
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

/// The column that the user has set as the time.
fn chosen_time(names: &[String], wanted: &str) -> Result<usize> {
    let named = names
        .iter()
        .position(|name| name == wanted)
        .or_else(|| names.iter().position(|name| name.eq_ignore_ascii_case(wanted)));
    match named.or_else(|| wanted.parse::<usize>().ok()?.checked_sub(1).filter(|j| *j < names.len())) {
        Some(j) => Ok(j),
        None => refuse!(
            "time",
            "has no column {} to be the time. There are {}",
            quoted(wanted),
            listed(names.iter().map(|name| quoted(name)))
        ),
    }
}

/// The places of the clocks and counters among the columns of numbers. `given` are the names as the file has them.
fn find_clocks(layout: &Layout, given: &[String], parsed: &[Parsed], dated: bool) -> Vec<usize> {
    let headed = given.iter().any(|name| !name.is_empty());
    let candidate = |Parsed { column, values }: &Parsed| {
        let name = &given[*column];
        // A blank over the first column is how an index is saved.
        let meaning = if name.is_empty() {
            (headed && *column == 0).then_some(Meaning::Counter)
        } else {
            Some(meaning(name, &layout.units[*column]))
        };
        let certain = matches!(&stem(name)[..], "time" | "timestamp");
        Candidate {
            column: *column,
            meaning,
            certain,
            terse: name.len() == 1 && name != "#",
            key: is_key(name),
            trend: Trend::of(values),
            sorts_evenly: certain && Trend::sorts_evenly(values),
        }
    };
    clocks::find(&parsed.iter().map(candidate).collect::<Vec<_>>(), dated)
}

/// Beside the time, a name that only hints at time makes no clock of a column that rises out of step with it. One
/// without a name is a clock if it counts that time's own seconds.
fn is_second_clock(name: &str, values: &[f64], Timeline { times, unit, .. }: &Timeline, seems_one: bool) -> bool {
    if name.is_empty() && !seems_one && *unit == TimeUnit::Date {
        return clocks::pace(values, times) == Some(1.0) && Trend::of(values).rises_like_a_clock();
    }
    let hints = meaning(name, "") == Meaning::Time && !stem(name).contains("time") && !stem(name).contains("stamp");
    let is_comparable = || Trend::of(values).is_ordered() && Trend::of(times).is_ordered();
    seems_one && !(hints && is_comparable() && clocks::pace(values, times).is_none())
}

/// The time in a column of numbers. A column of nanoseconds after it completes it.
fn counted_time(layout: &Layout, parsed: &[Parsed], at: usize) -> Timeline {
    let Parsed { column, values } = &parsed[at];
    let (mut columns, mut times) = (vec![*column], values.clone());
    if let Some(next) = parsed.get(at + 1).filter(|next| meaning(&layout.names[next.column], "") == Meaning::Fraction) {
        let unit = if layout.names[next.column].contains("usec") { 1e6 } else { 1e9 };
        times.iter_mut().zip(&next.values).for_each(|(time, fraction)| *time += fraction / unit);
        columns.push(next.column);
    }
    let epoch = Trend::of(&times).epoch;
    times.iter_mut().for_each(|time| *time /= epoch.unwrap_or(1.0));
    Timeline { columns, times, unit: if epoch.is_some() { TimeUnit::Date } else { TimeUnit::Number } }
}

/// The rows that have a time, with it. Without a time, every row with its number.
fn timed_rows(layout: &Layout, timeline: Option<&Timeline>, notes: &mut Vec<String>) -> Vec<(usize, f64)> {
    let Some(Timeline { columns, times, .. }) = timeline else {
        return (0..layout.rows.len()).map(|row| (row, row as f64)).collect();
    };
    notes.push(format!("The time is in {}.", listed(columns.iter().map(|j| quoted(&layout.names[*j])))));
    let timeless = layout.rows.iter().zip(times).filter(|(_, time)| time.is_nan());
    note_list(
        notes,
        "Skipped lines without a readable time",
        timeless.map(|(row, _)| format!("{} ({})", row.line, quoted(row.cell(columns[0])))),
    );
    times.iter().copied().enumerate().filter(|(_, time)| !time.is_nan()).collect()
}

/// Says which columns were left out, and which rows were short. Refuses a table that has nothing else.
fn note_leftovers(
    layout: &Layout,
    given: &[String],
    used: &[usize],
    mixed: &[usize],
    data: &[Parsed],
    notes: &mut Vec<String>,
) -> Result<()> {
    let named =
        |columns: &mut dyn Iterator<Item = usize>| columns.map(|j| quoted(&layout.names[j])).collect::<Vec<_>>();
    if !mixed.is_empty() && data.is_empty() {
        refuse!(
            "file",
            "has numbers only in {}, whose unit changes from row to row. Write them in one unit",
            listed(named(&mut mixed.iter().copied()))
        );
    }
    let is_other = |j: &usize| {
        !used.contains(j) && (mixed.contains(j) || matches!(layout.kinds[*j], CellKind::Text | CellKind::Timestamp))
    };
    note_list(
        notes,
        "Skipped columns that are not measurements in one unit",
        named(&mut (0..given.len()).filter(is_other)),
    );
    let last =
        data.iter().map(|data| data.column).rfind(|j| !given[*j].is_empty() && layout.kinds[*j] == CellKind::Number);
    let short = layout.rows.iter().filter(|row| last.is_some_and(|last| row.cells.len() <= last));
    note_list(
        notes,
        "Lines with too few cells, whose last values count as missing",
        short.map(|row| row.line.to_string()),
    );
    Ok(())
}

/// The stations that the table lists, unless it is a series that carries its own place.
fn as_directory(layout: &Layout) -> Option<Directory> {
    let has = |kind: CellKind| layout.kinds.contains(&kind);
    let named_time = layout.names.iter().any(|name| meaning(name, "") == Meaning::Time);
    if layout.kinds[0] == CellKind::Timestamp || (!has(CellKind::Text) && (named_time || has(CellKind::Timestamp))) {
        return None;
    }
    stations::directory(layout).filter(|found| {
        found.len() == 1 || 2 * found.windows(2).filter(|pair| pair[0].0 != pair[1].0).count() >= found.len()
    })
}

/// The columns in the file's order, with these rows. Each comes with whether it is set aside.
fn in_rows(layout: &Layout, mut parsed: Vec<(Parsed, bool)>, rows: &[(usize, f64)]) -> Vec<Column> {
    let place = stations::in_preamble(&layout.preamble);
    let column = |(Parsed { column, values }, aside): (Parsed, bool)| {
        let name = layout.names[column].clone();
        Column {
            own_name: name.clone(),
            name,
            values: rows.iter().map(|(row, _)| values[*row]).collect(),
            place,
            aside,
        }
    };
    parsed.sort_by_key(|(data, _)| data.column);
    parsed.into_iter().map(column).collect()
}

/// `among_others` says that the file may be a table of stations for the others.
pub fn read(file: &File, options: &Options, among_others: bool) -> Result<Worksheet> {
    let (text, note) = decode(&file.bytes)?;
    let mut notes: Vec<String> = file.sheet.clone().into_iter().chain(note).collect();
    let options =
        &Options { delimiter: file.sheet.as_ref().map(|_| Delimiter::Comma).or(options.delimiter), ..options.clone() };
    let ended = matches!(file.bytes.iter().rfind(|byte| !matches!(byte, 0 | b' ' | 0x1A)), Some(b'\n' | b'\r'));
    let mut layout = layout::find(&text, ended, options, &mut notes)?;
    drop(text);
    if let Some(directory) = among_others.then(|| as_directory(&layout)).flatten() {
        return Ok(Worksheet { directory, ..Worksheet::default() });
    }
    let (given, wanted) = (layout.names.clone(), options.time.as_deref());
    let names = distinct(&given, &mut notes);
    let chosen = wanted.filter(|wanted| *wanted != "none").map(|wanted| chosen_time(&names, wanted)).transpose()?;
    let written = if wanted == Some("none") { None } else { timeline::find(&layout, chosen, options, &mut notes)? };
    layout.names = names;
    let is_numeric = |j: &usize| {
        matches!(layout.kinds[*j], CellKind::Number | CellKind::Missing)
            && written.as_ref().is_none_or(|time| !time.columns.contains(j))
    };
    let (mut parsed, mixed) =
        values::parse(&layout, &(0..given.len()).filter(is_numeric).collect::<Vec<_>>(), options, &mut notes)?;
    let empty: Vec<Parsed> = parsed.extract_if(.., |data| data.values.iter().all(|value| value.is_nan())).collect();
    let clocks = match chosen {
        Some(j) if written.is_none() => match parsed.iter().position(|data| data.column == j) {
            Some(at) => vec![at],
            None => refuse!("time", "has no times in {}, which was set as the time", quoted(&layout.names[j])),
        },
        _ if wanted.is_some() => Vec::new(),
        _ => find_clocks(&layout, &given, &parsed, written.is_some()),
    };
    let timeline = written.or_else(|| Some(counted_time(&layout, &parsed, *clocks.first()?)));
    let time_columns = timeline.as_ref().map_or(&[][..], |timeline| &timeline.columns);
    let mut rows = timed_rows(&layout, timeline.as_ref(), &mut notes);
    let timeless =
        timeline.iter().flat_map(|time| layout.rows.iter().zip(&time.times)).filter(|(_, time)| time.is_nan());
    let lost = layout.skipped + timeless.filter(|(row, _)| row.has_figures()).count();
    if lost >= 10 && lost > 9 * rows.len() && options.header.is_none() {
        refuse!(
            "file",
            "would give {} and lose {lost} other lines with numbers. Set delimiter or time, or set header to read it all the same",
            counted(rows.len(), "row")
        );
    }
    let is_clock = |(at, data): &(usize, &Parsed)| match timeline
        .as_ref()
        .filter(|_| wanted.is_none() && !time_columns.contains(&data.column))
    {
        Some(timeline) => is_second_clock(&given[data.column], &data.values, timeline, clocks.contains(at)),
        None => clocks.contains(at),
    };
    let clocks: HashSet<usize> = parsed.iter().enumerate().filter(is_clock).map(|(_, data)| data.column).collect();
    let aside: Vec<Parsed> = parsed.extract_if(.., |data| clocks.contains(&data.column)).collect();
    let counters: Vec<usize> = aside.iter().map(|data| data.column).filter(|j| !time_columns.contains(j)).collect();
    let only_time = parsed.len() == 1 && !mixed.is_empty() && meaning(&given[parsed[0].column], "") == Meaning::Time;
    note_leftovers(&layout, &given, time_columns, &mixed, if only_time { &[] } else { &parsed }, &mut notes)?;
    parsed.iter_mut().for_each(|data| data.mask(&layout));
    let (unit, forced) =
        (timeline.as_ref().map_or(TimeUnit::Number, |timeline| timeline.unit), options.shape == Some(TableShape::Long));
    let long = (forced || (options.shape.is_none() && timeline.is_some())).then(|| {
        Long { layout: &layout, data: &parsed, rows: &rows, counters: &counters, unit, order: options.order }
            .pivot(forced, &mut notes)
    });
    let (times, columns) = long.transpose()?.flatten().unwrap_or_else(|| {
        let others = counters.iter().map(|j| quoted(&layout.names[*j]));
        note_list(&mut notes, "Skipped other clocks and counters, which can still be chosen by name", others);
        // A row's number says nothing of which row is the newest.
        let counted = time_columns
            .first()
            .is_some_and(|j| unit == TimeUnit::Number && !tells_time(&given[*j], &layout.units[*j]));
        order::arrange(&mut rows, unit, options.order.or(counted.then_some(RowOrder::File)), &mut notes);
        // What a trailing separator leaves is not a column.
        let named = empty.into_iter().filter(|data| !given[data.column].is_empty());
        let all =
            parsed.into_iter().chain(named).map(|data| (data, false)).chain(aside.into_iter().map(|data| (data, true)));
        (rows.iter().map(|(_, time)| *time).collect(), in_rows(&layout, all.collect(), &rows))
    });
    let stem = file.name.rsplit(['/', '\\']).next().map(|name| name.rsplit_once('.').map_or(name, |(stem, _)| stem));
    Ok(Worksheet {
        file: file.name.clone(),
        station: stations::station(&layout.preamble).or(stem).unwrap_or("").into(),
        columns,
        times: timeline.as_ref().map(|_| times),
        time_name: time_columns.first().map(|j| layout.names[*j].clone()).unwrap_or_default(),
        unit,
        notes,
        reading: Interpretation { header: layout.header_line, names: layout.names, uneven: false },
        directory: Vec::new(),
    })
}
