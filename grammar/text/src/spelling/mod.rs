//! Names, literals and terms as a [`Style`] writes them.

mod terms;

pub(crate) use terms::written;
pub use terms::{alternative, term};

use ll1_syntax::Style;
use ll1_syntax::settings::Notation;

use crate::words::{is_epsilon, is_letter, is_reserved};

/// A rule or named token as this style writes it.
pub fn name(style: &Style, name: &str) -> String {
    match style.names.get(name) {
        Some(spelling) => spelling.clone(),
        None if style.angles => format!("<{name}>"),
        None if style.is_rust()
            && is_reserved(name)
            && !matches!(name, "_" | "ε" | "self" | "Self" | "super" | "crate") =>
        {
            format!("r#{name}")
        }
        None => name.to_owned(),
    }
}

/// A literal terminal as this style writes it.
pub fn literal(style: &Style, text: &str) -> String {
    if let Some(spelling) = style.literals.get(text) {
        return spelling.clone();
    }
    let is_plain = |c: char| {
        "+-*/=<>,:%?".contains(c)
            || "()[]{}".contains(c) && style.notation == Some(Notation::Textbook)
    };
    let is_word = text.chars().all(is_letter)
        && !is_epsilon(text)
        && (style.angles || !style.names.contains_key(text));
    match style.notation {
        None => format!("{text:?}"),
        _ if style.is_bare()
            && !text.is_empty()
            && (is_word || text.len() == 1 && text.chars().all(is_plain)) =>
        {
            text.to_owned()
        }
        Some(Notation::Iso | Notation::W3c) if text.contains(style.quote) => match style.quote {
            '"' => format!("'{text}'"),
            _ => format!("\"{text}\""),
        },
        Some(Notation::Iso | Notation::W3c) => format!("{0}{text}{0}", style.quote),
        _ => self::quoted(style, text),
    }
}

/// `text` between this style's quotes, with escapes.
pub fn quoted(style: &Style, text: &str) -> String {
    let escaped = text.chars().map(|c| match c {
        '\\' | '\n' | '\r' | '\t' => c.escape_default().to_string(),
        _ if c == style.quote => format!("\\{c}"),
        _ if c.is_control() => format!("\\u{:04x}", u32::from(c)),
        _ => c.to_string(),
    });
    format!("{0}{1}{0}", style.quote, escaped.collect::<String>())
}
