//! Answers in; text for people out.

pub mod diagnostic;
mod escape;
pub mod grid;
pub mod spelling;

/// `1 step`, `2 steps`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
