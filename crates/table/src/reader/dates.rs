//! Dates and times of day, in the spellings that files use.

use chrono::{NaiveDate, NaiveDateTime, NaiveTime};

use super::DateOrder;
use super::all_digits;

pub const DAY: f64 = 86_400.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Date {
    Known(NaiveDate),
    /// Three numbers in an order that the cell does not show. The last has two digits or four.
    Open([u32; 3]),
}

/// The year of a date that has none: a leap year, so that any day exists, and one that no record is from.
pub const NO_YEAR: u32 = 9996;

#[derive(Clone, Copy, PartialEq)]
pub struct Timestamp {
    pub date: Option<Date>,
    /// Seconds from midnight, in UTC if a zone is given.
    pub clock: f64,
}

impl Timestamp {
    /// None without a date, or if that does not exist in this order.
    pub fn day(&self, order: DateOrder) -> Option<NaiveDate> {
        match (self.date?, order) {
            (Date::Known(date), _) => Some(date),
            (Date::Open([day, month, year]), DateOrder::Day)
            | (Date::Open([month, day, year]), DateOrder::Month)
            | (Date::Open([year, month, day]), DateOrder::Year) => NaiveDate::from_ymd_opt(full_year(year), month, day),
        }
    }

    /// Seconds from the start of 1970. None if the date does not exist in this order.
    pub fn seconds(&self, order: DateOrder) -> Option<f64> {
        let midnight =
            if self.date.is_some() { self.day(order)?.and_time(NaiveTime::MIN).and_utc().timestamp() } else { 0 };
        Some(midnight as f64 + self.clock)
    }
}

/// In English, German, French, Spanish, Italian and Dutch. A word names the month that it starts.
const MONTHS: [&str; 12] = [
    "january januar janvier enero gennaio januari",
    "february februar février fevrier febrero febbraio februari",
    "march märz mrz mars marzo maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio mei",
    "june juni juin junio giugno",
    "july juli juillet julio luglio",
    "august août aout agosto augustus",
    "september septembre septiembre settembre",
    "october oktober octobre octubre ottobre",
    "november novembre noviembre",
    "december dezember décembre diciembre dicembre",
];
const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday";
const FILLERS: [&str; 12] = ["st", "nd", "rd", "th", "of", "de", "at", "t", "m", "年", "月", "日"];

pub fn full_year(year: u32) -> i32 {
    year.min(9999) as i32
        + match year {
            0..69 => 2000,
            69..100 => 1900,
            _ => 0,
        }
}

/// `20140101`, and the same with the hour, the minute and the second after it.
pub fn read_packed(text: &str) -> Option<Timestamp> {
    let shaped = matches!(text.len(), 8 | 10 | 12 | 14) && all_digits(text) && ("1900".."2100").contains(&&text[..4]);
    let moment =
        NaiveDateTime::parse_from_str(&format!("{:0<14}", Some(text).filter(|_| shaped)?), "%Y%m%d%H%M%S").ok()?;
    Some(Timestamp { date: Some(Date::Known(moment.date())), clock: (moment.time() - NaiveTime::MIN).as_seconds_f64() })
}

fn starts_any(names: &str, word: &str) -> bool {
    word.chars().count() >= 3 && names.split(' ').any(|name| name.starts_with(word))
}

fn read_date(text: &str) -> Option<Date> {
    let (mut numbers, mut month, mut quarter) = (Vec::new(), None, false);
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let alike =
            |c: char| (c.is_ascii_digit() && first.is_ascii_digit()) || (c.is_alphabetic() && first.is_alphabetic());
        let word;
        (word, rest) = rest.split_at(rest.find(|c| !alike(c)).unwrap_or(rest.len()).max(first.len_utf8()));
        if first.is_ascii_digit() {
            numbers.push((word.parse::<u32>().ok()?, word.len()));
            continue;
        }
        match MONTHS.iter().position(|names| starts_any(names, word)) {
            Some(index) => month = Some(index as u32 + 1),
            None if word == "q" => quarter = true,
            None if " -/.,'".contains(first) || FILLERS.contains(&word) || starts_any(WEEKDAYS, word) => {}
            None => return None,
        }
    }
    let year = |(value, digits): (u32, usize)| matches!(digits, 2 | 4).then(|| full_year(value));
    let (year, month, day) = match (month, &numbers[..]) {
        (None, &[y @ (_, 4), (q @ 1..=4, 1)] | &[(q @ 1..=4, 1), y @ (_, 4)]) if quarter => (year(y)?, 3 * q - 2, 1),
        _ if quarter => return None,
        (Some(month), &[y @ (_, 4), (day, _)] | &[(day, 1 | 2), y]) => (year(y)?, month, day),
        (Some(month), &[y]) => (year(y)?, month, 1),
        (None, &[y @ (_, 4), (month, 1 | 2), (day, 1 | 2)]) => (year(y)?, month, day),
        (None, &[(a, 1 | 2), (b, 1 | 2), (c, 2 | 4)]) => {
            let open = Date::Open([a, b, c]);
            let exists = |order| Timestamp { date: Some(open), clock: 0.0 }.seconds(order).is_some();
            return [DateOrder::Day, DateOrder::Month, DateOrder::Year].into_iter().any(exists).then_some(open);
        }
        (None, &[y @ (_, 4), (month, 1 | 2)] | &[(month, 1 | 2), y @ (_, 4)]) if !text.contains(['.', ',', ' ']) => {
            (year(y)?, month, 1)
        }
        (None, &[(packed, 8)]) => ((packed / 10_000) as i32, packed / 100 % 100, packed % 100),
        _ => return None,
    };
    NaiveDate::from_ymd_opt(year, month, day).map(Date::Known)
}

/// `18:00`, `6:00:30.5 pm`, `18:00+01:00`, `18:00Z`, or an elapsed `125:30`.
pub fn read_clock(text: &str) -> Option<f64> {
    let (digits, rest) =
        text.split_at(text.find(|c: char| !(c.is_ascii_digit() || ":.,".contains(c))).unwrap_or(text.len()));
    let parts: Vec<f64> = digits.split(':').map(|part| part.replace(',', ".").parse().ok()).collect::<Option<_>>()?;
    let (mut hour, minute, second) = match parts[..] {
        [hour, minute] => (hour, minute, 0.0),
        [hour, minute, second] => (hour, minute, second),
        _ => return None,
    };
    let rest = rest.replace(['.', '(', ')'], "");
    let mut zone = rest.trim();
    for (half, start) in [("am", 0.0), ("pm", 12.0)] {
        if let Some(after) = zone.strip_prefix(half) {
            (hour, zone) = (hour % 12.0 + start, after.trim());
        }
    }
    let name = zone.split(|c: char| !c.is_alphabetic()).next().unwrap_or("");
    let offset = match zone[name.len()..].trim().replace(':', "").as_str() {
        _ if name.len() > 4 => return None,
        "" => 0,
        signed if signed.starts_with(['+', '-']) => {
            let value = i32::from(signed.parse::<i16>().ok()?);
            if signed.len() <= 3 { 60 * value } else { 60 * (value / 100) + value % 100 }
        }
        _ => return None,
    };
    ((hour <= 24.0 || rest.is_empty()) && minute < 60.0 && second < 61.0)
        .then(|| 3600.0 * hour + 60.0 * (minute - f64::from(offset)) + second)
}

/// The text before and after a hyphen that follows a time of day.
fn split_after_clock(text: &str) -> Option<(&str, &str)> {
    let colon = text.find(':')?;
    let hyphen = colon + text[colon..].find('-')?;
    Some((&text[..hyphen], &text[hyphen + 1..]))
}

/// The start of each `2024-02-13 00:00-01:00`, if the whole column shows that these are intervals and not times in a
/// zone: no zone is over twelve hours behind, and an end is where the row beside it starts.
pub fn starts_of_intervals<'a>(cells: &[&'a str]) -> Option<Vec<&'a str>> {
    let split = |text: &'a str| split_after_clock(text).filter(|(_, end)| end.len() <= 5 && end.contains(':'));
    let clocks = |text: &&'a str| split(text).and_then(|(start, end)| Some((read(start)?.clock, read_clock(end)?)));
    let spans: Vec<(f64, f64)> = cells.iter().take(5000).filter_map(clocks).collect();
    let moves = || spans.windows(2).filter(|pair| pair[0] != pair[1]);
    let meets = |(_, end): (f64, f64), (start, _): (f64, f64)| (start - end).rem_euclid(DAY) <= 60.0;
    let adjoin = |pair: &&[(f64, f64)]| pair[0].1 != pair[1].1 && (meets(pair[0], pair[1]) || meets(pair[1], pair[0]));
    (spans.iter().any(|(_, end)| *end > DAY / 2.0)
        || (moves().count() > 1 && 2 * moves().filter(adjoin).count() > moves().count()))
    .then(|| cells.iter().map(|text| split(text).map_or(*text, |(start, _)| start)).collect())
}

/// The start of `13.02.2024 00:00 - 01:00` or `00:00-01:00`, where one cell shows that it is an interval. A zone that
/// is written once, at the end, holds for the start too.
fn start_of_interval(text: &str) -> Option<String> {
    let (start, end) = ([" - ", "–", " to ", " bis "].iter().find_map(|mark| text.split_once(mark)))
        .or_else(|| text.split_once('-').filter(|(start, end)| start.matches(':').count() == 1 && end.len() <= 5))
        .or_else(|| split_after_clock(text).filter(|(_, end)| end.matches(':').count() >= 2))?;
    let is_interval =
        if start.contains(':') { end.contains(':') } else { read_date(start).and(read_date(end)).is_some() };
    let zone_of = |text: &str| {
        let clock = &text[text.find(':')?..];
        Some(clock[clock.find(['+', '-'])?..].to_owned()).filter(|zone| read_clock(&format!("0:00{zone}")).is_some())
    };
    let zone = zone_of(end).filter(|_| zone_of(start).is_none()).unwrap_or_default();
    is_interval.then(|| format!("{}{zone}", start.trim_end()))
}

/// A date and then a time without colons, as in `20170101T1800`, `20170101:1800` or `2017-01-01 18`.
fn read_compact(text: &str) -> Option<Timestamp> {
    let (date, time) = text.trim_end_matches('z').rsplit_once(['t', ' ', ':', '_', '-'])?;
    let shaped = matches!(time.len(), 2 | 4 | 6) && all_digits(time) && date.len() >= 8 && !date.contains(':');
    let time = format!("{:0<6}", Some(time).filter(|_| shaped && date.ends_with(|c: char| c.is_ascii_digit()))?);
    Some(Timestamp {
        date: Some(read_date(date)?),
        clock: read_clock(&format!("{}:{}:{}", &time[..2], &time[2..4], &time[4..]))?,
    })
}

pub fn read(text: &str) -> Option<Timestamp> {
    if text.len() > 80 || !text.contains(|c: char| c.is_ascii_digit()) {
        return None;
    }
    if let Some(clock) = text.strip_prefix('-').filter(|rest| rest.contains(':')).and_then(read_clock) {
        return Some(Timestamp { date: None, clock: -clock });
    }
    let text = text.to_lowercase().replace(['\u{a0}', '\u{202f}'], " ");
    let text = &start_of_interval(&text).unwrap_or(text);
    let Some(colon) = text.find(':').filter(|colon| *colon != 8 || !all_digits(&text[..8])) else {
        return read_date(text).map(|date| Timestamp { date: Some(date), clock: 0.0 }).or_else(|| read_compact(text));
    };
    let (date, clock) = text.split_at(text[..colon].trim_end_matches(|c: char| c.is_ascii_digit()).len());
    // C's asctime puts the year after the time.
    let (date, clock) = match clock.rsplit_once(' ') {
        Some((clock, year)) if year.len() == 4 && all_digits(year) => (format!("{date} {year}"), clock),
        _ => (date.into(), clock),
    };
    // An elapsed time, as pandas writes it.
    if let Some(days) = date.trim_end_matches([' ', ',', 's']).strip_suffix(" day") {
        return Some(Timestamp { date: None, clock: DAY * f64::from(days.parse::<u32>().ok()?) + read_clock(clock)? });
    }
    // Before a time of day, two parts of a date are its day and its month, unless they make a number, as 4.8 does.
    let is_number = date.trim().replace(',', ".").parse::<f64>().is_ok();
    let yearless = || read_date(&format!("{date} {NO_YEAR}")).filter(|_| !is_number);
    let date = if date.trim().is_empty() { None } else { Some(yearless().or_else(|| read_date(&date))?) };
    Some(Timestamp { date, clock: read_clock(clock)? })
}
