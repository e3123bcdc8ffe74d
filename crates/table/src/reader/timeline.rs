//! Times that are written as dates and times of day, in one column or in several.

use std::collections::HashSet;

use chrono::NaiveDate;
use foretrack_core::error::{Result, refuse};

use super::cell::CellKind;
use super::dates::{self, DAY, Date, Timestamp, full_year};
use super::delimiter::Record;
use super::layout::Layout;
use super::names::{among, stem};
use super::steps::Spacing;
use super::{DateOrder, Options, RowOrder, calendar, quoted};
use crate::TimeUnit;

pub struct Timeline {
    /// The columns that make up the time.
    pub columns: Vec<usize>,
    /// One for each row, and NaN where there is none.
    pub times: Vec<f64>,
    pub unit: TimeUnit,
}

type Moments = (Vec<usize>, Vec<Option<Timestamp>>);

fn is_named(layout: &Layout, j: usize, names: &str) -> bool {
    among(names, &stem(&layout.names[j]))
}

/// Whether nearly all of the first cells of a column can be read so.
fn mostly<T>(layout: &Layout, j: usize, read: impl Fn(&str) -> Option<T>) -> bool {
    let cells = || layout.rows.iter().take(100).map(|row| row.cell(j)).filter(|cell| !cell.is_empty());
    10 * cells().filter_map(read).count() > 9 * cells().count()
}

fn any_date(text: &str) -> Option<Timestamp> {
    dates::read_packed(text).or_else(|| dates::read(text))
}

/// `18:00`. Under a fitting name also `18.00.00`, and beside dates that repeat `18`, `1800` or `180000`.
fn time_of_day(layout: &Layout, j: usize, repeating: bool) -> impl Fn(&str) -> Option<f64> {
    let named = is_named(layout, j, "time hour hr hh hhmm zeit uhrzeit stunde ora heure hora");
    let largest = (named && repeating)
        .then(|| layout.rows.iter().filter_map(|row| row.cell(j).parse::<u32>().ok()).max())
        .flatten();
    move |text: &str| match (dates::read(text), largest.zip(text.parse::<u32>().ok())) {
        (_, Some((largest, value))) => {
            let packed = value.saturating_mul(if largest <= 24 {
                10_000
            } else if largest <= 2400 {
                100
            } else {
                1
            });
            dates::read_clock(&format!("{}:{}:{}", packed / 10_000, packed / 100 % 100, packed % 100))
                .filter(|clock| *clock <= DAY)
        }
        (Some(Timestamp { date: None, clock }), _) => Some(clock),
        _ => dates::read_clock(&text.replace('.', ":"))
            .filter(|_| named && text.len() >= 7 && text.matches('.').count() == 2),
    }
}

/// Dates in one column, with the time of day from a second if there is one.
fn written(layout: &Layout, chosen: Option<usize>) -> Option<Moments> {
    let columns = || 0..layout.kinds.len();
    let is_date = |j: &usize| match layout.kinds[*j] {
        CellKind::Timestamp => !mostly(layout, *j, time_of_day(layout, *j, false)),
        CellKind::Number => {
            mostly(layout, *j, dates::read_packed)
                && (layout.rows.len() > 2 || is_named(layout, *j, "date datum day yyyymmdd"))
        }
        _ => false,
    };
    let mut dated: Vec<usize> =
        columns().filter(|j| chosen.is_none_or(|chosen| chosen == *j)).filter(is_date).collect();
    // Of a date that never changes and one that does, the second is the time.
    dated.sort_by_key(|j| layout.rows.iter().all(|row| row.cell(*j) == layout.rows[0].cell(*j)));
    let read = |j: usize| {
        let cells: Vec<&str> = layout.rows.iter().map(|row| row.cell(j)).collect();
        dates::starts_of_intervals(&cells).unwrap_or(cells).into_iter().map(any_date).collect::<Vec<_>>()
    };
    let date = dated.first().map(|j| (*j, read(*j)));
    let repeating = date.as_ref().is_some_and(|(_, days)| days.windows(2).any(|pair| pair[0] == pair[1]));
    let is_clock = |j: &usize| dated.first() != Some(j) && mostly(layout, *j, time_of_day(layout, *j, repeating));
    let clock = columns().filter(|j| date.is_some() || chosen.is_none_or(|chosen| chosen == *j)).find(is_clock);
    let clocks = |j: usize| {
        let read = time_of_day(layout, j, repeating);
        layout.rows.iter().map(move |row| read(row.cell(j)))
    };
    match (date, clock) {
        (Some((j, days)), Some(clock)) if days.iter().flatten().all(|day| day.clock == 0.0) => Some((
            vec![j, clock],
            days.into_iter().zip(clocks(clock)).map(|(day, clock)| Some(Timestamp { clock: clock?, ..day? })).collect(),
        )),
        (Some((j, moments)), _) => Some((vec![j], moments)),
        (None, clock) => {
            Some((vec![clock?], clocks(clock?).map(|clock| Some(Timestamp { date: None, clock: clock? })).collect()))
        }
    }
}

/// The columns of the year, the month, the day and so on, by their names.
fn named_parts(layout: &Layout) -> Vec<Option<usize>> {
    let parts = [
        "year yr yyyy yy jahr",
        "month mon mo mm monat",
        "day dy dd tag doy dayofyear",
        "hour hr hh stunde",
        "minute min mn mm",
        "second sec ss",
    ];
    let mut columns = Vec::new();
    for names in parts {
        let found = (0..layout.names.len()).find(|j| !columns.contains(&Some(*j)) && is_named(layout, *j, names));
        if found.is_none() && columns.len() != 1 {
            break;
        }
        columns.push(found);
    }
    columns
}

/// The same without names: numbers side by side, each in the range of its part, until few times repeat. Minutes that
/// are always 0, or 60, count too if text parts them from the data, as in an EPW file.
fn unnamed_parts(layout: &Layout) -> Vec<Option<usize>> {
    let ranges = [1900.0..=2100.0, 1.0..=12.0, 1.0..=31.0, 0.0..=24.0, 0.0..=60.0, 0.0..=60.0];
    let from = |start: usize| {
        let all = |j: usize, test: &dyn Fn(&str) -> bool| layout.rows.iter().all(|row| test(row.cell(j)));
        let fits = |j: usize| {
            all(j, &|cell| {
                cell.parse()
                    .is_ok_and(|part: f64| ranges[j - start].contains(&part) && (part.fract() == 0.0 || j == start + 3))
            })
        };
        let repeats = |j: usize| {
            let same = layout.rows.windows(2).filter(|pair| (start..j).all(|j| pair[0].cell(j) == pair[1].cell(j)));
            3 * same.count() >= layout.rows.len()
        };
        // An hour may have a fraction, but unlike a measurement it comes again on other days.
        let recurs = |j: usize| {
            let distinct = |j: usize| layout.rows.iter().map(|row| row.cell(j)).collect::<HashSet<_>>().len();
            layout.rows.iter().all(|row| !row.cell(j).contains('.'))
                || 2 * distinct(j) <= layout.rows.len()
                || distinct(j - 1) <= 2
        };
        let is_before_text = |j: usize| j == start + 4 && layout.kinds[j + 1] == CellKind::Text;
        let padded = |j: usize| all(j, &|cell| cell == "00" || (is_before_text(j) && ["0", "60"].contains(&cell)));
        let columns = start..(start + ranges.len()).min(layout.names.len() - 1);
        columns
            .take_while(|j| {
                layout.names[*j].is_empty() && fits(*j) && (*j == start || (repeats(*j) && recurs(*j)) || padded(*j))
            })
            .map(Some)
            .collect::<Vec<_>>()
    };
    (0..3)
        .map(|start| (start, from(start)))
        .find(|(start, parts)| parts.len() >= if *start == 0 { 2 } else { 3 })
        .unwrap_or_default()
        .1
}

/// A date spread over columns. Without a month, the day is that of the year.
fn spread(layout: &Layout, columns: Vec<Option<usize>>) -> Option<Moments> {
    let used: Vec<usize> = columns.iter().flatten().copied().collect();
    // Where there is a 24:15, hours are numbered by their ends.
    let is_late = |row: &Record| match columns[..] {
        [_, _, _, Some(hour), Some(minute), ..] => row.cell(hour) == "24" && row.cell(minute).parse() != Ok(0.0),
        _ => false,
    };
    let first_hour = f64::from(layout.rows.iter().any(is_late));
    let moment = |row: &Record| {
        let part = |i: usize, default: f64| {
            columns.get(i).copied().flatten().map_or(Some(default), |j| row.cell(j).parse::<f64>().ok())
        };
        let whole =
            |i: usize| part(i, 1.0).filter(|value| value.fract() == 0.0 && *value >= 0.0).map(|value| value as u32);
        let year = full_year(whole(0)?);
        let date = if columns[1].is_some() {
            NaiveDate::from_ymd_opt(year, whole(1)?, whole(2)?)
        } else {
            NaiveDate::from_yo_opt(year, whole(2)?)
        };
        let clock = 3600.0 * (part(3, 0.0)? - first_hour) + 60.0 * part(4, 0.0)? + part(5, 0.0)?;
        Some(Timestamp { date: Some(Date::Known(date?)), clock }).filter(|_| (0.0..=DAY).contains(&clock))
    };
    let moments: Vec<Option<Timestamp>> = (used.len() >= 2).then(|| layout.rows.iter().map(moment).collect())?;
    (2 * moments.iter().flatten().count() > moments.len()).then_some((used, moments))
}

/// Of the orders in which every date exists, the one that keeps the rows in order, and then evenly spaced.
fn date_order(moments: &[Option<Timestamp>], example: &str, notes: &mut Vec<String>) -> Result<DateOrder> {
    let orders = [(DateOrder::Day, "day"), (DateOrder::Month, "month"), (DateOrder::Year, "year")];
    let reading = |(order, name)| {
        Some((order, name, moments.iter().flatten().map(|moment| moment.seconds(order)).collect::<Option<Vec<f64>>>()?))
    };
    let mut readings: Vec<_> = orders.into_iter().filter_map(reading).collect();
    readings.dedup_by(|a, b| a.2 == b.2);
    let flaws = |times: &[f64]| {
        let [falls, rises] =
            [1.0, -1.0].map(|sign| times.windows(2).filter(|pair| sign * (pair[0] - pair[1]) > 0.0).count());
        let onward: Vec<f64> = times.iter().map(|time| if falls > rises { -time } else { *time }).collect();
        let spacing = Spacing::of(&onward, TimeUnit::Date);
        let daily = spacing.is_some_and(|spacing| spacing.step < 300.0 * DAY);
        (falls.min(rises) <= times.len() / 8)
            .then(|| (falls.min(rises), !daily, spacing.map_or(0, |spacing| spacing.odd(&onward).count())))
    };
    let example = quoted(example);
    let (order, name) = match (
        &readings[..],
        readings
            .iter()
            .filter_map(|(order, name, times)| Some((flaws(times)?, *order, *name)))
            .min_by_key(|found| found.0),
    ) {
        ([], _) => refuse!(
            "file",
            "has dates such as {example} that fit neither day first nor month first throughout, nor year first"
        ),
        ([(order, ..)], _) => return Ok(*order),
        (_, Some((_, order, name))) => (order, name),
        // The year comes first only between hyphens, unless the rows' order speaks for it.
        ([(order, ..), (DateOrder::Year, ..)], None) if !example.contains('-') => return Ok(*order),
        _ => refuse!(
            "file",
            "has dates such as {example} that can be read in more than one way, and the order of the rows depends on which. Set dates to day-first or month-first, or to year-first"
        ),
    };
    notes.push(format!("Dates such as {example} are ambiguous, and were read {name} first, which keeps the rows in order. Set dates to change that."));
    Ok(order)
}

/// From the column that is `chosen`, or else from any.
pub fn find(
    layout: &Layout,
    chosen: Option<usize>,
    options: &Options,
    notes: &mut Vec<String>,
) -> Result<Option<Timeline>> {
    let in_parts = |parts: Vec<Option<usize>>| {
        Some(parts).filter(|parts| chosen.is_none() || parts.contains(&chosen)).and_then(|parts| spread(layout, parts))
    };
    let found =
        written(layout, chosen).or_else(|| in_parts(named_parts(layout))).or_else(|| in_parts(unnamed_parts(layout)));
    let Some((mut columns, mut moments)) = found else { return Ok(None) };
    let order = match options.dates {
        Some(order) => order,
        None => date_order(&moments, layout.rows[0].cell(columns[0]), notes)?,
    };
    if options.order != Some(RowOrder::Time) {
        calendar::as_one_year(&mut moments, order, notes);
    }
    let mut times: Vec<f64> =
        moments.iter().map(|moment| moment.and_then(|moment| moment.seconds(order)).unwrap_or(f64::NAN)).collect();
    if let Some(i) = (0..times.len()).find(|i| moments[*i].is_some() && times[*i].is_nan()) {
        let row = &layout.rows[i];
        refuse!(
            "file",
            "line {}: the date {} does not exist in the order that was set",
            row.line,
            quoted(row.cell(columns[0]))
        );
    }
    let undated = moments.iter().flatten().all(|moment| moment.date.is_none());
    if undated && !times.iter().any(|time| *time > DAY) {
        // Times of day alone: take each to be the one nearest to the row before, across midnight.
        let mut previous: Option<f64> = None;
        for time in times.iter_mut().filter(|time| !time.is_nan()) {
            *time += previous.map_or(0.0, |previous| DAY * ((previous - *time) / DAY).round());
            previous = Some(*time);
        }
    }
    while let Some(j) = calendar::add_periods(layout, &columns, &mut times) {
        columns.push(j);
    }
    Ok(Some(Timeline { columns, times, unit: if undated { TimeUnit::Clock } else { TimeUnit::Date } }))
}
