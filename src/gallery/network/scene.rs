//! The agents and their links, beside every agent's estimate round the optimum.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, TAU};

use foretrack_core::linalg::{add_scaled, norm};
use foretrack_core::network::Loss;

use super::NetworkSpec;
use super::sensors::{SensorsSpec, round};
use crate::draw::axes::{Scale, TEXT, multiples};
use crate::draw::geometry::{Camera, Point, Rect, polar, towards};
use crate::draw::legend::{Entry, Sign};
use crate::draw::painter::{Align, Painter};
use crate::draw::theme::{Theme, faded};
use crate::draw::{Drawn, Link, Moment, Scene};
use crate::run::inside::Closeup;

/// More links than these cannot be told apart to be clicked, and more than these are not drawn.
const MOST_CLICKED: usize = 200;
const MOST_DRAWN: usize = 5_000;
/// The estimates that are drawn, for each method.
const MOST_ESTIMATES: usize = 40;
const BREAK: Point = [f64::NAN; 2];

/// The plane, stretched across where the scene is wide.
#[derive(Clone, Copy)]
struct View {
    camera: Camera,
    stretch: f64,
}

impl View {
    fn fitting(places: &[Point], area: Rect) -> Self {
        let stretch = (0.85 * area.width() / area.height()).clamp(1.0, 1.9);
        let points = places.iter().copied().chain([[-0.6; 2], [0.6; 2]]).map(|[x, y]| [stretch * x, y]);
        Self { camera: Camera::fitting(points, area), stretch }
    }

    fn pixel(&self, point: &[f64]) -> Point {
        self.camera.pixel(&[self.stretch * point[0], point[1]])
    }
}

pub struct NetworkScene {
    places: Vec<Point>,
    /// Each with whether it is cut.
    links: Vec<([usize; 2], bool)>,
    loss: Loss,
    sensors: Option<SensorsSpec>,
}

impl Scene for NetworkScene {
    fn draw(&self, painter: &mut Painter, area: Rect, moment: &Moment, _: Option<&Closeup>) -> Drawn {
        let (left, right) = area.inset(0.0, 26.0, 0.0, 22.0).columns(if area.width() < 520.0 { 0.54 } else { 0.6 });
        let margin = if self.places.len() > 24 { 10.0 } else { 16.0 };
        let view = View::fitting(&self.places, left.inset(margin, margin, margin, margin));
        let at: Vec<Point> = self.places.iter().map(|place| view.pixel(place)).collect();
        painter.still(&[], area, |painter| self.draw_links(painter, view, &at));
        let lost = self.losses(painter, moment, &at);
        self.agents(painter, moment, view, &at);
        self.estimates(painter, right, moment);
        self.captions(painter, [left, right], lost, moment.recording.has_two_optima());
        let link = |(agents, cut): &([usize; 2], bool)| Link {
            agents: *agents,
            ends: agents.map(|agent| at[agent]),
            cut: *cut,
        };
        Drawn {
            links: self.links.iter().filter(|_| self.links.len() <= MOST_CLICKED).map(link).collect(),
            ..Drawn::default()
        }
    }

    fn key(&self, theme: &Theme, _: &Moment) -> Vec<Entry> {
        let path = self.sensors.as_ref().map(|_| (Sign::Dashed(theme.tint), "The target's path".into()));
        [(Sign::Line(theme.muted, 1.5), "Link".into()), (Sign::Line(theme.alarm, 2.0), "Message lost".into())]
            .into_iter()
            .chain(path)
            .collect()
    }

    fn wants_ruler(&self) -> bool {
        true
    }

    fn words(&self) -> &'static str {
        match (self.sensors.is_some(), self.links.len() <= MOST_CLICKED) {
            (true, true) => {
                "Sensors locate a target from synthetic data, talking only over their links. Click a link to cut it"
            }
            (true, false) => "Sensors locate a target from synthetic data, talking only over their links",
            (false, true) => {
                "Agents that talk only over their links, and each one's estimate round the optimum. Click a link to cut it"
            }
            (false, false) => "Agents that talk only over their links, and each one's estimate round the optimum",
        }
    }
}

impl NetworkScene {
    pub fn new(spec: &NetworkSpec) -> Self {
        let ring = || round(spec.agents.as_ref().map_or(0, Vec::len)).collect();
        Self {
            places: spec.sensors.as_ref().map_or_else(ring, SensorsSpec::places),
            links: spec.links(),
            loss: spec.loss(),
            sensors: spec.sensors.clone(),
        }
    }

    fn radius(&self, view: View) -> f64 {
        (0.36 * view.camera.zoom / (self.places.len() as f64).sqrt())
            .min(1.6 * view.camera.zoom / self.places.len().min(60) as f64)
            .clamp(1.5, 11.0)
    }

    fn draw_links(&self, painter: &mut Painter, view: View, at: &[Point]) {
        let (theme, crowded) = (painter.theme, self.links.len() > 4 * at.len() || at.len() > 100);
        if let Some(sensors) = &self.sensors {
            let lap: Vec<Point> =
                (0..=160).map(|i| view.pixel(&sensors.target(sensors.period() * f64::from(i) / 160.0))).collect();
            painter.dashed(&lap, faded(theme.tint, 0.7), 1.0);
        }
        let whole = self.links.iter().filter(|(_, cut)| !cut).take(MOST_DRAWN);
        let lines: Vec<Point> = whole.flat_map(|([i, j], _)| [at[*i], at[*j], BREAK]).collect();
        painter.line(&lines, faded(theme.muted, if crowded { 0.3 } else { 0.6 }), if crowded { 0.8 } else { 1.6 });
        // A cut link leaves a stub at each end.
        for ([i, j], _) in self.links.iter().filter(|(_, cut)| *cut) {
            let [a, b] = [at[*i], at[*j]];
            painter.line(&[a, towards(a, b, 0.33), BREAK, towards(a, b, 0.67), b], faded(theme.muted, 0.35), 1.2);
        }
    }

    /// Marks the links that failed in the selected method's latest round, and returns how many they are.
    fn losses(&self, painter: &mut Painter, moment: &Moment, at: &[Point]) -> usize {
        let rounds: usize = moment.recording.tracks[moment.view.focus].steps.iter().sum();
        let Some(round) = (moment.view.playhead as u64 * rounds as u64).checked_sub(1) else { return 0 };
        let whole = || self.links.iter().filter(|(_, cut)| !cut).map(|(ends, _)| ends.map(|agent| at[agent]));
        let mut working = vec![true; whole().count()];
        self.loss.draw(round, &mut working);
        let lost: Vec<[Point; 2]> = whole().zip(working).filter(|(_, works)| !works).map(|(ends, _)| ends).collect();
        let (alarm, few) = (painter.theme.alarm, self.links.len() <= MOST_CLICKED);
        let lines: Vec<Point> = lost.iter().take(MOST_CLICKED).flat_map(|[a, b]| [*a, *b, BREAK]).collect();
        painter.line(&lines, faded(alarm, 0.55), if few { 1.6 } else { 0.8 });
        let cross = |[a, b]: &[Point; 2]| {
            let arm = |turn: f64| polar(towards(*a, *b, 0.5), 5.5, turn * FRAC_PI_4);
            [arm(1.0), arm(5.0), BREAK, arm(3.0), arm(7.0), BREAK]
        };
        painter.line(&lost.iter().filter(|_| few).flat_map(cross).collect::<Vec<_>>(), alarm, 2.0);
        lost.len()
    }

    fn agents(&self, painter: &mut Painter, moment: &Moment, view: View, at: &[Point]) {
        let (theme, radius, style) = (painter.theme, self.radius(view), moment.style(moment.view.focus));
        let estimates = moment.x(moment.view.focus).filter(|_| self.sensors.is_some()).unwrap_or_default();
        let every = at.len().div_ceil(MOST_ESTIMATES);
        let sights = || estimates.chunks_exact(2).map(|x| view.pixel(x)).zip(at).step_by(every);
        painter.line(
            &sights().flat_map(|(x, at)| [*at, x, BREAK]).collect::<Vec<_>>(),
            faded(theme.method(style), 0.22),
            1.0,
        );
        painter.still(&[], painter.clip, |painter| {
            for (i, at) in at.iter().enumerate() {
                painter.disc(*at, radius, theme.paper);
                painter.ring(*at, radius, theme.ink, 1.3);
                if radius >= 8.0 {
                    painter.text(&i.to_string(), *at, TEXT - 2.0, theme.ink, Align::Centre);
                }
            }
        });
        let Some(sensors) = &self.sensors else { return };
        painter.star(
            view.pixel(&sensors.target(moment.view.playhead * moment.recording.ts)),
            13.0,
            5,
            0.45,
            FRAC_PI_2,
            theme.ink,
        );
        sights().for_each(|(x, _)| painter.marker(x, style, 3.2));
    }

    /// Whole decades that hold one agent's share of each method's error, from the start to the end.
    fn decades(&self, moment: &Moment) -> Scale {
        let (share, done) = ((self.places.len() as f64).sqrt().recip(), moment.recording.done);
        let sound = moment.methods().filter(|m| !moment.recording.tracks[*m].diverged);
        let ends = sound
            .filter_map(|m| Some(moment.errors(m).extremes(done / 2, done)?.1))
            .flat_map(|error| [error, 0.3 * error]);
        Scale::decades(ends.chain([moment.recording.size, 0.1 * moment.recording.size]).map(|error| share * error), 8.0)
    }

    /// With a ring for each decade of error. In the plane each direction is the real one, and otherwise an agent's own.
    fn estimates(&self, painter: &mut Painter, area: Rect, moment: &Moment) {
        let (theme, scale, count) = (painter.theme, self.decades(moment), self.places.len());
        let (centre, radius) = (area.centre(), (0.5 * area.width().min(area.height()) - 6.0).max(10.0));
        let reach = |error: f64| radius * (0.12 + 0.88 * scale.share(error)).clamp(0.0, 1.0);
        let (low, high) = scale.ends();
        painter.still(&[low, high], area, |painter| {
            painter.disc(centre, radius, faded(theme.tint, 0.05));
            multiples(low, high, 1.0)
                .for_each(|exponent| painter.ring(centre, reach(10.0_f64.powf(exponent)), faded(theme.tint, 0.3), 1.0));
            let every = (27.0 * (high - low) / radius).ceil();
            for exponent in multiples(low + 0.5, high, 1.0).filter(|exponent| (high - exponent) % every == 0.0) {
                let at = polar(centre, reach(10.0_f64.powf(exponent)), 1.5 * FRAC_PI_4);
                painter.rect(Rect::around(at, 15.0, 7.0), faded(theme.paper, 0.75));
                painter.power(exponent as i32, [at[0] + 13.0, at[1] + 1.0], TEXT - 1.0, theme.muted);
            }
            painter.target(centre, 5.5, theme.ink);
        });
        let (size, frame) = (moment.recording.dimension() / count, moment.position as usize);
        let place = |offset: &[f64], agent: usize| {
            let angle =
                if size == 2 { offset[1].atan2(offset[0]) } else { FRAC_PI_2 - TAU * agent as f64 / count as f64 };
            polar(centre, reach(norm(offset)), angle)
        };
        let (others, mut offset) = (moment.methods().filter(|m| *m != moment.view.focus), Vec::new());
        for m in others.chain([moment.view.focus]) {
            if moment.offset(m, frame, moment.recording.dimension(), &mut offset).is_none() {
                continue;
            }
            for (i, own) in offset.chunks_exact(size).enumerate().step_by(count.div_ceil(MOST_ESTIMATES)) {
                let mark = (radius / 34.0).clamp(2.2, 4.2) * if m == moment.view.focus { 1.15 } else { 0.85 };
                painter.marker(place(own, i), moment.style(m), mark);
            }
        }
        if let Some((noisy, truth)) = moment.recording.optimum.get(frame).zip(moment.recording.truth.get(frame)) {
            noisy.clone_into(&mut offset);
            add_scaled(&mut offset, -1.0, truth);
            painter.cross(place(&offset[..size], 0), 8.0, theme.ink);
        }
    }

    fn captions(&self, painter: &mut Painter, [left, right]: [Rect; 2], lost: usize, noisy: bool) {
        let (theme, narrow) = (painter.theme, right.width() < 240.0);
        let links = self.links.iter().filter(|(_, cut)| !cut).count();
        let target = if self.sensors.is_some() && !narrow { ", and the target ★" } else { "" };
        let lines = [
            (format!("{} agents, {links} links{target}", self.places.len()), left, true, theme.ink),
            (
                match (noisy, narrow) {
                    (false, true) => "Their estimates",
                    (false, false) => "Each agent's estimate, round the optimum",
                    (true, true) => "Round true x*; × is noisy x*",
                    (true, false) => "Round the true optimum; × is the noisy one",
                }
                .into(),
                right,
                true,
                theme.ink,
            ),
            (
                if self.loss.probability > 0.0 { format!("× {lost} lost in the last round") } else { String::new() },
                left,
                false,
                theme.alarm,
            ),
            (
                if narrow { "A ring is a factor of 10" } else { "Each ring is ten times closer" }.into(),
                right,
                false,
                theme.muted,
            ),
        ];
        for (text, area, above, colour) in lines {
            painter.text(
                &text,
                [area.centre()[0], if above { area.top - 12.0 } else { area.bottom + 10.0 }],
                TEXT,
                colour,
                Align::Centre,
            );
        }
    }
}
