//! Joins several files on their time columns, and gives columns their coordinates.

use foretrack_core::error::{Result, refuse};
use foretrack_core::text::{counted, excerpt};

use super::TABLE_CELLS;
use super::sheet::{Worksheet, distinct};
use super::{Options, note_list, quoted};

fn key(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Where the station of this name is. A file such as hly175 is also known by its number.
fn locate(directory: &[(Vec<String>, [f64; 2])], name: &str) -> Option<[f64; 2]> {
    let number = name.split(|c: char| !c.is_ascii_digit()).find(|digits| !digits.is_empty());
    let entry = |wanted: &str| {
        directory.iter().find(|(names, _)| names.iter().any(|name| !wanted.is_empty() && key(name) == wanted))
    };
    entry(&key(name)).or_else(|| entry(number?)).map(|(_, place)| *place)
}

pub fn merge(sheets: Vec<Worksheet>, options: &Options) -> Result<Worksheet> {
    let (directories, mut sheets): (Vec<Worksheet>, Vec<Worksheet>) =
        sheets.into_iter().partition(|sheet| !sheet.directory.is_empty());
    let directory: Vec<_> = directories.into_iter().flat_map(|sheet| sheet.directory).collect();
    let several = sheets.len() > 1;
    for sheet in &mut sheets {
        let own = locate(&directory, &sheet.station).filter(|_| several);
        for column in &mut sheet.columns {
            column.place = column.place.or(own).or_else(|| locate(&directory, &column.name));
        }
    }
    let mut merged = match sheets.pop() {
        None => refuse!("table", "these are tables of stations only. Add a file of measurements"),
        Some(last) if several => join(sheets.into_iter().chain([last]).collect(), options)?,
        Some(only) => only,
    };
    merged.directory = directory;
    Ok(merged)
}

/// Whether it has a value in a column that is wanted. Every column is, if none is named.
fn contributes(sheet: &Worksheet, wanted: Option<&[String]>) -> bool {
    let is_wanted = |own: &str| {
        wanted.is_none_or(|names| {
            names.iter().any(|name| name.trim().eq_ignore_ascii_case(own) || name.ends_with(&format!(": {own}")))
        })
    };
    sheet.columns.iter().any(|column| is_wanted(&column.name) && column.values.iter().any(|value| !value.is_nan()))
}

/// Every time that any file has, within the span that all of them cover.
fn join(mut sheets: Vec<Worksheet>, options: &Options) -> Result<Worksheet> {
    let usual = sheets.iter().find(|sheet| sheet.times.is_some()).unwrap_or(&sheets[0]);
    let mut merged = Worksheet {
        unit: usual.unit,
        time_name: usual.time_name.clone(),
        reading: sheets[0].reading.clone(),
        ..Worksheet::default()
    };
    if let Some(sheet) = sheets.iter().find(|sheet| sheet.times.is_none() || sheet.unit != merged.unit) {
        refuse!(excerpt(&sheet.file, 80), "has no time column like the other files', so it cannot be merged with them");
    }
    let wanted = options.columns.as_deref();
    if sheets.iter().any(|sheet| contributes(sheet, wanted)) {
        let idle = sheets.extract_if(.., |sheet| !contributes(sheet, wanted)).map(|sheet| quoted(&sheet.file));
        note_list(&mut merged.notes, "Skipped files without values in the chosen columns", idle);
    }
    let (mut times, mut from, mut to) = (Vec::new(), f64::NEG_INFINITY, f64::INFINITY);
    for own in sheets.iter().filter_map(|sheet| sheet.times.as_ref()) {
        from = from.max(own.iter().copied().fold(f64::INFINITY, f64::min));
        to = to.min(own.iter().copied().fold(f64::NEG_INFINITY, f64::max));
        times.extend(own);
    }
    times.sort_by(f64::total_cmp);
    times.dedup();
    let all = times.len();
    times.retain(|time| (from..=to).contains(time));
    if times.is_empty() {
        let ends = |sheet: &&Worksheet, end: f64| sheet.times.as_ref().is_some_and(|own| own.contains(&end));
        let [early, late] = [to, from]
            .map(|end| sheets.iter().find(|sheet| ends(sheet, end)).map_or(String::new(), |sheet| quoted(&sheet.file)));
        refuse!("table", "the files have no span of time in common: {early} ends before {late} begins");
    }
    if times.len().saturating_mul(sheets.iter().map(|sheet| sheet.columns.len()).sum()) > TABLE_CELLS {
        refuse!("table", "merged, the files have more than the limit of {TABLE_CELLS} values");
    }
    merged.notes.push(format!("Merged {} files on their time columns.", sheets.len()));
    if times.len() < all {
        merged
            .notes
            .push(format!("Skipped {} outside the span that all files cover.", counted(all - times.len(), "time")));
    }
    let stations = distinct(&sheets.iter().map(|sheet| sheet.station.clone()).collect::<Vec<_>>(), &mut merged.notes);
    for (sheet, station) in sheets.into_iter().zip(stations) {
        merged.notes.extend(sheet.notes.iter().map(|note| format!("{station}: {note}")));
        let own = sheet.times.unwrap_or_default();
        let mut sources = vec![None; times.len()];
        let mut repeats = 0;
        for (row, time) in own.iter().enumerate() {
            if let Ok(slot) = times.binary_search_by(|other| other.total_cmp(time)) {
                repeats += usize::from(sources[slot].is_some());
                sources[slot].get_or_insert(row);
            }
        }
        // A file with no row at the first time still has its past.
        sources[0] = sources[0].or(own.iter().rposition(|time| *time < from));
        merged.notes.extend(
            (repeats > 0).then(|| format!("{station}: skipped {} whose time repeats.", counted(repeats, "row"))),
        );
        for mut column in sheet.columns {
            column.values = sources.iter().map(|row| row.map_or(f64::NAN, |row| column.values[row])).collect();
            column.own_name = std::mem::take(&mut column.name);
            column.name = format!("{station}: {}", column.own_name);
            merged.columns.push(column);
        }
    }
    merged.times = Some(times);
    Ok(merged)
}
