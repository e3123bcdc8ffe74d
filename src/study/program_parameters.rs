//! A slider for each of a program's parameters.

use crate::controls::{Controls, Coverage, Parameter, interned};
use crate::program::Program;

const HELP: &str = "A free name of the program. Type a larger or a negative number for a longer slider.";

/// A name that is `taken` by another slider has the key `program.NAME`.
pub fn offer(program: &mut Program, controls: &mut Controls, taken: &[&str]) {
    for (name, field) in program.parameters.iter_mut().flatten() {
        let Some(value) = field.as_f64() else { continue };
        let key = if taken.contains(&name.as_str()) { format!("program.{name}") } else { name.clone() };
        let parameter = interned(&key, HELP, |key| Parameter {
            key,
            name: key.trim_start_matches("program."),
            help: HELP,
            coverage: Coverage::Slider(f64::INFINITY),
            ..Parameter::USUAL
        });
        if let Some(value) = controls.slider(parameter, value) {
            *field = value.into();
        }
        let reach = 2.0 * 10.0_f64.powf((value.abs() / 2.0).log10().ceil().max(0.0));
        controls.over((if value < 0.0 { -reach } else { 0.0 }, reach));
    }
}
