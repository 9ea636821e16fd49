//! What a Rust user calls: the generated items, trees and errors.

mod building;
mod errors;
mod json;
mod outside;
mod parsing;
mod state;
mod textbook;
mod tree;
