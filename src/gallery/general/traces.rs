//! A problem in many dimensions: some components over time, and beside each its value now, with zeros marked.

use crate::draw::axes::{Axes, Scale, TEXT, extent};
use crate::draw::geometry::{Point, Rect};
use crate::draw::lanes;
use crate::draw::legend::{Entry, Sign};
use crate::draw::painter::{Align, Painter, text_width};
use crate::draw::theme::{Theme, faded};
use crate::draw::{Drawn, Moment, Scene};
use crate::run::inside::Closeup;

pub struct Traces;

impl Scene for Traces {
    fn draw(&self, painter: &mut Painter, area: Rect, moment: &Moment, _: Option<&Closeup>) -> Drawn {
        draw(painter, area, moment);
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

fn over_time(painter: &mut Painter, area: Rect, moment: &Moment, count: usize) {
    let (theme, recording) = (painter.theme, moment.recording);
    let name = |i: usize| recording.names.as_ref().map_or(format!("x{}", i + 1), |names| names[i].clone());
    let lanes: Vec<_> = (0..count).map(|i| (name(i), recording.ranges[i])).collect();
    lanes::draw(painter, area, moment, &lanes, |painter, lane, i| {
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
        let focus = moment.view.focus;
        let mut played: Vec<Point> = lane.component(&recording.tracks[focus].x, i);
        played.retain(|point| point[0] <= lane.axes.pixel(moment.view.playhead, 0.0)[0]);
        painter.line(&played, theme.method(moment.style(focus)), 1.6);
        for (m, x) in moment.methods().filter_map(|m| Some((m, moment.x(m)?))) {
            painter.marker(lane.axes.pixel(moment.view.playhead, x[i]), moment.style(m), 0.8 * moment.marker_size(m));
        }
    });
}

fn now(painter: &mut Painter, area: Rect, moment: &Moment, count: usize) {
    let (theme, optimum) = (painter.theme, moment.optimum());

    let (low, high) = extent(moment.recording.ranges[..count].iter().flat_map(|(low, high)| [*low, *high, 0.0]))
        .unwrap_or((0.0, 1.0));
    let frame = area.inset(6.0, 0.0, 14.0, 22.0);
    let axes = Axes { frame, x: Scale::linear(low, high).padded(0.06), y: Scale::linear(-(count as f64) + 0.5, 0.5) };
    painter.still(&[low, high], area, |painter| {
        for (share, text) in
            axes.x.ticks(frame.width(), 42.0).into_iter().filter_map(|(share, tick)| Some((share, tick.err()?)))
        {
            let across = frame.left + share * frame.width();
            painter.line(&[[across, frame.top], [across, frame.bottom]], theme.grid, 1.0);
            painter.text(&text, [across, frame.bottom + 11.0], TEXT - 1.0, theme.muted, Align::Centre);
        }
    });
    let (pitch, tracked) = ((frame.height() / count as f64).min(22.0), moment.x(moment.view.focus));
    let noisy = moment.noisy_optimum();
    painter.clipped(frame, |painter| {
        for (i, value) in optimum.iter().take(count).enumerate() {
            let (base, tip) = (axes.pixel(0.0, -(i as f64)), axes.pixel(*value, -(i as f64)));
            painter.rect(
                Rect { left: base[0], right: tip[0], top: base[1] - 0.33 * pitch, bottom: base[1] + 0.33 * pitch },
                faded(theme.tint, 0.4),
            );
            if *value == 0.0 {
                painter.rect(Rect::around(base, 13.0, (0.14 * pitch).max(1.0)), theme.ink);
            }
            if let Some(x) = &noisy {
                let [across, up] = axes.pixel(x[i], -(i as f64));
                painter.line(&[[across, up - 0.45 * pitch], [across, up + 0.45 * pitch]], faded(theme.muted, 0.8), 1.2);
            }
            if let Some(x) = &tracked {
                painter.marker(axes.pixel(x[i], -(i as f64)), moment.style(moment.view.focus), (0.26 * pitch).max(1.2));
            }
        }
    });
}

fn draw(painter: &mut Painter, area: Rect, moment: &Moment) {
    let (left, right) = area.inset(4.0, 30.0, 0.0, 2.0).columns(0.68);
    let n = moment.recording.dimension();
    let count =
        n.min(((left.height() - 22.0) / if n as f64 * 22.0 < left.height() { 20.0 } else { 32.0 }).max(1.0) as usize);
    over_time(painter, left, moment, count);
    now(painter, right, moment, count);
    let (optimum, heading) = (moment.optimum(), area.top + 15.0);
    let zeros = optimum.iter().filter(|x| **x == 0.0).count();
    let narrow = area.width() < 520.0;
    let any_zero = zeros > 0 || moment.recording.names.is_none();
    let now = match (any_zero, narrow) {
        (false, _) => "Now".into(),
        (_, true) => format!("{zeros} of {n} zero"),
        _ => format!("Now: {zeros} of {n} are zero"),
    };
    let shown = if count < n { format!("{count} of {n} components") } else { "Components".into() };
    let about = match (moment.recording.has_two_optima(), narrow) {
        (false, true) => shown,
        (false, false) => format!("{shown} of the optimum, thick where exactly zero"),
        (true, true) => "True optimum; the noisy one in grey".into(),
        (true, false) => {
            let names = format!("{shown} of the true optimum, the noisy one in grey");
            let whole = format!("{names}; thick where exactly zero");
            if text_width(&whole, TEXT) < left.width() { whole } else { names }
        }
    };
    painter.text(&about, [left.left + 8.0, heading], TEXT, painter.theme.muted, Align::Left);
    painter.text(&now, [right.centre()[0] - 4.0, heading], TEXT, painter.theme.muted, Align::Centre);
}
