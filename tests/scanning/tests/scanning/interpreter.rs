//! The three steps of `docs/scanning.md`, followed slowly and directly on top of the Earley parser.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::ops::Range;

use regex::Regex;

use crate::random::{Case, Role};

/// What a parser makes of a text.
#[derive(Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The name and span of each token, and of each named skip.
    Accepted(Vec<(String, Range<usize>)>),
    /// The offset of the error, and the names of the tokens that could have come there.
    Refused(usize, BTreeSet<String>),
}

pub struct Interpreter<'a> {
    case: &'a Case,
    /// For each token and then each skip: its pattern on a whole text, and what may not follow it.
    patterns: Vec<(Regex, Option<Regex>)>,
}

impl<'a> Interpreter<'a> {
    pub fn new(case: &'a Case) -> Self {
        let whole = |pattern: &str| Regex::new(&format!("^(?:{pattern})$")).unwrap();
        let start = |pattern: &str| Regex::new(&format!("^(?:{pattern})")).unwrap();
        let tokens = case.tokens.iter().map(|token| {
            let pattern = token
                .pattern
                .map_or(regex::escape(&token.name), String::from);
            (whole(&pattern), token.not_before.map(start))
        });
        let skips = case.skips.iter().map(|skip| (whole(skip), None));
        Self {
            case,
            patterns: tokens.chain(skips).collect(),
        }
    }

    pub fn run(&self, text: &str) -> Outcome {
        let Case {
            grammar,
            tokens: declared,
            skips,
            ..
        } = self.case;
        let (mut tokens, mut leaves, mut at, mut last_end) = (Vec::new(), Vec::new(), 0, 0);
        loop {
            let expected = grammar.expected_after(&tokens);
            let candidates: Vec<_> = expected.iter().flatten().copied().collect();
            match self.next(&text[at..], &candidates, at == last_end) {
                Some((skip, length)) if skip >= declared.len() => {
                    if skips.len() > 1 && skip == self.patterns.len() - 1 {
                        leaves.push(("COMMENT".into(), at..at + length));
                    }
                    at += length;
                }
                Some((token, length)) if candidates.contains(&token) => {
                    tokens.push(token);
                    leaves.push((declared[token].name.clone(), at..at + length));
                    (at, last_end) = (at + length, at + length);
                }
                None if at == text.len() && expected.contains(&None) => {
                    return Outcome::Accepted(leaves);
                }
                _ => {
                    let name = |token: Option<usize>| {
                        token.map_or("$".into(), |token| declared[token].name.clone())
                    };
                    return Outcome::Refused(at, expected.into_iter().map(name).collect());
                }
            }
        }
    }

    /// The token or skip at the start of `rest`, and its length.
    fn next(&self, rest: &str, candidates: &[usize], is_adjacent: bool) -> Option<(usize, usize)> {
        let role = |index: usize| {
            self.case
                .tokens
                .get(index)
                .map_or(Role::Ordinary, |token| token.role)
        };
        let takes_part = |&&token: &&usize| {
            let is_cut_off = role(token) == Role::Immediate && !is_adjacent;
            !is_cut_off && (role(token) == Role::Ordinary || !self.splits_word(token, rest))
        };
        let winner = self.longest(rest, candidates.iter().filter(takes_part).copied());
        if winner.is_some_and(|(token, _)| role(token) != Role::Ordinary) {
            return winner;
        }
        self.longest(
            rest,
            (0..self.patterns.len()).filter(|&index| role(index) == Role::Ordinary),
        )
    }

    fn splits_word(&self, literal: usize, rest: &str) -> bool {
        let (tokens, text) = (&self.case.tokens, &self.case.tokens[literal].name);
        let is_word = |word: usize| {
            tokens[word].role == Role::Ordinary
                && tokens[word].pattern.is_some()
                && self.patterns[word].0.is_match(text)
                && self.length(word, rest) > Some(text.len())
        };
        tokens[literal].pattern.is_none() && (0..tokens.len()).any(is_word)
    }

    fn longest(&self, rest: &str, among: impl Iterator<Item = usize>) -> Option<(usize, usize)> {
        let matches = among.filter_map(|index| Some((index, self.length(index, rest)?)));
        matches.max_by_key(|&(index, length)| {
            let token = self.case.tokens.get(index);
            let is_immediate = token.is_some_and(|token| token.role == Role::Immediate);
            let is_literal = token.is_some_and(|token| token.pattern.is_none());
            (length, is_immediate, is_literal, Reverse(index))
        })
    }

    fn length(&self, index: usize, rest: &str) -> Option<usize> {
        let (pattern, not_before) = &self.patterns[index];
        (1..=rest.len()).rev().find(|&length| {
            rest.split_at_checked(length).is_some_and(|(own, after)| {
                pattern.is_match(own)
                    && !not_before
                        .as_ref()
                        .is_some_and(|regex| regex.is_match(after))
            })
        })
    }
}
