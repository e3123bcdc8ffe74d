//! Error against cost: for each order and number of steps, the best split into Np and Nc.

use crate::draw::Target;
use crate::draw::axes::{Axes, Scale, TEXT};
use crate::draw::geometry::{Point, Rect};
use crate::draw::legend::{self, Entry, Sign};
use crate::draw::painter::{Align, Painter};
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

pub fn draw(painter: &mut Painter, area: Rect, report: &TuneReport) -> Vec<Target> {
    let theme = painter.theme;
    // By order, from correction only.
    let mut frontier: [Vec<(f64, &Candidate)>; ORDER + 1] = Default::default();
    for (error, candidate) in report.candidates.iter().filter_map(|candidate| Some((candidate.asymptotic?, candidate)))
    {
        // Candidates come in order of cost.
        let curve = &mut frontier[candidate.order];
        match curve.last_mut().filter(|(_, last)| last.cost() == candidate.cost()) {
            Some(best) if error < best.0 => *best = (error, candidate),
            Some(_) => {}
            None => curve.push((error, candidate)),
        }
    }
    let mut entries: Vec<Entry> = (1..=ORDER).map(|order| (Sign::Method(order - 1), format!("I = {order}"))).collect();
    entries.extend((!frontier[0].is_empty()).then_some((Sign::Dashed(theme.ink), "Correction only".into())));
    let area = legend::draw(painter, area, &entries);
    let budget = report.budget as f64;
    let cost = if budget > 40.0 { Scale::exponents(0.0, budget.log10()) } else { Scale::linear(1.0, budget).whole() };
    let errors = Scale::decades(frontier.iter().flatten().map(|(error, _)| *error), 40.0);
    let axes = Axes::draw(
        painter,
        area,
        (cost.padded(0.03), "Solver steps for each sample, Np + Nc"),
        (errors, &super::error_title(report.measure)),
    );
    let place = |error: f64, candidate: &Candidate| axes.floored(candidate.cost() as f64, error);
    let mut targets = Vec::new();
    painter.clipped(axes.frame, |painter| {
        for order in (0..=ORDER).rev() {
            let curve = || frontier[order].iter().copied();
            let points: Vec<Point> = curve().map(|(error, candidate)| place(error, candidate)).collect();
            if order == 0 {
                painter.dashed(&points, theme.ink, 1.8);
            } else {
                painter.line(&points, theme.method(order - 1), 1.8);
            }
            for (i, ((error, candidate), at)) in curve().zip(points).enumerate() {
                // Orders that tie take turns to show their markers.
                if order > 0 && (budget < 9.0 || i % 4 == order % 4) {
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
            let (shift, align) =
                if at[0] > axes.frame.centre()[0] { (-15.0, Align::Right) } else { (15.0, Align::Left) };
            painter.label(
                &format!("Best: {}", setting(&best)),
                [at[0] + shift, (at[1] + 8.0).min(axes.frame.bottom - 10.0)],
                TEXT + 1.0,
                theme.ink,
                align,
            );
        }
    });
    targets
}
