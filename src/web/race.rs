//! The run of the page's scenario, from one change to the next. It lives in a worker.

use super::edit::Edit;
use crate::error::{Error, Result};
use crate::method::Method;
use crate::run::clock::Timing;
use crate::run::inside::{Closeup, Replay};
use crate::run::instance::Instance;
use crate::run::memo::Memo;
use crate::run::rerun::Kept;
use crate::run::simulation::Simulation;
use crate::run::stepper::try_out;
use crate::scenario::Spec;

/// Numbers in one piece of a recording, roughly. The page takes it in without missing a frame.
const PIECE: usize = 200_000;

#[derive(Default)]
pub struct Race {
    memo: Memo,
    current: Option<(Spec, Simulation)>,
    replay: Option<Replay>,
}

/// Takes one sample, and more until the run ends, a piece is full or `hurry` says so.
fn advance(simulation: &mut Simulation, hurry: &mut dyn FnMut() -> bool) -> Result<()> {
    while !simulation.is_finished() {
        simulation.step()?;
        if simulation.pending() >= PIECE || hurry() {
            break;
        }
    }
    Ok(())
}

/// Samples that a program must get through before the run that it replaces is given up.
const TRIED: usize = 4;
const TRIED_WHEN_EDITED: usize = 1_000;

/// Refuses a program that fails early, unless it is among those `known` to be running. The optimum is not needed.
fn try_programs(spec: &Spec, instance: &Instance, known: &[Method], samples: usize) -> Result<()> {
    let is_new = |method: &Method| method.program.is_some() && !known.iter().any(|other| other.steps_like(method));
    for (i, method) in spec.methods.iter().enumerate().filter(|(_, method)| is_new(method)) {
        let ahead = Timing::new(method, spec.ts, spec.step_time()).lateness;
        try_out(instance, method, ahead, samples).map_err(|e| e.within(&format!("methods[{i}]")))?;
    }
    Ok(())
}

fn none_open() -> Error {
    Error::new("scenario", "has not been opened")
}

impl Race {
    /// Goes on with a scenario after an edit, and says what of the last run still holds. A refusal
    /// changes nothing, and a new problem is refused if it fails before `hurry` says to stop.
    pub fn open(&mut self, mut spec: Spec, edit: Option<Edit>, hurry: &mut dyn FnMut() -> bool) -> Result<Kept> {
        let tried = if matches!(edit, Some(Edit::Program { .. })) { TRIED_WHEN_EDITED } else { TRIED };
        edit.map_or(Ok(()), |edit| edit.apply(&mut spec, &self.memo))?;
        spec.check()?;
        let same = self.current.as_mut().filter(|(old, _)| old.path_key() == spec.path_key());
        let instance = match &same {
            Some((_, simulation)) => simulation.path.instance.clone(),
            None => spec.instance(&self.memo)?,
        };
        spec.check_methods(&instance)?;
        try_programs(&spec, &instance, same.as_ref().map_or(&[], |(old, _)| &old.methods), tried)?;
        if let Some((old, simulation)) = same
            && let Some(kept) = simulation.rerun(&spec.methods, spec.step_time())?
        {
            *old = spec;
            // The path has begun, so a failure is further on, and is reported when the run is advanced.
            _ = advance(simulation, hurry);
            return Ok(kept);
        }
        let mut simulation = Simulation::for_screen(instance, &spec.methods, spec.step_time())?;
        advance(&mut simulation, hurry)?;
        (self.current, self.replay) = (Some((spec, simulation)), None);
        Ok(Kept::default())
    }

    pub fn current(&mut self) -> Result<&mut (Spec, Simulation)> {
        self.current.as_mut().ok_or_else(none_open)
    }

    pub fn advance(&mut self, hurry: &mut dyn FnMut() -> bool) -> Result<()> {
        advance(&mut self.current()?.1, hurry)
    }

    /// The way of one method from sample k to the next.
    pub fn closeup(&mut self, method: usize, k: usize) -> Result<&Closeup> {
        let (spec, simulation) = self.current.as_ref().ok_or_else(none_open)?;
        let method = spec.methods.get(method).ok_or_else(|| Error::new("method", "is not in the race"))?;
        Replay::closeup(&mut self.replay, &simulation.path.instance, method, spec.step_time(), k)
    }
}
