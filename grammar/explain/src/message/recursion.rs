//! Writes the error for a set of rules that can start with one another.

use ll1_analysis::check::{Cycle, Problem};
use ll1_analysis::model::{RuleId, Symbol};
use ll1_analysis::position::Position;
use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::order::distinct;

use super::{cells, evidence};
use crate::evidence::{Examined, why};
use crate::prose::wrap;
use crate::words::Words;

/// The most steps of a cycle that are labelled.
const MAX_STEPS: usize = 6;

pub(crate) fn error(
    words: &Words<'_>,
    problem: &Problem,
    cycle: &Cycle,
    examined: &Examined,
) -> Diagnostic {
    let (grammar, head) = (words.grammar, cycle.rules[0]);
    let is_member = |rule| cycle.rules.binary_search(&rule).is_ok();
    let leading = why::leading(words.table, cycle.productions[0], 0);
    let path = why::descend(words.table, &leading, Symbol::Rule(head), &is_member);
    let path = path.unwrap_or_default();
    let mut steps = path.clone();
    steps.retain(|position| words.is_named(position.symbol(grammar)));

    let mut error = Diagnostic::error(
        Kind::LeftRecursion,
        problem.span,
        heading(words, head, &steps),
    );
    for (index, position) in steps.iter().enumerate().take(MAX_STEPS) {
        let (rule, first) = (
            words.rule(position.rule(grammar)),
            words.symbol(position.symbol(grammar)),
        );
        let text = match rule == first {
            true => format!("this can start with {rule} again"),
            false => format!("{rule} can start with {first}"),
        };
        error = match index {
            0 => error.label(text),
            _ => error.related(position.span(grammar), text),
        };
    }
    let mut hiding = path.clone();
    hiding.retain(|position| position.index > 0);
    for position in hiding.iter().take(MAX_STEPS) {
        let span = |index| Position::new(position.production, index).span(grammar);
        let text = "this can be empty, so it hides the recursion";
        error = error.related(span(0).to(span(position.index - 1)), text);
    }
    let (mut prefer, mut guard) = (None, None);
    for &id in &cycle.productions {
        prefer = prefer.or(grammar.productions[id].prefer);
        guard = guard.or(grammar.productions[id].guard);
    }
    if let Some(span) = prefer {
        error = error.related(span, "this preference would loop for ever");
    }
    if let Some(guard) = guard {
        let text = "this guard would be asked for ever about the same token";
        error = error.related(grammar.guards[guard], text);
    }

    let name = words.rule(head);
    let note = format!("the parser would enter {name} again and again without reading a token");
    error.notes.push(wrap(&note));
    error.notes.extend(other_rules(words, cycle, &path));
    error
        .notes
        .extend(cells::note(words, &problem.cells, false));
    error.evidence.example = evidence::example(words, examined);
    if examined.ambiguity().is_some() {
        error.evidence.verdict = Some(evidence::verdict(words, &examined.verdict));
    }
    let refusal = evidence::refusal(words, &cycle.rules, examined);
    error.evidence.remarks.extend(refusal);
    error
}

/// It has no arrows, because `E -> E` would read as a production that nobody wrote.
fn heading(words: &Words<'_>, head: RuleId, steps: &[Position]) -> String {
    let mut others = Vec::new();
    for position in steps {
        if let Symbol::Rule(rule) = position.symbol(words.grammar)
            && rule != words.owner(head)
        {
            others.push(rule);
        }
    }
    let heading = format!(
        "left recursion in {}: it can start with itself",
        words.rule(head)
    );
    match others.is_empty() {
        true => heading,
        false => format!("{heading}, by way of {}", words.rules(&others)),
    }
}

/// A note on the rules of `cycle` that are not on the `path` that is shown.
fn other_rules(words: &Words<'_>, cycle: &Cycle, path: &[Position]) -> Option<String> {
    let mut is_shown = words.grammar.rules.map(|_| false);
    for position in path {
        is_shown[words.owner(position.rule(words.grammar))] = true;
    }
    let mut others = Vec::new();
    for &rule in &cycle.rules {
        if !is_shown[words.owner(rule)] {
            others.push(words.owner(rule));
        }
    }
    if others.is_empty() {
        return None;
    }
    let others = words.rules(&distinct(others));
    Some(wrap(&format!("the recursion also runs through {others}")))
}
