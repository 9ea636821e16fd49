//! A grammar as it was written: what every reader gives, and what lowering takes.
//!
//! Rust code (types, actions, guards, patterns) is opaque here: it is a [`Code`], the span of its
//! text, which the macro maps back to the user's own tokens.

mod display;
mod scanning;
mod style;
mod walk;

pub use self::scanning::{Contextual, Fragment, Layout, Scanning};
pub use self::style::Style;

use crate::source::Span;

/// How deeply brackets and operators may nest. Later stages recurse over terms.
pub const MAX_NESTING: usize = 64;

/// The span of a piece of Rust code.
pub type Code = Span;

/// A whole grammar.
#[derive(Clone, Debug, Default)]
pub struct Syntax {
    /// The whole text, for messages that belong to no one rule.
    pub span: Span,
    /// The parser's `struct` item, with its attributes and its closing `;` or `}`.
    pub header: Option<Code>,
    /// `pub mod ast;`, which asks for typed views of the tree.
    pub views: Option<Views>,
    /// Settings for the whole grammar.
    pub options: Options,
    /// `token` and `skip` declarations, in written order, which settles ties.
    pub tokens: Vec<TokenDeclaration>,
    /// What else is said about scanning.
    pub scanning: Scanning,
    /// The caller's lexer.
    pub extern_tokens: Option<ExternTokens>,
    /// Operator levels, loosest first.
    pub precedence: Vec<Level>,
    /// The rules in written order. A name may come more than once: its alternatives add up.
    pub rules: Vec<Definition>,
    /// How it was written, for printing more in the same way.
    pub style: Style,
}

/// The module of typed views.
#[derive(Clone, Debug)]
pub struct Views {
    /// Its name.
    pub name: Name,
    /// The item up to and with its name: attributes, visibility and `mod ast`.
    pub head: Code,
}

/// Settings for a whole grammar.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The start rule, if it is not the first.
    pub start: Option<Name>,
    /// `#![rewrite]`.
    pub rewrite: bool,
    /// `#![greedy]`.
    pub greedy: bool,
    /// `#![ignore_case]`.
    pub ignore_case: bool,
    /// `skip none;`.
    pub skip_none: bool,
    /// A name with no rule is a token of that spelling even though some tokens are declared.
    pub implicit_tokens: bool,
    /// `EOF` is the end of input, even where other names with no rule are tokens of that spelling.
    pub eof: bool,
    /// `#![max_depth = …]`.
    pub max_depth: Option<u32>,
    /// `#![max_stack = …]`, in bytes.
    pub max_stack: Option<u32>,
    /// Each `#![prefer = "A -> b C"]`, until it is applied to the alternative that it names.
    pub prefer: Vec<Name>,
    /// Characters that were read as plainer ones, each as (plain, as typed): `+` for `＋`.
    pub folded: Vec<(char, char)>,
}

/// A name, or the contents of a literal, with its span.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    /// The bare text: no quotes, angle brackets or `r#`.
    pub text: String,
    /// Where it stands, with any quotes.
    pub span: Span,
}

/// `token NAME = "regex";` or `skip "regex";`.
#[derive(Clone, Debug)]
pub struct TokenDeclaration {
    /// The token's name; `None` for text to skip.
    pub name: Option<Name>,
    /// The name in `skip NAME = "regex";`.
    pub skip_name: Option<Name>,
    /// The pattern, in the syntax of the `regex` crate.
    pub regex: Name,
    /// The function after `then`.
    pub then: Option<Code>,
    /// Its doc comments.
    pub docs: Vec<Code>,
    /// `#[expected = "…"]`.
    pub expected: Option<Name>,
    /// The regex in `#[not_before("…")]`.
    pub not_before: Option<Name>,
    /// Where its `#[prefer]` stands.
    pub prefer: Option<Span>,
    /// Whether it comes from a tool that allows a token which can never win.
    pub imported: bool,
}

impl TokenDeclaration {
    /// A token, or with no name a skip, that has only a pattern.
    pub fn new(name: Option<Name>, regex: Name) -> Self {
        Self {
            name,
            regex,
            then: None,
            docs: Vec::new(),
            expected: None,
            skip_name: None,
            not_before: None,
            prefer: None,
            imported: false,
        }
    }
}

/// `extern token Tok { … }`.
#[derive(Clone, Debug)]
pub struct ExternTokens {
    /// The type of the caller's tokens.
    pub ty: Code,
    /// The tokens, in written order; the first whose pattern matches is taken.
    pub tokens: Vec<ExternToken>,
}

/// `"+" = Tok::Plus` or `NUM: i64 = Tok::Num(_)`.
#[derive(Clone, Debug)]
pub struct ExternToken {
    /// How rules refer to it.
    pub terminal: Terminal,
    /// The type of the payload, which the pattern's `_` stands for.
    pub payload: Option<Code>,
    /// The Rust pattern, with any `if` guard after it.
    pub pattern: Code,
    /// Its doc comments.
    pub docs: Vec<Code>,
    /// `#[expected = "…"]`.
    pub expected: Option<Name>,
}

/// A token, referred to by name or by its text.
#[derive(Clone, Debug)]
pub struct Terminal {
    /// The name or text.
    pub name: Name,
    /// Whether it was a literal.
    pub literal: bool,
}

/// One line of a `precedence` block.
#[derive(Clone, Debug)]
pub struct Level {
    /// How its operators combine.
    pub fixity: Fixity,
    /// The first token of each operator.
    pub operators: Vec<Terminal>,
}

/// How the operators of a level combine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    /// `a - b - c` is `(a - b) - c`.
    Left,
    /// `a ^ b ^ c` is `a ^ (b ^ c)`.
    Right,
    /// `a < b < c` is an error.
    Nonassoc,
    /// Before its operand.
    Prefix,
    /// After its operand.
    Postfix,
}

/// `Name<Parameters>: Type -> alternatives`.
#[derive(Clone, Debug)]
pub struct Definition {
    /// The rule's name.
    pub name: Name,
    /// The names in `Parens<X>`.
    pub parameters: Vec<Name>,
    /// The type of its value.
    pub ty: Option<Code>,
    /// Its doc comments.
    pub docs: Vec<Code>,
    /// Whether it is marked `pub`, as one more entry point.
    pub public: bool,
    /// Whether it is marked `#[rewrite]`.
    pub rewrite: bool,
    /// `#[expected = "…"]`.
    pub expected: Option<Name>,
    /// The closure in `#[recover(…)]`.
    pub recover: Option<Code>,
    /// The span of `#[prefix]`.
    pub prefix: Option<Span>,
    /// At least one alternative.
    pub alternatives: Vec<Alternative>,
    /// All of it, from its attributes or number to its terminator: what a fix replaces.
    pub span: Span,
}

impl Definition {
    /// A rule with no parameters, type or attributes.
    pub fn new(name: Name, alternatives: Vec<Alternative>, span: Span) -> Self {
        Self {
            name,
            parameters: Vec::new(),
            ty: None,
            docs: Vec::new(),
            public: false,
            rewrite: false,
            expected: None,
            recover: None,
            prefix: None,
            alternatives,
            span,
        }
    }
}

/// One alternative of a rule or group.
#[derive(Clone, Debug, Default)]
pub struct Alternative {
    /// Its symbols; none for ε.
    pub items: Vec<Item>,
    /// The patterns bound by `name:@`.
    pub ranges: Vec<Code>,
    /// The patterns bound by `name:@@`.
    pub texts: Vec<Code>,
    /// Its doc comments.
    pub docs: Vec<Code>,
    /// The code that gives its value.
    pub action: Option<Action>,
    /// `# Label`.
    pub label: Option<Name>,
    /// The span of `#[prefer]`.
    pub prefer: Option<Span>,
    /// The closure in `if(…)`.
    pub guard: Option<Code>,
    /// An index into [`Syntax::precedence`] that overrides its operator's level, as `%prec` does.
    pub level: Option<usize>,
    /// An index like `level`, which holds for the last operand only, as yacc ranks a rule.
    pub operand_level: Option<usize>,
    /// Its items. For an empty one, the `ε` or else the `|` or arrow before it.
    pub span: Span,
}

/// `{ expr }` or `{? result }`.
#[derive(Clone, Copy, Debug)]
pub struct Action {
    /// The block, with its braces.
    pub code: Code,
    /// Whether the block opens with `?`.
    pub fallible: bool,
}

/// One symbol of an alternative, perhaps bound to a name.
#[derive(Clone, Debug)]
pub struct Item {
    /// The pattern before the colon: `name`, `mut name` or a tuple of such.
    pub binding: Option<Code>,
    /// What it matches.
    pub term: Term,
}

/// Something that matches input.
#[derive(Clone, Debug)]
pub struct Term {
    /// What it is.
    pub kind: TermKind,
    /// All of it, with any operator, but not its binding.
    pub span: Span,
}

/// The sorts of [`Term`].
#[derive(Clone, Debug)]
pub enum TermKind {
    /// A token that matches this text: `"+"`, or a bare `+` in a textbook.
    Literal(String),
    /// A rule, named token or parameter, with any arguments.
    Name(Name, Vec<Term>),
    /// `( A | B )`, with the type after it, if any.
    Group(Vec<Alternative>, Option<Code>),
    /// `X?`, `X*`, `X+`, and the lists made from them.
    Repeat(Box<Repeat>),
}

/// A term with `?`, `*` or `+`, however the notation spells them.
#[derive(Clone, Debug)]
pub struct Repeat {
    /// What is repeated.
    pub term: Term,
    /// How often.
    pub count: Count,
    /// The span of the operator, or of the opening bracket in `[ X ]` and `{ X }`.
    pub operator: Span,
    /// The term after `%` or `%%`.
    pub separator: Option<Term>,
    /// Whether the separator may also come last: `%%`.
    pub trailing: bool,
    /// The span of `#[greedy]`.
    pub greedy: Option<Span>,
}

/// How often a [`Repeat`] matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    /// `?`
    Optional,
    /// `*`
    ZeroOrMore,
    /// `+`
    OneOrMore,
}
