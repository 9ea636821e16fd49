//! Makes a [`Definition`](ll1_syntax::Definition) of each rule about tokens.

use std::collections::HashSet;
use std::ops::Range;

use ll1_syntax::MAX_NESTING;
use ll1_syntax::settings::Notation;
use ll1_syntax::{Alternative, Term, TermKind};

use super::expression::{Branch, Expression, Rule, Shape, branches_by_name};
use crate::by_name::ByName;
use crate::read::{MAX_EXPANSION, Reader};
use crate::words::{QUOTED_EPSILON, is_epsilon};

pub(super) struct Terms<'r, 'a> {
    reader: &'r mut Reader<'a>,
    rules: ByName<Vec<&'r Branch>>,
    /// The token that each of these literals is another way to write.
    pub aliases: ByName<&'r str>,
    /// The precedence level of each operator.
    pub levels: ByName<usize>,
    /// In ANTLR, every token: what `.` and `~` choose from.
    pub vocabulary: Option<Vec<Shape>>,
}

impl<'r, 'a> Terms<'r, 'a> {
    pub fn new(reader: &'r mut Reader<'a>, rules: &'r [Rule]) -> Self {
        Self {
            reader,
            rules: branches_by_name(rules),
            aliases: ByName::default(),
            levels: ByName::default(),
            vocabulary: None,
        }
    }

    pub fn define(&mut self, rule: &Rule) {
        let alternatives = self.alternatives(&rule.branches);
        self.note_name(&rule.name, rule.name_at.clone());
        let name = self.reader.name(&rule.name, rule.name_at.clone());
        self.reader.define(name, alternatives, rule.at.clone());
    }

    fn note_name(&mut self, name: &str, at: Range<usize>) {
        let names = &mut self.reader.syntax.style.names;
        if !names.contains_key(name) {
            names.insert(name.to_owned(), self.reader.page.typed(at).to_owned());
        }
    }

    fn alternatives(&mut self, branches: &[Branch]) -> Vec<Alternative> {
        let mut alternatives = Vec::new();
        for branch in branches {
            if let [
                only @ Expression {
                    shape: Shape::Set(_) | Shape::Except(_),
                    ..
                },
            ] = &branch.items[..]
                && self.vocabulary.is_none()
            {
                alternatives.append(&mut self.spelled_out(only));
                continue;
            }
            let alone = branch.items.len() == 1;
            let mut terms = Vec::new();
            for item in &branch.items {
                if !self.is_nothing(item, alone) {
                    terms.push(self.term(item));
                } else if alone {
                    self.reader.syntax.style.epsilon =
                        self.reader.page.typed(item.at.clone()).to_owned();
                }
            }
            let mut alternative = self.reader.alternative(terms, branch.at.clone());
            alternative.label = branch
                .label
                .clone()
                .map(|at| self.reader.name(&self.reader.page.text[at.clone()], at));
            if let Some((name, at)) = &branch.level {
                alternative.level = self.levels.get(name).copied();
                if alternative.level.is_none() {
                    self.reader.error(
                        at.clone(),
                        format!("`{name}` has no precedence"),
                        "list it after `%left`, `%right` or `%nonassoc`",
                    );
                }
            }
            alternatives.push(alternative);
        }
        alternatives
    }

    fn is_nothing(&self, expression: &Expression, alone: bool) -> bool {
        let set = self.reader.settings.epsilon.as_deref();
        // The tools have no word for ε, and `EMPTY` or `LAMBDA` may well be a keyword there.
        let is_tool = matches!(
            self.reader.syntax.style.notation,
            Some(Notation::Antlr | Notation::Yacc | Notation::Pgen)
        );
        match &expression.shape {
            Shape::Literal(text) => text.is_empty() || alone && !is_tool && text == QUOTED_EPSILON,
            Shape::Name(name) if self.rules.contains(name) => false,
            Shape::Name(name) if set == Some(name) || name == "ε" => true,
            Shape::Name(name) => {
                alone
                    && set.is_none()
                    && !self.reader.terminals.contains(name)
                    && is_epsilon(name)
                    && !(is_tool && name.is_ascii() && name != "epsilon")
            }
            _ => false,
        }
    }

    fn term(&mut self, expression: &Expression) -> Term {
        let at = expression.at.clone();
        let name = match &expression.shape {
            Shape::Name(name) => {
                self.note_name(name, at.clone());
                name.as_str()
            }
            Shape::Literal(text) => match self.aliases.get(text.as_str()) {
                Some(name) => name,
                None => {
                    let spelling = self.reader.page.typed(at.clone()).to_owned();
                    self.reader
                        .syntax
                        .style
                        .literals
                        .entry(text.clone())
                        .or_insert(spelling);
                    return self.reader.term(TermKind::Literal(text.clone()), at);
                }
            },
            Shape::Group(branches) => {
                let alternatives = self.alternatives(branches);
                return self.reader.group(alternatives, at);
            }
            Shape::Repeat {
                inner,
                count,
                operator,
                ..
            } => {
                let inner = self.term(inner);
                return self.reader.repeat(inner, *count, operator.clone(), at);
            }
            Shape::Set(_) | Shape::Except(_) => {
                let alternatives = match self.other_tokens(expression) {
                    Some(alternatives) => alternatives,
                    None => self.spelled_out(expression),
                };
                return self.reader.group(alternatives, at);
            }
        };
        self.reader.term(
            TermKind::Name(self.reader.name(name, at.clone()), Vec::new()),
            at,
        )
    }

    /// One alternative for each token that ANTLR's `.` or `~(A | 'b')` matches.
    fn other_tokens(&mut self, expression: &Expression) -> Option<Vec<Alternative>> {
        let vocabulary = self
            .vocabulary
            .as_ref()
            .filter(|all| all.len() <= MAX_EXPANSION)?;
        let mut excluded = Vec::new();
        match &expression.shape {
            Shape::Except(pair) => match &pair[1].shape {
                Shape::Group(branches) => {
                    for branch in branches {
                        let [only] = &branch.items[..] else {
                            return None;
                        };
                        excluded.push(self.token_of(&only.shape)?);
                    }
                }
                shape => excluded.push(self.token_of(shape)?),
            },
            _ if &self.reader.page.text[expression.at.clone()] == "." => {}
            _ => return None,
        }
        let mut kept = vocabulary.clone();
        kept.retain(|shape| {
            self.token_of(shape)
                .is_some_and(|key| !excluded.contains(&key))
        });
        let mut alternatives = Vec::new();
        for shape in kept {
            let kind = match shape {
                Shape::Name(name) => {
                    TermKind::Name(self.reader.name(name, expression.at.clone()), Vec::new())
                }
                Shape::Literal(text) => TermKind::Literal(text),
                _ => continue,
            };
            let term = self.reader.term(kind, expression.at.clone());
            alternatives.push(self.reader.alternative(vec![term], expression.at.clone()));
        }
        (!alternatives.is_empty()).then_some(alternatives)
    }

    /// The token that `shape` stands for, and whether that is a literal.
    fn token_of(&self, shape: &Shape) -> Option<(String, bool)> {
        match shape {
            Shape::Name(name) if !self.rules.contains(name) => Some((name.clone(), false)),
            Shape::Literal(text) => Some(match self.aliases.get(text.as_str()) {
                Some(&name) => (name.to_owned(), false),
                None => (text.clone(), true),
            }),
            _ => None,
        }
    }

    /// One alternative for each text of a class or an exception.
    fn spelled_out(&mut self, expression: &Expression) -> Vec<Alternative> {
        let at = expression.at.clone();
        let is_antlr = self.reader.syntax.style.notation == Some(Notation::Antlr);
        let mut fuel = MAX_EXPANSION;
        let Some(texts) = self
            .texts(expression, 0, &mut fuel)
            .filter(|texts| !texts.is_empty() && !is_antlr)
        else {
            let message = match expression.shape {
                _ if is_antlr => {
                    format!(
                        "in a parser rule, `.`, `~` or a range must stand for 1 to {MAX_EXPANSION} tokens"
                    )
                }
                Shape::Set(_) => format!(
                    "a class in a syntax rule must hold from 1 to {MAX_EXPANSION} characters"
                ),
                _ => "an exception in a syntax rule is supported only between lists of terminals"
                    .to_owned(),
            };
            self.reader.error(
                at.clone(),
                message,
                "list the terminals that may come, or move this into a token's rule",
            );
            return vec![self.reader.alternative(Vec::new(), at)];
        };
        let literal = |text| {
            self.reader.alternative(
                vec![self.reader.term(TermKind::Literal(text), at.clone())],
                at.clone(),
            )
        };
        texts.into_iter().map(literal).collect()
    }

    /// The texts that `expression` matches, if each is one terminal.
    fn texts(
        &self,
        expression: &Expression,
        depth: usize,
        fuel: &mut usize,
    ) -> Option<Vec<String>> {
        *fuel = fuel.checked_sub(1).filter(|_| depth < MAX_NESTING)?;
        let branches: Vec<_> = match &expression.shape {
            Shape::Literal(text) => return Some(vec![text.clone()]),
            Shape::Set(set) => {
                let texts = set.texts(*fuel)?;
                *fuel -= texts.len();
                return Some(texts);
            }
            Shape::Except(pair) => {
                let mut texts = self.texts(&pair[0], depth + 1, fuel)?;
                let left_out: HashSet<_> =
                    self.texts(&pair[1], depth + 1, fuel)?.into_iter().collect();
                texts.retain(|text| !left_out.contains(text));
                return Some(texts);
            }
            Shape::Repeat { .. } => return None,
            Shape::Name(name) if self.reader.broken.contains(name) => {
                return Some(vec![name.clone()]);
            }
            Shape::Name(name) => self
                .rules
                .get(name.as_str())
                .filter(|branches| branches.len() <= *fuel)?
                .clone(),
            Shape::Group(branches) => branches.iter().collect(),
        };
        let mut texts = Vec::new();
        for branch in branches {
            let [only] = &branch.items[..] else {
                return None;
            };
            texts.append(&mut self.texts(only, depth + 1, fuel)?);
        }
        let mut seen = HashSet::new();
        texts.retain(|text| seen.insert(text.clone()));
        Some(texts)
    }
}
