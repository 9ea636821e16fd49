//! Finds which EBNF rules spell tokens, and which rule is the start.
//!
//! EBNF has one kind of rule for both `ident = letter {letter | digit}` and statements. Read as
//! syntax, the first would allow spaces within a name and conflict with every keyword.

use std::collections::{HashMap, HashSet};

use super::expression::{Branch, Rule, Shape};
use super::pattern::means_any_character;
use crate::words::is_letter;

/// A list of single characters is an alphabet if it has this many letters or digits.
const LEAST_ALPHABET: usize = 8;

/// The start rule is looked for among this many of the rules that nothing uses.
const MAX_ROOTS: usize = 32;

/// Who mentions whom.
pub(super) struct Uses<'r> {
    rules: &'r [Rule],
    mentions: HashMap<&'r str, Vec<&'r str>>,
}

/// The rules that are about characters.
#[derive(Default)]
pub(super) struct Spelling<'r> {
    /// Rules that match one character: `letter`, `digit`.
    pub alphabets: HashSet<&'r str>,
    /// Those, and the rules that are regular expressions over them.
    pub lexical: HashSet<&'r str>,
}

impl<'r> Uses<'r> {
    pub fn new(rules: &'r [Rule]) -> Self {
        let mut mentions: HashMap<_, Vec<_>> = HashMap::new();
        for rule in rules {
            mentions
                .entry(rule.name.as_str())
                .or_default()
                .extend(rule.names());
        }
        Self { rules, mentions }
    }

    /// The names that `pending` lead to without entering `closed`, those of `closed` that they meet included.
    pub fn reach(&self, mut pending: Vec<&'r str>, closed: &HashSet<&str>) -> HashSet<&'r str> {
        let mut seen = HashSet::new();
        while let Some(name) = pending.pop() {
            if seen.insert(name) && !closed.contains(name) {
                pending.extend(self.mentions.get(name).into_iter().flatten());
            }
        }
        seen
    }

    /// Of the rules that no other uses, the last that leads to a good part of the grammar.
    pub fn root(&self) -> Option<&'r Rule> {
        let used: HashSet<_> = self
            .mentions
            .iter()
            .flat_map(|(user, names)| names.iter().filter(move |name| *name != user))
            .collect();
        let roots = self
            .rules
            .iter()
            .rev()
            .filter(|rule| !used.contains(&rule.name.as_str()));
        let sized: Vec<_> = roots
            .take(MAX_ROOTS)
            .map(|rule| (rule, self.reach(vec![&rule.name], &HashSet::new()).len()))
            .collect();
        let most = sized.iter().map(|&(_, size)| size).max()?;
        sized
            .into_iter()
            .find(|&(_, size)| size * 2 > most)
            .map(|(rule, _)| rule)
    }

    /// With `capitals`, a rule named in capitals is lexical if it can be, as in W3C specifications.
    pub fn spelling(&self, capitals: bool) -> Spelling<'r> {
        let mut definitions: HashMap<_, Vec<_>> = HashMap::new();
        for rule in self.rules {
            definitions
                .entry(rule.name.as_str())
                .or_default()
                .push(rule);
        }
        let mut spelling = Spelling::default();
        for name in self.regular() {
            let rules = &definitions[name];
            let branches: Vec<_> = rules.iter().flat_map(|rule| &rule.branches).collect();
            let shapes: Vec<_> = rules
                .iter()
                .flat_map(|rule| rule.expressions())
                .map(|expression| &expression.shape)
                .collect();
            let has_characters = shapes.iter().any(|shape| match shape {
                Shape::Set(_) => true,
                Shape::Name(name) => {
                    spelling.alphabets.contains(name.as_str())
                        || !self.mentions.contains_key(name.as_str())
                }
                _ => false,
            });
            let has_keyword = shapes.iter().any(|shape| matches!(shape, Shape::Literal(text) if text.len() > 2 && text.chars().all(is_letter)));
            let letters = branches
                .iter()
                .filter(|branch| {
                    branch
                        .literal()
                        .is_some_and(|text| text.starts_with(is_letter))
                })
                .count();
            let is_single = branches
                .iter()
                .all(|branch| is_one_character(branch, &spelling.alphabets));
            if is_single && (has_characters || letters >= LEAST_ALPHABET) {
                spelling.alphabets.insert(name);
                spelling.lexical.insert(name);
            } else if has_characters && !has_keyword
                || capitals && !name.contains(char::is_lowercase) && name.len() > 1
            {
                spelling.lexical.insert(name);
            }
        }
        spelling
    }

    /// The rules that reach neither a cycle nor an undefined name, each after those that it uses.
    fn regular(&self) -> Vec<&'r str> {
        let mut waiting = HashMap::new();
        let mut users: HashMap<_, Vec<_>> = HashMap::new();
        let mut order = Vec::new();
        for (&user, names) in &self.mentions {
            let names = names
                .iter()
                .filter(|name| self.mentions.contains_key(*name) || !means_any_character(name));
            names
                .clone()
                .for_each(|&name| users.entry(name).or_default().push(user));
            match names.count() {
                0 => order.push(user),
                count => drop(waiting.insert(user, count)),
            }
        }
        let mut next = 0;
        while let Some(name) = order.get(next) {
            for user in users.remove(name).unwrap_or_default() {
                let count = waiting.entry(user).or_insert(1);
                *count -= 1;
                order.extend((*count == 0).then_some(user));
            }
            next += 1;
        }
        order
    }
}

pub(super) fn is_one_character(branch: &Branch, alphabets: &HashSet<&str>) -> bool {
    let [only] = &branch.items[..] else {
        return false;
    };
    let mut shape = &only.shape;
    while let Shape::Except(pair) = shape {
        shape = &pair[0].shape;
    }
    match shape {
        Shape::Literal(text) => text.chars().count() == 1,
        Shape::Name(name) => alphabets.contains(name.as_str()),
        Shape::Group(branches) => branches
            .iter()
            .all(|branch| is_one_character(branch, alphabets)),
        Shape::Set(_) => true,
        Shape::Repeat { .. } | Shape::Except(_) => false,
    }
}
