//! Makes an operand in the middle of an alternative stop at the token that must follow it.
//!
//! In `E -> E "and" E | E "between" E "and" E`, the middle operand could take every `and` as an
//! operator, and leave none for the `between`. A minimum precedence cannot prevent that, since the
//! operand must still take a looser `or`, and the operand of that `or` must stop too. So it calls a
//! copy of the rules that lacks the operator:
//!
//! ```text
//! E'     -> "and" E E' | "between" E@and "and" E E' | ε
//! E'@and ->              "between" E@and "and" E@and E'@and | ε
//! ```
//!
//! Only what can end the operand is copied, so within brackets `and` is an operator again. An
//! operator with a guard stays in the copy, and its guard decides.

use ll1_syntax::map::Map;

use crate::graph::Components;
use crate::lower::MAX_ITEMS;
use crate::model::{
    Grammar, IdVec, Operation, Production, Rule, RuleId, RuleKind, Symbol, TokenSet,
};
use crate::sets::{self, Sets};

/// Changes `grammar`, whose rules already climb precedence.
pub(super) fn stop_middle_operands(grammar: &mut Grammar) {
    let source = grammar.clone();
    let sets = Sets::new(&source);
    let mut copier = Copier {
        is_operand: operand_rules(&source),
        operators: operators_at_end(&source, &sets, false),
        preferred: operators_at_end(&source, &sets, true),
        source: &source,
        sets,
        grammar,
        copies: Map::new(),
        pending: Vec::new(),
    };
    for rule in source.rules.ids() {
        if copier.is_operand[rule] {
            copier.fill(rule, rule, &TokenSet::default());
        }
    }
    while let Some((copy, original, stops)) = copier.pending.pop() {
        copier.fill(copy, original, &stops);
    }
}

/// A rule like `original`, with no productions yet.
pub(super) fn empty_copy(grammar: &Grammar, original: RuleId) -> Rule {
    let mut rule = grammar.rules[original].clone();
    if rule.kind == RuleKind::Written {
        // It has no variant of its own in the generated enum.
        rule.kind = RuleKind::Instance;
    }
    rule.copy_of = Some(original);
    rule.productions.clear();
    rule
}

struct Copier<'a> {
    source: &'a Grammar,
    sets: Sets,
    /// The rules whose middle operands stop.
    is_operand: IdVec<RuleId, bool>,
    /// For each rule, the operators that it could take at its end.
    operators: IdVec<RuleId, TokenSet>,
    /// Those of them that have `#[prefer]`.
    preferred: IdVec<RuleId, TokenSet>,
    grammar: &'a mut Grammar,
    copies: Map<(RuleId, TokenSet), RuleId>,
    /// Copies still to be filled in, each with its original and the tokens at which it stops.
    pending: Vec<(RuleId, RuleId, TokenSet)>,
}

impl Copier<'_> {
    /// Gives `copy` the productions of `original`, changed to stop at `stops`.
    fn fill(&mut self, copy: RuleId, original: RuleId, stops: &TokenSet) {
        let mut productions = Vec::new();
        for production in self.source.productions_of(original) {
            let mut production = production.clone();
            if self.source.rules[original].kind == RuleKind::Nonassoc && production.guard.is_none()
            {
                production.excluded = &production.excluded - stops;
            } else if is_unguarded_operator(&production) {
                let tokens = self.sets.select(&production);
                if tokens.intersects(stops) && (&tokens - stops).is_empty() {
                    continue;
                }
                production.excluded |= &(&tokens & stops);
            }
            self.redirect_calls(&mut production, stops);
            productions.push(production);
        }
        self.grammar.replace(copy, productions);
    }

    /// Makes each call in `production` stop at the token that must follow it, or at `stops` if the
    /// production can end with it.
    fn redirect_calls(&mut self, production: &mut Production, stops: &TokenSet) {
        let mut stops = stops.clone();
        // Once a token must follow: all that can come after the call, which may be more.
        let mut followers = None;
        for step in production.steps.iter_mut().rev() {
            let Some(symbol) = step.symbol() else {
                continue;
            };
            if let Operation::Rule(callee, _) = &mut step.operation {
                let mut tokens = &stops & &self.operators[*callee];
                // A preferred operator keeps its token, if the alternative can be finished without.
                if followers.as_ref().is_some_and(|all| *all != tokens) {
                    tokens = &tokens - &self.preferred[*callee];
                }
                *callee = self.copy(*callee, tokens);
            }
            let first = self.sets.first_of(&[symbol]);
            if self.sets.is_nullable(symbol) {
                if let Some(followers) = &mut followers {
                    *followers |= &first;
                }
            } else if self.is_operand[production.rule] && self.is_one_token(symbol) {
                (stops, followers) = (first.clone(), Some(first));
            } else {
                stops = TokenSet::default();
            }
        }
    }

    /// Whether `symbol` is a token, or a choice among tokens.
    fn is_one_token(&self, symbol: Symbol) -> bool {
        let is_token =
            |production: &Production| matches!(production.symbols[..], [Symbol::Token(_)]);
        symbol
            .rule()
            .is_none_or(|rule| self.source.productions_of(rule).all(is_token))
    }

    /// The rule that is like `original` but stops at `stops`.
    fn copy(&mut self, original: RuleId, stops: TokenSet) -> RuleId {
        if stops.is_empty() || self.grammar.productions.len() > 2 * MAX_ITEMS {
            return original;
        }
        let key = (original, stops);
        if let Some(&copy) = self.copies.get(&key) {
            return copy;
        }
        let mut rule = empty_copy(self.source, original);
        for token in key.1.iter() {
            rule.name = format!("{}@{}", rule.name, self.source.tokens[token].name);
        }
        let copy = self.grammar.rules.push(rule);
        self.pending.push((copy, original, key.1.clone()));
        self.copies.insert(key, copy);
        copy
    }
}

fn is_unguarded_operator(production: &Production) -> bool {
    production.level.is_some() && production.guard.is_none()
}

/// The rules with operators, those that stand for a whole operand, as `Abs` does in `E -> Abs`, and
/// the parts of both.
///
/// Elsewhere an operator after an expression stays a conflict: `S -> E "+" x` has sentences that
/// would be lost if `E` stopped at the first `+`, and its author has said nothing of precedence.
fn operand_rules(grammar: &Grammar) -> IdVec<RuleId, bool> {
    let is_operators = |rule: RuleId| grammar.rules[rule].kind == RuleKind::Operators;
    let mut includes = grammar.rules.map(|_| Vec::new());
    let mut roots = Vec::new();
    for (id, rule) in grammar.rules.iter() {
        includes[rule.owner].push(id);
        if is_operators(id) {
            roots.push(rule.owner);
        }
    }
    for production in grammar.productions.values() {
        match production.symbols[..] {
            [Symbol::Rule(whole), Symbol::Rule(tail)]
                if is_operators(tail) && production.level.is_none() =>
            {
                includes[production.rule].push(whole);
            }
            [Symbol::Rule(whole)] if !grammar.rules[production.rule].kind.is_part() => {
                includes[production.rule].push(whole);
            }
            _ => {}
        }
    }
    includes.reachable(roots)
}

/// For each rule, the unguarded operators that it could take, or refuse as `nonassoc`, at its end.
fn operators_at_end(
    grammar: &Grammar,
    sets: &Sets,
    only_preferred: bool,
) -> IdVec<RuleId, TokenSet> {
    let mut tokens = grammar.rules.map(|_| TokenSet::default());
    let mut includes = grammar.rules.map(|_| Vec::new());
    // A left-recursive rule is left as it is written, to be reported or rewritten.
    let cycles = Components::new(&sets.left_corners(grammar));
    for production in grammar.productions.values() {
        let rule = production.rule;
        let is_refusal = grammar.rules[rule].kind == RuleKind::Nonassoc;
        if cycles.is_cyclic(rule) || (is_refusal && production.guard.is_some()) {
            continue;
        }
        if is_refusal && !only_preferred {
            tokens[rule] |= &production.excluded;
        }
        if is_unguarded_operator(production) && (production.prefer.is_some() || !only_preferred) {
            tokens[rule] |= &sets.select(production);
        }
        for symbol in sets.trailing(&production.symbols) {
            includes[rule].extend(symbol.rule());
        }
    }
    sets::close(tokens, &includes)
}
