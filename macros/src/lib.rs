//! The procedural macro behind `ll1::ll1_grammar!`: Rust tokens in, Rust tokens out.

mod emit;
mod input;
