//! Proposes the keywords that open what another keyword closes.
//!
//! Lua's `end` closes `do … end`, `while … do … end`, `if … then … end` and `funcbody`, which has
//! no keyword of its own but always follows `function`. Each use of the closer needs one opener
//! among the keywords before it. The uses with the fewest choose first: `do` and `function`, which
//! serve `while … do` too, and then `if`.

use ll1_syntax::collect::CollectVec;
use ll1_syntax::order::OrderBy;

use crate::encode::is_literal;
use crate::graph::{Components, reachable, reversed};
use crate::model::{Grammar, IdVec, Production, RuleId, Symbol, TokenId, TokenSet};
use crate::table::Table;

/// How many callers up an opener may stand from its closer.
const MAX_CALLERS: usize = 3;

/// How many symbols are searched for the openers of one closer.
const MAX_SEARCHED: usize = 256;

/// A symbol in a production, by its index.
type Use<'a> = (&'a Production, usize);

/// Each keyword that seems to close something, with the keywords that would open it.
pub(super) fn proposals(
    table: &Table,
    components: &Components<RuleId>,
) -> Vec<(TokenId, TokenSet)> {
    let grammar = &table.grammar;
    let mut token_uses = grammar.tokens.map(|_| Vec::new());
    let mut rule_uses = grammar.rules.map(|_| Vec::new());
    for production in grammar.productions.values() {
        for (index, &symbol) in production.symbols.iter().enumerate() {
            match symbol {
                Symbol::Token(token) => token_uses[token].push((production, index)),
                Symbol::Rule(rule) => rule_uses[rule].push((production, index)),
            }
        }
    }
    let starts = reversed(&table.sets.left_corners(grammar));
    let mut proposals = Vec::new();
    for (token, uses) in token_uses.iter() {
        if is_keyword(grammar, token)
            && uses
                .iter()
                .any(|&used| closes(grammar, components, &starts, used))
            && let Some(openers) = openers(grammar, &rule_uses, uses)
            && !openers.contains(token)
        {
            proposals.push((token, openers));
        }
    }
    proposals
}

/// Whether a keyword comes after something that nests, and ends the nesting.
///
/// One that is not last does so in `repeat Block until Expr`, where a statement starts the block
/// and cannot start the expression. The `then` and `else` of an `if` do not.
fn closes(
    grammar: &Grammar,
    components: &Components<RuleId>,
    starts: &IdVec<RuleId, Vec<RuleId>>,
    (production, index): Use<'_>,
) -> bool {
    let (before, after) = (
        &production.symbols[..index],
        &production.symbols[index + 1..],
    );
    if !has_rule(before, &|rule| components.together(rule, production.rule)) {
        return false;
    }
    if after.is_empty() {
        return true;
    }
    let starts_with_owner = reachable(starts, [grammar.rules[production.rule].owner]);
    has_rule(before, &|rule| starts_with_owner[rule])
        && !has_rule(after, &|rule| starts_with_owner[rule])
}

fn has_rule(symbols: &[Symbol], is_wanted: &dyn Fn(RuleId) -> bool) -> bool {
    symbols
        .iter()
        .any(|symbol| symbol.rule().is_some_and(is_wanted))
}

/// A keyword before each of a closer's `uses`, if each has one.
fn openers(
    grammar: &Grammar,
    rule_uses: &IdVec<RuleId, Vec<Use<'_>>>,
    uses: &[Use<'_>],
) -> Option<TokenSet> {
    let mut pending = uses.iter().map(|&used| (used, 0)).collect_vec();
    let (mut candidates, mut searched) = (Vec::new(), 0);
    while let Some(&((production, index), callers)) = pending.get(searched) {
        searched += 1;
        let mut keywords = Vec::new();
        for symbol in &production.symbols[..index] {
            keywords.extend(super::token(symbol).filter(|&token| is_keyword(grammar, token)));
        }
        if !keywords.is_empty() {
            candidates.push(keywords);
        } else if callers < MAX_CALLERS && pending.len() < MAX_SEARCHED {
            for &used in &rule_uses[production.rule] {
                pending.push((used, callers + 1));
            }
        } else {
            return None;
        }
    }
    candidates.order_by(Vec::len);
    let mut openers = TokenSet::default();
    for keywords in candidates {
        if !keywords.iter().any(|&keyword| openers.contains(keyword)) {
            openers.insert(keywords[0]);
        }
    }
    (!openers.is_empty()).then_some(openers)
}

fn is_keyword(grammar: &Grammar, token: TokenId) -> bool {
    let token = &grammar.tokens[token];
    is_literal(token.kind) && token.name.contains(char::is_alphanumeric)
}
