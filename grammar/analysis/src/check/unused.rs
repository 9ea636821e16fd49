//! Finds rules that no entry point leads to, and tokens that no rule mentions.

use ll1_syntax::map::{Map, Set};
use ll1_syntax::{Syntax, TermKind};

use super::problem::{Problem, ProblemKind};
use crate::graph::{self, Components};
use crate::model::{Grammar, Id, IdVec, RuleId, TokenKind};

/// One warning for each unreachable rule that no other leads to.
pub(crate) fn find_unreachable_rules(syntax: &Syntax, grammar: &Grammar) -> Vec<Problem> {
    let mentions = mentions(syntax, grammar);
    let mut entries = grammar.entries.clone();
    entries.retain(|entry| entry.index() < mentions.len());
    let mut covered = graph::reachable(&mentions, entries);
    let mut warnings = Vec::new();
    for component in Components::new(&mentions).members.iter().rev() {
        let (mut pending, mut rules) = (vec![component[0]], Vec::new());
        while let Some(rule) = pending.pop() {
            if !std::mem::replace(&mut covered[rule], true) {
                rules.push(rule);
                pending.extend(mentions[rule].iter().rev());
            }
        }
        if let Some(&root) = rules.first() {
            let span = grammar.rules[root].span;
            warnings.push(Problem::new(span, ProblemKind::UnreachableRules(rules)));
        }
    }
    warnings
}

/// For each named rule, those that its text mentions. The productions would not do, because a
/// template has none of its own.
fn mentions(syntax: &Syntax, grammar: &Grammar) -> IdVec<RuleId, Vec<RuleId>> {
    let (mut mentions, mut ids) = (IdVec::default(), Map::new());
    for rule in grammar.rules.values() {
        if !rule.kind.is_named() {
            break;
        }
        let id: RuleId = mentions.push(Vec::new());
        ids.insert(rule.name.as_str(), id);
    }
    for definition in &syntax.rules {
        let Some(&rule) = ids.get(definition.name.text.as_str()) else {
            continue;
        };
        definition.for_each_term(&mut |term| {
            if let TermKind::Name(name, _) = &term.kind
                && definition
                    .parameters
                    .iter()
                    .all(|parameter| parameter.text != name.text)
                && let Some(&mentioned) = ids.get(name.text.as_str())
            {
                mentions[rule].push(mentioned);
            }
        });
    }
    mentions
}

/// One warning for each declared token that is never mentioned.
pub(crate) fn find_unused_tokens(syntax: &Syntax, grammar: &Grammar) -> Vec<Problem> {
    let (mut names, mut literals) = (Set::new(), Set::new());
    for level in &syntax.precedence {
        for operator in &level.operators {
            match operator.literal {
                true => literals.insert(operator.name.text.as_str()),
                false => names.insert(operator.name.text.as_str()),
            };
        }
    }
    for definition in &syntax.rules {
        definition.for_each_term(&mut |term| {
            if let TermKind::Literal(text) = &term.kind {
                literals.insert(text.as_str());
            } else if let TermKind::Name(name, _) = &term.kind {
                names.insert(name.text.as_str());
            }
        });
    }
    let mut warnings = Vec::new();
    for (id, token) in grammar.tokens.iter() {
        let mentioned = match token.kind {
            TokenKind::Extern { literal: true, .. } => &literals,
            TokenKind::Extern { .. } | TokenKind::Pattern(_) => &names,
            _ => continue,
        };
        if !mentioned.contains(token.name.as_str()) {
            warnings.push(Problem::new(token.span, ProblemKind::UnusedToken(id)));
        }
    }
    warnings
}
