use std::rc::Rc;

use super::FormulaSpec;
use super::expression::Formula;
use crate::controls::Controls;
use crate::draw::geometry::Point;
use crate::draw::{Handle, Scene};
use crate::error::Result;
use crate::gallery::exhibit::{Exhibit, Typeset};
use crate::gallery::general;
use crate::limits::FORMULA_DIMENSION;
use crate::matrix::Matrix;
use crate::regularizers::RegularizerSpec;
use crate::regularizers::shown::shown_mut;
use crate::run::instance::{Instance, Setting};
use crate::run::memo::Memo;
use crate::run::recording::Recording;
use crate::tracking::cost::Smooth;
use crate::tracking::problem::Problem;

/// Live data has no known end, so μ and L are estimated over this many seconds.
const LIVE_HORIZON: f64 = 10.0;

impl FormulaSpec {
    /// Takes a newly typed cost. The dimension follows the variables in it.
    pub fn retype(&mut self, text: String) -> Result<()> {
        self.dimension = Formula::parse(&text, FORMULA_DIMENSION)?.variables().max(1);
        self.cost = text;
        Ok(())
    }
}

impl Exhibit for FormulaSpec {
    fn typeset(&self) -> Typeset {
        let typed = Formula::parse(&self.cost, self.dimension).map(|formula| formula.tex()).unwrap_or_default();
        general::typeset(typed, &self.regularizer, self.constraint.as_ref())
    }

    fn controls(&mut self, controls: &mut Controls) {
        shown_mut(&mut self.regularizer).into_iter().for_each(|term| term.controls(controls));
    }

    fn scene(&self, _: &Recording) -> Result<Box<dyn Scene>> {
        let cost = || -> Result<Rc<dyn Smooth>> { Ok(Rc::new(Formula::parse(&self.cost, self.dimension)?)) };
        general::scene(self.dimension, cost, &self.regularizer, self.constraint.as_ref())
    }

    fn notice(&self, instance: &Instance) -> Option<String> {
        instance.obstacle.clone()
    }

    fn regularizer_mut(&mut self) -> Option<&mut Option<RegularizerSpec>> {
        Some(&mut self.regularizer)
    }

    fn drag(&mut self, handle: Handle, to: Point) {
        general::drag(&mut self.regularizer, self.constraint.as_mut(), handle, to);
    }

    fn live(&self, first: &Matrix, x0: Option<&[f64]>) -> Result<(Problem, Vec<f64>)> {
        let Instance { problem, x0, .. } = self.build_over(
            first[0][0]..first[0][0] + LIVE_HORIZON,
            Setting { ts: 1.0, steps: 0, x0, memo: &Memo::default() },
        )?;
        Ok((problem, x0))
    }
}
