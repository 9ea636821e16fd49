//! Programs written against release 1. Add to them, and never edit them: see `README.md`.

// The grammars write `ε`.
#![allow(mixed_script_confusables)]

mod errors;
mod extern_tokens;
mod features;
mod items;
mod names;
mod notations;
mod syntax;
mod tables;
mod trees;

/// The names of the tokens that `error` expected, in alphabetical order.
fn expected(error: &ll1::Error) -> Vec<&str> {
    let mut names: Vec<_> = error.expected().map(ll1::Terminal::name).collect();
    names.sort_unstable();
    names
}
