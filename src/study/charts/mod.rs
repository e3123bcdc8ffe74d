pub mod heat;
pub mod sweep;
pub mod tuner;
