//! Lists the parse trees of a sentence.

use std::collections::{HashMap, HashSet};

use super::earley::Chart;
use crate::{Grammar, Symbol};

/// A parse tree.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Tree {
    /// A token.
    Token(usize),
    /// A production, with one child for each of its symbols.
    Node(usize, Vec<Tree>),
}

impl Tree {
    /// An S-expression: `(E (E x) + (E x))`, with `(A)` for an empty node.
    pub fn show(&self, grammar: &Grammar) -> String {
        match self {
            Self::Token(token) => grammar.tokens[*token].clone(),
            Self::Node(production, children) => {
                let mut parts = vec![grammar.rules[grammar.productions[*production].0].clone()];
                parts.extend(children.iter().map(|child| child.show(grammar)));
                format!("({})", parts.join(" "))
            }
        }
    }

    /// The productions of the leftmost derivation.
    pub fn derivation(&self) -> Vec<usize> {
        match self {
            Self::Token(_) => Vec::new(),
            Self::Node(production, children) => [*production]
                .into_iter()
                .chain(children.iter().flat_map(Self::derivation))
                .collect(),
        }
    }
}

impl Grammar {
    /// The number of leftmost derivations of `tokens`: 0, 1, or 2 for any more.
    pub fn derivations(&self, tokens: &[usize]) -> usize {
        self.trees(tokens, 2).len()
    }

    /// A parse tree of `tokens`.
    pub fn tree(&self, tokens: &[usize]) -> Option<Tree> {
        self.trees(tokens, 1).pop()
    }

    /// The different parse trees of `tokens`, or `limit` of them if there are more.
    pub fn trees(&self, tokens: &[usize], limit: usize) -> Vec<Tree> {
        let completed: HashSet<_> = Chart::new(self, tokens).completed();
        let mut spans: Vec<_> = completed.into_iter().collect();
        spans.sort_by_key(|&(rule, start, end)| (end - start, start, rule));
        let mut forest = Forest {
            grammar: self,
            tokens,
            limit,
            trees: HashMap::new(),
        };
        // Rules over one span can derive each other, so each span is repeated until it is stable.
        for rules in spans.chunk_by(|one, other| (one.1, one.2) == (other.1, other.2)) {
            while rules.iter().filter(|&&key| forest.grow(key)).count() > 0 {}
        }
        forest
            .trees
            .remove(&(self.start, 0, tokens.len()))
            .unwrap_or_default()
    }
}

struct Forest<'a> {
    grammar: &'a Grammar,
    tokens: &'a [usize],
    limit: usize,
    /// By rule, start and end.
    trees: HashMap<(usize, usize, usize), Vec<Tree>>,
}

impl Forest<'_> {
    /// Whether it found more trees.
    fn grow(&mut self, key @ (rule, start, end): (usize, usize, usize)) -> bool {
        let mut found = Vec::new();
        for (production, symbols) in self.grammar.productions_of(rule) {
            let children = self.sequences(symbols, start, end).into_iter();
            found.extend(children.map(|children| Tree::Node(production, children)));
        }
        found.truncate(self.limit);
        let known = self.trees.entry(key).or_default();
        let grew = found.len() > known.len();
        if grew {
            *known = found;
        }
        grew
    }

    /// The ways in which `symbols` cover `start..end`.
    fn sequences(&self, symbols: &[Symbol], start: usize, end: usize) -> Vec<Vec<Tree>> {
        let (first, rest) = match symbols.split_first() {
            Some((&first, rest)) => (first, rest),
            None if start == end => return vec![Vec::new()],
            None => return Vec::new(),
        };
        let mut sequences = Vec::new();
        for middle in start..=end {
            let leaf;
            let heads: &[Tree] = match first {
                Symbol::Token(token) if self.tokens[start..middle] == [token] => {
                    leaf = [Tree::Token(token)];
                    &leaf
                }
                Symbol::Token(_) => continue,
                Symbol::Rule(rule) => match self.trees.get(&(rule, start, middle)) {
                    Some(trees) => trees,
                    None => continue,
                },
            };
            for tail in self.sequences(rest, middle, end) {
                let room = self.limit - sequences.len();
                let join = |head: &Tree| [head].into_iter().chain(&tail).cloned().collect();
                sequences.extend(heads.iter().take(room).map(join));
            }
        }
        sequences
    }
}
