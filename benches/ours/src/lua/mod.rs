//! Lua 5.4: the grammar of the examples, for trees, and one with actions.

#[path = "../../../../examples/lua/grammar.rs"]
mod grammar;
pub mod typed;
pub mod visit;

pub use grammar::{Lua, LuaRule, ast};
