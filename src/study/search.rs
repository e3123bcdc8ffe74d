//! What the tuner and the search for a rival share: settings of one solver on one processor, tried round by round.

use foretrack_core::predictor::{PredictorKind, Tuning};
use foretrack_core::{Lead, Predictor};
use serde::{Deserialize, Serialize};

use super::batch::Batch;
use super::parameters::is_noisy;
use crate::error::Result;
use crate::limits::SPAN;
use crate::method::Method;
use crate::scenario::Spec;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Setting {
    pub kind: PredictorKind,
    /// 0 for a predictor without one.
    pub order: usize,
    pub np: usize,
    pub nc: usize,
    pub lead: Option<Lead>,
    pub span: Option<usize>,
}

impl Setting {
    pub fn new(kind: PredictorKind, order: usize, np: usize, nc: usize) -> Self {
        Self { kind, order, np, nc, lead: None, span: None }
    }

    /// Extrapolation, or at order 0 correction only.
    pub fn plain(order: usize, np: usize, nc: usize) -> Self {
        Self::new(if order == 0 { PredictorKind::None } else { PredictorKind::Extrapolation }, order, np, nc)
    }

    pub fn with_lead(self, lead: Lead) -> Self {
        Self { lead: Some(lead), ..self }
    }

    pub fn is_plain(&self) -> bool {
        self.lead.is_none() && self.span.is_none()
    }

    pub fn steps(&self) -> usize {
        self.np + self.nc
    }

    /// Whether the two differ in their numbers of steps and their span alone.
    fn is_like(&self, other: &Self) -> bool {
        (self.kind, self.order, self.lead) == (other.kind, other.order, other.lead)
    }
}

/// Every number from 1 to `top` if that is at most `count`, and otherwise a geometric ladder to `top`.
pub fn ladder(top: usize, count: usize) -> Vec<usize> {
    let rung = |i: usize| {
        if top <= count { i } else { ((top as f64).powf(i as f64 / count as f64).round() as usize).min(top) }
    };
    let mut rungs: Vec<usize> = (1..=count.min(top)).map(rung).collect();
    rungs.dedup();
    rungs
}

/// A value, and up to `count` more in each of the gaps between it and its neighbours among those tried.
pub fn around(value: usize, tried: impl Iterator<Item = usize> + Clone, count: usize) -> Vec<usize> {
    let below = tried.clone().filter(|other| *other < value).max().unwrap_or(value);
    let above = tried.filter(|other| *other > value).min().unwrap_or(value);
    let between = |low: usize, high: usize| (1..=count).map(move |i| low + ((high - low) * i).div_ceil(count + 1));
    between(below, value).chain([value]).chain(between(value, above)).collect()
}

pub struct Search {
    pub spec: Spec,
    /// The method whose solver is used.
    pub method: usize,
    /// The steps that fit in Ts.
    pub budget: usize,
    pub step_time: f64,
    /// Each with its cell.
    pub tried: Vec<(Setting, usize)>,
}

impl Search {
    pub fn new(spec: &Spec, method: usize, budget: usize, step_time: f64) -> Self {
        Self { spec: spec.clone(), method, budget, step_time, tried: Vec::new() }
    }

    pub fn method(&self, setting: &Setting) -> Method {
        let mut predictor = Predictor::of(setting.kind);
        (predictor.order, predictor.span) = (predictor.takes(Tuning::Order).then_some(setting.order), setting.span);
        let mut method = self.spec.methods[self.method].with_steps(predictor, setting.np, setting.nc);
        method.lead = setting.lead;
        method
    }

    /// The scenario in which these race.
    pub fn race(&self, settings: &[Setting]) -> Spec {
        let methods = settings.iter().map(|setting| self.method(setting)).collect();
        Spec { methods, step_time: Some(self.step_time), ..self.spec.clone() }
    }

    pub fn add(&mut self, settings: &[Setting], batch: &mut Batch) -> Result<()> {
        let cells = batch.add(self.race(settings))?;
        self.tried.extend(settings.iter().copied().zip(cells));
        Ok(())
    }

    pub fn setting(&self, cell: usize) -> Option<&Setting> {
        self.tried.iter().find(|(_, own)| *own == cell).map(|(setting, _)| setting)
    }

    /// The error, the setting and the cell of those that are wanted and have not diverged, from the best.
    pub fn ranked(&self, batch: &Batch, wanted: impl Fn(&Setting) -> bool) -> Vec<(f64, Setting, usize)> {
        let scored = |&(setting, cell): &(Setting, usize)| Some((batch.asymptotic(cell)?, setting, cell));
        let mut ranked: Vec<_> = self.tried.iter().filter(|(setting, _)| wanted(setting)).filter_map(scored).collect();
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        ranked
    }

    /// With noise in the data, a setting at each of a ladder of spans. The longest is full by the second half of the run.
    pub fn spanned(&self, settings: impl Iterator<Item = Setting>) -> Vec<Setting> {
        let spans = if is_noisy(&self.spec) { ladder(SPAN.min(self.spec.steps / 2), 10) } else { Vec::new() };
        let longer = |setting: Setting| {
            spans
                .iter()
                .filter(move |span| **span > setting.order)
                .map(move |span| Setting { span: Some(*span), ..setting })
        };
        settings.flat_map(longer).collect()
    }

    /// Round the best of each of the three leading families, the settings between those tried: in Nc, in Np and in
    /// the span, one at a time. One that takes the whole budget goes on doing so as Nc changes.
    pub fn neighbours(&self, batch: &Batch, wanted: impl Fn(&Setting) -> bool) -> Vec<Setting> {
        let (mut leaders, mut settings) = (Vec::<Setting>::new(), Vec::new());
        for (_, best, _) in self.ranked(batch, &wanted) {
            if leaders.len() == 3 || leaders.iter().any(|leader| leader.is_like(&best)) {
                continue;
            }
            leaders.push(best);
            let family = self.tried.iter().map(|(other, _)| other).filter(|other| other.is_like(&best));
            let (peers, is_full) =
                (family.clone().filter(|other| other.span == best.span), best.np > 0 && best.steps() == self.budget);
            for nc in around(best.nc, peers.clone().map(|other| other.nc), 4) {
                settings.push(Setting { nc, np: if is_full { self.budget - nc } else { best.np }, ..best });
            }
            settings
                .extend(around(best.np, peers.map(|other| other.np), 4).into_iter().map(|np| Setting { np, ..best }));
            for span in
                best.span.into_iter().flat_map(|span| around(span, family.clone().filter_map(|other| other.span), 2))
            {
                settings.push(Setting { span: Some(span), ..best });
            }
        }
        settings.retain(|setting| setting.steps() <= self.budget && wanted(setting));
        settings
    }

    /// Those that have not been tried, once each.
    pub fn untried(&self, settings: Vec<Setting>) -> Vec<Setting> {
        let mut new = Vec::new();
        for setting in settings {
            if !new.contains(&setting) && self.tried.iter().all(|(other, _)| *other != setting) {
                new.push(setting);
            }
        }
        new
    }
}
