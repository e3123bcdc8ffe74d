//! Which columns of numbers are clocks and counters. The more that a name suggests one, the less its column
//! has to behave like one.

use super::dates::DAY;
use super::names::Meaning;
use super::steps::median;

/// Fewer rows than this show nothing by their behaviour alone.
const FEWEST: usize = 5;

/// Whether anyone would sample every so many seconds.
fn is_period(seconds: f64) -> bool {
    seconds <= DAY || seconds % 3600.0 == 0.0
}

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
                .filter(|unit| (exact && is_period(usual / unit)) || (last - first).abs() < 1e-3 * first),
        }
    }

    /// Never back.
    fn is_ordered(&self) -> bool {
        self.back == 0 && (self.onward > 0 || self.rows == 1)
    }

    /// Back only by restarting.
    fn runs(&self) -> bool {
        self.is_ordered()
            || (self.isolated && self.back > 0 && self.onward >= if self.even { 2 } else { 10 } * self.back)
    }

    /// On nearly every row, with at most a rare restart.
    fn ticks(&self) -> bool {
        self.runs() && 5 * (self.onward + self.back + 1) >= 4 * self.rows && self.back <= 1 + self.rows / 50
    }

    fn counts(&self) -> bool {
        self.ticks() && self.whole && self.usual == 1.0 && self.even
    }

    pub fn sorts_evenly(values: &[f64]) -> bool {
        let mut sorted = values.to_vec();
        sorted.sort_by(f64::total_cmp);
        let gait = Self::of(&sorted);
        gait.epoch.is_some() || (gait.ticks() && gait.exact)
    }

    pub fn rises_like_a_clock(&self) -> bool {
        self.rows >= 4 && self.ticks() && !self.falling && (self.back == 0 || self.exact)
    }
}

/// What a clock is, the most telling first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Time,
    /// One that no name speaks for.
    UnixTime,
    PartOfTime,
    Counter,
}

/// What else the table has.
#[derive(Clone, Copy)]
struct Beside {
    time: bool,
    /// A column that counts the rows.
    counter: bool,
}

pub struct Suspect {
    pub column: usize,
    /// None without a name.
    pub meaning: Option<Meaning>,
    /// Whether its name is a word for time and nothing else, so that it is one even in disorder.
    pub certain: bool,
    /// Whether its name is one letter.
    pub terse: bool,
    /// Whether its name is that of something which tells series apart.
    pub key: bool,
    pub gait: Gait,
    /// Whether it is an even series once it is sorted.
    pub sorts_evenly: bool,
}

impl Suspect {
    fn is_time(&self, beside: Beside) -> bool {
        let Self { gait, .. } = self;
        if self.terse && (beside.time || self.column > 0) {
            return gait.runs() && gait.even && gait.rows > 2;
        }
        // A few values, or values that fall, run one way by chance.
        let by_chance = !self.certain
            && !gait.even
            && gait.epoch.is_none()
            && (gait.falling || (beside.time && gait.rows < FEWEST));
        // Beside a count of the rows, it is more likely how long each took.
        let shuffled = self.certain && gait.onward > 0 && !beside.time && (!beside.counter || self.sorts_evenly);
        (gait.runs() && !by_chance) || shuffled
    }

    fn rank(&self, beside: Beside) -> Option<Rank> {
        let Self { gait, column, .. } = self;
        let from_zero = *column == 0 && gait.ticks() && gait.exact && (gait.first == 0.0 || gait.first == gait.usual);
        let regular = gait.runs() && if beside.time { gait.exact } else { gait.even };
        let (rank, fits) = match self.meaning {
            Some(Meaning::Time) => (Rank::Time, self.is_time(beside)),
            Some(Meaning::Calendar) if beside.time => {
                (Rank::PartOfTime, gait.whole && (gait.onward == 0 || (gait.runs() && gait.even)))
            }
            Some(Meaning::Calendar) => (Rank::PartOfTime, gait.runs()),
            Some(Meaning::Fraction) => (Rank::PartOfTime, beside.time || gait.runs()),
            Some(Meaning::Counter) if self.terse || gait.falling => (Rank::Counter, gait.counts() || from_zero),
            Some(Meaning::Counter) => (Rank::Counter, regular && (gait.rows > 2 || *column == 0)),
            Some(Meaning::Doubtful) => {
                (Rank::Counter, from_zero && !beside.time && !gait.falling && gait.rows >= FEWEST)
            }
            _ => (Rank::Counter, false),
        };
        let unnamed = matches!(self.meaning, None | Some(Meaning::Unknown | Meaning::Doubtful));
        fits.then_some(rank)
            .or((unnamed && gait.epoch.is_some() && gait.runs() && gait.rows > 2).then_some(Rank::UnixTime))
    }

    /// Whether nothing but its behaviour speaks for it, and that does.
    fn keeps_time(&self) -> bool {
        let Self { gait, .. } = self;
        matches!(self.meaning, None | Some(Meaning::Unknown))
            && gait.rows >= FEWEST
            && gait.ticks()
            && gait.exact
            && (!gait.falling || (gait.counts() && self.column == 0))
    }
}

/// The places of the clocks among the suspects, the most telling first. One column is always left as data.
/// `dated` says that the table has dates besides.
pub fn find(suspects: &[Suspect], dated: bool) -> Vec<usize> {
    let counter = suspects
        .iter()
        .any(|suspect| suspect.meaning == Some(Meaning::Counter) && suspect.gait.counts() && suspect.gait.back == 0);
    let is_time = |suspect: &Suspect| {
        suspect.rank(Beside { time: false, counter }).is_some_and(|rank| rank <= Rank::UnixTime)
            && !suspect.gait.falling
    };
    let times: Vec<usize> = (0..suspects.len()).filter(|i| is_time(&suspects[*i])).take(2).collect();
    let beside = |i: usize| Beside { time: dated || times.iter().any(|other| *other != i), counter };
    let mut ranks: Vec<Option<Rank>> =
        suspects.iter().enumerate().map(|(i, suspect)| suspect.rank(beside(i))).collect();
    // Where everything rises evenly, that says nothing.
    if suspects.iter().any(|suspect| !(suspect.gait.ticks() && suspect.gait.exact)) {
        let mut timed = dated || ranks.iter().flatten().any(|rank| *rank < Rank::Counter);
        for (rank, suspect) in
            ranks.iter_mut().zip(suspects).filter(|(rank, suspect)| rank.is_none() && suspect.keeps_time())
        {
            if suspect.gait.counts() {
                *rank = Some(Rank::Counter);
            } else if !std::mem::replace(&mut timed, true) {
                *rank = Some(Rank::PartOfTime);
            }
        }
    }
    let mut found: Vec<usize> = (0..suspects.len()).filter(|i| ranks[*i].is_some()).collect();
    found.sort_by_key(|i| (ranks[*i], suspects[*i].key, suspects[*i].gait.falling));
    found.truncate(suspects.len().saturating_sub(1));
    found
}
