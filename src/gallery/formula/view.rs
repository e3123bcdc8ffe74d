use std::sync::Arc;

use foretrack_core::Problem;
use foretrack_core::cost::SharedCost;

use super::expression::letter::Letter;
use super::expression::needs;
use super::parameters::Parameters;
use super::{FormulaSpec, sliders};
use crate::controls::Controls;
use crate::draw::geometry::Point;
use crate::draw::{Handle, Scene};
use crate::error::Result;
use crate::gallery::general;
use crate::gallery::pasted::Pasted;
use crate::gallery::view::{ProblemView, Sizes, Typeset};
use crate::matrix::Matrix;
use crate::regularizers::RegularizerSpec;
use crate::regularizers::view::view_mut;
use crate::run::instance::{Instance, Setting};
use crate::run::memo::Memo;
use crate::run::recording::Recording;

/// Live data has no known end, so μ and L are estimated over this many seconds.
const LIVE_HORIZON: f64 = 10.0;

impl ProblemView for FormulaSpec {
    fn typeset(&self) -> Typeset {
        let typed = self.formula().map(|formula| formula.tex()).unwrap_or_default();
        general::typeset(typed, &self.regularizer, self.constraint.as_ref())
    }

    fn controls(&mut self, controls: &mut Controls) {
        self.parameters.iter_mut().for_each(|parameters| sliders::offer(parameters, controls));
        view_mut(&mut self.regularizer).into_iter().for_each(|term| term.controls(controls));
    }

    fn scene(&self, _: &Recording) -> Result<Box<dyn Scene>> {
        let cost = || -> Result<SharedCost> { Ok(Arc::new(self.formula()?).into()) };
        general::scene(self.dimension, cost, &self.regularizer, self.constraint.as_ref())
    }

    fn notice(&self, instance: &Instance) -> Option<String> {
        instance.failed_assumption.clone()
    }

    fn regularizer_mut(&mut self) -> Option<&mut Option<RegularizerSpec>> {
        Some(&mut self.regularizer)
    }

    fn drag(&mut self, handle: Handle, to: Point) {
        general::drag(&mut self.regularizer, self.constraint.as_mut(), handle, to);
    }

    /// The dimension and the parameters follow what is in the cost.
    fn retype(&mut self, text: &str, starts: &[f64]) -> Result<(Sizes, bool)> {
        let mut new = 0;
        let old = self.parameters.take().unwrap_or_default();
        let (dimension, letters) =
            needs(text, old.keys().filter_map(|key| Letter::named(key)).collect()).map_err(|e| e.within("problem"))?;
        let entry = |letter: &Letter| {
            let kept = old.iter().find(|(key, _)| Letter::named(key).as_ref() == Some(letter));
            new += usize::from(kept.is_none());
            let start = || (letter.key(), starts[(new - 1) % starts.len()].into());
            kept.map_or_else(start, |(key, value)| (key.clone(), value.clone()))
        };
        self.parameters = Some(letters.iter().map(entry).collect::<Parameters>()).filter(|all| !all.is_empty());
        (self.cost, self.dimension) = (text.into(), dimension);
        self.formula().map_err(|e| e.within("problem"))?;
        self.constraint.take_if(|constraint| constraint.a[0].len() != dimension);
        Ok((Sizes::new(dimension, self.constraint.as_ref()), new > 0))
    }

    fn paste(&mut self, pasted: &Pasted) -> Result<Sizes> {
        self.constraint = pasted.constraint(self.constraint.as_ref())?;
        Ok(Sizes::new(self.dimension, self.constraint.as_ref()))
    }

    fn live(&self, first: &Matrix, x0: Option<&[f64]>) -> Result<(Problem, Vec<f64>)> {
        let Instance { problem, x0, .. } = self.build_over(
            first[0][0]..first[0][0] + LIVE_HORIZON,
            Setting { ts: 1.0, steps: 0, x0, memo: &Memo::default() },
        )?;
        Ok((problem, x0))
    }
}
