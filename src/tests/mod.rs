//! Tests of parts that have no public Rust API. The rest are in `tests/`.

mod clock;
mod first_run;
mod formula;
mod optimum;
mod plot;
mod programs;
mod prox;
mod race;
mod scenario;
mod searches;
mod studies;
mod types;

use proptest::test_runner::{Config, RngSeed};

use crate::draw::plot_data::PlotData;
use crate::run::instance::Instance;
use crate::run::memo::Memo;
use crate::run::recording::Recording;
use crate::run::simulation::Simulation;
use crate::scenario::{Scenario, Spec};

fn run(spec: &Spec) -> crate::Run {
    Scenario(spec.clone()).run().unwrap()
}

fn instance(spec: &Spec) -> std::rc::Rc<Instance> {
    spec.compile(&Memo::default()).unwrap()
}

/// A run as the page holds it, after this many samples at most.
fn plot_data(spec: &Spec, samples: usize) -> PlotData {
    let mut simulation = Simulation::for_screen(instance(spec), &spec.methods, spec.step_time()).unwrap();
    (0..samples.min(spec.steps + 1)).for_each(|_| simulation.step().unwrap());
    PlotData::new(simulation.take_piece(Recording::clone).unwrap())
}

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
