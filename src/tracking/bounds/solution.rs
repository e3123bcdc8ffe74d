//! Our bound for extrapolating iterates. With `γ = ζ(Nc)(2^I − 1)`, each error is at most γ times the largest of
//! the last I, plus `ζ(Nc)·max‖Δᴵx*‖`.

use super::{Changes, Envelope, Evidence, Theory};
use crate::text::number;
use crate::tracking::method::Method;
use crate::tracking::solver::Rates;

impl Theory {
    /// `path` holds the differences of the optimum.
    pub(super) fn of_solution(
        &mut self,
        method: &Method,
        rates: Rates,
        path: &Changes,
        evidence: &Evidence,
    ) -> Result<(), String> {
        let (order, zeta) = (method.predictor.order(), rates.zeta(method.nc));
        let spread = |order: usize| f64::from((1 << order) - 1);
        let gain = zeta * spread(order);
        let condition = format!("ζ(Nc)(2^I − 1) = {}", number(gain.min(1e300)));
        if gain >= 1.0 {
            let enough = (1..=crate::limits::HORIZON).find(|nc| rates.zeta(*nc) * spread(order) < 1.0);
            let remedy = enough
                .map_or("Lower I, or change the solver's step".into(), |nc| format!("Raise Nc to {nc}, or lower I"));
            self.advice = Some(format!("It is sure to be stable only while ζ(Nc)(2^I − 1) is below 1. {remedy}."));
            return Err(format!("{condition} is not below 1, so extrapolating the iterates may diverge."));
        }
        let limit = zeta * path[order - 1] / (1.0 - gain);
        // Until there is history the order is k. The last of these errors stands for them all.
        let (mut start, mut worst) = (vec![evidence.initial_error], evidence.initial_error);
        for k in 1..order {
            start.push(zeta * (spread(k) * worst + path[k - 1]));
            worst = worst.max(start[k]);
        }
        start[order - 1] = worst.max(limit);
        self.path_change = Some(path[order - 1]);
        self.advice =
            Some(format!("It is stable, since {condition} is below 1. A higher I needs a higher Nc to stay so."));
        let contraction = gain.powf(1.0 / order as f64);
        self.adopt(Envelope { start, contraction, limit, rounding: evidence.rounding / (1.0 - gain) })
    }
}
