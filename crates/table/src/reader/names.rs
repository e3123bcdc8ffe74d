//! What a column's name suggests. It is a hint only: `clocks.rs` weighs it against how the column behaves.

#[derive(Clone, Copy, PartialEq)]
pub enum Meaning {
    Time,
    /// Such as the hour or the day of the year.
    Calendar,
    /// The part of a time below a second.
    Fraction,
    Counter,
    /// `T`, `Ts` or `x`: a time or a row's number if it starts like one, and otherwise a measurement.
    Doubtful,
    Quantity,
    Unknown,
}

const TIME: &str = "date datum fecha stamp elapsed epoch unix utc gmt millis micros nanos clock temps tiempo tempo tijd \
    czas tid aika mjd jd tow ts seconds secs время 时间 時間 時刻";
const TIME_UNITS: &str =
    "s sec secs second seconds ms msec us µs μs usec ns min minute minutes h hr hour hours d day days";
const CALENDAR: &str = "year yr yyyy yy month mon day dy dd doy dayofyear week weekday hour hr hh minute mn second sec \
    jahr monat tag stunde année mois jour heure año mes día hora";
/// With one of these, a time is measured and tells no time.
const DURATIONS: &str = "remaining left countdown response reaction lap latency delay wait";
const FRACTIONS: &str = "nsec nsecs nanosec nanosecs nanosecond nanoseconds usec usecs";
const COUNTERS: &str = "frame index idx sample samples seq sequence step iteration iter lap counter count record row line no \
    nr num number id tick ticks cycle scan packet point period unnamed k n i ms us min";
const QUANTITIES: &str = "temp temperature pos position distance dist depth height level angle theta phi phase voltage \
    volt volts current power energy force load torque pressure speed velocity vel frequency freq wavelength setpoint \
    ref reference target value val signal ramp total price ch channel sensor lat latitude lon longitude";
const KEYS: &str =
    "id name key sensor station site node device robot agent channel tag topic variable series symbol ticker";

pub fn among(list: &str, word: &str) -> bool {
    list.split_whitespace().any(|known| known == word)
}

/// In lower case. `gpsTime_2` has `gps` and `time`.
pub fn words(name: &str) -> Vec<String> {
    let (mut spaced, mut after_small) = (String::new(), false);
    for c in name.chars().take(200) {
        spaced.extend((after_small && c.is_uppercase()).then_some(' '));
        spaced.push(if c.is_alphabetic() { c } else { ' ' });
        after_small = c.is_lowercase();
    }
    spaced.to_lowercase().split_whitespace().map(String::from).collect()
}

/// The name and the unit of `v (m/s)`, `t [s]` or `t/s`.
fn parts(name: &str) -> (&str, &str) {
    name.split_once(['(', '[', '/'])
        .map_or((name.trim(), ""), |(bare, unit)| (bare.trim(), unit.trim_matches([')', ']', ' '])))
}

/// In lower case, without its unit or any marks.
pub fn stem(name: &str) -> String {
    words(parts(name).0).concat()
}

/// Whether it is the name of something that tells series apart.
pub fn is_key(name: &str) -> bool {
    words(name).iter().any(|word| among(KEYS, word))
}

/// `unit` is from a row of units, if there is one.
pub fn meaning(name: &str, unit: &str) -> Meaning {
    let (bare, own_unit) = parts(name);
    let (words, unit) =
        (words(bare), if own_unit.is_empty() { unit.trim_matches(['(', ')', '[', ']']) } else { own_unit });
    let any = |list: &str| words.iter().any(|word| among(list, word));
    let timely =
        |word: &String| ["time", "times", "zeit"].iter().any(|part| word.starts_with(part) || word.ends_with(part));
    let suffixed = words.len() > 1 && among(TIME_UNITS, &words[words.len() - 1]);
    // A unit may be a count too, such as "Sequence".
    let measured = matches!(unit.len(), 1 | 2) || !(unit.is_empty() || among(COUNTERS, &unit.to_lowercase()));
    let is_time_unit = among(TIME_UNITS, unit) || (unit.len() > 2 && among(TIME_UNITS, &unit.to_lowercase()));
    match () {
        // Such as a circuit's `V(s)` or `I(D1)`, and `N (rpm)`.
        () if bare.len() == 1 && !"tTxX#".contains(bare) && !own_unit.is_empty() && measured => Meaning::Quantity,
        () if bare == "Ts" && !is_time_unit => Meaning::Doubtful,
        () if any(FRACTIONS) => Meaning::Fraction,
        () if any(DURATIONS) && words.len() > 1 => Meaning::Quantity,
        () if among(CALENDAR, &words.concat()) => Meaning::Calendar,
        () if any(TIME) || words.iter().any(timely) || is_time_unit || bare == "X_Value" => Meaning::Time,
        () if suffixed && (words[0] == "t" || words[words.len() - 1] == "sec") => Meaning::Time,
        () if any(COUNTERS) && unit.is_empty() => Meaning::Counter,
        () if measured && !any(COUNTERS) => Meaning::Quantity,
        () if bare == "t" => Meaning::Time,
        () if any(COUNTERS) || !unit.is_empty() || bare == "#" || among("xaxis xvalue", &words.concat()) => {
            Meaning::Counter
        }
        () if matches!(bare, "T" | "x" | "X") => Meaning::Doubtful,
        // Such as `a`, `vx` or `pos_y`.
        () if any(QUANTITIES) || words.iter().any(|word| word.is_ascii() && word.len() <= 2) => Meaning::Quantity,
        () if words.is_empty() && !bare.is_empty() => Meaning::Quantity,
        () => Meaning::Unknown,
    }
}

/// Whether a column of this name that falls means that the newest row is first.
pub fn tells_time(name: &str, unit: &str) -> bool {
    matches!(meaning(name, unit), Meaning::Time | Meaning::Calendar)
        || among("step sample k period frame iteration", &stem(name))
}
