//! From a grammar as written to its sets, its table and its token automaton.
//!
//! ```text
//! lower ─ precedence ─ rewrite ─ sets ─ table ┬ encode
//!   └─ lexer                                  └ check
//! ```
//!
//! This crate is the inside of `ll1` and has no stable API of its own: its users pin one version.

pub mod analysis;
pub mod check;
pub mod encode;
mod end_of_input;
pub mod graph;
pub mod lexer;
pub mod lower;
pub mod model;
pub mod position;
pub mod precedence;
pub mod rewrite;
pub mod sets;
pub mod table;
