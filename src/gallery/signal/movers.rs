//! The signals that move a constraint or a set.

use super::SignalSpec;
use crate::error::{Result, refuse};
use crate::regularizers::RegularizerSpec;
use crate::run::instance::Setting;
use crate::run::signal::{Mover, each_mover};
use crate::tracking::moving::{Part, Placement};
use crate::tracking::problem::Problem;
use crate::tracking::solver::ConstraintSpec;

pub type Signals<'a> = Vec<(Part, &'a SignalSpec)>;

pub fn signals<'a>(regularizer: &'a Option<RegularizerSpec>, constraint: &'a Option<ConstraintSpec>) -> Signals<'a> {
    let c = constraint.iter().filter_map(|constraint| Some((Part::C, constraint.c.signal()?)));
    c.chain(regularizer.iter().flat_map(RegularizerSpec::signals)).collect()
}

/// Where they put the constraints at sample k.
pub fn placement(problem: &Problem, movers: &[Mover], k: usize) -> Placement {
    let mut values = vec![0.0; problem.moving.width()];
    each_mover(movers, &mut values, |mover, out| mover.row(k, out));
    problem.placement(&values)
}

/// Lets these parts of the problem move, and puts them where they are at the first sample.
pub fn set_moving(mut problem: Problem, signals: &Signals, setting: Setting) -> Result<(Problem, Vec<Mover>)> {
    let mut movers = Vec::new();
    for (part, signal) in signals {
        let (field, before) = (part.field(), problem.moving.width());
        problem = problem.with_moving(*part)?;
        let (signal, length) = (signal.build_as(field, setting.ts)?, problem.moving.width() - before);
        signal.check_length(setting.steps, 1).map_err(|e| e.within(field))?;
        if ![1, length].contains(&signal.width) {
            refuse!(field, "gives {} values for each sample, but needs {length}", signal.width);
        }
        movers.push(Mover { signal, length });
    }
    let placement = placement(&problem, &movers, 0).checked(|| "sample 0 (t = 0)".into())?;
    Ok((problem.placed(placement), movers))
}
