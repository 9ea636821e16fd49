//! A table in; evidence for what it holds out: chains of reasons, sentences and verdicts.
//!
//! Every search is bounded by steps and not by the clock, so its answer is the same on every
//! machine, and none of them recurses.

mod ambiguity;
mod example;
mod lookahead;
mod sentences;
mod shortest;
mod tree;
pub mod why;

pub use self::ambiguity::{Ambiguity, MAX_DERIVATION};
pub use self::example::{Example, Excerpt, MAX_EXAMPLE};
pub use self::lookahead::MAX_LOOKAHEAD;
pub use self::sentences::MAX_DRAFTS;
pub use self::shortest::Shortest;
pub use self::tree::{Piece, Tree};

use ll1_analysis::graph::Components;
use ll1_analysis::model::{
    Floor, Grammar, IdVec, Operation, ProductionId, RuleId, Symbol, TokenSet,
};
use ll1_analysis::table::Table;

use self::example::Contexts;

/// The most steps that one search for a verdict may take.
pub const MAX_SEARCH: usize = 150_000;

/// The steps that all the searches on one grammar share.
pub const MAX_SEARCHES: usize = 2_000_000;

/// The steps that a search still gets once [`MAX_SEARCHES`] is spent.
const MIN_SEARCH: usize = 2_000;

/// What it would take to choose between some rivals.
#[derive(Clone, Debug, Default)]
pub enum Verdict {
    /// No amount of lookahead: one sentence has a tree through each of two rivals.
    Ambiguous(Box<Ambiguity>),
    /// The next so many tokens always tell them apart, whatever came before, and fewer do not.
    Lookahead(usize),
    /// The next [`MAX_LOOKAHEAD`] tokens do not tell them apart, and no ambiguity was found.
    Further,
    /// Nothing was shown.
    #[default]
    Unknown,
}

/// One symbol of one production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    /// The production.
    pub production: ProductionId,
    /// The symbol's position in it.
    pub position: usize,
}

/// Finds examples and verdicts for the conflicts of one table.
#[derive(Debug)]
pub struct Explainer<'a> {
    table: &'a Table,
    shortest: Shortest<'a>,
    /// The uses of each rule that some sentence goes through.
    uses: IdVec<RuleId, Vec<Place>>,
    contexts: Contexts,
    corners: Components<RuleId>,
    /// The number of dotted items before each production's, and last their total.
    items: Vec<usize>,
    steps_left: usize,
}

impl<'a> Explainer<'a> {
    /// Prepares to explain `table`, in time near linear in its size.
    pub fn new(table: &'a Table) -> Self {
        let grammar = &table.grammar;
        let shortest = Shortest::new(grammar);
        let contexts = Contexts::new(grammar, &shortest);
        let mut uses = uses(grammar);
        for places in uses.values_mut() {
            places.retain(|place| {
                shortest.length_of_production(place.production).is_some()
                    && contexts.length(place.rule(grammar)).is_some()
                    && !place.is_operand(grammar)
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
            steps_left: MAX_SEARCHES,
        }
    }

    /// Judges `rivals`, which are productions of one rule that clash on `tokens`.
    pub fn verdict(&mut self, rivals: &[ProductionId], tokens: &TokenSet) -> Verdict {
        let shared = self.search(|this, steps| this.shared_lookahead(rivals, tokens, steps));
        match shared {
            Some(0) => return Verdict::Unknown,
            Some(length) if length < MAX_LOOKAHEAD => return Verdict::Lookahead(length + 1),
            _ => {}
        }
        match self.search(|this, steps| this.ambiguity(rivals, steps)) {
            Some(ambiguity) => Verdict::Ambiguous(Box::new(ambiguity)),
            None if shared.is_some() => Verdict::Further,
            None => Verdict::Unknown,
        }
    }

    /// Lets one search take a quarter of what is left, so that hard ones do not starve the rest.
    fn search<T>(&mut self, run: impl FnOnce(&Self, &mut Steps) -> T) -> T {
        let allowed = (self.steps_left / 4).clamp(MIN_SEARCH, MAX_SEARCH);
        let mut steps = Steps(allowed);
        let found = run(self, &mut steps);
        self.steps_left = self.steps_left.saturating_sub(allowed - steps.0);
        found
    }
}

/// The steps that a search has left.
struct Steps(usize);

impl Steps {
    /// Gives `None` once they have run out.
    fn spend(&mut self, count: usize) -> Option<()> {
        self.0 = self.0.saturating_sub(count);
        (self.0 > 0).then_some(())
    }
}

impl Place {
    /// The rule whose production it is in.
    pub fn rule(self, grammar: &Grammar) -> RuleId {
        grammar.productions[self.production].rule
    }

    /// The symbol there.
    pub fn symbol(self, grammar: &Grammar) -> Symbol {
        grammar.productions[self.production].symbols[self.position]
    }

    /// Where the user wrote that symbol.
    pub fn span(self, grammar: &Grammar) -> ll1_syntax::source::Span {
        let production = &grammar.productions[self.production];
        let step = production.symbol_steps().nth(self.position);
        step.map_or(production.span, |step| step.span)
    }

    /// The symbols before it.
    pub fn before(self, grammar: &Grammar) -> &[Symbol] {
        &grammar.productions[self.production].symbols[..self.position]
    }

    /// The symbols after it.
    pub fn after(self, grammar: &Grammar) -> &[Symbol] {
        &grammar.productions[self.production].symbols[self.position + 1..]
    }

    /// Whether it is an operator's last operand. Precedence settles what such an operand leaves to
    /// its caller, and anything else that follows it also follows the whole expression.
    fn is_operand(self, grammar: &Grammar) -> bool {
        let production = &grammar.productions[self.production];
        let step = production.symbol_steps().nth(self.position);
        step.is_some_and(|step| matches!(step.operation, Operation::Rule(_, Floor::Operand(_))))
    }
}

/// For each rule, the places that mention it.
pub(crate) fn uses(grammar: &Grammar) -> IdVec<RuleId, Vec<Place>> {
    let mut uses = grammar.rules.map(|_| Vec::new());
    for (production, it) in grammar.productions.iter() {
        for (position, symbol) in it.symbols.iter().enumerate() {
            if let Symbol::Rule(rule) = *symbol {
                uses[rule].push(Place {
                    production,
                    position,
                });
            }
        }
    }
    uses
}
