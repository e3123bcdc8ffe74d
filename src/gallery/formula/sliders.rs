//! A slider for each free letter of a typed cost.

use super::expression::letter::Letter;
use super::parameters::Parameters;
use crate::controls::{Controls, Coverage, Parameter, interned};

/// Keys of other sliders that can be read as letters. A letter of such a name goes by its symbol.
const TAKEN: [&str; 2] = ["zeta", "l2"];

const HELP: &str = "A free letter of the cost. Type a larger number for a longer slider.";

fn parameter(key: &str, letter: &Letter) -> &'static Parameter {
    let symbol = letter.symbol();
    interned(if TAKEN.contains(&key) { &symbol } else { key }, HELP, |key| Parameter {
        key,
        name: format!("Parameter {}", symbol.replace('_', "")).leak(),
        letter: true,
        symbol: symbol.clone().leak(),
        help: HELP,
        coverage: Coverage::Around(4.0, 2.0),
        ..Parameter::USUAL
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
