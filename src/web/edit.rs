//! The changes that the page makes to a scenario, where they take more than setting a field.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::refit;
use crate::controls::Change;
use crate::draw::Handle;
use crate::draw::geometry::Point;
use crate::error::{Result, refuse};
use crate::gallery::pasted::Pasted;
use crate::method::examples::EXAMPLES;
use crate::program::Program;
use crate::regularizers::RegularizerKind;
use crate::run::memo::Memo;
use crate::run::metrics::Metric;
use crate::scenario::Spec;
use crate::study::{parameters, rival};
use crate::text::rounded;

#[derive(Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(tag = "kind"))]
#[serde(rename_all = "kebab-case")]
pub enum Edit {
    /// Sets a parameter, for one method or for all.
    Set {
        key: String,
        value: f64,
        method: Option<usize>,
    },
    /// Picks an option of one of the problem's menus.
    Choose {
        menu: String,
        option: String,
    },
    Regularizer {
        name: RegularizerKind,
    },
    /// Races a method against its equal-work rival.
    Rival {
        method: usize,
    },
    /// A typed cost.
    Cost {
        text: String,
    },
    /// The texts of a method's program: start, predict and correct. A built-in method becomes a program first.
    Program {
        method: usize,
        texts: [String; 3],
        /// Those that parameters last had, for a name that comes back into the texts.
        values: BTreeMap<String, f64>,
    },
    /// Makes a method one of the examples of programs.
    Example {
        method: usize,
        name: String,
    },
    /// Adds to the scenario's `measures`.
    Measure {
        metric: Metric,
    },
    /// The expressions of a signal of the kind `formula`.
    Signal {
        components: Vec<String>,
    },
    Matrices(Pasted),
    Drag {
        handle: Handle,
        to: [f64; 2],
    },
    /// Cuts the link between two agents, or restores it.
    Cut {
        agents: [usize; 2],
    },
    /// Records the pointer's positions, which are `period` seconds apart.
    Steer {
        points: Vec<[f64; 2]>,
        restart: bool,
        period: f64,
    },
}

impl Edit {
    pub fn apply(self, spec: &mut Spec, memo: &Memo) -> Result<()> {
        match self {
            Self::Set { key, value, method } => {
                return parameters::set(parameters::find(&key, spec)?, spec, method, value);
            }
            Self::Drag { handle, to } => return drag(spec, handle, to.map(rounded), memo),
            Self::Rival { method } => return rival::add(&mut spec.methods, method),
            Self::Program { method, texts, values } => return rewrite(spec, method, &texts, &values, memo),
            Self::Example { method, name } => {
                let example = EXAMPLES.iter().find(|example| example.name == name);
                let Some((example, method)) = example.zip(spec.methods.get_mut(method)) else { return Ok(()) };
                *method = example.instead_of(method);
                return Ok(());
            }
            Self::Measure { metric } => {
                spec.measures.get_or_insert_default().push(metric);
                spec.measures = Some(spec.metrics());
                return Ok(());
            }
            Self::Choose { menu, option } => {
                let recorded = spec.problem.view().recorded_rows().is_some();
                parameters::scenario_controls(spec, Some(Change::Choice(&menu, &option)));
                // The title and the length were those of a recording that has gone.
                if recorded && spec.problem.view().recorded_rows().is_none() {
                    (spec.title, spec.steps) = (None, spec.steps.max(300));
                }
            }
            Self::Signal { components } => spec.problem.view_mut().retype_signal(components)?,
            Self::Cut { agents } => spec.problem.view_mut().toggle_link(agents)?,
            Self::Regularizer { name } => {
                let n = spec.instance(memo)?.problem.regularized_length();
                spec.problem.view_mut().regularizer_mut().into_iter().for_each(|field| *field = name.usual(n));
            }
            Self::Cost { text } => *spec = retyped(spec, &text, memo)?,
            Self::Matrices(pasted) => {
                let sizes = spec.problem.view_mut().paste(&pasted)?;
                // A linear constraint has no gap, regret or residual.
                spec.measures.take_if(|_| pasted.constraint(None).is_ok_and(|constraint| constraint.is_some()));
                refit::sizes(spec, sizes);
            }
            Self::Steer { points, restart, period } => {
                spec.problem.view_mut().steer(&points, restart)?;
                spec.steps = spec.problem.view().most_steps().unwrap_or(0);
                (spec.ts, spec.title) = (period, Some("Your recording".into()));
            }
        }
        spec.against = spec.against.filter(|_| spec.problem.definition().lacks_truth().is_none());
        refit::methods(spec, memo)
    }
}

/// What a program's new parameter starts at: a value that suits a step, a gain or a momentum.
const NEW_PARAMETER: f64 = 0.5;

fn rewrite(
    spec: &mut Spec,
    index: usize,
    [start, predict, correct]: &[String; 3],
    values: &BTreeMap<String, f64>,
    memo: &Memo,
) -> Result<()> {
    let instance = spec.instance(memo)?;
    let Some(method) = spec.methods.get_mut(index) else { refuse!("method", "is not in the race") };
    *method = method.as_code(&instance.problem).unwrap_or_else(|| method.with_program(Program::default()));
    let earlier = values.iter().map(|(name, value)| (name.clone(), (*value).into()));
    let present = method.program.take().and_then(|old| old.parameters).into_iter().flatten();
    let mut program =
        Program { parameters: Some(earlier.chain(present).collect()), ..Program::new([start, predict, correct], &[]) };
    program.adopt_free_names(NEW_PARAMETER);
    method.program = Some(program);
    // An example's name would no longer be true.
    method.label.take_if(|label| EXAMPLES.iter().any(|example| example.name == label));
    Ok(())
}

/// The values that the new letters of a typed cost start from, in turn. The first of these that makes it strongly
/// convex is taken, or else the first with which it has a minimum.
const STARTS: [&[f64]; 5] = [&[1.0], &[2.0], &[0.5], &[2.0, 0.5], &[0.5, 2.0]];

fn retyped(spec: &Spec, text: &str, memo: &Memo) -> Result<Spec> {
    let (mut fallback, mut seen) = (None::<Result<Spec>>, Vec::new());
    for starts in STARTS {
        let mut tried = spec.clone();
        let (sizes, has_new) = tried.problem.view_mut().retype(text, starts)?;
        if seen.contains(&tried.problem) {
            continue;
        }
        seen.push(tried.problem.clone());
        refit::sizes(&mut tried, sizes);
        let mut built = tried.instance(memo);
        // The old starting point may be outside the new cost's domain.
        if built.as_ref().is_err_and(|e| e.field() == "x0") {
            tried.x0 = None;
            built = tried.instance(memo);
        }
        match built {
            Err(refusal) if has_new => _ = fallback.get_or_insert(Err(refusal)),
            Ok(instance) if has_new && instance.problem.curvature.mu <= 0.0 => {
                fallback = fallback.filter(Result::is_ok).or(Some(Ok(tried)));
            }
            _ => return Ok(tried),
        }
    }
    fallback.expect("the first start is always tried").or_else(|refusal| {
        refuse!(refusal.field(), "{}. That is with its new letters at 1, and 2 or 0.5 did no better", refusal.message())
    })
}

fn drag(spec: &mut Spec, handle: Handle, to: Point, memo: &Memo) -> Result<()> {
    match (handle, spec.instance(memo)?.dimension()) {
        (Handle::Start, n @ (1 | 2)) => spec.x0 = Some(to[..n].to_vec()),
        (_, 2) => spec.problem.view_mut().drag(handle, to),
        _ => {}
    }
    Ok(())
}
