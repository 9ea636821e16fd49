//! Takes every spelling of ε, and a closing `$`, out of the rules.

use std::ops::Range;

use ll1_syntax::order::OrderBy;

use super::{Layout, Role, Row, Symbol};
use crate::by_name::ByName;
use crate::read::Reader;
use crate::read::page::plain_text;
use crate::words::{LETTERS, QUOTED_EPSILON, is_epsilon, is_letter};

/// Alone, these are usually ε.
const MARKS: &[&str] = &["#", "$", "@", "^", "&", "~", "!"];

/// Alone, these are terminals, but some courses write them for ε.
const RARE_EPSILONS: &[&str] = &["e", "0", "null", "nil", "∅", "ø", "φ", "ϕ"];

/// Whether `word`, as a whole alternative, is a mark that is usually ε.
pub(in crate::read) fn is_epsilon_mark(word: &str) -> bool {
    MARKS.contains(&word)
}

fn is_rare_epsilon(word: &str) -> bool {
    word != "E" && word.len() < 5 && RARE_EPSILONS.contains(&word.to_lowercase().as_str())
}

impl Reader<'_> {
    /// `declared` is the symbol that a line above the rules names as ε.
    pub(super) fn remove_epsilons(
        &mut self,
        layout: &Layout,
        rules: &mut [Vec<Row>],
        declared: Option<String>,
    ) {
        let set = self
            .settings
            .epsilon
            .as_deref()
            .map(plain_text)
            .or(declared);
        let is_declared = |text: &str| text.is_ascii() && layout.declared.terminals.contains(text);
        let is_empty = |symbol: &Symbol, alone: bool| match symbol.role {
            Role::Rule | Role::Implied => false,
            Role::Quoted => symbol.text.is_empty() || alone && symbol.text == QUOTED_EPSILON,
            Role::Bare | Role::Angle => {
                let text = symbol.text.as_str();
                set.as_deref() == Some(text)
                    || LETTERS.contains(&text)
                    || alone && set.is_none() && is_epsilon(text) && !is_declared(text)
            }
        };
        let mut spelling = None;
        for row in rules.iter_mut().flatten() {
            let alone = row.symbols.len() == 1;
            let first = row.symbols.first().map(|symbol| symbol.at.clone());
            row.symbols.retain(|symbol| !is_empty(symbol, alone));
            if row.symbols.is_empty() && spelling.as_ref().is_none_or(Range::is_empty) {
                spelling = Some(first.unwrap_or_default());
            }
        }
        if set.is_none() {
            // Where each production is written out and closed by a stop, ε is `A -> .`
            let is_listing =
                layout.terminator == Some('.') && rules.iter().all(|rule| rule.len() == 1);
            let has_epsilon = spelling.is_some() || is_listing;
            spelling = self.guess_epsilon(rules, has_epsilon).or(spelling);
        }
        if let Some(spelling) = spelling {
            self.syntax.style.epsilon = self.page.typed(spelling).to_owned();
        }
    }

    /// Warns that the lone `mark` at `at` is read as ε.
    pub(in crate::read) fn guess_mark(&mut self, at: Range<usize>, mark: &str) {
        let message = format!("`{mark}` is read as ε");
        self.guess(
            at,
            message,
            "epsilon",
            [mark, "none"],
            "makes it a terminal",
        );
    }

    /// Weighs each mark or word that is a whole alternative, and gives the one taken for ε.
    fn guess_epsilon(
        &mut self,
        rules: &mut [Vec<Row>],
        mut has_epsilon: bool,
    ) -> Option<Range<usize>> {
        let lone = |row: &Row| match &row.symbols[..] {
            [only] if only.role == Role::Bare => Some(only.clone()),
            _ => None,
        };
        // How much oftener each symbol stands alone than among others, which counts double.
        let mut loneness = ByName::<isize>::default();
        for row in rules.iter().flatten() {
            for symbol in &row.symbols {
                let weight = if row.symbols.len() == 1 { 1 } else { -2 };
                *loneness.get_or_insert(&symbol.text, 0) += weight;
            }
        }
        // Each candidate, and whether it only ever stands in a list such as `+ | - | ^`.
        let mut candidates: Vec<(Symbol, bool)> = Vec::new();
        for rows in rules.iter() {
            let singles: Vec<_> = rows.iter().filter_map(lone).collect();
            let marks = singles
                .iter()
                .filter(|symbol| !symbol.text.starts_with(is_letter))
                .count();
            let has_constants =
                (singles.iter()).any(|symbol| symbol.text.eq_ignore_ascii_case("true"));
            for symbol in &singles {
                let is_mark = MARKS.contains(&symbol.text.as_str());
                let is_choice = singles.len() == rows.len();
                let is_listed = match symbol.text.as_str() {
                    _ if is_mark => is_choice && marks == rows.len() && marks > 1,
                    "e" => is_choice && loneness.contains("d"),
                    "0" => is_choice && loneness.contains("1"),
                    _ => has_constants || is_choice && rows.len() > 2,
                };
                match candidates
                    .iter_mut()
                    .find(|(known, _)| known.text == symbol.text)
                {
                    Some((_, listed)) => *listed &= is_listed,
                    None if is_mark || is_rare_epsilon(&symbol.text) => {
                        candidates.push((symbol.clone(), is_listed))
                    }
                    None => {}
                }
            }
        }
        candidates.retain(|(symbol, _)| !self.terminals.contains(&symbol.text));
        candidates.order_by(|(symbol, _)| !MARKS.contains(&symbol.text.as_str()));
        let mut taken = None;
        for (Symbol { text, at, .. }, is_listed) in candidates {
            let is_mark = MARKS.contains(&text.as_str());
            if is_mark && !has_epsilon && !is_listed && loneness.get(&text) > Some(&0) {
                for row in rules.iter_mut().flatten() {
                    if lone(row).is_some_and(|symbol| symbol.text == text) {
                        row.symbols.clear();
                    }
                }
                self.guess_mark(at.clone(), &text);
                (taken, has_epsilon) = (Some(at), true);
            } else if is_mark || !has_epsilon && !is_listed {
                let message = format!("`{text}` is read as a terminal, not as ε");
                self.guess(at, message, "epsilon", ["none", &text], "makes it ε");
            }
        }
        taken
    }

    /// Takes the `$` off `S -> E $`, where it can only mean the end of input.
    pub(super) fn remove_end_marker(&mut self, rules: &mut [Vec<Row>], names: &[String]) {
        let named = self.syntax.options.start.as_ref().map(|name| &name.text);
        let written = named.or(names.first()).cloned();
        let chosen = self
            .chosen_start()
            .filter(|mark| Some(mark) != written.as_ref());
        for start in chosen.into_iter().chain(written) {
            self.remove_end_marker_of(&start, rules, names);
        }
    }

    fn remove_end_marker_of(&mut self, start: &str, rules: &mut [Vec<Row>], names: &[String]) {
        let is_marker = |symbol: &Symbol| {
            symbol.role == Role::Bare && matches!(symbol.text.as_str(), "$" | "$$" | "⊣")
        };
        let (mut closing, mut is_inner) = (None, false);
        for (rows, name) in rules.iter().zip(names) {
            for row in rows {
                let last = row.symbols.last().filter(|last| is_marker(last));
                let closes = last.filter(|_| name == start && row.symbols.len() > 1);
                let mut inner = row.symbols.iter().rev().skip(usize::from(closes.is_some()));
                is_inner |= inner.any(|symbol| {
                    is_marker(symbol) || symbol.role == Role::Rule && symbol.text == start
                });
                closing = closing.or(closes);
            }
        }
        if is_inner {
            if let Some(Symbol { text, at, .. }) = closing {
                self.warn(
                    at.clone(),
                    &format!("this `{text}` is read as a terminal, not as the end of input"),
                    "put it in quotes to say so; the end of input needs no mark",
                );
            }
            return;
        }
        for row in rules.iter_mut().flatten() {
            if let Some(marker) = row.symbols.pop_if(|symbol| is_marker(symbol)) {
                self.syntax.style.end_marker = Some((start.to_owned(), marker.text));
            }
        }
    }
}
