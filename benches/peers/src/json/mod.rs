//! JSON: validators, parsers to a borrowed [`Value`](inputs::json::Value), and parsers to trees.
//!
//! All of them check escapes and refuse control characters in strings.

mod chumsky_value;
mod lalrpop_value;
mod lelwel_tree;
mod peg_value;
mod pest_tree;
mod token;
mod winnow_value;

pub use chumsky_value::chumsky;
pub use lalrpop_value::{lalrpop_ascent, lalrpop_table};
pub use lelwel_tree::{lelwel, lelwel_scalars};
pub use peg_value::peg;
pub use pest_tree::{pest, pest_scalars};
pub use winnow_value::winnow;

use serde::de::IgnoredAny;

#[inline]
pub fn serde_json(text: &str) -> Option<()> {
    serde_json::from_str(text).ok().map(|IgnoredAny| ())
}

#[inline]
pub fn sonic(text: &str) -> Option<()> {
    sonic_rs::from_str(text).ok().map(|IgnoredAny| ())
}

/// Spares the parsers that read bytes a second validation.
///
/// # Safety
///
/// `bytes` must be cut from a `str`, at ASCII characters.
#[inline]
unsafe fn text_of(bytes: &[u8]) -> &str {
    unsafe { str::from_utf8_unchecked(bytes) }
}
