//! What one cell holds: nothing, a number in some spelling, a date or a time, or text.

use super::all_digits;
use super::{Decimal, dates};

#[derive(Clone, Copy, PartialEq)]
pub enum CellKind {
    Missing,
    Number,
    Timestamp,
    Text,
}

const MISSING: [&str; 20] = [
    "na", "n/a", "n.a.", "n.a", "nan", "-nan", "null", "none", "nil", "missing", "nd", "n/d", "<na>", "\\n", "#n/a",
    "#na", "#value!", "#div/0!", "#num!", "#ref!",
];

pub fn is_missing(text: &str, sentinels: &[String]) -> bool {
    text.chars().all(|c| "*-–—.?#_".contains(c))
        || MISSING.iter().any(|word| word.eq_ignore_ascii_case(text))
        || sentinels.iter().any(|sentinel| sentinel == text)
}

pub fn kind(text: &str, sentinels: &[String]) -> CellKind {
    match () {
        () if is_missing(text, sentinels) => CellKind::Missing,
        () if Numeral::read(text).is_some_and(|numeral| !numeral.unit.starts_with(char::is_alphabetic)) => {
            CellKind::Number
        }
        () if dates::read(text).is_some() => CellKind::Timestamp,
        () if Numeral::read(text).is_some() || angle(text).is_some() => CellKind::Number,
        () => CellKind::Text,
    }
}

impl CellKind {
    pub fn is_value(self) -> bool {
        matches!(self, Self::Number | Self::Timestamp)
    }
}

/// Degrees from `-3.25`, `3.25 W`, `3°15'00"W`, `W 3 15` or `3:15:00W`, with whatever follows a comma left unread.
pub fn degrees(text: &str) -> Option<f64> {
    let text = text.replace('−', "-");
    let end = text
        .char_indices()
        .find(|(at, c)| *c == ',' && !text[at + 1..].starts_with(|c: char| c.is_ascii_digit()))
        .map_or(text.len(), |(at, _)| at);
    let text = text[..end].replace(',', ".");
    let parts: Vec<f64> = text
        .split(|c: char| !(c.is_ascii_digit() || c == '.'))
        .filter(|part| !part.is_empty())
        .map(|part| part.parse().ok())
        .collect::<Option<_>>()?;
    let mut negative = text.trim_start().starts_with('-');
    for word in text.split(|c: char| !c.is_alphabetic() || c == 'º').filter(|word| !word.is_empty()) {
        match word {
            "S" | "W" | "w" | "South" | "West" | "south" | "west" => negative = true,
            "s" if !text.contains('m') => negative = true,
            "N" | "E" | "n" | "e" | "North" | "East" | "north" | "east" | "d" | "m" | "s" | "deg" | "degrees" => {}
            _ => return None,
        }
    }
    let size = (matches!(parts.len(), 1..=3) && parts[1..].iter().all(|part| *part < 60.0))
        .then(|| parts.iter().rfold(0.0, |rest, part| part + rest / 60.0))?;
    Some(if negative { -size } else { size })
}

/// The same, only where the cell shows that it is in degrees and minutes or has a side.
pub fn angle(text: &str) -> Option<f64> {
    (text.contains(['°', 'º']) && text.contains(['\'', '′', '’', 'N', 'S', 'E', 'W'])).then(|| degrees(text)).flatten()
}

/// What a number's spelling says about the decimal mark.
#[derive(Clone, Copy, PartialEq)]
pub enum DecimalHint {
    Nothing,
    Shows(Decimal),
    /// Like 1,234 or 1.234: this mark is either the decimal one or groups thousands.
    Either(Decimal),
}

/// A number as written, before the decimal mark is settled.
pub struct Numeral<'a> {
    negative: bool,
    digits: &'a str,
    exponent: &'a str,
    pub unit: &'a str,
    pub evidence: DecimalHint,
}

const CURRENCIES: [char; 7] = ['$', '€', '£', '¥', '₹', '₩', '₽'];
const SPACERS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];
const MINUSES: [char; 3] = ['-', '−', '–'];

/// Whether `text` is a whole number grouped in thousands, or in lakhs, by `mark`.
fn is_grouped(text: &str, mark: &[char]) -> bool {
    let mut groups = text.split(mark);
    let (Some(first), Some(last)) = (groups.next(), groups.next_back()) else { return false };
    (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && last.len() == 3
        && all_digits(first)
        && all_digits(last)
        && groups.all(|group| all_digits(group) && (group.len() == 3 || (group.len() == 2 && mark == [','])))
}

fn evidence(digits: &str) -> Option<DecimalHint> {
    let Some(at) = digits.rfind(['.', ',']) else {
        return (all_digits(digits) || is_grouped(digits, &SPACERS)).then_some(DecimalHint::Nothing);
    };
    let (whole, fraction) = (&digits[..at], &digits[at + 1..]);
    let ((mark, this), (other_mark, other)) = match &digits[at..=at] {
        "." => (('.', Decimal::Point), (',', Decimal::Comma)),
        _ => ((',', Decimal::Comma), ('.', Decimal::Point)),
    };
    match () {
        () if !all_digits(fraction) || (fraction.is_empty() && mark == ',') => None,
        () if fraction.len() == 3 && is_grouped(digits, &[mark]) => {
            Some(if all_digits(whole) { DecimalHint::Either(this) } else { DecimalHint::Shows(other) })
        }
        () => (all_digits(whole) || is_grouped(whole, &[other_mark]) || is_grouped(whole, &SPACERS))
            .then_some(DecimalHint::Shows(this)),
    }
}

impl<'a> Numeral<'a> {
    pub fn read(text: &'a str) -> Option<Self> {
        let bracketed = text.strip_prefix('(').and_then(|inner| inner.strip_suffix(')'));
        let text = bracketed.unwrap_or(text);
        let start =
            text.find(|c: char| !(CURRENCIES.contains(&c) || MINUSES.contains(&c) || c == '+' || c.is_whitespace()))?;
        let (prefix, rest) = text.split_at(start);
        let end = rest
            .find(|c: char| !(c.is_ascii_digit() || c == '.' || c == ',' || SPACERS.contains(&c)))
            .unwrap_or(rest.len());
        let digits = rest[..end].trim_end_matches(SPACERS);
        let rest = &rest[digits.len()..];
        let power = rest.strip_prefix(['e', 'E', 'd', 'D']).map(|power| power.trim_end_matches(['%', ' ']));
        let exponent = power.filter(|power| power.replace('−', "-").parse::<i32>().is_ok());
        let rest = exponent.map_or(rest, |exponent| &rest[1 + exponent.len()..]).trim();
        let trailing_minus = rest == "-";
        let unit = if trailing_minus { "" } else { rest };
        let is_unit = unit.chars().count() <= 7
            && !unit.starts_with('/')
            && unit.chars().all(|c| c.is_alphabetic() || CURRENCIES.contains(&c) || "%‰°/²³".contains(c));
        let minuses = prefix.matches(MINUSES).count() + usize::from(trailing_minus || bracketed.is_some());
        if !is_unit || minuses > 1 || !digits.contains(|c: char| c.is_ascii_digit()) {
            return None;
        }
        let evidence = match (evidence(digits)?, exponent) {
            (DecimalHint::Either(mark), Some(_)) => DecimalHint::Shows(mark),
            (evidence, _) => evidence,
        };
        let unit = if unit.is_empty() { prefix.matches(CURRENCIES).next().unwrap_or("") } else { unit };
        Some(Self { negative: minuses == 1, digits, exponent: exponent.unwrap_or("0"), unit, evidence })
    }

    /// The value, with `decimal` as the mark wherever the spelling leaves that open.
    pub fn value(&self, decimal: Decimal) -> Option<f64> {
        let decimal = if let DecimalHint::Shows(own) = self.evidence { own } else { decimal };
        let mark = if decimal == Decimal::Point { '.' } else { ',' };
        let is_plain = decimal == Decimal::Point && self.exponent == "0";
        let size: f64 = is_plain.then(|| self.digits.parse().ok()).flatten().or_else(|| {
            let kept =
                self.digits.chars().filter_map(|c| if c == mark { Some('.') } else { c.is_ascii_digit().then_some(c) });
            kept.chain(['e']).chain(self.exponent.replace('−', "-").chars()).collect::<String>().parse().ok()
        })?;
        Some(if self.negative { -size } else { size }).filter(|value| value.is_finite())
    }
}
