//! The smallest and largest eigenvalue of a symmetric matrix.
//!
//! Householder reduction and bisection on Sturm counts both take a fixed number of operations, so
//! no input can make them spin, as the QR iteration can.

use nalgebra::{DMatrix, SymmetricTridiagonal};

pub fn extreme_eigenvalues(matrix: &DMatrix<f64>) -> (f64, f64) {
    let (n, scale) = (matrix.nrows(), matrix.amax());
    if n == 1 || scale == 0.0 {
        return (matrix[0], matrix[0]);
    }
    let (diagonal, beside) = SymmetricTridiagonal::new(matrix / scale).unpack_tridiagonal();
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
