//! What all the searches need to know of a table, worked out once.

use ll1_analysis::graph::Components;
use ll1_analysis::model::{IdVec, RuleId};
use ll1_analysis::position::{Position, uses};
use ll1_analysis::table::Table;

use super::contexts::Contexts;
use super::shortest::Shortest;

/// A table, with the shortest way into and through each of its rules. Each search is a method, in
/// a file of its own.
pub struct Survey<'a> {
    pub(super) table: &'a Table,
    pub(super) shortest: Shortest<'a>,
    /// The uses of each rule that some sentence goes through.
    pub(super) uses: IdVec<RuleId, Vec<Position>>,
    pub(super) contexts: Contexts,
    pub(super) corners: Components<RuleId>,
    /// The number of dotted items before each production's, and last their total.
    pub(super) items: Vec<usize>,
}

impl<'a> Survey<'a> {
    /// Takes time near linear in the size of `table`.
    pub fn new(table: &'a Table) -> Self {
        let grammar = &table.grammar;
        let shortest = Shortest::new(grammar);
        let contexts = Contexts::new(grammar, &shortest);
        let mut uses = uses(grammar);
        for positions in uses.values_mut() {
            positions.retain(|position| {
                shortest.length_of_production(position.production).is_some()
                    && contexts.length(position.rule(grammar)).is_some()
                    && !position.is_operand(grammar)
            });
        }
        let mut items = vec![0];
        for production in grammar.productions.values() {
            items.push(items[items.len() - 1] + production.symbols.len() + 1);
        }
        Self {
            table,
            shortest,
            uses,
            contexts,
            corners: Components::new(&table.sets.left_corners(grammar)),
            items,
        }
    }
}

/// What one search may still do.
pub(super) struct Budget {
    pub(super) steps: usize,
    /// Whether the search has left something untried, for want of steps or past another limit.
    pub(super) ran_out: bool,
}

impl Budget {
    /// Gives `None` once the steps have run out.
    pub(super) fn spend(&mut self, steps: usize) -> Option<()> {
        self.steps = self.steps.saturating_sub(steps);
        self.ran_out |= self.steps == 0;
        (self.steps > 0).then_some(())
    }
}
