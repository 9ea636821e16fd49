#![doc = include_str!("../docs/language.md")]
#![no_std]

pub use ll1_runtime::accepts::MAX_ACCEPTS_DEPTH;
pub use ll1_runtime::error::{Error, ErrorKind, Excerpt, Repair};
pub use ll1_runtime::names::{RuleKind, Terminal, TokenKind};
pub use ll1_runtime::tree::{
    Children, Field, Items, MAX_TREE_SIZE, Node, NodeKind, Tree, Visit, Walk,
};
pub use ll1_runtime::typed::{
    Action, Ahead, Derivation, Entry, Event, Grammar, Language, Nonterminal, PredictTable,
    Production, PushParser, SpannedToken, Step, Symbol, TokenSet, Trace,
};

#[doc(hidden)]
pub mod __private;

#[doc(hidden)]
pub use ll1_macros::grammar as __grammar;

/// Makes a parser from a grammar. The [crate's front page](crate) describes the language.
///
/// ```
/// ll1::ll1_grammar! {
///     pub struct Lists;
///     List -> "[" (x | List)* % "," "]";
/// }
/// assert!(Lists::check("[x, [], [x]]").is_ok());
/// ```
#[macro_export]
macro_rules! ll1_grammar {
    // A procedural macro has no `$crate`, and needs one in case the dependency is renamed.
    ($($grammar:tt)*) => {
        $crate::__grammar! { $crate $($grammar)* }
    };
}

#[cfg(doctest)]
#[doc = include_str!("../docs/tutorial.md")]
mod tutorial {}

#[cfg(doctest)]
#[doc = include_str!("../docs/views.md")]
mod views {}

#[cfg(doctest)]
#[doc = include_str!("../docs/scanning.md")]
mod scanning {}

#[cfg(doctest)]
#[doc = include_str!("../docs/migrating.md")]
mod migrating {}

#[cfg(doctest)]
#[doc = include_str!("../docs/api.md")]
mod api {}

#[cfg(doctest)]
#[doc = include_str!("../docs/recovery.md")]
mod recovery {}

#[cfg(doctest)]
#[doc = include_str!("../docs/conflicts.md")]
mod conflicts {}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}
