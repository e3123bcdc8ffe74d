//! Each problem as typeset mathematics. `\term{key}{…}` marks a symbol that the page explains.

use super::formula::expression::Formula;
use super::{LeastSquaresSpec, ProblemSpec};
use crate::tracking::prox::RegularizerSpec;

fn number(value: f64) -> String {
    let plain = crate::text::number(value);
    plain.split_once('e').map_or(plain.clone(), |(digits, exponent)| format!(r"{digits}{{\cdot}}10^{{{exponent}}}"))
}

/// The term added to the cost, and the condition on the variable `v`.
fn regularizer(spec: Option<&RegularizerSpec>, v: &str) -> (String, Option<String>) {
    let l1 = |weight: &f64| format!(r" + {}\,\term{{l1}}{{\|{v}\|_1}}", number(*weight));
    let set = |condition: String| (String::new(), Some(format!(r"\term{{set}}{{{condition}}}")));
    match spec {
        None | Some(RegularizerSpec::None {}) => (String::new(), None),
        Some(RegularizerSpec::L1 { weight }) => (l1(weight), None),
        Some(RegularizerSpec::ElasticNet { l1: weight, l2 }) => {
            (format!(r"{} + \tfrac{{{}}}{{2}}\term{{ridge}}{{\|{v}\|^2}}", l1(weight), number(*l2)), None)
        }
        Some(RegularizerSpec::GroupL1 { weight, .. }) => {
            (format!(r" + {}\,\term{{group}}{{\textstyle\sum_G\|{v}_G\|}}", number(*weight)), None)
        }
        Some(RegularizerSpec::Box { .. }) => set(format!(r"l \le {v} \le u")),
        Some(RegularizerSpec::Nonnegative {}) => set(format!(r"{v} \ge 0")),
        Some(RegularizerSpec::Ball { radius, .. }) => set(format!(r"\|{v} - c\| \le {}", number(*radius))),
        Some(RegularizerSpec::L1Ball { radius, .. }) => set(format!(r"\|{v} - c\|_1 \le {}", number(*radius))),
        Some(RegularizerSpec::Halfspace { b, .. }) => set(format!(r"a^\top {v} \le {}", number(*b))),
        Some(RegularizerSpec::Affine { .. }) => set(format!("M{v} = b")),
    }
}

fn least_squares(spec: &LeastSquaresSpec) -> (String, Vec<String>) {
    let design = if spec.d.is_some() { r"\term{D}{D}" } else { "" };
    let mut cost = format!(r"\tfrac12\|{design}\term{{x}}{{x}} - \term{{d}}{{d(t)}}\|^2");
    if let Some(ridge) = spec.ridge.filter(|ridge| *ridge > 0.0) {
        cost += &format!(r" + \tfrac{{{}}}{{2}}\term{{ridge}}{{\|x\|^2}}", number(ridge));
    }
    if let Some(softplus) = spec.softplus.filter(|softplus| *softplus > 0.0) {
        cost += &format!(r" + {}\,\term{{softplus}}{{\log(1 + e^{{\Sigma x}})}}", number(softplus));
    }
    let coupled = spec.constraint.as_ref().is_some_and(|constraint| constraint.b.is_some());
    let (penalty, set) = regularizer(spec.regularizer.as_ref(), if coupled { "y" } else { "x" });
    let linear = spec
        .constraint
        .as_ref()
        .map(|_| format!(r"\term{{constraint}}{{Ax {}= c}}", if coupled { "+ By " } else { "" }));
    (cost + &penalty, linear.into_iter().chain(set).collect())
}

/// One line for the cost, and one for its conditions if it has any.
pub fn lines(problem: &ProblemSpec) -> Vec<String> {
    let (cost, conditions) = match problem {
        ProblemSpec::LeastSquares(spec) => least_squares(spec),
        ProblemSpec::Formula(spec) => {
            let typed = Formula::parse(&spec.cost, spec.dimension).map(|formula| formula.tex()).unwrap_or_default();
            let (penalty, set) = regularizer(spec.regularizer.as_ref(), "x");
            (typed + &penalty, set.into_iter().collect())
        }
        ProblemSpec::Graph(spec) => (
            format!(
                r"\term{{z}}{{z(t)}}^\top \term{{s}}{{s}} + \tfrac{{{}}}{{2}}\|s\|^2 - {}\textstyle\sum_i \log \term{{degree}}{{d_i}}",
                number(spec.lambda1),
                number(spec.lambda2)
            ),
            vec![r"s \ge 0".into()],
        ),
        ProblemSpec::Regression(spec) => (
            format!(
                r"\textstyle\sum_{{i=1}}^{{{}}} \tfrac12\|\term{{agentData}}{{A^i}}\term{{agent}}{{x^i}} - \term{{agentTargets}}{{b^i(t)}}\|^2 + {}\,\term{{l1}}{{\|y\|_1}}",
                spec.agents,
                number(spec.weight)
            ),
            vec![r"x^i = \term{coordinator}{y}".into()],
        ),
        ProblemSpec::Robots(spec) => (
            format!(
                r"\textstyle\sum_{{i=1}}^{{{}}} \tfrac12(\term{{sighting}}{{z^i(t)}} - \term{{axis}}{{v_i}}^\top \term{{leader}}{{x^0}})^2 + \tfrac{{{}}}{{2}}{{\|x - \term{{anchor}}{{x^*_{{k-1}}}}\|^2}}",
                spec.followers,
                number(spec.lambda)
            ),
            vec![r"x \text{ in formation}".into()],
        ),
    };
    let subject = (!conditions.is_empty()).then(|| format!(r"\text{{subject to }} {}", conditions.join(r",\ ")));
    [format!(r"\min\ {cost}")].into_iter().chain(subject).collect()
}
