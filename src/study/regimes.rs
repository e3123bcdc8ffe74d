//! The straight stretches of error against Ts on log-log axes, and what holds each below its order.

use std::ops::Range;

use serde::Serialize;

use super::batch::Outcome;

/// In decades: a line that misses no point by more than this needs no knee.
const STRAIGHT: f64 = 0.06;
/// Slopes that differ by less are one regime.
const DISTINCT: f64 = 0.45;
/// The fewest points that make a regime.
const FEWEST: usize = 3;

/// Why a slope is below the method's order.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Cause {
    /// The optimum moves on while the answer is being computed.
    Delay,
    Noise,
    /// The prediction steps end short of the predicted optimum.
    TooFewSteps,
    /// The samples are too far apart for the motion to look smooth.
    CoarseSampling,
}

impl Cause {
    pub fn words(self) -> &'static str {
        match self {
            Self::Delay => "the delay",
            Self::Noise => "noise",
            Self::TooFewSteps => "too few steps",
            Self::CoarseSampling => "coarse sampling",
        }
    }
}

#[derive(Clone, Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Regime {
    /// Its least and greatest Ts.
    pub from: f64,
    pub to: f64,
    pub slope: f64,
    pub cause: Option<Cause>,
    #[serde(skip)]
    intercept: f64,
}

impl Regime {
    /// The error on its line.
    pub fn at(&self, ts: f64) -> f64 {
        10.0_f64.powf(self.intercept + self.slope * ts.log10())
    }
}

/// The least-squares line through some points: its slope and intercept.
pub fn line(points: &[(f64, f64)]) -> Option<(f64, f64)> {
    let mean = |part: fn(&(f64, f64)) -> f64| points.iter().map(part).sum::<f64>() / points.len() as f64;
    let (x, y) = (mean(|p| p.0), mean(|p| p.1));
    let spread: f64 = points.iter().map(|p| (p.0 - x).powi(2)).sum();
    let slope = points.iter().map(|p| (p.0 - x) * (p.1 - y)).sum::<f64>() / spread;
    (points.len() >= 2 && slope.is_finite()).then_some((slope, y - slope * x))
}

/// How far the line through some points is from each of them.
fn misses(points: &[(f64, f64)]) -> impl Iterator<Item = f64> {
    let (slope, intercept) = line(points).unwrap_or_default();
    points.iter().map(move |(x, y)| (y - intercept - slope * x).abs())
}

/// Cuts a range of points at its knees.
fn stretches(points: &[(f64, f64)], range: Range<usize>) -> Vec<Range<usize>> {
    let misfit = |range: Range<usize>| misses(&points[range]).map(|miss| miss * miss).sum::<f64>();
    let slope = |range: Range<usize>| line(&points[range]).unwrap_or_default().0;
    let split = |knee: usize| misfit(range.start..knee) + misfit(knee..range.end);
    let knee = (range.start + FEWEST..=range.end.saturating_sub(FEWEST))
        .min_by(|a, b| split(*a).total_cmp(&split(*b)))
        .filter(|_| misses(&points[range.clone()]).any(|miss| miss > STRAIGHT))
        .filter(|knee| (slope(range.start..*knee) - slope(*knee..range.end)).abs() > DISTINCT)
        .filter(|knee| 2.0 * split(*knee) < misfit(range.clone()));
    match knee {
        Some(knee) => [stretches(points, range.start..knee), stretches(points, knee..range.end)].concat(),
        None => vec![range],
    }
}

/// `runs` are the values of Ts, rising, with outcomes above the rounding floor. `order` is the slope that the
/// theory promises, if it promises one.
pub fn regimes(runs: &[(f64, &Outcome)], order: Option<usize>, noisy: bool) -> Vec<Regime> {
    let points: Vec<(f64, f64)> =
        runs.iter().map(|(ts, run)| (ts.log10(), run.asymptotic.unwrap_or(1.0).log10())).collect();
    let fitted = |range: Range<usize>| Some((line(&points[range.clone()])?, range));
    let fits: Vec<_> = stretches(&points, 0..points.len()).into_iter().filter_map(fitted).collect();
    let steepest = fits.iter().map(|((slope, _), _)| *slope).fold(0.0, f64::max);
    let full = order.map_or(steepest, |order| order as f64);
    let regime = |(i, ((slope, intercept), range)): (usize, &((f64, f64), Range<usize>))| {
        let (from, finest) = runs[range.start];
        let steeper = |((other, _), _): &((f64, f64), Range<usize>)| *other > slope + DISTINCT;
        let causes = [
            // What a delay adds is of first order in Ts at best, so it explains no steeper line.
            (Cause::Delay, *slope < 1.0 + DISTINCT && finest.asymptotic > finest.at_sample.map(|error| 1.5 * error)),
            (Cause::CoarseSampling, fits[..i].iter().any(steeper) && !fits[i..].iter().any(steeper)),
            (Cause::Noise, noisy && *slope < 0.7),
            (Cause::TooFewSteps, full > 1.5 && finest.drifts.unwrap_or(!noisy && (slope - 1.0).abs() < DISTINCT)),
        ];
        let cause = causes.into_iter().find(|(_, holds)| *holds && *slope < full - DISTINCT).map(|(cause, _)| cause);
        Regime { from, to: runs[range.end - 1].0, slope: *slope, cause, intercept: *intercept }
    };
    fits.iter().enumerate().map(regime).collect()
}
