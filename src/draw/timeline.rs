//! One sample on the clock: what each method does before the sample arrives, how long after it answers, and
//! which moment that answer is for.

use super::Moment;
use super::axes::TEXT;
use super::geometry::Rect;
use super::painter::{Align, Painter, fitted, text_width};
use super::plot_data::PlotData;
use super::theme::{Colour, faded};
use crate::run::recording::Track;
use crate::text::counted;

const HEADING: f64 = 20.0;
/// A narrower timeline has shorter and smaller names.
const WIDE: f64 = 600.0;

fn name_size(wide: bool) -> f64 {
    if wide { TEXT } else { TEXT - 1.5 }
}

/// Times are in sampling times, from the arrival of the sample.
struct Ruler {
    frame: Rect,
    last: f64,
}

impl Ruler {
    fn across(&self, time: f64) -> f64 {
        self.frame.left + (time.min(self.last) + 1.0) / (self.last + 1.0) * self.frame.width()
    }
}

/// When a method predicts and when it corrects. It starts as soon as it has answered the sample before. One
/// that does not fit is drawn as if it had kept up until now.
fn schedule(track: &Track, step: f64) -> [(f64, f64); 2] {
    let [predicting, correcting] = track.steps.map(|steps| steps as f64 * step);
    let start = correcting.min(1.0) - 1.0;
    let free = (start + predicting).max(0.0);
    [(start, start + predicting), (free, free + correcting)]
}

/// The longest of some texts that fits.
fn first_fitting(texts: &[String], size: f64, room: f64) -> &str {
    texts.iter().find(|text| text_width(text, size) + 6.0 <= room).map_or("", String::as_str)
}

/// A block for each step where they can be told apart, and otherwise one for all.
fn steps(painter: &mut Painter, bar: Rect, count: usize, colour: Colour) {
    let pitch = bar.width() / count as f64;
    if pitch < 4.0 {
        return painter.rect(Rect { right: bar.right.max(bar.left + 1.5), ..bar }, colour);
    }
    for left in (0..count).map(|i| bar.left + i as f64 * pitch) {
        painter.rect(Rect { left, right: left + pitch - 1.0, ..bar }, colour);
    }
}

/// The bars, pale where they are still to come.
fn bars(painter: &mut Painter, ruler: &Ruler, moment: &Moment, strength: f64) {
    let (recording, theme) = (moment.recording, painter.theme);
    for (track, row) in rows(ruler, moment) {
        let colour = theme.method(track.style);
        for (((from, to), count), opacity) in
            schedule(track, recording.step_time / recording.ts).into_iter().zip(track.steps).zip([0.4, 1.0])
        {
            if count > 0 && from < ruler.last {
                let bar = Rect { left: ruler.across(from), right: ruler.across(to), ..row };
                steps(painter, bar, if to > ruler.last { 1 } else { count }, faded(colour, opacity * strength));
            }
        }
    }
}

fn rows<'a>(ruler: &Ruler, moment: &Moment<'a>) -> impl Iterator<Item = (&'a Track, Rect)> + use<'a> {
    let (frame, tracks) = (ruler.frame, &moment.recording.tracks);
    let pitch = (frame.height() / tracks.len() as f64).min(26.0);
    let row = move |m: usize| Rect {
        top: frame.top + (m as f64 + 0.1) * pitch,
        bottom: frame.top + (m as f64 + 0.9) * pitch,
        ..frame
    };
    tracks.iter().enumerate().map(move |(m, track)| (track, row(m)))
}

/// When a method's answer is ready and, in a race with a lead, what it aims at. Longest first.
fn readiness(track: &Track, recording: &PlotData) -> [String; 3] {
    let delay = recording.duration(track.timing.delay);
    if !recording.has_lead() {
        [format!("answer ready after {delay}"), format!("ready: {delay}"), delay]
    } else if track.ahead > 0.0 {
        [format!("aims {delay} ahead: on time"), format!("aims {delay} ahead"), "on time".into()]
    } else if track.timing.delay > 0.0 {
        [format!("aims at the sample: {delay} late"), format!("{delay} late"), "late".into()]
    } else {
        ["aims at the sample: on time".into(), "ready at once".into(), "on time".into()]
    }
}

fn words(painter: &mut Painter, area: Rect, ruler: &Ruler, moment: &Moment) {
    let (recording, theme, arrival) = (moment.recording, painter.theme, ruler.across(0.0));
    for (m, (track, row)) in rows(ruler, moment).enumerate() {
        let (up, size) = (row.centre()[1], (row.height() - 1.0).clamp(8.0, TEXT));
        let [(start, idle), (free, ready)] = schedule(track, recording.step_time / recording.ts);
        let [start, idle, free, ready] = [start, idle, free, ready].map(|time| ruler.across(time));
        let ink = if m == moment.view.focus { theme.ink } else { theme.muted };
        painter.marker([area.left + 15.0, up], track.style, 0.36 * size);
        let (wide, room) = (area.width() > WIDE, row.left - area.left - 30.0);
        let small = size.min(name_size(wide));
        let name = track.short_label(!wide || text_width(&track.label, small) > room);
        painter.text(&fitted(&name, small, room), [area.left + 26.0, up], small, ink, Align::Left);

        let doing =
            |verb: &str, count: usize| [format!("{verb}, {}", counted(count, "step")), verb.into(), count.to_string()];
        let (predicting, correcting) = (doing("predicting", track.steps[0]), doing("correcting", track.steps[1]));
        // A method that only corrects has been idle since its last answer.
        let resting = if idle > start { idle } else { start };
        for (texts, from, to) in [(&predicting[..], start, idle), (&correcting, free, ready)] {
            let text = first_fitting(texts, size, to - from - 14.0);
            if text.len() > 3 {
                painter.label(text, [0.5 * (from + to), up], size - 1.0, theme.ink, Align::Centre);
            }
        }
        painter.text(
            first_fitting(&["idle".into()], size, arrival - resting),
            [0.5 * (resting + arrival), up],
            size,
            theme.muted,
            Align::Centre,
        );
        if start - row.left > 1.0 {
            let last = ["still correcting the last sample".into(), "last sample".into()];
            painter.text(
                first_fitting(&last, size, start - row.left),
                [0.5 * (row.left + start), up],
                size,
                theme.muted,
                Align::Centre,
            );
        }

        let needed = (track.steps[0] + track.steps[1]) as f64 * recording.step_time;
        let (verdicts, colour) = if track.timing.fits {
            (readiness(track, recording), ink)
        } else {
            painter.outline(&Rect { left: start, right: ready, ..row }.corners(), theme.alarm, 1.6);
            (
                [format!("overruns: needs {}", recording.duration(needed)), "overruns Ts".into(), "overruns".into()],
                theme.alarm,
            )
        };
        painter.line(&[[ready, row.top - 1.0], [ready, row.bottom + 1.0]], colour, 1.6);
        let mut taken = ready;
        if recording.has_lead() && track.timing.fits {
            let aim = ruler.across(track.ahead);
            painter.flag([aim, row.bottom + 1.0], row.height() + 2.0, theme.ink);
            taken = taken.max(aim + 9.0);
        }
        // Short of the next sample's line, if any of them fits there.
        let fitting = [ruler.across(1.0) - 4.0, area.right].map(|end| first_fitting(&verdicts, size, end - taken));
        let text = fitting.into_iter().find(|text| !text.is_empty()).unwrap_or_default();
        painter.label(text, [taken + 6.0, up], size, colour, Align::Left);
    }
}

fn backdrop(painter: &mut Painter, area: Rect, ruler: &Ruler, moment: &Moment) {
    let (theme, frame, up) = (painter.theme, ruler.frame, area.top + 0.55 * HEADING);
    let [before, arrival, next] = [-1.0, 0.0, 1.0].map(|time| ruler.across(time));
    for (track, row) in rows(ruler, moment) {
        let [(start, _), _] = schedule(track, moment.recording.step_time / moment.recording.ts);
        painter.rect(Rect { right: ruler.across(start), ..row }, faded(theme.grid, 0.7));
    }
    let bottom = rows(ruler, moment).last().map_or(frame.bottom, |(_, row)| row.bottom + 2.0);
    painter.line(&[[arrival, frame.top - 2.0], [arrival, bottom]], theme.ink, 1.6);
    painter.text("the sample arrives", [arrival, up], TEXT, theme.ink, Align::Centre);
    let room = 0.5 * (arrival - before) + 0.5 * (arrival - before - text_width("the sample arrives", TEXT));
    painter.text(
        first_fitting(&["waiting for the sample".into(), "waiting".into()], TEXT, room),
        [before, up],
        TEXT,
        theme.muted,
        Align::Left,
    );
    painter.line(&[[next, frame.top - 2.0], [next, bottom]], theme.muted, 1.0);
    let texts = [format!("next sample, {} later", moment.recording.duration(moment.recording.ts)), "the next".into()];
    painter.text(
        first_fitting(&texts, TEXT, 2.0 * (area.right - next).min(next - arrival - 56.0)),
        [next, up],
        TEXT,
        theme.muted,
        Align::Centre,
    );
    painter.text(
        first_fitting(&["One sample".into()], TEXT, frame.left - area.left - 10.0),
        [area.left + 10.0, up],
        TEXT,
        theme.ink,
        Align::Left,
    );
}

pub fn draw(painter: &mut Painter, area: Rect, moment: &Moment) {
    let (recording, wide) = (moment.recording, area.width() > WIDE);
    let ends = recording.tracks.iter().map(|track| schedule(track, recording.step_time / recording.ts)[1].1);
    let names = recording.tracks.iter().map(|track| text_width(&track.short_label(!wide), name_size(wide)) + 31.0);
    let least = if wide { 190.0 } else { 118.0 };
    let ruler = Ruler {
        frame: area.inset(
            names.fold(0.0, f64::max).min(if wide { 0.3 } else { 0.42 } * area.width()).max(least),
            HEADING,
            if wide { 0.15 * area.width() } else { 54.0 },
            3.0,
        ),
        last: ends.fold(1.0, f64::max).min(1.6),
    };
    // The ruler spans two sampling times, so it follows every second sample.
    let running = moment.view.clock_runs && !painter.export;
    let now = if running { ruler.across(moment.view.playhead % 2.0 - 1.0) } else { area.right };
    painter.still(&[], area, |painter| backdrop(painter, area, &ruler, moment));
    for (part, strength) in [(Rect { right: now, ..area }, 1.0), (Rect { left: now, ..area }, 0.45)] {
        painter.still(&[], part, |painter| bars(painter, &ruler, moment, strength));
    }
    painter.still(&[moment.view.focus as f64], area, |painter| words(painter, area, &ruler, moment));
    if running {
        painter.line(&[[now, ruler.frame.top], [now, ruler.frame.bottom]], painter.theme.tint, 2.0);
    }
}
