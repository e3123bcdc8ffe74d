//! The constraint `Ax + By = c`: its checks, and the spectra that the dual problem inherits.

use std::sync::OnceLock;

use nalgebra::DMatrix;

use crate::check;
use crate::cost::Curvature;
use crate::error::{Result, refuse};
use crate::limits::{CONDITION, DIMENSION};
use crate::linalg::{Linear, RowSpace, add_scaled, dot, norm};
use crate::work::{Routes, Size};

/// `Ax + By = c`, as it is given: matrices as lists of rows.
pub struct Equations<'a> {
    pub a: &'a [Vec<f64>],
    pub b: Option<&'a [Vec<f64>]>,
    pub c: Vec<f64>,
}

/// B, with what the y-update needs of it.
#[derive(Clone)]
pub struct Coupling {
    pub b: Linear,
    pub gram: Linear,
    /// The extreme eigenvalues of `BᵀB`.
    pub spectrum: Curvature,
}

impl Coupling {
    fn new(b: Linear, least: Option<f64>) -> Self {
        let gram = b.gram();
        let (mu, l) = gram.extremes();
        Self { b, gram, spectrum: Curvature { mu: least.unwrap_or(mu), l } }
    }

    /// Multiply-adds in the solve for y, if that takes more than a prox.
    fn inner_work(&self) -> f64 {
        let size = Size {
            variables: self.b.columns(),
            equations: 0,
            step_work: 40.0 + self.gram.work() + 4.0 * self.b.columns() as f64,
            curvature: self.spectrum,
            condition: self.spectrum.l / self.spectrum.mu,
            factorisations: 0.01,
        };
        if self.is_isometric() { 0.0 } else { Routes::new(size).least() }
    }

    /// Whether `BᵀB` is a multiple of the identity, which makes the y-update a plain prox.
    pub fn is_isometric(&self) -> bool {
        self.spectrum.l - self.spectrum.mu <= 1e-14 * self.spectrum.l
    }
}

#[derive(Clone)]
pub struct Constraint {
    pub a: Linear,
    gram: OnceLock<Linear>,
    pub c: Vec<f64>,
    pub coupling: Option<Coupling>,
    /// The extreme eigenvalues of `AAᵀ` on the space that the dual iterates stay in. The least is 0
    /// when A is rank-deficient and B lets them leave its range.
    pub spectrum: Curvature,
    /// The least of those eigenvalues that is not 0.
    pub least_nonzero: f64,
    /// Whether some rows of A are combinations of the others, so that not every c can be met.
    pub dependent: bool,
}

impl Constraint {
    /// `xᵢ = y` for each of `copies` blocks of x.
    pub fn consensus(copies: usize, size: usize) -> Self {
        Self {
            a: Linear::scaled_identity(copies * size, 1.0),
            gram: OnceLock::new(),
            c: vec![0.0; copies * size],
            coupling: Some(Coupling::new(Linear::Copies { copies, size }, None)),
            spectrum: Curvature { mu: 1.0, l: 1.0 },
            least_nonzero: 1.0,
            dependent: false,
        }
    }

    /// `Ax = y`, for rows of unit length or none. Its spectrum is only as exact as a default step needs.
    pub fn image_of(rows: &[Vec<f64>]) -> Self {
        let (a, p) = (Linear::from_rows(rows), rows.len());
        let smaller = if p < a.columns() { Linear::Blocks(vec![a.dense().transpose()]).gram() } else { a.gram() };
        let (least, l) = smaller.extremes();
        let (has_full_rank, l) = (least * CONDITION > l, l.max(1.0));
        let dependent = p > a.columns() || !has_full_rank;
        Self {
            a,
            gram: OnceLock::new(),
            c: vec![0.0; p],
            coupling: Some(Coupling::new(Linear::scaled_identity(p, -1.0), None)),
            spectrum: Curvature { mu: if dependent { 0.0 } else { least }, l },
            least_nonzero: if has_full_rank { least } else { 1.0 },
            dependent,
        }
    }

    pub fn new(Equations { a: rows, b, mut c }: Equations, n: usize) -> Result<Self> {
        let p = rows.len();
        check::matrix("A", rows, DIMENSION, DIMENSION)?;
        check::vector("A[0]", &rows[0], n, "variable")?;
        check::vector("c", &c, p, "row of A")?;
        let coupling = b.map(|b| coupling(b, p)).transpose()?;
        let a = Linear::from_rows(rows);
        if matches!(&a, Linear::Diagonal(d) if d.iter().all(|d| d.abs() > 1e-30)) {
            let (mu, l) = a.gram().extremes();
            return Ok(Self {
                a,
                gram: OnceLock::new(),
                c,
                coupling,
                spectrum: Curvature { mu, l },
                least_nonzero: mu,
                dependent: false,
            });
        }
        let space = RowSpace::new(rows, &c);
        let rank = space.basis.len();
        if rank == 0 {
            refuse!("A", "is zero, so the constraint does not involve x");
        }
        let contradiction = match b {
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
        let (mu, l) = Linear::Blocks(vec![reduced.clone()]).gram().extremes();
        let Some(mu) = (mu * CONDITION > l).then_some(mu).or_else(|| least_by_scaling(reduced)) else {
            refuse!("A", "has rows that are nearly dependent. Remove the redundant one");
        };
        let spectrum = Curvature { mu: if rank < p && coupling.is_some() { 0.0 } else { mu }, l };
        Ok(Self { a, gram: OnceLock::new(), c, coupling, spectrum, least_nonzero: mu, dependent: rank < p })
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
    pub fn violation(&self, x: &[f64], y: &[f64], c: &[f64]) -> f64 {
        let (mut excess, mut by) = (vec![0.0; self.c.len()], vec![0.0; self.c.len()]);
        self.a.times(x, &mut excess);
        if let Some(coupling) = &self.coupling {
            coupling.b.times(y, &mut by);
        }
        add_scaled(&mut excess, 1.0, &by);
        add_scaled(&mut excess, -1.0, c);
        norm(&excess)
    }

    /// Multiply-adds that the constraint adds to one solver step.
    pub fn work(&self) -> f64 {
        2.0 * self.a.work() + self.coupling.as_ref().map_or(0.0, |y| 2.0 * y.b.work() + y.inner_work())
    }
}

/// A lower bound on the least eigenvalue of `MᵀM`, where the rows differ so much in size that rounding hides it.
/// None if M is ill conditioned even with them brought to one size.
fn least_by_scaling(mut matrix: DMatrix<f64>) -> Option<f64> {
    let mut shortest = f64::INFINITY;
    for mut row in matrix.row_iter_mut().filter(|row| row.amax() > 0.0) {
        shortest = shortest.min(row.normalize_mut());
    }
    let (mu, l) = Linear::Blocks(vec![matrix]).gram().extremes();
    Some(mu * shortest * shortest).filter(|least| mu * CONDITION > l && *least > 1e-60)
}

fn coupling(b: &[Vec<f64>], p: usize) -> Result<Coupling> {
    check::matrix("B", b, DIMENSION, DIMENSION)?;
    if b.len() != p {
        refuse!("B", "needs as many rows as A, {p}, but has {}", b.len());
    }
    let coupling = Coupling::new(Linear::from_rows(b), None);
    if coupling.spectrum.mu * CONDITION > coupling.spectrum.l && coupling.spectrum.mu >= 1e-60 {
        return Ok(coupling);
    }
    let Some(least) = least_by_scaling(coupling.b.dense()) else {
        refuse!("B", "must have full column rank. Remove its dependent columns, or leave B out for Ax = c");
    };
    Ok(Coupling::new(coupling.b, Some(least)))
}
