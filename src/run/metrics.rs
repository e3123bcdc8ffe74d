//! What papers plot beside the error: the gap in cost, the regret and the fixed-point residual.

use foretrack_core::Problem;
use foretrack_core::cost::Model;
use foretrack_core::linalg::distance;
use foretrack_core::prox::ProxCopy;
use serde::{Deserialize, Serialize};

/// F is the cost of the sample with its penalty, a set counting as zero.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Metric {
    /// `F(x) − F(x*)`
    Gap,
    /// The sum of the gaps so far.
    Regret,
    /// `L·‖x − prox(x − ∇f(x)/L)‖`
    Residual,
}

impl Metric {
    pub const ALL: [Self; 3] = [Self::Gap, Self::Regret, Self::Residual];

    pub fn key(self) -> &'static str {
        ["gap", "regret", "residual"][self as usize]
    }

    /// For an axis over time.
    pub fn title(self) -> &'static str {
        ["Gap F(x) − F(x*)", "Regret, the sum of the gaps", "Fixed-point residual"][self as usize]
    }

    /// For the one number that stands for a run.
    pub fn summary_title(self) -> &'static str {
        ["Asymptotic gap", "Regret of the whole run", "Asymptotic residual"][self as usize]
    }

    /// Why a problem has none of them, if it has none.
    pub fn lacking_in(problem: &Problem) -> Option<&'static str> {
        let network =
            problem.network.as_ref().map(|_| "its agents do not agree on one x, and may undercut the optimum");
        network.or(problem
            .constraint
            .as_ref()
            .map(|_| "its answers miss the linear constraint, and may undercut the optimum"))
    }
}

/// The largest gap and residual over the second half of a run, and the regret at its end. Null if the method diverged.
#[derive(Clone, Copy, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields = nullable))]
pub struct MetricSummary {
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(as = "Option<f64>"))]
    gap: Option<Option<f64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(as = "Option<f64>"))]
    regret: Option<Option<f64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(as = "Option<f64>"))]
    residual: Option<Option<f64>>,
}

impl MetricSummary {
    /// Of those that were asked for.
    pub fn entries(self) -> impl Iterator<Item = (Metric, Option<f64>)> {
        Metric::ALL
            .into_iter()
            .zip([self.gap, self.regret, self.residual])
            .filter_map(|(key, value)| Some((key, value?)))
    }
}

/// Takes the metrics of one method's answers.
pub struct Metrics {
    wanted: [bool; 3],
    model: Model,
    regularizer: ProxCopy,
    stepped: Vec<f64>,
    /// Of the last answer, in the order of [`Metric::ALL`].
    pub now: [f64; 3],
    settled: [Option<f64>; 3],
    /// The largest `|F(x*)|`.
    largest_cost: f64,
}

impl Metrics {
    pub fn new(problem: &Problem, wanted: &[Metric]) -> Self {
        let mut model = Model::new(problem.cost.clone());
        model.places = vec![0.0; problem.moving.width()];
        let (wanted, stepped) =
            (Metric::ALL.map(|metric| wanted.contains(&metric)), vec![0.0; problem.cost.dimension()]);
        Self {
            wanted,
            model,
            regularizer: problem.prox(),
            stepped,
            now: [0.0; 3],
            settled: [None; 3],
            largest_cost: 0.0,
        }
    }

    pub fn observe(&mut self, problem: &Problem, sample: &[f64], x: &[f64], optimum: &[f64], in_tail: bool) {
        self.model.set_exact(sample);
        let [gap, regret, residual] = &mut self.now;
        if self.wanted[..2].contains(&true) {
            let [ours, least] = [x, optimum].map(|x| self.model.value(x) + self.regularizer.penalty(x));
            (*gap, self.largest_cost) = (ours - least, self.largest_cost.max(least.abs()));
            *regret += *gap;
        }
        if self.wanted[2] {
            let l = problem.curvature.l;
            self.model.gradient_step(x, 1.0 / l, &mut self.stepped);
            if !problem.moving.0.is_empty() {
                self.regularizer.place(problem.moving.at(&self.model.places));
            }
            self.regularizer.apply(1.0 / l, &mut self.stepped);
            *residual = l * distance(x, &self.stepped);
        }
        for (metric, (settled, now)) in Metric::ALL.into_iter().zip(self.settled.iter_mut().zip(self.now)) {
            let keeps_worse = |worse: &f64| metric != Metric::Regret && (*worse > now || worse.is_nan());
            *settled = in_tail.then(|| settled.filter(keeps_worse).unwrap_or(now));
        }
    }

    /// None where it is not finite, as outside the cost's domain.
    pub fn settled(&self, metric: Metric) -> Option<f64> {
        self.settled[metric as usize].filter(|value| value.is_finite())
    }

    pub fn summary(&self, has_diverged: bool) -> MetricSummary {
        let entry =
            |metric: Metric| self.wanted[metric as usize].then(|| self.settled(metric).filter(|_| !has_diverged));
        let [gap, regret, residual] = Metric::ALL.map(entry);
        MetricSummary { gap, regret, residual }
    }

    /// Below this a metric is rounding, where errors below `error` are.
    pub fn floor(&self, metric: Metric, problem: &Problem, error: f64) -> f64 {
        if metric == Metric::Residual { problem.curvature.l * error } else { 1e-14 * self.largest_cost }
    }
}
