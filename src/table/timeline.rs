//! The time column: finding it.

use chrono::NaiveDate;

use super::cell::{CellKind, Numeral};
use super::dates;
use super::dates::{DAY, Date, Timestamp};
use super::layout::Layout;
use super::steps::irregular;
use super::{DateOrder, Decimal, Options, quoted};
use crate::error::{Result, refuse};

pub struct Timeline {
    /// The columns that make up the time.
    pub columns: Vec<usize>,
    /// One for each row: seconds if `calendar`, and otherwise the file's own unit.
    pub times: Vec<Option<f64>>,
    pub calendar: bool,
}

const TIME_NAMES: &str = "t time times date day datetime timestamp epoch unix unixtime year month week hour seconds sec \
    zeit datum jahr fecha tiempo temps period step sample k";

/// The lower-case name, less a unit such as " (s)" or "_ms".
fn stem(name: &str) -> String {
    let name = name.to_lowercase();
    let name = name.split(['(', '[', '/']).next().unwrap_or("").trim();
    ["_s", "_ms", "_sec", "_utc", " s"]
        .iter()
        .find_map(|unit| name.strip_suffix(unit))
        .unwrap_or(name)
        .replace(['_', ' '], "")
}

fn named(layout: &Layout, names: &str) -> Option<usize> {
    layout.names.iter().position(|name| names.split(' ').any(|known| known == stem(name)))
}

/// Dates in one column, with the time of day from a second if there is one.
fn written(layout: &Layout) -> Option<(Vec<usize>, Vec<Option<Timestamp>>)> {
    let read = |j: usize| layout.rows.iter().map(move |row| dates::read(row.cell(j)));
    let packed = named(layout, "date datum day yyyymmdd").filter(|j| read(*j).all(|moment| moment.is_some()));
    let clock_name = named(layout, "time hour zeit uhrzeit ora heure hora");
    let of_day = |j: usize| {
        let dotted = move |text: &str| {
            dates::read_clock(&text.replace('.', ":")).filter(|_| clock_name == Some(j) && text.len() >= 7)
        };
        let plain = |text: &str| dates::read(text).filter(|moment| moment.date.is_none()).map(|moment| moment.clock);
        layout.rows.iter().map(move |row| plain(row.cell(j)).or_else(|| dotted(row.cell(j))))
    };
    let mostly = |j: usize| 10 * of_day(j).take(100).flatten().count() > 9 * layout.rows.len().min(100);
    let moments = || (0..layout.kinds.len()).filter(|j| layout.kinds[*j] == CellKind::Timestamp);
    let clock = moments().chain(clock_name).find(|j| mostly(*j));
    match (moments().find(|j| Some(*j) != clock).or(packed), clock) {
        (Some(date), Some(clock)) => {
            let joined = read(date).zip(of_day(clock)).map(|(date, clock)| Some(Timestamp { clock: clock?, ..date? }));
            Some((vec![date, clock], joined.collect()))
        }
        (Some(date), None) => Some((vec![date], read(date).collect())),
        (None, Some(clock)) => {
            Some((vec![clock], of_day(clock).map(|clock| Some(Timestamp { date: None, clock: clock? })).collect()))
        }
        (None, None) => None,
    }
}

/// A date spread over columns for the year, month, day, hour and minute.
fn spread(layout: &Layout) -> Option<(Vec<usize>, Vec<Option<Timestamp>>)> {
    let parts = ["year yr yyyy yy", "month mon mo mm", "day dy dd", "hour hr hh", "minute min mn"];
    let columns: Vec<usize> = parts.iter().map_while(|names| named(layout, names)).collect();
    let moment = |row: &super::delimiter::Record| {
        let part = |i: usize, default: u32| columns.get(i).map_or(Some(default), |j| row.cell(*j).parse::<u32>().ok());
        let date = NaiveDate::from_ymd_opt(i32::try_from(part(0, 0)?).ok()?, part(1, 1)?, part(2, 1)?)?;
        Some(Timestamp {
            date: Some(Date::Known(date)),
            clock: 3600.0 * f64::from(part(3, 0)?) + 60.0 * f64::from(part(4, 0)?),
        })
    };
    let moments: Vec<Option<Timestamp>> = layout.rows.iter().map(moment).collect();
    (columns.len() >= 2 && 2 * moments.iter().flatten().count() > moments.len()).then_some((columns, moments))
}

fn is_monotonic(times: &[f64]) -> bool {
    times.is_sorted() || times.iter().rev().is_sorted()
}

/// A column of numbers that is named like a time and runs one way.
fn counted_time(layout: &Layout) -> Option<Timeline> {
    let column = (0..layout.names.len()).find(|j| TIME_NAMES.split(' ').any(|name| name == stem(&layout.names[*j])))?;
    // A lone letter further along is more likely a measurement, such as T for temperature.
    if layout.kinds[column] != CellKind::Number || (column > 0 && stem(&layout.names[column]).len() == 1) {
        return None;
    }
    let value = |text: &str| {
        let numeral = Numeral::read(text)?;
        numeral.value(if text.contains('.') { Decimal::Point } else { Decimal::Comma })
    };
    let times: Vec<Option<f64>> = layout.rows.iter().map(|row| value(row.cell(column))).collect();
    let known: Vec<f64> = times.iter().flatten().copied().collect();
    let others = layout.kinds.iter().filter(|kind| **kind == CellKind::Number).count() > 1;
    let ordered = is_monotonic(&known) && (known.len() == 1 || known.first() != known.last());
    (others && (ordered || matches!(stem(&layout.names[column]).as_str(), "time" | "timestamp"))).then_some(Timeline {
        columns: vec![column],
        times,
        calendar: false,
    })
}

fn date_order(moments: &[Option<Timestamp>], example: &str, notes: &mut Vec<String>) -> Result<DateOrder> {
    let reading = |order| moments.iter().flatten().map(|moment| moment.seconds(order)).collect::<Option<Vec<f64>>>();
    let (by_day, by_month) = match (reading(DateOrder::DayFirst), reading(DateOrder::MonthFirst)) {
        (Some(by_day), Some(by_month)) if by_day != by_month => (by_day, by_month),
        (Some(_), _) => return Ok(DateOrder::DayFirst),
        (None, Some(_)) => return Ok(DateOrder::MonthFirst),
        (None, None) => refuse!(
            "file",
            "has dates such as {} that fit neither day first nor month first throughout",
            quoted(example)
        ),
    };
    let unevenness =
        |times: &[f64]| is_monotonic(times).then(|| irregular(times, true).map_or(0, |(_, odd)| odd.len()));
    let order = match (unevenness(&by_day), unevenness(&by_month)) {
        (None, None) => refuse!(
            "file",
            "has dates such as {} that can be day first or month first, and the order of the rows depends on which. Set dates to day-first or month-first",
            quoted(example)
        ),
        (Some(day), Some(month)) if month < day => DateOrder::MonthFirst,
        (Some(_), _) => DateOrder::DayFirst,
        (None, _) => DateOrder::MonthFirst,
    };
    let name = if order == DateOrder::DayFirst { "day" } else { "month" };
    notes.push(format!("Dates such as {} are ambiguous, and were read {name} first, which keeps the rows in order. Set dates to change that.", quoted(example)));
    Ok(order)
}

pub fn find(layout: &Layout, options: &Options, notes: &mut Vec<String>) -> Result<Option<Timeline>> {
    let Some((columns, moments)) = written(layout).or_else(|| spread(layout)) else { return Ok(counted_time(layout)) };
    let order = match options.dates {
        Some(order) => order,
        None => date_order(&moments, layout.rows[0].cell(columns[0]), notes)?,
    };
    let mut times: Vec<Option<f64>> =
        moments.iter().map(|moment| moment.and_then(|moment| moment.seconds(order))).collect();
    if let Some(i) = (0..times.len()).find(|i| moments[*i].is_some() && times[*i].is_none()) {
        refuse!(
            "file",
            "line {}: the date {} does not exist in the order that was set",
            layout.rows[i].line,
            quoted(layout.rows[i].cell(columns[0]))
        );
    }
    if moments.iter().flatten().all(|moment| moment.date.is_none()) {
        // Times of day alone: take each to be the one nearest to the row before, across midnight.
        let mut previous: Option<f64> = None;
        for time in times.iter_mut().flatten() {
            *time += previous.map_or(0.0, |previous| DAY * ((previous - *time) / DAY).round());
            previous = Some(*time);
        }
    }
    Ok(Some(Timeline { columns, times, calendar: true }))
}
