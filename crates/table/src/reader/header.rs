//! The names of the columns, from the rows above the data.

use super::cell::{self, CellKind};
use super::delimiter::Record;
use super::names::{among, stem};
use super::survey::Columns;

/// A header has at most this many rows.
pub const TALLEST: usize = 6;

#[derive(Default)]
pub struct Header {
    /// Empty where a column has no name.
    pub names: Vec<String>,
    pub units: Vec<String>,
    /// 0 if there is none.
    pub line: usize,
}

pub fn is_unit(text: &str) -> bool {
    const SYMBOLS: &str = "m s g v a w n j k c f l h hz pa bar wh va ohm ω sec mol";
    const WORDS: &str = "min hr yr mo dy mn ft in kt kts nmi mph rpm psi deg degc degf degt rad db dbm ppm ppb lux utc ts rn eur usd \
        unit units second minute hour volt amp ampere watt newton pascal kelvin celsius meter metre degree percent count sequence";
    let text = text.to_lowercase().replace(' ', "");
    let prefixed =
        text.strip_prefix(['k', 'm', 'c', 'h', 'µ', 'μ', 'u', 'n', 'g']).is_some_and(|base| among(SYMBOLS, base));
    text.starts_with(['(', '['])
        || (text.contains(['°', '%', '/', '$', '€']) && text.len() <= 12)
        || prefixed
        || among(SYMBOLS, &text)
        || among(WORDS, &text)
        || text.strip_suffix('s').is_some_and(|one| among(WORDS, one))
}

/// Such as `t` or `Zeit/s`, but not `s`.
fn names_time(cell: &str) -> bool {
    among("t time date zeit temps", &stem(cell))
}

fn is_units(row: &Record) -> bool {
    let cells = || row.cells.iter().filter(|cell| !cell.is_empty());
    // As a unit, these letters are capitals.
    let unit = |cell: &str| is_unit(cell) && !among("v a w n j k c f", cell);
    !cells().any(|cell| names_time(cell)) && 2 * cells().filter(|cell| unit(cell)).count() >= cells().count()
}

/// Its cells over the columns of values, but for the first column, which is often left blank or is a heading.
fn labels<'a>(columns: &Columns, row: &'a Record) -> Vec<&'a str> {
    let several = columns.typed().nth(1).is_some();
    columns.typed().filter(|j| *j > 0 || !several).map(|j| row.cell(j)).collect()
}

fn is_distinct(labels: &[&str]) -> bool {
    labels.iter().collect::<std::collections::HashSet<_>>().len() == labels.len()
}

/// Whether a row that passes for data is names that are numbers: `,773869,767541`, or pandas's `0,1,2`.
pub fn is_numbered(columns: &Columns, rows: &[Record]) -> bool {
    let [first, rest @ ..] = rows else { return false };
    let (labels, rest) = (labels(columns, first), &rest[..rest.len().min(200)]);
    let Some(numbers) = labels.iter().map(|label| label.parse::<u64>().ok()).collect::<Option<Vec<u64>>>() else {
        return false;
    };
    if rest.is_empty() || !is_distinct(&labels) {
        return false;
    }
    let counting =
        numbers.windows(2).all(|pair| pair[1] == pair[0] + 1) && numbers.first().is_some_and(|first| *first <= 1);
    let fractional = |j: usize| rest.iter().all(|row| row.cell(j).contains(['.', ',']));
    let towers = |j: usize| {
        let size = |row: &Record| row.cell(j).replace(',', ".").parse::<f64>().map_or(0.0, f64::abs);
        first.cell(j).len() >= 4
            && rest.iter().all(|row| 50.0 * size(row) < size(first))
            && rest.iter().any(|row| size(row).fract() != 0.0)
    };
    if first.cell(0).is_empty() {
        return rest.iter().all(|row| !row.cell(0).is_empty())
            && (columns.kinds[0] != CellKind::Number || counting || columns.typed().skip(1).all(towers));
    }
    let heads_text = columns.kinds[0] == CellKind::Text && columns.typed().all(towers);
    rest.len() >= 3
        && (heads_text
            || columns.typed().all(towers)
            || (counting && first.cell(0) == "0" && labels.len() >= 2 && columns.typed().all(fractional)))
}

impl Header {
    pub fn of(columns: &Columns, row: &Record, first: &Record) -> Self {
        let mut names: Vec<String> = row.cells[..row.width()].iter().map(|name| name.replace('\n', " ")).collect();
        // R writes no name over its row names.
        if row.cells.len() + 1 == first.width() && (columns.kinds[0] != CellKind::Number || first.cell(0) == "1") {
            names.insert(0, String::new());
        }
        Self { names, units: Vec::new(), line: row.line }
    }

    /// From the lowest of these rows that names each column, and not its unit or what all have in common.
    pub fn find(columns: &Columns, above: &[Record], first: &Record) -> Option<Self> {
        let ruled = |row: &&Record| row.cells.iter().any(|cell| cell.contains(|c| !"-=_:+".contains(c)));
        let mut block: Vec<&Record> = above.iter().rev().filter(ruled).take(TALLEST).collect();
        // An empty line parts a title from the header, unless there is one under the header too.
        let spacing =
            1 + usize::from(block.first().is_some_and(|row| row.line + 1 < first.line || !columns.is_wordy(row)));
        let follows = |pair: &&[&Record]| {
            let rule = above.iter().rev().take(2 * TALLEST).any(|row| row.line + 1 == pair[0].line && !ruled(&row));
            pair[0].line <= pair[1].line + spacing + usize::from(rule) && pair[1].cells.len() + 1 >= columns.kinds.len()
        };
        block.truncate(block.windows(2).take_while(follows).count() + 1);
        let covers = |row: &Record| labels(columns, row).iter().all(|label| !label.is_empty());
        let uniform = |row: &Record| matches!(&labels(columns, row)[..], [first, rest @ ..] if !rest.is_empty() && rest.iter().all(|label| label == first));
        let is_names = |row: &Record| columns.is_wordy(row) && covers(row) && !is_units(row) && !uniform(row);
        let is_numbered = |row: &Record| {
            columns.is_labelled(row)
                && covers(row)
                && is_distinct(&labels(columns, row))
                && row.width() >= columns.kinds.len()
        };
        let full = |row: &Record| is_names(row) && columns.tally(row).0 == 0;
        let tests: [&dyn Fn(&Record) -> bool; 3] =
            [&full, &is_names, &|row| is_numbered(row) && columns.tally(row).0 > 0];
        let last = || {
            block.iter().take(2).rposition(|row| {
                let is_setting = !covers(row) && columns.tally(row).0 > 0;
                columns.is_wordy(row)
                    && !is_setting
                    && (row.line == block[0].line || is_units(block[0]) && !is_units(row))
            })
        };
        // A row that leaves the time without a name names groups, or units.
        let over_time = |row: &Record, other: &Record| row.cell(0).is_empty() && names_time(other.cell(0));
        let grouped = matches!(&block[..], [lower, upper, ..] if over_time(upper, lower) && covers(lower)).then_some(0);
        let mut at =
            grouped.or_else(|| tests.iter().find_map(|test| block.iter().position(|row| test(row)))).or_else(last)?;
        at += usize::from(block.get(at + 1).is_some_and(|upper| full(upper) && over_time(block[at], upper)));
        let repeats = |row: &Record| !is_distinct(&labels(columns, row));
        let upper = block
            .get(at + 1)
            .filter(|upper| repeats(block[at]) && upper.width() > 1 && upper.cells.len() == block[at].cells.len());
        at +=
            usize::from(upper.is_some_and(|upper| is_names(upper) && !repeats(upper) && !over_time(upper, block[at])));
        let mut header = Self::of(columns, block[at], first);
        if let Some(upper) = upper.filter(|upper| upper.line != header.line) {
            header.prefix(upper);
        }
        header.units = block[..at]
            .iter()
            .rfind(|row| is_units(row))
            .map_or_else(Vec::new, |row| row.cells.iter().map(|cell| cell.to_string()).collect());
        Some(header)
    }

    /// Puts the name of its group before each name, if that tells them apart. A blank continues a group.
    fn prefix(&mut self, groups: &Record) {
        let mut group = "";
        let join = |(j, name): (usize, &String)| {
            group = Some(groups.cell(j))
                .filter(|cell| !cell.is_empty() && cell::kind(cell, &[]) != CellKind::Missing)
                .unwrap_or(group);
            format!("{group} {name}").trim().to_owned()
        };
        let joined: Vec<String> = self.names.iter().enumerate().map(join).collect();
        if is_distinct(&joined.iter().map(String::as_str).collect::<Vec<_>>()) {
            self.names = joined;
        }
    }
}
