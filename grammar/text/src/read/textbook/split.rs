//! Cuts a stretch of text that has no space in it into symbols.

use std::collections::HashSet;
use std::ops::Range;

use ll1_syntax::order::distinct;
use ll1_syntax::settings::Split;

use super::atoms::{Sort, between_bars};
use super::layout::Layout;
use crate::read::head::{bare, bare_name};
use crate::read::page::run;
use crate::words::{CUSTOMARY, OPERATORS, is_customary, is_epsilon, is_letter, is_short};

/// A rule's name is looked for inside a word only up to this many bytes.
const LONGEST_NAME: usize = 64;

/// Whether `word` is one that textbooks subtract: `id-num` is three symbols, and `end-if` one.
fn is_operand(word: &str) -> bool {
    ["id", "ident", "num", "number", "int", "digit"].contains(&word.to_ascii_lowercase().as_str())
}

/// The length of the longest customary word that starts `rest`, in a stretch of `stretch` letters.
/// In a short stretch, two letters such as `op` are likelier to meet by chance.
fn customary_prefix(rest: &str, stretch: usize) -> Option<usize> {
    let words = CUSTOMARY.iter().filter(|word| rest.starts_with(**word));
    words
        .filter(|&&word| word.len() > 2 || stretch > 4 || matches!(word, "id" | "if"))
        .map(|word| word.len())
        .max()
}

pub(super) struct Splitter<'a> {
    text: &'a str,
    setting: Option<Split>,
    /// The rules whose names are written bare.
    rules: HashSet<&'a str>,
    lengths: Vec<usize>,
    /// The terminals that the text declares.
    terminals: &'a HashSet<String>,
    /// Words that are known to be one symbol.
    whole: HashSet<&'a str>,
    /// Words that stand between spaces somewhere.
    apart: HashSet<&'a str>,
    /// Whether rules are named as `S` and `E'`.
    short: bool,
    /// Whether brackets are operators.
    braces: bool,
    /// Whether spaces are mostly left out.
    pub unspaced: bool,
}

/// The symbols of a word.
pub(super) struct Cut {
    pub symbols: Vec<Range<usize>>,
    /// The setting that gives this reading and one that gives another, if another is plausible.
    pub guess: Option<[&'static str; 2]>,
}

impl<'a> Splitter<'a> {
    pub fn new(
        layout: &'a Layout,
        words: &'a [String],
        setting: Option<Split>,
        braces: bool,
    ) -> Self {
        let text = layout.text.as_str();
        let names = || {
            layout
                .rules
                .iter()
                .map(|rule| &text[rule.head.name.clone()])
        };
        let rules: HashSet<_> = names().filter(|name| !name.starts_with('<')).collect();
        let mut splitter = Self {
            text,
            setting,
            lengths: distinct(
                rules
                    .iter()
                    .map(|name| name.len())
                    .filter(|&length| length <= LONGEST_NAME)
                    .collect(),
            ),
            rules,
            terminals: &layout.declared.terminals,
            whole: words.iter().map(String::as_str).collect(),
            apart: HashSet::new(),
            short: names().filter(|name| is_short(&bare(name))).count() * 3
                > layout.rules.len() * 2,
            braces,
            unspaced: false,
        };
        // Among rules named `R1` and `R2`, `t1` is one name too.
        let indexed = names().filter(|name| name.ends_with(char::is_numeric));
        let is_indexed = indexed.count() * 3 > layout.rules.len() * 2;
        let (mut spaced, mut glued, mut wordy) = (0, 0, false);
        let mut rows = Vec::new();
        for rule in &layout.rules {
            rows.append(&mut between_bars(&rule.atoms));
        }
        for atoms in rows {
            let gaps = atoms
                .windows(2)
                .filter(|pair| pair[0].at.end < pair[1].at.start)
                .count();
            spaced += usize::from(gaps > 0);
            let mut is_glued = gaps + 1 < atoms.len();
            for atom in atoms.iter().filter(|atom| atom.sort == Sort::Word) {
                let word = &text[atom.at.clone()];
                if splitter.whole.contains(word) {
                    continue;
                }
                let has_index = is_indexed
                    && word.starts_with(char::is_alphabetic)
                    && word.chars().skip(1).all(char::is_numeric);
                is_glued |= !has_index && splitter.is_glued(atom.at.clone());
                // `ab` and `xyz` are how textbooks spell strings; `yes` is a word.
                let is_spelled = word
                    .chars()
                    .filter(|c| c.is_alphabetic())
                    .all(|c| matches!(c, 'a'..='d' | 'x'..='z'));
                wordy |= word.len() > 1
                    && (has_index || !is_spelled)
                    && !is_customary(word)
                    && !is_epsilon(word)
                    && !splitter.is_rule(word);
                if gaps > 0 {
                    splitter.apart.insert(word);
                }
            }
            glued += usize::from(is_glued && gaps == 0);
        }
        splitter.unspaced = match setting {
            Some(setting) => setting == Split::Letters,
            None => glued > spaced || spaced == 0 && splitter.short && !wordy,
        };
        splitter
    }

    pub fn is_rule(&self, word: &str) -> bool {
        self.rules.contains(word)
    }

    /// Whether the word is a rule's name run together with something else.
    fn is_glued(&self, word: Range<usize>) -> bool {
        let text = &self.text[word.clone()];
        let is_plural = (text.strip_suffix('s'))
            .is_some_and(|singular| singular.len() > 2 && self.is_rule(singular));
        !self.is_rule(text)
            && !is_customary(text)
            && !is_plural
            && self.units(word).into_iter().any(|unit| {
                let parts = self.around_rules(unit);
                parts.iter().any(|part| self.is_rule(self.at(part)))
                    && parts.iter().all(|part| {
                        self.is_plausible(part)
                            || self.short
                                && !self.at(part).contains(char::is_uppercase)
                                && !self.is_capitalised(&parts)
                    })
            })
    }

    /// Whether `parts` spell a word such as `Term`.
    fn is_capitalised(&self, parts: &[Range<usize>]) -> bool {
        matches!(parts, [first, rest] if self.is_rule(self.at(first)) && rest.len() > 2)
    }

    fn at(&self, range: &Range<usize>) -> &'a str {
        &self.text[range.clone()]
    }

    /// Cuts `word`. `touches` says that it is run together with an angle name or a quotation.
    pub fn cut(&self, word: Range<usize>, touches: bool) -> Cut {
        let text = self.at(&word);
        let whole = |guess| Cut {
            symbols: vec![word.clone()],
            guess,
        };
        if self.is_rule(text) || self.setting == Some(Split::Spaces) || text == "%empty" {
            return whole(None);
        }
        if self.whole.contains(text) {
            return whole(None);
        }
        if let Some(symbols) = self.declared_symbols(word.clone()) {
            let guess = None;
            return Cut { symbols, guess };
        }
        let mut cut = Cut {
            symbols: Vec::new(),
            guess: None,
        };
        for unit in self.units(word.clone()) {
            match self.at(&unit).starts_with(is_letter) {
                true => self.cut_letters(unit, &mut cut),
                false => cut.symbols.push(unit),
            }
        }
        if self.setting.is_some() {
            cut.guess = None;
        } else if !self.unspaced && !touches && cut.symbols.len() > 1 {
            let parts = || cut.symbols.iter().map(|part| self.at(part));
            let mut words = parts()
                .filter(|part| part.starts_with(is_letter))
                .peekable();
            let has_pair = [('(', ')'), ('[', ']'), ('{', '}')]
                .iter()
                .any(|&(open, close)| text.contains(open) && text.contains(close));
            let has_bracket =
                text.contains(['(', ')', '[', ']', '{', '}']) && !matches!(text, "(*" | "*)");
            if has_pair
                || has_bracket && (self.braces || words.peek().is_none())
                || text.ends_with([';', ',']) && text != ";;"
                || text.starts_with(',')
                || parts().any(|part| self.is_rule(part))
            {
                return cut;
            } else if words.peek().is_none()
                || text.starts_with(['\\', '@', '$', '#', '%']) && cut.symbols.len() == 2
            {
                return whole(None);
            } else if !words.all(|word| {
                is_customary(word) || self.apart.contains(word) || word.chars().count() == 1
            }) {
                return whole(Some(["spaces", "words"]));
            }
            cut.guess = cut.guess.or(Some(["words", "spaces"]));
        }
        cut
    }

    /// Cuts `word` into rules and declared terminals, each as long as leaves the rest possible.
    fn declared_symbols(&self, word: Range<usize>) -> Option<Vec<Range<usize>>> {
        if self.terminals.is_empty() || self.setting.is_some() {
            return None;
        }
        let text = self.at(&word);
        // For each offset, the end of the symbol to take there; 0 if none leads to the end.
        let mut ends = vec![0; text.len() + 1];
        for start in (0..text.len()).rev() {
            for end in start + 1..=text.len().min(start + LONGEST_NAME) {
                if let Some(part) = text.get(start..end)
                    && (end == text.len() || ends[end] > 0)
                    && (self.is_rule(part) || self.terminals.contains(part))
                {
                    ends[start] = end;
                }
            }
        }
        let (mut symbols, mut start) = (Vec::new(), 0);
        while ends[start] > 0 {
            symbols.push(word.start + start..word.start + ends[start]);
            start = ends[start];
        }
        (start > 0).then_some(symbols)
    }

    /// Cuts at punctuation.
    fn units(&self, word: Range<usize>) -> Vec<Range<usize>> {
        let mut units = Vec::new();
        let mut at = word.start;
        // Where a hyphenated name that is known to be several symbols ends.
        let mut several = at;
        while let Some(c) = self.text[at..word.end].chars().next() {
            let rest = &self.text[at..word.end];
            let mut length = c.len_utf8();
            if is_letter(c) {
                length = run(rest, |c| is_letter(c) || c == '\'');
                if at >= several {
                    let name = &rest[..bare_name(rest).unwrap_or(length)];
                    let is_word = |part: &str| part.len() > 1 && !self.is_rule(part);
                    let is_one = self.is_rule(name)
                        || !(self.unspaced && self.short)
                            && name.split('-').all(is_word)
                            && !name.split('-').all(is_operand);
                    several = at + name.len();
                    length = if is_one { name.len() } else { length };
                }
            } else if self.setting != Some(Split::Letters) {
                length = OPERATORS
                    .iter()
                    .find(|operator| rest.starts_with(**operator))
                    .map_or(length, |operator| operator.len());
            }
            units.push(at..at + length);
            at += length;
        }
        units
    }

    /// Cuts letters into the names of rules, longest first, and the stretches between them.
    fn around_rules(&self, letters: Range<usize>) -> Vec<Range<usize>> {
        let mut parts = Vec::new();
        let (mut from, mut at) = (letters.start, letters.start);
        while let Some(c) = self.text[at..letters.end].chars().next() {
            let rest = &self.text[at..letters.end];
            let fits = |length: &&usize| {
                rest.get(..**length)
                    .is_some_and(|name| self.is_rule(name) && !rest[**length..].starts_with('\''))
            };
            match self.lengths.iter().rev().find(fits) {
                Some(length) => {
                    parts.extend([from..at, at..at + length]);
                    at += length;
                    from = at;
                }
                None => at += c.len_utf8(),
            }
        }
        parts.push(from..at);
        parts.retain(|part| !part.is_empty());
        parts
    }

    /// Whether `part` is a believable neighbour of a rule's name within one word.
    fn is_plausible(&self, part: &Range<usize>) -> bool {
        let part = self.at(part);
        let is_brief = part.chars().count() <= 2
            && part.chars().all(|c| c.is_lowercase() || c.is_ascii_digit());
        self.is_rule(part)
            || is_customary(part)
            || self.apart.contains(part) && part.len() > 1
            || is_brief
    }

    fn cut_letters(&self, letters: Range<usize>, cut: &mut Cut) {
        let text = self.at(&letters);
        let by_letter = self.setting == Some(Split::Letters);
        let parts = self.around_rules(letters.clone());
        let is_rule = |part: &Range<usize>| self.is_rule(self.at(part));
        let all_rules = parts.iter().all(is_rule);
        let is_dense = by_letter || self.setting.is_none() && self.unspaced && self.short;
        let is_mixed = (self.short || self.unspaced || self.setting.is_some())
            && parts.iter().any(is_rule)
            && parts.iter().all(|part| self.is_plausible(part));
        // `A1` and `E2` are likelier to be names that lack a rule, where spaces are used.
        let is_name = !is_dense && is_short(text) && !all_rules;
        let is_word = is_customary(text) && !by_letter && !(is_dense && all_rules);
        if self.is_rule(text) || is_word || is_name || !(is_dense || is_mixed || all_rules) {
            // `ab` in `S -> a S b | ab`.
            let is_apart = |c: char| self.apart.contains(&*c.encode_utf8(&mut [0; 4]));
            if (self.unspaced || self.short && text.chars().all(is_apart))
                && !self.is_rule(text)
                && !is_word
                && text.len() > 1
                && text.is_ascii()
                && text.len() <= 3
            {
                cut.guess = Some(["words", "letters"]);
            }
            return cut.symbols.push(letters);
        }
        let is_sure = match all_rules {
            true => self.unspaced || text.contains('\''),
            false => self.unspaced && self.short,
        };
        if !is_sure {
            cut.guess = Some(["words", "spaces"]);
        }
        for part in parts {
            let text = self.at(&part);
            if is_rule(&part)
                || !by_letter
                    && (is_customary(text)
                        || self.apart.contains(text) && text.len() > 2
                        || self.setting.is_some())
            {
                cut.symbols.push(part);
                continue;
            }
            let first = cut.symbols.len();
            let mut at = part.start;
            while let Some(c) = self.text[at..part.end].chars().next() {
                let word = customary_prefix(&self.text[at..part.end], text.len());
                let length = word.filter(|_| !by_letter).unwrap_or(c.len_utf8());
                match cut.symbols[first..].last_mut() {
                    Some(last) if c == '\'' => last.end += 1,
                    _ => cut.symbols.push(at..at + length),
                }
                at += length;
            }
            if cut.symbols.len() > first + 1 {
                cut.guess = Some(["letters", "words"]);
            }
        }
    }
}
