//! Terms as one line in the token form, without bindings or actions.

use std::fmt::{self, Display, Formatter};

use super::{Alternative, Count, Term, TermKind};
use crate::collect::CollectVec;

impl Display for Term {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.kind {
            TermKind::Literal(text) => write!(f, "{text:?}"),
            TermKind::Name(name, arguments) if arguments.is_empty() => f.write_str(&name.text),
            TermKind::Name(name, arguments) => {
                write!(f, "{}<{}>", name.text, joined(arguments, ", "))
            }
            TermKind::Group(alternatives, _) => write!(f, "({})", joined(alternatives, " | ")),
            TermKind::Repeat(repeat) => {
                write!(f, "{}{}", repeat.term, repeat.count)?;
                match &repeat.separator {
                    Some(separator) if repeat.trailing => write!(f, " %% {separator}"),
                    Some(separator) => write!(f, " % {separator}"),
                    None => Ok(()),
                }
            }
        }
    }
}

impl Display for Alternative {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.items.is_empty() {
            return f.write_str("ε");
        }
        f.write_str(&joined(self.items.iter().map(|item| &item.term), " "))
    }
}

impl Display for Count {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Optional => "?",
            Self::ZeroOrMore => "*",
            Self::OneOrMore => "+",
        })
    }
}

fn joined(parts: impl IntoIterator<Item: Display>, separator: &str) -> String {
    parts
        .into_iter()
        .map(|part| part.to_string())
        .collect_vec()
        .join(separator)
}
