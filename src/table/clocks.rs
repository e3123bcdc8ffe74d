//! Which columns of numbers are clocks and counters. The more that a name suggests one, the less its column
//! has to behave like one.

use super::names::Meaning;
use super::steps::median;

/// Fewer rows than this show nothing by their behaviour alone.
const FEWEST: usize = 5;

/// How a column moves, in whichever direction it mostly does.
#[derive(Default)]
pub struct Gait {
    rows: usize,
    falling: bool,
    /// Steps onwards, and back.
    onward: usize,
    back: usize,
    /// Whether it never goes back twice running, as a timer that restarts does not.
    isolated: bool,
    usual: f64,
    /// Whether most steps onwards are near the usual one, and whether they are too near for any measurement.
    even: bool,
    exact: bool,
    whole: bool,
    first: f64,
    /// The units in a second, if it reads as a Unix time.
    pub epoch: Option<f64>,
}

impl Gait {
    pub fn of(values: &[f64]) -> Self {
        let known: Vec<f64> = values.iter().copied().filter(|value| !value.is_nan()).collect();
        if 2 * known.len() <= values.len() {
            return Self::default();
        }
        let changes = || known.windows(2).map(|pair| pair[1] - pair[0]).filter(|change| *change != 0.0);
        let falling = 2 * changes().filter(|change| *change < 0.0).count() > changes().count();
        let steps: Vec<f64> = changes().map(|change| if falling { -change } else { change }).collect();
        let onward: Vec<f64> = steps.iter().copied().filter(|step| *step > 0.0).collect();
        let (usual, whole) = (median(onward.clone()).unwrap_or(0.0), known.iter().all(|value| value.fract() == 0.0));
        let within =
            |slack: f64| 5 * onward.iter().filter(|step| (**step - usual).abs() <= slack).count() >= 4 * onward.len();
        // A clock's jitter averages out, where the steps of a smooth signal drift.
        let mean = |part: &[f64]| {
            let near: Vec<f64> = part.iter().copied().filter(|step| *step < 1.6 * usual).collect();
            near.iter().sum::<f64>() / near.len() as f64
        };
        let steady = onward.len() >= 20
            && onward.chunks_exact(onward.len() / 4).all(|part| (mean(part) / mean(&onward) - 1.0).abs() < 0.03);
        let (first, last) = (known[0], known[known.len() - 1]);
        let exact = within(if whole && usual >= 8.0 { 1.0_f64.max(0.01 * usual) } else { 0.01 * usual })
            || (steady && within(0.35 * usual));
        let in_range = |unit: &f64| known.iter().all(|value| (9e8..2.2e9).contains(&(value / unit)));
        Self {
            rows: known.len(),
            falling,
            onward: onward.len(),
            back: steps.len() - onward.len(),
            isolated: steps.windows(2).all(|pair| pair[0] > 0.0 || pair[1] > 0.0),
            usual,
            even: within(0.35 * usual),
            exact,
            whole,
            first: if falling { last } else { first },
            epoch: [1.0, 1e3, 1e6, 1e9]
                .into_iter()
                .find(in_range)
                .filter(|_| exact || (last - first).abs() < 1e-3 * first),
        }
    }

    /// Never back.
    fn is_ordered(&self) -> bool {
        self.back == 0 && (self.onward > 0 || self.rows == 1)
    }

    /// Back only by restarting.
    fn runs(&self) -> bool {
        self.is_ordered()
            || (self.isolated && self.back > 0 && self.onward >= if self.even { 2 } else { 5 } * self.back)
    }

    /// On nearly every row, with at most a rare restart.
    fn ticks(&self) -> bool {
        self.runs() && 5 * (self.onward + self.back + 1) >= 4 * self.rows && self.back <= 1 + self.rows / 50
    }

    fn counts(&self) -> bool {
        self.ticks() && self.whole && self.usual == 1.0 && self.even
    }

    pub fn rises_like_a_clock(&self) -> bool {
        self.rows >= 4 && self.ticks() && !self.falling && (self.back == 0 || self.exact)
    }
}

pub struct Suspect {
    pub column: usize,
    /// None without a name.
    pub meaning: Option<Meaning>,
    /// Whether its name is a word for time and nothing else, so that it is one even in disorder.
    pub certain: bool,
    /// Whether its name is one letter.
    pub terse: bool,
    pub gait: Gait,
}

impl Suspect {
    /// 0 for a time, 1 for a Unix time without a name, 2 for a part of one, 3 for a counter. `timed` says that the
    /// table has another time.
    fn rank(&self, timed: bool) -> Option<u8> {
        let Self { gait, column, .. } = self;
        let from_zero = gait.first == 0.0 || gait.first == gait.usual;
        let rank = match self.meaning {
            Some(Meaning::Time) if self.terse && (timed || *column > 0) => {
                (gait.runs() && gait.even && gait.rows > 2).then_some(0)
            }
            Some(Meaning::Time) => (gait.runs() || (self.certain && gait.onward > 0 && !timed)).then_some(0),
            Some(Meaning::Calendar) if timed => {
                (gait.whole && (gait.onward == 0 || (gait.runs() && gait.even))).then_some(2)
            }
            Some(Meaning::Calendar) => gait.runs().then_some(2),
            Some(Meaning::Fraction) => (timed || gait.runs()).then_some(2),
            Some(Meaning::Counter) if self.terse || gait.falling => {
                (gait.counts() || (*column == 0 && gait.ticks() && gait.exact && from_zero)).then_some(3)
            }
            Some(Meaning::Counter) => (gait.runs() && gait.even && (gait.rows > 2 || *column == 0)).then_some(3),
            Some(Meaning::Doubtful) => (*column == 0
                && !timed
                && !gait.falling
                && gait.rows >= FEWEST
                && gait.ticks()
                && gait.exact
                && from_zero)
                .then_some(3),
            _ => None,
        };
        let unnamed = matches!(self.meaning, None | Some(Meaning::Unknown | Meaning::Doubtful));
        rank.or((unnamed && gait.epoch.is_some() && gait.runs() && gait.rows > 2).then_some(1))
    }

    /// Whether nothing but its behaviour speaks for it, and that does.
    fn keeps_time(&self) -> bool {
        let Self { gait, .. } = self;
        matches!(self.meaning, None | Some(Meaning::Unknown))
            && gait.rows >= FEWEST
            && gait.ticks()
            && gait.exact
            && (!gait.falling || gait.counts())
    }
}

/// The places of the clocks among the suspects, the most telling first. One column is always left as data.
/// `dated` says that the table has dates besides.
pub fn find(suspects: &[Suspect], dated: bool) -> Vec<usize> {
    let is_time = |i: usize| suspects[i].rank(false).is_some_and(|rank| rank <= 1) && !suspects[i].gait.falling;
    let times: Vec<usize> = (0..suspects.len()).filter(|i| is_time(*i)).take(2).collect();
    let rank = |i: usize| {
        Some((suspects[i].rank(dated || times.iter().any(|other| *other != i))?, suspects[i].gait.falling, i))
    };
    let mut found: Vec<_> = (0..suspects.len()).filter_map(rank).collect();
    // Where everything rises evenly, that says nothing.
    if suspects.iter().any(|suspect| !(suspect.gait.ticks() && suspect.gait.exact)) {
        let mut timed = dated || found.iter().any(|(rank, ..)| *rank <= 2);
        for (i, suspect) in suspects.iter().enumerate().filter(|(_, suspect)| suspect.keeps_time()) {
            let counts = suspect.gait.counts();
            if found.iter().all(|(.., other)| *other != i) && (counts || !timed) {
                found.push((if counts { 3 } else { 2 }, false, i));
                timed |= !counts;
            }
        }
    }
    found.sort_unstable();
    found.truncate(suspects.len().saturating_sub(1));
    found.into_iter().map(|(.., i)| i).collect()
}
