//! Where stations are: from a preamble, or from a table of them.

use super::cell::CellKind;
use super::layout::Layout;

/// What follows a label such as "Latitude:" in a preamble.
pub fn labelled<'a>(preamble: &'a str, labels: &[&str]) -> Option<&'a str> {
    let lower = preamble.to_ascii_lowercase();
    labels.iter().flat_map(|label| lower.match_indices(label)).find_map(|(at, label)| {
        let rest = preamble[at + label.len()..].trim_start_matches(' ').strip_prefix([':', '=', ',', ';', '\t'])?;
        let value = rest.trim_start_matches([' ', ',', ';', '\t', '"']).split(['\n', ';', '\t', '"']).next()?;
        Some(value).filter(|_| !lower[..at].ends_with(char::is_alphabetic))
    })
}

fn degrees(text: &str) -> Option<f64> {
    let end = text.find(|c: char| !(c.is_ascii_digit() || "+-−.,".contains(c))).unwrap_or(text.len());
    let value: f64 = text[..end].trim_end_matches(',').replace(',', ".").replace('−', "-").parse().ok()?;
    let side = text[end..].trim_start_matches(['°', ' ']).split([' ', ',']).next();
    Some(if matches!(side, Some("S" | "W")) { -value } else { value })
}

pub fn place(longitude: &str, latitude: &str) -> Option<[f64; 2]> {
    Some([degrees(longitude)?, degrees(latitude)?]).filter(|[east, north]| east.abs() <= 360.0 && north.abs() <= 90.0)
}

pub const LONGITUDE: [&str; 4] = ["longitude", "long", "lon", "lng"];
pub const LATITUDE: [&str; 2] = ["latitude", "lat"];

pub fn directory(layout: &Layout) -> Option<Vec<(Vec<String>, [f64; 2])>> {
    let column = |names: &[&str]| layout.names.iter().position(|name| names.contains(&name.to_lowercase().as_str()));
    let (east, north) = (column(&LONGITUDE)?, column(&LATITUDE)?);
    let is_key = |j: &usize| {
        layout.kinds[*j] == CellKind::Text
            || ["id", "code", "station"].iter().any(|end| layout.names[*j].to_lowercase().ends_with(end))
    };
    let keys: Vec<usize> = (0..layout.names.len()).filter(is_key).collect();
    let entry = |row: &super::delimiter::Record| {
        Some((keys.iter().map(|j| row.cell(*j).into()).collect(), place(row.cell(east), row.cell(north))?))
    };
    Some(layout.rows.iter().filter_map(entry).collect())
}
