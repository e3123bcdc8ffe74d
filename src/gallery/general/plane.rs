//! A problem in the plane: the cost's moving contours, the set, the optimal path and each method's trail.

use foretrack_core::linalg::distance;

use super::saddle::Expansion;
use super::{PlottedCost, inside};
use crate::draw::axes::TEXT;
use crate::draw::contours::CostGrid;
use crate::draw::geometry::{Camera, Point, Rect};
use crate::draw::legend::{self, Entry, Sign};
use crate::draw::painter::{Align, Painter, patch, text_width};
use crate::draw::plane::{CallOuts, grid, grip, name_axes, optimal_path, path, trail};
use crate::draw::theme::{Theme, faded};
use crate::draw::window::Window;
use crate::draw::{Drawn, Moment, Scene};
use crate::run::inside::Closeup;
use crate::run::snapshot::Snapshot;
use crate::text::excerpt;

/// A narrower scene has no key.
const KEYED: f64 = 560.0;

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
        let curvature = |k: usize| {
            let (model, x) = (
                Snapshot::unflatten(cost, &forecasts.get(k + 1)?[recording.moving.width()..])?,
                recording.optimum.get(k + 1)?,
            );
            Some((Expansion::new(&|x| model.value(cost, x), x, 1e-3 * recording.size).least_eigenvalue(), k))
        };
        let early = (0..recording.steps).filter_map(curvature).filter(|(least, _)| *least < 0.0).take(6);
        early.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, k)| k)
    }

    fn key(&self, theme: &Theme, moment: &Moment) -> Vec<Entry> {
        let whose = if moment.recording.has_two_optima() { "The true one's path" } else { "Its path" };
        let path = (Sign::Line(faded(theme.ink, 0.55), 1.2), whose.into());
        let set = self
            .0
            .at(moment, 0.0)
            .region
            .as_ref()
            .map(|_| (Sign::Line(faded(theme.ink, 0.8), 2.0), "Edge of the feasible set".into()));
        self.0
            .key(theme, moment, Sign::Patch(faded(theme.tint, 0.25)), true)
            .into_iter()
            .chain([path])
            .chain(set)
            .collect()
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
    let nearby: Vec<Point> = (0..count)
        .filter_map(outline)
        .flatten()
        .filter(|point| size == 0.0 || distance(point, &corners[0]) < 2.0 * size)
        .collect();
    // Without a set round the path, the methods need room to stray from it.
    let margin = if nearby.is_empty() { 0.11 * area.height().min(area.width()) + 14.0 } else { 22.0 };
    let (points, room) = (corners.into_iter().chain(marks).chain(nearby), area.inset(margin, margin, margin, margin));
    let mut camera = Camera::fitting(points.clone(), room);
    if moment.view.magnified && area.width() > KEYED {
        // Room that is spare across goes to the key.
        let spare = room.right - points.map(|point| camera.pixel(&point)[0]).fold(room.left, f64::max);
        camera.origin[0] += (0.6 * spare).clamp(0.0, 90.0);
    }
    camera
}

fn draw(painter: &mut Painter, area: Rect, moment: &Moment, plotted: &PlottedCost) -> Drawn {
    let theme = painter.theme;
    let camera = moment.view.camera.unwrap_or_else(|| camera(moment, area, plotted));
    let window = Window::new(moment, 600);
    let optimal_path =
        |painter: &mut Painter| painter.line(&optimal_path(moment, camera, &window), faded(theme.ink, 0.55), 1.2);
    let key = (!painter.export).then(|| Key::new(&theme, area, camera, moment, plotted)).flatten();
    painter.still(&camera.key(), area, |painter| {
        grid(painter, area, camera);
        if painter.export {
            name_axes(painter, area, ["x₁", "x₂"]);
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
    if let Some(Key { place, entries }) = &key {
        painter.still(&[moment.view.focus as f64, place.left, place.top, entries.len() as f64], *place, |painter| {
            painter.rect(place.inset(6.0, 4.0, 4.0, 2.0), faded(theme.paper, 0.85));
            legend::list(painter, *place, entries);
        });
    }
    let mut drawn = Drawn { camera: Some(camera), ..Drawn::default() };
    let here: Vec<(usize, Point)> =
        moment.methods().filter_map(|m| Some((m, camera.pixel(&plotted.x(moment, m)?)))).collect();
    if !painter.export && !moment.view.inert {
        let markers: Vec<Point> = here.iter().map(|(_, at)| *at).chain([optimum]).collect();
        for (handle, point) in plotted.handles(&moment.recording.x0, camera.point(area.centre())) {
            drawn.handles.push((handle, grip(painter, area, handle, camera.pixel(&point), &markers)));
        }
    }
    here.iter()
        .for_each(|(m, at)| trail(painter, moment, camera, *m, *at, |position| plotted.x_at(moment, *m, position)));
    painter.target(optimum, 12.0, theme.ink);
    here.iter().for_each(|(m, at)| painter.marker(*at, moment.style(*m), moment.marker_size(*m)));
    // The methods gather on the noisy optimum, and would hide it.
    let noisy = moment.noisy_optimum().map(|x| camera.pixel(&x));
    noisy.iter().for_each(|at| painter.cross(*at, 7.0, theme.ink));
    let aim = moment.aim().map(|x| camera.pixel(&x));
    aim.iter().for_each(|at| painter.flag(*at, 30.0, theme.method(moment.style(moment.view.focus))));
    let is_keyed = moment.view.magnified && key.is_some();
    if !painter.export && !is_keyed {
        let flag = aim.map(|[across, up]| Rect::around([across + 5.0, up - 24.0], 7.0, 7.0));
        let mut names = CallOuts { area, taken: key.iter().map(|key| key.place).chain(flag).collect() };
        names.taken.extend(drawn.handles.iter().map(|(_, [across, up])| Rect::around([*across, up - 7.0], 16.0, 16.0)));
        let all = !moment.view.magnified
            && moment.methods().len() <= SIDES.len()
            && area.width() > 480.0
            && area.height() > 200.0
            && !is_cramped(moment, camera);
        let name = if noisy.is_some() { "true optimum" } else { "the optimum" };
        // Beside the flag, which may stand on it.
        let side = if all {
            [0.0, -44.0]
        } else if aim.is_some() {
            [-16.0, -28.0]
        } else {
            [0.0, -30.0]
        };
        names.add(painter, name, optimum, side, theme.ink);
        if !moment.view.magnified {
            name_methods(painter, &mut names, moment, &here, all);
        }
        if let Some([across, up]) = aim.filter(|_| key.is_none()) {
            let at = [across + 15.0, up - 25.0];
            let room = patch("its aim", at, TEXT, Align::Left).inset(2.0, 0.0, 0.0, 0.0);
            if area.contains([room.right, room.top]) && !names.taken.iter().any(|other| other.overlaps(&room)) {
                names.taken.push(painter.label(
                    "its aim",
                    at,
                    TEXT,
                    theme.word(moment.style(moment.view.focus)),
                    Align::Left,
                ));
            }
        }
        if let Some(at) = noisy.filter(|_| key.is_none()) {
            names.taken.extend(here.iter().map(|(_, at)| Rect::around(*at, 6.0, 6.0)));
            names.add(painter, "noisy optimum", at, [26.0, -16.0], theme.muted);
        }
    }
    drawn
}

/// Whether the names of all the methods would cover the path.
fn is_cramped(moment: &Moment, camera: Camera) -> bool {
    let (low, high) = moment.recording.ranges[0];
    let mut names = moment.recording.tracks.iter().map(|track| excerpt(&track.label, 28));
    names.any(|name| (high - low) * camera.zoom < 1.8 * text_width(&name, TEXT))
}

/// The key on the page, in a corner that is clear of the starting point and the path. In a cramped scene it names the methods too,
/// if there is room beside the path.
struct Key {
    place: Rect,
    entries: Vec<Entry>,
}

impl Key {
    fn new(theme: &Theme, area: Rect, camera: Camera, moment: &Moment, plotted: &PlottedCost) -> Option<Self> {
        let (recording, (low, _)) = (moment.recording, moment.recording.ranges[0]);
        let mut entries = plotted.key(theme, moment, Sign::Patch(faded(theme.tint, 0.25)), moment.view.magnified);
        let methods = recording.tracks.iter().map(|track| (Sign::Method(track.style), excerpt(&track.label, 28)));
        let whole: Vec<Entry> = methods.chain(entries.clone()).collect();
        let [width, height] = legend::list_size(&whole);
        if !moment.view.magnified
            && is_cramped(moment, camera)
            && height < area.height() - 24.0
            && area.left + width + 40.0 < camera.pixel(&[low, 0.0])[0]
        {
            entries = whole;
        }
        let ([width, height], left) = (legend::list_size(&entries), area.left + 22.0);
        let start = Rect::around(camera.pixel(&recording.x0), 20.0, 26.0);
        let mut corners = [left, area.right - 4.0 - width].into_iter().flat_map(|left| {
            [area.top, area.bottom - 20.0 - height].map(|top| Rect {
                left,
                right: left + width,
                top,
                bottom: top + height,
            })
        });
        let optimum = recording.true_optimum();
        let path = path(optimum, camera, (0..optimum.len()).step_by(optimum.len() / 200 + 1));
        let clear = |corner: &Rect| {
            area.width() > KEYED
                && (moment.view.inert || !corner.overlaps(&start))
                && !path.iter().any(|at| corner.inset(0.0, 0.0, -4.0, -4.0).contains(*at))
        };
        Some(Self { place: corners.find(clear)?, entries })
    }
}

/// Each name keeps its own side where it can, so that none jumps as the race goes round.
const SIDES: [Point; 4] = [[-14.0, 28.0], [-24.0, -24.0], [24.0, -24.0], [14.0, 46.0]];

/// Names `all` the methods, or else the selected one.
fn name_methods(painter: &mut Painter, names: &mut CallOuts, moment: &Moment, here: &[(usize, Point)], all: bool) {
    for (m, at) in here.iter().filter(|(m, _)| all || *m == moment.view.focus) {
        let (track, side) = (&moment.recording.tracks[*m], if all { SIDES[*m] } else { [0.0, 30.0] });
        names.add(painter, &excerpt(&track.short_label(!all), 28), *at, side, painter.theme.method(track.style));
    }
}
