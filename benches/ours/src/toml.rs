//! The TOML grammar of the examples.

#![allow(dead_code, reason = "only its tree is timed")]

#[path = "../../../examples/toml/document.rs"]
mod document;
#[path = "../../../examples/toml/grammar.rs"]
mod grammar;
#[path = "../../../examples/toml/scalars.rs"]
mod scalars;

pub use grammar::{Toml, TomlRule, TomlToken};
