//! Errors drawn larger than they are, in a scene where the methods would otherwise cover one another.

use super::Moment;
use super::axes::{TEXT, round_step};
use super::geometry::Point;
use super::painter::{Align, Painter};
use crate::text::number;

#[derive(Clone, Copy)]
pub struct Exaggeration {
    pub factor: f64,
}

impl Exaggeration {
    /// The round factor that makes a `settled` error about as large as `room`. It falls while the error `now` is well above
    /// that, as at the start of a run, so that nothing leaves the picture.
    pub fn new(settled: f64, now: f64, room: f64) -> Self {
        let wanted = room / settled.max(0.6 * now);
        Self { factor: if wanted > 2.5 && wanted < 1e9 { round_step(0.5 * wanted) } else { 1.0 } }
    }

    /// For the errors of the race, as the error plot has them.
    pub fn of_errors(moment: &Moment, room: f64) -> Self {
        let sound = || moment.methods().filter(|m| !moment.recording.tracks[*m].diverged);
        let now = sound().filter_map(|m| moment.errors(m).values.get(moment.view.playhead as usize).copied());
        Self::new(sound().filter_map(|m| moment.worst_error(m)).fold(0.0, f64::max), now.fold(0.0, f64::max), room)
    }

    /// Where a method is drawn: the optimum, plus its error enlarged. None once it has diverged.
    pub fn place(self, moment: &Moment, method: usize, optimum: &[f64]) -> Option<Vec<f64>> {
        let (frame, share, mut from, mut to) =
            (moment.position as usize, moment.position.fract(), Vec::new(), Vec::new());
        if self.factor == 1.0 {
            return moment.x(method);
        }
        moment.offset(method, frame, optimum.len(), &mut from)?;
        if moment.offset(method, frame + 1, optimum.len(), &mut to).is_none() {
            to.clone_from(&from);
        }
        Some(optimum.iter().zip(from).zip(to).map(|((x, a), b)| x + self.factor * (a + share * (b - a))).collect())
    }

    /// Says so, ending at `at`, unless nothing is enlarged.
    pub fn label(self, painter: &mut Painter, what: &str, at: Point) {
        if self.factor > 1.0 {
            let text = format!("{what} drawn {}× larger", number(self.factor));
            painter.label(&text, at, TEXT, painter.theme.ink, Align::Right);
        }
    }
}
