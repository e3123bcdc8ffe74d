//! Equal-work rivals: a method that takes as many solver steps as another, but at the other moment.

use foretrack_core::predictor::Predictor;

use crate::error::{Result, refuse};
use crate::limits::METHODS;
use crate::method::Method;

/// For a method that predicts, correction alone with all its steps. For one that does not, extrapolation
/// with all but one of them before the sample.
fn rival_of(method: &Method) -> Method {
    let rival = if method.only_corrects() {
        let nc = usize::from(method.steps() > 1);
        method.with_steps(Predictor::extrapolation(2), method.steps() - nc, nc)
    } else {
        method.with_steps(Predictor::none(), 0, method.steps())
    };
    Method { equal_work: Some(true), ..rival }
}

/// The place of a method's rival in the race, marked or not.
pub fn find(methods: &[Method], method: &Method) -> Option<usize> {
    methods.iter().position(|other| other.opposes(method) && other.solver == method.solver)
}

/// Adds a method's rival, unless it is racing already.
pub fn add(methods: &mut Vec<Method>, method: usize) -> Result<()> {
    let Some(method) = methods.get(method).filter(|method| find(methods, method).is_none()) else { return Ok(()) };
    enter(methods, rival_of(method))
}

/// Adds a method to a race, in a style that is free.
pub fn enter(methods: &mut Vec<Method>, method: Method) -> Result<()> {
    if methods.len() == METHODS {
        refuse!("methods", "can be {METHODS} at most. Remove one to make room");
    }
    let taken = |style: &usize| methods.iter().enumerate().any(|(i, other)| other.style.unwrap_or(i) == *style);
    let style = (0..METHODS).find(|style| !taken(style)).filter(|style| *style != methods.len());
    methods.push(Method { style, ..method });
    Ok(())
}

/// After a change to the steps of some methods, gives each rival that was not changed itself as many as its
/// partner has now. Of several partners it follows the one with the most.
pub fn follow(before: &[Method], methods: &mut [Method]) {
    for (r, rival) in before.iter().enumerate() {
        let partners = before.iter().zip(&*methods).filter(|(old, _)| rival.rivals(old));
        let Some(steps) = partners.map(|(_, new)| new.steps()).max().filter(|_| methods[r] == *rival) else { continue };
        if rival.predictor.uses_np() {
            methods[r].nc = rival.nc.min(steps);
            methods[r].np = Some(steps - methods[r].nc);
        } else {
            methods[r].nc = steps;
        }
    }
}
