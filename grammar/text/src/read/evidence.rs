//! Says which notations the clues in a text point to.
//!
//! Each piece of evidence has a name, and an example of the text that needs it. None reads a rule:
//! `detect` does that, in each notation that the evidence leaves open.

use ll1_syntax::settings::Notation::{self, Antlr, Braces, Ebnf, Iso, Pgen, Textbook, W3c, Yacc};

use super::clues::Clues;
use super::head::is_weak;
use super::page::{lines, run};
use super::textbook::{Atom, Layout, Sort};
use crate::words::{is_letter, is_short};

/// The notation that a line which only it has gives away.
pub(super) fn signature(layout: &Layout) -> Option<Notation> {
    let text = &layout.text;
    let first_rule = layout.rules.first();
    let first_rule = first_rule.map_or(text.len(), |rule| rule.head.start);
    let has_colons = layout.arrow == ":";
    if has_colons
        && layout.terminator == Some(';')
        && !text.contains("%%")
        && (has_lexer_rules_and_eof(layout) || has_element_labels(layout))
    {
        return Some(Antlr);
    }
    for at in lines(text) {
        let (line, is_above) = (&text[at.clone()], at.start < first_rule);
        let words = line.split([' ', '\t', ';', '<']);
        let words: Vec<_> = words.filter(|word| !word.is_empty()).take(4).collect();
        return Some(match words[..] {
            [
                "%%" | "%token" | "%left" | "%right" | "%nonassoc" | "%union" | "%{",
                ..,
            ] => Yacc,
            ["grammar", name, ..] | ["lexer" | "parser", "grammar", name, ..]
                if line.contains(';') && is_above && name.starts_with(is_letter) =>
            {
                Antlr
            }
            ["fragment"] if has_colons && at.start != first_rule => Antlr,
            ["fragment", name, ..] if has_colons && name.starts_with(char::is_uppercase) => Antlr,
            ["@terminals" | "@pass", ..] => W3c,
            _ if has_colons && line.contains("-> skip") => Antlr,
            _ if has_colons && line.contains("$$ =") => Yacc,
            _ if is_above
                && (layout.arrow == "=" || layout.rules.is_empty())
                && defines_a_long_name(line)
                && text.trim_end().ends_with(';') =>
            {
                Iso
            }
            _ => continue,
        });
    }
    None
}

/// `odd digit = "1" | "3";`: only ISO lets a bare name hold spaces.
fn defines_a_long_name(line: &str) -> bool {
    let (name, body) = line.split_once('=').unwrap_or_default();
    name.trim_end().contains(' ')
        && name.chars().all(|c| is_letter(c) || c == ' ')
        && body.contains(['"', '\'', ',', '|'])
}

/// `file : ID EOF ;` with `ID : 'a'+ ;`
fn has_lexer_rules_and_eof(layout: &Layout) -> bool {
    let (mut closes, mut spells) = (false, false);
    for rule in &layout.rules {
        if layout.text[rule.head.name.clone()].starts_with(char::is_uppercase) {
            spells |= rule.atoms.iter().any(is_quoted);
        } else if let Some(last) = rule.atoms.last() {
            closes |= &layout.text[last.at.clone()] == "EOF";
        }
    }
    closes && spells
}

/// `stat : name=ID ':' ;`, where terminals are quoted or in capitals, so that `=` is none.
fn has_element_labels(layout: &Layout) -> bool {
    let (mut has_label, mut has_token) = (false, false);
    for rule in &layout.rules {
        if !layout.text[rule.head.name.clone()].starts_with(char::is_lowercase) {
            continue;
        }
        for atom in &rule.atoms {
            let word = layout.text[atom.at.clone()].trim_start_matches('(');
            let (label, rest) = word.split_at(run(word, is_letter));
            let after = &layout.text[atom.at.end - rest.len()..];
            let target = after.strip_prefix("+=").or(after.strip_prefix('='));
            has_label |= label.starts_with(char::is_lowercase)
                && target
                    .is_some_and(|target| target.starts_with(|c| is_letter(c) || "'(".contains(c)));
            let name = word.rsplit('=').next().unwrap_or(word);
            has_token |= is_quoted(atom)
                || name.len() > 1 && name.chars().all(|c| c.is_ascii_uppercase() || c == '_');
        }
    }
    has_label && has_token
}

fn is_quoted(atom: &Atom) -> bool {
    matches!(atom.sort, Sort::Quoted(_))
}

/// The clues, with what the layout and the file's name add to them.
pub(super) struct Evidence<'a> {
    clues: Clues,
    layout: &'a Layout,
    /// The file's extension, in lower case.
    extension: &'a str,
}

impl<'a> Evidence<'a> {
    pub fn new(layout: &'a Layout, extension: &'a str) -> Self {
        Self {
            clues: Clues::new(layout),
            layout,
            extension,
        }
    }

    /// The likeliest notation, and another that the text could as well be in.
    pub fn likeliest(&self) -> (Notation, Option<Notation>) {
        let (likeliest, other) = self.by_text();
        let (likeliest, other) = match self.extension {
            "y" | "yy" | "ypp" if self.may_have_yacc_actions() => (Yacc, None),
            "g4" if self.may_be_antlr() => (Antlr, None),
            "ebnf" if likeliest != Textbook => {
                (likeliest, other.filter(|&other| other != Textbook))
            }
            "ebnf" if other == Some(Braces) && !self.clues.unbalanced => (Braces, Some(Textbook)),
            "ebnf" if other == Some(Ebnf) && self.only_excepts() => (self.standard(), None),
            "bnf" if likeliest == Textbook => (Textbook, None),
            _ => (likeliest, other),
        };
        (self.dialect(likeliest), other)
    }

    /// The notations to try, in order, when `failed` does not fit the text.
    pub fn fallbacks(&self, failed: Notation) -> Vec<Notation> {
        let clues = &self.clues;
        let mut notations = Vec::new();
        // Read as EBNF, `E + T` and `( E )` would pass for a repetition and a group.
        if !matches!(failed, Textbook | Braces)
            || clues.bare_marks == 0
                && (clues.quoted > 0 || clues.round.is_none())
                && !self.has_a_sentence()
        {
            notations.extend([self.dialect(Ebnf), W3c]);
            notations.extend(self.is_closed().then_some(Iso));
            if self.layout.arrow == ":" {
                notations.extend(self.is_closed().then_some(Antlr));
                notations.extend((clues.wirth_brackets && !clues.postfix).then_some(Yacc));
            }
        }
        // A textbook reading takes anything, even EBNF that lacks a bracket.
        if !clues.postfix && (clues.bare_marks + clues.commas > 0 || clues.quoted == 0) {
            notations.extend(clues.bracket.map(|_| Braces));
            notations.push(Textbook);
        }
        notations.retain(|&notation| notation != failed);
        notations
    }

    /// Whether terminals mostly go without quotes.
    pub fn is_mostly_bare(&self) -> bool {
        self.clues.bare_marks > self.clues.quoted_marks
    }

    /// Whether the text has EBNF's look, whatever is wrong with it: `'a' b*`.
    pub fn has_quotes_and_postfix(&self) -> bool {
        self.clues.quoted > 0 && self.clues.postfix
    }

    /// The offset of the first mark that `other` reads in another way.
    pub fn disputed_mark(&self, other: Notation) -> Option<usize> {
        let clues = &self.clues;
        let letters = clues.listed_letters.filter(|_| other == W3c);
        let minus = clues.minuses.first().copied();
        letters.or(clues.bracket).or(clues.round).or(minus)
    }

    fn by_text(&self) -> (Notation, Option<Notation>) {
        let (clues, arrow) = (&self.clues, self.layout.arrow.as_str());
        if let Some(notation) = self.by_declared_terminals() {
            return (notation, None);
        }
        if self.has_class() {
            let is_wirth =
                clues.wirth_brackets && clues.quoted > 0 && !self.layout.text.contains("#x");
            return match arrow {
                ":" if self.is_closed() => (Antlr, None),
                _ if is_wirth => (Ebnf, None),
                _ => (W3c, None),
            };
        }
        if self.has_iso_sequences() {
            return (Iso, None);
        }
        if self.quotes_its_terminals() && self.uses_operators() {
            let other = if self.may_be_a_quoting_textbook() {
                Some(Textbook)
            } else {
                (arrow == "::=" && clues.listed_letters.is_some()).then_some(W3c)
            };
            return (Ebnf, other);
        }
        if clues.class || clues.unbalanced && clues.quoted == 0 {
            return (Textbook, None);
        }
        if self.is_unquoted_ebnf() {
            let is_iso = clues.commas > 0;
            return (if is_iso { Iso } else { Ebnf }, Some(Textbook));
        }
        match clues.bracket {
            Some(_) if clues.operator_loop => (Braces, Some(Textbook)),
            Some(_) => (Textbook, Some(Braces)),
            None => (Textbook, self.may_be_ebnf().then_some(Ebnf)),
        }
    }

    /// `T = { (, ), id }` says that the brackets are terminals, and that braces are not.
    fn by_declared_terminals(&self) -> Option<Notation> {
        let terminals = &self.layout.declared.terminals;
        if terminals.is_empty() || self.clues.quoted > 0 {
            return None;
        }
        let is_operator = |at: usize| !terminals.contains(&self.layout.text[at..=at]);
        match self.clues.bracket {
            Some(at) if is_operator(at) => Some(Braces),
            _ if self.clues.round.is_some_and(is_operator) => None,
            _ => Some(Textbook),
        }
    }

    /// pgen is EBNF with colons, no terminator and no braces: `list: item (',' item)*`
    fn dialect(&self, notation: Notation) -> Notation {
        let layout = self.layout;
        let is_pgen =
            layout.arrow == ":" && layout.terminator.is_none() && !layout.text.contains(" { ");
        if notation == Ebnf && is_pgen {
            Pgen
        } else {
            notation
        }
    }

    /// `->` and `→` are the arrows of books; `::=`, `=` and `:` those of specifications.
    fn has_book_arrow(&self) -> bool {
        !is_weak(&self.layout.arrow) && self.layout.arrow != "::="
    }

    /// Rules end with a mark: `a = b ;`
    fn is_closed(&self) -> bool {
        let layout = self.layout;
        layout.terminator.is_some() || layout.rules.iter().any(|rule| rule.mark == Some(';'))
    }

    /// A line ends with a full stop, though rules do not: `where S is the start.` Read as EBNF, it
    /// would pass for the rest of the rule above it.
    fn has_a_sentence(&self) -> bool {
        let mut lines = self.layout.text.lines();
        self.layout.terminator.is_none() && lines.any(|line| line.trim_end().ends_with('.'))
    }

    /// Colons and braces, with no terminal left bare outside them: `e : e '+' t { add(); }`
    fn may_have_yacc_actions(&self) -> bool {
        let clues = &self.clues;
        let has_only_names = clues.bare_marks == 0 && clues.round.is_none();
        self.layout.arrow == ":" && clues.wirth_brackets && (clues.quoted > 0 || has_only_names)
    }

    /// Closed rules with colons, and quotes or postfix operators: `s : A* ; A : 'a' ;`
    fn may_be_antlr(&self) -> bool {
        let clues = &self.clues;
        let is_formal = clues.quoted > 0 || clues.postfix && clues.bare_marks == 0;
        self.layout.arrow == ":" && self.is_closed() && is_formal
    }

    /// `digit ::= [0-9]`, or `"x" [eE]`
    fn has_class(&self) -> bool {
        let clues = &self.clues;
        let is_quoted = clues.quoted > 0;
        clues.class && (is_quoted || !self.has_book_arrow()) || clues.listed_class && is_quoted
    }

    /// `a = b, "+", c;` or `a = 3 * "x";`
    fn has_iso_sequences(&self) -> bool {
        let clues = &self.clues;
        let is_quoted = clues.quoted_marks > 0 || self.layout.arrow == "=" && clues.quoted > 0;
        (clues.commas > 0 || clues.count) && is_quoted && self.is_closed() && !self.has_book_arrow()
    }

    /// `x*`, `(a | b)`, `[ x ]` or `{ x }`
    fn has_operators(&self) -> bool {
        self.clues.postfix || self.clues.choice || self.clues.bracket.is_some()
    }

    /// More punctuation is quoted than is bare, and none stands as in `E + T`.
    fn quotes_its_terminals(&self) -> bool {
        let clues = &self.clues;
        let may_except = self.has_operators() && !self.has_book_arrow();
        let exceptions = if may_except { clues.minuses.len() } else { 0 };
        let strays = clues.bare_marks.saturating_sub(exceptions);
        let is_arithmetic =
            clues.infix && !clues.postfix && (!self.has_operators() || clues.operator_loop);
        clues.quoted > 0
            && (clues.bare_marks == 0 || strays < clues.quoted_marks)
            && (clues.commas == 0 || clues.commas < clues.quoted_marks)
            && !is_arithmetic
    }

    /// An operator, a range, or a bare `(` beside a quoted one: `f ::= '(' (a b) ')'`
    fn uses_operators(&self) -> bool {
        let text = &self.layout.text;
        let groups = !self.has_book_arrow() || text.contains("\"(\"") || text.contains("'('");
        self.has_operators() || self.clues.ellipsis || self.clues.round.is_some() && groups
    }

    /// Only words are quoted, so brackets may be terminals: `S -> "if" ( E ) { S }`
    fn may_be_a_quoting_textbook(&self) -> bool {
        let clues = &self.clues;
        let is_sure = clues.quoted_marks > 0
            || clues.postfix
            || clues.ellipsis
            || !self.has_book_arrow() && self.has_operators();
        !is_sure || clues.infix && !clues.postfix
    }

    /// All bare punctuation could be operators.
    fn fits_ebnf(&self) -> bool {
        self.clues.bare_marks == 0 && !self.clues.unbalanced
    }

    /// Long names and operators, with no quotes: `list: item (COMMA item)*` or `list = { item } .`
    fn is_unquoted_ebnf(&self) -> bool {
        let (clues, layout) = (&self.clues, self.layout);
        let mut rules = layout.rules.iter();
        let has_long_name = rules.any(|rule| !is_short(&layout.text[rule.head.name.clone()]));
        let has_postfix = clues.postfix && clues.commas == 0 && !self.has_book_arrow();
        let has_brackets = clues.bracket.is_some() && layout.arrow == "=" && self.is_closed();
        self.fits_ebnf() && has_long_name && (has_postfix || has_brackets)
    }

    /// Terminals are quoted, and the only bare marks are minuses: `s = "a" - "c";`
    fn only_excepts(&self) -> bool {
        let clues = &self.clues;
        clues.quoted > 0 && clues.bare_marks > 0 && clues.bare_marks == clues.minuses.len()
    }

    /// The standard that has the text's arrow: W3C's `::=`, or ISO's `=` in a closed rule.
    fn standard(&self) -> Notation {
        match self.layout.arrow.as_str() {
            "::=" => W3c,
            "=" if self.layout.terminator == Some(';') => Iso,
            _ => Ebnf,
        }
    }

    /// Something is quoted, or the arrow is a specification's: `s ::= ( a b )` or `'a' - 'z'`
    fn may_be_ebnf(&self) -> bool {
        let (clues, is_specification) = (&self.clues, !self.has_book_arrow());
        let only_excepts = clues.bare_marks == clues.minuses.len() && is_specification;
        clues.quoted > 0 && (only_excepts || clues.bare_marks == 0 || clues.postfix)
            || clues.quoted_marks > 0 && clues.infix
            || self.fits_ebnf() && is_specification
    }
}
