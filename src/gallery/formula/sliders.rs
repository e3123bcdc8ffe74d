//! A slider for each free letter of a typed cost.

use std::cell::RefCell;

use super::expression::letter::Letter;
use super::parameters::Parameters;
use crate::controls::{Controls, Coverage, Parameter};

/// Keys of other sliders that can be read as letters. A letter of such a name goes by its symbol.
const TAKEN: [&str; 2] = ["zeta", "l2"];

thread_local! {
    /// Other parameters are statics. These are made once for each name, and kept.
    static MADE: RefCell<Vec<&'static Parameter>> = const { RefCell::new(Vec::new()) };
}

fn parameter(key: &str, letter: &Letter) -> &'static Parameter {
    let symbol = letter.symbol();
    let key = if TAKEN.contains(&key) { &symbol } else { key };
    MADE.with_borrow_mut(|made| {
        made.iter().copied().find(|parameter| parameter.key == key).unwrap_or_else(|| {
            made.push(Box::leak(Box::new(Parameter {
                key: key.to_owned().leak(),
                name: format!("Parameter {}", symbol.replace('_', "")).leak(),
                letter: true,
                symbol: symbol.clone().leak(),
                help: "A free letter of the cost. Type a larger number for a longer slider.",
                coverage: Coverage::Around(4.0, 2.0),
                ..Parameter::USUAL
            })));
            made[made.len() - 1]
        })
    })
}

pub fn offer(parameters: &mut Parameters, controls: &mut Controls) {
    for (key, field) in parameters {
        let (Some(letter), Some(value)) = (Letter::named(key), field.as_f64()) else { continue };
        if let Some(value) = controls.slider(parameter(key, &letter), value) {
            *field = value.into();
        }
        let reach = 5.0 * 10.0_f64.powf((value.abs() / 5.0).log10().ceil().max(0.0));
        controls.over((-reach, reach));
    }
}
