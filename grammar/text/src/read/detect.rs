//! A layout in; the notation that it is likeliest to be in out.

use std::ops::Range;

use super::Reader;
use super::head::is_weak;
use super::page::lines;
use super::textbook::{Atom, Layout, Sort, is_character_code, is_epsilon_mark};
use crate::words::{is_epsilon, is_letter, is_short};
use ll1_syntax::settings::Notation;

/// What the right sides of the rules show.
#[derive(Default)]
struct Evidence {
    quoted: usize,
    /// Quoted punctuation, which a textbook would leave bare.
    quoted_marks: usize,
    /// Bare punctuation that is no EBNF operator where it stands.
    bare_marks: usize,
    commas: usize,
    /// Each `-` that is a whole word, which may be an exception or a range.
    minuses: Vec<usize>,
    /// A `*`, `+` or `?` between two symbols, as in `E + T`.
    infix: bool,
    /// The first `( ) * + ?`, and the first `[` or `{`.
    round: Option<usize>,
    bracket: Option<usize>,
    /// A `*`, `+` or `?` that hangs on a symbol.
    postfix: bool,
    /// A `|` within round brackets.
    choice: bool,
    /// `T { + T }`.
    operator_loop: bool,
    /// `{` or `[ `, which W3C does not have.
    wirth: bool,
    class: bool,
    ellipsis: bool,
    unbalanced: bool,
}

impl Reader<'_> {
    pub(super) fn notation(&mut self, layout: &Layout) -> Notation {
        if let Some(notation) = self.settings.notation.or_else(|| declared(layout)) {
            return notation;
        }
        let mut seen = Evidence::default();
        for rule in &layout.rules {
            seen.gather(&layout.text, &rule.atoms);
        }
        let arrow = layout.arrow.as_str();
        let (notation, other) = seen.weigh(layout);
        let place = (seen.bracket.or(seen.round)).or(seen.minuses.first().copied());
        if let Some((other, at)) = other.zip(place) {
            let mark = &layout.text[at..=at];
            let (reading, effect) = match notation {
                Notation::Textbook => ("a terminal", "makes it an EBNF operator"),
                _ => ("an EBNF operator", "makes it a terminal"),
            };
            self.guess(
                at..at + 1,
                format!("`{mark}` is read as {reading}"),
                "notation",
                [notation.name(), other.name()],
                effect,
            );
        }
        match notation {
            Notation::Ebnf
                if arrow == ":" && layout.terminator.is_none() && !layout.text.contains(" { ") =>
            {
                Notation::Pgen
            }
            _ => notation,
        }
    }
}

/// The notation that a line which only it has gives away.
fn declared(layout: &Layout) -> Option<Notation> {
    let text = &layout.text;
    let first_rule = layout
        .rules
        .first()
        .map_or(text.len(), |rule| rule.head.start);
    let has_colons = layout.arrow == ":";
    if has_colons
        && layout.terminator == Some(';')
        && !text.contains("%%")
        && has_antlr_shape(layout)
    {
        return Some(Notation::Antlr);
    }
    lines(text).into_iter().find_map(|at: Range<usize>| {
        let line = &text[at.clone()];
        let words: Vec<_> = line
            .split([' ', '\t', ';', '<'])
            .filter(|word| !word.is_empty())
            .take(4)
            .collect();
        match words[..] {
            [
                "%%" | "%token" | "%left" | "%right" | "%nonassoc" | "%union" | "%{",
                ..,
            ] => Some(Notation::Yacc),
            ["grammar", _, ..] | ["lexer" | "parser", "grammar", _, ..]
                if line.contains(';') && at.start < first_rule =>
            {
                Some(Notation::Antlr)
            }
            ["fragment", ..] if has_colons => Some(Notation::Antlr),
            ["@terminals" | "@pass", ..] => Some(Notation::W3c),
            _ if has_colons && line.contains("-> skip") => Some(Notation::Antlr),
            _ if has_colons && line.contains("$$ =") => Some(Notation::Yacc),
            // Only ISO lets a bare name hold blanks.
            [_, _, ..]
                if at.start < first_rule && (layout.arrow == "=" || layout.rules.is_empty()) =>
            {
                let (name, body) = line.split_once('=')?;
                let is_name =
                    name.trim_end().contains(' ') && name.chars().all(|c| is_letter(c) || c == ' ');
                (is_name
                    && body.contains(['"', '\'', ',', '|'])
                    && text[at.start..].trim_end().ends_with(';'))
                .then_some(Notation::Iso)
            }
            _ => None,
        }
    })
}

/// Whether a rule in lower case closes with `EOF`, and one in capitals spells a token.
fn has_antlr_shape(layout: &Layout) -> bool {
    let text = |at: &Range<usize>| &layout.text[at.clone()];
    let (lexer, parser): (Vec<_>, Vec<_>) = (layout.rules.iter())
        .partition(|rule| text(&rule.head.name).starts_with(char::is_uppercase));
    let mut lasts = parser.iter().filter_map(|rule| rule.atoms.last());
    let mut spellings = lexer.iter().flat_map(|rule| &rule.atoms);
    lasts.any(|atom| text(&atom.at) == "EOF")
        && spellings.any(|atom| matches!(atom.sort, Sort::Quoted(_)))
}

impl Evidence {
    fn gather(&mut self, text: &str, atoms: &[Atom]) {
        let mut open = Vec::new();
        for (index, atom) in atoms.iter().enumerate() {
            let word = &text[atom.at.clone()];
            let is_edge = |atom: Option<&Atom>| atom.is_none_or(|atom| atom.sort == Sort::Bar);
            let is_last = is_edge(atoms.get(index + 1));
            let is_alone = is_last && is_edge(atoms[..index].last());
            self.minuses.extend((word == "-").then_some(atom.at.start));
            match &atom.sort {
                // ε and the end of input are written bare in every notation.
                Sort::Word if is_alone && (is_epsilon_mark(word) || is_epsilon(word)) => {}
                Sort::Word if is_last && word == "$" => {}
                Sort::Bar => self.choice |= open.last() == Some(&'('),
                Sort::Quoted(inner)
                    if !inner.is_empty() && !text[atom.at.clone()].starts_with('\\') =>
                {
                    self.quoted += 1;
                    self.quoted_marks += usize::from(!inner.contains(is_letter) && inner != "|");
                }
                Sort::Quoted(_) | Sort::Angle(_) => {}
                Sort::Word => {
                    for (offset, c) in text[atom.at.clone()].char_indices() {
                        self.mark(text, atom.at.start + offset, c, &mut open);
                    }
                }
            }
        }
        self.unbalanced |= !open.is_empty();
    }

    fn mark(&mut self, text: &str, at: usize, c: char, open: &mut Vec<char>) {
        if !c.is_ascii_punctuation() {
            return;
        }
        let (before, after) = (&text[..at], &text[at + 1..]);
        let ends_operand = |c| is_letter(c) || ")]>'\"".contains(c);
        match c {
            '(' => open.push(c),
            '[' | '{' => {
                open.push(c);
                self.bracket.get_or_insert(at);
                self.wirth |= c == '{' || after.starts_with(' ');
                self.class |= c == '[' && starts_class(after);
                let inside = after.trim_start().trim_start_matches(['(', ' ']);
                self.operator_loop |= c == '{'
                    && before.trim_end().ends_with(ends_operand)
                    && inside.starts_with(['+', '-', '*', '/', ',', ';']);
            }
            ')' | ']' | '}' => {
                self.unbalanced |= !matches!(
                    (open.pop(), c),
                    (Some('('), ')') | (Some('['), ']') | (Some('{'), '}')
                )
            }
            '*' | '+' | '?' => {
                let is_last = after
                    .trim_start_matches([' ', '\t'])
                    .chars()
                    .next()
                    .is_none_or(|c| "\n|)]};.".contains(c));
                let hangs = before.ends_with(ends_operand)
                    && !after.starts_with(|c| is_letter(c) || c == '<')
                    || before.trim_end().ends_with([')', '\'', '"']) && is_last;
                self.postfix |= hangs;
                self.infix |= !hangs && !is_last;
                self.bare_marks += usize::from(!hangs);
            }
            ',' => self.commas += 1,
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

    /// The likeliest notation, and another that the text could well be in.
    fn weigh(&self, layout: &Layout) -> (Notation, Option<Notation>) {
        use Notation::{Antlr, Braces, Ebnf, Iso, Textbook, W3c};
        let arrow = layout.arrow.as_str();
        let is_book_arrow = !is_weak(arrow) && arrow != "::=";
        let is_closed =
            layout.terminator.is_some() || layout.rules.iter().any(|rule| rule.mark == Some(';'));
        let has_operators = self.postfix || self.choice || self.bracket.is_some();
        let exceptions = if has_operators && !is_book_arrow {
            self.minuses.len()
        } else {
            0
        };
        let strays = self.bare_marks.saturating_sub(exceptions);
        let quotes = self.quoted > 0 && (self.bare_marks == 0 || strays < self.quoted_marks);
        if self.class && (self.quoted > 0 || !is_book_arrow) {
            let notation = if arrow == ":" && is_closed {
                Antlr
            } else if self.wirth && self.quoted > 0 && !layout.text.contains("#x") {
                Ebnf
            } else {
                W3c
            };
            return (notation, None);
        }
        if self.commas > 0
            && is_closed
            && !is_book_arrow
            && (self.quoted_marks > 0 || arrow == "=" && self.quoted > 0)
        {
            return (Iso, None);
        }
        let quotes = quotes
            && (self.commas == 0 || self.commas < self.quoted_marks)
            && (!self.infix || self.postfix || has_operators && !self.operator_loop);
        if quotes
            && (has_operators
                || self.ellipsis
                || self.round.is_some()
                    && (!is_book_arrow
                        || layout.text.contains("\"(\"")
                        || layout.text.contains("'('")))
        {
            let is_sure = self.quoted_marks > 0
                || self.postfix
                || self.ellipsis
                || !is_book_arrow && has_operators;
            return (
                Ebnf,
                (!is_sure || self.infix && !self.postfix).then_some(Textbook),
            );
        }
        let is_bookish = layout
            .rules
            .iter()
            .all(|rule| is_short(&layout.text[rule.head.name.clone()]));
        let could_be_ebnf = self.bare_marks == 0 && !self.unbalanced;
        match self.bracket {
            _ if self.class || self.unbalanced && self.quoted == 0 => (Textbook, None),
            _ if could_be_ebnf
                && self.commas == 0
                && !is_book_arrow
                && !is_bookish
                && self.postfix =>
            {
                (Ebnf, Some(Textbook))
            }
            Some(_) if could_be_ebnf && arrow == "=" && is_closed && !is_bookish => {
                (if self.commas > 0 { Iso } else { Ebnf }, Some(Textbook))
            }
            Some(_) if self.operator_loop => (Braces, Some(Textbook)),
            Some(_) => (Textbook, Some(Braces)),
            None if self.quoted > 0 && self.bare_marks == self.minuses.len() && !is_book_arrow => {
                (Textbook, Some(Ebnf))
            }
            None if self.quoted > 0 && self.bare_marks == 0 || could_be_ebnf && !is_book_arrow => {
                (Textbook, Some(Ebnf))
            }
            None if self.quoted > 0 && self.postfix || self.quoted_marks > 0 && self.infix => {
                (Textbook, Some(Ebnf))
            }
            None => (Textbook, None),
        }
    }
}

/// Whether `text`, which follows a `[`, goes on as a character class: `a-z`, `^` or `#x20`.
pub(super) fn starts_class(text: &str) -> bool {
    let bytes = text.as_bytes();
    let inside = bytes
        .iter()
        .take(64)
        .position(|byte| b"] \n".contains(byte))
        .filter(|&end| bytes[end] == b']');
    let is_range = |w: &[u8]| {
        w[1] == b'-'
            && (w[0].is_ascii_digit() && w[2].is_ascii_digit() && w[0] < w[2]
                || matches!((w[0], w[2]), (b'a', b'z' | b'f') | (b'A', b'Z' | b'F')))
    };
    // `[data-field]` is an optional name, although it holds `a-f`.
    let is_name = |inside: &[u8]| {
        inside
            .split(|&byte| byte == b'-')
            .any(|part| part.len() > 2 && part.iter().all(u8::is_ascii_lowercase))
    };
    text.starts_with('^')
        || is_character_code(text)
        || inside
            .is_some_and(|end| bytes[..end].windows(3).any(is_range) && !is_name(&bytes[..end]))
}
