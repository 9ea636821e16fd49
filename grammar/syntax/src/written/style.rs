//! How a grammar was written, so that more can be printed in the same way.

use std::collections::HashMap;

use crate::settings::Notation;

/// How a grammar is written. The default is the token form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Style {
    /// The notation; `None` for the token form.
    pub notation: Option<Notation>,
    /// The arrow, with its spaces.
    pub arrow: String,
    /// What separates alternatives, with its spaces.
    pub bar: &'static str,
    /// The empty alternative; may be nothing.
    pub epsilon: String,
    /// What ends a rule, with any space before it; may be nothing.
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
    pub fn is_bare(&self) -> bool {
        matches!(self.notation, Some(Notation::Textbook | Notation::Braces))
    }

    /// A bare name for a new rule made from `base`, valid in this style and not `taken`: `E'` where
    /// names may have primes, and `E1` elsewhere. Primes on `base` are ignored.
    pub fn fresh_name(&self, base: &str, taken: impl Fn(&str) -> bool) -> String {
        self.first_free_name(base.trim_end_matches('\''), &taken)
    }

    fn first_free_name(&self, stem: &str, taken: &dyn Fn(&str) -> bool) -> String {
        let primes = if self.is_bare() { 3 } else { 0 };
        let joint = if stem.ends_with(char::is_numeric) {
            "_"
        } else {
            ""
        };
        let mut attempt = 0;
        loop {
            attempt += 1;
            let name = if attempt <= primes {
                format!("{stem}{}", "'".repeat(attempt))
            } else {
                format!("{stem}{joint}{}", attempt - primes)
            };
            if !taken(&name) && !self.names.contains_key(&name) {
                return name;
            }
        }
    }
}
