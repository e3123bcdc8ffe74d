//! The generators as one cost whose minimiser keeps to their limits, and the price at which they meet a demand.

use std::sync::Arc;

use foretrack_core::cost::{ClosedForm, Cost, ExactMinimiser};
use foretrack_core::linalg::{Linear, norm};
use foretrack_core::moving::{Part, Placement};
use foretrack_core::reference::{Failure, Optimum, Reference};

use super::Generator;

#[derive(Clone)]
pub struct Market {
    generators: Arc<[Generator]>,
    /// Each price at which a generator meets a limit, rising, with the supply at it. Between them supply is linear.
    corners: Arc<[(f64, f64)]>,
}

impl Generator {
    fn output(&self, price: f64) -> f64 {
        // The division could round to just short of a limit at that limit's own price.
        match [self.min(), self.max].map(|limit| self.linear + self.quadratic * limit) {
            [_, highest] if price >= highest => self.max,
            [lowest, _] if price <= lowest => self.min(),
            _ => ((price - self.linear) / self.quadratic).clamp(self.min(), self.max),
        }
    }
}

impl Market {
    pub fn new(generators: &[Generator]) -> Self {
        let limits = generators.iter().flat_map(|g| [g.min(), g.max].map(|limit| g.linear + g.quadratic * limit));
        let mut corners: Vec<(f64, f64)> =
            limits.map(|price| (price, generators.iter().map(|g| g.output(price)).sum())).collect();
        corners.sort_by(|a, b| a.0.total_cmp(&b.0));
        Self { generators: generators.into(), corners: corners.into() }
    }

    pub fn generators(&self) -> &[Generator] {
        &self.generators
    }

    fn supply(&self, price: f64, x: &mut [f64]) {
        x.iter_mut().zip(&*self.generators).for_each(|(x, generator)| *x = generator.output(price));
    }

    /// The lowest price, from the first corner up, at which `supply + give·price = wanted`.
    fn price(&self, wanted: f64, give: f64) -> f64 {
        let total = |(price, supply): (f64, f64)| supply + give * price;
        // A supply that misses by the rounding of its sum clears the market.
        let slack = if give == 0.0 { 2.0 * f64::EPSILON * self.generators.len() as f64 * wanted.abs() } else { 0.0 };
        let next = self.corners.partition_point(|corner| total(*corner) < wanted - slack);
        let (low, high) = (self.corners[next.saturating_sub(1)], self.corners[next.min(self.corners.len() - 1)]);
        match total(high) - total(low) {
            rise if rise > 0.0 => low.0 + ((wanted - total(low)) / rise).min(1.0) * (high.0 - low.0),
            // Beyond the corners, supply is constant.
            _ if give > 0.0 => (wanted - low.1) / give,
            _ => low.0,
        }
    }
}

impl Cost for Market {
    fn dimension(&self) -> usize {
        self.generators.len()
    }

    fn sample_length(&self) -> usize {
        self.generators.len()
    }

    fn has_static_hessian(&self) -> bool {
        true
    }

    fn curvature(&self) -> (f64, f64) {
        let slopes = || self.generators.iter().map(|generator| generator.quadratic);
        (slopes().fold(f64::INFINITY, f64::min), slopes().fold(0.0, f64::max))
    }

    fn closed_form(&self) -> Option<&dyn ClosedForm> {
        Some(self)
    }

    fn gradient(&self, x: &[f64], _: &[f64], out: &mut [f64]) {
        self.hessian_times(x, &[], x, out);
        out.iter_mut().zip(&*self.generators).for_each(|(out, generator)| *out += generator.linear);
    }

    fn hessian_times(&self, _: &[f64], _: &[f64], v: &[f64], out: &mut [f64]) -> bool {
        out.iter_mut().zip(v).zip(&*self.generators).for_each(|((out, v), generator)| *out = generator.quadratic * v);
        true
    }
}

impl ClosedForm for Market {
    /// With A a row of ones, the penalty is `(Σx)²` and the tilt is one price for all.
    fn minimiser(&self, scale: f64, _: &Linear) -> Option<Arc<dyn ExactMinimiser>> {
        Some(Arc::new(Response { market: self.clone(), scale }))
    }
}

struct Response {
    market: Market,
    scale: f64,
}

impl ExactMinimiser for Response {
    /// Each generator meets the price `tilt − scale·Σx`.
    fn solve(&self, _: &[f64], _: Option<&[f64]>, tilt: &[f64], x: &mut [f64]) {
        let Self { market, scale } = self;
        market.supply(if *scale == 0.0 { tilt[0] } else { market.price(tilt[0] / *scale, scale.recip()) }, x);
    }
}

pub struct Clearing {
    pub market: Market,
    pub demand: f64,
}

impl Reference for Clearing {
    fn place(&mut self, placement: Placement) {
        self.demand = placement.get(Part::C).map_or(self.demand, |c| c[0]);
    }

    /// Every output rises with the price, so together they miss by as much as their sum does.
    fn solve(&mut self, _: &[f64], Optimum { x, w, .. }: &mut Optimum) -> Result<f64, Failure> {
        w[0] = self.market.price(self.demand, 0.0);
        self.market.supply(w[0], x);
        let free = self.market.generators.iter().zip(&*x).filter(|(g, x)| g.min() < **x && **x < g.max);
        let rounding: f64 = free.map(|(g, _)| (w[0].abs() + g.linear.abs()) / g.quadratic).sum();
        Ok((x.iter().sum::<f64>() - self.demand).abs()
            + 4.0 * f64::EPSILON * (rounding + norm(x) * (x.len() as f64).sqrt()))
    }
}
