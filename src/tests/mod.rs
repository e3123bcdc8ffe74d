//! Tests of parts that have no public Rust API. The rest are in `tests/`.

mod formula;
mod optimum;
mod plot;
mod prox;
mod scenario;
mod studies;
mod table;
mod types;

use proptest::test_runner::{Config, RngSeed};

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}
