//! Chooses a text's notation by comparing whole readings.
//!
//! `S -> { S } | a` can be read with its braces as terminals, or as a repetition. The evidence names
//! the likelier notation, and any other that is open; the text is read in each. If both readings are
//! sound and they differ, a warning says so. If the likelier does not fit, a reading that does is
//! taken. If none does, the errors are those of the likeliest.

use ll1_syntax::Definition;
use ll1_syntax::settings::Notation;

use super::evidence::{Evidence, signature};
use super::reader::Reader;
use super::textbook::Layout;

impl Reader<'_> {
    /// The reading to go on with. `extension` is that of the file, in lower case.
    pub(super) fn best_reading(&self, layout: &Layout, extension: &str) -> Self {
        if let Some(notation) = self.settings.notation.or_else(|| signature(layout)) {
            return self.read_as(layout, notation);
        }
        let evidence = Evidence::new(layout, extension);
        let (likeliest, other) = evidence.likeliest();
        let mut first = self.read_as(layout, likeliest);
        if first.is_sound() {
            if let Some(other) = other
                && let Some(at) = evidence.disputed_mark(other)
            {
                let second = self.read_as(layout, other);
                let is_open = second.is_sound() || evidence.has_quotes_and_postfix();
                if is_open && !first.is_kept_by(&second) {
                    first.warn_of_other_reading(at, likeliest, other);
                }
            }
            return first;
        }
        // An error such as "a special sequence is not supported" confirms the notation.
        if layout.rules.is_empty() || first.diagnostics.iter().any(|found| found.is_error()) {
            return first;
        }
        let mostly_fails = first.misfits.len() * 2 >= layout.rules.len();
        for notation in evidence.fallbacks(likeliest) {
            let mut second = self.read_as(layout, notation);
            let is_habit = match is_bare(notation) {
                true => evidence.is_mostly_bare(),
                false => mostly_fails && !is_bare(likeliest),
            };
            if second.is_sound() && (is_habit || first.is_kept_by(&second)) {
                second.warn_of_fallback(&first, likeliest, notation);
                return second;
            }
        }
        first
    }

    /// The whole text, read in one notation.
    pub(super) fn read_as(&self, layout: &Layout, notation: Notation) -> Self {
        let mut reader = self.clone();
        match notation {
            Notation::Textbook | Notation::Braces => reader.textbook(layout, notation),
            Notation::Yacc => reader.yacc(layout),
            Notation::Antlr => reader.antlr(),
            _ => reader.ebnf(layout, notation),
        }
        if reader.is_sound() && reader.syntax.rules.is_empty() && reader.syntax.tokens.is_empty() {
            reader.no_rule_at_all();
        }
        reader
    }

    /// Whether `other` gives the same alternatives for each rule that has no error here.
    fn is_kept_by(&self, other: &Self) -> bool {
        let mut misfits = self.misfits.iter().peekable();
        self.syntax.rules.iter().all(|rule| {
            while misfits
                .next_if(|misfit| misfit.primary.span.start < rule.span.start)
                .is_some()
            {}
            let has_error = misfits
                .peek()
                .is_some_and(|misfit| rule.span.contains(misfit.primary.span));
            let start = rule.name.span.start;
            let theirs = &other.syntax.rules;
            let same = theirs.get(theirs.partition_point(|same| same.name.span.start < start));
            has_error
                || same
                    .is_some_and(|same| same.name.span.start == start && shape(same) == shape(rule))
        })
    }

    fn warn_of_other_reading(&mut self, at: usize, taken: Notation, other: Notation) {
        let (reading, effect) = match (taken, other) {
            (Notation::Textbook, _) => ("a terminal", "makes it an EBNF operator"),
            (_, Notation::W3c) => ("an optional part", "makes it a character class"),
            _ => ("an EBNF operator", "makes it a terminal"),
        };
        let message = format!("`{}` is read as {reading}", &self.page.text[at..=at]);
        let names = [taken.name(), other.name()];
        self.guess(at..at + 1, message, "notation", names, effect);
    }

    fn warn_of_fallback(&mut self, failed: &Self, likeliest: Notation, taken: Notation) {
        let names = [taken.name(), likeliest.name()];
        let message = format!(
            "the text is read as {}, since this does not fit {} notation",
            names[0], names[1]
        );
        self.guess(0..0, message, "notation", names, "says why");
        if let (Some(warning), Some(misfit)) = (self.diagnostics.last_mut(), failed.misfits.first())
        {
            warning.primary.span = misfit.primary.span;
        }
    }
}

/// Whether terminals need no quotes.
fn is_bare(notation: Notation) -> bool {
    matches!(notation, Notation::Textbook | Notation::Braces)
}

/// The alternatives of `rule`. A terminal is the same whether it was read as a name or a literal.
fn shape(rule: &Definition) -> String {
    let mut shape = String::new();
    for alternative in &rule.alternatives {
        for item in &alternative.items {
            shape += &item.term.to_string().replace('"', "");
            shape.push('\t');
        }
        shape.push('\n');
    }
    shape
}
