//! Counts the marks in a text's rules that tell one notation from another.

use std::collections::HashSet;

use super::head::{is_character_code, starts_class, starts_listed_class};
use super::textbook::{Atom, Layout, Sort, is_epsilon_mark};
use crate::words::{is_epsilon, is_letter};

/// What the right sides of the rules show. An offset is that of the first such mark.
#[derive(Default)]
pub(super) struct Clues {
    /// Terminals in quotes: `"if"`.
    pub quoted: usize,
    /// Quoted punctuation, which a textbook would leave bare: `'+'`.
    pub quoted_marks: usize,
    /// Bare punctuation that is no EBNF operator where it stands: `id = E`.
    pub bare_marks: usize,
    /// Commas between symbols, as ISO writes them: `a, b`.
    pub commas: usize,
    /// Each `-` that is a whole word, and so may be an exception: `letter - "x"`.
    pub minuses: Vec<usize>,
    /// A `(`, `*`, `+` or `?`.
    pub round: Option<usize>,
    /// A `[` or `{`.
    pub bracket: Option<usize>,
    /// A name that is used nowhere else, tight in square brackets: `[abc]`.
    pub listed_letters: Option<usize>,
    /// A `*`, `+` or `?` between two symbols: `E + T`.
    pub infix: bool,
    /// A `*`, `+` or `?` that hangs on a symbol: `item*`.
    pub postfix: bool,
    /// A `|` within round brackets: `(a | b)`.
    pub choice: bool,
    /// Braces that open with an operator: `T { + T }`.
    pub operator_loop: bool,
    /// Brackets that W3C does not have: `{ x }` or `[ x ]`.
    pub wirth_brackets: bool,
    /// A character class: `[a-z]`, `[^x]` or `#x20`.
    pub class: bool,
    /// A class only where terminals are quoted, since a textbook's `[aA]` is four symbols: `[eE]`.
    pub listed_class: bool,
    /// A range: `'a'..'z'`.
    pub ellipsis: bool,
    /// A number of repetitions: `3 * "a"`.
    pub count: bool,
    /// Brackets that do not pair up: `[ a )`.
    pub unbalanced: bool,
}

impl Clues {
    pub fn new(layout: &Layout) -> Self {
        let text = layout.text.as_str();
        let mut names = HashSet::new();
        for rule in &layout.rules {
            names.insert(&text[rule.head.name.clone()]);
            for atom in &rule.atoms {
                names.insert(&text[atom.at.clone()]);
            }
        }
        let mut clues = Self::default();
        for rule in &layout.rules {
            clues.gather(text, &rule.atoms, &names);
        }
        clues
    }

    fn gather(&mut self, text: &str, atoms: &[Atom], names: &HashSet<&str>) {
        let mut open = Vec::new();
        for (index, atom) in atoms.iter().enumerate() {
            let word = &text[atom.at.clone()];
            let is_edge = |atom: Option<&Atom>| atom.is_none_or(|atom| atom.sort == Sort::Bar);
            let is_last = is_edge(atoms.get(index + 1));
            let is_alone = is_last && is_edge(atoms[..index].last());
            match &atom.sort {
                // ε and the end of input are written bare in every notation.
                Sort::Word if is_alone && (is_epsilon_mark(word) || is_epsilon(word)) => {}
                Sort::Word if is_last && word == "$" => {}
                Sort::Bar => self.choice |= open.last() == Some(&'('),
                Sort::Quoted(inner) if !inner.is_empty() && !word.starts_with('\\') => {
                    self.quoted += 1;
                    self.quoted_marks += usize::from(!inner.contains(is_letter) && inner != "|");
                }
                Sort::Quoted(_) | Sort::Angle(_) => {}
                Sort::Word => {
                    self.minuses.extend((word == "-").then_some(atom.at.start));
                    let inside = word.strip_prefix('[').and_then(|rest| rest.split_once(']'));
                    if let Some((inside, _)) = inside
                        && inside.chars().all(is_letter)
                        && !inside.is_empty()
                        && !names.contains(inside)
                    {
                        self.listed_letters.get_or_insert(atom.at.start);
                    }
                    for (offset, c) in word.char_indices() {
                        self.mark(text, atom.at.start + offset, c, &mut open);
                    }
                }
            }
        }
        self.unbalanced |= !open.is_empty();
    }

    /// Takes note of the bare character `c`. `open` holds the brackets that are not yet closed.
    fn mark(&mut self, text: &str, at: usize, c: char, open: &mut Vec<char>) {
        if !c.is_ascii_punctuation() {
            return;
        }
        let (before, after) = (&text[..at], &text[at + 1..]);
        match c {
            '(' => open.push(c),
            '[' | '{' => {
                open.push(c);
                self.bracket.get_or_insert(at);
                self.wirth_brackets |= c == '{' || after.starts_with(' ');
                self.class |= c == '[' && starts_class(after);
                self.listed_class |= c == '[' && starts_listed_class(after);
                let inside = after.trim_start().trim_start_matches(['(', ' ']);
                self.operator_loop |= c == '{'
                    && before.trim_end().ends_with(ends_operand)
                    && inside.starts_with(['+', '-', '*', '/', ',', ';']);
            }
            ')' | ']' | '}' => {
                let pair = (open.pop().unwrap_or(c), c);
                self.unbalanced |= !matches!(pair, ('(', ')') | ('[', ']') | ('{', '}'));
            }
            '*' | '+' | '?' => self.operator(before, c, after),
            // In `{, x}` the comma separates nothing, so it is a terminal.
            ',' if !before.trim_end().ends_with(['{', '[', '(']) => self.commas += 1,
            '.' if after.starts_with('.') || before.ends_with('.') => self.ellipsis = true,
            '#' if is_character_code(&text[at..]) => self.class = true,
            '_' | '\'' => {}
            ';' | '.' if after.starts_with('\n') || after.is_empty() => {}
            '-' if before.ends_with(is_letter) && after.starts_with(is_letter) => {}
            _ if self.class && open.last() == Some(&'[') => {}
            _ => self.bare_marks += 1,
        }
        if "(*+?".contains(c) {
            self.round.get_or_insert(at);
        }
    }

    /// Tells `item*` from `E * T`.
    fn operator(&mut self, before: &str, c: char, after: &str) {
        let next = after.trim_start_matches([' ', '\t']).chars().next();
        let is_last = next.is_none_or(|c| "\n|)]};.".contains(c));
        let touches =
            before.ends_with(ends_operand) && !after.starts_with(|c| is_letter(c) || c == '<');
        let hangs = touches || is_last && before.trim_end().ends_with([')', '\'', '"']);
        self.postfix |= hangs;
        self.infix |= !hangs && !is_last;
        self.bare_marks += usize::from(!hangs);
        let operand = before.trim_end();
        let ahead = operand.trim_end_matches(|c: char| c.is_ascii_digit());
        self.count |=
            c == '*' && !is_last && ahead.len() < operand.len() && !ahead.ends_with(is_letter);
    }
}

fn ends_operand(c: char) -> bool {
    is_letter(c) || ")]>'\"".contains(c)
}
