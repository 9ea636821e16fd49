//! Explains what is wrong with a grammar: examples, verdicts, checked fixes and their wording.
//!
//! This crate is the inside of `ll1` and has no stable API of its own: its users pin one version.

pub mod check;
pub mod evidence;
mod explained;
pub mod raise;

pub use explained::Explained;
