//! `Ax ≤ b`

use std::cell::RefCell;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::affine::levels;
use super::affine::lines;
use super::shown::{Controls, Notation, Parameter, Region, Shown, rounded};
use crate::error::{Result, refuse};
use crate::fields::numbers::Numbers;
use crate::limits::FACTORISED;
use crate::matrix::Matrix;
use crate::tracking::linalg::{Cholesky, add_scaled, norm};
use crate::tracking::prox::{Regularizer, Rough, Term};
use crate::tracking::qp::{DualActiveSet, Progress, Row};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct Polytope {
    #[serde(rename = "A")]
    a: Matrix,
    b: Numbers,
}

impl Regularizer {
    /// `Ax ≤ b`, with A as a list of rows.
    pub fn polytope(a: Vec<Vec<f64>>, b: Vec<f64>) -> Self {
        Self::of(Polytope { a: a.into(), b: Numbers::Each(b) })
    }
}

impl Term for Polytope {
    fn build(&self, n: usize) -> Result<Rc<dyn Rough>> {
        let b = levels(&self.a, &self.b, n)?;
        if n > FACTORISED {
            refuse!("A", "has {n} columns; the limit for a polytope is {FACTORISED}");
        }
        let rows: Vec<Row> =
            self.a.iter().zip(b).map(|(a, b)| Row::new(a, f64::NEG_INFINITY, b, f64::INFINITY)).collect();
        let (faces, zeros) = (Faces::new(rows.into(), n), vec![0.0; n]);
        if let Progress::Infeasible(i) = faces.nearest().solve(&zeros, &zeros) {
            refuse!(
                format!("b[{i}]"),
                "Ax ≤ b cannot be met: this row contradicts the others. Raise it or remove the row"
            );
        }
        Ok(Rc::new(faces))
    }
}

struct Faces {
    rows: Rc<[Row]>,
    zeros: Vec<f64>,
    /// The last projection, from whose working set the next starts, and the length of the point projected.
    last: RefCell<Option<(DualActiveSet, f64)>>,
}

impl Faces {
    fn new(rows: Rc<[Row]>, n: usize) -> Self {
        Self { rows, zeros: vec![0.0; n], last: RefCell::default() }
    }

    fn nearest(&self) -> DualActiveSet {
        DualActiveSet::new(self.rows.to_vec(), &Cholesky::identity(self.zeros.len()))
    }
}

impl Rough for Faces {
    fn apply(&self, _: f64, x: &mut [f64]) {
        let size = norm(x);
        if !size.is_finite() || self.rows.iter().all(|row| (row.lower..=row.upper).contains(&row.at(x))) {
            return;
        }
        let mut last = self.last.borrow_mut();
        let (nearest, before) = last.get_or_insert_with(|| (self.nearest(), size));
        nearest.solve(x, &self.zeros);
        // A far point leaves its rounding in the answer and in the multipliers, which a second solve removes.
        if size.max(*before) > 1e3 * norm(&nearest.x) {
            let (first, mut gradient) = (nearest.x.clone(), nearest.x.clone());
            add_scaled(&mut gradient, -1.0, x);
            nearest.solve(&first, &gradient);
        }
        *before = size;
        x.copy_from_slice(&nearest.x);
    }

    fn work(&self) -> f64 {
        4.0 * (self.rows.len() + self.zeros.len()) as f64
    }

    fn facets(&self, _: usize) -> Option<Vec<Row>> {
        Some(self.rows.to_vec())
    }

    /// A sharp corner magnifies rounding without limit.
    fn condition(&self) -> f64 {
        f64::INFINITY
    }

    fn fork(&self) -> Option<Rc<dyn Rough>> {
        Some(Rc::new(Self::new(self.rows.clone(), self.zeros.len())))
    }
}

static SIZE: Parameter = Parameter {
    key: "radius",
    name: "Size of the set",
    range: (0.1, 3.0),
    help: "The largest level in Ax ≤ b. The others keep their ratio to it.",
    ..Parameter::USUAL
};

impl Shown for Polytope {
    /// A pentagon in the first two variables.
    fn usual(n: usize) -> Self {
        let angles = (0..5).map(|side| std::f64::consts::TAU * f64::from(side) / 5.0);
        let row = |angle: f64| {
            [angle.cos(), angle.sin()].map(rounded).into_iter().chain(std::iter::repeat(0.0)).take(n).collect()
        };
        Self { a: angles.map(row).collect::<Vec<Vec<f64>>>().into(), b: Numbers::All(1.0) }
    }

    fn notation(&self, v: &str) -> Notation {
        Notation::Set(format!(r"M{v} \le b"))
    }

    fn controls(&mut self, controls: &mut Controls) {
        match &mut self.b {
            Numbers::All(level) => controls.largest(&SIZE, std::slice::from_mut(level)),
            Numbers::Each(levels) => controls.largest(&SIZE, levels),
        }
    }

    fn region(&self) -> Option<Region> {
        Some(Region::Halfplanes(lines(&self.a, &self.b, usize::MAX)))
    }
}
