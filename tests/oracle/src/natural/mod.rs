//! Random grammars as people write them, with EBNF, left recursion, operators and actions; and what
//! each input must give, worked out from a parse tree of the grammar as written.

mod operators;
mod random;
mod reading;

use std::fmt::{self, Display};

pub use reading::{Log, Reading, Show};

use self::operators::Operator;
use self::reading::Meaning;
use crate::{Grammar, Rejection};

/// A grammar in the token form of `ll1_grammar!`. Its tokens are single letters.
pub struct Natural {
    /// The same language in plain BNF, with a rule for each group and repetition.
    pub plain: Grammar,
    rules: Vec<Vec<Alternative>>,
    operators: Vec<Operator>,
    meanings: Vec<Meaning>,
}

#[derive(Clone, Default)]
struct Alternative {
    /// Each term, and whether it is bound.
    terms: Vec<(Term, bool)>,
    /// The number that its action logs.
    action: Option<usize>,
}

#[derive(Clone)]
enum Term {
    Token(char),
    Rule(usize),
    Group(Vec<Alternative>),
    Optional(Box<Term>),
    List {
        item: Box<Term>,
        least: usize,
        separator: Option<char>,
        trailing: bool,
    },
}

impl Natural {
    fn new(rules: Vec<Vec<Alternative>>, operators: Vec<Operator>) -> Self {
        let (plain, meanings) = reading::plain(&rules);
        Self {
            plain,
            rules,
            operators,
            meanings,
        }
    }

    /// Whether it has actions, which need a parser with the field `log: Log`.
    pub fn is_typed(&self) -> bool {
        self.rules[0][0].action.is_some()
    }

    /// What parsing `tokens`, with one blank between each two, must give.
    pub fn read(&self, tokens: &[usize]) -> Result<Reading, Rejection> {
        let tree = if self.operators.is_empty() {
            self.plain.check(tokens)?;
            self.plain.tree(tokens).expect("a sentence has a tree")
        } else {
            self.shift_and_reduce(tokens)?
        };
        Ok(self.reading(&tree))
    }
}

/// The body of an `ll1_grammar!` call, without a header.
impl Display for Natural {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_precedence(f)?;
        for (index, alternatives) in self.rules.iter().enumerate() {
            let ty = if alternatives[0].action.is_some() {
                ": String"
            } else {
                ""
            };
            writeln!(f, "#[rewrite] R{index}{ty} -> {};", choice(alternatives))?;
        }
        Ok(())
    }
}

fn choice(alternatives: &[Alternative]) -> String {
    alternatives
        .iter()
        .map(Alternative::to_string)
        .collect::<Vec<_>>()
        .join(" | ")
}

impl Display for Alternative {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut values = String::new();
        for (index, (term, bound)) in self.terms.iter().enumerate() {
            if *bound {
                write!(f, "v{index}:")?;
                values += &format!("v{index}.show(), ");
            }
            write!(f, "{term} ")?;
        }
        match self.action {
            Some(action) => write!(
                f,
                "range:@ {{ self.log.note({action}, range, &[{values}]) }}"
            ),
            None => Ok(()),
        }
    }
}

impl Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Token(letter) => write!(f, "\"{letter}\""),
            Self::Rule(rule) => write!(f, "R{rule}"),
            Self::Group(alternatives) if alternatives[0].action.is_some() => {
                write!(f, "({}): String", choice(alternatives))
            }
            Self::Group(alternatives) => write!(f, "({})", choice(alternatives)),
            Self::Optional(item) => write!(f, "{item}?"),
            Self::List {
                item,
                least,
                separator,
                trailing,
            } => {
                write!(f, "{item}{}", ["*", "+"][*least])?;
                separator.map_or(Ok(()), |it| {
                    write!(f, " {} \"{it}\"", if *trailing { "%%" } else { "%" })
                })
            }
        }
    }
}
