//! `lower ≤ x ≤ upper`, where a side that is missing or null is no bound.

use foretrack_core::Regularizer;
use foretrack_core::moving::{Part, Placement};
use foretrack_core::prox::ProxCopy;
use serde::{Deserialize, Serialize};

use super::term::Term;
use super::view::{Controls, Handle, Notation, Point, RADIUS, Region, RegularizerView, of_time, rounded};
use crate::error::{Result, refuse};
use crate::fields::movable::Movable;
use crate::fields::numbers::Numbers;
use crate::fields::signal::SignalSpec;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields = nullable))]
#[serde(deny_unknown_fields)]
pub struct Bounds {
    lower: Option<Movable<Option<f64>>>,
    upper: Option<Movable<Option<f64>>>,
}

impl From<Limits> for Bounds {
    fn from(Limits { lower, upper }: Limits) -> Self {
        let side = |values: Vec<f64>, none: f64| {
            Some(values.into_iter().map(|value| (value != none).then_some(value)).collect::<Vec<_>>().into())
        };
        Self { lower: side(lower, f64::NEG_INFINITY), upper: side(upper, f64::INFINITY) }
    }
}

impl Bounds {
    fn limits(&self, n: usize) -> Result<Limits> {
        let side = |field: &str, side: &Option<Movable<Option<f64>>>, none: f64| {
            side.as_ref().map_or(Ok(vec![none; n]), |side| side.spread(field, n, none))
        };
        Ok(Limits {
            lower: side("lower", &self.lower, f64::NEG_INFINITY)?,
            upper: side("upper", &self.upper, f64::INFINITY)?,
        })
    }
}

impl Term for Bounds {
    const SIZED_BY: &[&str] = &["lower", "upper"];

    fn sized(&self, n: usize) -> Result<Regularizer> {
        let limits = self.limits(n)?;
        if let Some(i) = (0..n).find(|&i| limits.lower[i] > limits.upper[i]) {
            let name = |field: &str, side: &Option<_>| {
                if matches!(side, Some(Movable::Fixed(Numbers::Each(_)))) {
                    format!("{field}[{i}]")
                } else {
                    field.into()
                }
            };
            refuse!(name("lower", &self.lower), "is above {}, so the box is empty", name("upper", &self.upper));
        }
        Ok(Regularizer::bounds(limits.lower, limits.upper))
    }

    fn signals(&self) -> Vec<(Part, &SignalSpec)> {
        [(Part::Lower, &self.lower), (Part::Upper, &self.upper)]
            .into_iter()
            .filter_map(|(part, side)| Some((part, side.as_ref()?.signal()?)))
            .collect()
    }
}

/// Infinite where there is no bound.
struct Limits {
    lower: Vec<f64>,
    upper: Vec<f64>,
}

impl Bounds {
    fn length(&self) -> Option<usize> {
        [&self.lower, &self.upper].into_iter().flatten().find_map(|side| side.fixed()?.length())
    }

    /// In the plane, if it has all four sides.
    fn closed(&self) -> Option<Limits> {
        self.limits(2).ok().filter(|limits| limits.lower.iter().chain(&limits.upper).all(|side| side.is_finite()))
    }
}

impl RegularizerView for Bounds {
    fn usual(n: usize) -> Self {
        let upper: Vec<f64> = (0..n).map(|i| if i == 0 && n == 2 { 1.5 } else { 0.7 }).collect();
        Limits { lower: upper.iter().map(|side| -side).collect(), upper }.into()
    }

    fn notation(&self, v: &str) -> Notation {
        let low = self.lower.as_ref().map(|side| format!(r"l{} \le ", of_time(side))).unwrap_or_default();
        let high = self.upper.as_ref().map(|side| format!(r" \le u{}", of_time(side))).unwrap_or_default();
        Notation::Set(format!("{low}{v}{high}"))
    }

    /// The components with two bounds keep their centre and their proportions.
    fn controls(&mut self, controls: &mut Controls) {
        let Ok(mut limits) = self.limits(self.length().unwrap_or(1)) else { return };
        let mut sides: Vec<_> =
            limits.lower.iter_mut().zip(&mut limits.upper).filter(|(low, high)| (**high - **low).is_finite()).collect();
        let half = sides.iter().map(|(low, high)| 0.5 * (**high - **low)).reduce(f64::max);
        let Some((half, value)) = half.and_then(|half| Some((half, controls.slider(&RADIUS, half)?))) else { return };
        for (low, high) in &mut sides {
            let (middle, share) =
                (0.5 * (**low + **high), if half > 0.0 { 0.5 * (**high - **low) / half } else { 1.0 });
            (**low, **high) = (middle - share * value, middle + share * value);
        }
        let [lower, upper] = [limits.lower[0], limits.upper[0]].map(|side| Some(side.into()));
        *self = if self.length().is_some() { limits.into() } else { Self { lower, upper } };
    }

    fn fits_any_size(&self) -> bool {
        self.length().is_none() && self.signals().is_empty()
    }

    fn fix(&mut self, placement: Placement) {
        let Some((_, side)) = placement.parts().find(|(part, _)| *part != Part::C) else { return };
        let Ok(set) = self.sized(side.len()).and_then(|set| set.build(side.len())) else { return };
        let mut set = ProxCopy::new(Some(&set));
        set.place(placement);
        if let [Some(lower), Some(upper)] = [Part::Lower, Part::Upper].map(|part| set.part(part)) {
            *self = Limits { lower, upper }.into();
        }
    }

    fn region(&self) -> Option<Region> {
        let Limits { lower, upper } = self.limits(2).ok()?;
        if self.closed().is_some() {
            return Some(Region::Polygon(vec![
                [lower[0], lower[1]],
                [upper[0], lower[1]],
                [upper[0], upper[1]],
                [lower[0], upper[1]],
            ]));
        }
        let sides =
            [([-1.0, 0.0], -lower[0]), ([0.0, -1.0], -lower[1]), ([1.0, 0.0], upper[0]), ([0.0, 1.0], upper[1])];
        Some(Region::Halfplanes(sides.into_iter().filter(|(_, level)| level.is_finite()).collect()))
    }

    fn handles(&self, _: Point) -> Vec<(Handle, Point)> {
        let Some(Limits { lower, upper }) = self.closed() else { return Vec::new() };
        vec![(Handle::Place, [0, 1].map(|i| 0.5 * (lower[i] + upper[i]))), (Handle::Size, [upper[0], upper[1]])]
    }

    fn drag(&mut self, handle: Handle, to: Point) {
        let Some(mut limits) = self.closed() else { return };
        for ((lower, upper), to) in limits.lower.iter_mut().zip(&mut limits.upper).zip(to) {
            let (middle, half) = (0.5 * (*lower + *upper), 0.5 * (*upper - *lower));
            let (middle, half) = if handle == Handle::Place { (to, half) } else { (middle, (to - middle).abs()) };
            (*lower, *upper) = (rounded(middle - half), rounded(middle + half));
        }
        *self = limits.into();
    }
}
