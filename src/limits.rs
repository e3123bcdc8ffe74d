//! The stated limits. `docs/limits.md` lists them for users.

pub use foretrack_core::limits::*;

pub const METHODS: usize = 16;
pub const STEPS: usize = 5_000_000;
/// Of a network: its agents, its links, and the numbers in all its agents' estimates and Hessians.
pub const AGENTS: usize = 10_000;
pub const LINKS: usize = 500_000;
pub const NETWORK_NUMBERS: usize = 4_000_000;
/// Of a plan in `mpc`.
pub const STAGES: usize = 200;
pub const GENERATORS: usize = 1_000;
pub const GRAPH_NODES: usize = 100;
/// Multiply-adds for a run or a study: some minutes.
pub const WORK: f64 = 4e11;
/// Numbers in a full result, which is held in memory before it is printed.
pub const RESULT_NUMBERS: f64 = 1.5e8;
pub const SCENARIO_BYTES: usize = 128 << 20;
pub const SCENARIO_NUMBERS: usize = 12_000_000;
pub const FORMULA_LENGTH: usize = 4_000;
pub const FORMULA_DEPTH: usize = 64;
pub const FORMULA_DIMENSION: usize = 50;
pub const FORMULA_PARAMETERS: usize = 100;
pub const STUDY_CELLS: usize = 4_096;
/// Numbers that the page keeps in frames: 128 MB.
pub const SCREEN_NUMBERS: usize = 16_000_000;
/// Numbers that a worker keeps of the optimal path, so as not to solve for it again: 192 MB.
pub const PATH_CACHE_NUMBERS: usize = 24_000_000;
/// Of a program: the characters in a phase, its parameters and variables, and how deeply it nests.
pub const PROGRAM_LENGTH: usize = 10_000;
pub const PROGRAM_PARAMETERS: usize = 32;
pub const PROGRAM_VARIABLES: usize = 256;
pub const PROGRAM_DEPTH: usize = 100;
/// The items in one of its lists, and the numbers that it holds in all: 32 MB.
pub const PROGRAM_LIST: usize = 1_000;
pub const PROGRAM_NUMBERS: usize = 4_000_000;
/// The operations that one phase may take, beside those that go with its steps.
pub const PROGRAM_OPERATIONS: usize = 200_000;
/// How far back its costs and answers go, unless its span is longer.
pub const PROGRAM_PAST: usize = 64;
/// Numbers in the errors of all the runs that are averaged over time: 240 MB.
pub const SEED_NUMBERS: f64 = 3e7;
/// Of the signal `formula`.
pub const FORMULA_COMPONENTS: usize = 1_000;
