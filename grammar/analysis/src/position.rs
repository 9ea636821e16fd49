//! Names one occurrence of a symbol on the right side of a production.

use ll1_syntax::source::Span;

use crate::model::{Grammar, IdVec, MinPrecedence, Operation, ProductionId, RuleId, Step, Symbol};

/// One symbol of one production.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The production.
    pub production: ProductionId,
    /// The number of symbols before it.
    pub index: usize,
}

impl Position {
    /// The symbol at `index` in `production`.
    pub fn new(production: ProductionId, index: usize) -> Self {
        Self { production, index }
    }

    /// The rule whose production it is in.
    pub fn rule(self, grammar: &Grammar) -> RuleId {
        grammar.productions[self.production].rule
    }

    /// The symbol there.
    pub fn symbol(self, grammar: &Grammar) -> Symbol {
        grammar.productions[self.production].symbols[self.index]
    }

    /// Where the user wrote that symbol.
    pub fn span(self, grammar: &Grammar) -> Span {
        match self.step(grammar) {
            Some(step) => step.span,
            None => grammar.productions[self.production].span,
        }
    }

    /// The symbols before it.
    pub fn before(self, grammar: &Grammar) -> &[Symbol] {
        &grammar.productions[self.production].symbols[..self.index]
    }

    /// The symbols after it.
    pub fn after(self, grammar: &Grammar) -> &[Symbol] {
        &grammar.productions[self.production].symbols[self.index + 1..]
    }

    /// Whether it is an operator's last operand. Precedence settles what such an operand leaves to
    /// its caller, and anything else that follows it also follows the whole expression.
    pub fn is_operand(self, grammar: &Grammar) -> bool {
        let operation = self.step(grammar).map(|step| &step.operation);
        matches!(
            operation,
            Some(Operation::Rule(_, MinPrecedence::Operand(_)))
        )
    }

    fn step(self, grammar: &Grammar) -> Option<&Step> {
        let production = &grammar.productions[self.production];
        production.symbol_steps().nth(self.index)
    }
}

/// For each rule, the positions that mention it.
pub fn uses(grammar: &Grammar) -> IdVec<RuleId, Vec<Position>> {
    let mut uses = grammar.rules.map(|_| Vec::new());
    for (id, production) in grammar.productions.iter() {
        for (index, symbol) in production.symbols.iter().enumerate() {
            if let Symbol::Rule(rule) = *symbol {
                uses[rule].push(Position::new(id, index));
            }
        }
    }
    uses
}
