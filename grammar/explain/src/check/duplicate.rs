//! Alternatives of one rule or group that match the same symbols under the same guards.

use std::collections::{HashMap, HashSet};

use ll1_syntax::diagnostic::{Diagnostic, Edit, Kind};
use ll1_syntax::source::{Sources, Span};
use ll1_syntax::{Alternative, Syntax, TermKind};

use super::words::Words;

/// One error at each later copy.
pub(super) fn check(syntax: &Syntax, words: Words<'_>) -> Vec<Diagnostic> {
    let in_force: HashSet<_> = words
        .written
        .productions
        .values()
        .map(|it| it.span)
        .collect();
    let mut errors = Vec::new();
    let mut by_rule = HashMap::new();
    for definition in &syntax.rules {
        let rule = &definition.name.text;
        let mut compare = |seen: &mut HashMap<String, Span>, alternatives: &[Alternative]| {
            for (index, alternative) in alternatives
                .iter()
                .enumerate()
                .filter(|(_, it)| in_force.contains(&it.span))
            {
                let first = *seen
                    .entry(key(alternative, words.sources))
                    .or_insert(alternative.span);
                if first != alternative.span {
                    let error = Diagnostic::error(
                        Kind::Duplicate,
                        alternative.span,
                        format!("duplicate alternative in `{rule}`"),
                    );
                    errors.push(Diagnostic {
                        fix: removal(words.sources, &alternatives[..=index])
                            .into_iter()
                            .collect(),
                        ..error
                            .label("this matches just what the other does")
                            .related(first, "first written here")
                            .help("remove one of them")
                    });
                }
            }
        };
        compare(by_rule.entry(rule).or_default(), &definition.alternatives);
        definition.for_each_term(&mut |term| {
            if let TermKind::Group(alternatives, _) = &term.kind
                && alternatives.len() > 1
            {
                compare(&mut HashMap::new(), alternatives);
            }
        });
    }
    errors
}

/// The symbols of `alternative`, and the text of each guard in it.
fn key(alternative: &Alternative, sources: &Sources) -> String {
    let mut key = format!("{} {alternative}", alternative.items.len());
    let mut add_guard = |it: &Alternative| {
        key.push('\n');
        key.extend(it.guard.map(|code| sources.text(code)));
    };
    add_guard(alternative);
    for item in &alternative.items {
        item.term.for_each_term(&mut |term| {
            if let TermKind::Group(alternatives, _) = &term.kind {
                alternatives.iter().for_each(&mut add_guard);
            }
        });
    }
    key
}

/// Takes out the last of `alternatives` with its `|`, if nothing else would go with it.
fn removal(sources: &Sources, alternatives: &[Alternative]) -> Option<Edit> {
    let [.., before, copy] = alternatives else {
        return None;
    };
    let (before_span, source) = (before.span, copy.span.source);
    let between = sources
        .get(source)
        .text
        .get(before_span.end..copy.span.start)?;
    let is_bare = copy.action.is_none()
        && copy.label.is_none()
        && copy.level.is_none()
        && copy.ranges.is_empty();
    (is_bare && between.trim() == "|" && !before.items.is_empty()).then(|| Edit {
        span: Span::new(source, before_span.end..copy.span.end),
        text: String::new(),
    })
}
