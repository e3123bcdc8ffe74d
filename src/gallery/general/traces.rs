//! A problem in many dimensions: some components over time, with zeros marked and each method's error enlarged.

use crate::draw::axes::TEXT;
use crate::draw::exaggeration::Exaggeration;
use crate::draw::geometry::{Point, Rect};
use crate::draw::lanes::{self, Lane};
use crate::draw::legend::{Entry, Sign};
use crate::draw::painter::{Align, Painter, text_width};
use crate::draw::theme::{Theme, faded};
use crate::draw::{Drawn, Moment, Scene};
use crate::run::inside::Closeup;

/// The points of a lane for which a method's recent path is drawn.
const TRAIL: usize = 24;

pub struct Traces {
    /// Of components that a penalty switches off together.
    pub groups: Vec<Vec<usize>>,
}

impl Scene for Traces {
    fn draw(&self, painter: &mut Painter, area: Rect, moment: &Moment, _: Option<&Closeup>) -> Drawn {
        let (room, n) = (area.inset(4.0, 30.0, 0.0, 2.0), moment.recording.dimension());
        let pitch = if self.groups.is_empty() && n as f64 * 22.0 > room.height() { 44.0 } else { 20.0 };
        let count = n.min(((room.height() - 22.0) / pitch).max(1.0) as usize);
        let spans = moment.recording.ranges[..count].iter().map(|(low, high)| high - low);
        // An error is spread over all the components, and a record's columns may each have their own units.
        let typical = spans.clone().sum::<f64>() / count as f64;
        let least = spans.filter(|span| *span > 0.0).fold(typical, f64::min).max(0.2 * typical);
        let exaggeration = if moment.view.magnified || moment.recording.names.is_none() {
            Exaggeration::of_errors(moment, 0.32 * least * (n as f64).sqrt())
        } else {
            Exaggeration { factor: 1.0 }
        };
        let grouped = self.groups.iter().any(|group| group.iter().any(|i| *i < count)) && area.width() > 420.0;
        let plot = room.inset(0.0, 0.0, if grouped { 74.0 } else { 0.0 }, 0.0);
        over_time(painter, plot, moment, count, exaggeration);
        if grouped {
            self.brackets(painter, Rect { left: plot.right - 6.0, bottom: room.bottom - 22.0, ..room }, moment, count);
        }
        heading(painter, area, moment, count, exaggeration);
        Drawn::default()
    }

    fn key(&self, theme: &Theme, moment: &Moment) -> Vec<Entry> {
        let noisy = moment.recording.has_two_optima();
        let mut entries = vec![
            (Sign::Patch(faded(theme.tint, 0.4)), if noisy { "True optimum" } else { "Optimum" }.into()),
            (Sign::Line(theme.ink, 4.0), "Exactly zero".into()),
        ];
        entries.extend(noisy.then(|| (Sign::Line(faded(theme.muted, 0.6), 1.0), "Noisy optimum".into())));
        entries
    }

    fn words(&self) -> &'static str {
        "Components of the optimum over time, with those that are exactly zero marked"
    }
}

impl Traces {
    /// A bracket beside each run of lanes that are in one group, which says whether that is switched off now.
    fn brackets(&self, painter: &mut Painter, area: Rect, moment: &Moment, count: usize) {
        let (theme, optimum, height) = (painter.theme, moment.optimum(), area.height() / count as f64);
        let group_of = |i: &usize| self.groups.iter().position(|group| group.contains(i));
        let lanes: Vec<usize> = (0..count).collect();
        for run in lanes.chunk_by(|a, b| group_of(a) == group_of(b)) {
            let Some(group) = group_of(&run[0]) else { continue };
            let [top, bottom] = [run[0], run[0] + run.len()].map(|edge| area.top + edge as f64 * height);
            let is_off = self.groups[group].iter().all(|i| optimum[*i] == 0.0);
            let (colour, [left, right]) = (if is_off { theme.ink } else { theme.muted }, [area.left, area.left + 6.0]);
            let bracket = [[left, top + 3.0], [right, top + 3.0], [right, bottom - 3.0], [left, bottom - 3.0]];
            painter.line(&bracket, colour, if is_off { 2.6 } else { 1.2 });
            let (name, middle) = (format!("Group {}", group + 1), 0.5 * (top + bottom));
            let lines =
                if bottom - top > 34.0 { vec![&name[..], if is_off { "off" } else { "on" }] } else { vec![&name[..]] };
            for (i, line) in lines.iter().enumerate() {
                let up = middle + 15.0 * (i as f64 - 0.5 * (lines.len() - 1) as f64);
                painter.text(line, [right + 6.0, up], TEXT, colour, Align::Left);
            }
        }
    }
}

/// A method's first components at the last points of a window, with their errors enlarged.
fn trail(moment: &Moment, lane: &Lane, method: usize, count: usize, factor: f64) -> Vec<(f64, Vec<f64>)> {
    let played: Vec<usize> = lane.window.frames().filter(|frame| *frame as f64 <= moment.position).collect();
    let at = |frame: &usize| {
        let (mut x, recording) = (Vec::new(), moment.recording);
        moment.offset(method, *frame, count, &mut x)?;
        x.iter_mut().zip(recording.true_optimum().get(*frame)?).for_each(|(x, optimum)| *x = optimum + factor * *x);
        Some(((frame * recording.stride) as f64, x))
    };
    played[played.len().saturating_sub(TRAIL)..].iter().filter_map(at).collect()
}

fn over_time(painter: &mut Painter, area: Rect, moment: &Moment, count: usize, exaggeration: Exaggeration) {
    let (theme, recording, optimum) = (painter.theme, moment.recording, moment.optimum());
    let name = |i: usize| recording.names.as_ref().map_or(format!("x{}", i + 1), |names| names[i].clone());
    let lanes: Vec<_> = (0..count).map(|i| (name(i), recording.ranges[i])).collect();
    let now: Vec<_> = moment.methods().map(|m| exaggeration.place(moment, m, &optimum[..count])).collect();
    let mut trails = Vec::new();
    lanes::draw(painter, area, moment, &lanes, |painter, lane, i| {
        if i == 0 {
            trails.extend(moment.methods().map(|m| trail(moment, lane, m, count, exaggeration.factor)));
        }
        let (optimum, zero) = (lane.component(recording.true_optimum(), i), lane.axes.pixel(0.0, 0.0)[1]);
        if let [first, .., last] = optimum[..] {
            painter.polygon(&[&optimum[..], &[[last[0], zero], [first[0], zero]]].concat(), faded(theme.tint, 0.16));
        }
        if recording.has_two_optima() {
            painter.line(&lane.component(&recording.optimum, i), faded(theme.muted, 0.6), 1.0);
        }
        painter.line(&optimum, faded(theme.ink, 0.7), 1.2);
        let zeros =
            lane.curve(|frame| Some(if recording.true_optimum().get(frame)?[i] == 0.0 { 0.0 } else { f64::NAN }));
        painter.line(&zeros, theme.ink, 4.0);
        for (m, x) in now.iter().enumerate().filter_map(|(m, x)| Some((m, x.as_ref()?))) {
            let here = lane.axes.pixel(moment.view.playhead, x[i]);
            let line: Vec<Point> = trails[m].iter().map(|(k, x)| lane.axes.pixel(*k, x[i])).chain([here]).collect();
            painter.line(&line, theme.method(moment.style(m)), 1.6);
            painter.marker(here, moment.style(m), 0.75 * moment.marker_size(m));
        }
    });
}

fn heading(painter: &mut Painter, area: Rect, moment: &Moment, count: usize, exaggeration: Exaggeration) {
    let (n, up) = (moment.recording.dimension(), area.top + 15.0);
    let zeros = moment.optimum().iter().filter(|x| **x == 0.0).count();
    let whose = if moment.recording.has_two_optima() { "true optimum (noisy in grey)" } else { "optimum" };
    let shown = if count < n { format!("{count} of {n} components") } else { "Components".into() };
    let short = format!("{shown} of the {whose}");
    let long = if zeros > 0 || moment.recording.names.is_none() {
        format!("{short}; thick where zero. Zero now: {zeros} of {n}")
    } else {
        short.clone()
    };
    let room = area.width() - if exaggeration.factor > 1.0 { 190.0 } else { 20.0 };
    let text = [long, short, shown].into_iter().find(|text| text_width(text, TEXT) < room).unwrap_or_default();
    painter.text(&text, [area.left + 12.0, up], TEXT, painter.theme.muted, Align::Left);
    exaggeration.label(painter, "Errors", [area.right - 10.0, up]);
}
