//! The signals that move a constraint or a set.

use foretrack_core::Problem;
use foretrack_core::moving::Part;

use super::SignalSpec;
use crate::error::{Result, refuse};
use crate::fields::constraint::ConstraintSpec;
use crate::regularizers::RegularizerSpec;
use crate::run::instance::Setting;
use crate::run::signal::{MovingPart, each_moving_part};

pub type Signals<'a> = Vec<(Part, &'a SignalSpec)>;

pub fn signals<'a>(regularizer: &'a Option<RegularizerSpec>, constraint: &'a Option<ConstraintSpec>) -> Signals<'a> {
    let c = constraint.iter().filter_map(|constraint| Some((Part::C, constraint.c.signal()?)));
    c.chain(regularizer.iter().flat_map(RegularizerSpec::signals)).collect()
}

/// The values of the parts that move, at sample k.
pub fn places(problem: &Problem, moving_parts: &[MovingPart], k: usize) -> Vec<f64> {
    let mut values = vec![0.0; problem.moving.width()];
    each_moving_part(moving_parts, &mut values, |moving_part, out| moving_part.row(k, out));
    values
}

/// Lets these parts of the problem move, and puts them where they are at the first sample.
pub fn set_moving(mut problem: Problem, signals: &Signals, setting: Setting) -> Result<(Problem, Vec<MovingPart>)> {
    let mut moving_parts = Vec::new();
    for (part, signal) in signals {
        let (field, before) = (problem.field(*part), problem.moving.width());
        problem = problem.with_moving(*part)?;
        let (signal, length) = (signal.build_as(field, setting.ts)?, problem.moving.width() - before);
        signal.check_length(setting.steps, 1).map_err(|e| e.within(field))?;
        if ![1, length].contains(&signal.width) {
            refuse!(field, "gives {} values for each sample, but needs {length}", signal.width);
        }
        moving_parts.push(MovingPart { signal, length });
    }
    let (moving, first) = (problem.moving.clone(), places(&problem, &moving_parts, 0));
    Ok((problem.placed(moving.at(&first), "sample 0 (t = 0)")?, moving_parts))
}
