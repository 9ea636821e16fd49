//! A grammar as it was written, with its sources, its diagnostics and the reader of the token form.
//!
//! This crate is the inside of `ll1` and has no stable API of its own: its users pin one version.

pub mod collect;
pub mod diagnostic;
pub mod map;
pub mod nearest;
pub mod order;
pub mod read;
pub mod settings;
pub mod source;
mod written;

pub use written::*;
