//! Finds what is wrong with an analysed grammar, as [`Problem`]s.
//!
//! The checks run no search and write no message, so every caller can afford them. The crate
//! `ll1-explain` turns a problem into a diagnostic, for a front end that is going to show it.

mod completion;
mod conflict;
mod duplicate;
mod errors;
mod group;
mod preference;
mod problem;
mod recursion;
mod repetition;
mod unproductive;
mod unused;

pub use self::conflict::{Conflict, ConflictKind, conflicts, is_left_recursive};
pub(crate) use self::errors::find_errors;
pub(crate) use self::preference::{find_idle_preferences, find_uncompletable};
pub use self::problem::{Cycle, Problem, ProblemKind};
pub(crate) use self::unused::{find_unreachable_rules, find_unused_tokens};
