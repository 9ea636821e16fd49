//! Works out nullable, FIRST, FOLLOW and SELECT.
//!
//! These are the textbook's least fixed points over all productions, reachable or not. Each
//! definition is stated as "this set holds these tokens" and "this set includes that one", and the
//! inclusions are then closed in one pass, so the time is near linear in the grammar's size.

use crate::graph::Components;
use crate::model::{
    Grammar, IdVec, MinPrecedence, Operation, Production, RuleId, RuleKind, Symbol, TokenSet,
};

/// Nullable, FIRST and FOLLOW for each rule.
#[derive(Clone, Debug)]
pub struct Sets {
    /// Whether the rule derives ε.
    pub nullable: IdVec<RuleId, bool>,
    /// The tokens that can begin the rule. ε is left to `nullable`.
    pub first: IdVec<RuleId, TokenSet>,
    /// The tokens that can come straight after the rule, the end of input among them.
    pub follow: IdVec<RuleId, TokenSet>,
}

impl Sets {
    /// Works out the sets of `grammar`.
    pub fn new(grammar: &Grammar) -> Self {
        let mut sets = Self {
            nullable: nullable(grammar),
            first: IdVec::default(),
            follow: IdVec::default(),
        };
        sets.first = sets.find_first(grammar);
        sets.follow = sets.find_follow(grammar);
        sets
    }

    /// The lookaheads on which `production` is predicted.
    pub fn select(&self, production: &Production) -> TokenSet {
        let mut tokens = self.first_of(&production.symbols);
        if self.all_nullable(&production.symbols) {
            tokens |= &self.follow[production.rule];
        }
        &tokens - &production.excluded
    }

    /// The tokens that can begin `symbols`.
    pub fn first_of(&self, symbols: &[Symbol]) -> TokenSet {
        let mut tokens = TokenSet::default();
        for &symbol in self.leading(symbols) {
            match symbol {
                Symbol::Token(token) => tokens.insert(token),
                Symbol::Rule(rule) => tokens |= &self.first[rule],
            }
        }
        tokens
    }

    /// Whether `symbols` derives ε.
    pub fn all_nullable(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|&symbol| self.is_nullable(symbol))
    }

    /// Whether `symbol` derives ε.
    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        symbol.rule().is_some_and(|rule| self.nullable[rule])
    }

    /// The symbols that can come first: up to and including the first that is not nullable.
    pub fn leading<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        let required = symbols.iter().position(|&symbol| !self.is_nullable(symbol));
        required.map_or(symbols, |index| &symbols[..=index])
    }

    /// The symbols that can come last: from the last that is not nullable on.
    pub fn trailing<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        let required = symbols
            .iter()
            .rposition(|&symbol| !self.is_nullable(symbol));
        &symbols[required.unwrap_or(0)..]
    }

    /// For each rule, the rules that it can begin with. A cycle here is left recursion.
    pub fn left_corners(&self, grammar: &Grammar) -> IdVec<RuleId, Vec<RuleId>> {
        let mut corners = grammar.rules.map(|_| Vec::new());
        for production in grammar.productions.values() {
            let leading = self.leading(&production.symbols);
            corners[production.rule].extend(leading.iter().filter_map(|symbol| symbol.rule()));
        }
        corners
    }

    /// For `A -> α X β` with α nullable, FIRST(A) includes FIRST(X).
    fn find_first(&self, grammar: &Grammar) -> IdVec<RuleId, TokenSet> {
        let mut first = grammar.rules.map(|_| TokenSet::default());
        for production in grammar.productions.values() {
            if let Some(&Symbol::Token(token)) = self.leading(&production.symbols).last() {
                first[production.rule].insert(token);
            }
        }
        close(first, &self.left_corners(grammar))
    }

    /// The end follows each entry point. For `A -> α B β`, FOLLOW(B) includes FIRST(β), and also
    /// FOLLOW(A) if β is nullable.
    fn find_follow(&self, grammar: &Grammar) -> IdVec<RuleId, TokenSet> {
        let mut follow = grammar.rules.map(|_| TokenSet::default());
        let mut includes = grammar.rules.map(|_| Vec::new());
        for &entry in &grammar.entries {
            follow[entry].insert(grammar.end());
        }
        for production in grammar.productions.values() {
            // β grows from the right, a symbol at a time.
            let (mut first_of_rest, mut rest_is_nullable) = (TokenSet::default(), true);
            let operands = last_operands(production);
            for (index, &symbol) in production.symbols.iter().enumerate().rev() {
                if let Symbol::Rule(rule) = symbol {
                    if operands.contains(&index) {
                        follow[rule] |= &self.first_after_operand(grammar, production, index);
                    } else {
                        follow[rule] |= &first_of_rest;
                    }
                    if rest_is_nullable {
                        includes[rule].push(production.rule);
                    }
                }
                if !self.is_nullable(symbol) {
                    (first_of_rest, rest_is_nullable) = (TokenSet::default(), false);
                }
                first_of_rest |= &self.first_of(&[symbol]);
            }
        }
        close(follow, &includes)
    }
}

/// A rule is nullable if it has a production made only of nullable rules.
pub fn nullable(grammar: &Grammar) -> IdVec<RuleId, bool> {
    derives(grammar, |production| production.symbols.len())
}

/// A rule is productive, deriving some sentence, if it has a production whose rules all are.
pub fn productive(grammar: &Grammar) -> IdVec<RuleId, bool> {
    derives(grammar, |production| production.rules().count())
}

/// The rules with a production in which `needed` symbols are rules already found.
fn derives(grammar: &Grammar, needed: impl Fn(&Production) -> usize) -> IdVec<RuleId, bool> {
    let mut missing = grammar.productions.map(needed);
    let mut uses = grammar.rules.map(|_| Vec::new());
    let mut pending = Vec::new();
    for (id, production) in grammar.productions.iter() {
        production.rules().for_each(|rule| uses[rule].push(id));
        if missing[id] == 0 {
            pending.push(production.rule);
        }
    }
    let mut found = grammar.rules.map(|_| false);
    while let Some(rule) = pending.pop() {
        if std::mem::replace(&mut found[rule], true) {
            continue;
        }
        for &id in &uses[rule] {
            missing[id] -= 1;
            if missing[id] == 0 {
                pending.push(grammar.productions[id].rule);
            }
        }
    }
    found
}

/// Grows each set by all that it `includes`. The sets on a cycle of inclusions are equal.
pub fn close(
    mut sets: IdVec<RuleId, TokenSet>,
    includes: &IdVec<RuleId, Vec<RuleId>>,
) -> IdVec<RuleId, TokenSet> {
    for members in Components::new(includes).members {
        let mut union = TokenSet::default();
        for &rule in &members {
            union |= &sets[rule];
            includes[rule]
                .iter()
                .for_each(|&other| union |= &sets[other]);
        }
        members
            .into_iter()
            .for_each(|rule| sets[rule] = union.clone());
    }
    sets
}

// What a `precedence` block changes in FOLLOW. Without one, there is no last operand.

/// The positions of the symbols of `production` that are an operator's last operand.
fn last_operands(production: &Production) -> Vec<usize> {
    let mut positions = Vec::new();
    for (index, step) in production.symbol_steps().enumerate() {
        if let Operation::Rule(_, MinPrecedence::Operand(_)) = step.operation {
            positions.push(index);
        }
    }
    positions
}

impl Sets {
    /// FIRST of what comes after the operand at `index`, apart from further operators.
    ///
    /// In `E' -> "+" E E'`, the textbook would put `+` in FOLLOW(E), and so find a conflict. But
    /// the levels decide which operators the inner `E` takes, and which it leaves to the outer
    /// `E'`.
    fn first_after_operand(
        &self,
        grammar: &Grammar,
        production: &Production,
        index: usize,
    ) -> TokenSet {
        let mut tokens = TokenSet::default();
        for &symbol in self.leading(&production.symbols[index + 1..]) {
            match symbol {
                Symbol::Rule(rule) if grammar.rules[rule].kind == RuleKind::Operators => {}
                _ => tokens |= &self.first_of(&[symbol]),
            }
        }
        tokens
    }
}
