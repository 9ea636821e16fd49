//! What a Rust user calls: the generated items, trees and errors.

mod building;
mod errors;
mod extern_tokens;
mod json;
mod parsing;
mod state;
mod textbook;
mod tree;
