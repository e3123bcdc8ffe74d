//! What only the page and the npm package use: their bindings, and the page's editing of a scenario.

pub mod backend;
mod bindings;
pub mod describe;
pub mod edit;
pub mod first_run;
pub mod race;
mod refit;
pub mod with_table;
