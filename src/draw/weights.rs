//! The adaptive predictor's learned weights, beside the binomial ones of a fixed order.

use foretrack_core::predictor::binomial_weights;

use super::Moment;
use super::axes::{Axes, Scale, extent};
use super::geometry::Rect;
use super::legend::{self, Sign};
use super::painter::Painter;

pub fn draw(painter: &mut Painter, area: Rect, moment: &Moment) {
    let tracks = &moment.recording.tracks;
    let in_turn = || [moment.view.focus].into_iter().chain(moment.methods());
    let Some((adaptive, learned)) = in_turn().find_map(|m| Some((m, tracks[m].weights.get(moment.position as usize)?)))
    else {
        return;
    };
    let fixed = in_turn().find(|m| tracks[*m].order.is_some());
    let order = fixed.and_then(|m| tracks[m].order).unwrap_or(2);
    let (binomial, styles) = (
        binomial_weights(order),
        [moment.style(adaptive), fixed.map_or(moment.style(adaptive) + 1, |m| moment.style(m))],
    );
    let entries =
        [(Sign::Method(styles[0]), "Learned".into()), (Sign::Method(styles[1]), format!("Binomial, I = {order}"))];
    let area = legend::draw(painter, area, &entries);
    let (low, high) = extent(learned.iter().chain(&binomial).copied().chain([0.0])).unwrap_or((0.0, 1.0));
    let ages = Scale::linear(-0.8, learned.len().max(order) as f64 - 0.2).whole();
    let axes = Axes::draw(
        painter,
        area,
        (ages, "Age of the cost, in samples"),
        (Scale::linear(low, high).padded(0.08), "Weight"),
    );
    painter.line(
        &[[axes.frame.left, axes.pixel(0.0, 0.0)[1]], [axes.frame.right, axes.pixel(0.0, 0.0)[1]]],
        painter.theme.muted,
        1.0,
    );
    for (weights, style, shift) in [(&binomial[..], styles[1], 0.2), (learned, styles[0], -0.1)] {
        for (age, weight) in weights.iter().enumerate() {
            let tip = axes.pixel(age as f64 + shift, *weight);
            painter.line(&[axes.pixel(age as f64 + shift, 0.0), tip], painter.theme.method(style), 1.8);
            painter.marker(tip, style, 3.2);
        }
    }
}
