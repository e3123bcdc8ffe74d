//! Vector kernels, in explicit SIMD: the module is optimised for size, so the compiler adds none.

pub use wide::f64x2 as Pair;

/// Sums a term over two vectors. Four running sums keep the additions from waiting on one another.
#[inline(always)]
fn reduce(a: &[f64], b: &[f64], term: impl Fn(Pair, Pair) -> Pair) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<2>(), b[..a.len()].as_chunks::<2>());
    let ((a_blocks, a), (b_blocks, b)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let [mut s0, mut s1, mut s2, mut s3] = [Pair::ZERO; 4];
    for (a, b) in a_blocks.iter().zip(b_blocks) {
        s0 += term(Pair::new(a[0]), Pair::new(b[0]));
        s1 += term(Pair::new(a[1]), Pair::new(b[1]));
        s2 += term(Pair::new(a[2]), Pair::new(b[2]));
        s3 += term(Pair::new(a[3]), Pair::new(b[3]));
    }
    for (a, b) in a.iter().zip(b) {
        s3 += term(Pair::new(*a), Pair::new(*b));
    }
    if let ([a], [b]) = (a_rest, b_rest) {
        s2 += term(Pair::new([*a, 0.0]), Pair::new([*b, 0.0]));
    }
    let [even, odd] = ((s0 + s1) + (s2 + s3)).to_array();
    even + odd
}

/// `out[i] = rule(out[i], a[i], b[i], c[i])`. Pass a vector twice where the rule needs fewer.
#[inline(always)]
pub fn combine(out: &mut [f64], [a, b, c]: [&[f64]; 3], rule: impl Fn(Pair, Pair, Pair, Pair) -> Pair) {
    let n = out.len();
    let (a, b, c) = (&a[..n], &b[..n], &c[..n]);
    let (pairs, rest) = out.as_chunks_mut::<2>();
    for (out, ((a, b), c)) in pairs.iter_mut().zip(a.as_chunks().0.iter().zip(b.as_chunks().0).zip(c.as_chunks().0)) {
        *out = rule(Pair::new(*out), Pair::new(*a), Pair::new(*b), Pair::new(*c)).to_array();
    }
    if let [last] = rest {
        *last =
            rule(Pair::splat(*last), Pair::splat(a[n - 1]), Pair::splat(b[n - 1]), Pair::splat(c[n - 1])).to_array()[0];
    }
}

/// `x[i] = rule(x[i])`
#[inline(always)]
pub fn transform(x: &mut [f64], rule: impl Fn(Pair) -> Pair) {
    let (pairs, rest) = x.as_chunks_mut::<2>();
    for pair in pairs {
        *pair = rule(Pair::new(*pair)).to_array();
    }
    if let [last] = rest {
        *last = rule(Pair::splat(*last)).to_array()[0];
    }
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    reduce(a, b, |a, b| a * b)
}

/// `out[i] = ⟨vectorᵢ, b⟩`. For short vectors, a call for each would take as long as its arithmetic.
pub fn dot_each(out: &mut [f64], vectors: &[Vec<f64>], b: &[f64]) {
    for (out, vector) in out.iter_mut().zip(vectors) {
        *out = reduce(b, vector, |a, b| a * b);
    }
}

#[inline(always)]
pub fn sum(a: &[f64]) -> f64 {
    reduce(a, a, |a, _| a)
}

pub fn norm(a: &[f64]) -> f64 {
    dot(a, a).sqrt()
}

pub fn distance(a: &[f64], b: &[f64]) -> f64 {
    reduce(a, b, |a, b| (a - b) * (a - b)).sqrt()
}

pub fn is_finite(a: &[f64]) -> bool {
    reduce(a, a, |a, _| a * Pair::ZERO) == 0.0
}

/// `y += scale · x`
pub fn add_scaled(y: &mut [f64], scale: f64, x: &[f64]) {
    let scale = Pair::splat(scale);
    combine(y, [x; 3], |y, x, _, _| y + scale * x);
}

/// `out = Σ weightᵢ·vectorᵢ`, three in a pass, since storing the sum takes longer than the arithmetic.
pub fn weighted_sum<'a>(out: &mut [f64], weights: &[f64], vectors: impl Iterator<Item = &'a [f64]>) {
    let mut terms = weights.iter().copied().zip(vectors).fuse();
    out.fill(0.0);
    loop {
        let next = [terms.next(), terms.next(), terms.next()];
        let [Some((u, a)), Some((v, b)), Some((w, c))] = next else {
            return next.into_iter().flatten().for_each(|(weight, vector)| add_scaled(out, weight, vector));
        };
        let (u, v, w) = (Pair::splat(u), Pair::splat(v), Pair::splat(w));
        combine(out, [a, b, c], |out, a, b, c| out + u * a + v * b + w * c);
    }
}

/// Turns a gradient, in place, into `x − step·gradient`.
#[inline]
pub fn descend_along(x: &[f64], step: f64, gradient: &mut [f64]) {
    let step = Pair::splat(step);
    combine(gradient, [x; 3], |gradient, x, _, _| x - step * gradient);
}

/// Gives the values mean 0 and deviation 1, and returns the mean and deviation that they had.
pub fn standardise(values: &mut [&mut f64]) -> (f64, f64) {
    let count = values.len() as f64;
    let constant = values.iter().all(|value| **value == *values[0]);
    let mean = if constant { *values[0] } else { values.iter().map(|value| **value).sum::<f64>() / count };
    let deviation = (values.iter().map(|value| (**value - mean).powi(2)).sum::<f64>() / count).sqrt();
    values.iter_mut().for_each(|value| **value = if deviation > 0.0 { (**value - mean) / deviation } else { 0.0 });
    (mean, deviation)
}
