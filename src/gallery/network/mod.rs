//! Agents without a coordinator: `Σ ½‖Dᵢx − dᵢ(t)‖²`, of which agent i knows one term.
//!
//! x lists the agents' estimates end to end, and the optimum is the sum's minimiser, repeated.

mod presets;
mod scene;
mod sensors;
mod view;

use std::collections::HashSet;
use std::sync::Arc;

use foretrack_core::Problem;
use foretrack_core::cost::Curvature;
use foretrack_core::cost::LeastSquares;
use foretrack_core::linalg::Linear;
use foretrack_core::network::{Loss, Network, parts};
use foretrack_core::optimum::exact_work;
use foretrack_core::reference::Reference;
use nalgebra::DMatrix;
use sensors::SensorsSpec;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::ProblemDefinition;
use super::centralised::centralised;
use super::preset::Preset;
use super::signal::SignalSpec;
use crate::check;
use crate::error::{Result, refuse};
use crate::fields::signal::list_length;
use crate::limits::{AGENTS, CONDITION, DATA_ROWS, DIMENSION, LINKS, NETWORK_NUMBERS};
use crate::matrix::Matrix;
use crate::run::instance::{DataSource, Instance, Setting, Variation, start};
use crate::run::signal::Signal;
use crate::text::listed;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Agent", optional_fields))]
#[serde(deny_unknown_fields, expecting = "an object")]
pub struct AgentSpec {
    #[serde(rename = "D", skip_serializing_if = "Option::is_none")]
    pub d: Option<Matrix>,
    pub signal: SignalSpec,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Network", optional_fields))]
#[serde(deny_unknown_fields)]
pub struct NetworkSpec {
    pub agents: Option<Vec<AgentSpec>>,
    pub edges: Option<Vec<[usize; 2]>>,
    /// The short form, in place of `agents` and `edges`.
    pub sensors: Option<SensorsSpec>,
    /// Links that are taken out.
    pub cut: Option<Vec<[usize; 2]>>,
    pub loss: Option<f64>,
    pub seed: Option<u32>,
}

/// Each agent's matrix, and signals that give their data end to end.
type Agents = (Vec<DMatrix<f64>>, Vec<Signal>);

struct Readings {
    signals: Vec<Signal>,
    /// The problem of one agent with all the data.
    central: Problem,
}

impl Readings {
    fn each(&self, mut out: &mut [f64], write: impl Fn(&Signal, &mut [f64]) -> bool) -> bool {
        self.signals.iter().all(|signal| {
            let own;
            (own, out) = std::mem::take(&mut out).split_at_mut(signal.width);
            write(signal, own)
        })
    }
}

impl DataSource for Readings {
    fn data(&self, k: usize, _: &[f64], out: &mut [f64]) {
        self.each(out, |signal, own| {
            signal.row(k, own);
            true
        });
    }

    fn noiseless(&self, position: f64, out: &mut [f64]) {
        self.each(out, |signal, own| {
            signal.noiseless(position, own);
            true
        });
    }

    fn rate(&self, k: usize, out: &mut [f64]) -> bool {
        self.each(out, |signal, own| signal.rate(k, own))
    }

    fn reference(&self, problem: &Problem) -> Option<Box<dyn Reference>> {
        centralised(&self.central, problem)
    }
}

impl AgentSpec {
    /// `size` is the length of x, if an earlier agent has settled it.
    fn build(&self, size: Option<usize>, setting: Setting) -> Result<(DMatrix<f64>, Signal)> {
        let columns = self.d.as_ref().map(|rows| check::matrix("D", rows, DATA_ROWS, DIMENSION)).transpose()?;
        let signal = self.signal.build(setting.ts)?;
        signal.check_length(setting.steps, 1).map_err(|e| e.within("signal"))?;
        let (height, width) =
            (self.d.as_ref().map_or(signal.width, |rows| rows.len()), columns.unwrap_or(signal.width));
        if height != signal.width {
            refuse!(
                "signal",
                "gives {} values for each sample, but D has {height} rows; they must agree",
                signal.width
            );
        }
        if let Some(size) = size.filter(|size| *size != width) {
            refuse!(
                if self.d.is_some() { "D" } else { "signal" },
                "is for {width} variables, but the first agent has {size}"
            );
        }
        check::count("signal", width, 1, NETWORK_NUMBERS.isqrt())?;
        Ok((
            DMatrix::from_fn(height, width, |i, j| self.d.as_ref().map_or(f64::from(i == j), |rows| rows[i][j])),
            signal,
        ))
    }
}

fn ordered([a, b]: [usize; 2]) -> [usize; 2] {
    [a.min(b), a.max(b)]
}

impl NetworkSpec {
    fn loss(&self) -> Loss {
        Loss { probability: self.loss.unwrap_or(0.0), seed: self.seed.unwrap_or(1) }
    }

    fn agents(&self, setting: Setting) -> Result<Agents> {
        let agents = match (&self.agents, &self.sensors) {
            (None, Some(sensors)) if self.edges.is_none() => {
                return sensors.build(setting.ts, self.loss().seed).map_err(|e| e.within("sensors"));
            }
            (_, Some(_)) => refuse!("sensors", "stands for agents and edges. Leave out the one or the others"),
            (None, None) => refuse!("agents", "is missing. Give agents and edges, or the short form sensors"),
            (Some(agents), None) => agents,
        };
        if !(1..=AGENTS).contains(&agents.len()) {
            refuse!("agents", "needs from 1 to {AGENTS} agents, but has {}", agents.len());
        }
        let mut built = Agents::default();
        for (i, agent) in agents.iter().enumerate() {
            let (design, signal) = agent
                .build(built.0.first().map(DMatrix::ncols), setting)
                .map_err(|e| e.within(&format!("agents[{i}]")))?;
            if agents.len().saturating_mul(design.ncols().pow(2)) > NETWORK_NUMBERS {
                refuse!("agents", "have Hessians with more than the limit of {NETWORK_NUMBERS} numbers in all");
            }
            built.extend([(design, signal)]);
        }
        Ok(built)
    }

    /// Every link, with whether it is cut.
    fn links(&self) -> Vec<([usize; 2], bool)> {
        let cut: HashSet<[usize; 2]> = self.cut.iter().flatten().copied().map(ordered).collect();
        let edges = self.sensors.as_ref().map_or_else(|| self.edges.clone().unwrap_or_default(), SensorsSpec::edges);
        edges.into_iter().map(|edge| (edge, cut.contains(&ordered(edge)))).collect()
    }

    /// The links that are left, which must join all the agents.
    fn edges(&self, agents: usize) -> Result<Vec<[usize; 2]>> {
        let (links, mut known) = (self.links(), HashSet::new());
        if links.len() > LINKS {
            refuse!("edges", "has {} links; the limit is {LINKS}", links.len());
        }
        for (i, (edge, _)) in links.iter().enumerate() {
            let field = || format!("edges[{i}]");
            match ordered(*edge) {
                [_, last] if last >= agents => {
                    refuse!(field(), "names agent {last}, but they are numbered from 0 to {}", agents - 1)
                }
                [a, b] if a == b => refuse!(field(), "links agent {a} to itself"),
                [a, b] if !known.insert([a, b]) => refuse!(
                    field(),
                    "repeats the link between agents {a} and {b}. Each works both ways, so list it once"
                ),
                _ => {}
            }
        }
        if let Some(i) = self.cut.iter().flatten().position(|edge| !known.contains(&ordered(*edge))) {
            refuse!(format!("cut[{i}]"), "is not a link of this network");
        }
        let edges: Vec<[usize; 2]> = links.iter().filter(|(_, cut)| !cut).map(|(edge, _)| *edge).collect();
        let parts = parts(agents, &edges);
        if parts.len() > 1 {
            let (field, fix) = if edges.len() < links.len() { ("cut", "Keep") } else { ("edges", "Add") };
            let apart = parts.iter().min_by_key(|part| part.len()).map_or(&[][..], |part| part);
            let who = if apart.len() == 1 { "agent" } else { "agents" };
            refuse!(
                field,
                "the network is not connected: {who} {} cannot talk to the rest. {fix} a link between them",
                listed(apart)
            );
        }
        Ok(edges)
    }
}

impl ProblemDefinition for NetworkSpec {
    fn presets() -> &'static [Preset] {
        presets::PRESETS
    }

    fn signal_width(scenario: &Value, pointer: &str) -> Option<usize> {
        let agent = scenario.pointer(pointer.strip_suffix("/signal").unwrap_or(pointer))?;
        list_length(&agent["D"]).or(Some(1))
    }

    fn all_signals(&self) -> Vec<&SignalSpec> {
        self.agents.iter().flatten().map(|agent| &agent.signal).collect()
    }

    fn build(&self, setting: Setting) -> Result<Instance> {
        if !(0.0..1.0).contains(&self.loss().probability) {
            refuse!("loss", "is a probability, and must be 0 or more and below 1");
        }
        let (designs, signals) = self.agents(setting)?;
        let (agents, size) = (designs.len(), designs[0].ncols());
        let network = Network::new(agents, size, self.edges(agents)?, self.loss());
        let total = designs.iter().fold(DMatrix::zeros(size, size), |total, design| total + design.tr_mul(design));
        let pooled = LeastSquares::with_hessian(Linear::Blocks(vec![total]));
        let together = Curvature::of(&pooled);
        if together.mu * CONDITION <= together.l || together.mu < 1e-60 {
            refuse!(
                "agents",
                "the sum of their costs is not strongly convex: some direction of x is measured by none of them"
            );
        }
        let cost = LeastSquares::new(Linear::Blocks(designs), 0.0, 0.0);
        let curvature = Curvature { mu: together.mu / agents as f64, l: Curvature::of(&cost).l };
        // The default steps are shorter where W swaps values, and where an agent has many links to pull it.
        let degree = (2.0 * network.edges.len() as f64 / agents as f64).max(1.0);
        let problem = Problem {
            seen: Some(Curvature {
                mu: curvature.mu / degree.powi(2),
                l: curvature.l / network.stability_margin().min(1.0),
            }),
            network: Some(Arc::new(network)),
            ..Problem::of_least_squares(cost, curvature)
        };
        let central = Problem::of_least_squares(pooled, together);
        Ok(Instance {
            reference_work: exact_work(&central) + (agents * size) as f64,
            variation: Variation::Undefined,
            failed_assumption: Some(
                "The paper's theorem is for a solver that sees the whole cost, and these see one agent's part.".into(),
            ),
            ..Instance::new(problem, Readings { signals, central }, setting, start(setting.x0, agents * size)?)
        })
    }
}
