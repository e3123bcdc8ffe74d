//! A synthetic sensor field. A wave crosses the sensors, and its direction slowly turns. Sensors on one
//! crest read alike, so the learned edges line up with the crests and turn with them.

use std::f64::consts::PI;

/// Spread evenly over the unit disc, like the seeds of a sunflower.
pub fn sensors(count: usize) -> Vec<[f64; 2]> {
    let golden_angle = PI * (3.0 - 5.0_f64.sqrt());
    let place = |i: usize| {
        let (radius, angle) = (((i as f64 + 0.5) / count as f64).sqrt(), i as f64 * golden_angle);
        [radius * angle.cos(), radius * angle.sin()]
    };
    (0..count).map(place).collect()
}

pub fn measure(sensors: &[[f64; 2]], t: f64, out: &mut [f64]) {
    let (sin, cos) = (0.05 * t).sin_cos();
    for (out, [x, y]) in out.iter_mut().zip(sensors) {
        let (along, across) = (x * cos + y * sin, y * cos - x * sin);
        *out = (2.4 * along - t).sin() + 0.7 * (1.5 * across - 0.6 * t).sin();
    }
}
