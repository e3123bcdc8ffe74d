use std::sync::Arc;

use foretrack_core::Problem;
use foretrack_core::cost::LeastSquares;
use foretrack_core::linalg::Linear;
use foretrack_core::moving::Placement;

use super::scene::ActiveConstraints;
use super::{QuadraticSpec, Side};
use crate::controls::{Controls, Symbol};
use crate::draw::Scene;
use crate::draw::region::Region;
use crate::error::Result;
use crate::fields::movable::Movable;
use crate::gallery::general;
use crate::gallery::view::{ProblemView, Typeset};
use crate::limits::NO_BOUND;
use crate::matrix::Matrix;
use crate::regularizers::view::of_time;
use crate::run::instance::{Setting, start};
use crate::run::memo::Memo;
use crate::run::recording::Recording;

/// `low ≤ middle ≤ high` in TeX, with the sides that it has.
fn between([low, high]: [(&str, &Side); 2], middle: &str) -> Option<String> {
    let name = |(symbol, side): (&str, &Side)| side.as_ref().map(|side| format!("{symbol}{}", of_time(side)));
    let terms: Vec<String> = [name(low), Some(middle.into()), name(high)].into_iter().flatten().collect();
    (terms.len() > 1).then(|| format!(r"\term{{set}}{{{}}}", terms.join(r" \le ")))
}

impl QuadraticSpec {
    /// For two variables: its set, with the sides that move in these places.
    fn region(&self, placement: Placement) -> Region {
        let (a, axes) = (self.a.as_deref().unwrap_or_default(), [vec![1.0, 0.0], vec![0.0, 1.0]]);
        let mut edges = Vec::new();
        for ((part, side), rows) in self.sides().into_iter().zip([a, a, &axes, &axes]) {
            let level =
                |i: usize| placement.get(part).map_or_else(|| side.as_ref()?.fixed()?.at(i), |moved| Some(moved[i]));
            let sign = part.no_bound().unwrap_or_default().signum();
            for (i, row) in rows.iter().enumerate() {
                let level = level(i).filter(|level| level.abs() < NO_BOUND);
                edges.extend(level.map(|level| ([sign * row[0], sign * row[1]], sign * level)));
            }
        }
        Region::within(edges)
    }
}

impl ProblemView for QuadraticSpec {
    fn typeset(&self) -> Typeset {
        let linear = self.q.as_ref().map(|q| format!(r" + \term{{q}}{{q{}}}^\top x", of_time(q)));
        let of_a = between([("l", &self.l), ("u", &self.u)], "Ax");
        let of_x = between([(r"\underline{x}", &self.lower), (r"\overline{x}", &self.upper)], "x");
        Typeset {
            cost: format!(r"\tfrac12\term{{x}}{{x}}^\top \term{{H}}{{H}}x{}", linear.unwrap_or_default()),
            conditions: of_a.into_iter().chain(of_x).collect(),
        }
    }

    fn symbols(&self) -> &'static [Symbol] {
        &[
            ("H", "H", "The Hessian, which does not move. It gives the contours their shape."),
            ("q", "q", "The linear term. Where it changes with time, it drags the optimum with it."),
        ]
    }

    fn controls(&mut self, controls: &mut Controls) {
        if let Some(Movable::Moving(q)) = &mut self.q {
            q.controls(controls);
        }
    }

    fn scene(&self, recording: &Recording) -> Result<Box<dyn Scene>> {
        let cost = || Ok(Arc::new(LeastSquares::with_linear_term(Linear::from_rows(&self.h))).into());
        Ok(match recording.x0.len() {
            2 if recording.w.width > 0 => {
                let spec = self.clone();
                general::plane_within(cost()?, !recording.moving.0.is_empty(), move |placement| spec.region(placement))
            }
            _ if recording.w.width > 0 => Box::new(ActiveConstraints { rows: self.rows() }),
            n => general::scene(n, cost, &None, None)?,
        })
    }

    fn live(&self, _: &Matrix, x0: Option<&[f64]>) -> Result<(Problem, Vec<f64>)> {
        let (problem, _) = self.problem(Setting { ts: 1.0, steps: 0, x0: None, memo: &Memo::default() })?;
        Ok((problem, start(x0, self.h.len())?.unwrap_or_else(|| vec![0.0; self.h.len()])))
    }
}
