//! Everything known about a grammar, for the `ll1` macro and command.
//!
//! ```text
//! read ─ syntax ─ lower ─ precedence ─ rewrite ─ sets ─ table ─ check
//! ```
//!
//! This crate is the inside of `ll1` and has no stable API of its own: its users pin one version.

pub mod analysis;
pub mod check;
pub mod diagnostic;
pub mod encode;
pub mod explain;
pub mod graph;
pub mod lexer;
pub mod lower;
pub mod model;
pub mod order;
pub mod precedence;
pub mod print;
pub mod raise;
pub mod read;
pub mod rewrite;
pub mod sets;
pub mod source;
pub mod syntax;
pub mod table;
