//! Tables with their right readings: the files of `tests/cases`, and others of the same kinds.

use foretrack_table::reader::{Options, RowOrder, TableShape};
use serde_json::{Value, json};

use super::{attempt, noted, read, refusal, with};

const A: [f64; 8] = [1.5, 2.25, 1.75, 3.5, 2.75, 4.25, 3.25, 5.5];
const B: [f64; 8] = [20.5, 19.25, 21.75, 22.5, 18.75, 23.25, 24.5, 17.5];

#[test]
fn every_file_reads_as_expected() {
    let bytes = |name: &str| std::fs::read(format!("{}/tests/cases/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let cases: serde_json::Map<String, Value> = serde_json::from_slice(&bytes("expected.json")).unwrap();
    for (name, case) in &cases {
        let args: Vec<&str> =
            case["args"].as_array().map_or(vec![name], |args| args.iter().map(|arg| arg.as_str().unwrap()).collect());
        let files: Vec<(&str, Vec<u8>)> =
            args.iter().take_while(|arg| **arg != "--columns").map(|name| (*name, bytes(name))).collect();
        let options =
            Options { columns: args.get(files.len() + 1).map(|column| vec![(*column).into()]), ..Options::default() };
        let result = attempt(&files.iter().map(|(name, bytes)| (*name, &bytes[..])).collect::<Vec<_>>(), &options);
        if let Some(word) = case["refusal_mentions"].as_str() {
            assert!(result.err().expect(name).to_string().contains(word), "{name}");
            continue;
        }
        let table = result.unwrap_or_else(|error| panic!("{error}"));
        assert_eq!(
            (name, json!(table.rows), json!(table.coordinates)),
            (name, case["rows"].clone(), case["coordinates"].clone())
        );
        assert!(
            case["names_are_free"] == true || json!(table.columns) == case["columns"],
            "{name}: {:?}",
            table.columns
        );
        assert!(case["notes_do_not_mention"].as_str().is_none_or(|word| !noted(&table, word)), "{name}");
    }
}

/// Eight lines under a header, made from each row's number and its values.
fn lines(header: &str, line: impl Fn(usize, f64, f64) -> String) -> String {
    (0..8).fold(header.to_owned(), |text, k| text + &line(k, A[k], B[k]) + "\n")
}

fn check(names: [&str; 2], texts: &[String]) {
    for text in texts {
        let table = read(text);
        assert_eq!(
            (&table.columns[..], json!(table.rows)),
            (&names.map(String::from)[..], json!((0..8).map(|k| [A[k], B[k]]).collect::<Vec<_>>())),
            "{text}{:?}",
            table.notes
        );
    }
}

#[test]
fn clocks_are_found_by_name_or_by_behaviour_in_any_place() {
    check(
        ["a", "b"],
        &[
            lines("a,b,Zaman\n", |k, a, b| format!("{a},{b},{}", 0.02 * k as f64)),
            lines("seq,a,uptime_ms,b,frame\n", |k, a, b| format!("{},{a},{},{b},{k}", 65 + k, 900 + 21 * k + k % 2)),
            lines("sec,nanosec,a,b\n", |k, a, b| format!("{},{},{a},{b}", 1_700_000_000 + k / 4, k % 4 * 250_000_000)),
            lines("header.stamp.sec,header.stamp.nanosec,a,b\n", |k, a, b| {
                format!("{},{},{a},{b}", 17 + k / 4, k % 4 * 250_000_000)
            }),
            lines("date,hour,a,b\n", |k, a, b| format!("2020-01-{},{},{a},{b}", 13 + k / 4, k % 4 * 6)),
            lines("YEAR,DOY,a,b\n", |k, a, b| format!("2020,{},{a},{b}", 59 + k)),
            lines("Date,Year,Month,a,b\n", |k, a, b| format!("2020-0{0}-15,2020,{0},{a},{b}", k + 1)),
            lines("T,a,b\n", |k, a, b| format!("{},{a},{b}", 0.5 * k as f64)),
            lines("n,t [s],a,b\n", |k, a, b| format!("{k},{},{a},{b}", k * k)),
        ],
    );
    check(["column 3", "column 4"], &[lines("", |k, a, b| format!("{k} {} {a} {b}", 0.25 * k as f64))]);
    check(["column 1", "column 3"], &[lines("", |k, a, b| format!("{a};{};{b}", 5 + 20 * k))]);
    check(["column 5", "column 6"], &[lines("", |k, a, b| format!("2021 12 {} {} {a} {b}", 30 + k / 4, k % 4))]);
}

#[test]
fn a_measurement_that_rises_is_kept_with_a_note() {
    for name in ["T", "T (°C)", "x", "position", "force [N]"] {
        let table = read(&lines(&format!("{name},p\n"), |k, a, _| format!("{},{a}", 20.5 + 2.5 * k as f64)));
        assert!(table.columns == [name, "p"] && noted(&table, "like a clock"), "{name}");
    }
    assert_eq!(
        read(&lines("t,odometer,reaction time\n", |k, a, _| format!("{k},{},{a}", 2.5 * k as f64))).columns,
        ["odometer", "reaction time"]
    );
}

#[test]
fn rows_move_only_when_that_is_certainly_right() {
    let timed = |times: [&str; 8]| lines("time,a,b\n", |k, a, b| format!("{},{a},{b}", times[k]));
    check(
        ["a", "b"],
        &[
            timed(["65470", "65490", "65510", "65530", "14", "34", "54", "74"]),
            timed(["59:58.0", "59:58.5", "59:59.0", "59:59.5", "00:00.0", "00:00.5", "00:01.0", "00:01.5"]),
            timed([
                "99:00:00",
                "99:30:00",
                "100:00:00",
                "100:30:00",
                "101:00:00",
                "101:30:00",
                "102:00:00",
                "102:30:00",
            ]),
            lines("time,a,b\n", |k, a, b| {
                format!("{}-01-01 00:00:0{},{a},{b}", if k < 5 { 2024 } else { 2000 }, k % 5)
            }),
            lines("time,a,b\n", |k, a, b| format!("2023-11-05 01:{}:0{},{a},{b}", 15 * (k % 4), k / 4)),
            lines("date,a,b\n", |k, a, b| {
                format!("{}-{:02}-15,{a},{b}", 99 * usize::from(k < 3) + 100, (k + 9) % 12 + 1)[1..].to_owned()
            }),
            lines("date,a,b\n", |k, _, _| {
                format!("2020-03-{},{},{}", 10 + (k + 4) % 8, A[(k + 4) % 8], B[(k + 4) % 8])
            }),
            lines("t,a,b\n", |k, _, _| format!("{},{},{}", 7 - k, A[7 - k], B[7 - k])),
        ],
    );
}

#[test]
fn the_table_is_found_among_settings_and_tall_headers() {
    let row = |k: usize, a: f64, b: f64| format!("{k},{a},{b}");
    check(
        ["a", "b"],
        &[
            lines("Model,DSO\nChannel,CH1,CH2\nGain,1.0,2.0\nOffset,0.5,0.25\nTIME,a,b\n", row),
            lines("t,a,b\ns,Volt,Ampere\nGain,10,10\n", row),
            lines("latitude,longitude,height\n52.5,13.4,38\n\nt,a,b\n", row),
            lines(
                "\"TOA5\",\"st\",\"CR1000\",\"1\",\"os\"\n\"TIMESTAMP\",\"RECORD\",\"a\",\"b\"\n\"TS\",\"RN\",\"Volts\",\"Deg C\"\n\"\",\"\",\"Avg\",\"Smp\"\n",
                |k, a, b| format!("\"2020-01-01 00:0{k}:00\",{k},{a},{b}"),
            ),
            lines("t,a,b,,Setting,Value\n", |k, a, b| row(k, a, b) + [",,Gain,5", ",,Rate,100"].get(k).unwrap_or(&"")),
            lines("X,a,b,Start,Increment,\nSequence,Volt,Volt,-3e-3,1e-5\n", |k, a, b| row(k, a, b) + ","),
            lines("", |k, a, b| format!("12:00:0{k}.120 -> a = {a} V  b = {b} %")),
            lines("Starting\n", |_, a, b| format!(">a:{a}\n>b:{b}")),
            lines("12:00:00.000 -> a,b\n", |k, a, b| format!("12:00:0{k}.120 -> {a},{b}")),
        ],
    );
    check(["left speed", "right speed"], &[lines(",left,right\nt,speed,speed\n", row)]);
    check(["400", "450"], &[lines("time,400,450\n", row)]);
    check(["773869", "767541"], &[lines("773869,767541\n", |_, a, b| format!("{a},{b}"))]);
}

#[test]
fn long_tables_are_pivoted_and_wide_ones_transposed() {
    let across = |values: [f64; 8]| values.map(|value| value.to_string()).join(",");
    let dates: String = (10..18).map(|day| format!(",1/{day}/20")).collect();
    check(
        ["a", "b"],
        &[
            lines("value,when,kind\n", |k, a, b| format!("{a},2020-01-1{k},a\n{b},2020-01-1{k},b")),
            format!("country{dates}\na,{}\nb,{}\n", across(A), across(B)),
            format!("t,0,1,2,3,4,5,6,7\na,{}\nb,{}\n", across(A), across(B)),
        ],
    );
    let stations = lines("station,lat,lon,t,temp,rain\n", |k, a, b| format!("a,50,1,{k},{a},{k}\nb,51,2,{k},{b},0"));
    let table = with(&stations, &Options { columns: Some(vec!["temp".into()]), ..Options::default() });
    assert_eq!(
        (json!(table.columns), json!(table.coordinates)),
        (json!(["a", "b"]), json!([[1.0, 50.0], [2.0, 51.0]]))
    );
}

#[test]
fn degrees_and_minutes_are_read_in_any_spelling() {
    for (north, east) in [
        ("48°30'N", "3°15'W"),
        ("48 30 00 N", "3 15 00 W"),
        ("N48°30.0′", "W003°15.0′"),
        ("48:30:00", "-3:15:00"),
        ("48,5", "3,25 W"),
    ] {
        let own = format!("Latitude: {north}  Longitude: {east}\n\ndate,v\n2020-01-01,1\n");
        let list = format!("name;lat;lon\nb;{north};3\n");
        let files = [("a.csv", own.as_bytes()), ("b.csv", b"date,v\n2020-01-01,2\n"), ("list.csv", list.as_bytes())];
        assert_eq!(
            attempt(&files, &Options::default()).unwrap().coordinates,
            Some(vec![[-3.25, 48.5], [3.0, 48.5]]),
            "{north}"
        );
    }
}

#[test]
fn other_kinds_of_file_get_advice_that_fits() {
    for (start, advice) in [
        (&b"MATLAB 5.0 MAT-file"[..], "writematrix"),
        (b"\x93NUMPY\x01\x00", "savetxt"),
        (b"PK\x03\x04 arr_0.npy", "savetxt"),
        (b"\x1F\x8B\x08", "Unpack"),
        (b"[1, 2,\n3, 4]", "JSON"),
    ] {
        assert!(attempt(&[("file", start)], &Options::default()).err().unwrap().message().contains(advice), "{advice}");
    }
    assert!(refusal("{\"t\": 0, \"a\": 1}\n{\"t\": 1, \"a\": 2}").contains("JSON"));
}

#[test]
fn the_user_has_the_last_word() {
    let text = "p,q,r\nframe,a,b\n3,30,5\n1,10,4\n2,20,9\n";
    let reading = |options: Options| {
        let table = with(text, &options);
        (table.columns.join(","), table.rows.concat())
    };
    let (time, usual) = (|name: &str| Some(name.to_owned()), Options::default);
    assert_eq!(reading(Options { header: Some(1), ..usual() }).0, "p,q,r");
    assert_eq!(reading(Options { header: Some(0), ..usual() }).0, "column 1,column 2,column 3");
    assert_eq!(
        reading(Options { time: time("a"), order: Some(RowOrder::Time), ..usual() }),
        ("frame,b".into(), vec![1.0, 4.0, 2.0, 9.0, 3.0, 5.0])
    );
    assert_eq!(reading(Options { time: time("1"), order: Some(RowOrder::File), ..usual() }).1[..2], [30.0, 5.0]);
    assert_eq!(
        reading(Options { time: time("none"), order: Some(RowOrder::Reversed), ..usual() }).1[..3],
        [2.0, 20.0, 9.0]
    );
    assert_eq!(with("a,1,5,2\nb,7,3,4\n", &Options { shape: Some(TableShape::Across), ..usual() }).rows[1], [5.0, 3.0]);
    let long = "t,id,v\n0,a,1\n0,b,2\n1,a,3\n1,b,4\n";
    assert_eq!(
        [read(long).rows.len(), with(long, &Options { shape: Some(TableShape::Rows), ..usual() }).rows.len()],
        [2, 4]
    );
    assert_eq!(
        with(
            &lines("frame,a\n", |k, a, _| format!("{k},{a}")),
            &Options { columns: time("frame").map(|name| vec![name]), ..usual() }
        )
        .rows[7],
        [7.0]
    );
}

#[test]
fn resampling_takes_nothing_from_the_future() {
    let text = "t,a\n0,10\n1,31\n2,12\n3,53\n5.5,14\n6.5,15\n7,26\n";
    assert!(noted(&read(text), "resample") && read(text).reading.uneven);
    assert_eq!(
        with(text, &Options { resample: Some(true), ..Options::default() }).rows.concat(),
        [10.0, 31.0, 12.0, 53.0, 53.0, 53.0, 14.0, 26.0]
    );
}

#[test]
fn a_measurement_is_not_taken_for_a_clock() {
    for (text, names, first) in [
        ("step,loss,time\n0,0.9,12.3\n1,0.5,12.1\n2,0.3,12.6\n3,0.2,12.2\n", "loss,time", 0.9),
        ("lap,lap time (s),fuel\n1,92.1,50\n2,91.4,47\n3,91.2,45\n", "lap time (s),fuel", 92.1),
        ("time remaining (s),v\n30,1.5\n20,4\n10,2\n", "time remaining (s),v", 30.0),
        ("year,population,v\n2010,1234000000,7\n2011,1250000000,8\n2012,1266000000,6\n", "population,v", 1.234e9),
        ("date,count,v\n2020-01-01,5,2\n2020-01-02,9,1\n2020-01-03,14,4\n", "count,v", 5.0),
        ("time,v\n0,1\n30001,5\n60002,2\n24467,7\n54468,3\n18933,9\n48934,4\n13399,8\n", "v", 1.0),
    ] {
        let table = read(text);
        assert_eq!((&table.columns.join(",")[..], table.rows[0][0]), (names, first), "{text}");
        assert!(!noted(&table, "sorted") && !noted(&table, "reversed"), "{text}");
    }
}

#[test]
fn names_are_told_from_units_titles_and_messages() {
    let row = |k: usize, a: f64, b: f64| format!("{k},{a},{b}");
    let interrupted =
        |message: &'static str| move |k, a, b| format!("{}{}", if k == 2 { message } else { "" }, row(k, a, b));
    check(
        ["v", "a"],
        &[
            lines("t,v,a\ns,m/s,m/s2\n", row),
            lines("time,v,a\n,NTU,PSU\n", row),
            lines("Bench,Lab,Monday\n\nk,v,a\n", row),
            lines("Device,Keithley,two\nTime,v,a\n", row),
            lines("t,v,a\n", interrupted("\nsensor,was,reset\n")),
            lines("t,v,a\n", interrupted("\nboot,ok,again\nt,v,a\n")),
        ],
    );
    check(["U/V", "I/A"], &[lines("Zeit/s,U/V,I/A\ns,V,A\n", row)]);
    assert!(noted(&read("t,a\n0,23.52\n1,23.11\n2,2"), "cut short"));
}

#[test]
fn only_years_that_head_the_columns_turn_a_table() {
    for (text, names) in [
        ("m1,m2,m3,m4,m5\n1800,1810,1820,1830,1840\n1650,1700,1720,1690,1680\n", "m1,m2,m3,m4,m5"),
        ("shop,a,b,c\nr1,1800,1900,2000\nr2,1500,1600,1750\n", "a,b,c"),
        ("Region,2019,2020,2021\nNorth,1850,1920,2010\nSouth,950,1020,990\n", "North,South"),
        ("id,2019,2020,2021\n101,5,7,6\n102,1,3,2\n", "101,102"),
    ] {
        assert_eq!(read(text).columns.join(","), names);
    }
}

#[test]
fn a_long_table_keeps_the_order_of_its_clock() {
    let timed = |times: [u32; 8]| lines("time,id,v\n", |k, a, b| format!("{0},1,{a}\n{0},2,{b}", times[k]));
    let restarted = timed([50, 60, 70, 80, 90, 10, 20, 30]);
    check(["1", "2"], &[restarted.clone(), timed([0, 1, 2, 3, 4, 3, 4, 5])]);
    let first = |order| with(&restarted, &Options { order: Some(order), ..Options::default() }).rows[0][0];
    assert_eq!([RowOrder::Time, RowOrder::Reversed].map(first), [A[5], A[7]]);
    for header in ["date,id,v\n", "frame,sensor_id,v\n"] {
        let time = |k: usize| if header.starts_with('d') { format!("2024-01-1{k}") } else { k.to_string() };
        let table = read(&lines(header, |k, a, b| format!("{0},1,{a}\n{0},2,{b}\n{0},3,{1}", time(k), a * b)));
        assert_eq!((table.columns.join(","), table.rows.len()), ("1,2,3".into(), 8));
    }
}

#[test]
fn a_log_may_have_tags_headings_and_second_units() {
    check(
        ["a", "b"],
        &[
            lines("", |k, a, b| format!("I ({}) sensor: a={a} b={b}", 1000 + 500 * k)),
            lines("", |_, a, b| format!("a: {a} %\tb: {b} *C 69.2 *F")),
            lines("", |_, a, b| format!("a: {a}°C 70.1°F  b: {b}°C 69.2°F")),
        ],
    );
    let table = read(&lines("", |_, a, b| format!("Accel X: {a}, Y: {b} m/s^2\nGyro X: {b}, Y: {a} rad/s")));
    assert_eq!((table.columns.join(","), table.rows.len()), ("Accel X,Accel Y,Gyro X,Gyro Y".into(), 8));
}

/// Of a file that must have a time with even steps.
fn check_timed(names: [&str; 2], texts: &[String]) {
    check(names, texts);
    for text in texts {
        let table = read(text);
        assert!(
            table.time.is_some() && !noted(&table, "Uneven") && !noted(&table, "Skipped col"),
            "{text}{:?}",
            table.notes
        );
    }
}

#[test]
fn the_times_of_energy_data_are_even() {
    let stamped = |stamp: fn(usize) -> String| lines("Time,a,b\n", |k, a, b| format!("{},{a},{b}", stamp(k)));
    let beside = |names: &str, parts: fn(usize) -> String| {
        lines(&format!("{names},a,b\n"), |k, a, b| format!("{},{a},{b}", parts(k)))
    };
    check_timed(
        ["a", "b"],
        &[
            stamped(|k| format!("0{k}:00 - 0{}:00", k + 1)),
            stamped(|k| format!("0{k}:00-0{}:00", k + 1)),
            stamped(|k| format!("13.02.2024 0{k}:00 - 13.02.2024 0{}:00 (CET/CEST)", k + 1)),
            stamped(|k| format!("2024-02-13T0{k}:00-05:00")),
            stamped(|k| format!("2024-02-1{k} to 2024-02-1{}", k + 1)),
            stamped(|k| format!("20200131:0{k}10")),
            stamped(|k| format!("20200131_0{k}1000")),
            stamped(|k| format!("2020-01-31 0{k}")),
            stamped(|k| format!(" {}  {:02}:00:00", ["02/28", "03/01"][k / 4], (k + 20) % 24 + 1)),
            stamped(|k| format!("{}T{:02}:00:00", ["12-31", "01-01"][k / 4], (k + 20) % 24)),
            stamped(|k| format!("Feb {} {:02}:00", 28 + k / 4, (k + 20) % 24)),
            stamped(|k| format!("{}{:02}00", ["20070131:", "19990201:"][k / 4], (k + 20) % 24)),
            beside("Date,Interval", |k| format!("2024-03-13,0{k}:00 - 0{}:00", k + 1)),
            beside("Date,Hours", |k| format!("2024-03-1{},0{} - 0{}", 3 + k / 4, k % 4, k % 4 + 1)),
            beside("Settlement Date,Settlement Period", |k| format!("2024-03-1{},{}", 3 + k / 4, (k + 44) % 48 + 1)),
            stamped(|k| format!("13.01.2024 0{k}:00-0{}:00", k + 1)),
            stamped(|k| format!("{}0:00:0{}", if k < 4 { "-" } else { "" }, k.abs_diff(4))),
            beside("Year,Month,Day,Hour,Minute", |k| format!("2019,1,1,{},{}", k / 4, k % 4 * 15 + 15)),
            beside("Year,Month,Day,Hour,Minute", |k| {
                format!("2019,1,{},{},{}", 1 + k / 4, [24, 1][k / 4], k % 4 * 15 + 15)
            }),
            beside("Date,HE", |k| format!("{},{}", ["2007-01-31", "1999-02-01"][k / 4], (k + 20) % 24 + 1)),
            beside("Date,Delivery Hour,Delivery Interval", |k| format!("2024-03-13,{},{}", 1 + k / 4, k % 4 + 1)),
            beside("Date,Hour,Interval", |k| format!("2024-03-13,{},{}", 1 + k / 4, k % 4 + 1)),
        ],
    );
}

#[test]
fn years_that_interleave_are_no_typical_year() {
    let table = read("date,a\n01/15/2019,1\n01/15/2020,3\n02/15/2019,2\n02/15/2020,4\n");
    assert_eq!(table.rows.concat(), [1.0, 2.0, 3.0, 4.0]);
}

#[test]
fn a_signal_that_rises_beside_the_time_is_kept() {
    for name in ["Ts", "V(s)", "I(D1)", "I (mA)", "clock drift"] {
        let table =
            read(&lines(&format!("time,a,{name}\n"), |k, a, _| format!("{k},{a},{}", 20.0 - 0.5_f64.powi(k as i32))));
        assert_eq!(table.columns, ["a", name]);
    }
    check(["a", "b"], &[lines("time,a,b,millis\n", |k, a, b| format!("{},{a},{b},{}", k * k, 70 + 1000 * k * k))]);
}

#[test]
fn names_of_rows_and_settings_are_no_samples() {
    check(
        ["a", "b"],
        &[
            lines("\"a\" \"b\"\n", |k, a, b| format!("\"{}\" {a} {b}", 7 + k * k)),
            lines("\"\",\"a\",\"b\"\n", |k, a, b| format!("\"{}\",{a},{b}", k * 37 % 11)),
            lines("\"\",\"a\",\"b\",\"kind\"\n", |k, a, b| format!("\"{}\",{a},{b},\"x\"", k * 37 % 11)),
            lines("Channels\t2\t\nX0\t0\t0\nDelta_X\t1\t1\n***End_of_Header***\nX_Value\ta\tb\n", |_, a, b| {
                format!("\t{a}\t{b}")
            }),
        ],
    );
}

#[test]
fn a_reading_that_loses_nearly_all_of_a_file_is_refused() {
    let text =
        (0..40).fold("date,a\n2024-01-13,1\n2024-01-14,2\n".to_owned(), |text, k| text + &format!(",{}\n", k + 1));
    assert!(refusal(&text).contains("lose 40 other lines"));
    let filled_down = format!("date,a\n2024-01-13,1\n2024-01-14,2\n{}", "#N/A,0\n".repeat(40));
    assert_eq!(read(&filled_down).rows.concat(), [1.0, 2.0]);
}

#[test]
fn long_flags_in_each_row_do_not_hide_the_delimiter() {
    let header = "LOCATION,SOMEWHERE,-,XXX,Invented Data,1,10.0,20.0\nCOMMENTS 1,Made in 2009 for a test\nDATA PERIODS,1,1,Data,Sunday, 1/ 1,12/31\n";
    let (flags, rest) = ("?9".repeat(22), ",7".repeat(27));
    let table = read(&lines(header, |k, a, b| format!("2001,1,1,{},60,{flags},{a},{b}{rest}", k + 1)));
    assert_eq!((table.columns.len(), table.rows.iter().map(|row| row[0]).collect::<Vec<_>>()), (29, A.to_vec()));
}

#[test]
fn a_measurement_after_a_date_is_no_hour_or_minute() {
    let days = |day: fn(usize) -> usize| lines("", |k, a, b| format!("2020 1 {} {a} {b}", day(k)));
    check(["column 4", "column 5"], &[days(|k| 1 + k - k / 7), days(|k| 1 + k / 2)]);
    assert_eq!(read(&lines("", |k, a, _| format!("2020 1 1 {k} 0 {a}"))).columns, ["column 5", "column 6"]);
}

#[test]
fn a_long_line_above_the_table_is_no_setting_beside_it() {
    let header =
        "LOCATION,SOMEWHERE,10.0\nDESIGN CONDITIONS,1,Made up,,Heating,1,-6.5,2,3,Cooling,7,8.5\nDATA PERIODS,1\n";
    let table = read(&lines(header, |k, a, b| format!("2001,1,1,{},60,?9?9,{a},{b}", k + 1)));
    assert_eq!(table.rows.iter().map(|row| row[0]).collect::<Vec<_>>(), A);
    assert!(!noted(&table, "settings"), "{:?}", table.notes);
}

#[test]
fn a_hyphen_after_a_time_starts_an_end_or_a_zone_as_the_column_shows() {
    let times = |stamp: &dyn Fn(usize, usize) -> String| {
        let rows: String = (0..60).map(|k| format!("{},{}\n", stamp(13 + k / 24, k % 24), k * 7 % 11)).collect();
        serde_json::to_value(read(&format!("time,load\n{rows}")).time).unwrap()
    };
    let plain = times(&|day, hour| format!("2024-02-{day} {hour:02}:00"));
    assert!(!plain.is_null());
    assert_eq!(times(&|day, hour| format!("2024-02-{day} {hour:02}:00-{:02}:00", hour + 1)), plain);
    assert_eq!(times(&|day, hour| format!("2024-02-{day}T{hour:02}:00-{:02}:00", (hour + 1) % 24)), plain);
    assert_eq!(times(&|day, hour| format!("{day}-02-2024 {hour:02}:00-{hour:02}:59")), plain);
    assert_eq!(times(&|day, hour| format!("2024-02-{day} {hour:02}:00:00-{:02}:00:00", hour + 1)), plain);
    let in_utc = times(&|day, hour| format!("2024-02-{} {:02}:00Z", day + (hour + 5) / 24, (hour + 5) % 24));
    assert_eq!(times(&|day, hour| format!("2024-02-{day}T{hour:02}:00-05:00")), in_utc);
    assert_eq!(times(&|day, hour| format!("2024-02-{day}T{hour:02}:00-{:02}:00-05:00", hour + 1)), in_utc);
    assert_eq!(times(&|day, hour| format!("2024-02-{day} {hour:02}:00 - {:02}:00-05:00", hour + 1)), in_utc);
}

#[test]
fn shifts_and_whole_days_are_intervals_and_a_change_to_summer_time_is_none() {
    let times = |stamp: &dyn Fn(usize) -> String| {
        let table = read(&lines("time,a,b\n", |k, a, b| format!("2024-02-{},{a},{b}", stamp(k))));
        assert_eq!(table.rows.iter().map(|row| row[0]).collect::<Vec<_>>(), A);
        serde_json::to_value(table.time.expect("a time")).unwrap()
    };
    for (first, hours) in [(6, 8), (6, 12), (0, 12), (3, 6), (0, 1)] {
        let start = |k: usize| format!("{} {:02}:00", 13 + (first + k * hours) / 24, (first + k * hours) % 24);
        assert_eq!(times(&|k| format!("{}-{}", start(k), &start(k + 1)[3..])), times(&start), "{first} {hours}");
    }
    for end in ["24:00", "23:59"] {
        assert_eq!(times(&|k| format!("{} 00:00-{end}", 13 + k)), times(&|k| format!("{} 00:00", 13 + k)));
    }
    assert_eq!(
        times(&|k| format!("{}T{}", 13 + k, if k < 4 { "00:00-05:00" } else { "01:00-04:00" })),
        times(&|k| format!("{}T05:00Z", 13 + k))
    );
}

#[test]
fn settings_are_skipped_beside_odd_samples_and_above_a_footer() {
    let settings = |k: usize| ["Record Length,40", "Sample Interval,0.004"].get(k).copied().unwrap_or(",");
    let table = |state: fn(usize) -> &'static str| {
        lines("time,a,b,state,,,\n", |k, a, b| format!("{k},{a},{b},{},,{}", state(k), settings(k)))
    };
    assert_eq!(read(&(table(|_| "ok") + "Total,220,40,8\n")).columns, ["a", "b"]);
    let odd = read(&table(|k| if k < 2 { "OVLD" } else { "1" }));
    assert!(noted(&odd, "settings") && !odd.columns.iter().any(|name| name.starts_with("column")), "{:?}", odd.notes);
}
