//! Lays answers out as text for people: tables, diagnostics and the names of symbols.

pub mod diagnostic;
mod escape;
pub mod grid;
pub mod latex_symbols;
pub mod spelling;

use anstyle::{AnsiColor, Style};

/// The style of a good verdict.
pub const GOOD: Style = AnsiColor::Green.on_default().bold();
/// The style of a bad verdict or a cell with a conflict.
pub const BAD: Style = AnsiColor::Red.on_default().bold();
/// The style of a heading.
pub const STRONG: Style = Style::new().bold();

/// `1 step`, `2 steps`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
