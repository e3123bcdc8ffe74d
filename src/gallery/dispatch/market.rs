//! The generators as one cost whose minimiser keeps to their limits, and the price at which they meet a demand.

use std::rc::Rc;

use super::Generator;
use crate::tracking::cost::{Minimiser, Model, Smooth};
use crate::tracking::linalg::{Linear, norm};
use crate::tracking::moving::Placement;
use crate::tracking::optimum::{Failure, Optimum, Reference};

#[derive(Clone)]
pub struct Market {
    generators: Rc<[Generator]>,
    /// Each price at which a generator meets a limit, rising, with the supply at it. Between them supply is linear.
    corners: Rc<[(f64, f64)]>,
}

impl Generator {
    fn output(&self, price: f64) -> f64 {
        ((price - self.linear) / self.quadratic).clamp(self.min(), self.max)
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
        let next = self.corners.partition_point(|corner| total(*corner) < wanted);
        let (low, high) = (self.corners[next.saturating_sub(1)], self.corners[next.min(self.corners.len() - 1)]);
        match total(high) - total(low) {
            rise if rise > 0.0 => low.0 + (wanted - total(low)) / rise * (high.0 - low.0),
            // Beyond the corners, supply is constant.
            _ if give > 0.0 => (wanted - low.1) / give,
            _ => low.0,
        }
    }
}

impl Smooth for Market {
    fn dimension(&self) -> usize {
        self.generators.len()
    }

    fn data_length(&self) -> usize {
        self.generators.len()
    }

    fn is_affine(&self) -> bool {
        true
    }

    fn work(&self) -> f64 {
        4.0 * self.generators.len() as f64
    }

    fn gradient(&self, x: &[f64], _: &[f64], out: &mut [f64]) {
        self.hessian_times(x, &[], x, out);
        out.iter_mut().zip(&*self.generators).for_each(|(out, generator)| *out += generator.linear);
    }

    fn hessian_times(&self, _: &[f64], _: &[f64], v: &[f64], out: &mut [f64]) {
        out.iter_mut().zip(v).zip(&*self.generators).for_each(|((out, v), generator)| *out = generator.quadratic * v);
    }

    /// With A a row of ones, the penalty is `(Σx)²` and the tilt is one price for all.
    fn minimiser(&self, scale: f64, _: &Linear) -> Option<Box<dyn Minimiser>> {
        Some(Box::new(Response { market: self.clone(), scale }))
    }
}

struct Response {
    market: Market,
    scale: f64,
}

impl Minimiser for Response {
    /// Each generator meets the price `tilt − scale·Σx`.
    fn solve(&mut self, _: &mut Model, tilt: &[f64], x: &mut [f64]) {
        let Self { market, scale } = self;
        market.supply(if *scale == 0.0 { tilt[0] } else { market.price(tilt[0] / *scale, scale.recip()) }, x);
    }
}

pub struct Clearing {
    pub market: Market,
    pub demand: f64,
}

impl Reference for Clearing {
    fn place(&mut self, placement: &Placement) {
        self.demand = placement.c.as_ref().map_or(self.demand, |c| c[0]);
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
