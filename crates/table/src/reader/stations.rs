//! Where stations are: from a preamble, or from a table of them.

use std::collections::HashSet;

use super::cell::{CellKind, degrees};
use super::delimiter::Record;
use super::layout::Layout;
use super::names::{among, words};

const LONGITUDE: &str = "longitude longitud longitudine länge laenge long lon lng";
const LATITUDE: &str = "latitude latitud latitudine breite lat";

/// The names and codes of each station, and where it is.
pub type Directory = Vec<(Vec<String>, [f64; 2])>;

/// What follows a label such as "Latitude:" in a preamble.
fn labelled(preamble: &str, labels: impl Iterator<Item = &'static str>) -> Option<&str> {
    let lower = preamble.to_ascii_lowercase();
    labels.flat_map(|label| lower.match_indices(label)).find_map(|(at, label)| {
        let rest = preamble[at + label.len()..].trim_start_matches(' ').strip_prefix([':', '=', ',', ';', '\t'])?;
        let value = rest.trim_start_matches([' ', ',', ';', '\t', '"']).split(['\n', ';', '\t']).next()?;
        Some(value).filter(|_| !lower[..at].ends_with(char::is_alphabetic))
    })
}

pub fn station(preamble: &str) -> Option<&str> {
    let name = labelled(preamble, ["station name", "station", "site"].into_iter())?;
    name.split([',', '"']).next().map(str::trim).filter(|name| !name.is_empty())
}

fn place(longitude: &str, latitude: &str) -> Option<[f64; 2]> {
    Some([degrees(longitude)?, degrees(latitude)?]).filter(|[east, north]| east.abs() <= 360.0 && north.abs() <= 90.0)
}

pub fn in_preamble(preamble: &str) -> Option<[f64; 2]> {
    // The next label may follow on the same line.
    let value = |labels: &'static str| {
        let text = labelled(preamble, labels.split(' '))?;
        let other = |word: &&str| {
            word.chars().filter(char::is_ascii_alphabetic).count() > 2 && degrees(&format!("0 {word}")).is_none()
        };
        Some(text.split([' ', ',']).find(other).and_then(|word| text.find(word)).map_or(text, |end| &text[..end]))
    };
    place(value(LONGITUDE)?, value(LATITUDE)?)
}

/// The columns of the longitude and the latitude.
pub fn coordinates(names: &[String]) -> Option<[usize; 2]> {
    let column = |list: &str| names.iter().position(|name| words(name).iter().any(|word| among(list, word)));
    Some([column(LONGITUDE)?, column(LATITUDE)?])
}

pub fn place_in(row: &Record, [east, north]: [usize; 2]) -> Option<[f64; 2]> {
    place(row.cell(east), row.cell(north))
}

/// A station is known by its words and by its number: that of a column named so, or else the first whole numbers
/// that differ for each.
pub fn directory(layout: &Layout) -> Option<Directory> {
    let columns = coordinates(&layout.names)?;
    let others = || (0..layout.names.len()).filter(|j| !columns.contains(j));
    let is_code =
        |j: &usize| ["id", "code", "station"].iter().any(|end| layout.names[*j].to_lowercase().ends_with(end));
    let is_number = |j: &usize| {
        let numbers: HashSet<u64> = layout.rows.iter().filter_map(|row| row.cell(*j).parse().ok()).collect();
        numbers.len() == layout.rows.len()
    };
    let mut keys: Vec<usize> = others().filter(|j| layout.kinds[*j] == CellKind::Text || is_code(j)).collect();
    if !keys.iter().any(is_number) {
        keys.extend(others().find(is_number));
    }
    let entry = |row: &Record| Some((keys.iter().map(|j| row.cell(*j).into()).collect(), place_in(row, columns)?));
    Some(layout.rows.iter().filter_map(entry).collect()).filter(|found: &Directory| !found.is_empty())
}
