//! The smallest and largest eigenvalue of a symmetric matrix.
//!
//! Householder reduction and bisection on Sturm counts both take a fixed number of operations, so
//! no input can make them spin, as the QR iteration can.

use nalgebra::DMatrix;

use super::{Pair, add_scaled, apart, dot, norm};

/// Subtracts `vwᵀ + wvᵀ` from the part of a column below its diagonal, and in the same pass takes that part's
/// share of a product with `next`. `own` holds the column's own entries of v, w and `next`.
fn sweep(column: &mut [f64], [v, w, next]: [&[f64]; 3], own: [f64; 3], product: &mut [f64]) -> f64 {
    let (pairs, rest) = column.as_chunks_mut::<2>();
    let ([own_v, own_w, own_next], count, mut sum) = (own.map(Pair::splat), pairs.len(), Pair::ZERO);
    let (v2, w2, next2) =
        (&v.as_chunks::<2>().0[..count], &w.as_chunks::<2>().0[..count], &next.as_chunks::<2>().0[..count]);
    let product2 = &mut product.as_chunks_mut::<2>().0[..count];
    for i in 0..count {
        let entry = Pair::new(pairs[i]) - (Pair::new(v2[i]) * own_w + Pair::new(w2[i]) * own_v);
        pairs[i] = entry.to_array();
        sum += entry * Pair::new(next2[i]);
        product2[i] = (Pair::new(product2[i]) + entry * own_next).to_array();
    }
    let [last] = rest else { return sum.reduce_add() };
    *last -= v[2 * count] * own[1] + w[2 * count] * own[0];
    product[2 * count] += *last * own[2];
    sum.reduce_add() + *last * next[2 * count]
}

/// The diagonal, and the entries beside it, of a similar matrix. Each reflection is applied while the next is
/// being multiplied, so that the lower triangle is read once for each.
fn tridiagonal(mut matrix: DMatrix<f64>) -> (Vec<f64>, Vec<f64>) {
    let n = matrix.nrows();
    let (mut diagonal, mut beside, mut v, mut w) = (Vec::new(), Vec::new(), vec![0.0; n], vec![0.0; n]);
    for k in 0..n {
        let mut columns = matrix.as_mut_slice().chunks_exact_mut(n).enumerate().skip(k);
        let mut next = columns.next().map_or_else(Vec::new, |(_, column)| column.to_vec());
        add_scaled(&mut next[k..], -w[k], &v[k..]);
        add_scaled(&mut next[k..], -v[k], &w[k..]);
        diagonal.push(next[k]);
        next[..=k].fill(0.0);
        let (length, mut product) = (norm(&next), vec![0.0; n]);
        beside.push(length);
        // The reflection is I − uuᵀ, with ‖u‖² = 2.
        if length > 1e-100 {
            next[k + 1] += length.copysign(next[k + 1]);
            let scale = (length * next[k + 1].abs()).sqrt();
            next.iter_mut().for_each(|entry| *entry /= scale);
        }
        for (j, column) in columns {
            column[j] -= 2.0 * v[j] * w[j];
            let below = [&v[j + 1..], &w[j + 1..], &next[j + 1..]];
            let share = apart(sweep as fn(_, _, _, _) -> f64)(
                &mut column[j + 1..],
                below,
                [v[j], w[j], next[j]],
                &mut product[j + 1..],
            );
            product[j] += share + column[j] * next[j];
        }
        let along = dot(&product, &next);
        add_scaled(&mut product, -0.5 * along, &next);
        (v, w) = (next, product);
    }
    (diagonal, beside)
}

pub fn extreme_eigenvalues(matrix: &DMatrix<f64>) -> (f64, f64) {
    let (n, scale) = (matrix.nrows(), matrix.amax());
    if n == 1 || scale == 0.0 {
        return (matrix[0], matrix[0]);
    }
    let (diagonal, beside) = tridiagonal(matrix / scale);
    let count_below = |shift: f64| {
        let mut pivot = 1.0;
        let mut count = 0;
        for i in 0..n {
            let coupling = if i == 0 { 0.0 } else { beside[i - 1] * beside[i - 1] / pivot };
            pivot = diagonal[i] - shift - coupling;
            if pivot == 0.0 {
                pivot = f64::MIN_POSITIVE.sqrt();
            }
            count += usize::from(pivot < 0.0);
        }
        count
    };
    let eigenvalue = |rank: usize| {
        let (mut low, mut high) = (-(n as f64) - 1.0, n as f64 + 1.0);
        for _ in 0..100 {
            let middle = 0.5 * (low + high);
            *(if count_below(middle) > rank { &mut high } else { &mut low }) = middle;
        }
        scale * low
    };
    (eigenvalue(0), eigenvalue(n - 1))
}
