//! Finds the pairs of tokens that act as brackets.
//!
//! A pair is proposed by its spelling, or by its shape: `A -> … open B … close` where `B` leads
//! back to `A`. It is kept only if every sentence has as many of the one as of the other, so a `<`
//! that is also an operator is no bracket. The machine can then pair them by counting.

mod keywords;

use ll1_syntax::collect::CollectVec;

use crate::graph::Components;
use crate::model::{Grammar, IdVec, Production, ProductionId, RuleId, Symbol, TokenId, TokenSet};
use crate::table::Table;

/// Brackets even where they do not nest.
const SPELLED: [(&str, &str); 4] = [("(", ")"), ("[", "]"), ("{", "}"), ("<", ">")];

/// For each opening bracket, the token that closes it.
pub(super) fn closers(table: &Table) -> IdVec<TokenId, Option<TokenId>> {
    let grammar = &table.grammar;
    let components = Components::new(&grammar.calls());
    let mut closers = grammar.tokens.map(|_| None);
    let mut taken = TokenSet::default();
    let order = bottom_up(grammar);
    let mut proposals = spelled(grammar).collect_vec();
    proposals.append(&mut nesting(grammar, &components));
    proposals.append(&mut keywords::proposals(table, &components));
    for (closer, openers) in proposals {
        let free = !taken.contains(closer) && !taken.intersects(&openers);
        if free && balanced(grammar, &order, &openers, closer) {
            taken |= &openers;
            taken.insert(closer);
            for opener in openers.iter() {
                closers[opener] = Some(closer);
            }
        }
    }
    closers
}

fn spelled(grammar: &Grammar) -> impl Iterator<Item = (TokenId, TokenSet)> + '_ {
    let find = |name| {
        grammar
            .tokens
            .ids()
            .find(|&id| grammar.tokens[id].name == name)
    };
    SPELLED.into_iter().filter_map(move |(opener, closer)| {
        Some((find(closer)?, TokenSet::from_iter([find(opener)?])))
    })
}

/// The tokens that end a production which holds itself, each with the tokens that lead in.
fn nesting(grammar: &Grammar, components: &Components<RuleId>) -> Vec<(TokenId, TokenSet)> {
    let is_word = |token: TokenId| grammar.tokens[token].name.contains(char::is_alphanumeric);
    let pair = |production: &Production| {
        let nests = |symbol: &Symbol| {
            symbol
                .rule()
                .is_some_and(|rule| components.together(rule, production.rule))
        };
        let inner = production.symbols.iter().position(nests)?;
        let opener = production.symbols[..inner].iter().rev().find_map(token)?;
        let closer = token(production.symbols.last()?)?;
        // `return E ;` ends with its `;`, but nobody would call that `return` unclosed.
        (opener != closer && is_word(opener) == is_word(closer)).then_some((opener, closer))
    };
    let mut openers = grammar.tokens.map(|_| TokenSet::default());
    for (opener, closer) in grammar.productions.values().filter_map(pair) {
        openers[closer].insert(opener);
    }
    let closers = openers.ids().filter(|&closer| !openers[closer].is_empty());
    closers
        .map(|closer| (closer, openers[closer].clone()))
        .collect_vec()
}

/// One production for each rule, after those of the rules that it mentions.
fn bottom_up(grammar: &Grammar) -> Vec<ProductionId> {
    let shortest = super::moves::shortest(grammar);
    let calls = shortest.map(|id| {
        id.map_or(Vec::new(), |id| {
            grammar.productions[id].rules().collect_vec()
        })
    });
    let rules: Vec<RuleId> = crate::graph::post_order(&calls);
    rules
        .into_iter()
        .filter_map(|rule| shortest[rule])
        .collect_vec()
}

/// Whether each rule opens the same net number of brackets in all its productions, and each entry
/// none. A rule may open fewer than none: `Rest -> Value ]` is how a factored grammar ends a list.
fn balanced(
    grammar: &Grammar,
    order: &[ProductionId],
    openers: &TokenSet,
    closer: TokenId,
) -> bool {
    let net = |production: &Production, rules: &IdVec<RuleId, i64>| {
        let each = production.symbols.iter().map(|&symbol| match symbol {
            Symbol::Token(token) => i64::from(openers.contains(token)) - i64::from(token == closer),
            Symbol::Rule(rule) => rules[rule],
        });
        each.fold(0, i64::saturating_add)
    };
    let mut rules = grammar.rules.map(|_| 0);
    for production in order.iter().map(|&id| &grammar.productions[id]) {
        rules[production.rule] = net(production, &rules);
    }
    grammar.entries.iter().all(|&entry| rules[entry] == 0)
        && grammar
            .productions
            .values()
            .all(|production| net(production, &rules) == rules[production.rule])
}

fn token(symbol: &Symbol) -> Option<TokenId> {
    match *symbol {
        Symbol::Token(token) => Some(token),
        Symbol::Rule(_) => None,
    }
}
