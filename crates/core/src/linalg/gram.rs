//! `MᵀM` of a dense matrix. nalgebra's product has no SIMD at this size of code, and computes both triangles.

use nalgebra::DMatrix;

use super::{Pair, apart};

/// Columns that are kept in the cache together, while the others pass by.
const PANEL: usize = 16;

/// The products of each of two vectors with each of four.
fn products([a, b]: [&[f64]; 2], others: [&[f64]; 4]) -> [[f64; 4]; 2] {
    let [c, d, e, f] = others;
    let [a2, b2, c2, d2, e2, f2] = [a, b, c, d, e, f].map(|column| column.as_chunks::<2>().0);
    let [mut ac, mut ad, mut ae, mut af, mut bc, mut bd, mut be, mut bf] = [Pair::ZERO; 8];
    let count = a2.len();
    let (b2, c2, d2, e2, f2) = (&b2[..count], &c2[..count], &d2[..count], &e2[..count], &f2[..count]);
    for i in 0..count {
        let (a, b) = (Pair::new(a2[i]), Pair::new(b2[i]));
        let (c, d, e, f) = (Pair::new(c2[i]), Pair::new(d2[i]), Pair::new(e2[i]), Pair::new(f2[i]));
        (ac, ad, ae, af) = (ac + a * c, ad + a * d, ae + a * e, af + a * f);
        (bc, bd, be, bf) = (bc + b * c, bd + b * d, be + b * e, bf + b * f);
    }
    let odd = |left: &[f64], right: &[f64]| left.get(2 * count).map_or(0.0, |last| last * right[2 * count]);
    [(a, [ac, ad, ae, af]), (b, [bc, bd, be, bf])]
        .map(|(own, sums)| std::array::from_fn(|j| sums[j].reduce_add() + odd(own, others[j])))
}

pub fn gram(matrix: &DMatrix<f64>) -> DMatrix<f64> {
    let (columns, n) = (matrix.as_slice().chunks_exact(matrix.nrows()).collect::<Vec<_>>(), matrix.ncols());
    let (mut gram, within) = (DMatrix::zeros(n, n), |i: usize| i.min(n - 1));
    let products = apart(products as fn(_, _) -> [[f64; 4]; 2]);
    for panel in (0..n).step_by(PANEL) {
        for i in (panel..n).step_by(2) {
            for j in (panel..n.min(panel + PANEL)).step_by(4) {
                let block =
                    products([0, 1].map(|k| columns[within(i + k)]), [0, 1, 2, 3].map(|k| columns[within(j + k)]));
                for (down, across) in (0..8).map(|k| (k / 4, k % 4)) {
                    let (i, j) = (within(i + down), within(j + across));
                    (gram[(i, j)], gram[(j, i)]) = (block[down][across], block[down][across]);
                }
            }
        }
    }
    gram
}
