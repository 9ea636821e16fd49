//! A node in; an S-expression or an indented outline out, in linear time at any depth.
//!
//! What recovery added starts with `!`, which no rule's name can.

use core::fmt::{self, Display};

use super::walk::Steps;
use super::{Class, Place, Visit};

/// The most levels that an outline indents. A deeper line states its depth instead, which keeps
/// the output linear in the size of the tree.
const MAX_INDENT: usize = 100;

/// `(Rule#Label "token" (Inner …))`.
pub(super) struct SExpression<'t>(pub(super) Place<'t>);

/// One [`Heading`] to a line.
pub(super) struct Outline<'t>(pub(super) Place<'t>);

/// What one node is, and its span.
pub(super) struct Heading<'t>(pub(super) Place<'t>);

impl Display for SExpression<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut blank = "";
        for visit in Steps::new(self.0) {
            match visit {
                Visit::Enter(branch) => write!(f, "{blank}({}", Title(branch))?,
                Visit::Leave(_) => f.write_str(")")?,
                Visit::Leaf(leaf) => match (leaf.get().map(|entry| entry.class), leaf.text()) {
                    (Some(Class::Missing), _) => write!(f, "{blank}({})", Title(leaf))?,
                    (_, "") => write!(f, "{blank}{}", Title(leaf))?,
                    (_, text) => write!(f, "{blank}{text:?}")?,
                },
            }
            blank = " ";
        }
        Ok(())
    }
}

impl Display for Outline<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut depth = 0;
        for visit in Steps::new(self.0) {
            let (Visit::Enter(place) | Visit::Leaf(place)) = visit else {
                depth -= 1;
                continue;
            };
            if depth <= MAX_INDENT {
                writeln!(f, "{:1$}{2}", "", depth * 2, Heading(place))?;
            } else {
                writeln!(f, "[depth {depth}] {}", Heading(place))?;
            }
            depth += usize::from(matches!(visit, Visit::Enter(_)));
        }
        Ok(())
    }
}

impl Display for Heading<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let place = self.0;
        Title(place).fmt(f)?;
        let title_says_all = place.get().is_some_and(|entry| match entry.class {
            Class::Token => {
                place.flat.tables.token_is_literal(entry.kind) && place.name() == Some(place.text())
            }
            class => class != Class::Invalid,
        });
        if !title_says_all && !place.text().is_empty() {
            write!(f, " {:?}", place.text())?;
        }
        write!(f, " {:?}", place.span())
    }
}

impl fmt::Debug for Place<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Heading(*self).fmt(f)
    }
}

/// What one node is.
struct Title<'t>(Place<'t>);

impl Display for Title<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(entry) = self.0.get() else {
            f.write_str("!skipped")?;
            return self.0.name().map_or(Ok(()), |name| write!(f, " {name}"));
        };
        let name = self.0.name().unwrap_or_default();
        match entry.class {
            Class::Error => f.write_str("!error"),
            Class::Invalid => f.write_str("!invalid"),
            Class::Rule => match self.0.label() {
                Some(label) => write!(f, "{name}#{label}"),
                None => f.write_str(name),
            },
            Class::Token | Class::Missing => {
                if entry.class == Class::Missing {
                    f.write_str("!missing ")?;
                }
                if self.0.flat.tables.token_is_literal(entry.kind) {
                    write!(f, "{name:?}")
                } else {
                    f.write_str(name)
                }
            }
        }
    }
}
