//! Lua 5.4: the grammar of the examples, for trees, and one with actions.

#[path = "../../../../examples/lua/grammar.rs"]
mod grammar;
pub mod typed;
pub mod visit;

pub use grammar::{Lua, LuaRule, ast};

/// `text` without the first token from its middle on whose loss is an error.
pub fn with_one_error(text: &str) -> Option<String> {
    let tree = Lua::tree(text).ok()?;
    let tokens = tree
        .root()
        .descendants()
        .filter(|node| node.token().is_some());
    let spans: Vec<_> = tokens.map(|token| token.span()).collect();
    let without =
        |span: &std::ops::Range<usize>| [&text[..span.start], &text[span.end..]].join(" ");
    let mut damaged = spans[spans.len() / 2..].iter().map(without);
    damaged.find(|text| Lua::check(text).is_err())
}
