//! A random table, written with a random layout, clock and locale, reads back the same or is refused.

use chrono::DateTime;
use foretrack_table::reader::Options;
use proptest::prelude::*;
use proptest::sample::select;

use super::attempt;

const NAMES: [&str; 4] = ["speed", "Température", "ch2", "load"];
const DATES: [&str; 9] = [
    "%Y-%m-%d %H:%M:%S",
    "%Y-%m-%dT%H:%M:%SZ",
    "%d.%m.%Y %H:%M",
    "%m/%d/%Y %I:%M %p",
    "%y-%m-%d %H:%M",
    "%Y%m%d%H%M%S",
    "%d-%b-%Y %H:%M",
    "%s",
    "%s%3f",
];

#[derive(Clone, Debug)]
struct Style {
    /// A date's format, or after those a timer, one that wraps, a counter, an elapsed time, and none.
    clock: usize,
    clock_name: &'static str,
    place: usize,
    start: i64,
    step: i64,
    delimiter: &'static str,
    decimal_comma: bool,
    preamble: &'static str,
    headed: bool,
    units: bool,
    newest_first: bool,
    long: bool,
    line_end: &'static str,
}

fn style() -> impl Strategy<Value = Style> {
    let clock = (
        0..DATES.len() + 5,
        select(&["time", "Zeit", "timestamp", "Elapsed (s)", "horodatage"][..]),
        0..3usize,
        0..300_000i64,
        select(&[60, 3600, 86_400][..]),
    );
    let preamble = select(&["", "", "Logger 7\n\n", "# exported 2024-02-13\n", "Rate|100\nGain|2\n\n"][..]);
    let layout = (select(&[",", ";", "\t", "   "][..]), preamble, any::<[bool; 5]>(), select(&["\n", "\r\n"][..]));
    (clock, layout).prop_map(
        |(
            (clock, clock_name, place, start, step),
            (delimiter, preamble, [decimal_comma, headed, units, newest_first, long], line_end),
        )| {
            let (dated, timed) = (clock < DATES.len(), clock < DATES.len() + 4);
            Style {
                clock,
                clock_name,
                place,
                start: 1_000_000_800 + 2400 * start,
                step,
                delimiter,
                decimal_comma,
                preamble: if headed { preamble } else { "" },
                headed,
                units: units && headed,
                newest_first: newest_first && dated,
                long: long && headed && dated && timed && clock_name != "horodatage",
                line_end,
            }
        },
    )
}

impl Style {
    fn time(&self, k: i64) -> Option<String> {
        let moment = DateTime::from_timestamp(self.start + k * self.step, 0)?;
        match self.clock.checked_sub(DATES.len()) {
            None => Some(moment.format(DATES[self.clock]).to_string()),
            Some(0) => Some(self.number(k as f64 / 8.0)),
            Some(1) => Some(((65_400 + 20 * k) % 65_536).to_string()),
            Some(2) => Some((k + 1).to_string()),
            Some(3) => Some(format!("{}:{:02}", 20 + k / 2, k % 2 * 30)),
            _ => None,
        }
    }

    fn number(&self, value: f64) -> String {
        let text = value.to_string().replace('.', if self.decimal_comma { "," } else { "." });
        if self.delimiter == "," && text.contains(',') { format!("\"{text}\"") } else { text }
    }

    fn line(&self, time: Option<String>, mut cells: Vec<String>) -> String {
        let place = self.place.min(cells.len());
        cells.splice(place..place, time);
        cells.join(self.delimiter) + self.line_end
    }

    fn write(&self, rows: &[Vec<f64>]) -> String {
        let width = rows[0].len();
        let head = |time: &str, cells: &[&str]| {
            self.line(self.time(0).map(|_| time.into()), cells.iter().map(|cell| (*cell).into()).collect())
        };
        let header = head(self.clock_name, if self.long { &["sensor", "value"] } else { &NAMES[..width] });
        let units = head("s", &["m/s", "°C", "mV", "kW"][..width]);
        let sample = |(k, row): (i64, &Vec<f64>)| match self.long {
            true => NAMES
                .iter()
                .zip(row)
                .map(|(name, value)| self.line(self.time(k), vec![(*name).into(), self.number(*value)]))
                .collect(),
            false => self.line(self.time(k), row.iter().map(|value| self.number(*value)).collect()),
        };
        let mut lines: Vec<String> = (0..).zip(rows).map(sample).collect();
        if self.newest_first {
            lines.reverse();
        }
        let top = [
            (true, self.preamble.replace('|', self.delimiter)),
            (self.headed, header),
            (self.units && !self.long, units),
        ];
        top.into_iter().filter(|(shown, _)| *shown).map(|(_, text)| text).chain(lines).collect()
    }
}

fn table() -> impl Strategy<Value = Vec<Vec<f64>>> {
    (2..=4usize).prop_flat_map(|width| {
        prop::collection::vec(prop::collection::vec((-40_000..40_000).prop_map(|v| f64::from(v) / 100.0), width), 8..40)
    })
}

#[test]
fn a_table_reads_back_the_same_or_is_refused_and_few_are() {
    let refused = std::cell::Cell::new(0);
    let check = |(rows, style): (Vec<Vec<f64>>, Style)| {
        let text = style.write(&rows);
        let Ok(table) = attempt(&[("file", text.as_bytes())], &Options::default()) else {
            refused.set(refused.get() + 1);
            return Ok(());
        };
        prop_assert!(table.rows[..] == rows[..], "{text}{:?}{:?}", table.columns, table.notes);
        prop_assert!(!style.headed || table.columns == NAMES[..rows[0].len()], "{text}{:?}", table.columns);
        Ok(())
    };
    proptest::test_runner::TestRunner::new(super::seeded(5000))
        .run(&(table(), style()), check)
        .unwrap_or_else(|failure| panic!("{failure}"));
    assert!(refused.get() < 100, "{} of 5000", refused.get());
}
