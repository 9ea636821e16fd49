//! Prints a node as an S-expression or an indented outline, in linear time at any depth.
//!
//! What recovery added starts with `!`, which no rule's name can.

use core::fmt::{self, Display};

use super::walk::Steps;
use super::{Class, RawNode, Visit};

/// The most levels that an outline indents. A deeper line states its depth instead, which keeps
/// the output linear in the size of the tree.
const MAX_INDENT: usize = 100;

/// `(Rule#Label "token" (Inner …))`.
pub(super) struct SExpression<'t>(pub(super) RawNode<'t>);

/// One [`Heading`] to a line.
pub(super) struct Outline<'t>(pub(super) RawNode<'t>);

/// What one node is, and its span.
pub(super) struct Heading<'t>(pub(super) RawNode<'t>);

impl Display for SExpression<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut space = "";
        for visit in Steps::new(self.0) {
            match visit {
                Visit::Enter(branch) => write!(f, "{space}({}", Title(branch))?,
                Visit::Leave(_) => f.write_str(")")?,
                Visit::Leaf(leaf) => match (leaf.get().map(|entry| entry.class()), leaf.text()) {
                    (Some(Class::Missing), _) => write!(f, "{space}({})", Title(leaf))?,
                    (_, "") => write!(f, "{space}{}", Title(leaf))?,
                    (_, text) => write!(f, "{space}{text:?}")?,
                },
            }
            space = " ";
        }
        Ok(())
    }
}

impl Display for Outline<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut depth = 0;
        for visit in Steps::new(self.0) {
            let (Visit::Enter(raw) | Visit::Leaf(raw)) = visit else {
                depth -= 1;
                continue;
            };
            if depth <= MAX_INDENT {
                writeln!(f, "{:1$}{2}", "", depth * 2, Heading(raw))?;
            } else {
                writeln!(f, "[depth {depth}] {}", Heading(raw))?;
            }
            depth += usize::from(matches!(visit, Visit::Enter(_)));
        }
        Ok(())
    }
}

impl Display for Heading<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let raw = self.0;
        Title(raw).fmt(f)?;
        let title_says_all = raw.get().is_some_and(|entry| match entry.class() {
            Class::Token => {
                raw.flat.tables.token_is_literal(entry.kind()) && raw.name() == Some(raw.text())
            }
            class => class != Class::Invalid,
        });
        if !title_says_all && !raw.text().is_empty() {
            write!(f, " {:?}", raw.text())?;
        }
        write!(f, " {:?}", raw.span())
    }
}

impl fmt::Debug for RawNode<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Heading(*self).fmt(f)
    }
}

/// What one node is.
struct Title<'t>(RawNode<'t>);

impl Display for Title<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(entry) = self.0.get() else {
            f.write_str("!skipped")?;
            return self.0.name().map_or(Ok(()), |name| write!(f, " {name}"));
        };
        let name = self.0.name().unwrap_or_default();
        match entry.class() {
            Class::Error => f.write_str("!error"),
            Class::Invalid => f.write_str("!invalid"),
            Class::Rule => match self.0.label() {
                Some(label) => write!(f, "{name}#{label}"),
                None => f.write_str(name),
            },
            Class::Token | Class::Missing => {
                if entry.class() == Class::Missing {
                    f.write_str("!missing ")?;
                }
                if self.0.flat.tables.token_is_literal(entry.kind()) {
                    write!(f, "{name:?}")
                } else {
                    f.write_str(name)
                }
            }
        }
    }
}
