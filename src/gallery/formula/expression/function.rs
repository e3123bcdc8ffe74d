//! The functions of one argument, with their first and second derivatives.

use std::f64::consts::{LN_2, LN_10};

use foretrack_core::cost::logistic;

#[derive(Clone, Copy, PartialEq)]
pub enum Function {
    Negate,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Exp,
    Log,
    Log2,
    Log10,
    Sqrt,
    Abs,
    Sign,
    Floor,
    Softplus,
    /// Has no name: it stands for `log(cosh(a))`.
    LogCosh,
}

use Function::*;

/// The first name of a function is the one that is typeset.
pub const NAMES: [(&str, Function); 22] = [
    ("sin", Sin),
    ("cos", Cos),
    ("tan", Tan),
    ("arcsin", Asin),
    ("asin", Asin),
    ("arccos", Acos),
    ("acos", Acos),
    ("arctan", Atan),
    ("atan", Atan),
    ("sinh", Sinh),
    ("cosh", Cosh),
    ("tanh", Tanh),
    ("exp", Exp),
    ("log", Log),
    ("ln", Log),
    ("log2", Log2),
    ("log10", Log10),
    ("sqrt", Sqrt),
    ("abs", Abs),
    ("sign", Sign),
    ("floor", Floor),
    ("softplus", Softplus),
];

fn sign(a: f64) -> f64 {
    if a == 0.0 { 0.0 } else { a.signum() }
}

impl Function {
    pub fn value(self, a: f64) -> f64 {
        match self {
            Negate => -a,
            Sin => a.sin(),
            Cos => a.cos(),
            Tan => a.tan(),
            Asin => a.asin(),
            Acos => a.acos(),
            Atan => a.atan(),
            Sinh => a.sinh(),
            Cosh => a.cosh(),
            Tanh => a.tanh(),
            Exp => a.exp(),
            Log => a.ln(),
            Log2 => a.log2(),
            Log10 => a.log10(),
            Sqrt => a.sqrt(),
            Abs => a.abs(),
            Sign => sign(a),
            Floor => a.floor(),
            LogCosh if a.abs() < 1.0 => (2.0 * (0.5 * a).sinh().powi(2)).ln_1p(),
            LogCosh => a.abs() + (-2.0 * a.abs()).exp().ln_1p() - LN_2,
            Softplus => a.max(0.0) + (-a.abs()).exp().ln_1p(),
        }
    }

    /// The first and second derivative at `a`, where the function's value is `v`.
    pub fn slopes(self, a: f64, v: f64) -> (f64, f64) {
        let logarithm =
            |base: f64| if a > 0.0 { (1.0 / (base * a), -1.0 / (base * a * a)) } else { (f64::NAN, f64::NAN) };
        let arcsine = |sign: f64| (sign / (1.0 - a * a).sqrt(), sign * a / (1.0 - a * a).powf(1.5));
        match self {
            Negate => (-1.0, 0.0),
            Sin => (a.cos(), -v),
            Cos => (-a.sin(), -v),
            Tan => (1.0 + v * v, 2.0 * v * (1.0 + v * v)),
            Asin => arcsine(1.0),
            Acos => arcsine(-1.0),
            Atan => (1.0 / (1.0 + a * a), -2.0 * a / (1.0 + a * a).powi(2)),
            Sinh => (a.cosh(), v),
            Cosh => (a.sinh(), v),
            Tanh => (a.cosh().powi(-2), -2.0 * v * a.cosh().powi(-2)),
            LogCosh => (a.tanh(), a.cosh().powi(-2)),
            Exp => (v, v),
            Log => logarithm(1.0),
            Log2 => logarithm(LN_2),
            Log10 => logarithm(LN_10),
            Sqrt => (0.5 / v, -0.25 / (a * v)),
            // The slope from the right at 0, which makes the curvature of abs(x)^2 right there.
            Abs => (if a < 0.0 { -1.0 } else { 1.0 }, 0.0),
            Sign | Floor => (0.0, 0.0),
            Softplus => (logistic(a), logistic(a) * logistic(-a)),
        }
    }
}
