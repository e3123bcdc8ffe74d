//! The signal `formula`: its expressions, and those that stand for another signal.

use super::SignalSpec;
use crate::error::{Error, Result, refuse};
use crate::gallery::formula::expression::{Formula, needs};
use crate::limits::{FORMULA_COMPONENTS, FORMULA_DIMENSION};
use crate::text::rounded;

pub fn parse(components: &[String]) -> Result<Vec<Formula>> {
    if !(1..=FORMULA_COMPONENTS).contains(&components.len()) {
        refuse!("components", "needs from 1 to {FORMULA_COMPONENTS} expressions, but has {}", components.len());
    }
    let one = |(i, text): (usize, &String)| {
        let field = format!("components[{i}]");
        let named = |error: Error| Error::new(&field, error.message());
        if text.trim().is_empty() {
            refuse!(field, "is empty; type an expression in t, such as min(t, 5)");
        }
        if let Some(letter) = needs(text, Vec::new()).map_err(named)?.1.first() {
            refuse!(field, "may depend on t alone. Write a number in place of “{}”", letter.key());
        }
        let formula = Formula::parse(text, FORMULA_DIMENSION, &[]).map_err(named)?;
        if formula.variables() > 0 {
            refuse!(field, "may depend on t alone, and not on x");
        }
        Ok(formula)
    };
    components.iter().enumerate().map(one).collect()
}

/// A sinusoid's own expressions, and for any other signal a ramp and then a jump from these values.
pub fn expressions(signal: &SignalSpec, first: &[f64]) -> Vec<String> {
    let plus = |value: f64| match rounded(value) {
        0.0 => String::new(),
        value => format!(" {} {}", if value < 0.0 { '-' } else { '+' }, value.abs()),
    };
    let one = |i: usize| match signal {
        SignalSpec::Sinusoid { amplitude, omega, phase, offset, .. } => {
            let offset = offset.as_ref().map_or(0.0, |offset| offset[i]);
            format!("{} sin({} t{}){}", rounded(amplitude[i]), rounded(omega[i]), plus(phase[i]), plus(offset))
        }
        _ => format!("{}{}", if i.is_multiple_of(2) { "min(t/20, 1)" } else { "sign(sin(t/10))" }, plus(first[i])),
    };
    (0..first.len()).map(one).collect()
}
