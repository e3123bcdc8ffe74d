//! The table of numeric parameters. The page's sliders, their help and the axes of sweeps all come
//! from it. Ranges are those of the sliders; a number box accepts whatever the scenario does.

use serde::Serialize;

use crate::error::{Error, Result, refuse};
use crate::gallery::{LeastSquaresSpec, ProblemSpec};
use crate::limits::DIMENSION;
use crate::random::phases;
use crate::run::signal::{Noise, SignalSpec};
use crate::scenario::Spec;
use crate::text::excerpt;
use crate::tracking::method::Method;
use crate::tracking::predictor::PredictorKind;
use crate::tracking::prox::RegularizerSpec as G;
use crate::tracking::solver::Splitting;
use crate::web::reshape::resize_sinusoid;

#[derive(Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
pub enum Spacing {
    Linear,
    Log,
    /// Logarithmic, with 0 at the low end.
    LogFromZero,
    Whole,
    WholeLog,
}

/// A parameter's present value, and the way to change it.
struct Knob<'a>(f64, Box<dyn FnOnce(f64) + 'a>);

enum Access {
    Scenario(for<'a> fn(&'a mut Spec) -> Option<Knob<'a>>),
    Method(for<'a> fn(&'a mut Method) -> Option<Knob<'a>>),
}

pub struct Parameter {
    pub key: &'static str,
    pub name: &'static str,
    /// Plain text, in which `_` starts a subscript. May be empty.
    pub symbol: &'static str,
    pub spacing: Spacing,
    pub range: (f64, f64),
    pub help: &'static str,
    access: Access,
}

fn knob<'a>(value: f64, set: impl FnOnce(f64) + 'a) -> Option<Knob<'a>> {
    Some(Knob(value, Box::new(set)))
}

fn real(slot: &mut f64) -> Option<Knob<'_>> {
    knob(*slot, |value| *slot = value)
}

fn whole(slot: &mut usize) -> Option<Knob<'_>> {
    knob(*slot as f64, |value| *slot = value as usize)
}

fn optional(slot: &mut Option<f64>, default: f64) -> Option<Knob<'_>> {
    knob(slot.unwrap_or(default), |value| *slot = Some(value))
}

/// Scales all the values so that the largest in size is the one given.
fn largest(values: &mut [f64]) -> Option<Knob<'_>> {
    let size = values.iter().fold(0.0, |size, v| v.abs().max(size));
    knob(size, move |value| values.iter_mut().for_each(|v| *v = if size > 0.0 { *v / size * value } else { value }))
}

/// `Some(expression)` if the pattern matches, and otherwise `None`.
macro_rules! within {
    ($value:expr, $pattern:pat => $knob:expr) => {
        if let $pattern = $value { $knob } else { None }
    };
}

fn noise_slot(spec: &mut Spec) -> Option<&mut Option<Noise>> {
    match &mut spec.problem {
        ProblemSpec::Robots(robots) => Some(&mut robots.noise),
        problem => problem.signal_mut().map(SignalSpec::noise_mut),
    }
}

fn noise(spec: &mut Spec) -> Option<Knob<'_>> {
    let slot = noise_slot(spec)?;
    knob(slot.map_or(0.0, |noise| noise.std), |std| slot.get_or_insert(Noise::SILENT).std = std)
}

/// The seed of the noise. Phases that were drawn from the old seed are drawn again from the new one.
fn seed(spec: &mut Spec) -> Option<Knob<'_>> {
    if let ProblemSpec::Regression(_) = spec.problem {
        return within!(&mut spec.problem, ProblemSpec::Regression(r) => knob(r.seed.into(), |seed| r.seed = seed as u32));
    }
    let old = noise_slot(spec)?.unwrap_or(Noise::SILENT).seed;
    knob(old.into(), move |seed| {
        if let Some(SignalSpec::Sinusoid { phase, .. }) = spec.problem.signal_mut()
            && *phase == phases(old, phase.len())
        {
            *phase = phases(seed as u32, phase.len());
        }
        if let Some(slot) = noise_slot(spec) {
            slot.get_or_insert(Noise::SILENT).seed = seed as u32;
        }
    })
}

fn omega(spec: &mut Spec) -> Option<Knob<'_>> {
    match &mut spec.problem {
        ProblemSpec::Regression(regression) => real(&mut regression.omega),
        problem => within!(problem.signal_mut()?, SignalSpec::Sinusoid { omega, .. } => largest(omega)),
    }
}

fn amplitude(spec: &mut Spec) -> Option<Knob<'_>> {
    match &mut spec.problem {
        ProblemSpec::Robots(robots) => real(&mut robots.amplitude),
        problem => within!(problem.signal_mut()?, SignalSpec::Sinusoid { amplitude, .. } => largest(amplitude)),
    }
}

/// Only where nothing else in the scenario has a size of its own.
fn dimension(spec: &mut Spec) -> Option<Knob<'_>> {
    let free =
        spec.x0.is_none() && matches!(spec.problem.regularizer(), None | Some(G::L1 { .. } | G::ElasticNet { .. }));
    let ProblemSpec::LeastSquares(LeastSquaresSpec { d: None, constraint: None, signal, .. }) = &mut spec.problem
    else {
        return None;
    };
    let n = within!(&*signal, SignalSpec::Sinusoid { phase, .. } => Some(phase.len())).filter(|_| free)?;
    knob(n as f64, |n| resize_sinusoid(signal, (n as usize).min(DIMENSION + 1)))
}

fn regularizer(spec: &mut Spec) -> Option<&mut G> {
    spec.problem.regularizer_mut()?.as_mut()
}

fn weight(spec: &mut Spec) -> Option<Knob<'_>> {
    match &mut spec.problem {
        ProblemSpec::Regression(regression) => real(&mut regression.weight),
        problem => within!(
            problem.regularizer_mut()?.as_mut()?,
            G::L1 { weight } | G::GroupL1 { weight, .. } | G::ElasticNet { l1: weight, .. } => real(weight)
        ),
    }
}

/// Half the width of a box, which keeps its centre and shape, or the radius of a ball.
fn radius(spec: &mut Spec) -> Option<Knob<'_>> {
    match regularizer(spec)? {
        G::Ball { radius, .. } | G::L1Ball { radius, .. } => real(radius),
        G::Box { lower, upper } => {
            let half = lower.iter().zip(&*upper).fold(0.0, |half, (low, high)| (0.5 * (high - low)).max(half));
            knob(half, move |value| {
                for (low, high) in lower.iter_mut().zip(upper) {
                    let (middle, share) =
                        (0.5 * (*low + *high), if half > 0.0 { 0.5 * (*high - *low) / half } else { 1.0 });
                    (*low, *high) = (middle - share * value, middle + share * value);
                }
            })
        }
        _ => None,
    }
}

/// A longer window leaves recorded data fewer steps.
fn window(spec: &mut Spec) -> Option<Knob<'_>> {
    let old = within!(&spec.problem, ProblemSpec::Graph(graph) => Some(graph.window))?;
    knob(old as f64, |window| {
        if let ProblemSpec::Graph(graph) = &mut spec.problem {
            graph.window = window as usize;
        }
        spec.steps = spec.steps.min(spec.problem.most_steps().unwrap_or(usize::MAX)).max(1);
    })
}

fn taking<'a>(method: &'a mut Method, field: &str) -> Option<&'a mut crate::Predictor> {
    Some(&mut method.predictor).filter(|predictor| predictor.takes(field))
}

#[rustfmt::skip]
pub static PARAMETERS: [Parameter; 30] = {
    use {Access::{Method as M, Scenario as S}, ProblemSpec as P, Spacing::*};
    const fn row(key: &'static str, name: &'static str, symbol: &'static str, spacing: Spacing, range: (f64, f64), help: &'static str, access: Access) -> Parameter {
        Parameter { key, name, symbol, spacing, range, help, access }
    }
    [
        row("ts", "Sampling time", "T_s", Log, (0.002, 2.0), "The time between two samples. The smaller it is, the less the optimum moves between them.",
            S(|s| real(&mut s.ts))),
        row("order", "Order", "I", Whole, (1.0, 8.0), "How many past costs the prediction uses. Order 1 repeats the last, 2 continues a line, 3 a parabola.",
            M(|m| taking(m, "order").and_then(|p| knob(p.order() as f64, |v| p.order = Some(v as usize))))),
        row("np", "Prediction steps", "N_p", Whole, (0.0, 40.0), "Solver steps taken on the predicted cost, before the next sample arrives.",
            M(|m| Some(m).filter(|m| m.predictor.uses_np()).and_then(|m| knob(m.np() as f64, |v| m.np = Some(v as usize))))),
        row("nc", "Correction steps", "N_c", Whole, (0.0, 20.0), "Solver steps taken on the true cost, once it has arrived.",
            M(|m| whole(&mut m.nc))),
        row("step", "Step size", "ρ", Log, (1e-3, 10.0), "The length of a solver step. Gradient steps are fastest at 2/(L + μ) and diverge above 2/L.",
            M(|m| optional(&mut m.solver.step, f64::NAN))),
        row("relaxation", "Relaxation", "α", Linear, (0.05, 1.0), "How much of each Peaceman-Rachford update is taken. One half is Douglas-Rachford.",
            M(|m| Some(&mut m.solver).filter(|s| s.splitting() == Splitting::PeacemanRachford).and_then(|s| optional(&mut s.relaxation, 1.0)))),
        row("zeta", "ZeaD parameter", "ζ", Linear, (0.0, 3.0), "Picks the weights (ζ + 3/2, −2ζ, ζ − 1/2). It is not the contraction ζ(N) of the bound.",
            M(|m| taking(m, "zeta").and_then(|p| knob(p.zeta(), |v| p.zeta = Some(v))))),
        row("memory", "Memory", "", Whole, (1.0, 64.0), "How many past differences the adaptive predictor fits its weights to.",
            M(|m| taking(m, "memory").and_then(|p| knob(p.memory() as f64, |v| p.memory = Some(v as usize))))),
        row("forgetting", "Forgetting", "", Linear, (0.9, 1.0), "The weight that the adaptive fit keeps of its past at each sample.",
            M(|m| taking(m, "forgetting").and_then(|p| knob(p.forgetting(), |v| p.forgetting = Some(v))))),
        row("steps", "Run length", "", WholeLog, (10.0, 1e6), "The number of samples after the first.",
            S(|s| whole(&mut s.steps))),
        row("noise", "Noise", "σ", LogFromZero, (1e-6, 1.0), "The standard deviation of the random error added to each measurement.", S(noise)),
        row("variance", "Noise variance", "σ²", LogFromZero, (1e-6, 1.0), "The variance of the noise on each data point. The paper uses 0.2 and 0.002.",
            S(|s| within!(&mut s.problem, P::Regression(r) => real(&mut r.variance)))),
        row("seed", "Seed", "", Whole, (1.0, 100.0), "Picks the random numbers: the noise, and any random phases or data.", S(seed)),
        row("omega", "Angular speed", "ω", Log, (0.01, 5.0), "The fastest sinusoid in the data, in radians a second. The others keep their ratio to it.", S(omega)),
        row("amplitude", "Amplitude", "", Linear, (0.1, 5.0), "The size of the motion.", S(amplitude)),
        row("dimension", "Dimension", "n", WholeLog, (1.0, 500.0), "The number of variables.", S(dimension)),
        row("ridge", "Ridge", "", Linear, (0.0, 3.0), "The weight of ½‖x‖². It raises μ, so the solvers contract faster.",
            S(|s| within!(&mut s.problem, P::LeastSquares(p) => optional(&mut p.ridge, 0.0)))),
        row("softplus", "Softplus", "ε", Linear, (0.0, 3.0), "The weight of log(1 + exp(Σx)), which couples the variables and bends the cost away from a quadratic.",
            S(|s| within!(&mut s.problem, P::LeastSquares(p) => optional(&mut p.softplus, 0.0)))),
        row("weight", "ℓ1 weight", "ν", LogFromZero, (0.01, 50.0), "The weight of the penalty that pulls small components to exactly zero.", S(weight)),
        row("l2", "ℓ2 weight", "", Linear, (0.0, 3.0), "The weight of ½‖x‖² in the elastic net.",
            S(|s| within!(regularizer(s)?, G::ElasticNet { l2, .. } => real(l2)))),
        row("radius", "Size of the set", "", Linear, (0.1, 3.0), "The radius of the ball, or half the longest side of the box.", S(radius)),
        row("level", "Halfspace level", "b", Linear, (-3.0, 3.0), "The right side of ⟨a, x⟩ ≤ b.",
            S(|s| within!(regularizer(s)?, G::Halfspace { b, .. } => real(b)))),
        row("agents", "Agents", "N", Whole, (1.0, 25.0), "How many agents share the data points.",
            S(|s| within!(&mut s.problem, P::Regression(r) => whole(&mut r.agents)))),
        row("followers", "Followers", "N", Whole, (2.0, 24.0), "The robots round the leader. Each measures one of its coordinates.",
            S(|s| within!(&mut s.problem, P::Robots(r) => whole(&mut r.followers)))),
        row("lambda", "Anchor weight", "λ", Log, (0.05, 20.0), "How strongly the robots are held near their last optimal places. It smooths noise, and makes them lag.",
            S(|s| within!(&mut s.problem, P::Robots(r) => real(&mut r.lambda)))),
        row("period", "Lap time", "", Log, (10.0, 400.0), "The seconds that the leader takes for one lap.",
            S(|s| within!(&mut s.problem, P::Robots(r) => real(&mut r.period)))),
        row("nodes", "Sensors", "N", Whole, (3.0, 30.0), "The number of sensors in the synthetic field.",
            S(|s| within!(s.problem.signal_mut()?, SignalSpec::Field { nodes, .. } => whole(nodes)))),
        row("window", "Window", "K", Whole, (2.0, 200.0), "How many rows of the signals each cost averages over.", S(window)),
        row("lambda1", "Spread weight", "λ_1", Log, (0.05, 20.0), "Penalises heavy edges, so a larger value gives a denser graph. It is also μ.",
            S(|s| within!(&mut s.problem, P::Graph(g) => real(&mut g.lambda1)))),
        row("lambda2", "Degree weight", "λ_2", Log, (0.05, 20.0), "The weight of the barrier that keeps every node connected.",
            S(|s| within!(&mut s.problem, P::Graph(g) => real(&mut g.lambda2)))),
    ]
};

impl Parameter {
    /// The parameter called `key`, if this scenario has it.
    pub fn find(key: &str, spec: &Spec) -> Result<&'static Self> {
        let present = || PARAMETERS.iter().filter(|parameter| parameter.value(spec, None).is_some());
        present().find(|parameter| parameter.key == key).ok_or_else(|| {
            let keys: Vec<&str> = present().map(|parameter| parameter.key).collect();
            Error::new("parameter", format!("this scenario has no “{}”. It has {}", excerpt(key, 40), keys.join(", ")))
        })
    }

    pub fn is_of_method(&self) -> bool {
        matches!(self.access, Access::Method(_))
    }

    pub fn is_whole(&self) -> bool {
        matches!(self.spacing, Spacing::Whole | Spacing::WholeLog)
    }

    /// For an axis: "Sampling time Ts".
    pub fn title(&self) -> String {
        format!("{} {}", self.name, self.symbol.replace('_', "")).trim_end().into()
    }

    /// The methods that a change applies to when none is named: all that have the parameter, except
    /// that the paper's one-step-back baseline keeps its Nc of 0.
    fn targets(&self, spec: &Spec, method: Option<usize>) -> Vec<usize> {
        let baseline = |m: &Method| self.key == "nc" && m.nc == 0 && m.predictor.kind == PredictorKind::OneStepBack;
        let spared = |i: usize| baseline(&spec.methods[i]) && !spec.methods.iter().all(baseline);
        (0..spec.methods.len()).filter(|&i| method.map_or(!spared(i), |chosen| chosen == i)).collect()
    }

    /// The value, for one method or else the first that has it. A default step reads as NaN.
    pub fn value(&self, spec: &Spec, method: Option<usize>) -> Option<f64> {
        match self.access {
            Access::Scenario(access) => access(&mut spec.clone()).map(|knob| knob.0),
            Access::Method(access) => self
                .targets(spec, method)
                .into_iter()
                .find_map(|i| access(&mut spec.methods[i].clone()).map(|knob| knob.0)),
        }
    }

    pub fn set(&self, spec: &mut Spec, method: Option<usize>, value: f64) -> Result<()> {
        crate::check::finite(self.key, value)?;
        if self.is_whole() && (value.fract() != 0.0 || !(0.0..=f64::from(u32::MAX)).contains(&value)) {
            refuse!(self.key, "must be a whole number, 0 or more and within the limits");
        }
        if matches!(self.key, "omega" | "amplitude") {
            // Scaling by 0 would lose the ratios between the components.
            crate::check::positive(self.key, value)?;
        }
        match self.access {
            Access::Scenario(access) => access(spec).into_iter().for_each(|knob| knob.1(value)),
            Access::Method(access) => {
                for i in self.targets(spec, method) {
                    access(&mut spec.methods[i]).into_iter().for_each(|knob| knob.1(value));
                }
            }
        }
        Ok(())
    }
}
