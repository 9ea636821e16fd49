//! The right side of a rule, before it is known whether it describes tokens or characters.

use std::collections::HashSet;
use std::ops::Range;

use ll1_syntax::Count;

use super::set::Set;
use crate::by_name::ByName;

/// A rule of EBNF, yacc or ANTLR.
pub(super) struct Rule {
    pub name: String,
    pub name_at: Range<usize>,
    pub branches: Vec<Branch>,
    pub at: Range<usize>,
}

/// One alternative.
#[derive(Clone, Default)]
pub(super) struct Branch {
    pub items: Vec<Expression>,
    pub at: Range<usize>,
    /// ANTLR's `# Label`.
    pub label: Option<Range<usize>>,
    /// The symbol after yacc's `%prec`.
    pub level: Option<(String, Range<usize>)>,
    /// Whether ANTLR's lexer drops what it matches.
    pub skips: bool,
    /// Whether it has ANTLR's `<assoc=right>`.
    pub binds_right: bool,
}

#[derive(Clone)]
pub(super) struct Expression {
    pub shape: Shape,
    pub at: Range<usize>,
    /// How deeply it nests, and how many expressions it is made of.
    pub depth: usize,
    pub size: usize,
}

#[derive(Clone)]
pub(super) enum Shape {
    Literal(String),
    Name(String),
    Set(Set),
    Group(Vec<Branch>),
    Repeat {
        inner: Box<Expression>,
        count: Count,
        operator: Range<usize>,
        lazy: bool,
    },
    /// What the first matches and the second does not. ANTLR's `~x` is any character but `x`.
    Except(Box<[Expression; 2]>),
}

impl Expression {
    pub fn new(shape: Shape, at: Range<usize>) -> Self {
        let mut expression = Self {
            shape,
            at,
            depth: 0,
            size: 1,
        };
        let parts = expression.parts();
        let depth = parts.iter().map(|part| part.depth + 1).max().unwrap_or(0);
        let size = 1 + parts.iter().map(|part| part.size).sum::<usize>();
        (expression.depth, expression.size) = (depth, size);
        expression
    }

    fn parts(&self) -> Vec<&Self> {
        match &self.shape {
            Shape::Literal(_) | Shape::Name(_) | Shape::Set(_) => Vec::new(),
            Shape::Group(branches) => items(branches),
            Shape::Repeat { inner, .. } => vec![inner],
            Shape::Except(pair) => pair.iter().collect(),
        }
    }
}

impl Rule {
    /// Every expression in it, at any depth.
    pub fn expressions(&self) -> Vec<&Expression> {
        let mut all = items(&self.branches);
        let mut next = 0;
        while let Some(&expression) = all.get(next) {
            all.append(&mut expression.parts());
            next += 1;
        }
        all
    }

    /// The names that it mentions.
    pub fn names(&self) -> Vec<&str> {
        let mut names = Vec::new();
        for expression in self.expressions() {
            if let Shape::Name(name) = &expression.shape {
                names.push(name.as_str());
            }
        }
        names
    }
}

fn items(branches: &[Branch]) -> Vec<&Expression> {
    let mut items = Vec::new();
    for branch in branches {
        items.extend(&branch.items);
    }
    items
}

/// Every expression in `rules`.
pub(super) fn expressions_in(rules: &[Rule]) -> Vec<&Expression> {
    let mut all = Vec::new();
    for rule in rules {
        all.append(&mut rule.expressions());
    }
    all
}

/// The names that `rules` mention.
pub(super) fn names_in(rules: &[Rule]) -> HashSet<&str> {
    let mut names = HashSet::new();
    for rule in rules {
        names.extend(rule.names());
    }
    names
}

/// The branches of all the definitions of each name.
pub(super) fn branches_by_name(rules: &[Rule]) -> ByName<Vec<&Branch>> {
    let mut by_name = ByName::default();
    for rule in rules {
        let branches = by_name.get_or_insert(&rule.name, Vec::new());
        branches.extend(&rule.branches);
    }
    by_name
}

impl Branch {
    /// Its text, if it is one literal.
    pub fn literal(&self) -> Option<&str> {
        match &self.items[..] {
            [
                Expression {
                    shape: Shape::Literal(text),
                    ..
                },
            ] => Some(text),
            _ => None,
        }
    }
}
