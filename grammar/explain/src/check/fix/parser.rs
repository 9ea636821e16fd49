//! A table and a sentence in; whether a parser that honours its preferences accepts it out.
//!
//! The table may have guards and conflicts that are yet to be mended. Each way through them is tried.

use std::collections::HashMap;

use ll1_analysis::model::{Grammar, IdVec, ProductionId, Symbol, Token, TokenId, TokenKind};
use ll1_analysis::table::Table;

use crate::evidence::MAX_DERIVATION;

pub(super) enum Parse {
    /// With a leftmost derivation, and whether the parser had no other way to go.
    Accepted(Vec<ProductionId>, bool),
    Rejected,
    /// The steps ran out.
    Unsure,
}

/// Parses sentences that are in the tokens of another version of its grammar.
pub(super) struct Parser<'a> {
    table: &'a Table,
    tokens: IdVec<TokenId, Option<TokenId>>,
    /// The predictions made so far, in all sentences.
    pub(super) steps: usize,
}

/// One way through the table.
#[derive(Clone)]
struct Attempt {
    stack: Vec<Symbol>,
    derivation: Vec<ProductionId>,
    read: usize,
}

impl<'a> Parser<'a> {
    pub(super) fn new(table: &'a Table, old: &Grammar) -> Self {
        fn key(token: &Token) -> (&str, u8) {
            let sort = match token.kind {
                TokenKind::End => 0,
                TokenKind::Literal | TokenKind::Spelled => 1,
                TokenKind::Extern { literal: true, .. } => 1,
                TokenKind::Pattern(_) | TokenKind::Layout | TokenKind::Extern { .. } => 2,
            };
            (&token.name, sort)
        }
        let tokens = table.grammar.tokens.iter();
        let ids: HashMap<_, _> = tokens.map(|(id, it)| (key(it), id)).collect();
        Self {
            table,
            tokens: old.tokens.map(|it| ids.get(&key(it)).copied()),
            steps: 0,
        }
    }

    pub(super) fn parse(&mut self, sentence: &[TokenId]) -> Parse {
        let grammar = &self.table.grammar;
        let tokens: Option<Vec<_>> = sentence.iter().map(|&it| self.tokens[it]).collect();
        let Some(tokens) = tokens else {
            return Parse::Rejected;
        };
        let start = |&entry| Attempt {
            stack: vec![Symbol::Rule(entry)],
            derivation: Vec::new(),
            read: 0,
        };
        let mut attempts: Vec<_> = grammar.entries.iter().rev().map(start).collect();
        let (limit, mut is_forced) = (self.steps + MAX_DERIVATION, true);
        while let Some(mut attempt) = attempts.pop() {
            let next = tokens.get(attempt.read).copied().unwrap_or(grammar.end());
            match attempt.stack.pop() {
                None if next == grammar.end() => {
                    return Parse::Accepted(attempt.derivation, is_forced);
                }
                Some(Symbol::Token(token)) if token == next => {
                    attempt.read += 1;
                    attempts.push(attempt);
                }
                None | Some(Symbol::Token(_)) => {}
                Some(Symbol::Rule(_)) if self.steps >= limit => return Parse::Unsure,
                Some(Symbol::Rule(rule)) => {
                    let choices = self.table.choices(rule, next);
                    self.steps += choices.len();
                    is_forced &= choices.len() < 2;
                    let copies = std::iter::repeat_n(attempt, choices.len());
                    for (mut attempt, id) in copies.zip(choices) {
                        let symbols = grammar.productions[id].symbols.iter();
                        attempt.stack.extend(symbols.rev());
                        attempt.derivation.push(id);
                        // This ends left recursion, unless the rule can derive just itself.
                        let sets = &self.table.sets;
                        let needed = attempt.stack.iter().filter(|&&it| !sets.is_nullable(it));
                        if is_forced || attempt.read + needed.count() <= tokens.len() {
                            attempts.push(attempt);
                        }
                    }
                }
            }
        }
        Parse::Rejected
    }
}
