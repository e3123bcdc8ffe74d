//! Keeps the rest of a scenario consistent when the page changes the shape of its problem.

use foretrack_core::predictor::{Predictor, PredictorKind};
use foretrack_core::solver::SolverKind;

use crate::error::Result;
use crate::gallery::signal::SignalSpec;
use crate::gallery::view::Sizes;
use crate::regularizers::{RegularizerSpec, given};
use crate::run::memo::Memo;
use crate::scenario::Spec;

fn fits(field: &Option<RegularizerSpec>, n: usize) -> bool {
    let sized = |(_, signal): (_, &SignalSpec)| signal.build(1.0).is_ok_and(|signal| [1, n].contains(&signal.width));
    given(field).is_none_or(|g| g.build(n).is_ok()) && field.iter().flat_map(RegularizerSpec::signals).all(sized)
}

/// Replaces a starting point or a regularizer whose size no longer fits.
pub fn sizes(spec: &mut Spec, Sizes { x, regularized }: Sizes) {
    spec.x0 = spec.x0.take().filter(|x0| x0.len() == x);
    if let Some(field) = spec.problem.view_mut().regularizer_mut()
        && !fits(field, regularized)
    {
        *field = field.as_ref().map(RegularizerSpec::kind).and_then(|kind| kind.usual(regularized));
    }
}

/// Gives each method that no longer fits the problem the nearest solver and predictor that do.
pub fn methods(spec: &mut Spec, memo: &Memo) -> Result<()> {
    let instance = spec.instance(memo)?;
    for method in &mut spec.methods {
        if method.solver.kind.check_fit(&instance.problem).is_err() {
            let fitting: Vec<SolverKind> = SolverKind::fitting(&instance.problem).collect();
            let alike = fitting.iter().find(|kind| std::ptr::eq(kind.entry().splitting, method.solver.splitting()));
            let kind = *alike
                .or(fitting.iter().rfind(|kind| kind.entry().splitting.proximal))
                .or(fitting.first())
                .unwrap_or(&SolverKind::Fbs);
            if alike.is_none() || kind.entry().dual != method.solver.kind.entry().dual {
                (method.solver.step, method.solver.relaxation) = (None, None);
            }
            method.solver.kind = kind;
            method.solver.carry = method.solver.carry.filter(|_| method.solver.can_carry());
        }
        if instance.check_fit(method).is_err() && method.program.is_none() {
            (method.core.predictor, method.core.lead) = (Predictor::of(PredictorKind::TaylorFd), None);
        }
    }
    Ok(())
}
