//! What the page, studies and live tracking ask of a problem.

use foretrack_core::Problem;

use super::Statement;
use super::signal::SignalSpec;
use crate::controls::{Controls, Symbol};
use crate::draw::geometry::Point;
use crate::draw::time_axis::TimeAxis;
use crate::draw::{Handle, Scene};
use crate::error::{Result, refuse};
use crate::matrix::Matrix;
use crate::regularizers::RegularizerSpec;
use crate::regularizers::shown::shown_mut;
use crate::run::instance::Instance;
use crate::run::recording::Recording;

/// A problem in TeX. `\term{key}{…}` marks a symbol that the page explains.
pub struct Typeset {
    pub cost: String,
    pub conditions: Vec<String>,
}

pub trait Exhibit: Statement {
    fn typeset(&self) -> Typeset;

    /// The symbols in its formula that the page's own glossary lacks.
    fn symbols(&self) -> &'static [Symbol] {
        &[]
    }

    fn controls(&mut self, controls: &mut Controls);

    /// This runs on the page's own thread, so it must not factorise or solve. The fields have been checked.
    fn scene(&self, recording: &Recording) -> Result<Box<dyn Scene>>;

    /// Where the data is from, or which assumption fails.
    fn notice(&self, _instance: &Instance) -> Option<String> {
        self.signal()?.credit().map(String::from)
    }

    fn signal_mut(&mut self) -> Option<&mut SignalSpec> {
        None
    }

    /// The rows of the signal that make one sample.
    fn window(&self) -> usize {
        1
    }

    /// The times of its samples, if its table had any. A window has that of its last row.
    fn time_axis(&self) -> Option<TimeAxis> {
        let SignalSpec::Samples { time, .. } = self.signal()? else { return None };
        Some(TimeAxis { timestamps: time.clone()?, first_row: self.window() - 1 })
    }

    /// The fewest rows in any of its recorded signals.
    fn recorded_rows(&self) -> Option<usize> {
        self.all_signals().into_iter().filter_map(SignalSpec::length).min()
    }

    /// The most steps that recorded data allows.
    fn most_steps(&self) -> Option<usize> {
        Some(self.recorded_rows()?.saturating_sub(self.window()))
    }

    /// The `regularizer` field, in the problems that have one.
    fn regularizer_mut(&mut self) -> Option<&mut Option<RegularizerSpec>> {
        None
    }

    /// Moves a handle of its scene in the plane, other than the starting point.
    fn drag(&mut self, handle: Handle, to: Point) {
        self.regularizer_mut().and_then(shown_mut).into_iter().for_each(|term| term.drag(handle, to));
    }

    /// Makes the pointer's positions the data, in place of what is there or after those recorded so far.
    fn lead(&mut self, _points: &[Point], _restart: bool) -> Result<()> {
        refuse!("problem.kind", "must be least-squares or mpc for this");
    }

    /// Whether its scene draws the multiplier, which then needs no panel of its own.
    fn shows_multiplier(&self) -> bool {
        false
    }

    /// The problem for live data that begins with the rows `first`, and its starting point.
    fn live(&self, _first: &Matrix, _x0: Option<&[f64]>) -> Result<(Problem, Vec<f64>)> {
        refuse!("kind", "makes its own data. Live data needs least-squares, graph or formula");
    }
}
