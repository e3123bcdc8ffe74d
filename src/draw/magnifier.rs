//! The neighbourhood of the optimum, with a logarithmic radius: a ring for each decade of error.
//!
//! In the plane a method's direction is its real one. In more dimensions it is the angle between its
//! error and the optimum's motion, so that lagging shows as "behind".

use std::f64::consts::{FRAC_PI_4, PI};

use foretrack_core::linalg::{add_scaled, dot, norm, sum};

use super::Moment;
use super::axes::{TEXT, multiples};
use super::error::error_scale;
use super::geometry::{Point, Rect, polar, towards};
use super::painter::{Align, Painter};
use super::theme::faded;

/// The optimum's last move before a frame.
fn motion(moment: &Moment, frame: usize) -> Option<Vec<f64>> {
    let optimum = moment.recording.true_optimum();
    let mut motion = optimum.get(frame.max(1))?.to_vec();
    add_scaled(&mut motion, -1.0, optimum.get(frame.max(1) - 1)?);
    Some(motion).filter(|motion| norm(motion) > 0.0)
}

/// The direction of a method's error. `offset` is a buffer.
fn angle(
    moment: &Moment,
    method: usize,
    frame: usize,
    motion: Option<&[f64]>,
    planar: bool,
    offset: &mut Vec<f64>,
) -> Option<f64> {
    moment.offset(method, frame, offset)?;
    if planar {
        return Some(offset[1].atan2(offset[0]));
    }
    let Some(motion) = motion else { return Some(PI) };
    let (product, length) = (dot(offset, motion), norm(motion));
    add_scaled(offset, -product / (length * length), motion);
    Some(norm(offset).copysign(sum(offset)).atan2(product / length))
}

pub fn draw(painter: &mut Painter, area: Rect, moment: &Moment, planar: bool) {
    let theme = painter.theme;
    let disc = area.inset(0.0, 0.0, 0.0, 16.0);
    let (centre, radius) = (disc.centre(), (0.5 * disc.width().min(disc.height()) - 10.0).max(10.0));
    let scale = error_scale(moment, false);
    let (low, high) = scale.ends();
    let core = 0.14 * radius;
    let reach = |error: f64| (core + scale.share(error) * (radius - core)).clamp(0.0, radius + 4.0);
    painter.still(&[low, high], area, |painter| {
        painter.disc(centre, radius, faded(theme.tint, 0.05));
        for exponent in multiples(low, high, 1.0) {
            painter.ring(centre, reach(10.0_f64.powf(exponent)), faded(theme.tint, 0.3), 1.0);
        }
        let every = (22.0 * (high - low) / (radius - core)).ceil();
        for exponent in multiples(low + 0.5, high, 1.0).filter(|exponent| (high - exponent) % every == 0.0) {
            let at = polar(centre, reach(10.0_f64.powf(exponent)), FRAC_PI_4 * 1.5);
            painter.rect(Rect::around(at, 15.0, 7.0), faded(theme.paper, 0.75));
            painter.power(exponent as i32, [at[0] + 13.0, at[1] + 1.0], TEXT - 1.0, theme.muted);
        }
        painter.text(
            if moment.recording.has_two_optima() {
                "The arrow: where the true x* is going"
            } else {
                "The arrow is where x* is going"
            },
            [centre[0], area.bottom - 11.0],
            TEXT - 1.0,
            theme.muted,
            Align::Centre,
        );
        painter.target(centre, 5.5, theme.ink);
    });
    let frame = moment.position as usize;
    let heading = motion(moment, frame).map(|motion| if planar { motion[1].atan2(motion[0]) } else { 0.0 });
    if let Some(heading) = heading {
        let tip = polar(centre, radius - 5.0, heading);
        painter.line(&[polar(centre, 9.0, heading), tip], faded(theme.ink, 0.35), 1.2);
        painter.star(tip, 5.0, 3, 1.0, heading, theme.muted);
    }
    // From the oldest dot to the next frame.
    let first = frame + 1 - frame.clamp(1, 14);
    let (motions, mut offset) =
        ((first..=frame + 1).map(|frame| motion(moment, frame)).collect::<Vec<_>>(), Vec::new());
    for m in moment.methods() {
        let mut place = |frame: usize| -> Option<Point> {
            let error = moment.errors(m).values.get(frame * moment.recording.stride)?;
            Some(polar(
                centre,
                reach(*error),
                angle(moment, m, frame, motions[frame - first].as_deref(), planar, &mut offset)?,
            ))
        };
        let colour = theme.method(moment.style(m));
        for age in 0..frame.min(14) {
            place(frame - age)
                .into_iter()
                .for_each(|at| painter.disc(at, 2.2, faded(colour, 0.55 - 0.035 * age as f64)));
        }
        if let Some(here) = place(frame) {
            // A flip to the other side would pass through the centre, where the method never was.
            let next = place(frame + 1).filter(|next| (next[0] - here[0]).hypot(next[1] - here[1]) < 0.35 * radius);
            painter.marker(towards(here, next.unwrap_or(here), moment.position.fract()), moment.style(m), 6.5);
        }
    }
}
