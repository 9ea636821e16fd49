//! Encodes a grammar as the bytes that `ll1_runtime`'s `Tables` reads.
//!
//! The bytes are a run of arrays of numbers, one for each [`Array`].

mod brackets;
mod moves;
mod phrases;
mod predict;
mod program;
mod writer;

use ll1_encoding::Array;
use ll1_syntax::collect::CollectVec;

use self::writer::{Writer, optional};
use crate::analysis::Analysis;
use crate::graph::Components;
use crate::lexer::Lexer;
use crate::model::{Grammar, Id, RuleId, Symbol, TokenKind, TokenSet};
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
        let mut out = Writer::default();
        write_names(&mut out, grammar);
        phrases::write(&mut out, analysis);
        write_tokens(&mut out, &analysis.written);
        write_named_rules(&mut out, &analysis.written);
        write_rules(&mut out, table, &moves);
        write_predict(&mut out, predict::Predict::new(grammar, &predicted));
        write_productions(&mut out, table);
        for node in grammar.nodes.values() {
            out.push(Array::NodeRule, node.rule.index());
        }
        let (bytes, names) = out.finish();
        let scanner = analysis.lexer.as_ref().map(Lexer::encode);
        Self {
            bytes,
            names,
            scanner: scanner.unwrap_or_default(),
        }
    }

    /// Lends the bytes to the table machine.
    #[cfg(feature = "machine")]
    pub fn tables(&self) -> ll1_runtime::tables::Tables<'_> {
        ll1_runtime::tables::Tables::new(&self.bytes, &self.names, &self.scanner)
    }
}

fn write_names(out: &mut Writer, grammar: &Grammar) {
    for token in grammar.tokens.values() {
        out.name(&token.name);
    }
    for rule in grammar.rules.values() {
        out.name(&rule.name);
    }
    for node in grammar.nodes.values() {
        out.name(node.label.as_deref().unwrap_or_default());
    }
}

fn write_tokens(out: &mut Writer, written: &Table) {
    let closers = brackets::closers(written);
    let closing: TokenSet = closers.values().flatten().copied().collect();
    for (id, token) in written.grammar.tokens.iter() {
        out.push(Array::TokenIsLiteral, is_literal(token.kind).into());
        out.push(Array::TokenCloser, optional(closers[id]));
        out.push(Array::TokenCloses, closing.contains(id).into());
    }
}

fn write_named_rules(out: &mut Writer, written: &Table) {
    let grammar = &written.grammar;
    // The instances of a template make nodes of one rule.
    let mut corners = grammar.rules.map(|_| Vec::new());
    for (rule, own) in written.sets.left_corners(grammar).iter() {
        let originals = own.iter().map(|&corner| original(grammar, corner));
        corners[original(grammar, rule)].extend(originals);
    }
    let components = Components::new(&corners);
    for (id, rule) in grammar.rules.iter() {
        if rule.kind.is_named() {
            out.push(Array::NamedRuleWraps, components.is_cyclic(id).into());
        }
    }
}

fn write_rules(out: &mut Writer, table: &Table, moves: &moves::Moves) {
    let grammar = &table.grammar;
    for entry in &grammar.entries {
        out.push(Array::Entries, entry.index());
    }
    let shortest = moves::shortest(grammar);
    for id in grammar.rules.ids() {
        out.push(Array::RuleNullable, table.sets.nullable[id].into());
        out.push_set(Array::RuleFirst, &table.sets.first[id]);
        out.push_set(Array::RuleFollow, &table.sets.follow[id]);
        out.push_set(Array::RuleTakes, &moves.takes[id]);
        out.push_set(Array::RulePasses, &moves.passes[id]);
        out.push(Array::RuleNamed, optional(named_rule(grammar, id)));
        out.push(Array::RuleShortest, optional(shortest[id]));
    }
}

fn write_predict(out: &mut Writer, predict: predict::Predict) {
    out.extend(Array::RuleRow, &predict.rule_row);
    out.extend(Array::RuleChoices, &predict.rule_choices);
    out.extend(Array::Choices, &predict.choices);
    for row in &predict.rows {
        out.push(Array::RowToken, row.token);
        out.push_list(Array::RowOffsets, Array::Cells, &row.cells);
    }
}

fn write_productions(out: &mut Writer, table: &Table) {
    let code = |symbol: &Symbol| match symbol {
        Symbol::Token(token) => token.index() << 1,
        Symbol::Rule(rule) => rule.index() << 1 | 1,
    };
    for (id, production) in table.grammar.productions.iter() {
        out.push(Array::ProductionRule, production.rule.index());
        out.push_set(Array::ProductionSelect, &table.select[id]);
        out.push(Array::ProductionGuard, optional(production.guard));
        let symbols = production.symbols.iter().map(code).collect_vec();
        out.push_list(Array::SymbolOffsets, Array::Symbols, &symbols);
        let program = program::compile(&table.grammar, production);
        out.push_list(Array::ProgramOffsets, Array::Programs, &program);
    }
}

/// The named rule of which `rule` is a whole use, and not a part or a tail.
fn named_rule(grammar: &Grammar, rule: RuleId) -> Option<RuleId> {
    let original = original(grammar, rule);
    grammar.rules[original].kind.is_named().then_some(original)
}

/// The rule that `rule` is a copy or an instance of, or else `rule` itself.
fn original(grammar: &Grammar, mut rule: RuleId) -> RuleId {
    while let Some(copied) = grammar.rules[rule].copy_of {
        rule = copied;
    }
    rule
}

fn is_literal(kind: TokenKind) -> bool {
    matches!(
        kind,
        TokenKind::Literal | TokenKind::Spelled | TokenKind::Extern { literal: true, .. }
    )
}
