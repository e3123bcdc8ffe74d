//! Which constraints bind at each sample, and which the selected method expected to while it waited.

use crate::draw::axes::TEXT;
use crate::draw::geometry::Rect;
use crate::draw::legend::{self, Entry, Sign};
use crate::draw::painter::{Align, Painter, fitted, text_width};
use crate::draw::theme::{Colour, Theme, faded};
use crate::draw::window::Window;
use crate::draw::{Drawn, Moment, Scene};
use crate::run::constraints::side_of;
use crate::run::inside::Closeup;
use crate::text::number;

/// The least width of a sample and the least height of a constraint, in pixels.
const COLUMN: f64 = 11.0;
const ROW: f64 = 5.0;

pub struct ActiveConstraints {
    /// Of A. The bounds on x come after them.
    pub rows: usize,
}

/// At a lower bound, and at an upper one.
fn shades(theme: &Theme) -> [Colour; 2] {
    [faded(theme.tint, 0.28), faded(theme.ink, 0.42)]
}

/// The frames from which a picture of a long run chooses its constraints and takes its mean.
fn surveyed(moment: &Moment) -> impl Iterator<Item = usize> + use<> {
    let frames = moment.recording.w.len();
    (1..frames).step_by(frames / 300 + 1)
}

/// The selected method's mean number of constraints that it expected wrongly. None for a program.
fn mean_misses(moment: &Moment) -> Option<f64> {
    let (truth, expected) = (&moment.recording.w, &moment.recording.tracks[moment.view.focus].expected);
    let misses = |frame: usize| {
        Some(truth.get(frame)?.iter().zip(expected.get(frame)?).filter(|(w, side)| side_of(**w) != **side).count())
    };
    let (count, total) =
        surveyed(moment).filter_map(misses).fold((0, 0), |(count, total), misses| (count + 1, total + misses));
    (count > 0).then(|| total as f64 / f64::from(count))
}

impl ActiveConstraints {
    fn name(&self, i: usize) -> String {
        if i < self.rows { format!("row {}", i + 1) } else { format!("x{}", i - self.rows + 1) }
    }

    /// All of them if there is room, and otherwise those that bind most often, in their own order.
    fn shown(moment: &Moment, most: usize) -> Vec<usize> {
        let (w, mut all) = (&moment.recording.w, (0..moment.recording.w.width).collect::<Vec<_>>());
        if all.len() > most {
            let mut counts = vec![0; w.width];
            for frame in surveyed(moment).filter_map(|frame| w.get(frame)) {
                counts.iter_mut().zip(frame).for_each(|(count, w)| *count -= i32::from(*w != 0.0));
            }
            all.sort_by_key(|i| counts[*i]);
            all.truncate(most.min(counts.iter().filter(|count| **count != 0).count().max(8)));
            all.sort_unstable();
        }
        all
    }

    fn heading(painter: &mut Painter, area: Rect, moment: &Moment, shown: usize) {
        let (all, track) = (moment.recording.w.width, &moment.recording.tracks[moment.view.focus]);
        let what = if shown < all {
            format!("The {shown} most active of {all} constraints")
        } else {
            "Active constraints".into()
        };
        let misses = mean_misses(moment).map(|mean| number((100.0 * mean).round() / 100.0));
        let long = misses.iter().flat_map(|mean| {
            [format!("{what}. “{}” gets {mean} wrong a sample", track.label), format!("{what}: {mean} wrong a sample")]
        });
        let text = long.into_iter().find(|text| text_width(text, TEXT) < area.width() - 20.0);
        let text = text.unwrap_or_else(|| fitted(&what, TEXT, area.width() - 20.0));
        painter.text(&text, [area.left + 12.0, area.top + 15.0], TEXT, painter.theme.muted, Align::Left);
    }
}

impl Scene for ActiveConstraints {
    fn draw(&self, painter: &mut Painter, area: Rect, moment: &Moment, _: Option<&Closeup>) -> Drawn {
        let (theme, recording, below) = (painter.theme, moment.recording, area.inset(4.0, 24.0, 0.0, 0.0));
        let below = if painter.export { below } else { legend::draw(painter, below, &self.key(&theme, moment)) };
        let frame = below.inset(48.0, 2.0, 10.0, 22.0);
        let shown = Self::shown(moment, ((frame.height() / ROW) as usize).max(1));
        Self::heading(painter, area, moment, shown.len());
        let window = Window::every_frame(moment, (frame.width() / COLUMN) as usize);
        let (samples, height) = (window.samples(), frame.height() / shown.len() as f64);
        let across = |k: f64| frame.left + samples.share(k) * frame.width();
        for (share, text) in moment
            .sample_ticks(samples, frame.width(), 70.0)
            .into_iter()
            .filter_map(|(share, tick)| Some((share, tick.err()?)))
        {
            painter.text(
                &text,
                [frame.left + share * frame.width(), frame.bottom + 11.0],
                TEXT - 1.0,
                theme.muted,
                Align::Centre,
            );
        }
        painter.text("k", [area.left + 14.0, frame.bottom + 11.0], TEXT - 1.0, theme.muted, Align::Centre);
        for (place, i) in shown.iter().enumerate().step_by((15.0 / height).ceil() as usize) {
            let up = frame.top + (place as f64 + 0.5) * height;
            painter.text(&self.name(*i), [frame.left - 6.0, up], TEXT - 1.0, theme.muted, Align::Right);
        }
        let (track, stride) = (&recording.tracks[moment.view.focus], recording.stride as f64);
        let (colour, half) = (theme.method(track.style), 0.5 * (across(stride) - across(0.0)));
        painter.outline(&frame.corners(), theme.grid, 1.0);
        painter.clipped(frame, |painter| {
            for (k, w) in window.frames().filter_map(|k| Some((k, recording.w.get(k)?))) {
                let expected = track.expected.get(k).filter(|_| k > 0 && k as f64 <= moment.position + 1.0);
                for (place, &i) in shown.iter().enumerate() {
                    let (middle, side) =
                        ([across(k as f64 * stride), frame.top + (place as f64 + 0.5) * height], side_of(w[i]));
                    if side != 0.0 {
                        let cell = Rect::around(middle, half - 0.5, 0.5 * height - 0.5);
                        painter.rect(cell, shades(&theme)[usize::from(side < 0.0)]);
                    }
                    if expected.is_some_and(|expected| expected[i] != side) {
                        painter.disc(middle, (0.36 * height).min(0.7 * half).clamp(2.0, 4.5), colour);
                    }
                }
            }
            let now = across(moment.view.playhead);
            painter.line(&[[now, frame.top], [now, frame.bottom]], theme.ink, 1.2);
        });
        Drawn::default()
    }

    fn key(&self, theme: &Theme, moment: &Moment) -> Vec<Entry> {
        let ([lower, upper], track) = (shades(theme), &moment.recording.tracks[moment.view.focus]);
        let wrong =
            (track.expected.width > 0).then(|| (Sign::Dot(theme.method(track.style)), "Predicted wrongly".into()));
        [(Sign::Patch(lower), "At lower".into()), (Sign::Patch(upper), "At upper".into())]
            .into_iter()
            .chain(wrong)
            .collect()
    }

    fn words(&self) -> &'static str {
        "Which constraints are active at each sample, and those that the selected method predicted wrongly"
    }
}
