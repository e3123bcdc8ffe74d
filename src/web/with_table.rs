//! Makes a user's table the signal of a scenario, and adapts what does not fit it.

use foretrack_core::predictor::{Predictor, PredictorKind};
use serde_json::Value;

use super::first_run::fit_steps;
use super::refit;
use crate::error::Result;
use crate::gallery::table::{Adapted, Table};
use crate::run::memo::Memo;
use crate::run::signal::Noise;
use crate::scenario::{Spec, json};
use crate::text::{counted, number};

/// Makes the table the signal, and adapts the sizes of the scenario to it, and then its methods to the problem.
/// Returns the notes, and the stiffness if the steps are still to be tried.
fn adapt(spec: &mut Spec, table: &Table, noise: Option<Noise>) -> Result<(Vec<String>, Option<f64>)> {
    let before = spec.clone();
    let Adapted { sizes, mut notes, reshaped, stiffness } = spec.problem.view_mut().use_table(table, noise)?;
    let fitted = spec.problem.clone();
    refit::sizes(spec, sizes);
    notes.extend(
        (spec.x0 != before.x0)
            .then(|| format!("x0 is not for {}, so the run has the default start.", counted(sizes.x, "variable"))),
    );
    notes.extend((spec.problem != fitted).then(|| {
        format!(
            "The regularizer is not for {}, so the usual one of its kind and that size is used.",
            counted(sizes.regularized, "variable")
        )
    }));
    for method in spec.methods.iter_mut().filter(|method| method.predictor.kind == PredictorKind::Taylor) {
        method.predictor = Predictor::of(PredictorKind::TaylorFd);
    }
    if spec.methods != before.methods {
        notes.push("A table has no exact time derivative, so the predictor taylor is taylor-fd instead.".into());
    }
    if reshaped {
        let (methods, steps) = (spec.methods.clone(), std::mem::replace(&mut spec.steps, 1));
        spec.methods.iter_mut().for_each(|method| method.solver.step = None);
        refit::methods(spec, &Memo::default())?;
        spec.steps = steps;
        notes.extend(
            (spec.methods != methods)
                .then(|| "The solvers and their steps are the defaults for the changed problem.".into()),
        );
    }
    Ok((notes, stiffness))
}

/// For `run --data`: the scenario, and a note on each change to it. It may leave out its signal. Without `steps`,
/// or with `all_rows`, the run is as long as the table allows.
pub fn replace_signal(scenario: Value, table: &Table, all_rows: bool) -> Result<(Spec, Vec<String>)> {
    let json::WithoutSignal { mut spec, noise, has_steps } = json::without_signal(scenario, all_rows)?;
    let (mut notes, stiffness) = adapt(&mut spec, table, noise)?;
    let most = spec.problem.view().most_steps().unwrap_or(1).max(1);
    if has_steps && spec.steps > most {
        let rows = counted(table.rows.len(), "row");
        notes.push(format!("The table has {rows}, so the run has {} and not {}.", counted(most, "step"), spec.steps));
    }
    spec.steps = if has_steps { spec.steps.min(most) } else { most };
    if let Some(stiffness) = stiffness {
        spec.check()?;
        let step = number(fit_steps(&mut spec, stiffness)?);
        notes.push(format!("The solvers' step is {step}, from a trial on the first samples."));
    }
    Ok((spec, notes))
}
