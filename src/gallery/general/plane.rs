//! A problem in the plane: the cost's moving contours, the set, the optimal path and each method's trail.

use super::{Landscape, inside};
use crate::draw::axes::TEXT;
use crate::draw::contours::Relief;
use crate::draw::geometry::{Camera, Point, Rect};
use crate::draw::painter::{Align, Painter};
use crate::draw::plane::{grid, grip, path, trail};
use crate::draw::region::Region;
use crate::draw::theme::faded;
use crate::draw::window::Window;
use crate::draw::{Drawn, Moment, Scene};
use crate::run::inside::Closeup;
use crate::tracking::linalg::distance;

pub struct Plane(pub Landscape);

impl Scene for Plane {
    fn draw(&self, painter: &mut Painter, area: Rect, moment: &Moment, closeup: Option<&Closeup>) -> Drawn {
        let Some(closeup) = closeup else { return draw(painter, area, moment, &self.0) };
        inside::draw(painter, area, moment, &self.0, closeup);
        Drawn::default()
    }

    fn words(&self) -> &'static str {
        "The cost's moving contours, the optimal path and each method's trail"
    }

    fn steps_inside(&self) -> bool {
        true
    }

    fn is_planar(&self) -> bool {
        true
    }
}

/// The value of `√(f − min f)` about this many pixels from the minimiser.
pub fn height_at(moment: &Moment, camera: Camera, pixels: f64) -> f64 {
    let curvature = moment.recording.curvature;
    let typical = (curvature.mu.max(0.02 * curvature.l) * curvature.l).sqrt();
    (0.5 * typical).sqrt() * pixels / camera.zoom
}

fn camera(moment: &Moment, area: Rect, landscape: &Landscape) -> Camera {
    let ranges = &moment.recording.ranges;
    let corners = [[ranges[0].0, ranges[1].0], [ranges[0].1, ranges[1].1]];
    let starts = moment.recording.tracks.iter().filter_map(|track| track.x.get(0)).map(|x| [x[0], x[1]]);
    let size = distance(&corners[0], &corners[1]);
    let nearby = landscape
        .region
        .iter()
        .flat_map(Region::outline)
        .copied()
        .filter(|point| size == 0.0 || distance(point, &corners[0]) < 2.0 * size);
    let margin = 0.09 * area.height().min(area.width()) + 8.0;
    Camera::fitting(corners.into_iter().chain(starts).chain(nearby), area.inset(margin, margin, margin, margin))
}

fn draw(painter: &mut Painter, area: Rect, moment: &Moment, landscape: &Landscape) -> Drawn {
    let theme = painter.theme;
    let camera = moment.view.camera.unwrap_or_else(|| camera(moment, area, landscape));
    let window = Window::new(moment, 600);
    let optimal_path = |painter: &mut Painter| {
        painter.line(&path(&moment.recording.optimum, camera, window.frames()), faded(theme.ink, 0.55), 1.2)
    };
    painter.still(&camera.key(), area, |painter| {
        grid(painter, area, camera);
        landscape.region.iter().for_each(|region| region.draw(painter, area, camera));
        if window.is_whole(moment) {
            optimal_path(painter);
        }
    });
    let sample = moment.recording.samples.between(moment.position).unwrap_or_default();
    let relief = Relief::new(area, camera, |x| landscape.value(x, &sample));
    let unit = height_at(moment, camera, area.width().max(area.height()) / 20.0);
    relief.shade(painter, &[1.0, 2.0, 3.2, 4.6, 6.2, 8.0, 10.0, 12.5].map(|level| level * unit), theme.tint);
    if !window.is_whole(moment) {
        optimal_path(painter);
    }

    let mut drawn = Drawn { camera: Some(camera), ..Drawn::default() };
    if !painter.export {
        for (handle, point) in landscape.handles(&moment.recording.x0, camera.point(area.centre())) {
            drawn.handles.push((handle, camera.pixel(&point)));
            grip(painter, handle, camera.pixel(&point));
        }
    }
    let here: Vec<(usize, Point)> = moment.methods().filter_map(|m| Some((m, camera.pixel(&moment.x(m)?)))).collect();
    here.iter().for_each(|(m, at)| trail(painter, moment, camera, *m, *at));
    let optimum = camera.pixel(&moment.optimum());
    painter.target(optimum, 12.0, theme.ink);
    here.iter().for_each(|(m, at)| painter.marker(*at, moment.style(*m), moment.marker_size(*m)));
    painter.text("x*", [optimum[0] + 14.0, optimum[1] - 17.0], TEXT + 2.0, theme.ink, Align::Left);
    drawn
}
