//! A problem in the plane: the cost's moving contours, the set, the optimal path and each method's trail.

use foretrack_core::linalg::distance;

use super::{PlottedCost, inside};
use crate::draw::contours::CostGrid;
use crate::draw::geometry::{Camera, Point, Rect};
use crate::draw::legend::{self, Entry, Sign};
use crate::draw::painter::Painter;
use crate::draw::plane::{CallOuts, grid, grip, name_axes, path, trail};
use crate::draw::theme::{Theme, faded};
use crate::draw::window::Window;
use crate::draw::{Drawn, Moment, Scene};
use crate::run::inside::Closeup;
use crate::run::snapshot::Snapshot;

pub struct Plane(pub PlottedCost);

impl Scene for Plane {
    fn draw(&self, painter: &mut Painter, area: Rect, moment: &Moment, closeup: Option<&Closeup>) -> Drawn {
        let Some(closeup) = closeup else { return draw(painter, area, moment, &self.0) };
        inside::draw(painter, area, moment, &self.0, closeup);
        Drawn::default()
    }

    fn saddle(&self, moment: &Moment) -> Option<usize> {
        let (recording, cost) = (moment.recording, &*self.0.cost);
        let forecasts = &recording.tracks[moment.view.focus].forecasts;
        // The lesser eigenvalue of the Hessian at the optimum, up to a factor, by differences.
        let curvature = |k: usize| {
            let (model, x) = (
                Snapshot::unflatten(cost, &forecasts.get(k + 1)?[recording.moving.width()..])?,
                recording.optimum.get(k + 1)?,
            );
            let h = 1e-3 * recording.size;
            let at = |u: f64, v: f64| model.value(cost, &[x[0] + u * h, x[1] + v * h]);
            let along = |u: f64, v: f64| at(u, v) + at(-u, -v) - 2.0 * at(0.0, 0.0);
            let (a, b, c) = (along(1.0, 0.0), along(0.0, 1.0), 0.25 * (along(1.0, 1.0) - along(1.0, -1.0)));
            Some((a + b - (a - b).hypot(2.0 * c), k))
        };
        let early = (0..recording.steps).filter_map(curvature).filter(|(least, _)| *least < 0.0).take(6);
        early.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, k)| k)
    }

    fn key(&self, theme: &Theme, moment: &Moment) -> Vec<Entry> {
        let own = [(Sign::Optimum, "Optimum".into()), (Sign::Line(faded(theme.ink, 0.55), 1.2), "Its path".into())];
        let set = self
            .0
            .at(moment, 0.0)
            .region
            .as_ref()
            .map(|_| (Sign::Line(faded(theme.ink, 0.8), 2.0), "Edge of the feasible set".into()));
        own.into_iter().chain(self.0.key(theme, moment, Sign::Patch(faded(theme.tint, 0.25)))).chain(set).collect()
    }

    fn words(&self) -> &'static str {
        "The cost's moving contours, the optimal path and each method's trail"
    }

    fn steps_inside(&self) -> bool {
        !self.0.moves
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

fn camera(moment: &Moment, area: Rect, plotted: &PlottedCost) -> Camera {
    let ranges = &moment.recording.ranges;
    let corners = [[ranges[0].0, ranges[1].0], [ranges[0].1, ranges[1].1]];
    let starts = moment.recording.tracks.iter().filter_map(|track| track.x.get(0));
    let marks = starts.chain(moment.recording.other_minima.iter().map(Vec::as_slice)).map(|x| [x[0], x[1]]);
    let size = distance(&corners[0], &corners[1]);
    let (last, count) = ((moment.recording.samples.len().max(1) - 1) as f64, if plotted.moves { 24 } else { 1 });
    let outline = |i: u32| {
        plotted
            .at(moment, last * f64::from(i) / f64::from(count))
            .region
            .as_ref()
            .map(|region| region.outline().to_vec())
    };
    let nearby = (0..count)
        .filter_map(outline)
        .flatten()
        .filter(|point| size == 0.0 || distance(point, &corners[0]) < 2.0 * size);
    let margin = 0.11 * area.height().min(area.width()) + 14.0;
    Camera::fitting(corners.into_iter().chain(marks).chain(nearby), area.inset(margin, margin, margin, margin))
}

fn draw(painter: &mut Painter, area: Rect, moment: &Moment, plotted: &PlottedCost) -> Drawn {
    let theme = painter.theme;
    let camera = moment.view.camera.unwrap_or_else(|| camera(moment, area, plotted));
    let window = Window::new(moment, 600);
    let optimal_path = |painter: &mut Painter| {
        painter.line(&path(&moment.recording.optimum, camera, window.frames()), faded(theme.ink, 0.55), 1.2)
    };
    // The key keeps clear of the starting point.
    let start = Rect::around(camera.pixel(&moment.recording.x0), 20.0, 26.0);
    let corners = [area.top, area.bottom - 64.0].map(|top| Rect {
        left: area.left + 22.0,
        right: area.left + 232.0,
        top,
        bottom: top + 44.0,
    });
    let key =
        corners.into_iter().find(|corner| area.width() > 560.0 && (moment.view.inert || !corner.overlaps(&start)));
    painter.still(&[&camera.key()[..], &[moment.view.focus as f64]].concat(), area, |painter| {
        grid(painter, area, camera);
        if painter.export {
            name_axes(painter, area, ["x₁", "x₂"]);
        } else if let Some(key) = key {
            legend::draw(
                painter,
                Rect { right: key.right + 30.0, ..key },
                &plotted.key(&theme, moment, Sign::Patch(faded(theme.tint, 0.25))),
            );
        }
        plotted.region.iter().filter(|_| !plotted.moves).for_each(|region| region.draw(painter, area, camera));
        if window.is_whole(moment) {
            optimal_path(painter);
        }
    });
    let sample = moment.recording.samples.between(moment.position).unwrap_or_default();
    let contours = CostGrid::new(area, camera, |x| plotted.value(x, &sample));
    let unit = height_at(moment, camera, area.width().max(area.height()) / 20.0);
    contours.shade(painter, &[1.0, 2.0, 3.2, 4.6, 6.2, 8.0, 10.0, 12.5].map(|level| level * unit), theme.tint);
    if !window.is_whole(moment) {
        optimal_path(painter);
    }

    if plotted.moves {
        plotted.at(moment, moment.position).region.iter().for_each(|region| region.draw(painter, area, camera));
        let colour = theme.method(moment.style(moment.view.focus));
        plotted
            .predicted(moment)
            .and_then(|next| next.region)
            .iter()
            .for_each(|region| region.draw_dashed(painter, area, camera, colour));
    }
    let optimum = camera.pixel(&moment.optimum());
    if let Some(forecast) = plotted.forecast(moment) {
        let reach = 0.3 * area.width().max(area.height());
        let around = Rect::around(optimum, reach, reach);
        let near = Rect {
            left: around.left.max(area.left),
            top: around.top.max(area.top),
            right: around.right.min(area.right),
            bottom: around.bottom.min(area.bottom),
        };
        let (near, colour) =
            (near.inset(0.0, 0.0, 0.0, 0.0), faded(theme.method(moment.style(moment.view.focus)), 0.85));
        let rings = CostGrid::with_nodes(500.0, near, camera, forecast).rings(&[unit, 2.0 * unit]);
        painter.clipped(near, |painter| rings.iter().for_each(|ring| painter.dashed(ring, colour, 1.3)));
    }
    let mut drawn = Drawn { camera: Some(camera), ..Drawn::default() };
    if !painter.export && !moment.view.inert {
        for (handle, point) in plotted.handles(&moment.recording.x0, camera.point(area.centre())) {
            drawn.handles.push((handle, camera.pixel(&point)));
            grip(painter, handle, camera.pixel(&point));
        }
    }
    let here: Vec<(usize, Point)> = moment.methods().filter_map(|m| Some((m, camera.pixel(&moment.x(m)?)))).collect();
    here.iter().for_each(|(m, at)| trail(painter, moment, camera, *m, *at));
    painter.target(optimum, 12.0, theme.ink);
    here.iter().for_each(|(m, at)| painter.marker(*at, moment.style(*m), moment.marker_size(*m)));
    if !painter.export {
        name_methods(painter, CallOuts { area, taken: key.into_iter().collect() }, moment, optimum, &here);
    }
    drawn
}

/// Each name keeps its own side where it can, so that none jumps as the race goes round. In a crowd, or a small scene,
/// only the selected method is named.
fn name_methods(painter: &mut Painter, mut names: CallOuts, moment: &Moment, optimum: Point, here: &[(usize, Point)]) {
    const SIDES: [Point; 4] = [[-14.0, 28.0], [-24.0, -24.0], [24.0, -24.0], [14.0, 46.0]];
    let area = names.area;
    let all = moment.methods().len() <= SIDES.len() && area.width() > 480.0 && area.height() > 200.0;

    names.add(painter, "the optimum", optimum, if all { [0.0, -44.0] } else { [0.0, -30.0] }, painter.theme.ink);
    for (m, at) in here.iter().filter(|(m, _)| all || *m == moment.view.focus) {
        let (track, side) = (&moment.recording.tracks[*m], if all { SIDES[*m] } else { [0.0, 30.0] });
        names.add(
            painter,
            &crate::text::excerpt(&track.short_label(!all), 28),
            *at,
            side,
            painter.theme.method(track.style),
        );
    }
}
