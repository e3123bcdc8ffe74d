//! A scenario's settings in words, for the foot of an exported figure.

use super::parameters::{NC, NP, STEPS, TS, dials};
use crate::controls::{Dial, Parameter};
use crate::method::{Method, labels, names};
use crate::scenario::Spec;
use crate::text::{excerpt, number};

fn clause(dial: Dial) -> String {
    match dial.parameter.symbol {
        "" => format!("{} {}", dial.parameter.name.to_lowercase(), number(dial.value)),
        symbol => format!("{} = {}", symbol.replace('_', ""), number(dial.value)),
    }
}

/// One clause for the title, for each setting and for each method. What a study varies is left out.
pub fn settings(spec: &Spec, varied: &[&Parameter]) -> Vec<String> {
    let stated = |dial: &Dial| !varied.contains(&dial.parameter) && !dial.value.is_nan();
    let title = spec.title.iter().map(|title| format!("{}.", excerpt(title, 60)));
    let own = dials(spec, None).into_iter().filter(|dial| stated(dial) && dial.value != 0.0).map(|dial| {
        if *dial.parameter == STEPS && varied.contains(&&TS) {
            format!("{} s of simulated time;", number(spec.ts * dial.value))
        } else {
            format!("{};", clause(dial))
        }
    });
    // A rival's steps vary with its partner's.
    let follows = |method: &Method| method.equal_work == Some(true) && (varied.contains(&&NP) || varied.contains(&&NC));
    let hidden: Vec<_> = varied.iter().filter_map(|parameter| parameter.tuning).collect();
    let methods = labels(&spec.methods, &hidden)
        .into_iter()
        .zip(&spec.methods)
        .enumerate()
        .filter(|(_, (_, method))| !follows(method));
    let methods = methods.map(|(m, (label, method))| {
        let values = dials(spec, Some(m)).into_iter().filter(|dial| stated(dial) && !label.contains(&clause(*dial)));
        let all: Vec<String> = values
            .map(clause)
            .chain([names::solver(method.solver.kind).name.into()])
            .chain(method.solver.carries().then(|| "z carried".into()))
            .collect();
        format!("{}: {}.", excerpt(&label, 50), all.join(", "))
    });
    title.chain(own).chain(methods).collect()
}
