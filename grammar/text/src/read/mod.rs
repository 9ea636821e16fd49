//! A grammar as a book, a specification or another tool writes it in; [`Syntax`] out.
//!
//! ```text
//! page ─ markdown ─ detect ─┬─ textbook ───────────────────────┬─ misspelt
//!                           └─ formal (EBNF, yacc and ANTLR) ──┘
//! ```
//!
//! Nothing is dropped or guessed in silence: a line that cannot be read is an error, and a doubtful
//! reading is a warning that names the setting which settles it.

mod detect;
mod formal;
mod head;
mod markdown;
mod misspelt;
mod page;
mod textbook;

use std::collections::HashSet;
use std::ops::Range;

pub(crate) use head::split_production;
pub use page::{MAX_SYMBOL, plain_text};

use crate::words::is_letter;
use ll1_syntax::MAX_NESTING;
use ll1_syntax::Style;
use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::order::OrderBy;
use ll1_syntax::settings::{Notation, Settings};
use ll1_syntax::source::{SourceId, Sources};
use ll1_syntax::{Alternative, Count, Definition, Item, Name, Repeat, Syntax, Term, TermKind};
use page::Page;

/// The most symbols that a range, an exception or ISO's `3 * x` may stand for in a syntax rule.
pub const MAX_EXPANSION: usize = 1000;

/// The most bytes of regex that fragments may expand to, over all of a text's tokens.
pub const MAX_PATTERN_TEXT: usize = 4_000_000;

/// After this many errors the text is surely not a grammar, and no more are listed.
pub const MAX_ERRORS: usize = 100;

/// Reads the text `source`. After errors the syntax holds the rules that could be read.
pub fn read(sources: &Sources, source: SourceId, settings: &Settings) -> (Syntax, Vec<Diagnostic>) {
    let mut reader = Reader {
        page: Page::new(source, &sources.get(source).text),
        settings,
        syntax: Syntax {
            style: Style::textbook(),
            ..Syntax::default()
        },
        diagnostics: Vec::new(),
        broken: HashSet::new(),
    };
    reader.syntax.span = reader.page.span(0..reader.page.text.len());
    reader.keep_fenced();
    let layout = reader.layout();
    let mut declared = HashSet::new();
    match reader.notation(&layout) {
        notation @ (Notation::Textbook | Notation::Braces) => reader.textbook(&layout, notation),
        Notation::Yacc => declared = reader.yacc(&layout),
        Notation::Antlr => declared = reader.antlr(),
        notation => reader.ebnf(&layout, notation),
    }
    // A rule that could not be read would make each use of its name look like a slip.
    if !reader.diagnostics.iter().any(Diagnostic::is_error) {
        reader.warn_of_misspellings(&declared);
        if reader.syntax.rules.is_empty() && reader.syntax.tokens.is_empty() {
            reader.no_rule_at_all();
        }
    }
    reader.finish()
}

struct Reader<'a> {
    page: Page<'a>,
    settings: &'a Settings,
    syntax: Syntax,
    diagnostics: Vec<Diagnostic>,
    /// The rules that could not be read. A use of one draws no further error.
    broken: HashSet<String>,
}

impl Reader<'_> {
    fn error(&mut self, at: Range<usize>, message: impl Into<String>, help: impl Into<String>) {
        let error = Diagnostic::error(Kind::Syntax, self.page.span(at), message);
        self.diagnostics.push(error.help(help));
    }

    /// Warns of a reading that `setting = taken` confirms, and `setting = other` changes so as to
    /// give `effect`.
    fn guess(
        &mut self,
        at: Range<usize>,
        message: String,
        setting: &str,
        [taken, other]: [&str; 2],
        effect: &str,
    ) {
        let flag = |value: &str| match value.chars().all(is_letter) {
            true => format!("`--{setting} {value}`"),
            false if value.contains('\'') => format!("`--{setting} \"{value}\"`"),
            false => format!("`--{setting} '{value}'`"),
        };
        let help = format!(
            "{} confirms this, and {} {effect}; in a macro, write `#![{setting} = {taken:?}]` or `#![{setting} = {other:?}]`",
            flag(taken),
            flag(other),
        );
        let warning = Diagnostic::warning(Kind::Guess, self.page.span(at), message);
        self.diagnostics.push(warning.help(help));
    }

    /// A warning of a reading that no setting changes, since a small edit settles it.
    fn doubt(&self, at: Range<usize>, message: impl Into<String>, help: &str) -> Diagnostic {
        Diagnostic::warning(Kind::Guess, self.page.span(at), message).help(help)
    }

    /// In `A ->` with `| a` and `| b` below it, the first bar may only line up with the others.
    fn doubt_first_bar(&mut self, arrow: Range<usize>) {
        self.diagnostics.push(self.doubt(
            arrow,
            "the nothing before the first `|` is read as ε",
            "write `ε` after the arrow to say so, or take out the first `|`",
        ));
    }

    /// The start rule that the settings name.
    fn chosen_start(&self) -> Option<String> {
        let start = self.settings.start.as_deref()?;
        Some(head::bare(&page::plain_text(start)))
    }

    fn no_rule_at_all(&mut self) {
        let help = "write a rule such as `S -> a S | b`";
        self.error(0..0, "there is no rule in this text", help);
    }

    fn too_deep(&mut self, at: Range<usize>) {
        let message = format!("this is nested more than {MAX_NESTING} deep");
        let error = Diagnostic::error(Kind::Limit, self.page.span(at), message);
        self.diagnostics
            .push(error.help("give an inner part a rule of its own"));
    }

    fn name(&self, text: impl Into<String>, at: Range<usize>) -> Name {
        Name {
            text: text.into(),
            span: self.page.span(at),
        }
    }

    fn term(&self, kind: TermKind, at: Range<usize>) -> Term {
        Term {
            kind,
            span: self.page.span(at),
        }
    }

    fn alternative(&self, terms: Vec<Term>, at: Range<usize>) -> Alternative {
        Alternative {
            items: terms
                .into_iter()
                .map(|term| Item {
                    binding: None,
                    term,
                })
                .collect(),
            span: self.page.span(at),
            ..Alternative::default()
        }
    }

    /// `alternatives` as one term: a group, unless they are one symbol.
    fn group(&self, mut alternatives: Vec<Alternative>, at: Range<usize>) -> Term {
        match &mut alternatives[..] {
            [only] if only.items.len() == 1 => only.items.remove(0).term,
            _ => self.term(TermKind::Group(alternatives, None), at),
        }
    }

    fn repeat(&self, term: Term, count: Count, operator: Range<usize>, at: Range<usize>) -> Term {
        let operator = self.page.span(operator);
        let repeat = Repeat {
            term,
            count,
            operator,
            separator: None,
            trailing: false,
            greedy: None,
        };
        self.term(TermKind::Repeat(Box::new(repeat)), at)
    }

    fn define(&mut self, name: Name, alternatives: Vec<Alternative>, at: Range<usize>) {
        let definition = Definition::new(name, alternatives, self.page.span(at));
        self.syntax.rules.push(definition);
    }

    fn finish(mut self) -> (Syntax, Vec<Diagnostic>) {
        if let Some(start) = self.chosen_start() {
            self.syntax.options.start = Some(self.name(start, 0..0));
        }
        self.diagnostics
            .order_by(|diagnostic| diagnostic.primary.span);
        let errors = self
            .diagnostics
            .iter()
            .enumerate()
            .filter(|(_, found)| found.is_error());
        if let Some((index, next)) = { errors }.nth(MAX_ERRORS) {
            let message = format!(
                "there are more than {MAX_ERRORS} errors; those from here on are not listed"
            );
            let last = Diagnostic::error(Kind::Limit, next.primary.span, message);
            self.diagnostics.truncate(index);
            self.diagnostics.push(last);
        }
        (self.syntax, self.diagnostics)
    }
}
