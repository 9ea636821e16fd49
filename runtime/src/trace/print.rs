//! Prints a trace as the textbook's table of moves, or as a leftmost derivation.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Display};

use super::{Action, Step};
use crate::machine::{Lexeme, ParseError, ParseErrorKind};
use crate::scan::ERROR;
use crate::tables::Tables;

/// How many symbols a cell of a printed trace shows, so that its size is linear in the input's.
pub const MAX_SHOWN: usize = 64;

/// The widest that a column is padded.
const MAX_WIDTH: usize = 400;

/// How many characters of text that makes no token are shown.
const MAX_QUOTED: usize = 16;

/// A finished trace, which prints as Matched, Stack, Input, Action.
#[derive(Clone, Debug)]
pub struct Table<'a> {
    pub(super) tables: Tables<'a>,
    pub(super) text: &'a str,
    pub(super) lexemes: Vec<Lexeme>,
    pub(super) steps: Vec<Step>,
}

/// A leftmost derivation, which prints as one sentential form to a line.
#[derive(Clone, Debug)]
pub struct Derivation<'a>(pub(super) Table<'a>);

impl Table<'_> {
    /// The titles of the columns.
    pub const HEADINGS: [&'static str; 4] = ["Matched", "Stack", "Input", "Action"];

    /// The steps.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// The text of each row. It gives the state before the row's action, with the top of the stack
    /// on the left, and `…` for all but the [`MAX_SHOWN`] symbols nearest to the action.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = [String; 4]> + '_ {
        self.steps.iter().map(|step| {
            let (matched, input) = self.lexemes.split_at(step.index);
            let hidden = matched.len().saturating_sub(MAX_SHOWN);
            let matched = matched[hidden..].iter().map(|&lexeme| self.name(lexeme));
            [
                join((hidden > 0).then_some("…").into_iter().chain(matched)),
                shorten(step.stack().map(|symbol| self.tables.symbol_name(symbol))),
                shorten(input.iter().map(|&lexeme| self.name(lexeme))),
                join([self.action(&step.action).as_str()].into_iter()),
            ]
        })
    }

    fn action(&self, action: &Action) -> String {
        match action {
            Action::Expand(production) => self.tables.production_text(*production).to_string(),
            Action::Match(token) => format!("match {}", self.tables.token_name(*token)),
            Action::Accept => "accept".into(),
            Action::Error(error) => format!("error: {}", self.complaint(error)),
        }
    }

    fn complaint(&self, error: &ParseError) -> String {
        let names: Vec<_> = error
            .expected
            .iter()
            .map(|&token| self.tables.token_name(token))
            .collect();
        match (error.kind, names.as_slice()) {
            (ParseErrorKind::NotAnEntry(rule), _) => {
                format!("{} is not an entry point", self.tables.rule_name(rule))
            }
            (ParseErrorKind::Lexical, _) => format!("{} is not a token", self.name(error.found)),
            (ParseErrorKind::Syntax, []) => format!("unexpected {}", self.name(error.found)),
            (ParseErrorKind::Syntax, [only]) => format!("expected {only}"),
            (ParseErrorKind::Syntax, _) => {
                format!("expected one of {}", shorten(names.iter().copied()))
            }
        }
    }

    fn name(&self, lexeme: Lexeme) -> &str {
        if lexeme.kind != ERROR {
            return self.tables.token_name(lexeme.kind);
        }
        let text = self.text.get(lexeme.start..lexeme.end).unwrap_or("?");
        text.char_indices()
            .nth(MAX_QUOTED)
            .map_or(text, |(cut, _)| &text[..cut])
    }
}

impl Display for Table<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows = || core::iter::once(Self::HEADINGS.map(String::from)).chain(self.rows());
        let mut widths = [0; 3];
        for row in rows() {
            for (width, cell) in widths.iter_mut().zip(&row) {
                *width = cell.chars().count().clamp(*width, MAX_WIDTH);
            }
        }
        let [left, middle, right] = widths;
        for (index, [matched, stack, input, action]) in rows().enumerate() {
            let separator = if index == 0 { "" } else { "\n" };
            write!(
                f,
                "{separator}{matched:<left$}  {stack:>middle$}  {input:>right$}  {action}"
            )?;
        }
        Ok(())
    }
}

impl Derivation<'_> {
    /// The productions, in the order that they are applied.
    pub fn productions(&self) -> impl Iterator<Item = usize> + Clone + '_ {
        self.0.steps.iter().filter_map(Step::production)
    }

    /// The sentential forms: the start, and then the outcome of each production.
    pub fn forms(&self) -> impl Iterator<Item = String> + '_ {
        let table = &self.0;
        let outcomes = table
            .steps
            .windows(2)
            .filter(|pair| pair[0].production().is_some());
        let states = table
            .steps
            .first()
            .into_iter()
            .chain(outcomes.map(|pair| &pair[1]));
        states.map(|step| {
            let matched = table.lexemes[..step.index]
                .iter()
                .map(|&lexeme| table.name(lexeme));
            let rest = step.stack().take(step.stack().len() - 1);
            let form = join(matched.chain(rest.map(|symbol| table.tables.symbol_name(symbol))));
            if form.is_empty() { "ε".into() } else { form }
        })
    }
}

impl Display for Derivation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut forms = self.forms();
        f.write_str(&forms.next().unwrap_or_default())?;
        forms.try_for_each(|form| write!(f, "\n⇒ {form}"))
    }
}

fn shorten<'a>(names: impl ExactSizeIterator<Item = &'a str>) -> String {
    let more = (names.len() > MAX_SHOWN).then_some("…");
    join(names.take(MAX_SHOWN).chain(more))
}

/// Puts spaces between names, and escapes the control characters in them.
fn join<'a>(names: impl Iterator<Item = &'a str>) -> String {
    let mut text = String::new();
    for name in names {
        if !text.is_empty() {
            text.push(' ');
        }
        for character in name.chars() {
            if character.is_control() {
                text.extend(character.escape_debug());
            } else {
                text.push(character);
            }
        }
    }
    text
}
