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
pub struct Trend {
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

impl Trend {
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
    pub fn is_ordered(&self) -> bool {
        self.back == 0 && (self.onward > 0 || self.rows == 1)
    }

    /// Back only by restarting.
    fn runs(&self) -> bool {
        self.is_ordered()
            || (self.isolated && self.back > 0 && self.onward >= if self.even { 2 } else { 10 } * self.back)
    }

    /// On nearly every row, with at most a rare restart.
    fn advances(&self) -> bool {
        self.runs() && 5 * (self.onward + self.back + 1) >= 4 * self.rows && self.back <= 1 + self.rows / 50
    }

    fn counts(&self) -> bool {
        self.advances() && self.whole && self.usual == 1.0 && self.even
    }

    pub fn sorts_evenly(values: &[f64]) -> bool {
        let mut sorted = values.to_vec();
        sorted.sort_by(f64::total_cmp);
        let trend = Self::of(&sorted);
        trend.epoch.is_some() || (trend.advances() && trend.exact)
    }

    pub fn rises_like_a_clock(&self) -> bool {
        self.rows >= 4 && self.advances() && !self.falling && (self.back == 0 || self.exact)
    }
}

/// What a clock is, the best source of time first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Time,
    /// Known by its values alone.
    UnixTime,
    PartOfTime,
    Counter,
}

/// What else the table has.
#[derive(Clone, Copy)]
struct OtherColumns {
    time: bool,
    /// A column that counts the rows.
    counter: bool,
}

pub struct Candidate {
    pub column: usize,
    /// None without a name.
    pub meaning: Option<Meaning>,
    /// Whether its name is a word for time and nothing else, so that it is one even in disorder.
    pub certain: bool,
    /// Whether its name is one letter.
    pub terse: bool,
    /// Whether its name is that of something which tells series apart.
    pub key: bool,
    pub trend: Trend,
    /// Whether it is an even series once it is sorted.
    pub sorts_evenly: bool,
}

impl Candidate {
    fn is_time(&self, others: OtherColumns) -> bool {
        let Self { trend, .. } = self;
        if self.terse && (others.time || self.column > 0) {
            return trend.runs() && trend.even && trend.rows > 2;
        }
        // A few values, or values that fall, run one way by chance.
        let by_chance = !self.certain
            && !trend.even
            && trend.epoch.is_none()
            && (trend.falling || (others.time && trend.rows < FEWEST));
        // Beside a count of the rows, it is more likely how long each took.
        let shuffled = self.certain && trend.onward > 0 && !others.time && (!others.counter || self.sorts_evenly);
        (trend.runs() && !by_chance) || shuffled
    }

    fn rank(&self, others: OtherColumns) -> Option<Rank> {
        let Self { trend, column, .. } = self;
        let from_zero =
            *column == 0 && trend.advances() && trend.exact && (trend.first == 0.0 || trend.first == trend.usual);
        let regular = trend.runs() && if others.time { trend.exact } else { trend.even };
        let (rank, fits) = match self.meaning {
            Some(Meaning::Time) => (Rank::Time, self.is_time(others)),
            Some(Meaning::Calendar) if others.time => {
                (Rank::PartOfTime, trend.whole && (trend.onward == 0 || (trend.runs() && trend.even)))
            }
            Some(Meaning::Calendar) => (Rank::PartOfTime, trend.runs()),
            Some(Meaning::Fraction) => (Rank::PartOfTime, others.time || trend.runs()),
            Some(Meaning::Counter) if self.terse || trend.falling => (Rank::Counter, trend.counts() || from_zero),
            Some(Meaning::Counter) => (Rank::Counter, regular && (trend.rows > 2 || *column == 0)),
            Some(Meaning::Doubtful) => {
                (Rank::Counter, from_zero && !others.time && !trend.falling && trend.rows >= FEWEST)
            }
            _ => (Rank::Counter, false),
        };
        let unnamed = matches!(self.meaning, None | Some(Meaning::Unknown | Meaning::Doubtful));
        fits.then_some(rank)
            .or((unnamed && trend.epoch.is_some() && trend.runs() && trend.rows > 2).then_some(Rank::UnixTime))
    }

    /// Whether it behaves like a clock, though its name says nothing.
    fn behaves_like_time(&self) -> bool {
        let Self { trend, .. } = self;
        matches!(self.meaning, None | Some(Meaning::Unknown))
            && trend.rows >= FEWEST
            && trend.advances()
            && trend.exact
            && (!trend.falling || (trend.counts() && self.column == 0))
    }
}

/// The places of the clocks among the candidates, the best source of time first. One column is always left as data.
/// `dated` says that the table has dates besides.
pub fn find(candidates: &[Candidate], dated: bool) -> Vec<usize> {
    let counter = candidates.iter().any(|candidate| {
        candidate.meaning == Some(Meaning::Counter) && candidate.trend.counts() && candidate.trend.back == 0
    });
    let is_time = |candidate: &Candidate| {
        candidate.rank(OtherColumns { time: false, counter }).is_some_and(|rank| rank <= Rank::UnixTime)
            && !candidate.trend.falling
    };
    let times: Vec<usize> = (0..candidates.len()).filter(|i| is_time(&candidates[*i])).take(2).collect();
    let others = |i: usize| OtherColumns { time: dated || times.iter().any(|other| *other != i), counter };
    let mut ranks: Vec<Option<Rank>> =
        candidates.iter().enumerate().map(|(i, candidate)| candidate.rank(others(i))).collect();
    // Where everything rises evenly, that says nothing.
    if candidates.iter().any(|candidate| !(candidate.trend.advances() && candidate.trend.exact)) {
        let mut timed = dated || ranks.iter().flatten().any(|rank| *rank < Rank::Counter);
        for (rank, candidate) in
            ranks.iter_mut().zip(candidates).filter(|(rank, candidate)| rank.is_none() && candidate.behaves_like_time())
        {
            if candidate.trend.counts() {
                *rank = Some(Rank::Counter);
            } else if !std::mem::replace(&mut timed, true) {
                *rank = Some(Rank::PartOfTime);
            }
        }
    }
    let mut found: Vec<usize> = (0..candidates.len()).filter(|i| ranks[*i].is_some()).collect();
    found.sort_by_key(|i| (ranks[*i], !candidates[*i].certain, candidates[*i].key, candidates[*i].trend.falling));
    found.truncate(candidates.len().saturating_sub(1));
    found
}

/// Whether a column rises in step with the time, and if so by how much of the time for each of its own units. A clock
/// may be coarser than the time, jitter, or now and then part from it, as at a pause.
pub fn pace(values: &[f64], times: &[f64]) -> Option<f64> {
    let pairs = || values.iter().zip(times).filter(|(value, time)| !(*value + *time).is_nan());
    let ((first, start), (last, end), trend) = (pairs().next()?, pairs().next_back()?, Trend::of(values));
    let (pace, slack) = ((end - start) / (last - first), trend.usual + 0.02 * (last - first).abs());
    if pairs().all(|(value, time)| (value - first - (time - start) / pace).abs() <= slack) {
        return Some(pace);
    }
    let paces: Vec<f64> =
        pairs().zip(pairs().skip(1)).map(|((a, early), (b, late))| (late - early) / (b - a)).collect();
    let usual = super::steps::median(paces.clone())?;
    (10 * paces.iter().filter(|pace| (*pace / usual - 1.0).abs() < 0.01).count() >= 9 * paces.len()).then_some(usual)
}
