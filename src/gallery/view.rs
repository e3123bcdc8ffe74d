//! What the page, studies and live tracking ask of a problem.

use foretrack_core::Problem;

use super::ProblemDefinition;
use super::pasted::Pasted;
use super::signal::SignalSpec;
use super::table::{Adapted, FirstRun, Table};
use crate::controls::{Controls, Symbol};
use crate::draw::geometry::Point;
use crate::draw::time_axis::TimeAxis;
use crate::draw::{Handle, Scene};
use crate::error::{Result, refuse};
use crate::fields::constraint::ConstraintSpec;
use crate::fields::signal::Noise;
use crate::matrix::Matrix;
use crate::regularizers::RegularizerSpec;
use crate::regularizers::view::view_mut;
use crate::run::instance::Instance;
use crate::run::recording::Recording;

/// A problem in TeX. `\term{key}{…}` marks a symbol that the page explains.
pub struct Typeset {
    pub cost: String,
    pub conditions: Vec<String>,
}

/// The lengths of a problem's variables after a change to it.
#[derive(Clone, Copy)]
pub struct Sizes {
    pub x: usize,
    /// Of the one that the regularizer acts on.
    pub regularized: usize,
}

impl Sizes {
    pub fn new(x: usize, constraint: Option<&ConstraintSpec>) -> Self {
        Self { x, regularized: constraint.and_then(|constraint| constraint.b.as_ref()?.first()).map_or(x, Vec::len) }
    }
}

pub trait ProblemView: ProblemDefinition {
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

    /// Makes a table its signal, and changes what does not fit that.
    fn use_table(&mut self, _table: &Table, _noise: Option<Noise>) -> Result<Adapted> {
        refuse!("problem.kind", "a table can be the signal of least-squares, graph or dispatch only. Leave out --data");
    }

    /// A problem of this kind for a table, with its settings chosen from the data.
    fn for_table(_table: &Table) -> Result<(Self, FirstRun)>
    where
        Self: Sized,
    {
        refuse!("problem.kind", "makes its own data");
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

    /// Writes down any seed that is left to its default, so that it can be raised.
    fn state_seeds(&mut self) {}

    /// The `regularizer` field, in the problems that have one.
    fn regularizer_mut(&mut self) -> Option<&mut Option<RegularizerSpec>> {
        None
    }

    /// Moves a handle of its scene in the plane, other than the starting point.
    fn drag(&mut self, handle: Handle, to: Point) {
        self.regularizer_mut().and_then(view_mut).into_iter().for_each(|term| term.drag(handle, to));
    }

    /// Makes the pointer's positions the data, in place of what is there or after those recorded so far.
    fn steer(&mut self, _points: &[Point], _restart: bool) -> Result<()> {
        refuse!("problem.kind", "must be least-squares or mpc for this");
    }

    /// Cuts the link between two agents, or restores it.
    fn toggle_link(&mut self, _link: [usize; 2]) -> Result<()> {
        refuse!("problem.kind", "must be network for this");
    }

    /// Takes a newly typed cost, whose new letters take the values of `starts` in turn. True if there are any.
    fn retype(&mut self, _text: &str, _starts: &[f64]) -> Result<(Sizes, bool)> {
        refuse!("problem.kind", "must be formula for this");
    }

    /// Takes newly typed expressions for its signal.
    fn retype_signal(&mut self, _typed: Vec<String>) -> Result<()> {
        refuse!("problem.kind", "must be least-squares for this");
    }

    fn paste(&mut self, _pasted: &Pasted) -> Result<Sizes> {
        refuse!("problem.kind", "must be least-squares for this");
    }

    /// Whether its scene draws the multiplier, which then needs no panel of its own.
    fn shows_multiplier(&self) -> bool {
        false
    }

    /// The problem for live data that begins with the rows `first`, and its starting point.
    fn live(&self, _first: &Matrix, _x0: Option<&[f64]>) -> Result<(Problem, Vec<f64>)> {
        refuse!("kind", "makes its own data. Live data needs least-squares, quadratic, graph or formula");
    }
}
