//! Tests of parts that have no public Rust API. The rest are in `tests/`.

mod types;
