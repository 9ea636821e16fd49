//! A parse tree of the plain grammar in; the value, tree and actions of the natural one out.

use std::ops::Range;

use super::{Alternative, Natural, Term};
use crate::{Grammar, Symbol, Tree};

/// What a sentence means.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Reading {
    /// The start rule's value, as [`Show`] gives it.
    pub value: String,
    /// The actions, in the order in which their alternatives end.
    pub log: Log,
    /// The tree of named rules, as an S-expression.
    pub tree: String,
}

/// The actions that have run.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Log(Vec<usize>);

impl Log {
    /// The body of every action.
    pub fn note(&mut self, action: usize, range: Range<usize>, values: &[String]) -> String {
        self.0.push(action);
        format!("{action}@{range:?}<{}>", values.join(" "))
    }
}

/// A value as text, whatever its type.
pub trait Show {
    /// The text. An option shows as a list.
    fn show(&self) -> String;
}

impl Show for () {
    fn show(&self) -> String {
        "()".to_owned()
    }
}

impl Show for &str {
    fn show(&self) -> String {
        (*self).to_owned()
    }
}

impl Show for String {
    fn show(&self) -> String {
        self.clone()
    }
}

impl<T: Show> Show for Option<T> {
    fn show(&self) -> String {
        list(self.iter().map(T::show))
    }
}

impl<T: Show> Show for Vec<T> {
    fn show(&self) -> String {
        list(self.iter().map(T::show))
    }
}

fn list(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join(", "))
}

/// What a production of the plain grammar does with the values of its `kept` symbols.
pub(super) struct Meaning {
    kept: Vec<bool>,
    effect: Effect,
}

enum Effect {
    Action(usize),
    /// Passes them all on: the items of a list so far, or the one value of a group.
    Pass,
    List,
    Unit,
}

/// The plain grammar. Its first productions are the alternatives of the first rule, if that has
/// only tokens and rules.
pub(super) fn plain(rules: &[Vec<Alternative>]) -> (Grammar, Vec<Meaning>) {
    let names = (0..rules.len()).map(|rule| format!("R{rule}")).collect();
    let grammar = Grammar {
        tokens: Vec::new(),
        rules: names,
        productions: Vec::new(),
        start: 0,
    };
    let mut plain = Plain {
        grammar,
        meanings: Vec::new(),
    };
    for (rule, alternatives) in rules.iter().enumerate() {
        plain.alternatives(rule, alternatives);
    }
    (plain.grammar, plain.meanings)
}

struct Plain {
    grammar: Grammar,
    meanings: Vec<Meaning>,
}

impl Plain {
    fn alternatives(&mut self, rule: usize, alternatives: &[Alternative]) {
        for alternative in alternatives {
            let symbols: Vec<_> = alternative
                .terms
                .iter()
                .map(|(term, bound)| (self.symbol(term), *bound))
                .collect();
            let otherwise = if symbols.iter().any(|&(_, bound)| bound) {
                Effect::Pass
            } else {
                Effect::Unit
            };
            self.add(
                rule,
                &symbols,
                alternative.action.map_or(otherwise, Effect::Action),
            );
        }
    }

    fn symbol(&mut self, term: &Term) -> Symbol {
        let rule = match term {
            Term::Token(letter) => return self.token(*letter),
            Term::Rule(rule) => return Symbol::Rule(*rule),
            Term::Group(_) | Term::Optional(_) | Term::List { .. } => self.part(),
        };
        match term {
            Term::Group(alternatives) => self.alternatives(rule, alternatives),
            Term::Optional(item) => {
                let item = self.symbol(item);
                self.add(rule, &[(item, true)], Effect::List);
                self.add(rule, &[], Effect::List);
            }
            Term::List {
                item,
                least,
                separator,
                trailing,
            } => {
                let (item, items) = ((self.symbol(item), true), self.part());
                let so_far = (Symbol::Rule(items), true);
                let separator = separator.map(|letter| (self.token(letter), false));
                self.add(items, &[item], Effect::Pass);
                self.add(
                    items,
                    &[so_far]
                        .into_iter()
                        .chain(separator)
                        .chain([item])
                        .collect::<Vec<_>>(),
                    Effect::Pass,
                );
                self.add(rule, &[so_far], Effect::List);
                if let Some(separator) = separator.filter(|_| *trailing) {
                    self.add(rule, &[so_far, separator], Effect::List);
                }
                if *least == 0 {
                    self.add(rule, &[], Effect::List);
                }
            }
            Term::Token(_) | Term::Rule(_) => {}
        }
        Symbol::Rule(rule)
    }

    fn token(&mut self, letter: char) -> Symbol {
        let tokens = &mut self.grammar.tokens;
        Symbol::Token(
            tokens
                .iter()
                .position(|it| it.starts_with(letter))
                .unwrap_or_else(|| {
                    tokens.push(letter.to_string());
                    tokens.len() - 1
                }),
        )
    }

    fn part(&mut self) -> usize {
        self.grammar
            .rules
            .push(format!("P{}", self.grammar.rules.len()));
        self.grammar.rules.len() - 1
    }

    fn add(&mut self, rule: usize, symbols: &[(Symbol, bool)], effect: Effect) {
        let (symbols, kept) = symbols.iter().copied().unzip();
        self.grammar.productions.push((rule, symbols));
        self.meanings.push(Meaning { kept, effect });
    }
}

impl Natural {
    pub(super) fn reading(&self, tree: &Tree) -> Reading {
        let mut reading = Reading::default();
        reading.value = self.values(tree, &mut 0, &mut reading).concat();
        reading.tree.remove(0);
        reading
    }

    /// The values of `tree`, which comes after `tokens` tokens.
    fn values(&self, tree: &Tree, tokens: &mut usize, reading: &mut Reading) -> Vec<String> {
        let (production, children) = match tree {
            Tree::Node(production, children) => (*production, children),
            Tree::Token(token) => {
                let text = &self.plain.tokens[*token];
                *tokens += 1;
                reading.tree += &format!(" {text:?}");
                return vec![text.clone()];
            }
        };
        let (rule, meaning, start) = (
            self.plain.productions[production].0,
            &self.meanings[production],
            *tokens * 2,
        );
        let is_named = rule < self.rules.len();
        reading.tree += &if is_named {
            format!(" (R{rule}")
        } else {
            String::new()
        };
        let mut values = Vec::new();
        for (child, &kept) in children.iter().zip(&meaning.kept) {
            values.extend(
                self.values(child, tokens, reading)
                    .into_iter()
                    .filter(|_| kept),
            );
        }
        reading.tree += if is_named { ")" } else { "" };
        let end = (*tokens * 2).saturating_sub(1);
        match meaning.effect {
            Effect::Action(action) => vec![reading.log.note(action, start.min(end)..end, &values)],
            Effect::Pass => values,
            Effect::List => vec![values.show()],
            Effect::Unit => vec![().show()],
        }
    }
}
