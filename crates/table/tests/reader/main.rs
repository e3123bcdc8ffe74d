//! The table reader, on files as people save them.

mod cases;
mod round_trip;

use foretrack_core::error::Result;
use foretrack_table::reader::{self, DateOrder, Decimal, File, Options, Standardise, Table};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn attempt(files: &[(&str, &[u8])], options: &Options) -> Result<Table> {
    reader::read(
        &files
            .iter()
            .map(|(name, bytes)| File { name: (*name).into(), bytes: bytes.to_vec(), sheet: None })
            .collect::<Vec<_>>(),
        options,
    )
}

fn with(text: &str, options: &Options) -> Table {
    attempt(&[("file.csv", text.as_bytes())], options).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

fn read(text: &str) -> Table {
    with(text, &Options::default())
}

fn refusal(text: &str) -> String {
    attempt(&[("file.csv", text.as_bytes())], &Options::default())
        .err()
        .unwrap_or_else(|| panic!("accepted: {text}"))
        .to_string()
}

fn noted(table: &Table, words: &str) -> bool {
    table.notes.iter().any(|note| note.contains(words))
}

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

const CLEAN: &str = "date,café,load\n2020-01-12,1.5,-20\n2020-01-13,2.25,1300\n2020-01-14,3,40.5\n";
const ROWS: [[f64; 2]; 3] = [[1.5, -20.0], [2.25, 1300.0], [3.0, 40.5]];

#[test]
fn a_file_as_people_save_it_reads_as_the_clean_one() {
    let european = CLEAN.replace(',', ";").replace('.', ",");
    let dated = |dates: [&str; 3]| {
        (0..3).fold(CLEAN.to_owned(), |text, i| text.replace(&format!("2020-01-{}", 12 + i), dates[i]))
    };
    let texts = [
        format!("\u{feff}{}", CLEAN.replace('\n', "\r\n")),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace(',', "\t"),
        CLEAN.replace(',', "   "),
        CLEAN.replace(',', " , "),
        CLEAN.replace(',', "|"),
        format!("sep=;\n{european}"),
        european.replace("1300", "1.300,0"),
        european.replace(';', " "),
        CLEAN.replace('\n', ",,\n\n,,,,\n"),
        format!("Weather, 2020\nHeight: 40 M\n\n# a remark, with 1,2\n{CLEAN}Source: ours\n"),
        format!("Report,,\n2020,,\n{CLEAN}Total,6.75,1320.5\n"),
        format!("# {CLEAN}"),
        CLEAN.replace("load\n", "load\n,°C,kW\n"),
        CLEAN.replace("2020-01-13", "date,café,load\n2020-01-13"),
        CLEAN
            .replace("1300", "\"$1,300.00\"")
            .replace("-20", "($20)")
            .replace("1.5", "1.5%")
            .replace("2.25", "225e-2 %"),
        CLEAN.replace("-20", "−20").replace("1300", "1 300"),
        "date,café,load\n2020-01-14,3,40.5\n2020-01-13,2.25,1300\n2020-01-12,1.5,-20\n".into(),
        "date,café,load\n2020-01-13,2.25,1300\n2020-01-14,3,40.5\n2020-01-12,1.5,-20\n".into(),
        ",date,café,load\n0,2020-01-12,1.5,-20\n1,2020-01-13,2.25,1300\n2,2020-01-14,3,40.5".into(),
        "year,month,day,café,load\n2020,1,14,3,40.5\n2020,1,13,2.25,1300\n2020,1,12,1.5,-20".into(),
        "Date;Time;café;load\n12/01/2020;18.00.00;1,5;-20\n12/01/2020;19.00.00;2,25;1300\n12/01/2020;20.00.00;3;40,5"
            .into(),
        dated(["12/01/2020", "13/01/2020", "14/01/2020"]),
        dated(["1/12/20 6:00 PM", "1/13/20 6:00 PM", "1/14/20 6:00 PM"]),
        dated(["12-jan-2020 00:00", "13-JAN-2020 00:00", "14 January 2020"]),
        dated(["\"Sun, Jan 12, 2020\"", "\"Jan 13th, 2020\"", "14.01.2020"]),
        dated(["2020-01-12T01:00:00+01:00", "2020-01-13T00:00:00.000Z", "20200114T0000"]),
        dated(["20200112", "20200113", "20200114"]),
        dated(["1578787200", "1578873600", "1578960000"]),
    ];
    let utf16 = |big: bool, mark: &str| {
        format!("{mark}{CLEAN}")
            .encode_utf16()
            .flat_map(|unit| if big { unit.to_be_bytes() } else { unit.to_le_bytes() })
            .collect::<Vec<u8>>()
    };
    let latin: Vec<u8> = CLEAN.chars().map(|c| c as u8).collect();
    for bytes in texts.map(String::into_bytes).into_iter().chain([
        utf16(true, "\u{feff}"),
        utf16(false, "\u{feff}"),
        utf16(false, ""),
        latin,
    ]) {
        let text = String::from_utf8_lossy(&bytes);
        let table =
            attempt(&[("file.csv", &bytes)], &Options::default()).unwrap_or_else(|error| panic!("{error}\n{text}"));
        assert_eq!(
            (table.columns, table.rows.to_vec()),
            (vec!["café".into(), "load".into()], ROWS.map(Vec::from).into()),
            "{text}"
        );
    }
}

#[test]
fn names_may_be_missing_repeated_or_numbers() {
    assert_eq!(read("1,2\n3,4\n").rows[..], [[1.0, 2.0], [3.0, 4.0]]);
    assert_eq!(read("1.5 2\n3 4\n").columns, ["column 1", "column 2"]);
    assert_eq!(read("a,a,a (2)\n1,2,3\n").columns, ["a", "a (2)", "a (2) (2)"]);
    assert_eq!(read("date,175,675\n2020-01-01,1,2\n2020-01-02,3,4\n").columns, ["175", "675"]);
    assert_eq!(read("level\n1,5\n2,25\n").rows[..], [[1.5], [2.25]]);
    assert_eq!(read("x,y\nabout 1,0\n２．５,3\n4,5\n").columns, ["x", "y"], "a flawed first row is not the header");
    assert_eq!(read("x,y\nabout 1,0\n２．５,3\n4,5\n").rows[..], [[2.5, 3.0], [4.0, 5.0]]);
    assert_eq!(read("7\n8\n").rows[..], [[7.0], [8.0]]);
}

#[test]
fn gaps_are_filled_from_the_past_only() {
    let text = "a,b\n,1\n2,NA\nN/A,3\n***, \n-200,9\n5,6\n";
    let table = with(text, &Options { missing: Some(vec!["-200".into()]), ..Options::default() });
    assert_eq!(table.rows[..], [[2.0, 1.0], [2.0, 3.0], [2.0, 3.0], [2.0, 9.0], [5.0, 6.0]]);
    assert!(noted(&table, "Skipped 1 row at the start") && noted(&table, "Filled 5 missing values"));
    assert!(noted(&read(text), "-200 stands far"));
    // The past is the earlier date, and not the line above.
    assert_eq!(read("date,a\n2020-01-03,3\n2020-01-02,\n2020-01-01,1\n").rows[..], [[1.0], [1.0], [3.0]]);
}

#[test]
fn what_is_odd_or_ambiguous_is_said() {
    assert!(noted(
        &read("date,a\n2020-01-01,1\n2020-01-02,1\n2020-01-03,1\n2020-01-09,1\n"),
        "Uneven time steps: 1 of 3"
    ));
    assert!(!noted(&read("month,a\n2020-01,1\n2020-02,1\n2020-03,1\n"), "Uneven"));
    assert!(noted(&read("date,a\n01/02/2020,1\n02/02/2020,1\n"), "ambiguous"));
    assert!(noted(&read("a,b\n1,2\n3,4x4\n5,6\n"), "“4x4” on line 3"));
    let (dates, numbers) = ("date,a\n01/02/2020,1\n03/01/2020,2\n02/04/2020,3\n", "a\tb\n1,234\t2\n5,678\t3\n");
    assert!(refusal(dates).contains("day-first or month-first") && refusal(numbers).contains("line 2"));
    assert_eq!(
        with(dates, &Options { dates: Some(DateOrder::Month), ..Options::default() }).rows[..],
        [[1.0], [3.0], [2.0]]
    );
    assert_eq!(with(numbers, &Options { decimal: Some(Decimal::Comma), ..Options::default() }).rows[0], [1.234, 2.0]);
    for (text, words) in [
        ("", "empty"),
        ("a,b\nx,y\n", "no column of numbers"),
        ("a,b\n1,2\n3,4,5\n6,7\n", "line 3"),
        ("a,b\n1,5,2,5\n3,5,4,5\n", "line 2"),
        ("a,b\n1,2\n\"3,4\n5,6\n", "quote"),
        ("PK\u{3}\u{4}", "spreadsheet"),
    ] {
        assert!(refusal(text).contains(words), "{}", refusal(text));
    }
}

#[test]
fn columns_can_be_chosen_and_standardised() {
    let options =
        |standardise| Options { columns: Some(vec!["c".into(), "A".into()]), standardise, ..Options::default() };
    let text = "a,b,c\n1,0,5\n3,0,5\n";
    assert_eq!(with(text, &options(None)).rows[..], [[5.0, 1.0], [5.0, 3.0]]);
    assert_eq!(with(text, &options(Some(Standardise::Columns))).rows[..], [[0.0, -1.0], [0.0, 1.0]]);
    assert!((with(text, &options(Some(Standardise::Global))).rows[0][0] - 1.5 / 2.75_f64.sqrt()).abs() < 1e-15);
}

#[test]
fn station_files_merge_on_time_with_their_coordinates() {
    let north = "Station Name: NORTH\nLatitude:55.1  ,Longitude: -7.5\n\ndate,rain,temp\n01-jan-2020,0,1\n02-jan-2020,0,2\n04-jan-2020,0,4\n";
    let south = "date;temp\n2020-01-05;50\n2020-01-04;40\n2020-01-03;30\n2020-01-02;20\n";
    let stations = "station,met_id,latitude,longitude\nSouth,42,51.5,-9\nEast,7,53,-6\n";
    let files = [("a.csv", north.as_bytes()), ("hly42.csv", south.as_bytes()), ("stations.csv", stations.as_bytes())];
    let table = attempt(&files, &Options { columns: Some(vec!["temp".into()]), ..Options::default() }).unwrap();
    assert_eq!(table.columns, ["NORTH", "hly42"]);
    assert_eq!(table.rows[..], [[2.0, 20.0], [2.0, 30.0], [4.0, 40.0]]);
    assert_eq!(table.coordinates.unwrap(), [[-7.5, 55.1], [-9.0, 51.5]]);
    let wide = attempt(&[("wide.csv", b"EAST,south\n1,2\n"), files[2]], &Options::default()).unwrap();
    assert_eq!(wide.coordinates.unwrap(), [[-6.0, 53.0], [-9.0, 51.5]]);
}

/// Random bytes, soup made of the pieces of tables, and a good file with a few bytes changed.
fn bytes() -> impl Strategy<Value = Vec<u8>> {
    let pieces = "(1|23|4\\.5|6,7|1,234|-|e|%|\\$|NA|a|é|t|date|time|year|month|lat|lon|Latitude:|2020-01-02|03/04/05|12:30|jan|T|Z|\\+|#|\"|,|,|;|\t| |\n|\n|\n){0,40}";
    let damaged = prop::collection::vec((0..CLEAN.len(), any::<u8>()), 1..4).prop_map(|changes| {
        let mut bytes = CLEAN.as_bytes().to_vec();
        changes.into_iter().for_each(|(at, byte)| bytes[at] = byte);
        bytes
    });
    prop_oneof![any::<Vec<u8>>(), pieces.prop_map(String::into_bytes), damaged]
}

proptest! {
    #![proptest_config(seeded(30_000))]

    #[test]
    fn no_bytes_make_the_reader_panic(first in bytes(), second in bytes(), merge in any::<bool>()) {
        let files = [("a", &first[..]), ("b", &second[..])];
        let options = Options { standardise: Some(Standardise::Columns), ..Options::default() };
        if let Ok(table) = attempt(&files[..1 + usize::from(merge)], &options) {
            prop_assert!(!table.rows.is_empty() && !table.columns.is_empty());
            prop_assert!(table.rows.iter().all(|row| row.len() == table.columns.len() && row.iter().all(|v| v.is_finite())));
        }
    }
}
