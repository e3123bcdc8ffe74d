//! Operators and scalar functions. All numbers are real, so `1/2` is a half, and vectors go component by component.

use std::rc::Rc;

use foretrack_core::linalg::{Pair, combine, transform};
use rhai::Dynamic;

use super::values::{Cost, Hessian, Meter, Outcome, Vector, fault, kind, scalar, vector};

#[derive(Clone, Copy)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Other(fn(f64, f64) -> f64),
}

pub const OPERATORS: [(&str, Operator); 6] = [
    ("+", Operator::Add),
    ("-", Operator::Subtract),
    ("*", Operator::Multiply),
    ("/", Operator::Other(|a, b| a / b)),
    ("%", Operator::Other(|a, b| a - b * (a / b).floor())),
    ("**", Operator::Other(f64::powf)),
];

/// They pass a NaN on, so that a clip does not hide one.
pub const OF_TWO: [(&str, Operator); 2] = [
    ("min", Operator::Other(|a, b| if a < b || a.is_nan() { a } else { b })),
    ("max", Operator::Other(|a, b| if a > b || a.is_nan() { a } else { b })),
];

type Comparison = fn(&f64, &f64) -> bool;

pub const COMPARISONS: [(&str, Comparison); 6] =
    [("<", f64::lt), ("<=", f64::le), (">", f64::gt), (">=", f64::ge), ("==", f64::eq), ("!=", f64::ne)];

type Function = fn(f64) -> f64;

pub const OF_ONE: [(&str, Function); 13] = [
    ("-", |a| -a),
    ("+", |a| a),
    ("abs", f64::abs),
    ("sign", |a| if a == 0.0 { 0.0 } else { a.signum() }),
    ("sqrt", f64::sqrt),
    ("exp", f64::exp),
    ("log", f64::ln),
    ("sin", f64::sin),
    ("cos", f64::cos),
    ("tan", f64::tan),
    ("tanh", f64::tanh),
    ("floor", f64::floor),
    ("ceil", f64::ceil),
];

/// Multiply-adds that a function such as a power takes, at worst.
const SLOW: f64 = 40.0;

impl Operator {
    fn of(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Other(rule) => rule(a, b),
        }
    }

    /// Takes `b`, whose numbers it can then overwrite if nothing else holds them.
    pub fn apply(self, meter: &Rc<Meter>, a: &Dynamic, b: &mut Dynamic) -> Outcome {
        let factor = scalar(a);
        if let (Some(a), Some(b)) = (factor, scalar(b)) {
            return Ok(self.of(a, b).into());
        }
        let left = if factor.is_some() { None } else { a.read_lock::<Vector>() };
        let Some(mut right) = b.write_lock::<Vector>().filter(|_| factor.is_some() || left.is_some()) else {
            if a.is::<Cost>() || b.is::<Cost>() {
                fault!("costs are combined by mix, as in mix([2, -1], costs)");
            }
            if a.is::<Hessian>() || b.is::<Hessian>() {
                fault!("a Hessian H can only be used as H * v or solve(H, v). For a multiple, write r * (H * v)");
            }
            let left = vector(meter, a)?;
            let mut right = vector(meter, b)?;
            if scalar(b).is_some() {
                right = Vector::new(meter, vec![right[0]; left.len()]);
            }
            let left = if factor.is_some() { a.clone() } else { Dynamic::from(left) };
            return self.apply(meter, &left, &mut Dynamic::from(right));
        };
        meter.charge(right.len() as f64 * if matches!(self, Self::Other(_)) { SLOW } else { 1.0 })?;
        match (self, left.as_deref().map(|left| &left[..]), factor.unwrap_or_default()) {
            (_, Some(left), _) if left.len() != right.len() => {
                fault!("the sizes differ: {} and a vector of {}", kind(a), right.len())
            }
            (Self::Add, Some(left), _) => combine(right.as_mut(), [left; 3], |b, a, _, _| a + b),
            (Self::Subtract, Some(left), _) => combine(right.as_mut(), [left; 3], |b, a, _, _| a - b),
            (_, Some(left), _) => right.as_mut().iter_mut().zip(left).for_each(|(b, a)| *b = self.of(*a, *b)),
            (Self::Multiply, None, a) => transform(right.as_mut(), |b| Pair::splat(a) * b),
            (_, None, a) => right.as_mut().iter_mut().for_each(|b| *b = self.of(a, *b)),
        }
        drop(right);
        Ok(std::mem::take(b))
    }
}

pub fn of_each(meter: &Rc<Meter>, function: Function, a: &Dynamic) -> Outcome {
    if let Some(a) = scalar(a) {
        return Ok(function(a).into());
    }
    let mut values = vector(meter, a)?;
    meter.charge(SLOW * values.len() as f64)?;
    values.as_mut().iter_mut().for_each(|a| *a = function(*a));
    Ok(Dynamic::from(values))
}
