//! Reads text in which terminals need no quotes.
//!
//! ```text
//! numbers ─ comments ─ declarations ─ layout (atoms) ─ slashes ─ split ─ ranges ─ epsilon ─ brackets
//! ```

mod atoms;
mod brackets;
mod comments;
mod declarations;
mod epsilon;
mod layout;
mod numbers;
mod preamble;
mod ranges;
mod slashes;
mod split;
mod warnings;

use std::collections::HashSet;
use std::ops::Range;

pub(super) use atoms::{Atom, Sort};
pub(super) use epsilon::is_epsilon_mark;
pub(super) use layout::Layout;

use super::head::{bare, is_weak, starts_class};
use super::page::plain_text;
use super::{Purpose, Reader};
use crate::words::{is_epsilon, is_letter, is_short};
use layout::Rule;
use ll1_syntax::settings::Notation;
use ll1_syntax::{Term, TermKind};
use split::Splitter;

/// The symbols between two bars.
struct Row {
    symbols: Vec<Symbol>,
    /// The bar or arrow before it.
    opening: Range<usize>,
    /// Its symbols, ε included, or else its opening.
    at: Range<usize>,
}

#[derive(Clone)]
struct Symbol {
    text: String,
    role: Role,
    at: Range<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Rule,
    /// An angle name that has no rule.
    Angle,
    Quoted,
    Bare,
    /// One of the terminals that `...` stands for.
    Implied,
}

/// What is known of the whole text while one rule is cut into symbols.
struct Vocabulary<'a> {
    splitter: Splitter<'a>,
    rules: HashSet<String>,
    /// Rules that are referred to in angle brackets: the bare word is then a terminal.
    angled: HashSet<String>,
    /// The guesses that have had a warning. One of each sort is enough.
    warned: Vec<[&'static str; 2]>,
}

impl Vocabulary<'_> {
    fn is_first_guess(&mut self, sort: [&'static str; 2]) -> bool {
        let is_first = !self.warned.contains(&sort);
        if is_first {
            self.warned.push(sort);
        }
        is_first
    }
}

impl Reader<'_> {
    pub(super) fn textbook(&mut self, layout: &Layout, notation: Notation) {
        let text = &layout.text;
        if layout.rules.is_empty() {
            return self.no_rules(layout);
        }
        self.adopt_declarations(layout);
        for comment in &layout.comments {
            self.claim(comment.clone(), Purpose::Comment);
        }
        let names: Vec<_> = layout
            .rules
            .iter()
            .map(|rule| bare(&text[rule.head.name.clone()]))
            .collect();
        let mut angled = HashSet::new();
        angled.insert(names[0].clone());
        for atom in layout.atoms() {
            if let Sort::Angle(name) = &atom.sort {
                angled.insert(name.clone());
            }
        }
        let mut vocabulary = Vocabulary {
            splitter: Splitter::new(
                layout,
                self.words,
                self.settings.split,
                notation == Notation::Braces,
            ),
            rules: names.iter().cloned().collect(),
            angled,
            warned: Vec::new(),
        };
        let mut rules: Vec<_> = layout
            .rules
            .iter()
            .map(|rule| ranges::fill_ranges(self.rows(layout, rule, &mut vocabulary)))
            .collect();
        let mut alone = HashSet::new();
        for row in rules.iter().flatten() {
            if let [only] = &row.symbols[..]
                && only.role == Role::Bare
            {
                alone.insert(only.text.as_str());
            }
        }
        let declared = self.preamble(layout, &layout.preamble, &vocabulary.rules, &alone);
        self.remove_end_marker(&mut rules, &names);
        self.remove_epsilons(layout, &mut rules, declared);
        self.diagnostics.extend_from_slice(&layout.warnings);
        self.warn_of_terminator(layout);
        self.warn_of_escaped_bar(layout);
        self.warn_of_odd_terminals(layout, &rules);
        self.warn_of_second_grammar(layout, &rules, &names);
        self.note_style(layout, notation);
        self.syntax.style.unspaced =
            vocabulary.splitter.unspaced && names.iter().all(|name| is_short(name));
        for ((rule, rows), name) in layout.rules.iter().zip(rules).zip(names) {
            self.syntax
                .style
                .names
                .entry(name.clone())
                .or_insert_with(|| self.page.typed(rule.head.name.clone()).to_owned());
            let alternatives =
                self.alternatives(rows, notation == Notation::Braces, &vocabulary.rules);
            self.claim(rule.head.start..rule.end, Purpose::Rule);
            self.define(
                self.name(name, rule.head.name.clone()),
                alternatives,
                rule.head.start..rule.end,
            );
        }
    }

    fn rows(&mut self, layout: &Layout, rule: &Rule, vocabulary: &mut Vocabulary) -> Vec<Row> {
        let text = &layout.text;
        let new_row = |at: &Range<usize>| Row {
            symbols: Vec::new(),
            opening: at.clone(),
            at: at.clone(),
        };
        let mut rows = Vec::new();
        let mut row = new_row(&rule.head.arrow);
        rule.strays
            .iter()
            .for_each(|line| self.unreadable(&text[line.clone()], line.clone()));
        let mut strays = rule.strays.iter().peekable();
        let mut is_refused = false;
        for (index, atom) in rule.atoms.iter().enumerate() {
            while strays.next_if(|line| line.end <= atom.at.start).is_some() {}
            if strays
                .peek()
                .is_some_and(|line| line.contains(&atom.at.start))
            {
                continue;
            }
            let mut add = |text: &str, role, at: Range<usize>| {
                row.at = row.symbols.first().map_or(at.start, |first| first.at.start)..at.end;
                row.symbols.push(Symbol {
                    text: text.to_owned(),
                    role,
                    at,
                });
            };
            match &atom.sort {
                Sort::Bar => rows.push(std::mem::replace(&mut row, new_row(&atom.at))),
                Sort::Quoted(text) => add(text, Role::Quoted, atom.at.clone()),
                Sort::Angle(name) if vocabulary.rules.contains(name) => {
                    add(name, Role::Rule, atom.at.clone())
                }
                Sort::Angle(name) => add(name, Role::Angle, atom.at.clone()),
                Sort::Word => {
                    let near =
                        &rule.atoms[index.saturating_sub(1)..rule.atoms.len().min(index + 2)];
                    let touches = near.iter().any(|other| {
                        other.sort != Sort::Bar
                            && (other.at.end == atom.at.start || other.at.start == atom.at.end)
                    });
                    is_refused = is_refused || self.refuse_word(layout, atom.at.clone());
                    if is_refused {
                        add(&text[atom.at.clone()], Role::Bare, atom.at.clone());
                        continue;
                    }
                    for at in self.cut(text, atom.at.clone(), touches, vocabulary) {
                        let word = &text[at.clone()];
                        let is_rule = vocabulary.splitter.is_rule(word)
                            || vocabulary.rules.contains(word) && !vocabulary.angled.contains(word);
                        if word == layout.arrow
                            && !is_weak(word)
                            && vocabulary.is_first_guess(["arrow", ""])
                        {
                            self.warn(
                                at.clone(),
                                &format!("this `{word}` is read as a terminal"),
                                "if a new rule starts here, put `;` or a line end before its \
                                 name; if not, put the arrow in quotes",
                            );
                        }
                        add(word, if is_rule { Role::Rule } else { Role::Bare }, at);
                    }
                }
            }
        }
        rows.push(row);
        if rows.len() > 1
            && rows[0].symbols.is_empty()
            && text[rule.head.arrow.end..rows[1].opening.start].contains('\n')
            && &text[rows[1].opening.clone()] == "|"
        {
            self.warn_of_first_bar(rule.head.arrow.clone());
        }
        rows
    }

    fn cut(
        &mut self,
        text: &str,
        word: Range<usize>,
        touches: bool,
        vocabulary: &mut Vocabulary,
    ) -> Vec<Range<usize>> {
        if self
            .settings
            .epsilon
            .as_deref()
            .is_some_and(|epsilon| plain_text(epsilon) == text[word.clone()])
            || is_epsilon(&text[word.clone()])
        {
            return vec![word];
        }
        let cut = vocabulary.splitter.cut(word.clone(), touches);
        if let Some(values) = cut
            .guess
            .filter(|&values| vocabulary.is_first_guess(values))
        {
            let symbols: Vec<_> = cut.symbols.iter().map(|at| &text[at.clone()]).collect();
            let (reading, effect) = match symbols.len() {
                1 => ("one terminal".to_owned(), "splits it"),
                _ if values[1] == "words" => {
                    (format!("`{}`", symbols.join(" ")), "keeps letters together")
                }
                _ => (format!("`{}`", symbols.join(" ")), "keeps it whole"),
            };
            self.guess(
                word.clone(),
                format!("`{}` is read as {reading}", &text[word]),
                "split",
                values,
                effect,
            );
        }
        cut.symbols
    }

    /// Reports a word that would be misread as terminals.
    fn refuse_word(&mut self, layout: &Layout, at: Range<usize>) -> bool {
        let word = &layout.text[at.clone()];
        let has_class = word
            .split_inclusive('[')
            .skip(1)
            .any(|rest| !rest.starts_with('^') && starts_class(rest));
        if word.contains(|c: char| c.is_control() || c == '\u{fffd}') {
            self.misfit(
                at,
                "this holds a character that is not text",
                "save the file as UTF-8",
            );
        } else if self.settings.notation.is_none() && has_class {
            self.misfit(
                at,
                "this is a regular expression, which textbook notation does not have",
                "quote the terminals and write `::=` to use W3C character classes; `--notation \
                 textbook` (`#![notation = \"textbook\"]`) reads these marks as terminals",
            );
        } else if self.settings.notation.is_none() && ranges::is_short_range(word) {
            self.error(
                at,
                "this is a range, which textbook notation writes with bars",
                "write it as `0 | ... | 9`, or put spaces between the symbols if they are several",
            );
        } else if self.settings.notation.is_none() && is_abnf_code(word) {
            self.misfit(
                at,
                "this is a character code of ABNF, which is not supported",
                "write the grammar in W3C EBNF, where `%x41` is `#x41`",
            );
        } else if word
            .strip_prefix(['\'', '"'])
            .is_some_and(|rest| rest.starts_with(is_letter))
            && self.settings.split.is_none()
        {
            self.misfit(
                at,
                "this quotation is not closed on its line",
                "close it, or write a backslash before a quote that is a terminal",
            );
        } else {
            return false;
        }
        true
    }

    /// Records the habits that every line-based notation has.
    pub(super) fn note_style(&mut self, layout: &Layout, notation: Notation) {
        let style = &mut self.syntax.style;
        style.notation = Some(notation);
        let Some(first) = layout
            .rules
            .iter()
            .find(|rule| layout.text[rule.head.arrow.clone()] == layout.arrow)
        else {
            return;
        };
        let arrow = first.head.arrow.clone();
        let gap = |is_there: bool| if is_there { " " } else { "" };
        let before = gap(first.head.name.end < arrow.start);
        let after = gap(layout.text[arrow.end..].starts_with(char::is_whitespace));
        style.arrow = format!("{before}{}{after}", self.page.typed(arrow));
        style.angles = layout.text[first.head.name.clone()].starts_with('<');
        let bar = layout.first_bar();
        let is_loose = bar.map_or(!after.is_empty(), |bar| {
            layout.text[..bar.at.start].ends_with(char::is_whitespace)
        });
        style.bar = if is_loose { " | " } else { "|" };
        if let Some(mark) = layout.terminator.filter(|&mark| mark != ',') {
            let is_loose = layout.text[..first.end]
                .strip_suffix(mark)
                .is_some_and(|rest| rest.ends_with(char::is_whitespace));
            style.terminator = format!("{}{mark}", gap(is_loose));
        }
    }

    fn symbol_term(&mut self, symbol: Symbol, rules: &HashSet<String>) -> Term {
        let is_word = symbol.text.starts_with(is_letter) && !rules.contains(&symbol.text);
        let is_name =
            matches!(symbol.role, Role::Rule | Role::Angle) || symbol.role == Role::Bare && is_word;
        if symbol.role == Role::Bare {
            self.note_folding(symbol.at.clone());
        }
        let style = &mut self.syntax.style;
        let spellings = if is_name {
            &mut style.names
        } else {
            &mut style.literals
        };
        if !matches!(symbol.role, Role::Rule | Role::Implied)
            && !spellings.contains_key(&symbol.text)
        {
            spellings.insert(
                symbol.text.clone(),
                self.page.typed(symbol.at.clone()).to_owned(),
            );
        }
        match is_name {
            true => self.term(
                TermKind::Name(self.name(symbol.text, symbol.at.clone()), Vec::new()),
                symbol.at,
            ),
            false => self.term(TermKind::Literal(symbol.text), symbol.at),
        }
    }

    /// A terminal that was typed `＋` and is read as `+` matches both in the input.
    fn note_folding(&mut self, at: Range<usize>) {
        let (plain, typed) = (&self.page.text[at.clone()], self.page.typed(at));
        if plain.chars().count() != typed.chars().count() {
            return;
        }
        let folded = &mut self.syntax.options.folded;
        for pair in plain.chars().zip(typed.chars()) {
            if pair.0 != pair.1 && !folded.contains(&pair) {
                folded.push(pair);
            }
        }
    }
}

fn is_abnf_code(word: &str) -> bool {
    let digits = word.strip_prefix("%x").and_then(|rest| rest.get(..2));
    digits.is_some_and(|digits| digits.chars().all(|c| c.is_ascii_hexdigit()))
}
