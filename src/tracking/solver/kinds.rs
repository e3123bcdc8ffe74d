//! The table of solvers, and what the theory says of each: default step, limit and rates.

use serde::{Deserialize, Serialize};

use super::{forward_backward, peaceman_rachford, proximal_point};
use crate::check;
use crate::error::{Result, refuse};
use crate::tracking::cost::Curvature;

/// The algorithm that takes the prediction and correction steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum SolverKind {
    /// Gradient descent, for problems without a regularizer.
    Gradient,
    /// Forward-backward splitting, or proximal gradient.
    Fbs,
    /// The proximal point algorithm, for problems without a regularizer.
    Ppa,
    /// Peaceman-Rachford splitting.
    Prs,
    /// Gradient descent on the dual of `Ax = c`.
    DualAscent,
    /// Proximal point on the dual of `Ax = c`.
    Multipliers,
    /// Forward-backward on the dual of `Ax + By = c`.
    DualFbs,
    /// Peaceman-Rachford on the dual of `Ax + By = c`.
    Admm,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Splitting {
    ForwardBackward,
    ProximalPoint,
    PeacemanRachford,
}

pub struct SolverEntry {
    pub kind: SolverKind,
    pub key: &'static str,
    pub name: &'static str,
    pub splitting: Splitting,
    pub dual: bool,
    /// Whether it handles a second, non-smooth term.
    pub takes_g: bool,
    pub help: &'static str,
}

#[rustfmt::skip]
pub static SOLVERS: [SolverEntry; 8] = {
    use {SolverKind::*, Splitting::*};
    [
        SolverEntry { kind: Gradient, key: "gradient", name: "Gradient descent", splitting: ForwardBackward, dual: false, takes_g: false,
            help: "Steps straight downhill." },
        SolverEntry { kind: Fbs, key: "fbs", name: "Forward-backward", splitting: ForwardBackward, dual: false, takes_g: true,
            help: "Steps downhill, then applies the regularizer or projects on the set." },
        SolverEntry { kind: Ppa, key: "ppa", name: "Proximal point", splitting: ProximalPoint, dual: false, takes_g: false,
            help: "Minimises the cost plus a pull towards the last point. Stable at any step." },
        SolverEntry { kind: Prs, key: "prs", name: "Peaceman-Rachford", splitting: PeacemanRachford, dual: false, takes_g: true,
            help: "Reflects through the prox of the cost and of the regularizer in turn. Stable at any step." },
        SolverEntry { kind: DualAscent, key: "dual-ascent", name: "Dual ascent", splitting: ForwardBackward, dual: true, takes_g: false,
            help: "Moves the multiplier in proportion to the constraint violation." },
        SolverEntry { kind: Multipliers, key: "multipliers", name: "Method of multipliers", splitting: ProximalPoint, dual: true, takes_g: false,
            help: "Proximal point on the dual problem. Stable at any step." },
        SolverEntry { kind: DualFbs, key: "dual-fbs", name: "Dual forward-backward", splitting: ForwardBackward, dual: true, takes_g: true,
            help: "Dual ascent in x, followed by a proximal update of y." },
        SolverEntry { kind: Admm, key: "admm", name: "ADMM", splitting: PeacemanRachford, dual: true, takes_g: true,
            help: "Peaceman-Rachford on the dual problem: updates x and y in turn. Stable at any step." },
    ]
};

impl SolverKind {
    pub(crate) fn entry(self) -> &'static SolverEntry {
        &SOLVERS[self as usize]
    }
}

/// The constants of the paper's Lemma 1.
#[derive(Clone, Copy)]
pub struct Rates {
    pub lambda: f64,
    pub chi: f64,
    pub beta: f64,
}

impl Rates {
    /// ζ: the factor by which `steps` steps shrink the distance to a fixed optimum, at worst.
    pub fn zeta(&self, steps: usize) -> f64 {
        if steps == 0 { 1.0 } else { (self.chi / self.beta * self.lambda.powi(steps as i32)).min(f64::MAX) }
    }

    /// ξ: the factor on the error of the prediction.
    pub fn xi(&self, steps: usize) -> f64 {
        if steps == 0 { 0.0 } else { 1.0 + self.zeta(steps) }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Solver", optional_fields))]
#[serde(deny_unknown_fields, expecting = "an object")]
pub struct SolverSpec {
    pub kind: SolverKind,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub step: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub relaxation: Option<f64>,
}

impl SolverSpec {
    pub fn splitting(&self) -> Splitting {
        self.kind.entry().splitting
    }

    pub fn check(&self) -> Result<()> {
        self.step.map_or(Ok(()), |step| check::positive("step", step))?;
        match self.relaxation {
            Some(alpha) if !(alpha > 0.0 && alpha <= 1.0) => refuse!("relaxation", "must be above 0 and at most 1"),
            Some(alpha) if alpha != 1.0 && self.splitting() != Splitting::PeacemanRachford => {
                refuse!("relaxation", "applies to prs and admm only")
            }
            _ => Ok(()),
        }
    }

    /// The step with the best rate. Proximal point has none: larger is always faster.
    pub fn optimal_step(&self, Curvature { mu, l }: Curvature) -> Option<f64> {
        match self.splitting() {
            _ if mu <= 0.0 => None,
            Splitting::ForwardBackward => Some(2.0 / (l + mu)),
            Splitting::ProximalPoint => None,
            Splitting::PeacemanRachford => Some(1.0 / (l.sqrt() * mu.sqrt())),
        }
    }

    /// The step above which the solver no longer contracts.
    pub fn limiting_step(&self, curvature: Curvature) -> Option<f64> {
        (self.splitting() == Splitting::ForwardBackward).then_some(2.0 / curvature.l)
    }

    /// The step given, or else the optimal one; 1/μ for proximal point, and 1/L when μ is unknown.
    pub fn step(&self, curvature: Curvature) -> f64 {
        let fallback = 1.0 / if curvature.mu > 0.0 { curvature.mu } else { curvature.l };
        self.step.or(self.optimal_step(curvature)).unwrap_or(fallback)
    }

    pub fn rates(&self, curvature: Curvature) -> Rates {
        let step = self.step(curvature);
        match self.splitting() {
            Splitting::ForwardBackward => forward_backward::rates(curvature, step),
            Splitting::ProximalPoint => proximal_point::rates(curvature, step),
            Splitting::PeacemanRachford => peaceman_rachford::rates(curvature, step, self.relaxation.unwrap_or(1.0)),
        }
    }
}
