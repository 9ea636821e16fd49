//! The traits through which the runtime reaches a generated parser.

use ll1_encoding::Array;

use crate::descent::{Descent, Sink};
use crate::names::RuleKind;
use crate::scan::{Cursor, Lexeme, Then};
use crate::tables::{Tables, TokenBits};

/// A parser type made by `ll1_grammar!`.
///
/// The macro implements this trait. Name it only to write code for any grammar.
///
/// ```
/// fn can_end<P: ll1::Language>(parser: &ll1::PushParser<'_, P>) -> bool {
///     parser.clone().finish().is_ok()
/// }
///
/// ll1::ll1_grammar! { S -> a*; }
/// assert!(can_end(&Parser::push()));
/// ```
pub trait Language {
    /// The enum of its rules, whose [`Token`](RuleKind::Token) is the enum of its tokens.
    type Rule: RuleKind;

    #[doc(hidden)]
    const __TABLES: &'static Tables<'static>;

    /// Whether guard number `guard` holds. Both engines ask here.
    #[doc(hidden)]
    fn __guard(&self, _guard: u16, _text: &str, _ahead: &mut dyn FnMut(usize) -> Lexeme) -> bool {
        false
    }
}

/// A parser with its own lexer.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has `extern token`, so it takes tokens and not text",
    note = "use the method whose name ends in `_tokens`"
)]
pub trait Textual: Language {
    /// The `then` functions, by their numbers.
    const THENS: &'static [Then];

    /// Whether [`walk`](Self::walk) gives its sink the tree.
    const WALKS_TREES: bool = false;

    /// Recursive descent from rule number `entry`, with no actions. If it fails, for whatever
    /// reason, the table machine has the last word.
    fn walk(&self, _run: &mut Descent<Cursor<'_>, impl Sink>, _entry: u16) -> Option<()> {
        None
    }

    /// The same for one item of a list, from the offset `at`. It gives the position after the item,
    /// and nothing if rule number `rule` is no such item. Contextual tokens need to know what can `follow`.
    fn walk_item(
        &self,
        _run: &mut Descent<Cursor<'_>, impl Sink>,
        _rule: u16,
        _at: usize,
        _follow: TokenBits<'_>,
    ) -> Option<usize> {
        None
    }

    /// The first token from `at` on, by the generated scanner, which is quicker than the tables.
    /// Those have the last word if there is none.
    fn token(_cursor: &mut Cursor<'_>, _at: usize) -> Option<Lexeme> {
        None
    }
}

/// A parser that takes the caller's tokens, of type `T`.
#[diagnostic::on_unimplemented(message = "`{Self}` has no `extern token` of the type `{T}`")]
pub trait Extern<T>: Language {
    /// The number of the first token whose pattern matches, or else [`ERROR`](crate::scan::ERROR).
    fn classify(token: &T) -> u16;
}

/// The tables of a grammar with errors, whose parser is type-checked and never run. Each array in
/// them is two zeros, and one more serves as padding.
pub const NO_TABLES: Tables<'static> = Tables::new(
    [[0, 2, 0, 0, 0, 0, 0]; Array::COUNT + 1].as_flattened(),
    "",
    &[],
);
