//! A scenario's settings in words, for the foot of an exported figure.

use super::parameters::{LEAD, NC, NP, SPAN, STEPS, TS, sliders};
use crate::controls::{Parameter, Slider};
use crate::method::{Method, labels, names};
use crate::scenario::Spec;
use crate::text::{excerpt, number};

fn clause(slider: Slider) -> String {
    match slider.parameter.symbol {
        _ if !slider.parameter.choices.is_empty() => {
            format!("{} on the {}", slider.parameter.key, slider.parameter.choices[slider.value as usize])
        }
        "" => format!("{} {}", slider.parameter.name.to_lowercase(), number(slider.value)),
        symbol => format!("{} = {}", symbol.replace('_', ""), number(slider.value)),
    }
}

/// One clause for the title, for each setting and for each method. What a study varies is left out.
pub fn settings(spec: &Spec, varied: &[&Parameter]) -> Vec<String> {
    let stated = |slider: &Slider| !varied.contains(&slider.parameter) && !slider.value.is_nan();
    let title = spec.title.iter().map(|title| format!("{}.", excerpt(title, 60)));
    let own = sliders(spec, None).into_iter().filter(|slider| stated(slider) && slider.value != 0.0).map(|slider| {
        if *slider.parameter == STEPS && varied.contains(&&TS) {
            format!("{} s of simulated time;", number(spec.ts * slider.value))
        } else {
            format!("{};", clause(slider))
        }
    });
    // A rival's steps vary with its partner's.
    let follows = |method: &Method| method.equal_work == Some(true) && (varied.contains(&&NP) || varied.contains(&&NC));
    let hidden: Vec<_> = varied.iter().map(|parameter| parameter.key).collect();
    let methods = labels(&spec.methods, &hidden)
        .into_iter()
        .zip(&spec.methods)
        .enumerate()
        .filter(|(_, (_, method))| !follows(method));
    let methods = methods.map(|(m, (label, method))| {
        let is_unset = |slider: &Slider| {
            (*slider.parameter == LEAD && (method.lead.is_none() || method.label.is_none()))
                || (*slider.parameter == SPAN && method.predictor.span.is_none())
        };
        let values = sliders(spec, Some(m))
            .into_iter()
            .filter(|slider| stated(slider) && !is_unset(slider) && !label.contains(&clause(*slider)));
        let all: Vec<String> = values
            .map(clause)
            .chain([if method.program.is_some() { "a program" } else { names::solver(method.solver.kind).name }.into()])
            .chain(method.solver.carries().then(|| "z carried".into()))
            .collect();
        format!("{}: {}.", excerpt(&label, 50), all.join(", "))
    });
    let against = spec.is_against_truth().then(|| "errors to the true optimum;".into());
    title.chain(own).chain(against).chain(methods).collect()
}
