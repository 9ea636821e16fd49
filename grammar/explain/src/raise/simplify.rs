//! Takes the needless new rules out of a rewritten grammar.
//!
//! Rewriting makes a rule for each state that it passes through. A reader wants no rule that
//! repeats another, and none that only names a few symbols.

use ll1_analysis::model::{Grammar, IdVec, Operation, Production, RuleId, RuleKind, Symbol};
use ll1_analysis::table::Table;
use ll1_syntax::collect::CollectVec;
use ll1_syntax::map::Map;
use ll1_syntax::order::distinct;

/// A new rule with one alternative is written out at each use if it has at most this many symbols.
const MAX_INLINED: usize = 3;

/// Keeps the language, and makes no conflict. Values and trees are not kept.
pub(super) fn simplified(grammar: &Grammar) -> Grammar {
    let conflicts = |grammar: &Grammar| Table::new(grammar.clone()).conflicts().count();
    // One rule in place of two is followed by all that followed either.
    let mut simple = merged(grammar)
        .filter(|merged| conflicts(merged) <= conflicts(grammar))
        .unwrap_or_else(|| grammar.clone());
    for rule in new_rules(grammar) {
        inline(&mut simple, rule);
    }
    simple
}

fn new_rules(grammar: &Grammar) -> impl Iterator<Item = RuleId> + '_ {
    let rules = grammar.rules.iter();
    let new =
        rules.filter(|(_, rule)| rule.kind == RuleKind::Rewritten && !rule.productions.is_empty());
    new.map(|(id, _)| id)
}

/// `grammar` without the new rules that have a twin, if any has.
fn merged(grammar: &Grammar) -> Option<Grammar> {
    let twins = twins(grammar);
    let copies = new_rules(grammar)
        .filter(|&rule| twins[rule] != rule)
        .collect_vec();
    let mut merged = (!copies.is_empty()).then(|| grammar.clone())?;
    for production in merged.productions.values_mut() {
        for step in &mut production.steps {
            if let Operation::Rule(rule, _) = &mut step.operation {
                *rule = twins[*rule];
            }
        }
        production.symbols = production
            .steps
            .iter()
            .filter_map(|step| step.symbol())
            .collect_vec();
    }
    for copy in copies {
        merged.rules[copy].productions.clear();
    }
    merged.compact();
    Some(merged)
}

/// For each rule, the first with the same alternatives. As when an automaton is minimised, each
/// new rule is taken to equal the written one that it came from until their alternatives differ.
fn twins(grammar: &Grammar) -> IdVec<RuleId, RuleId> {
    let mut twins: IdVec<RuleId, RuleId> = grammar.rules.ids().collect();
    let mut members = Vec::new();
    for rule in new_rules(grammar) {
        twins[rule] = grammar.rules[rule].owner;
        members.extend([rule, twins[rule]]);
    }
    let members = distinct(members);
    loop {
        let shape = |production: &Production| {
            let symbols = production.symbols.iter().map(|&symbol| match symbol {
                Symbol::Rule(rule) => Symbol::Rule(twins[rule]),
                token => token,
            });
            let marks = (
                production.guard,
                production.prefer,
                production.level,
                production.operand_level,
            );
            (symbols.collect_vec(), marks)
        };
        let (mut first, mut finer) = (Map::new(), twins.clone());
        for &rule in &members {
            let alternatives = grammar.productions_of(rule).map(shape).collect_vec();
            // Guards are tried in order.
            let guards = alternatives
                .iter()
                .filter_map(|alternative| alternative.1.0)
                .collect_vec();
            let key = (twins[rule], distinct(alternatives), guards);
            finer[rule] = *first.get_or_insert(key, rule);
        }
        if members.iter().all(|&rule| finer[rule] == twins[rule]) {
            return twins;
        }
        twins = finer;
    }
}

/// Writes `rule` out where it is used, if it offers no choice and is short or used once.
fn inline(grammar: &mut Grammar, rule: RuleId) {
    let [only] = grammar.rules[rule].productions[..] else {
        return;
    };
    let (body, call) = (grammar.productions[only].clone(), Symbol::Rule(rule));
    let symbols = grammar
        .productions
        .values()
        .flat_map(|production| &production.symbols);
    let is_small =
        body.symbols.len() <= MAX_INLINED || symbols.filter(|&&symbol| symbol == call).count() < 2;
    if !is_small || body.guard.is_some() || body.symbols.contains(&call) {
        return;
    }
    let productions = grammar.productions.values_mut();
    for production in productions.filter(|production| production.symbols.contains(&call)) {
        let steps = std::mem::take(&mut production.steps).into_iter();
        let steps = steps.flat_map(|step| match step.symbol() == Some(call) {
            true => body.steps.clone(),
            false => vec![step],
        });
        production.steps = steps.collect_vec();
        production.symbols = production
            .steps
            .iter()
            .filter_map(|step| step.symbol())
            .collect_vec();
    }
    grammar.rules[rule].productions.clear();
    grammar.productions[only] = Production::default();
}
