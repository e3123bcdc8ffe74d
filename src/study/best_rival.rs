//! Finds the best method that does not extrapolate the cost, with the same solver and on the same processor.

use foretrack_core::Lead;
use foretrack_core::predictor::{PredictorKind, Tuning};
use serde::Serialize;

use super::batch::Batch;
use super::rival;
use super::search::{Search, Setting, ladder};
use crate::error::{Result, refuse};
use crate::limits::{HORIZON, ORDER};
use crate::method::{Method, labels};
use crate::run::clock::Measure;
use crate::run::instance::Instance;
use crate::scenario::Spec;

/// A method that the search tried.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Contender {
    pub label: String,
    pub method: Method,
    pub asymptotic: f64,
    pub cell: usize,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub struct RivalReport {
    /// The steps that fit in Ts.
    pub budget: usize,
    pub measure: Measure,
    pub step_time: f64,
    /// Null if every rival diverged.
    pub best: Option<Contender>,
    /// Six methods, at the chosen one's order and each at its best Nc from 1 up: correction; the paper's prediction;
    /// correction and `solution` with a lead on the answer; correction and prediction with a lead on the cost.
    pub comparison: Vec<Option<Contender>>,
}

/// The predictors that a rival may have, of those that not every problem and solver take.
pub fn optional_predictors(instance: &Instance, method: &Method) -> Vec<PredictorKind> {
    let fits = |kind: &PredictorKind| {
        let rival = method.with_steps(foretrack_core::Predictor::of(*kind), 0, 1);
        rival.check().and_then(|()| instance.check_fit(&rival)).is_ok()
    };
    [PredictorKind::Solution, PredictorKind::Shift].into_iter().filter(fits).collect()
}

pub struct BestRival {
    pub search: Search,
    /// That of the comparison.
    order: usize,
}

fn is_rival(setting: &Setting) -> bool {
    setting.lead != Some(Lead::Cost) && (setting.np == 0 || setting.kind == PredictorKind::OneStepBack)
}

impl BestRival {
    pub fn new(spec: &Spec, method: usize, optional: &[PredictorKind], batch: &mut Batch) -> Result<Self> {
        let (step_time, predictor) = (spec.step_time(), &spec.methods[method].predictor);
        let budget = ((spec.ts / step_time * (1.0 + 1e-9)) as usize).min(HORIZON);
        if budget == 0 {
            refuse!("stepTime", "is longer than Ts, so no method has time for a step");
        }
        let order = if predictor.takes(Tuning::Order) { predictor.order().max(2) } else { 3 };
        let (mut rivals, mut settings) =
            (Self { search: Search::new(spec, method, budget, step_time), order }, Vec::new());
        for nc in ladder(budget, 31) {
            settings.extend(rivals.compared(nc));
            settings.extend((nc < budget).then(|| Setting::new(PredictorKind::OneStepBack, 0, budget - nc, nc)));
            settings.push(Setting::new(PredictorKind::Shift, 0, 0, nc));
            for order in 2..=ORDER {
                let solution = Setting::new(PredictorKind::Solution, order, 0, nc);
                settings.extend([
                    solution,
                    solution.with_lead(Lead::Answer),
                    Setting::plain(order, 0, nc).with_lead(Lead::Answer),
                ]);
            }
        }
        settings.push(Setting::new(PredictorKind::OneStepBack, 0, budget, 0));
        let few = ladder(budget, 4).into_iter().chain([1]);
        settings.extend(rivals.search.spanned(
            few.flat_map(|nc| (1..=4).map(move |order| Setting::plain(order, 0, nc).with_lead(Lead::Answer))),
        ));
        settings.retain(|setting| {
            !matches!(setting.kind, PredictorKind::Solution | PredictorKind::Shift) || optional.contains(&setting.kind)
        });
        let settings = rivals.search.untried(settings);
        rivals.search.add(&settings, batch)?;
        Ok(rivals)
    }

    /// See [`RivalReport::comparison`]. Prediction takes all the steps that are left.
    fn compared(&self, nc: usize) -> [Setting; 6] {
        let [correction, prediction] = [0, self.search.budget - nc].map(|np| Setting::plain(self.order, np, nc));
        let solution = Setting::new(PredictorKind::Solution, self.order, 0, nc);
        [
            Setting::plain(0, 0, nc),
            prediction,
            correction.with_lead(Lead::Answer),
            solution.with_lead(Lead::Answer),
            correction.with_lead(Lead::Cost),
            prediction.with_lead(Lead::Cost),
        ]
    }

    /// The settings still to be tried.
    pub fn refinement(&self, batch: &Batch) -> Vec<Setting> {
        self.search.untried(self.search.neighbours(batch, is_rival))
    }

    fn best(&self, batch: &Batch, wanted: impl Fn(&Setting) -> bool) -> Option<Contender> {
        let ranked = self.search.ranked(batch, wanted);
        // Of those that tie, or are all at rounding level, the one with the fewest steps and the lowest order.
        let close = (ranked.first()?.0 * (1.0 + 1e-9)).max(batch.outcome(0)?.floor / 64.0);
        let tied = ranked.into_iter().take_while(|(error, ..)| *error <= close);
        let (asymptotic, setting, cell) =
            tied.min_by_key(|(_, setting, _)| (setting.steps(), setting.order, setting.lead))?;
        let method = Method { style: None, ..self.search.method(&setting) };
        Some(Contender { label: labels(std::slice::from_ref(&method), &[]).remove(0), method, asymptotic, cell })
    }

    pub fn report(&self, batch: &Batch) -> RivalReport {
        let row = |i: usize| self.best(batch, |setting| setting.nc > 0 && self.compared(setting.nc)[i] == *setting);
        RivalReport {
            budget: self.search.budget,
            measure: batch.measure,
            step_time: self.search.step_time,
            best: self.best(batch, is_rival),
            comparison: (0..6).map(row).collect(),
        }
    }

    /// The scenario with a cell's method in the race, and its place there. None if the race is full.
    pub fn open(&self, cell: usize) -> Option<(Spec, usize)> {
        let (mut spec, method) = (self.search.spec.clone(), self.search.method(self.search.setting(cell)?));
        let racing = spec.methods.iter().position(|other| other.steps_like(&method));
        let place = racing.or_else(|| rival::enter(&mut spec.methods, method).ok().map(|()| spec.methods.len() - 1))?;
        Some((spec, place))
    }
}
