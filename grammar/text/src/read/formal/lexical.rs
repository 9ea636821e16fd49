//! Finds which EBNF rules spell tokens, and which rule is the start.
//!
//! EBNF has one kind of rule for both `ident = letter {letter | digit}` and statements. Read as
//! syntax, the first would allow spaces within a name and conflict with every keyword.

use std::collections::HashSet;

use super::expression::{Branch, Rule, Shape};
use super::pattern::means_any_character;
use crate::by_name::ByName;
use crate::words::is_letter;

/// A list of single characters is an alphabet if it has this many letters or digits.
const LEAST_ALPHABET: usize = 8;

/// The start rule is looked for among this many of the rules that nothing uses.
const MAX_ROOTS: usize = 32;

/// Who mentions whom.
pub(super) struct Uses<'r> {
    rules: &'r [Rule],
    mentions: ByName<Vec<&'r str>>,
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
        let mut mentions = ByName::default();
        for rule in rules {
            mentions
                .get_or_insert(&rule.name, Vec::new())
                .append(&mut rule.names());
        }
        Self { rules, mentions }
    }

    /// The names that `pending` lead to without entering `closed`, those of `closed` that they meet included.
    fn reach(&self, mut pending: Vec<&'r str>, closed: &HashSet<&str>) -> HashSet<&'r str> {
        let mut seen = HashSet::new();
        while let Some(name) = pending.pop() {
            if seen.insert(name)
                && !closed.contains(name)
                && let Some(names) = self.mentions.get(name)
            {
                pending.extend_from_slice(names);
            }
        }
        seen
    }

    /// The names that the rules of tokens, `lexical`, lead to, with those that `others` lead to.
    pub fn fragments(
        &self,
        lexical: &HashSet<&'r str>,
        mut others: Vec<&'r str>,
    ) -> HashSet<&'r str> {
        for &name in lexical {
            others.push(name);
        }
        self.reach(others, &HashSet::new())
    }

    /// The names that the rules outside `fragments` lead to, up to and including those of `lexical`.
    pub fn needed(&self, fragments: &HashSet<&str>, lexical: &HashSet<&str>) -> HashSet<&'r str> {
        let mut syntactic = Vec::new();
        for rule in self.rules {
            if !fragments.contains(rule.name.as_str()) {
                syntactic.push(rule.name.as_str());
            }
        }
        self.reach(syntactic, lexical)
    }

    /// Of the rules that no other uses, the last that leads to a good part of the grammar.
    pub fn root(&self) -> Option<&'r Rule> {
        let mut used = HashSet::new();
        for rule in self.rules {
            for name in rule.names() {
                if name != rule.name {
                    used.insert(name);
                }
            }
        }
        let (mut roots, mut most) = (Vec::new(), 0);
        for rule in self.rules.iter().rev() {
            if roots.len() < MAX_ROOTS && !used.contains(rule.name.as_str()) {
                let size = self.reach(vec![&rule.name], &HashSet::new()).len();
                most = most.max(size);
                roots.push((rule, size));
            }
        }
        Some(roots.iter().find(|&&(_, size)| size * 2 > most)?.0)
    }

    /// With `capitals`, a rule named in capitals is lexical if it can be, as in W3C specifications.
    pub fn spelling(&self, capitals: bool) -> Spelling<'r> {
        let mut definitions = ByName::default();
        for rule in self.rules {
            definitions.get_or_insert(&rule.name, Vec::new()).push(rule);
        }
        let mut spelling = Spelling::default();
        for name in self.regular() {
            let (mut branches, mut shapes) = (Vec::new(), Vec::new());
            for rule in definitions.get_or_insert(name, Vec::new()) {
                branches.extend(&rule.branches);
                for expression in rule.expressions() {
                    shapes.push(&expression.shape);
                }
            }
            let has_characters = shapes.iter().any(|shape| match shape {
                Shape::Set(_) => true,
                Shape::Name(name) => {
                    spelling.alphabets.contains(name.as_str()) || !self.mentions.contains(name)
                }
                _ => false,
            });
            let is_keyword = |text: &str| text.len() > 2 && text.chars().all(is_letter);
            let has_keyword = shapes
                .iter()
                .any(|shape| matches!(shape, Shape::Literal(text) if is_keyword(text)));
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
        let (mut waiting, mut users) = (ByName::default(), ByName::default());
        let mut order = Vec::new();
        for rule in self.rules {
            let count = waiting.get_or_insert(&rule.name, 0_usize);
            for name in rule.names() {
                if self.mentions.contains(name) || !means_any_character(name) {
                    users
                        .get_or_insert(name, Vec::new())
                        .push(rule.name.as_str());
                    *count += 1;
                }
            }
        }
        let mut seen = HashSet::new();
        for rule in self.rules {
            if waiting.get(&rule.name) == Some(&0) && seen.insert(rule.name.as_str()) {
                order.push(rule.name.as_str());
            }
        }
        let mut next = 0;
        while let Some(&name) = order.get(next) {
            for &mut user in users.get_or_insert(name, Vec::new()) {
                let count = waiting.get_or_insert(user, 1);
                *count -= 1;
                if *count == 0 {
                    order.push(user);
                }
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
