//! Text that names its numbers as it goes: a serial monitor's `a:1.5, b:20`, and Octave's variables.

use std::collections::HashMap;

use foretrack_core::error::{Result, refuse};
use foretrack_core::text::counted;

use super::TABLE_CELLS;
use super::cell::{self, CellKind};
use super::delimiter::{Record, split_at_spaces};
use super::header::is_unit;
use super::{dates, note_list, quoted};

/// Names, and the rows under them.
pub type Grid = (Vec<String>, Vec<Record>);

/// The time that a monitor puts before a line, as `12:00:01.5 -> `, `[12:00:01.5] ` or `I (1500) `, and the rest.
fn split_time_prefix(line: &str) -> (&str, &str) {
    let parts = (line.split_once("->").or_else(|| line.split_once(" > ")))
        .or_else(|| line.strip_prefix('[')?.split_once(']'))
        .or_else(|| line.strip_prefix(char::is_uppercase)?.strip_prefix(" (")?.split_once(')'));
    let is_time = |time: &str| cell::kind(time, &[]).is_value();
    parts.map(|(time, rest)| (time.trim(), rest)).filter(|(time, _)| is_time(time)).unwrap_or(("", line))
}

/// The text without such times, if most lines have one.
pub fn without_time_prefixes(text: &str) -> Option<String> {
    let lines = || text.lines().filter(|line| !line.trim().is_empty()).take(100);
    let mostly = 2 * lines().filter(|line| !split_time_prefix(line).0.is_empty()).count() > lines().count();
    mostly.then(|| text.lines().flat_map(|line| [split_time_prefix(line).1, "\n"]).collect())
}

/// The length of the number that the text starts with. A comma is decimal only before a space or the end.
fn number_length(text: &str) -> usize {
    let run = |from: usize| {
        from + text[from..]
            .find(|c: char| !(c.is_ascii_alphanumeric() || "+-.".contains(c)))
            .unwrap_or(text.len() - from)
    };
    let end = run(0);
    let fraction = text[end..].starts_with(',')
        && text[end + 1..].starts_with(|c: char| c.is_ascii_digit())
        && !text[..end].contains('.');
    if fraction { run(end + 1) } else { end }
}

/// Whether it says a value again in another unit, as in `°C 69.2°F`.
fn restates(text: &str) -> bool {
    let numeric = |c: char| c.is_ascii_digit() || "-.".contains(c);
    let units: Vec<&str> =
        text.split(numeric).map(|unit| unit.trim_matches([' ', '*'])).filter(|unit| !unit.is_empty()).collect();
    units.len() == 2 && units.into_iter().all(is_unit) && !text.trim_end().ends_with(numeric)
}

/// Keeps a unit with its number, so that one which changes is noticed.
fn add_unit(value: &mut String, unit: &str) {
    if is_unit(unit.trim()) && cell::kind(&format!("{value}{unit}"), &[]) == CellKind::Number {
        *value += unit;
    }
}

/// Each label on a line with its number, and the time before them. None if the line holds other numbers too.
fn pairs(line: &str) -> Option<(&str, Vec<(&str, String)>)> {
    let (mut time, mut rest) = split_time_prefix(line);
    let words = rest
        .match_indices([' ', ',', '\t', ';'])
        .map(|(at, _)| at)
        .take(3)
        .filter(|at| dates::read(&rest[..*at]).is_some());
    if let Some(end) = words.last().filter(|_| time.is_empty()) {
        (time, rest) = (rest[..end].trim_end_matches([',', ' ']), &rest[end..]);
    }
    let mut found: Vec<(&str, String)> = Vec::new();
    while let Some((before, after)) = rest.split_once([':', '=']) {
        let (trailer, label) = before
            .trim_end()
            .rsplit_once([',', ';', '|', '\t', '>'])
            .or_else(|| before.trim().rsplit_once("  "))
            .unwrap_or(("", before));
        let unit =
            label.trim().split_once(' ').filter(|(unit, _)| trailer.is_empty() && !found.is_empty() && is_unit(unit));
        let (trailer, label) = unit.unwrap_or((trailer, label));
        if trailer.contains(|c: char| c.is_ascii_digit()) && !is_unit(trailer.trim()) && !restates(trailer) {
            return None;
        }
        found.last_mut().into_iter().for_each(|(_, value)| add_unit(value, trailer));
        let (label, after) = (label.trim_matches([' ', '%', '"']), after.trim_start());
        let value;
        (value, rest) = after.split_at(number_length(after));
        // A tag, as in `sensor: temp=20`.
        if rest.starts_with([':', '=']) && cell::kind(value, &[]) == CellKind::Text {
            rest = after;
            continue;
        }
        let named = label.contains(char::is_alphabetic) && label.len() <= 60;
        if named && !value.is_empty() && !rest.starts_with(':') {
            found.push((label, value.into()));
        } else if !value.is_empty() && cell::kind(value, &[]) != CellKind::Text {
            return None;
        }
    }
    let rest = rest.trim_matches([' ', ',', ';', '|', '\t']);
    let (_, last) = found.last_mut()?;
    if rest.contains(|c: char| c.is_ascii_digit()) && !is_unit(rest) && !restates(rest) {
        return None;
    }
    add_unit(last, rest);
    Some((time, found))
}

/// What a line's first label says of the short ones after it: `Accel` in `Accel X: 1, Y: 2`.
fn heading<'a>(found: &[(&'a str, String)]) -> &'a str {
    let short = |label: &str| label.chars().count() == 1;
    let parts = found.first().and_then(|(label, _)| label.rsplit_once(' '));
    parts
        .filter(|(_, last)| short(last) && found[1..].iter().all(|(label, _)| short(label)))
        .map_or("", |(heading, _)| heading)
}

/// A row ends where a label comes again, so a sample may take several lines.
fn labelled(text: &str, notes: &mut Vec<String>) -> Result<Option<Grid>> {
    let lines = || (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty());
    let tail: Vec<&str> =
        text.lines().rev().filter(|line| line.contains(|c: char| c.is_ascii_digit())).take(200).collect();
    if 5 * tail.iter().filter(|line| pairs(line).is_some()).count() <= 3 * tail.len() {
        return Ok(None);
    }
    let mut counts = HashMap::<&str, usize>::new();
    lines()
        .filter_map(|(_, line)| pairs(line))
        .flat_map(|(_, pairs)| pairs)
        .for_each(|(label, _)| *counts.entry(label).or_default() += 1);
    // What is said once, or was cut short, is no column.
    let least = counts.values().max().map_or(0, |most| (most / 50).max(2));
    let (mut places, mut names, mut rows, mut skipped) =
        (HashMap::new(), vec!["time".to_owned()], Vec::<Record>::new(), 0);
    for (line, text) in lines() {
        let (time, mut found) = pairs(text).unwrap_or_default();
        found.retain(|(label, _)| counts[label] >= least);
        skipped += usize::from(found.is_empty());
        let (several, heading) = (found.len() > 1, heading(&found));
        for (i, (label, value)) in found.into_iter().enumerate() {
            let heading = if i == 0 { "" } else { heading };
            let j = *places.entry((heading, label)).or_insert_with(|| {
                names.push(format!("{heading} {label}").trim_start().into());
                names.len() - 1
            });
            if rows.last().is_none_or(|row| !row.cell(j).is_empty() || (several && i == 0 && j == 1)) {
                rows.push(Record { line, cells: vec![time.into()] });
            }
            if rows.len().saturating_mul(names.len()) > TABLE_CELLS {
                refuse!("file", "has more than the limit of {TABLE_CELLS} cells");
            }
            if let Some(row) = rows.last_mut() {
                row.cells.resize(row.cells.len().max(j + 1), "".into());
                row.cells[j] = value.as_str().into();
            }
        }
    }
    rows.iter_mut().for_each(|row| row.cells.resize(names.len(), "".into()));
    if rows.iter().all(|row| row.cell(0).is_empty()) {
        names.remove(0);
        rows.iter_mut().for_each(|row| _ = row.cells.remove(0));
    }
    let others =
        if skipped > 0 { format!(", and skipped {} without any", counted(skipped, "line")) } else { String::new() };
    notes.extend((!rows.is_empty()).then(|| format!("Read as a log of labelled values{others}.")));
    Ok(Some((names, rows)).filter(|(_, rows)| !rows.is_empty()))
}

/// Several matrices, each under a line `# name: a`, side by side.
fn variables(text: &str, notes: &mut Vec<String>) -> Option<Grid> {
    let mut blocks: Vec<(&str, Vec<Record>)> = Vec::new();
    text.lines().take(10).find(|line| line.starts_with("# name: "))?;
    for (line, text) in (1..).zip(text.lines()) {
        match (text.strip_prefix("# name: "), blocks.last_mut()) {
            (Some(name), _) => blocks.push((name.trim(), Vec::new())),
            (_, Some((_, rows))) if !text.starts_with('#') && !text.trim().is_empty() => {
                rows.push(Record { line, cells: split_at_spaces(text) })
            }
            _ => {}
        }
    }
    // A row vector is a series too.
    for (_, rows) in blocks.iter_mut().filter(|(_, rows)| rows.len() == 1) {
        *rows = rows[0].cells.iter().map(|cell| Record { line: rows[0].line, cells: vec![cell.clone()] }).collect();
    }
    let length = blocks.iter().map(|(_, rows)| rows.len()).max().filter(|length| *length > 0 && blocks.len() > 1)?;
    let fits = |rows: &[Record]| rows.len() == length && rows.iter().all(|row| row.cells.len() == rows[0].cells.len());
    note_list(
        notes,
        "Skipped variables of another length",
        blocks.extract_if(.., |(_, rows)| !fits(rows)).map(|(name, _)| quoted(name)).collect::<Vec<_>>(),
    );
    notes.push(format!("Put {} side by side.", counted(blocks.len(), "variable")));
    let names = blocks.iter().flat_map(|(name, rows)| match rows[0].cells.len() {
        1 => vec![(*name).to_owned()],
        width => (1..=width).map(|j| format!("{name} {j}")).collect(),
    });
    let row = |i: usize| {
        Some(Record {
            line: blocks.first()?.1[i].line,
            cells: blocks.iter().flat_map(|(_, rows)| rows[i].cells.clone()).collect(),
        })
    };
    Some((names.collect(), (0..length).map(row).collect::<Option<_>>()?))
}

pub fn read(text: &str, notes: &mut Vec<String>) -> Result<Option<Grid>> {
    variables(text, notes).map_or_else(|| labelled(text, notes), |grid| Ok(Some(grid)))
}
