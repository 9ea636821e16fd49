//! An analysis in; the bytes that `ll1_runtime`'s `Tables` reads out.
//!
//! The bytes are a run of arrays of numbers, in the order that `Tables::new` takes them.

mod brackets;
mod moves;
mod predict;
mod program;

use std::collections::HashMap;

use crate::analysis::Analysis;
use crate::lexer::Lexer;
use crate::model::{Grammar, Id, Rule, RuleId, RuleKind, Symbol, TokenKind, TokenSet};
use crate::table::Table;

/// A grammar in the form that the table machine runs.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Encoded {
    /// The arrays of numbers.
    pub bytes: Vec<u8>,
    /// Every name and label, end to end.
    pub names: String,
    /// The token automaton; empty if there is none.
    pub scanner: Vec<u8>,
}

impl Encoded {
    /// Encodes [`Analysis::machine`].
    ///
    /// The machine ends on any grammar, but only one with no errors gets the right answers: a
    /// conflict goes to the first of its productions, and a left-recursive rule has an empty row.
    pub fn new(analysis: &Analysis) -> Self {
        let table = analysis.machine();
        let grammar = &table.grammar;
        let predicted = predict::predicted(table);
        let moves = moves::Moves::new(table, &predicted);
        let mut sets = DistinctSets::default();
        let rule_sets = [
            &table.sets.first,
            &table.sets.follow,
            &moves.takes,
            &moves.passes,
        ]
        .map(|rules| sets.add(rules.values()));
        let select = sets.add(table.select.values());

        let mut encoded = Self {
            scanner: analysis
                .lexer
                .as_ref()
                .map(Lexer::encode)
                .unwrap_or_default(),
            ..Self::default()
        };
        encoded.names(grammar);
        encoded.sets(&sets);
        encoded.tokens(&analysis.written);
        encoded.rules(table, &rule_sets);
        encoded.predict(&predict::Predict::new(grammar, &predicted));
        encoded.productions(grammar, &select);
        encoded.array(grammar.nodes.values().map(|node| node.rule.index()));
        encoded.sequences(
            grammar
                .productions
                .values()
                .map(|it| program::compile(grammar, it)),
        );
        encoded
    }

    /// Lends the bytes to the table machine.
    #[cfg(feature = "machine")]
    pub fn tables(&self) -> ll1_runtime::tables::Tables<'_> {
        ll1_runtime::tables::Tables::new(&self.bytes, &self.names, &self.scanner)
    }

    fn names(&mut self, grammar: &Grammar) {
        let tokens = grammar.tokens.values().map(|token| token.name.as_str());
        let rules = grammar.rules.values().map(|rule| rule.name.as_str());
        let labels = grammar
            .nodes
            .values()
            .map(|node| node.label.as_deref().unwrap_or_default());
        let mut offsets = vec![0];
        for name in tokens.chain(rules).chain(labels) {
            self.names.push_str(name);
            offsets.push(self.names.len());
        }
        self.numbers(&offsets);
    }

    fn tokens(&mut self, written: &Table) {
        let tokens = &written.grammar.tokens;
        self.array(
            tokens
                .values()
                .map(|token| usize::from(is_literal(token.kind))),
        );
        let closers = brackets::closers(&written.grammar);
        self.array(closers.values().copied().map(optional));
        let closing: TokenSet = closers.values().flatten().copied().collect();
        self.array(
            tokens
                .ids()
                .map(|token| usize::from(closing.contains(token))),
        );
    }

    fn rules(&mut self, table: &Table, sets: &[Vec<usize>]) {
        let grammar = &table.grammar;
        let named: Vec<_> = grammar
            .rules
            .iter()
            .take_while(|(_, rule)| rule.kind.is_named())
            .collect();
        self.numbers(&[named.len()]);
        self.array(grammar.entries.iter().map(|entry| entry.index()));
        self.array(table.sets.nullable.values().map(|&it| usize::from(it)));
        sets.iter().for_each(|sets| self.numbers(sets));
        let ids = named
            .iter()
            .map(|(id, rule)| (rule.name.as_str(), *id))
            .collect();
        self.array(
            grammar
                .rules
                .values()
                .map(|rule| optional(named_rule(grammar, rule, &ids))),
        );
        self.array(moves::shortest(grammar).values().copied().map(optional));
    }

    fn predict(&mut self, predict: &predict::Predict) {
        self.numbers(&predict.rule_row);
        self.numbers(&predict.rule_choices);
        self.array(predict.rows.iter().map(|row| row.token));
        self.sequences(predict.rows.iter().map(|row| row.cells.clone()));
        self.numbers(&predict.choices);
    }

    fn productions(&mut self, grammar: &Grammar, select: &[usize]) {
        let productions = || grammar.productions.values();
        self.array(productions().map(|production| production.rule.index()));
        self.numbers(select);
        self.array(productions().map(|production| optional(production.guard)));
        let code = |symbol: &Symbol| match symbol {
            Symbol::Token(token) => token.index() << 1,
            Symbol::Rule(rule) => rule.index() << 1 | 1,
        };
        self.sequences(
            productions().map(|production| production.symbols.iter().map(code).collect()),
        );
    }

    /// Writes where each sequence starts, and then all their numbers.
    fn sequences(&mut self, sequences: impl Iterator<Item = Vec<usize>>) {
        let (mut offsets, mut numbers) = (vec![0], Vec::new());
        for mut sequence in sequences {
            numbers.append(&mut sequence);
            offsets.push(numbers.len());
        }
        self.numbers(&offsets);
        self.numbers(&numbers);
    }

    fn sets(&mut self, distinct: &DistinctSets) {
        self.sequences(distinct.sets.iter().map(|set| {
            let mut bytes = Vec::new();
            for token in set.iter().map(Id::index) {
                bytes.resize(token / 8 + 1, 0);
                bytes[token / 8] |= 1 << (token % 8);
            }
            bytes
        }));
    }

    fn array(&mut self, numbers: impl Iterator<Item = usize>) {
        self.numbers(&numbers.collect::<Vec<_>>());
    }

    fn numbers(&mut self, numbers: &[usize]) {
        let shift = match numbers.iter().max() {
            None | Some(..=0xff) => 0,
            Some(..=0xffff) => 1,
            Some(_) => 2,
        };
        self.bytes.push(shift);
        self.bytes.extend((numbers.len() as u32).to_le_bytes());
        for &number in numbers {
            self.bytes
                .extend_from_slice(&(number as u32).to_le_bytes()[..1 << shift]);
        }
    }
}

/// The distinct token sets, so that each is stored once.
#[derive(Default)]
struct DistinctSets<'a> {
    sets: Vec<&'a TokenSet>,
    numbers: HashMap<&'a TokenSet, usize>,
}

impl<'a> DistinctSets<'a> {
    /// The number of each set.
    fn add(&mut self, sets: impl Iterator<Item = &'a TokenSet>) -> Vec<usize> {
        sets.map(|set| {
            *self.numbers.entry(set).or_insert_with(|| {
                self.sets.push(set);
                self.sets.len() - 1
            })
        })
        .collect()
    }
}

/// The named rule of which `rule` is a whole use: itself, the template of an instance `T<X>`, or
/// the rule that `E@2` copies for a precedence floor.
fn named_rule(grammar: &Grammar, rule: &Rule, ids: &HashMap<&str, RuleId>) -> Option<RuleId> {
    let owner = &grammar.rules[rule.owner];
    let is_whole = match rule.kind {
        RuleKind::Written | RuleKind::Template | RuleKind::Instance => true,
        RuleKind::Rewritten => rule
            .name
            .rsplit_once('@')
            .is_some_and(|(name, _)| name == owner.name),
        _ => false,
    };
    let name = match owner.kind {
        RuleKind::Instance => owner.name.split('<').next()?,
        _ => &owner.name,
    };
    ids.get(name).copied().filter(|_| is_whole)
}

fn is_literal(kind: TokenKind) -> bool {
    matches!(
        kind,
        TokenKind::Literal | TokenKind::Spelled | TokenKind::Extern { literal: true, .. }
    )
}

/// 0 for none, and otherwise the index plus one.
fn optional(id: Option<impl Id>) -> usize {
    id.map_or(0, |id| id.index() + 1)
}
