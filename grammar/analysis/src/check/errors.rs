//! Finds the errors, and leaves out those that only follow from another.
//!
//! `S -> S a | b` has a conflict on `b`, but to report it beside the left recursion would send the
//! user after two errors where there is one. So such a cell is listed under its cause instead.

use ll1_syntax::Syntax;
use ll1_syntax::map::Map;
use ll1_syntax::order::OrderBy;
use ll1_syntax::source::{Sources, Span};

use super::conflict::{ConflictKind, conflicts, is_left_recursive};
use super::problem::{Problem, ProblemKind};
use super::{duplicate, group, preference, recursion, repetition, unproductive};
use crate::graph::Components;
use crate::model::{IdVec, ProductionId, RuleId, RuleKind, Symbol};
use crate::table::Table;

/// Every error, in the order of the text.
pub(crate) fn find_errors(
    syntax: &Syntax,
    sources: &Sources,
    written: &Table,
    table: &Table,
) -> Vec<Problem> {
    let mut errors = unproductive::find(&written.grammar);
    errors.append(&mut duplicate::find(syntax, sources, &written.grammar));
    errors.append(&mut repetition::find(written));
    let mut causes = Causes::new(table, &errors);
    causes.add_cycles(&mut errors);

    for cell in table.conflicts() {
        let own = cell.productions.iter().find_map(|&id| causes.of(id));
        if let Some(index) = own.or(causes.hidden[cell.rule]) {
            errors[index].cells.push((cell.rule, cell.token));
        }
    }
    let is_judged = |id| causes.is_judged(id);
    errors.append(&mut preference::find_never_chosen(table, &is_judged));
    let mut others = conflicts(table, &|id| causes.of(id).is_none());
    others.retain(|conflict| {
        conflict.kind == ConflictKind::FirstFirst || causes.hidden[conflict.rule].is_none()
    });
    errors.append(&mut group::by_cause(table, others));
    errors.order_by(|error| error.span);
    errors
}

/// The errors that account for conflicts, as indices into the list of errors.
struct Causes<'a> {
    table: &'a Table,
    corners: Components<RuleId>,
    /// For each duplicate alternative, its error.
    copies: Map<Span, usize>,
    /// For each rule, the error that accounts for all of its conflicts.
    rules: IdVec<RuleId, Option<usize>>,
    /// For each rule on a cycle of left recursion, the cycle's error.
    cycles: IdVec<RuleId, Option<usize>>,
    /// For `N` in `S -> N S x` with `N` nullable, and for the nullable rules within `N`, the
    /// cycle's error. They are followed by their own first tokens because of that cycle.
    hidden: IdVec<RuleId, Option<usize>>,
}

impl<'a> Causes<'a> {
    fn new(table: &'a Table, errors: &[Problem]) -> Self {
        let grammar = &table.grammar;
        // Spans stand for rules here, so that one error covers every instance of a template.
        let (mut copies, mut whole, mut lists) = (Map::new(), Map::new(), Map::new());
        for (index, error) in errors.iter().enumerate() {
            match &error.kind {
                ProblemKind::Unproductive { rules, .. } => {
                    for &rule in rules {
                        whole.insert(grammar.rules[rule].span, index);
                    }
                }
                ProblemKind::EmptyRepetition { rule, .. } => {
                    let list = &grammar.rules[*rule];
                    lists.insert(list.span, index);
                    // Rewriting can spread the repetition over the whole of its rule.
                    if list.rewrite {
                        whole.insert(grammar.rules[list.owner].span, index);
                    }
                }
                _ => {
                    copies.insert(error.span, index);
                }
            }
        }
        let none = grammar.rules.map(|_| None);
        let mut rules = none.clone();
        for (id, rule) in grammar.rules.iter() {
            let as_list = match rule.kind {
                RuleKind::Items | RuleKind::More => lists.get(&rule.span),
                _ => None,
            };
            let owner = &grammar.rules[rule.owner];
            rules[id] = as_list.or(whole.get(&owner.span)).copied();
        }
        Self {
            table,
            corners: Components::new(&table.sets.left_corners(grammar)),
            copies,
            rules,
            cycles: none.clone(),
            hidden: none,
        }
    }

    /// Adds an error for each cycle of left recursion that has none yet.
    fn add_cycles(&mut self, errors: &mut Vec<Problem>) {
        let (table, cycles) = (self.table, self.corners.cycles());
        if cycles.is_empty() {
            return;
        }
        let mut by_rule = table.grammar.rules.map(|_| Vec::new());
        for conflict in conflicts(table, &|id| self.copy_error(id).is_none()) {
            by_rule[conflict.rule].push(conflict);
        }
        let mut by_span = Map::new();
        for rules in cycles {
            let cycle = recursion::cycle(table, &self.corners, &rules, &by_rule);
            let span = table.grammar.productions[cycle.productions[0]].span;
            let is_covered = rules.iter().all(|&rule| self.rules[rule].is_some());
            let index = match (self.rules[rules[0]], by_span.get(&span)) {
                (Some(index), _) if is_covered => index,
                (_, Some(&index)) => index,
                _ => errors.len(),
            };
            for rule in rules {
                self.cycles[rule] = Some(index);
            }
            for &id in &cycle.productions {
                self.mark_hidden(id, index);
            }
            if index == errors.len() {
                by_span.insert(span, index);
                errors.push(Problem::new(span, ProblemKind::LeftRecursion(cycle)));
            }
        }
    }

    /// Puts what stands before the recursive symbol of a production down to the error `index`.
    fn mark_hidden(&mut self, id: ProductionId, index: usize) {
        let (grammar, sets) = (&self.table.grammar, &self.table.sets);
        let production = &grammar.productions[id];
        let mut pending = sets.leading(&production.symbols).to_vec();
        while let Some(symbol) = pending.pop() {
            if matches!(symbol, Symbol::Rule(inner) if self.corners.together(inner, production.rule))
            {
                break;
            }
        }
        while let Some(symbol) = pending.pop() {
            if let Symbol::Rule(rule) = symbol
                && sets.nullable[rule]
                && self.hidden[rule].is_none()
            {
                self.hidden[rule] = Some(index);
                for inner in grammar.productions_of(rule) {
                    pending.extend_from_slice(sets.leading(&inner.symbols));
                }
            }
        }
    }

    /// The error that accounts for every conflict in which the production takes part.
    fn of(&self, id: ProductionId) -> Option<usize> {
        let rule = self.table.grammar.productions[id].rule;
        let mut cycle = self.cycles[rule];
        if cycle.is_some() && !is_left_recursive(self.table, &self.corners, id) {
            cycle = None;
        }
        self.rules[rule].or(self.copy_error(id)).or(cycle)
    }

    fn copy_error(&self, id: ProductionId) -> Option<usize> {
        let span = self.table.grammar.productions[id].span;
        self.copies.get(&span).copied()
    }

    /// Whether it means anything that the production loses to a preference: no other error has
    /// disturbed its row of the table.
    fn is_judged(&self, id: ProductionId) -> bool {
        let rule = self.table.grammar.productions[id].rule;
        let row = &self.table.grammar.rules[rule].productions;
        self.rules[rule].is_none()
            && self.cycles[rule].is_none()
            && self.hidden[rule].is_none()
            && (self.copies.is_empty() || row.iter().all(|&id| self.copy_error(id).is_none()))
    }
}
