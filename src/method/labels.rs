//! The names of the methods in a race.

use foretrack_core::predictor::{PredictorKind, Tuning};

use super::{Method, names};
use crate::text::{counted, number};

/// The predictor's name and setting, leaving out a setting whose key is `hidden`.
fn predictor_name(method: &Method, hidden: &[&str]) -> String {
    let (predictor, name) = (&method.predictor, names::predictor(method.predictor.kind).name);
    let shown = |key: &str| !hidden.contains(&key);
    let is = if predictor.kind == PredictorKind::AutoOrder { '≤' } else { '=' };
    let order = (predictor.takes(Tuning::Order) && shown("order")).then(|| format!(" I {is} {}", predictor.order()));
    let span = (predictor.span() != predictor.order() && shown("span")).then(|| format!(", span {}", predictor.span()));
    let fit = order.unwrap_or_default() + &span.unwrap_or_default();
    match (predictor.kind, method.lead.filter(|_| shown("lead"))) {
        _ if method.program.is_some() => "Your method".into(),
        (PredictorKind::Extrapolation, Some(lead)) if method.np() == 0 && shown("np") => {
            format!("Correction only, {}{}", names::lead(lead), fit.replacen(" I", " at I", 1))
        }
        (_, Some(lead)) => format!("{name}{fit}, {}", names::lead(lead)),
        (PredictorKind::Zead, _) if shown("zeta") => format!("{name} ζ = {}", number(predictor.zeta())),
        (PredictorKind::Weights, _) => {
            let weights = predictor.weights.as_deref().unwrap_or_default();
            let first: Vec<String> = weights.iter().take(4).map(|weight| number(*weight)).collect();
            format!("Weights {}{}", first.join(", "), if weights.len() > 4 { ", …" } else { "" })
        }
        _ => format!("{name}{fit}"),
    }
}

/// A name for each method, long enough to tell it from the others. The names do not mention
/// the parameters whose keys are `hidden`, because a study varies it.
pub fn labels(methods: &[Method], hidden: &[&str]) -> Vec<String> {
    let details: [fn(&Method) -> String; 7] = [
        |m| names::solver(m.solver.kind).name.into(),
        |m| format!("Np = {}", m.np()),
        |m| format!("Nc = {}", m.nc),
        |m| m.solver.step.map_or("default ρ".into(), |step| format!("ρ = {}", number(step))),
        |m| format!("α = {}", number(m.solver.relaxation())),
        |m| format!("memory {}", m.predictor.memory()),
        |m| if m.solver.carries() { "z carried" } else { "z restarted" }.into(),
    ];
    let short_name = |method: &Method| match predictor_name(method, hidden) {
        name if method.only_corrects() && methods.iter().any(|other| method.rivals(other)) => {
            format!("{name}, {}", counted(method.nc, "step"))
        }
        name => name,
    };
    let label = |(i, method): (usize, &Method)| {
        if let Some(label) = method.label.as_ref().filter(|label| !label.trim().is_empty()) {
            return label.clone();
        }
        let mut name = short_name(method);
        let namesakes: Vec<&Method> = methods.iter().filter(|other| short_name(other) == name).collect();
        for detail in details.iter().filter(|detail| namesakes.iter().any(|other| detail(other) != detail(method))) {
            name = format!("{name}, {}", detail(method));
        }
        let twin =
            |other: &&Method| short_name(other) == short_name(method) && details.iter().all(|d| d(other) == d(method));
        match methods[..i].iter().filter(twin).count() {
            0 => name,
            1 => format!("{name}, second entry"),
            earlier => format!("{name}, entry {}", earlier + 1),
        }
    };
    methods.iter().enumerate().map(label).collect()
}
