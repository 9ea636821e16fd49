//! Finds rules that derive no sentence. One that fails only because another does is not reported.

use ll1_syntax::map::Set;

use super::problem::{Problem, ProblemKind};
use crate::graph::Components;
use crate::model::{Grammar, IdVec, Operation, RuleId, RuleKind, Symbol};
use crate::sets::productive;

/// One error for each set of rules that need one another.
pub(super) fn find(grammar: &Grammar) -> Vec<Problem> {
    let derives = productive(grammar);
    let mut rules = grammar.rules.iter();
    if rules.all(|(id, rule)| derives[id] || rule.kind == RuleKind::Template) {
        return Vec::new();
    }
    let components = needs(grammar, &derives);
    // What would still derive nothing if every rule outside its own cycle were fixed.
    let mut alone = grammar.clone();
    for production in alone.productions.values_mut() {
        for symbol in std::mem::take(&mut production.symbols) {
            if matches!(symbol, Symbol::Rule(rule) if components.together(rule, production.rule)) {
                production.symbols.push(symbol);
            }
        }
    }
    let ends = productive(&alone);

    let (mut errors, mut reported) = (Vec::new(), Set::new());
    for mut rules in needs(&alone, &ends).cycles() {
        rules.retain(|&rule| grammar.rules[rule].owner == rule);
        let Some(&head) = rules.first() else { continue };
        let span = grammar.rules[head].span;
        if !reported.insert(span) {
            continue;
        }
        let mut recursions = Vec::new();
        for &rule in &rules {
            for production in grammar.productions_of(rule) {
                for step in &production.steps {
                    if let Operation::Rule(next, _) = step.operation
                        && !ends[next]
                        && components.together(next, head)
                    {
                        recursions.push(step.span);
                        break;
                    }
                }
            }
        }
        let kind = ProblemKind::Unproductive { rules, recursions };
        errors.push(Problem::new(span, kind));
    }
    errors
}

/// The components of the calls to rules that are not `productive`.
fn needs(grammar: &Grammar, productive: &IdVec<RuleId, bool>) -> Components<RuleId> {
    let mut calls = grammar.calls();
    for rules in calls.values_mut() {
        rules.retain(|&rule| !productive[rule]);
    }
    Components::new(&calls)
}
