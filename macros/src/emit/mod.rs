//! An analysed grammar in; the Rust items of its parser out.

mod context;
mod header;
mod names;

pub use context::Context;
