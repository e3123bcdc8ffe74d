//! Error against cost: for each order and number of steps, the best split into Np and Nc. Candidates with a lead
//! or a span are apart from those: the best of any order, for each number of steps.

use std::f64::consts::FRAC_PI_2;

use foretrack_core::Lead;

use crate::draw::Target;
use crate::draw::axes::{Axes, Scale, TEXT};
use crate::draw::geometry::{Point, Rect};
use crate::draw::legend::{self, Entry, Sign};
use crate::draw::painter::{Align, Painter, text_width, wrapped};
use crate::limits::ORDER;
use crate::method::names;
use crate::study::tuner::{Candidate, TuneReport};
use crate::text::number;

fn setting(candidate: &Candidate) -> String {
    let Candidate { order, np, nc, lead, span, .. } = *candidate;
    let plain =
        if order == 0 { format!("correction only, Nc = {nc}") } else { format!("I = {order}, Np = {np}, Nc = {nc}") };
    let more = span.map(|span| format!("span {span}")).into_iter().chain(lead.map(|lead| names::lead(lead).into()));
    more.fold(plain, |words, more| format!("{words}, {more}"))
}

/// The series that follow those of the orders: the name, and the tips and inner radius of the marker.
const EXTRAS: [(&str, usize, f64); 3] =
    [("Longer span", 4, 0.35), ("Answer aimed ahead", 3, 0.35), ("Cost aimed ahead", 5, 0.45)];

fn series(candidate: &Candidate) -> usize {
    match (candidate.lead, candidate.span) {
        (None, None) => candidate.order,
        (None, Some(_)) => ORDER + 1,
        (Some(Lead::Answer), _) => ORDER + 2,
        (Some(_), _) => ORDER + 3,
    }
}

/// Beside its ring and within the frame, on two lines if one is too long.
fn name_best(painter: &mut Painter, frame: Rect, best: &Candidate, at: Point) {
    const SIZE: f64 = TEXT + 1.0;
    let text = format!("Best: {}", setting(best));
    let lines = wrapped(&text, SIZE, (at[0] - frame.left).max(frame.right - at[0]) - 20.0);
    let width = lines.iter().map(|line| text_width(line, SIZE)).fold(0.0, f64::max);
    let left = if at[0] > frame.centre()[0] { at[0] - 15.0 - width } else { at[0] + 15.0 };
    let left = left.min(frame.right - width - 3.0).max(frame.left + 4.0);
    let top = (at[1] + 12.0).min(frame.bottom + 7.0 - 17.0 * lines.len() as f64);
    for (i, line) in lines.iter().enumerate() {
        painter.label(line, [left, top + 17.0 * i as f64], SIZE, painter.theme.ink, Align::Left);
    }
}

pub fn draw(painter: &mut Painter, area: Rect, report: &TuneReport) -> Vec<Target> {
    let theme = painter.theme;
    // By order, from correction only, and then the extras.
    let mut frontier: [Vec<(f64, &Candidate)>; ORDER + 1 + EXTRAS.len()] = Default::default();
    for (error, candidate) in report.candidates.iter().filter_map(|candidate| Some((candidate.asymptotic?, candidate)))
    {
        // Candidates come in order of cost.
        let curve = &mut frontier[series(candidate)];
        match curve.last_mut().filter(|(_, last)| last.cost() == candidate.cost()) {
            Some(best) if error < best.0 => *best = (error, candidate),
            Some(_) => {}
            None => curve.push((error, candidate)),
        }
    }
    let mut entries: Vec<Entry> = (1..=ORDER).map(|order| (Sign::Method(order - 1), format!("I = {order}"))).collect();
    entries.extend((!frontier[0].is_empty()).then_some((Sign::Dashed(theme.ink), "Correction only".into())));
    let extras = EXTRAS.iter().zip(&frontier[ORDER + 1..]).filter(|(_, curve)| !curve.is_empty());
    entries.extend(extras.map(|((name, tips, inner), _)| (Sign::Star(*tips, *inner), (*name).into())));
    let area = legend::draw(painter, area, &entries);
    let budget = report.budget as f64;
    let cost = if budget > 40.0 { Scale::exponents(0.0, budget.log10()) } else { Scale::linear(1.0, budget).whole() };
    let errors = Scale::decades(frontier.iter().flatten().map(|(error, _)| *error), 40.0);
    // Room for the name of the best, below it.
    let (low, high) = errors.ends();
    let least = report.best.and_then(|best| best.asymptotic).filter(|error| error.log10() >= low);
    let errors = Scale::exponents(least.map_or(low, |error| low.min(error.log10() - 0.13 * (high - low))), high);
    let axes = Axes::draw(
        painter,
        area,
        (cost.padded(0.03), "Solver steps for each sample, Np + Nc"),
        (errors, &super::error_title(report.measure, None)),
    );
    let place = |error: f64, candidate: &Candidate| axes.floored(candidate.cost() as f64, error);
    let mut targets = Vec::new();
    painter.clipped(axes.frame, |painter| {
        for order in (0..=ORDER).rev().chain(ORDER + 1..frontier.len()) {
            let extra = order.checked_sub(ORDER + 1).map(|i| EXTRAS[i]);
            let curve = || frontier[order].iter().copied();
            let points: Vec<Point> = curve().map(|(error, candidate)| place(error, candidate)).collect();
            if order == 0 {
                painter.dashed(&points, theme.ink, 1.8);
            } else if extra.is_none() {
                painter.line(&points, theme.method(order - 1), 1.8);
            }
            for (i, ((error, candidate), at)) in curve().zip(points).enumerate() {
                // Orders that tie take turns to show their markers.
                if let Some((_, tips, inner)) = extra {
                    painter.star(at, 6.5, tips, inner, FRAC_PI_2, theme.ink);
                } else if order > 0 && (budget < 9.0 || i % 4 == order % 4) {
                    painter.marker(at, order - 1, 4.0);
                }
                targets.push(Target {
                    area: Rect::around(at, 8.0, 8.0),
                    cell: candidate.cell,
                    text: format!("{}\nerror {}", setting(candidate), number(error)),
                });
            }
        }
        if let Some((best, error)) = report.best.and_then(|best| Some((best, best.asymptotic?))) {
            let at = place(error, &best);
            painter.ring(at, 9.0, theme.ink, 2.0);
            name_best(painter, axes.frame, &best, at);
        }
    });
    targets
}
