//! Finds alternatives of one rule or group that match the same symbols under the same guards.

use ll1_syntax::map::{Map, Set};
use ll1_syntax::source::{Sources, Span};
use ll1_syntax::{Alternative, Syntax, TermKind};

use super::problem::{Problem, ProblemKind};
use crate::model::Grammar;

/// One error at each later copy.
pub(super) fn find(syntax: &Syntax, sources: &Sources, written: &Grammar) -> Vec<Problem> {
    let mut lowered = Set::new();
    for production in written.productions.values() {
        lowered.insert(production.span);
    }
    let (mut errors, mut seen) = (Vec::new(), Map::new());
    for definition in &syntax.rules {
        let rule = &definition.name.text;
        // Alternatives are compared within a scope: all the definitions of a rule, or one group.
        let mut compare = |scope: &str, alternatives: &[Alternative]| {
            for (index, alternative) in alternatives.iter().enumerate() {
                let span = alternative.span;
                if !lowered.contains(&span) {
                    continue;
                }
                let first = *seen.get_or_insert(key(scope, alternative, sources), span);
                if first != span {
                    let kind = ProblemKind::Duplicate {
                        rule: rule.clone(),
                        first,
                        removal: removal(sources, &alternatives[..=index]),
                    };
                    errors.push(Problem::new(span, kind));
                }
            }
        };
        compare(rule, &definition.alternatives);
        let mut groups = 0;
        definition.for_each_term(&mut |term| {
            if let TermKind::Group(alternatives, _) = &term.kind
                && alternatives.len() > 1
            {
                groups += 1;
                let start = definition.span.start;
                compare(&format!("{rule}\n{start} {groups}"), alternatives);
            }
        });
    }
    errors
}

/// The scope, the symbols of `alternative`, and the text of each guard in it.
fn key(scope: &str, alternative: &Alternative, sources: &Sources) -> String {
    let mut key = format!("{scope}\n{} {alternative}", alternative.items.len());
    let mut add_guard = |alternative: &Alternative| {
        key.push('\n');
        if let Some(code) = alternative.guard {
            key.push_str(sources.text(code));
        }
    };
    add_guard(alternative);
    for item in &alternative.items {
        item.term.for_each_term(&mut |term| {
            if let TermKind::Group(alternatives, _) = &term.kind {
                for inner in alternatives {
                    add_guard(inner);
                }
            }
        });
    }
    key
}

/// The last of `alternatives` with its `|`, if nothing else would go with it.
fn removal(sources: &Sources, alternatives: &[Alternative]) -> Option<Span> {
    let [.., before, copy] = alternatives else {
        return None;
    };
    let source = copy.span.source;
    let text = &sources.get(source).text;
    let between = text.get(before.span.end..copy.span.start)?;
    let is_bare = copy.action.is_none()
        && copy.label.is_none()
        && copy.level.is_none()
        && copy.ranges.is_empty()
        && copy.texts.is_empty();
    if !is_bare || between.trim() != "|" || before.items.is_empty() {
        return None;
    }
    Some(Span::new(source, before.span.end..copy.span.end))
}
