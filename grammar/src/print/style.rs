//! The habits of one text: what a reader notes, so that the printer can write as its author did.

use std::collections::{HashMap, HashSet};

use crate::read::text::{Notation, is_epsilon, is_letter};
use crate::syntax::{Syntax, TermKind};

/// How a grammar is written. The default is the token form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Style {
    /// The notation; `None` for the token form.
    pub notation: Option<Notation>,
    /// The arrow, with its blanks.
    pub arrow: String,
    /// What separates alternatives, with its blanks.
    pub bar: &'static str,
    /// The empty alternative; may be nothing.
    pub epsilon: String,
    /// What ends a rule, with any blank before it; may be nothing.
    pub terminator: String,
    /// Whether rules are named `<so>`.
    pub angles: bool,
    /// Whether symbols run together, as in `E->TE'`.
    pub unspaced: bool,
    /// Whether EBNF is written `x?` and `x*` where `[ x ]` and `{ x }` would do too.
    pub postfix: bool,
    /// The quote around a terminal that `literals` does not have.
    pub quote: char,
    /// How each name was spelled.
    pub names: HashMap<String, String>,
    /// How each literal was spelled.
    pub literals: HashMap<String, String>,
    /// The rule whose alternatives closed with a mark for the end of input, and that mark.
    pub end_marker: Option<(String, String)>,
    /// Declarations that stand above the rules, word for word.
    pub prologue: String,
    /// The rules that became tokens, word for word.
    pub epilogue: String,
}

impl Default for Style {
    fn default() -> Self {
        Self::rust()
    }
}

impl Style {
    /// The token form: what goes between the braces of `ll1_grammar! { … }`.
    pub fn rust() -> Self {
        Self {
            notation: None,
            epsilon: String::new(),
            terminator: ";".to_owned(),
            quote: '"',
            ..Self::textbook()
        }
    }

    /// `E' -> + T E' | ε`.
    pub fn textbook() -> Self {
        Self {
            notation: Some(Notation::Textbook),
            arrow: " -> ".to_owned(),
            bar: " | ",
            epsilon: "ε".to_owned(),
            terminator: String::new(),
            angles: false,
            unspaced: false,
            postfix: false,
            quote: '\'',
            names: HashMap::new(),
            literals: HashMap::new(),
            end_marker: None,
            prologue: String::new(),
            epilogue: String::new(),
        }
    }

    /// Whether this is the token form.
    pub fn is_rust(&self) -> bool {
        self.notation.is_none()
    }

    /// Whether terminals go without quotes.
    pub(super) fn is_bare(&self) -> bool {
        matches!(self.notation, Some(Notation::Textbook | Notation::Braces))
    }

    /// A bare name for a new rule made from `base`, valid in this style and not `taken`: `E'` where
    /// names may have primes, and `E1` elsewhere. Primes on `base` are ignored.
    pub fn fresh_name(&self, base: &str, taken: impl Fn(&str) -> bool) -> String {
        let stem = base.trim_end_matches('\'');
        let primed = (1..=3)
            .filter(|_| self.is_bare())
            .map(|count| format!("{stem}{}", "'".repeat(count)));
        let joint = if stem.ends_with(char::is_numeric) {
            "_"
        } else {
            ""
        };
        let numbered = (1usize..).map(|number| format!("{stem}{joint}{number}"));
        let mut names = primed.chain(numbered);
        names
            .find(|name| !taken(name) && !self.names.contains_key(name))
            .unwrap_or_default()
    }

    /// Makes every terminal of `syntax` be written in quotes.
    pub(super) fn quote_terminals(&mut self, syntax: &Syntax) {
        let rules: HashSet<_> = syntax.rules.iter().map(|rule| &rule.name.text).collect();
        for rule in &syntax.rules {
            rule.for_each_term(&mut |term| match &term.kind {
                TermKind::Name(name, _) if !rules.contains(&name.text) => {
                    self.names
                        .insert(name.text.clone(), self.quoted(&name.text));
                }
                TermKind::Literal(text) => {
                    self.literals.insert(text.clone(), self.quoted(text));
                }
                _ => {}
            });
        }
    }

    /// A rule or named token as this style writes it.
    pub fn name(&self, name: &str) -> String {
        match self.names.get(name) {
            Some(spelling) => spelling.clone(),
            None if self.angles => format!("<{name}>"),
            None if self.is_rust()
                && super::rust::is_reserved(name)
                && !matches!(name, "_" | "ε" | "self" | "Self" | "super" | "crate") =>
            {
                format!("r#{name}")
            }
            None => name.to_owned(),
        }
    }

    /// A literal terminal as this style writes it.
    pub fn literal(&self, text: &str) -> String {
        if let Some(spelling) = self.literals.get(text) {
            return spelling.clone();
        }
        let is_plain = |c: char| {
            "+-*/=<>,:%?".contains(c)
                || "()[]{}".contains(c) && self.notation == Some(Notation::Textbook)
        };
        let is_word = text.chars().all(is_letter)
            && !is_epsilon(text)
            && (self.angles || !self.names.contains_key(text));
        match self.notation {
            None => format!("{text:?}"),
            _ if self.is_bare()
                && !text.is_empty()
                && (is_word || text.len() == 1 && text.chars().all(is_plain)) =>
            {
                text.to_owned()
            }
            Some(Notation::Iso | Notation::W3c) if text.contains(self.quote) => match self.quote {
                '"' => format!("'{text}'"),
                _ => format!("\"{text}\""),
            },
            Some(Notation::Iso | Notation::W3c) => format!("{0}{text}{0}", self.quote),
            _ => self.quoted(text),
        }
    }

    fn quoted(&self, text: &str) -> String {
        let escaped = text.chars().map(|c| match c {
            '\\' | '\n' | '\r' | '\t' => c.escape_default().to_string(),
            _ if c == self.quote => format!("\\{c}"),
            _ if c.is_control() => format!("\\u{:04x}", u32::from(c)),
            _ => c.to_string(),
        });
        format!("{0}{1}{0}", self.quote, escaped.collect::<String>())
    }
}
