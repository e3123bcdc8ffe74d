//! Our dense kernels, against nalgebra's.

use nalgebra::DMatrix;

use foretrack_core::linalg::{Cholesky, Linear, distance};
use foretrack_core::random::Random;

fn random(rows: usize, columns: usize) -> DMatrix<f64> {
    let mut random = Random::for_design(7);
    DMatrix::from_fn(rows, columns, |_, _| random.normal())
}

#[test]
fn the_gram_matrix_and_its_extreme_eigenvalues_are_right_at_every_size() {
    for n in [1, 2, 3, 4, 5, 16, 17, 38] {
        for matrix in [random(n, n), random(n + 3, n), DMatrix::identity(n, n)] {
            let (gram, expected) = (Linear::Blocks(vec![matrix.clone()]).gram(), matrix.transpose() * matrix);
            let (Linear::Blocks(ours), eigenvalues) = (&gram, expected.symmetric_eigenvalues()) else { unreachable!() };
            let (least, most) = gram.extremes();
            assert!((&ours[0] - &expected).amax() <= 1e-14 * most);
            assert!(distance(&[least, most], &[eigenvalues.min(), eigenvalues.max()]) <= 1e-14 * most, "{n}");
        }
    }
}

#[test]
fn a_factor_that_loses_a_row_is_that_of_the_smaller_matrix() {
    let matrix = random(12, 9).transpose() * random(12, 9);
    for k in 0..9 {
        let (mut factor, mut x) = (Cholesky::new(&matrix, 0.0).unwrap(), random(8, 1));
        factor.remove(k);
        factor.solve(x.as_mut_slice());
        assert!((matrix.clone().remove_row(k).remove_column(k) * x - random(8, 1)).amax() < 1e-13);
    }
}
