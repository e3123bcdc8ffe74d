//! From columns with gaps to a signal: the choice of columns, filling from the past, standardising.

use foretrack_core::error::{Result, refuse};
use foretrack_core::linalg::standardise;
use foretrack_core::text::{counted, excerpt, number};

use super::TABLE_CELLS;
use super::clocks::Trend;
use super::sheet::{Column, Worksheet};
use super::steps::Spacing;
use super::{Interpretation, Options, Standardise, Table, listed, note_list, quoted};
use crate::{TimeUnit, Timestamps};

/// The rows before a column's first value.
fn leading_gaps(column: &Column) -> usize {
    column.values.iter().take_while(|value| value.is_nan()).count()
}

fn choose(mut all: Vec<Column>, wanted: &[String], notes: &mut Vec<String>) -> Result<Vec<Column>> {
    let known = listed(all.iter().map(|column| quoted(&column.name)));
    let mut chosen: Vec<Column> = Vec::new();
    for name in wanted {
        let exact = |column: &Column| column.name == *name || column.own_name == *name;
        if chosen.iter().any(exact) {
            continue;
        }
        let strict = all.iter().any(exact);
        let before = chosen.len();
        chosen.extend(
            all.extract_if(.., |column| {
                exact(column) || (!strict && column.own_name.eq_ignore_ascii_case(name.trim()))
            }),
        );
        if chosen.len() == before {
            refuse!("columns", "there is no numeric column {}. There are {known}", quoted(name));
        }
    }
    // Of several stations or series, those that have values are enough.
    let empty: Vec<Column> = chosen.extract_if(.., |column| leading_gaps(column) == column.values.len()).collect();
    match empty.iter().find(|empty| chosen.iter().all(|other| other.own_name != empty.own_name)) {
        Some(empty) => refuse!("columns", "{} has no values", quoted(&empty.name)),
        None => note_list(notes, "Skipped columns without values", empty.iter().map(|column| quoted(&column.name))),
    }
    Ok(chosen)
}

/// Leaves out the columns that are empty, or start so late that waiting for them would cost the rest
/// more than a tenth of their rows.
fn usable(mut all: Vec<Column>, notes: &mut Vec<String>) -> Vec<Column> {
    all.retain(|column| !column.aside);
    let rows = all.first().map_or(0, |column| column.values.len());
    let latest = all.iter().map(leading_gaps).min().unwrap_or(0) + (rows / 10).max(5);
    let mut skip = |what: &str, test: &dyn Fn(usize) -> bool| {
        let names: Vec<String> =
            all.extract_if(.., |column| test(leading_gaps(column))).map(|column| quoted(&column.name)).collect();
        notes.extend((!names.is_empty()).then(|| format!("Skipped {what}: {}.", listed(names))));
    };
    skip("columns without values", &|gaps| gaps == rows);
    skip("columns that start late, which can still be chosen by name", &|gaps| gaps > latest);
    // One value at the top of a long column is a setting.
    let stops = |column: &Column| rows >= 20 && column.values[2..].iter().all(|value| value.is_nan());
    if !all.iter().all(stops) {
        note_list(
            notes,
            "Skipped columns that stop at once, which can still be chosen by name",
            all.extract_if(.., |column| stops(column)).map(|column| quoted(&column.name)),
        );
    }
    all
}

fn suspected_sentinel(columns: &[Column]) -> Option<String> {
    let stands_out = |column: &Column, sentinel: f64| {
        let others = || column.values.iter().filter(|value| **value != sentinel);
        column.values.contains(&sentinel) && others().next().is_some() && others().all(|value| value / sentinel < 0.5)
    };
    let sentinel = [-200.0, -999.0, -9999.0, -99.9, -999.9, -99.99, 9999.0, 999.9]
        .into_iter()
        .find(|s| columns.iter().any(|c| stands_out(c, *s)))?;
    Some(format!(
        "The value {sentinel} stands far from the rest, and was kept. If it means “missing”, name it as a missing value."
    ))
}

/// Reports uneven steps, or evens them out in these columns. Returns the times for an axis, and whether they were uneven.
fn settle_spacing(
    spacing: Spacing,
    times: &[f64],
    resampled: Option<&mut Vec<Column>>,
    notes: &mut Vec<String>,
) -> Result<(Vec<f64>, bool)> {
    let onward = spacing.onward(times);
    let report = spacing.report(&onward);
    let Some(columns) = resampled.filter(|_| report.is_some()) else {
        let (uneven, mut latest) = (report.is_some(), f64::NEG_INFINITY);
        notes.extend(report);
        // After summer time the dates are right again, where a timer that restarted stays behind.
        let set_back = spacing.unit == TimeUnit::Date && times.windows(2).all(|pair| pair[0] - pair[1] <= 3600.0);
        let held = times.iter().map(|time| {
            latest = latest.max(*time);
            latest
        });
        return Ok((if set_back { held.collect() } else { onward }, uneven));
    };
    let (grid, rows) = spacing.resample(&onward, (TABLE_CELLS / columns.len()).min(3_000_000))?;
    columns.iter_mut().for_each(|column| column.values = rows.iter().map(|row| column.values[*row]).collect());
    notes.push(format!(
        "Resampled {} to {}, one every {}. Each is the latest that was known by then.",
        counted(times.len(), "row"),
        grid.len(),
        spacing.span(spacing.step)
    ));
    Ok((grid, true))
}

pub fn finish(sheet: Worksheet, options: &Options) -> Result<Table> {
    let mut notes = sheet.notes;
    let offered: Vec<String> =
        sheet.columns.iter().filter(|c| leading_gaps(c) < c.values.len()).map(|c| c.name.clone()).collect();
    let mut columns = match &options.columns {
        Some(wanted) => choose(sheet.columns, wanted, &mut notes)?,
        None => usable(sheet.columns, &mut notes),
    };
    let Some(start) = columns.iter().map(leading_gaps).max() else {
        refuse!(if options.columns.is_some() { "columns" } else { "table" }, "needs at least one column of numbers");
    };
    let kept: std::collections::HashSet<&String> = columns.iter().map(|column| &column.name).collect();
    let available = offered.iter().map(|name| (name.clone(), kept.contains(name))).collect();
    if start > 0 {
        let late = columns.iter().filter(|column| leading_gaps(column) > 0).map(|column| quoted(&column.name));
        notes.push(format!(
            "Skipped {} at the start: there is no earlier value to fill {} from.",
            counted(start, "row"),
            listed(late)
        ));
    }
    let (mut filled, mut total) = (Vec::new(), 0);
    for column in &mut columns {
        let gaps = column.values[start..].iter().filter(|value| value.is_nan()).count();
        for i in 1..column.values.len() {
            if column.values[i].is_nan() {
                column.values[i] = column.values[i - 1];
            }
        }
        column.values.drain(..start);
        filled.extend((gaps > 0).then(|| format!("{gaps} in {}", quoted(&column.name))));
        total += gaps;
    }
    notes.extend(
        (total > 0).then(|| {
            format!("Filled {} with the last earlier one: {}.", counted(total, "missing value"), listed(filled))
        }),
    );
    let rising: Vec<String> = columns
        .iter()
        .filter(|column| Trend::of(&column.values).rises_like_a_clock())
        .map(|column| quoted(&column.name))
        .collect();
    if !rising.is_empty() {
        notes.push(format!(
            "Kept as data, though rising like a clock: {}. Set time or columns to change that.",
            listed(rising)
        ));
    }
    let (times, resample) =
        (sheet.times.as_ref().map_or(&[][..], |times| &times[start..]), options.resample == Some(true));
    let timed = Spacing::of(times, sheet.unit)
        .map(|spacing| settle_spacing(spacing, times, resample.then_some(&mut columns), &mut notes))
        .transpose()?;
    if resample && timed.is_none() {
        refuse!("resample", "needs a column of times that change, and none was found. Set time");
    }
    let uneven = timed.as_ref().is_some_and(|(_, uneven)| *uneven);
    let timestamps = |(times, _): (Vec<f64>, bool)| {
        Some(Timestamps::new(
            excerpt(&sheet.time_name, 60),
            sheet.unit,
            &times,
            0.4 * Spacing::of(&times, sheet.unit)?.step,
        ))
    };
    notes.extend(suspected_sentinel(&columns));
    match options.standardise {
        Some(Standardise::Global) => {
            let (mean, deviation) =
                standardise(&mut columns.iter_mut().flat_map(|column| &mut column.values).collect::<Vec<_>>());
            notes.push(format!(
                "Standardised by the whole table's mean, {}, and deviation, {}.",
                number(mean),
                number(deviation)
            ));
        }
        Some(Standardise::Columns) => {
            columns.iter_mut().for_each(|column| _ = standardise(&mut column.values.iter_mut().collect::<Vec<_>>()));
            notes.push("Standardised each column by its own mean and deviation over the whole table.".into());
        }
        None => {}
    }
    let places: Option<Vec<[f64; 2]>> = columns.iter().map(|column| column.place).collect();
    let coordinates = places.filter(|places| places.iter().any(|place| *place != places[0]));
    let unplaced: Vec<String> =
        columns.iter().filter(|column| column.place.is_none()).map(|column| quoted(&column.name)).collect();
    if !unplaced.is_empty() && (unplaced.len() < columns.len() || !sheet.directory.is_empty()) {
        notes.push(format!("No coordinates were found for {}, so there is no map.", listed(unplaced)));
    }
    // One measurement from each of several stations is named by the station alone.
    let alike = columns.len() > 1 && columns.iter().all(|column| column.own_name == columns[0].own_name);
    let name = |column: &Column| {
        column.name.strip_suffix(&format!(": {}", column.own_name)).filter(|_| alike).unwrap_or(&column.name).to_owned()
    };
    Ok(Table {
        rows: (0..columns[0].values.len()).map(|i| columns.iter().map(|column| column.values[i]).collect()).collect(),
        columns: columns.iter().map(name).collect(),
        notes,
        coordinates,
        time: timed.and_then(timestamps),
        reading: Interpretation { uneven, ..sheet.reading },
        available,
    })
}
