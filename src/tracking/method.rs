//! A method: a predictor, two horizons and a solver.

use serde::{Deserialize, Serialize};

use super::predictor::{Basis, Predictor, PredictorKind, Tuning};
use super::solver::{SolverKind, SolverSpec};
use crate::check;
use crate::error::{Result, refuse};
use crate::limits::HORIZON;
use crate::text::counted;
use crate::text::number;

/// One way to track the optimum. Its settings are checked when it is used.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(optional_fields))]
#[serde(deny_unknown_fields, expecting = "an object")]
pub struct Method {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) label: Option<String>,
    pub(crate) predictor: Predictor,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) np: Option<usize>,
    pub(crate) nc: usize,
    pub(crate) solver: SolverSpec,
    /// Which of the eight colours and markers it is drawn with. By default its place in the list.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) style: Option<usize>,
    /// Marks a method that is there to take as many steps as another. The page and sweeps keep it so.
    #[serde(rename = "equalWork", skip_serializing_if = "Option::is_none")]
    pub(crate) equal_work: Option<bool>,
}

impl Method {
    /// `np` prediction steps and `nc` correction steps for each sample, at the solver's default step.
    pub fn new(predictor: Predictor, np: usize, nc: usize, solver: SolverKind) -> Self {
        let solver = SolverSpec::of(solver);
        Self { label: None, predictor, np: Some(np), nc, solver, style: None, equal_work: None }
    }

    /// Sets the step ρ.
    #[must_use]
    pub fn with_step(mut self, step: f64) -> Self {
        self.solver.step = Some(step);
        self
    }

    /// Sets the relaxation α of Peaceman-Rachford or ADMM, in (0, 1].
    #[must_use]
    pub fn with_relaxation(mut self, relaxation: f64) -> Self {
        self.solver.relaxation = Some(relaxation);
        self
    }

    /// Makes Peaceman-Rachford or ADMM take its textbook form, which keeps z from phase to phase. It then has no bound.
    #[must_use]
    pub fn with_carry(mut self) -> Self {
        self.solver.carry = Some(true);
        self
    }

    /// Whether the two give the same iterates, whatever their names and colours.
    pub(crate) fn steps_like(&self, other: &Self) -> bool {
        (&self.predictor, self.np(), self.nc, &self.solver) == (&other.predictor, other.np(), other.nc, &other.solver)
    }

    /// The prediction steps really taken.
    pub(crate) fn np(&self) -> usize {
        if self.predictor.uses_np() { self.np.unwrap_or(0) } else { 0 }
    }

    /// The solver steps that it takes for each sample.
    pub(crate) fn steps(&self) -> usize {
        self.np() + self.nc
    }

    /// Whether it is marked as the equal-work rival of `other`, and does take as many steps.
    pub(crate) fn rivals(&self, other: &Self) -> bool {
        self.equal_work == Some(true) && other.equal_work != Some(true) && self.opposes(other)
    }

    /// Whether the two take as many steps, and just one of them predicts.
    pub(crate) fn opposes(&self, other: &Self) -> bool {
        self.steps() == other.steps()
            && (self.predictor.kind == PredictorKind::None) != (other.predictor.kind == PredictorKind::None)
    }

    pub(crate) fn check(&self) -> Result<()> {
        self.predictor.check().map_err(|e| e.within("predictor"))?;
        self.solver.check().map_err(|e| e.within("solver"))?;
        if self.solver.carries() && matches!(self.predictor.entry().basis, Basis::Iterates | Basis::Plan) {
            refuse!(
                "solver.carry",
                "keeps z and not the iterate, so there is no iterate for this predictor to move. Leave it out"
            );
        }
        if self.np.is_none() && self.predictor.uses_np() {
            refuse!("np", "is missing");
        }
        check::count("np", self.np.unwrap_or(0), 0, HORIZON)?;
        check::count("nc", self.nc, 0, HORIZON)?;
        check::count("style", self.style.unwrap_or(0), 0, 7)?;
        if self.label.as_ref().is_some_and(|label| label.chars().nth(200).is_some()) {
            refuse!("label", "is longer than 200 characters");
        }
        Ok(())
    }

    /// The predictor's name and setting, leaving out a setting that is `hidden`.
    fn short_name(&self, hidden: &[Tuning]) -> String {
        let (predictor, name) = (&self.predictor, self.predictor.entry().name);
        match predictor.kind {
            _ if hidden.iter().any(|tuning| predictor.takes(*tuning)) => name.into(),
            _ if predictor.takes(Tuning::Order) => format!("{name} I = {}", predictor.order()),
            PredictorKind::Zead => format!("{name} ζ = {}", number(predictor.zeta())),
            PredictorKind::Weights => {
                let weights = predictor.weights.as_deref().unwrap_or_default();
                let first: Vec<String> = weights.iter().take(4).map(|weight| number(*weight)).collect();
                format!("Weights {}{}", first.join(", "), if weights.len() > 4 { ", …" } else { "" })
            }
            _ => name.into(),
        }
    }
}

/// A name for each method, long enough to tell it from the others. The names do not mention
/// what is `hidden`, because a study varies it.
pub fn labels(methods: &[Method], hidden: &[Tuning]) -> Vec<String> {
    let details: [fn(&Method) -> String; 7] = [
        |m| m.solver.kind.entry().name.into(),
        |m| format!("Np = {}", m.np()),
        |m| format!("Nc = {}", m.nc),
        |m| m.solver.step.map_or("default ρ".into(), |step| format!("ρ = {}", number(step))),
        |m| format!("α = {}", number(m.solver.relaxation())),
        |m| format!("memory {}", m.predictor.memory()),
        |m| if m.solver.carries() { "z carried" } else { "z restarted" }.into(),
    ];
    let short_name = |method: &Method| match method.short_name(hidden) {
        name if method.predictor.kind == PredictorKind::None && methods.iter().any(|other| method.rivals(other)) => {
            format!("{name}, {}", counted(method.nc, "step"))
        }
        name => name,
    };
    let label = |(i, method): (usize, &Method)| {
        if let Some(label) = method.label.as_ref().filter(|label| !label.trim().is_empty()) {
            return label.clone();
        }
        let mut name = short_name(method);
        let namesakes: Vec<&Method> = methods.iter().filter(|other| short_name(other) == name).collect();
        for detail in details.iter().filter(|detail| namesakes.iter().any(|other| detail(other) != detail(method))) {
            name = format!("{name}, {}", detail(method));
        }
        let twin =
            |other: &&Method| short_name(other) == short_name(method) && details.iter().all(|d| d(other) == d(method));
        match methods[..i].iter().filter(twin).count() {
            0 => name,
            earlier => format!("{name} ({})", earlier + 1),
        }
    };
    methods.iter().enumerate().map(label).collect()
}
