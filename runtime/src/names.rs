//! The names of tokens and rules, and the traits of a generated parser's enums.

use core::fmt::{self, Debug, Display};
use core::hash::Hash;

use crate::escape::Escaped;
use crate::tables::Tables;

/// A generated enum of rules, such as `JsonRule`. It types a [`Tree`](crate::tree::Tree).
///
/// `ll1_grammar!` implements this trait. Name it only to write code for any grammar.
///
/// ```
/// fn tokens<R: ll1::RuleKind>(tree: &ll1::Tree<'_, R>) -> Vec<R::Token> {
///     tree.root().descendants().filter_map(|node| node.token()).collect()
/// }
///
/// ll1::ll1_grammar! { S -> a b; }
/// assert_eq!(tokens(&Parser::tree("a b")?), [Token::a, Token::b]);
/// # Ok::<(), ll1::Error>(())
/// ```
pub trait RuleKind: Copy + Eq + Hash + Debug + 'static {
    /// The enum of the same grammar's tokens.
    type Token: TokenKind;

    #[doc(hidden)]
    fn __from_index(index: usize) -> Self;

    #[doc(hidden)]
    fn __index(self) -> usize;
}

/// A generated enum of tokens, such as `JsonToken`.
///
/// `ll1_grammar!` implements this trait. See [`RuleKind`] for its use.
pub trait TokenKind: Copy + Eq + Hash + Debug + 'static {
    #[doc(hidden)]
    fn __from_index(index: usize) -> Self;

    #[doc(hidden)]
    fn __index(self) -> usize;
}

/// A grammar that is read at run time has no enums, so its rules are their numbers.
impl RuleKind for usize {
    type Token = usize;

    fn __from_index(index: usize) -> Self {
        index
    }

    fn __index(self) -> usize {
        self
    }
}

/// A grammar that is read at run time has no enums, so its tokens are their numbers.
impl TokenKind for usize {
    fn __from_index(index: usize) -> Self {
        index
    }

    fn __index(self) -> usize {
        self
    }
}

/// A token of a grammar, as messages name it.
///
/// A literal displays in backticks, a named token as its name, and the end as `end of input`.
///
/// ```
/// ll1::ll1_grammar! {
///     token NUM = "[0-9]+";
///     S -> (NUM | ",")* ";"?;
/// }
/// let error = Parser::check("1 ?").unwrap_err();
/// let names: Vec<_> = error.expected().map(|token| token.to_string()).collect();
/// assert_eq!(names, ["NUM", "`,`", "`;`", "end of input"]);
/// assert!(error.expected().any(|token| token.is(Token::Comma)));
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Terminal<'a> {
    pub(crate) index: u16,
    pub(crate) name: &'a str,
    pub(crate) spelling: Spelling,
}

/// How a token was written in its grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Spelling {
    /// As the text that it matches.
    Literal,
    /// As a name.
    Named,
    /// It is the end of input.
    End,
}

/// Token number `index` of `tables`.
pub const fn terminal<'g>(tables: &Tables<'g>, index: u16) -> Terminal<'g> {
    let spelling = if index == tables.end() {
        Spelling::End
    } else if tables.token_is_literal(index) {
        Spelling::Literal
    } else {
        Spelling::Named
    };
    Terminal {
        index,
        name: tables.token_name(index),
        spelling,
    }
}

impl<'a> Terminal<'a> {
    /// Its name, or a literal's text with no quotes. The end of input is `$`.
    pub const fn name(self) -> &'a str {
        self.name
    }

    /// Its column in the predict table, which is its variant of the token enum `as usize`.
    pub const fn index(self) -> usize {
        self.index as usize
    }

    /// Whether it is this variant of its grammar's token enum.
    pub fn is(self, token: impl TokenKind) -> bool {
        self.index() == token.__index()
    }

    /// Whether it matches just the text of its [`name`](Self::name).
    pub const fn is_literal(self) -> bool {
        matches!(self.spelling, Spelling::Literal)
    }

    /// Whether it is the end of input.
    pub const fn is_end(self) -> bool {
        matches!(self.spelling, Spelling::End)
    }
}

impl Display for Terminal<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.spelling {
            Spelling::Literal => write!(f, "`{}`", Escaped(self.name)),
            Spelling::Named => f.write_str(self.name),
            Spelling::End => f.write_str("end of input"),
        }
    }
}

impl Debug for Terminal<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}
