//! The scenes of any cost with a regularizer or a constraint, by its dimension.

mod curve;
mod inside;
mod plane;
pub mod saddle;
mod traces;

use std::borrow::Cow;
use std::rc::Rc;

use foretrack_core::Lead;
use foretrack_core::cost::SharedCost;
use foretrack_core::linalg::{distance, dot};
use foretrack_core::moving::{Moving, Placement};
use foretrack_core::prox::{Prox, SharedProx};

use super::view::Typeset;
use crate::draw::geometry::Point;
use crate::draw::legend::{Entry, Sign};
use crate::draw::region::Region;
use crate::draw::theme::Theme;
use crate::draw::{Handle, Moment, Scene};
use crate::error::Result;
use crate::fields::constraint::ConstraintSpec;
use crate::fields::numbers::Numbers;
use crate::regularizers::affine::Affine;
use crate::regularizers::view::{of_time, tex, view, view_mut};
use crate::regularizers::{RegularizerSpec, given};
use crate::run::snapshot::Snapshot;
use crate::text::{number, rounded};

type Shape = Rc<dyn Fn(Placement) -> Region>;

/// A cost on a line or in the plane, and what else acts on its x.
#[derive(Clone)]
pub struct PlottedCost {
    cost: SharedCost,
    /// The regularizer or, as a set, the constraint `Ax = c`.
    term: Option<RegularizerSpec>,
    /// Of a regularizer.
    prox: Option<SharedProx>,
    region: Option<Region>,
    /// For a set that is no term: its shape, wherever its parts are.
    shape: Option<Shape>,
    /// Whether the term moves. It then has no handles.
    moves: bool,
    /// A dual solver has no starting point.
    has_start: bool,
}

/// `cost` is called only for one or two variables, where it is cheap to build.
pub fn scene(
    n: usize,
    cost: impl FnOnce() -> Result<SharedCost>,
    regularizer: &Option<RegularizerSpec>,
    constraint: Option<&ConstraintSpec>,
) -> Result<Box<dyn Scene>> {
    if n > 2 {
        let groups = match regularizer {
            Some(RegularizerSpec::GroupL1(penalty)) if constraint.is_none() => penalty.groups.clone(),
            _ => Vec::new(),
        };
        return Ok(Box::new(traces::Traces { groups }));
    }
    let term = match constraint {
        None => regularizer.clone(),
        Some(ConstraintSpec { a, b: None, c }) => {
            Some(RegularizerSpec::Affine(Affine { a: a.clone(), b: c.fixed().cloned().unwrap_or(Numbers::All(0.0)) }))
        }
        Some(_) => None,
    };
    let plotted = PlottedCost {
        cost: cost()?,
        prox: given(regularizer).filter(|_| constraint.is_none()).map(|g| g.build(n)).transpose()?,
        region: view(&term).filter(|_| n == 2).and_then(|term| term.region()),
        moves: regularizer.iter().any(|g| !g.signals().is_empty())
            || constraint.is_some_and(|constraint| constraint.c.signal().is_some()),
        has_start: constraint.is_none(),
        shape: None,
        term,
    };
    Ok(if n == 1 { Box::new(curve::CurveScene(plotted)) } else { Box::new(plane::Plane(plotted)) })
}

/// The plane of a cost, within a set that is known by its shape alone.
pub fn plane_within(cost: SharedCost, moves: bool, shape: impl Fn(Placement) -> Region + 'static) -> Box<dyn Scene> {
    let region = Some(shape(Moving::default().at(&[])));
    let shape = Some(Rc::new(shape) as _);
    Box::new(plane::Plane(PlottedCost { cost, term: None, prox: None, region, shape, moves, has_start: true }))
}

/// A cost in TeX, with its regularizer and its constraint.
pub fn typeset(cost: String, regularizer: &Option<RegularizerSpec>, constraint: Option<&ConstraintSpec>) -> Typeset {
    let coupled = constraint.is_some_and(|constraint| constraint.b.is_some());
    let (penalty, set) = tex(regularizer, if coupled { "y" } else { "x" });
    let linear = constraint.map(|constraint| {
        format!(r"\term{{constraint}}{{Ax {}= c{}}}", if coupled { "+ By " } else { "" }, of_time(&constraint.c))
    });
    Typeset { cost: cost + &penalty, conditions: linear.into_iter().chain(set).collect() }
}

/// Moves a handle of the constraint's line, or else of the regularizer's set.
pub fn drag(
    regularizer: &mut Option<RegularizerSpec>,
    constraint: Option<&mut ConstraintSpec>,
    handle: Handle,
    to: Point,
) {
    match constraint {
        Some(constraint) => constraint.c = vec![rounded(dot(&constraint.a[0], &to))].into(),
        None => view_mut(regularizer).into_iter().for_each(|term| term.drag(handle, to)),
    }
}

impl PlottedCost {
    /// With its term at these values of the parts that move.
    fn placed(&self, moment: &Moment, places: &[f64]) -> Self {
        let (mut term, n) = (self.term.clone(), moment.recording.dimension());
        let placement = moment.recording.moving.at(places);
        view_mut(&mut term).into_iter().for_each(|term| term.fix(placement));
        let shaped = self.shape.as_ref().map(|shape| shape(placement));
        Self {
            prox: self.prox.as_ref().and_then(|_| given(&term)?.build(n).ok()),
            region: shaped.or_else(|| view(&term).filter(|_| n == 2)?.region()),
            term,
            ..self.clone()
        }
    }

    /// As it is at a frame of the run.
    fn at(&self, moment: &Moment, position: f64) -> Cow<'_, Self> {
        let sample = moment.recording.samples.between(position).filter(|_| self.moves);
        sample
            .map_or(Cow::Borrowed(self), |sample| Cow::Owned(self.placed(moment, &sample[self.cost.sample_length()..])))
    }

    /// As the selected method predicts it, if its term moves.
    fn predicted(&self, moment: &Moment) -> Option<Self> {
        let forecast = moment.recording.tracks[moment.view.focus].forecasts.between(moment.position + 1.0);
        Some(self.placed(moment, &forecast.filter(|_| self.moves)?))
    }
    fn penalty(&self, x: &[f64]) -> f64 {
        self.prox.as_ref().map_or(0.0, |g| g.penalty(x))
    }

    fn value(&self, x: &[f64], sample: &[f64]) -> f64 {
        self.cost.value(x, &sample[..self.cost.sample_length()]) + self.penalty(x)
    }

    /// The cost that the selected method predicts, blended between samples like the true one.
    fn forecast(&self, moment: &Moment) -> Option<impl Fn(&[f64]) -> f64> {
        let (frames, k) = (&moment.recording.tracks[moment.view.focus].forecasts, moment.position as usize);
        let at = |k: usize| Snapshot::unflatten(&*self.cost, &frames.get(k)?[moment.recording.moving.width()..]);
        let (next, share) = (at(k + 1)?, moment.position.fract());
        let after = at(k + 2).filter(|_| share > 0.0);
        Some(move |x: &[f64]| {
            let value = next.value(&*self.cost, x);
            after.as_ref().map_or(value, |after| value + share * (after.value(&*self.cost, x) - value))
                + self.penalty(x)
        })
    }

    /// What is drawn beside the methods. On the page a single optimum is named where it stands.
    fn key(&self, theme: &Theme, moment: &Moment, cost: Sign, with_optimum: bool) -> Vec<Entry> {
        let track = &moment.recording.tracks[moment.view.focus];
        // The key has room for a name such as "I = 3". Its colour stands for a longer one.
        let name = Some(track.short_label(true)).filter(|name| name.chars().count() <= 7);
        let when = if track.lead == Some(Lead::Cost) && track.ahead > 0.0 {
            format!("{} samples on", number(1.0 + track.ahead))
        } else {
            "The next".into()
        };
        let words = name.map_or(format!("{when}, as predicted"), |name| format!("{when}, predicted by {name}"));
        let noisy = moment.recording.has_two_optima();
        let entries = [
            (true, cost, if noisy { "The noisy cost now" } else { "The cost now" }),
            (track.forecasts.width > 0, Sign::Dashed(theme.method(track.style)), &words),
            (moment.recording.has_lead(), Sign::Aim(track.style), "Where its answer aims"),
            (noisy, Sign::Optimum, "True optimum"),
            (noisy, Sign::NoisyOptimum, "Noisy optimum"),
            (!noisy && with_optimum, Sign::Optimum, "Optimum"),
        ];
        entries.into_iter().filter(|(shown, ..)| *shown).map(|(_, sign, words)| (sign, words.into())).collect()
    }

    /// The projection, if the regularizer is a set.
    fn set(&self) -> Option<&dyn Prox> {
        self.prox.as_deref().filter(|g| g.is_set()).map(|set| set as &dyn Prox)
    }

    /// [`Moment::x_at`], kept in a fixed set between two answers that are both in it.
    fn x_at(&self, moment: &Moment, method: usize, position: f64) -> Option<Vec<f64>> {
        let mut x = moment.x_at(method, position)?;
        if let Some(set) = self.set().filter(|_| moment.recording.fine_parts > 1 && !self.moves) {
            let is_inside = |answer: &[f64]| {
                let mut nearest = answer.to_vec();
                set.apply(1.0, &mut nearest);
                distance(answer, &nearest) <= 1e-9 * moment.recording.size
            };
            let answers = &moment.recording.tracks[method].x;
            if [0, 1].iter().all(|next| answers.get(position as usize + next).is_some_and(is_inside)) {
                set.apply(1.0, &mut x);
            }
        }
        Some(x)
    }

    /// Where a method is shown. None once it has diverged.
    fn x(&self, moment: &Moment, method: usize) -> Option<Vec<f64>> {
        self.x_at(moment, method, moment.position_of(method))
    }

    /// `middle` is the middle of the view.
    fn handles(&self, x0: &[f64], middle: Point) -> Vec<(Handle, Point)> {
        let start = self.has_start.then(|| (Handle::Start, [x0[0], x0.get(1).copied().unwrap_or(0.0)]));
        let term = view(&self.term).filter(|_| x0.len() == 2 && !self.moves);
        start.into_iter().chain(term.into_iter().flat_map(|term| term.handles(middle))).collect()
    }
}
