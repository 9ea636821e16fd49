//! Puts the range of an empty alternative where the tree puts its node.
//!
//! An empty range lies at the end of the token before it, which the descent keeps as `cx.end`. But
//! with `F -> Vis "fn"` on `(   fn`, an empty `Vis` would then lie outside `F`. So a node that is
//! sure to take the next token moves `cx.end` up to that token as it starts.

use ll1_analysis::model::{Id, Operation, Production, RuleKind, Step, Symbol, TokenSet, Variable};
use ll1_analysis::table::Table;
use proc_macro2::TokenStream;

use super::Mode;
use super::function::Writer;

/// How many tails, made by rewriting, are followed to find the node that a mark starts.
const MAX_TAILS: usize = 4;

pub(super) struct EmptyRanges {
    /// The tokens that a rule may leave although they are in its FIRST, because of a guard or a
    /// preference.
    uncertain: TokenSet,
}

impl EmptyRanges {
    /// `None` if no action that reads its range can have an empty one.
    pub(super) fn new(written: &Table, descent: &Table) -> Option<Self> {
        let reads_range = |step: &Step| matches!(step.operation, Operation::Action(action) if written.grammar.actions[action].spanned());
        written.grammar.productions.values().find(|production| {
            written.sets.all_nullable(&production.symbols)
                && production.steps.iter().any(reads_range)
        })?;
        let mut uncertain = TokenSet::default();
        for (id, production) in descent.grammar.productions.iter() {
            if descent.sets.nullable[production.rule] {
                let first = descent.sets.first_of(&production.symbols);
                uncertain |= &match production.guard {
                    Some(_) => first,
                    None => &first - &descent.predicted[id],
                };
            }
        }
        Some(Self { uncertain })
    }
}

impl Writer<'_> {
    /// The statement that moves `cx.end`, if a node starts at `step`.
    pub(super) fn start_node(&self, production: &Production, step: &Step) -> TokenStream {
        let generator = self.generator;
        let (Mode::Parse, Some(ranges)) = (self.mode, &generator.empty_ranges) else {
            return TokenStream::new();
        };
        let Some(symbols) = self.symbols_of_node(production, step) else {
            return TokenStream::new();
        };
        let mark = generator.mark();
        if !generator.table.sets.all_nullable(&symbols) {
            return code!(cx.end = #mark.0;);
        }
        let taken = &generator.table.sets.first_of(&symbols) - &ranges.uncertain;
        if taken.is_empty() {
            return TokenStream::new();
        }
        let lookahead = generator.lookahead(&taken);
        let (next, arm) = (lookahead.expression(), lookahead.arm(None, &taken, None));
        code!(match #next { #arm => cx.end = #mark.0, _ => {} })
    }

    /// The symbols of the outermost node that starts at `step`, if one does.
    fn symbols_of_node(&self, production: &Production, step: &Step) -> Option<Vec<Symbol>> {
        if step.operation != Operation::Mark || !step.inputs.is_empty() {
            return None;
        }
        let start = production
            .steps
            .iter()
            .position(|other| other.output == step.output)?;
        let kind = self.grammar.rules[production.rule].kind;
        if start == 0 && matches!(kind, RuleKind::Written | RuleKind::Instance) {
            return Some(production.symbols.clone());
        }
        let closes = |other: &Step| self.closes(other, step.output, MAX_TAILS);
        let end = production.steps.iter().rposition(closes)?;
        Some(
            production.steps[start..end]
                .iter()
                .filter_map(Step::symbol)
                .collect(),
        )
    }

    /// Whether `step` closes a node at `mark`, or calls a tail that always does.
    fn closes(&self, step: &Step, mark: Variable, tails: usize) -> bool {
        match step.operation {
            Operation::Close(_) => step.inputs == [mark],
            Operation::Rule(tail, _) if tails > 0 => {
                let Some(input) = step.inputs.iter().position(|&input| input == mark) else {
                    return false;
                };
                let closes = |inner: &Step| self.closes(inner, Variable::new(input), tails - 1);
                // Rewriting may have put off an earlier alternative, which ends at the same mark.
                let ends_there = |inner: &Step| {
                    matches!(inner.operation, Operation::Close(_))
                        && inner.inputs.get(1) == Some(&Variable::new(input))
                };
                self.grammar.productions_of(tail).all(|production| {
                    production.steps.iter().any(closes) && !production.steps.iter().any(ends_there)
                })
            }
            _ => false,
        }
    }
}
