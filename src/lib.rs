//! An LL(1) parser generator.

#![no_std]

pub use ll1_runtime::accepts::MAX_ACCEPTS_DEPTH;
pub use ll1_runtime::error::{Error, ErrorKind, Excerpt, Repair};
pub use ll1_runtime::names::{RuleKind, Terminal, TokenKind};
pub use ll1_runtime::tree::{Children, MAX_TREE_SIZE, Node, NodeKind, Tree, Visit, Walk};
pub use ll1_runtime::typed::{
    Action, Ahead, Derivation, Entry, Event, Grammar, Language, Nonterminal, PredictTable,
    Production, PushParser, SpannedToken, Step, Symbol, TokenSet, Trace,
};

#[doc(hidden)]
pub mod __private;
