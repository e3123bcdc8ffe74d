//! One sentence on whether prediction helps on a user's data.

use foretrack_core::predictor::Basis;

use crate::gallery::signal::SignalSpec;
use crate::method::labels;
use crate::run::clock::Measure;
use crate::run::recording::rounding_floor;
use crate::run::runner::Runner;
use crate::run::simulation::Simulation;
use crate::scenario::Spec;
use crate::text::counted;

/// Errors within this factor of one another are a tie.
const TIE: f64 = 1.05;

/// None unless the signal is a table and the run has ended.
pub fn finding(spec: &Spec, simulation: &Simulation, measure: Measure) -> Option<String> {
    let Simulation { path, runners, .. } = simulation;
    spec.problem
        .definition()
        .signal()
        .filter(|signal| matches!(signal, SignalSpec::Samples { .. }) && simulation.is_finished())?;
    let error =
        |runner: &Runner| if measure == Measure::Ready { runner.delivered_asymptotic() } else { runner.asymptotic() };
    let (names, words) = (labels(&spec.methods, &[]), measure.words());
    let predicts = |m: usize| {
        spec.methods[m].np() > 0
            || spec.methods[m].lead.is_some()
            || spec.methods[m].program.is_some()
            || spec.methods[m].predictor.basis() == Basis::Iterates
    };
    let errors: Vec<(usize, f64)> =
        runners.iter().enumerate().filter_map(|(m, runner)| Some((m, error(runner)?))).collect();
    let floor = rounding_floor(path.accuracy, path.size);
    if errors.len() == runners.len() && errors.iter().all(|(_, error)| *error <= floor) {
        let why = match () {
            () if path.changes().is_some_and(|changes| changes[0] == 0.0) => "the data does not change",
            () if path.size == 0.0 => "the optimum is zero throughout: the penalty outweighs the data",
            () => "the steps solve each sample exactly. Lower Nc, or take the error when the answer is ready",
        };
        return Some(format!("All errors are zero, because {why}."));
    }
    let best = |predicting: bool| {
        errors.iter().copied().filter(|(m, _)| predicts(*m) == predicting).min_by(|a, b| a.1.total_cmp(&b.1))
    };
    let ((p, predicted), (c, corrected)) = (best(true)?, best(false)?);
    if corrected <= floor {
        return Some(format!(
            "Correction alone is exact {words} on this data, so all that prediction can buy is time."
        ));
    }
    let (ours, theirs) = (spec.methods[p].steps(), spec.methods[c].steps());
    let work = if ours == theirs {
        "at equal work".into()
    } else {
        format!("with {} against {theirs}", counted(ours, "step"))
    };
    let times = |ratio: f64| crate::text::number(format!("{ratio:.1e}").parse().unwrap_or(ratio));
    let (verdict, how) = match corrected / predicted {
        _ if predicted <= floor => ("helps", "is exact, unlike".into()),
        gain if gain > TIE => ("helps", format!("is {} times closer than", times(gain))),
        gain if gain * TIE < 1.0 => ("does not help", format!("is {} times further off than", times(1.0 / gain))),
        _ => ("does not help", "only ties with".into()),
    };
    Some(format!(
        "On this data prediction {verdict}: the best, “{}”, {how} correction alone {words}, {work}.",
        names[p]
    ))
}
