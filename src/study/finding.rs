//! One sentence on whether prediction helps on a user's data.

use foretrack_core::predictor::Basis;

use crate::gallery::signal::SignalSpec;
use crate::gallery::table::two_digits;
use crate::method::{Method, labels};
use crate::run::clock::Measure;
use crate::run::recording::rounding_floor;
use crate::run::runner::Tail;
use crate::run::simulation::Simulation;
use crate::scenario::Spec;
use crate::text::{counted, number};

/// Errors within this factor of one another are a tie.
const TIE: f64 = 1.05;
/// A mean error above this share of the largest optimum is no tracking at all.
const LOST: f64 = 0.4;

/// It goes by the mean error over the second half of the run, since the worst is that of one sample. None unless the signal is a table and the run has ended.
pub fn finding(spec: &Spec, simulation: &Simulation, measure: Measure) -> Option<String> {
    let Simulation { path, runners, .. } = simulation;
    spec.problem
        .definition()
        .signal()
        .filter(|signal| matches!(signal, SignalSpec::Samples { .. }) && simulation.is_finished())?;
    let (names, words) = (labels(&spec.methods, &[]), measure.words());
    let predicts = |m: usize| {
        spec.methods[m].np() > 0
            || spec.methods[m].lead.is_some()
            || spec.methods[m].program.is_some()
            || spec.methods[m].predictor.basis() == Basis::Iterates
    };
    let errors: Vec<(usize, Tail)> =
        runners.iter().enumerate().filter_map(|(m, runner)| Some((m, runner.settled(measure)?))).collect();
    let floor = rounding_floor(path.accuracy, path.size);
    if errors.len() == runners.len() && errors.iter().all(|(_, tail)| tail.max <= floor) {
        let why = match () {
            () if path.changes().is_some_and(|changes| changes[0] == 0.0) => "the data does not change",
            () if path.size == 0.0 => "the optimum is zero throughout: the penalty outweighs the data",
            () => "the steps solve each sample exactly. Lower Nc, or take the error when the answer is ready",
        };
        return Some(format!("All errors are zero, because {why}."));
    }
    let best = |predicting: bool| {
        errors
            .iter()
            .copied()
            .filter(|(m, _)| predicts(*m) == predicting)
            .min_by(|a, b| a.1.mean().total_cmp(&b.1.mean()))
    };
    let ((p, predicted), (c, corrected)) = (best(true)?, best(false)?);
    if corrected.max <= floor {
        return Some(format!(
            "Correction alone is exact {words} on this data, so all that prediction can buy is time."
        ));
    }
    if predicted.mean().min(corrected.mean()) > LOST * path.size {
        return Some(format!(
            "No method follows this data: the errors {words} are about as large as the optimum. Take more steps, or change their size."
        ));
    }
    let (ours, theirs) = (spec.methods[p].steps(), spec.methods[c].steps());
    let work = if ours == theirs {
        "at equal work".into()
    } else {
        format!("with {} against {theirs}", counted(ours, "step"))
    };
    let gain = corrected.mean() / predicted.mean();
    if predicted.max <= floor {
        return Some(format!(
            "On this data prediction helps: “{}” is exact {words}, unlike correction alone, {work}.",
            names[p]
        ));
    }
    Some(format!(
        "On this data prediction {}: the mean error of “{}” {words} is {} correction's, {work}, and its worst is {}.",
        if gain > TIE { "helps" } else { "does not help" },
        names[p],
        compared(gain, [" than", " as"]),
        compared(corrected.max / predicted.max, [""; 2])
    ))
}

/// How an error compares with one that is `gain` times as large. It ends in the first word, or for a tie the second.
fn compared(gain: f64, [than, same]: [&str; 2]) -> String {
    match gain {
        _ if gain > TIE => format!("{} times lower{than}", number(two_digits(gain))),
        _ if gain * TIE < 1.0 => format!("{} times higher{than}", number(two_digits(1.0 / gain))),
        _ => format!("about the same{same}"),
    }
}

/// The measure on which the page opens a scenario: when ready if it is about time, and otherwise the paper's.
pub fn usual_measure(spec: &Spec) -> Measure {
    let is_timed = |method: &Method| method.equal_work == Some(true) || method.aims_ahead();
    if spec.step_time.is_some() || spec.methods.iter().any(is_timed) { Measure::Ready } else { Measure::Sample }
}
