//! What every notation's reader shares: the state of one reading, and the ways to add to it.

use std::collections::HashSet;
use std::ops::Range;

use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::settings::Settings;
use ll1_syntax::source::{SourceId, Span};
use ll1_syntax::{
    Alternative, Count, Definition, Item, MAX_NESTING, Name, Repeat, Style, Syntax, Term, TermKind,
};

use super::head::bare;
use super::page::{Page, plain_text};
use crate::words::is_letter;

/// The most symbols that a range, an exception or ISO's `3 * x` may stand for in a syntax rule.
pub const MAX_EXPANSION: usize = 1000;

/// The most bytes of regex that fragments may expand to, over all of a text's tokens.
pub const MAX_PATTERN_TEXT: usize = 4_000_000;

/// All that was made of a text.
#[derive(Clone, Debug)]
pub struct Reading {
    /// The grammar. After errors, it holds the rules that could be read.
    pub syntax: Syntax,
    /// The errors and warnings, in the order of the text.
    pub diagnostics: Vec<Diagnostic>,
    /// Unless there is an error, these cover all but whitespace. A comment may lie within a rule.
    pub pieces: Vec<Piece>,
}

/// A stretch of a text, and what it was taken for.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    /// Where it is.
    pub span: Span,
    /// What it was taken for.
    pub purpose: Purpose,
}

/// What a piece of text was taken for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// A rule or a token's rule, with its number.
    Rule,
    /// A statement about the grammar, such as its start rule or its terminals.
    Declaration,
    /// A comment, a number in the margin, or a Markdown fence.
    Comment,
    /// A title, prose or code: no part of the grammar, though nothing marks it as a comment.
    LeftOut,
}

/// An ANTLR grammar that `import` or `tokenVocab` names.
#[derive(Clone)]
pub(super) struct Companion {
    pub name: Name,
    /// Whether only its tokens are wanted.
    pub is_vocabulary: bool,
    /// Its text, or why that cannot be used.
    pub source: Result<SourceId, String>,
}

/// One reading of a page, in one notation.
#[derive(Clone)]
pub(super) struct Reader<'a> {
    pub page: Page<'a>,
    pub settings: &'a Settings,
    /// Words that are known to be one symbol each.
    pub words: &'a [String],
    pub companions: &'a [Companion],
    /// The grammars that the text names, and `companions` lacks.
    pub wanted: Vec<Companion>,
    pub syntax: Syntax,
    pub diagnostics: Vec<Diagnostic>,
    /// The errors that a wrong choice of notation would cause.
    pub misfits: Vec<Diagnostic>,
    pub pieces: Vec<(Range<usize>, Purpose)>,
    /// The names that the text declares to be terminals.
    pub terminals: HashSet<String>,
    /// The rules that could not be read. A use of one draws no further error.
    pub broken: HashSet<String>,
}

impl<'a> Reader<'a> {
    pub fn new(
        page: Page<'a>,
        settings: &'a Settings,
        words: &'a [String],
        companions: &'a [Companion],
    ) -> Self {
        let syntax = Syntax {
            span: page.span(0..page.text.len()),
            style: Style::textbook(),
            ..Syntax::default()
        };
        Self {
            page,
            settings,
            words,
            companions,
            wanted: Vec::new(),
            syntax,
            diagnostics: Vec::new(),
            misfits: Vec::new(),
            pieces: Vec::new(),
            terminals: HashSet::new(),
            broken: HashSet::new(),
        }
    }

    /// Whether the reading has no error.
    pub fn is_sound(&self) -> bool {
        self.misfits.is_empty() && !self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// Records what the text at `at` was taken for.
    pub fn claim(&mut self, at: Range<usize>, purpose: Purpose) {
        self.pieces.push((at, purpose));
    }

    pub fn error(&mut self, at: Range<usize>, message: impl Into<String>, help: impl Into<String>) {
        let error = Diagnostic::error(Kind::Syntax, self.page.span(at), message.into());
        self.diagnostics.push(error.help(help.into()));
    }

    /// Reports text that this notation has no meaning for, though another may.
    pub fn misfit(&mut self, at: Range<usize>, message: &str, help: &str) {
        let error = Diagnostic::error(Kind::Syntax, self.page.span(at), message);
        self.misfits.push(error.help(help));
    }

    /// Warns of a reading that no setting changes, since a small edit settles it.
    pub fn warn(&mut self, at: Range<usize>, message: &str, help: &str) {
        self.diagnostics.push(self.page.warning(at, message, help));
    }

    /// Warns of a reading that `setting = taken` confirms, and `setting = other` changes so as to
    /// give `effect`.
    pub fn guess(
        &mut self,
        at: Range<usize>,
        message: String,
        setting: &'static str,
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
        let warning = self.page.warning(at, &message, &help);
        self.diagnostics
            .push(warning.setting(setting, taken).setting(setting, other));
    }

    /// In `A ->` with `| a` and `| b` below it, the first bar may only line up with the others.
    pub fn warn_of_first_bar(&mut self, arrow: Range<usize>) {
        self.warn(
            arrow,
            "the nothing before the first `|` is read as ε",
            "write `ε` after the arrow to say so, or take out the first `|`",
        );
    }

    /// The start rule that the settings name.
    pub fn chosen_start(&self) -> Option<String> {
        let start = self.settings.start.as_deref()?;
        Some(bare(&plain_text(start)))
    }

    pub fn no_rule_at_all(&mut self) {
        let help = "write a rule such as `S -> a S | b`";
        self.error(0..0, "there is no rule in this text", help);
    }

    pub fn too_deep(&mut self, at: Range<usize>) {
        let message = format!("this is nested more than {MAX_NESTING} deep");
        let error = Diagnostic::error(Kind::Limit, self.page.span(at), message);
        self.diagnostics
            .push(error.help("give an inner part a rule of its own"));
    }

    pub fn name(&self, text: impl Into<String>, at: Range<usize>) -> Name {
        Name {
            text: text.into(),
            span: self.page.span(at),
        }
    }

    pub fn term(&self, kind: TermKind, at: Range<usize>) -> Term {
        Term {
            kind,
            span: self.page.span(at),
        }
    }

    pub fn alternative(&self, terms: Vec<Term>, at: Range<usize>) -> Alternative {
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
    pub fn group(&self, mut alternatives: Vec<Alternative>, at: Range<usize>) -> Term {
        match &mut alternatives[..] {
            [only] if only.items.len() == 1 => only.items.remove(0).term,
            _ => self.term(TermKind::Group(alternatives, None), at),
        }
    }

    pub fn repeat(
        &self,
        term: Term,
        count: Count,
        operator: Range<usize>,
        at: Range<usize>,
    ) -> Term {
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

    pub fn define(&mut self, name: Name, alternatives: Vec<Alternative>, at: Range<usize>) {
        let definition = Definition::new(name, alternatives, self.page.span(at));
        self.syntax.rules.push(definition);
    }
}
