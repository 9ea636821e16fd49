//! What a Rust user calls: the generated items, trees and errors.

mod building;
mod errors;
mod extern_tokens;
mod json;
mod messages;
mod parsing;
mod ranges;
mod recover_value;
mod state;
mod textbook;
mod tree;
