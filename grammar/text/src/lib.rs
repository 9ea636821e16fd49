//! The text notations of books, specifications and other tools, read and printed.
//!
//! This crate is the inside of `ll1` and has no stable API of its own: its users pin one version.

mod by_name;
pub mod include;
pub mod prefer;
pub mod print;
pub mod read;
pub mod spelling;
mod words;
