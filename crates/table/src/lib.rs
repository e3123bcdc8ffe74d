//! Users' files: their encoding, and the tables in them. It serves `foretrack`, and is not a stable API.

mod data;
mod decode;
mod formats;
#[cfg(feature = "reader")]
pub mod reader;
mod wording;

pub use data::{TableData, TimeUnit, Timestamps};
pub use decode::decode;
pub use wording::plain_message;
