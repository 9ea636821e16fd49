//! One module for each command: its options, and the way from a loaded grammar to its result.

pub mod check;
pub mod fix;
pub mod parse;
pub mod pseudocode;
pub mod sample;
pub mod sets;
pub mod table;
pub mod trace;
