//! Explains what is wrong with a grammar: examples, verdicts, checked fixes and their wording.
//!
//! `ll1-analysis` finds the problems. Nothing here runs until a front end asks for diagnostics, and
//! a grammar with no problem costs nothing even then.
//!
//! ```text
//! problem ─ evidence ─┬─ message ─┬─ report ─ select ─ layout
//!                     └─ fix ─────┘
//! ```
//!
//! This crate is the inside of `ll1` and has no stable API of its own: its users pin one version.

pub mod evidence;
mod explained;
mod fix;
pub mod layout;
mod message;
mod prose;
pub mod raise;
mod report;
mod select;
mod words;

pub use explained::Explained;
pub use fix::MAX_TRIAL_WORK;
pub use report::{MAX_REPORTED, diagnostics, errors, warnings};
pub use select::{MAX_SYNTAX_ERRORS, worth_showing};
