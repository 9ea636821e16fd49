//! The alternatives as they were written, with each name resolved. Typed views are made from these.
//!
//! `fields` finds what each binding holds, as a `pattern` over the children of the alternative's
//! node, and `program` compiles that for the runtime. Most fields also have a `shortcut`.

mod fields;
mod pattern;
mod program;
mod shortcut;
mod types;

use ll1_syntax::source::Span;
use ll1_syntax::{Alternative, Code, Count};

pub use self::fields::Finder;
pub use self::program::{Failure, Step};
pub use self::shortcut::Shortcut;
pub use self::types::{Field, Generics, Record, Times, Type};
use super::{NodeId, RuleId, TokenId};

/// One alternative of a written rule or of an instance.
#[derive(Clone, Debug)]
pub struct Outline {
    /// The rule or instance.
    pub rule: RuleId,
    /// The sort of node that this alternative makes, and no other does.
    pub node: NodeId,
    /// Its label, docs and text.
    pub written: Alternative,
    /// What it matches.
    pub sequence: Sequence,
}

/// An alternative of a rule or group.
#[derive(Clone, Debug)]
pub struct Sequence {
    /// Its parts, each with the pattern that binds it.
    pub items: Vec<(Option<Code>, Part)>,
    /// Whether it has `#[prefer]`.
    pub is_preferred: bool,
    /// Its guard.
    pub guard: Option<Code>,
}

/// A term.
#[derive(Clone, Debug)]
pub enum Part {
    /// A token.
    Token(TokenId),
    /// A written rule, or an instance with its arguments.
    Rule(RuleId, Vec<Part>),
    /// The parameter of this instance at this position.
    Parameter(RuleId, usize),
    /// A group.
    Group(Vec<Sequence>, Span),
    /// `X?`, `X*`, `X+` or a separated list.
    Repeat(Box<Repetition>),
}

/// A [`Part`] with `?`, `*` or `+`.
#[derive(Clone, Debug)]
pub struct Repetition {
    /// What is repeated.
    pub item: Part,
    /// How often.
    pub count: Count,
    /// What stands between two items.
    pub separator: Option<Part>,
    /// Whether the separator may also come last.
    pub trailing: bool,
    /// Whether it goes on wherever it can.
    pub is_greedy: bool,
}

impl Sequence {
    /// Calls `change` on each token, at any depth.
    pub(crate) fn for_each_token(&mut self, change: &dyn Fn(&mut TokenId)) {
        for (_, part) in &mut self.items {
            part.for_each_token(change);
        }
    }
}

impl Part {
    fn for_each_token(&mut self, change: &dyn Fn(&mut TokenId)) {
        match self {
            Self::Token(token) => change(token),
            Self::Parameter(..) => {}
            Self::Rule(_, arguments) => {
                for argument in arguments {
                    argument.for_each_token(change);
                }
            }
            Self::Group(sequences, _) => {
                for sequence in sequences {
                    sequence.for_each_token(change);
                }
            }
            Self::Repeat(repeat) => {
                repeat.item.for_each_token(change);
                if let Some(separator) = &mut repeat.separator {
                    separator.for_each_token(change);
                }
            }
        }
    }
}
