//! The constraint `Ax + By = c`: its checks, and the spectra that the dual problem inherits.

use std::cell::OnceCell;

use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};

use crate::check;
use crate::error::{Result, refuse};
use crate::limits::{CONDITION, DIMENSION};
use crate::matrix::Matrix;
use crate::tracking::cost::Curvature;
use crate::tracking::linalg::{Linear, RowSpace, add_scaled, dot, norm};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "Constraint", optional_fields))]
#[serde(deny_unknown_fields, expecting = "an object")]
pub struct ConstraintSpec {
    #[serde(rename = "A")]
    pub a: Matrix,
    #[serde(rename = "B", skip_serializing_if = "Option::is_none")]
    pub b: Option<Matrix>,
    pub c: Vec<f64>,
}

/// B, with what the y-update needs of it.
pub struct Coupling {
    pub b: Linear,
    pub gram: Linear,
    /// The extreme eigenvalues of `BᵀB`.
    pub spectrum: Curvature,
}

impl Coupling {
    fn new(b: Linear) -> Self {
        let gram = b.gram();
        let (mu, l) = gram.extremes();
        Self { b, gram, spectrum: Curvature { mu, l } }
    }

    /// Whether `BᵀB` is a multiple of the identity, which makes the y-update a plain prox.
    pub fn is_isometric(&self) -> bool {
        self.spectrum.l - self.spectrum.mu <= 1e-14 * self.spectrum.l
    }
}

pub struct Constraint {
    pub a: Linear,
    gram: OnceCell<Linear>,
    pub c: Vec<f64>,
    pub coupling: Option<Coupling>,
    /// The extreme eigenvalues of `AAᵀ` on the space that the dual iterates stay in. The least is 0
    /// when A is rank-deficient and B lets them leave its range.
    pub spectrum: Curvature,
}

impl Constraint {
    /// `xᵢ = y` for each of `copies` blocks of x.
    pub fn consensus(copies: usize, size: usize) -> Self {
        Self {
            a: Linear::scaled_identity(copies * size, 1.0),
            gram: OnceCell::new(),
            c: vec![0.0; copies * size],
            coupling: Some(Coupling::new(Linear::Copies { copies, size })),
            spectrum: Curvature { mu: 1.0, l: 1.0 },
        }
    }

    pub fn new(spec: &ConstraintSpec, n: usize) -> Result<Self> {
        let (rows, p) = (&spec.a[..], spec.a.len());
        check::matrix("A", rows, DIMENSION, DIMENSION)?;
        check::vector("A[0]", &rows[0], n, "variable")?;
        check::vector("c", &spec.c, p, "row of A")?;
        let coupling = spec.b.as_deref().map(|b| coupling(b, p)).transpose()?;
        let (a, mut c) = (Linear::from_rows(rows), spec.c.clone());
        if matches!(&a, Linear::Diagonal(d) if d.iter().all(|d| d.abs() > 1e-30)) {
            let (mu, l) = a.gram().extremes();
            return Self { a, gram: OnceCell::new(), c, coupling, spectrum: Curvature { mu, l } }.conditioned();
        }
        let space = RowSpace::new(rows, &c);
        let rank = space.basis.len();
        if rank == 0 {
            refuse!("A", "is zero, so the constraint does not involve x");
        }
        let contradiction = match &spec.b {
            Some(b) if rank < p => {
                let joined: Vec<Vec<f64>> = rows.iter().zip(b.iter()).map(|(a, b)| [&a[..], b].concat()).collect();
                RowSpace::new(&joined, &c).contradiction
            }
            _ => space.contradiction,
        };
        if let Some(i) = contradiction {
            refuse!(
                format!("c[{i}]"),
                "the constraints cannot be met: this row contradicts the others. Change it or remove the row"
            );
        }
        if rank < p && coupling.is_none() {
            // Rounding in c would otherwise push the multiplier along the null space for ever.
            let mut feasible = vec![0.0; n];
            space.basis.iter().zip(&space.levels).for_each(|(unit, level)| add_scaled(&mut feasible, *level, unit));
            a.times(&feasible, &mut c);
        }
        let reduced = DMatrix::from_fn(p, rank, |i, j| dot(&rows[i], &space.basis[j]));
        let (mu, l) = Linear::Blocks(vec![reduced]).gram().extremes();
        let mut constraint =
            Self { a, gram: OnceCell::new(), c, coupling, spectrum: Curvature { mu, l } }.conditioned()?;
        if rank < p && constraint.coupling.is_some() {
            constraint.spectrum.mu = 0.0;
        }
        Ok(constraint)
    }

    fn conditioned(self) -> Result<Self> {
        if self.spectrum.mu * CONDITION <= self.spectrum.l || self.spectrum.mu < 1e-60 {
            refuse!(
                "A",
                "has rows that are nearly dependent or very different in size; scale them, or remove the redundant one"
            );
        }
        Ok(self)
    }

    /// `AᵀA`
    pub fn gram(&self) -> &Linear {
        self.gram.get_or_init(|| self.a.gram())
    }

    /// μ̄ and L̄.
    pub fn dual_curvature(&self, primal: Curvature) -> Curvature {
        Curvature { mu: self.spectrum.mu / primal.l, l: self.spectrum.l / primal.mu }
    }

    /// `‖Ax + By − c‖`
    pub fn violation(&self, x: &[f64], y: &[f64]) -> f64 {
        let (mut excess, mut by) = (vec![0.0; self.c.len()], vec![0.0; self.c.len()]);
        self.a.times(x, &mut excess);
        if let Some(coupling) = &self.coupling {
            coupling.b.times(y, &mut by);
        }
        add_scaled(&mut excess, 1.0, &by);
        add_scaled(&mut excess, -1.0, &self.c);
        norm(&excess)
    }

    /// Multiply-adds that the constraint adds to one solver step.
    pub fn work(&self) -> f64 {
        let update = |y: &Coupling| {
            let inner = if y.is_isometric() {
                0.0
            } else {
                crate::tracking::optimum::first_order::expected_iterations(y.spectrum)
            };
            2.0 * y.b.work() + inner * (y.gram.work() + 40.0)
        };
        2.0 * self.a.work() + self.coupling.as_ref().map_or(0.0, update)
    }
}

fn coupling(b: &[Vec<f64>], p: usize) -> Result<Coupling> {
    check::matrix("B", b, DIMENSION, DIMENSION)?;
    if b.len() != p {
        refuse!("B", "needs as many rows as A, {p}, but has {}", b.len());
    }
    let coupling = Coupling::new(Linear::from_rows(b));
    if coupling.spectrum.mu * CONDITION <= coupling.spectrum.l || coupling.spectrum.mu < 1e-60 {
        refuse!("B", "must have full column rank. Remove its dependent columns, or leave B out for Ax = c");
    }
    Ok(coupling)
}
