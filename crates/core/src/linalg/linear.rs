//! Matrices that keep their structure, so that work follows the number of non-zeros.

use nalgebra::DMatrix;

use super::gram::gram;
use super::{Cholesky, add_scaled, combine, dot, extreme_eigenvalues};

#[cfg(feature = "test-support")]
thread_local! {
    /// Factorisations and spectra computed on this thread.
    pub static DECOMPOSITIONS: std::cell::Cell<usize> = const { std::cell::Cell::new(0) };
}

#[derive(Clone, PartialEq)]
pub enum Linear {
    Diagonal(Vec<f64>),
    /// Block diagonal. A dense matrix is one block.
    Blocks(Vec<DMatrix<f64>>),
    /// `−[I; …; I]`: the B of a consensus constraint.
    Copies {
        copies: usize,
        size: usize,
    },
}

impl Linear {
    pub fn scaled_identity(size: usize, scale: f64) -> Self {
        Self::Diagonal(vec![scale; size])
    }

    /// From a non-empty list of rows of equal length.
    pub fn from_rows(rows: &[Vec<f64>]) -> Self {
        let (height, width) = (rows.len(), rows[0].len());
        let lone = |(i, row): (usize, &Vec<f64>)| row.iter().enumerate().all(|(j, v)| i == j || *v == 0.0);
        if height == width && rows.iter().enumerate().all(lone) {
            return Self::Diagonal((0..height).map(|i| rows[i][i]).collect());
        }
        Self::Blocks(vec![DMatrix::from_fn(height, width, |i, j| rows[i][j])])
    }

    pub fn rows(&self) -> usize {
        match self {
            Self::Diagonal(d) => d.len(),
            Self::Blocks(blocks) => blocks.iter().map(DMatrix::nrows).sum(),
            Self::Copies { copies, size } => copies * size,
        }
    }

    pub fn columns(&self) -> usize {
        match self {
            Self::Diagonal(d) => d.len(),
            Self::Blocks(blocks) => blocks.iter().map(DMatrix::ncols).sum(),
            Self::Copies { size, .. } => *size,
        }
    }

    /// Multiply-adds in one product.
    pub fn work(&self) -> f64 {
        match self {
            Self::Blocks(blocks) => blocks.iter().map(|b| b.len() as f64).sum(),
            _ => self.rows() as f64,
        }
    }

    pub fn row_lengths(&self) -> Vec<f64> {
        match self {
            Self::Diagonal(d) => d.iter().map(|d| d.abs()).collect(),
            Self::Blocks(blocks) => blocks.iter().flat_map(|b| b.row_iter().map(|row| row.norm())).collect(),
            Self::Copies { .. } => vec![1.0; self.rows()],
        }
    }

    pub fn dense(&self) -> DMatrix<f64> {
        let (mut matrix, mut corner) = (DMatrix::zeros(self.rows(), self.columns()), (0, 0));
        match self {
            Self::Diagonal(d) => d.iter().enumerate().for_each(|(i, d)| matrix[(i, i)] = *d),
            Self::Copies { size, .. } => (0..self.rows()).for_each(|i| matrix[(i, i % size)] = -1.0),
            Self::Blocks(blocks) => {
                for block in blocks {
                    matrix.view_mut(corner, block.shape()).copy_from(block);
                    corner = (corner.0 + block.nrows(), corner.1 + block.ncols());
                }
            }
        }
        matrix
    }

    /// Of a symmetric matrix.
    pub fn diagonal(&self) -> Vec<f64> {
        match self {
            Self::Diagonal(d) => d.clone(),
            Self::Blocks(blocks) => blocks.iter().flat_map(|block| (0..block.nrows()).map(|i| block[(i, i)])).collect(),
            Self::Copies { .. } => unreachable!("not a symmetric matrix"),
        }
    }

    /// `out = M x`
    pub fn times(&self, mut x: &[f64], mut out: &mut [f64]) {
        match self {
            Self::Diagonal(_) => self.transposed_times(x, out),
            Self::Blocks(blocks) => {
                out.fill(0.0);
                for block in blocks {
                    let part;
                    (part, out) = out.split_at_mut(block.nrows());
                    for (column, scale) in block.as_slice().chunks_exact(block.nrows()).zip(x) {
                        add_scaled(part, *scale, column);
                    }
                    x = &x[block.ncols()..];
                }
            }
            Self::Copies { .. } => out.iter_mut().zip(x.iter().cycle()).for_each(|(out, x)| *out = -x),
        }
    }

    /// `out = Mᵀ y`. The faster product, so symmetric matrices use it too.
    #[inline]
    pub fn transposed_times(&self, mut y: &[f64], out: &mut [f64]) {
        match self {
            Self::Diagonal(d) => combine(out, [d, y, y], |_, d, y, _| d * y),
            Self::Blocks(blocks) => {
                let mut out = out.iter_mut();
                for block in blocks {
                    let part;
                    (part, y) = y.split_at(block.nrows());
                    for (column, out) in block.as_slice().chunks_exact(part.len()).zip(&mut out) {
                        *out = dot(column, part);
                    }
                }
            }
            Self::Copies { size, .. } => {
                out.fill(0.0);
                y.chunks_exact(*size).for_each(|copy| add_scaled(out, -1.0, copy));
            }
        }
    }

    /// `MᵀM`
    pub fn gram(&self) -> Self {
        match self {
            Self::Diagonal(d) => Self::Diagonal(d.iter().map(|v| v * v).collect()),
            Self::Blocks(blocks) => Self::Blocks(blocks.iter().map(gram).collect()),
            Self::Copies { copies, size } => Self::scaled_identity(*size, *copies as f64),
        }
    }

    /// `self + scale · other`, for square matrices whose blocks, if both have any, match.
    pub fn plus(&self, scale: f64, other: &Self) -> Self {
        let mut total = match (self, other) {
            (Self::Diagonal(_), Self::Blocks(blocks)) => {
                return Self::Blocks(blocks.iter().map(|b| b * scale).collect()).plus(1.0, self);
            }
            _ => self.clone(),
        };
        match (&mut total, other) {
            (Self::Diagonal(d), Self::Diagonal(other)) => add_scaled(d, scale, other),
            (Self::Blocks(blocks), Self::Blocks(other)) => {
                blocks.iter_mut().zip(other).for_each(|(block, other)| *block += other * scale);
            }
            (Self::Blocks(blocks), Self::Diagonal(d)) => {
                let mut d = d.iter();
                for block in blocks {
                    (0..block.nrows()).zip(&mut d).for_each(|(i, d)| block[(i, i)] += scale * d);
                }
            }
            _ => unreachable!("only Gram matrices are added"),
        }
        total
    }

    /// The smallest and largest eigenvalue of a symmetric matrix.
    pub fn extremes(&self) -> (f64, f64) {
        #[cfg(feature = "test-support")]
        DECOMPOSITIONS.set(DECOMPOSITIONS.get() + 1);
        let widen = |all: (f64, f64), part: (f64, f64)| (all.0.min(part.0), all.1.max(part.1));
        let empty = (f64::INFINITY, f64::NEG_INFINITY);
        match self {
            Self::Diagonal(d) => d.iter().map(|v| (*v, *v)).fold(empty, widen),
            Self::Blocks(blocks) => blocks.iter().map(extreme_eigenvalues).fold(empty, widen),
            Self::Copies { .. } => unreachable!("not a symmetric matrix"),
        }
    }

    /// None unless the matrix is positive definite in floating point.
    pub fn factor(self) -> Option<Factor> {
        #[cfg(feature = "test-support")]
        DECOMPOSITIONS.set(DECOMPOSITIONS.get() + 1);
        match self {
            Self::Diagonal(d) => d.iter().all(|v| *v > 0.0).then_some(Factor::Diagonal(d)),
            Self::Blocks(blocks) => {
                blocks.iter().map(|block| Cholesky::new(block, 0.0)).collect::<Option<_>>().map(Factor::Blocks)
            }
            Self::Copies { .. } => None,
        }
    }
}

pub enum Factor {
    Diagonal(Vec<f64>),
    Blocks(Vec<Cholesky>),
}

impl Factor {
    /// `x ← M⁻¹ x`
    pub fn solve(&self, mut x: &mut [f64]) {
        match self {
            Self::Diagonal(d) => combine(x, [d, d, d], |x, d, _, _| x / d),
            Self::Blocks(blocks) => {
                for block in blocks {
                    let part;
                    (part, x) = x.split_at_mut(block.size());
                    block.solve(part);
                }
            }
        }
    }
}
