//! Vector kernels. Four running sums let the compiler use SIMD without reordering additions itself.

#[inline(always)]
fn reduce(a: &[f64], b: &[f64], term: impl Fn(f64, f64) -> f64) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut lanes = [0.0; 4];
    for (a, b) in a.iter().zip(b) {
        for i in 0..4 {
            lanes[i] += term(a[i], b[i]);
        }
    }
    let whole = (lanes[0] + lanes[2]) + (lanes[1] + lanes[3]);
    a_rest.iter().zip(b_rest).fold(whole, |total, (a, b)| total + term(*a, *b))
}

#[inline]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    reduce(a, b, |a, b| a * b)
}

#[inline]
pub fn sum(a: &[f64]) -> f64 {
    reduce(a, a, |a, _| a)
}

pub fn norm(a: &[f64]) -> f64 {
    dot(a, a).sqrt()
}

pub fn distance(a: &[f64], b: &[f64]) -> f64 {
    reduce(a, b, |a, b| (a - b) * (a - b)).sqrt()
}

/// `y += scale · x`
#[inline]
pub fn add_scaled(y: &mut [f64], scale: f64, x: &[f64]) {
    for (y, x) in y.iter_mut().zip(x) {
        *y += scale * x;
    }
}
