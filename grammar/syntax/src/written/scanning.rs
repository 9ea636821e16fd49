//! The declarations about scanning that are not tokens or skips.

use super::{Name, Terminal};
use crate::source::Span;

/// Fragments, contextual tokens and layout.
#[derive(Clone, Debug, Default)]
pub struct Scanning {
    /// The `fragment`s, in written order.
    pub fragments: Vec<Fragment>,
    /// Each token in a `contextual` or `immediate` declaration.
    pub contextual: Vec<Contextual>,
    /// The `layout` block.
    pub layout: Option<Layout>,
}

/// `fragment NAME = "regex";`.
#[derive(Clone, Debug)]
pub struct Fragment {
    /// The name in `(?&NAME)`.
    pub name: Name,
    /// What that stands for.
    pub regex: Name,
}

/// A token that is looked for only where it can come next.
#[derive(Clone, Debug)]
pub struct Contextual {
    /// The token.
    pub terminal: Terminal,
    /// Whether nothing may be skipped before it.
    pub immediate: bool,
}

/// `layout { newline NEWLINE; indent INDENT; dedent DEDENT; brackets "(" ")"; }`.
#[derive(Clone, Debug)]
pub struct Layout {
    /// The word `layout`.
    pub span: Span,
    /// The token for the end of a line.
    pub newline: Name,
    /// The tokens for the start and the end of an indented block.
    pub block: Option<[Name; 2]>,
    /// The pairs between which a line end counts for nothing.
    pub brackets: Vec<[Terminal; 2]>,
}

impl Scanning {
    /// The names of the tokens that `layout` makes.
    pub fn layout_tokens(&self) -> Vec<&Name> {
        let mut names = Vec::new();
        if let Some(layout) = &self.layout {
            names.push(&layout.newline);
            if let Some([indent, dedent]) = &layout.block {
                names.push(indent);
                names.push(dedent);
            }
        }
        names
    }
}
