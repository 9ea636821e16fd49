//! The right side of a rule, before it is known whether it describes tokens or characters.

use std::collections::HashMap;
use std::ops::Range;

use ll1_syntax::Count;

use super::set::Set;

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
            Shape::Group(branches) => branches.iter().flat_map(|branch| &branch.items).collect(),
            Shape::Repeat { inner, .. } => vec![inner],
            Shape::Except(pair) => pair.iter().collect(),
        }
    }
}

impl Rule {
    /// Every expression in it, at any depth.
    pub fn expressions(&self) -> Vec<&Expression> {
        let mut all: Vec<_> = self
            .branches
            .iter()
            .flat_map(|branch| &branch.items)
            .collect();
        let mut next = 0;
        while let Some(&expression) = all.get(next) {
            all.extend(expression.parts());
            next += 1;
        }
        all
    }

    /// The names that it mentions.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.expressions()
            .into_iter()
            .filter_map(|expression| match &expression.shape {
                Shape::Name(name) => Some(name.as_str()),
                _ => None,
            })
    }
}

/// The branches of all the definitions of each name.
pub(super) fn branches_by_name(rules: &[Rule]) -> HashMap<&str, Vec<&Branch>> {
    let mut by_name: HashMap<_, Vec<_>> = HashMap::new();
    for rule in rules {
        let branches = by_name.entry(rule.name.as_str()).or_default();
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
