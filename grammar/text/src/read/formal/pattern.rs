//! Rules about characters in; a regex for each out.

use std::collections::HashMap;
use std::ops::Range;

use ll1_syntax::MAX_NESTING;
use ll1_syntax::TokenDeclaration;

use super::expression::{Branch, Expression, Rule, Shape, branches_by_name};
use super::parse::{Parsed, Reported};
use super::set::{Set, escaped};
use crate::read::{MAX_PATTERN_TEXT, Reader};

/// Reports, in Wirth's manner, leave this name undefined and mean any character by it.
pub(super) fn means_any_character(name: &str) -> bool {
    ["character", "char", "anychar", "any_character"]
        .iter()
        .any(|known| known.eq_ignore_ascii_case(name))
}

#[derive(Clone)]
struct Piece {
    regex: String,
    binding: Binding,
    /// What it matches, if that is always one character.
    set: Option<Set>,
}

/// How tightly a regex holds together, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Choice,
    Sequence,
    Atom,
}

impl Piece {
    fn of(set: Set) -> Self {
        Self {
            regex: set.regex(),
            binding: Binding::Atom,
            set: Some(set),
        }
    }

    fn at_least(&self, binding: Binding) -> String {
        if self.binding < binding {
            format!("(?:{})", self.regex)
        } else {
            self.regex.clone()
        }
    }
}

enum State {
    Open,
    Done(Piece),
    Failed,
}

pub(super) struct Patterns<'r, 'a> {
    reader: &'r mut Reader<'a>,
    rules: HashMap<&'r str, Vec<&'r Branch>>,
    states: HashMap<&'r str, State>,
    depth: usize,
    /// The bytes that fragments have been expanded to so far.
    spent: usize,
    /// The quote that ends the sequence being read, which an undefined `character` leaves out.
    closing: Option<Set>,
}

impl<'r, 'a> Patterns<'r, 'a> {
    pub fn new(reader: &'r mut Reader<'a>, rules: &'r [Rule]) -> Self {
        Self {
            reader,
            rules: branches_by_name(rules),
            states: HashMap::new(),
            depth: 0,
            spent: 0,
            closing: None,
        }
    }

    /// Declares `rule`, with all the definitions of its name, as a token.
    pub fn token(&mut self, rule: &'r Rule) {
        let piece = self.named(&rule.name, rule.name_at.clone());
        self.declare(piece, Some(rule), rule.at.clone());
    }

    /// Declares `branches` as the token `rule`, or with no rule as text to skip.
    pub fn part(&mut self, branches: Vec<&'r Branch>, rule: Option<&Rule>, at: Range<usize>) {
        let piece = self.choice(branches);
        self.declare(piece, rule, at);
    }

    fn declare(&mut self, piece: Parsed<Piece>, rule: Option<&Rule>, at: Range<usize>) {
        if let Ok(piece) = piece {
            let name = rule.map(|rule| self.reader.name(&rule.name, rule.name_at.clone()));
            let regex = self.reader.name(piece.regex, at);
            self.reader
                .syntax
                .tokens
                .push(TokenDeclaration::new(name, regex));
        }
    }

    fn fail<T>(&mut self, at: Range<usize>, message: String, help: &str) -> Parsed<T> {
        self.reader.error(at, message, help);
        Err(Reported)
    }

    fn named(&mut self, name: &'r str, at: Range<usize>) -> Parsed<Piece> {
        let piece = match (self.states.get(name), self.rules.get(name)) {
            _ if self.spent > MAX_PATTERN_TEXT => return Err(Reported),
            _ if self.reader.broken.contains(name) => return Err(Reported),
            (Some(State::Failed), _) => return Err(Reported),
            (Some(State::Done(piece)), _) => piece.clone(),
            (Some(State::Open), _) => {
                let message =
                    format!("a recursive token is not supported: `{name}` contains itself");
                let help = "a token is a regular expression; in a macro, `token … then` can scan \
                            nested text";
                return self.fail(at, message, help);
            }
            (None, None) if name == "EOF" => {
                return self.fail(
                    at,
                    "`EOF` within a token is not supported".to_owned(),
                    "take it out: the end of input ends any token",
                );
            }
            (None, None) if means_any_character(name) => {
                let any = Set::any().without(&Set::range('\n', '\n'));
                Piece::of(self.closing.iter().fold(any, Set::without))
            }
            (None, None) => {
                return self.fail(
                    at,
                    format!("there is no rule `{name}` for this token to use"),
                    "define it, or put it in quotes to match that very text",
                );
            }
            (None, Some(branches)) => {
                let branches = branches.clone();
                self.states.insert(name, State::Open);
                let piece = self.choice(branches);
                self.states.insert(
                    name,
                    piece
                        .as_ref()
                        .map_or(State::Failed, |piece| State::Done(piece.clone())),
                );
                piece?
            }
        };
        self.spent += piece.regex.len();
        if self.spent > MAX_PATTERN_TEXT {
            return self.fail(
                at,
                format!("the tokens' patterns come to more than {MAX_PATTERN_TEXT} bytes"),
                "each use of a fragment copies it; use fewer levels of fragments",
            );
        }
        Ok(piece)
    }

    fn choice(&mut self, branches: Vec<&'r Branch>) -> Parsed<Piece> {
        let mut pieces = branches
            .into_iter()
            .map(|branch| self.sequence(&branch.items))
            .collect::<Parsed<Vec<_>>>()?;
        if pieces.len() == 1 {
            return Ok(pieces.remove(0));
        }
        Ok(
            match pieces
                .iter()
                .map(|piece| piece.set.clone())
                .collect::<Option<Vec<_>>>()
            {
                Some(sets) => Piece::of(Set::union(sets)),
                None => {
                    let regex = pieces
                        .iter()
                        .map(|piece| piece.regex.as_str())
                        .collect::<Vec<_>>()
                        .join("|");
                    Piece {
                        regex,
                        binding: Binding::Choice,
                        set: None,
                    }
                }
            },
        )
    }

    fn sequence(&mut self, items: &'r [Expression]) -> Parsed<Piece> {
        if let [only] = items {
            return self.expression(only);
        }
        if let Some(Shape::Literal(last)) = items.last().map(|last| &last.shape) {
            self.closing = Set::single(last);
        }
        let parts = items
            .iter()
            .map(|item| Ok(self.expression(item)?.at_least(Binding::Sequence)));
        Ok(Piece {
            regex: parts.collect::<Parsed<_>>()?,
            binding: Binding::Sequence,
            set: None,
        })
    }

    fn expression(&mut self, expression: &'r Expression) -> Parsed<Piece> {
        if self.depth > MAX_NESTING {
            self.reader.too_deep(expression.at.clone());
            return Err(Reported);
        }
        self.depth += 1;
        let piece = self.shape(&expression.shape, expression.at.clone());
        self.depth -= 1;
        piece
    }

    fn shape(&mut self, shape: &'r Shape, at: Range<usize>) -> Parsed<Piece> {
        match shape {
            Shape::Literal(text) => {
                let set = Set::single(text);
                let binding = if set.is_some() {
                    Binding::Atom
                } else {
                    Binding::Sequence
                };
                Ok(Piece {
                    regex: text.chars().map(escaped).collect(),
                    binding,
                    set,
                })
            }
            Shape::Name(name) => self.named(name, at),
            Shape::Set(set) => Ok(Piece::of(set.clone())),
            Shape::Group(branches) => self.choice(branches.iter().collect()),
            Shape::Repeat {
                inner, count, lazy, ..
            } => {
                let inner = self.expression(inner)?.at_least(Binding::Atom);
                let regex = format!("{inner}{count}{}", if *lazy { "?" } else { "" });
                Ok(Piece {
                    regex,
                    binding: Binding::Sequence,
                    set: None,
                })
            }
            Shape::Except(pair) => match (
                self.expression(&pair[0])?.set,
                self.expression(&pair[1])?.set,
            ) {
                (Some(all), Some(some)) => Ok(Piece::of(all.without(&some))),
                _ => self.fail(
                    at,
                    "an exception of more than single characters is not supported in a token"
                        .to_owned(),
                    "write what may come instead of what may not",
                ),
            },
        }
    }
}
