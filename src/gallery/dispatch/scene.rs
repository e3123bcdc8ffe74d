//! The selected method's output, stacked against the demand, beside every method's price and shortfall.

use crate::draw::axes::{Scale, TEXT, extent};
use crate::draw::geometry::{Point, Rect};
use crate::draw::legend::{Entry, Sign};
use crate::draw::painter::{Align, Painter, fitted};
use crate::draw::strip::{Strip, range, settled};
use crate::draw::theme::{Theme, faded};
use crate::draw::{Drawn, Moment, Scene};
use crate::run::inside::Closeup;
use crate::run::signal::MovingPart;
use crate::text::excerpt;

/// The generators beyond these share the top layer.
const LAYERS: usize = 8;

pub struct DispatchScene {
    demand: MovingPart,
    names: Vec<String>,
    peak: f64,
    /// Whether the stations are ours, whose units are known.
    in_megawatts: bool,
}

impl Scene for DispatchScene {
    fn draw(&self, painter: &mut Painter, area: Rect, moment: &Moment, _: Option<&Closeup>) -> Drawn {
        let wide = area.width() >= 520.0;
        let (stack, rest) = if wide { area.columns(0.58) } else { area.rows(0.56) };
        let (price, shortfall) = if wide { rest.rows(0.5) } else { rest.columns(0.5) };
        self.stack(painter, stack, moment);
        let recording = moment.recording;
        let (low, high) = range([&recording.w].into_iter(), 0);
        let [of_price, of_power] = if self.in_megawatts { [" per MWh", ", MW"] } else { [""; 2] };
        let grey = match (wide, recording.has_two_optima()) {
            (false, _) => "",
            (true, false) => " (optimal in grey)",
            (true, true) => " (noisy optimum in grey)",
        };
        let title = format!("Price{of_price}{grey}");
        let strip = Strip::draw(painter, price, moment, &title, Scale::linear(low, high).padded(0.12));
        let optimal = strip.curve(|frame| Some(recording.w.get(frame)?[0]));
        painter.clipped(strip.axes.frame, |painter| painter.line(&optimal, faded(painter.theme.ink, 0.25), 5.0));
        strip.methods(painter, moment, |m, frame| Some(recording.tracks[m].w.get(frame)?[0]));

        let lack = |m: usize, frame: usize| self.shortfall(moment, m, frame);
        let sound = moment.methods().filter(|m| !recording.tracks[*m].diverged);
        let sizes = sound
            .flat_map(|m| settled(recording.tracks[m].x.len()).filter_map(move |frame| Some(lack(m, frame)?.abs())));
        let most = 1.1 * extent(sizes).map_or(1.0, |(_, most)| most);
        let when = if wide { format!(" {}", moment.view.measure.words()) } else { String::new() };
        let title = format!("Shortfall{when}{of_power}");
        Strip::draw(painter, shortfall, moment, &title, Scale::linear(-most, most)).methods(painter, moment, lack);
        Drawn::default()
    }

    fn key(&self, theme: &Theme, moment: &Moment) -> Vec<Entry> {
        let noisy = moment.recording.has_two_optima();
        let demand = (Sign::Line(theme.ink, 2.0), if noisy { "True demand" } else { "Demand" }.into());
        let sampled = noisy.then(|| (Sign::Line(theme.muted, 1.0), "Noisy demand".into()));
        [demand].into_iter().chain(sampled).chain([(Sign::Patch(faded(theme.tint, 0.4)), "Output".into())]).collect()
    }

    fn words(&self) -> &'static str {
        if self.demand.signal.waves().is_some() {
            "The generators' output stacked against a synthetic demand, with each method's price and its shortfall"
        } else {
            "The generators' output stacked against the demand, with each method's price and its shortfall"
        }
    }
}

impl DispatchScene {
    pub fn new(demand: MovingPart, mut names: Vec<String>, steps: usize, in_megawatts: bool) -> Self {
        if names.len() > LAYERS {
            names[LAYERS - 1] = format!("{} others", names.len() - LAYERS + 1);
            names.truncate(LAYERS);
        }
        let peak =
            extent((0..=steps).step_by(steps / 2_000 + 1).map(|k| demand.total(k))).map_or(1.0, |(_, most)| most);
        Self { demand, names, peak, in_megawatts }
    }

    /// The demand that errors are measured to, at a position in samples.
    fn demand_at(&self, moment: &Moment, position: f64) -> f64 {
        let position = position.min(moment.recording.steps as f64);
        let (k, share, mut total) = (position as usize, position.fract(), [0.0]);
        if moment.recording.against_truth {
            self.demand.noiseless(position, &mut total);
            return total[0];
        }
        let now = self.demand.total(k);
        if share > 0.0 { now + share * (self.demand.total(k + 1) - now) } else { now }
    }

    /// That at a frame, or some share of a sample later.
    fn wanted(&self, moment: &Moment, frame: usize, late: f64) -> Option<f64> {
        let k = frame * moment.recording.stride;
        (k <= moment.recording.steps).then(|| self.demand_at(moment, k as f64 + late))
    }

    fn shortfall(&self, moment: &Moment, method: usize, frame: usize) -> Option<f64> {
        let output: f64 = moment.recording.tracks[method].x.get(frame)?.iter().sum();
        Some(self.wanted(moment, frame, moment.lateness(method).min(1.0))? - output)
    }

    fn stack(&self, painter: &mut Painter, area: Rect, moment: &Moment) {
        let (theme, track, count) = (painter.theme, &moment.recording.tracks[moment.view.focus], self.names.len());
        // What a generator takes in, as storage does, is stacked below zero.
        let height = |x: &[f64], layer: usize, side: fn(f64, f64) -> f64| {
            x[..if layer == count { x.len() } else { layer }].iter().map(|x| side(*x, 0.0)).sum::<f64>()
        };
        let optima = settled(moment.recording.optimum.len()).filter_map(|frame| moment.recording.optimum.get(frame));
        let (trough, peak) = optima.fold((0.0, self.peak), |(low, high), x| {
            (height(x, count, f64::min).min(low), height(x, count, f64::max).max(high))
        });
        let unit = if self.in_megawatts { ", MW" } else { "" };
        let title = format!("Output by {}{unit}", excerpt(&track.short_label(area.width() < 420.0), 32));
        let strip = Strip::draw(painter, area, moment, &title, Scale::linear(1.14 * trough, 1.14 * peak));
        let (Strip { axes, .. }, noisy) = (&strip, moment.recording.has_two_optima());
        painter.clipped(axes.frame, |painter| {
            for side in [f64::max, f64::min].into_iter().take(1 + usize::from(trough < 0.0)) {
                let edges: Vec<Vec<Point>> = (0..=count)
                    .map(|layer| strip.curve(|frame| Some(height(track.x.get(frame)?, layer, side))))
                    .collect();
                for (layer, pair) in edges.windows(2).enumerate() {
                    let band: Vec<Point> = pair[1].iter().chain(pair[0].iter().rev()).copied().collect();
                    painter.polygon(&band, faded(theme.tint, 0.62 - 0.5 * layer as f64 / count.max(2) as f64));
                    painter.line(&pair[0], theme.paper, 1.2);
                }
            }
            painter.line(&strip.curve(|frame| Some(track.x.get(frame)?.iter().sum())), theme.method(track.style), 4.5);
            if noisy {
                let demand = strip.curve(|frame| Some(moment.recording.optimum.get(frame)?.iter().sum()));
                painter.line(&demand, theme.muted, 1.0);
            }
            painter.line(&strip.curve(|frame| self.wanted(moment, frame, 0.0)), theme.ink, 1.5);
        });
        // The names ride on the playhead, each in its own layer.
        let (Some(x), now) = (track.x.between(moment.position), moment.view.playhead) else { return };
        let (shift, align) = if axes.x.share(now) > 0.72 { (-9.0, Align::Right) } else { (9.0, Align::Left) };
        for (layer, name) in self.names.iter().enumerate() {
            let [foot, top] = [layer, layer + 1]
                .map(|edge| axes.pixel(now, height(&x, edge, if x[layer] < 0.0 { f64::min } else { f64::max })));
            if (foot[1] - top[1]).abs() > 15.0 && axes.frame.contains(top) {
                painter.label(
                    &fitted(name, TEXT, 90.0),
                    [top[0] + shift, 0.5 * (foot[1] + top[1])],
                    TEXT,
                    theme.ink,
                    align,
                );
            }
        }
        let demand = axes.pixel(now, self.demand_at(moment, now));
        painter.clipped(axes.frame, |painter| {
            let name = if noisy { "true demand; noisy in grey" } else { "demand" };
            painter.label(name, [demand[0] + shift, demand[1] - 14.0], TEXT, theme.ink, align);
            painter.marker(axes.pixel(now, x.iter().sum()), track.style, 5.5);
        });
    }
}
