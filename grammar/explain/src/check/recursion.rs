//! Left recursion: one error for each set of rules that can start with one another.

use std::collections::{HashMap, HashSet};

use ll1_analysis::graph::Components;
use ll1_analysis::model::{ProductionId, RuleId, Symbol};
use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::order::distinct;
use ll1_syntax::source::Span;

use super::conflict::{Conflict, ConflictKind, gather, is_left_recursive};
use super::words::{Words, list, wrap};
use crate::evidence::{Ambiguity, Explainer, Place, why};

/// The most steps of a cycle that are shown.
const MAX_STEPS: usize = 6;

/// The most further conflicts of one cycle in which an ambiguity is sought.
const MAX_OTHERS: usize = 2;

/// Rules that can start with one another.
pub(super) struct Cycle {
    /// In order, so the written ones come first.
    pub(super) rules: Vec<RuleId>,
    /// The productions that are on the cycle.
    pub(super) productions: Vec<ProductionId>,
    /// The first conflict that it causes.
    pub(super) conflict: Conflict,
    /// A few others, any of which may show that the grammar is ambiguous.
    pub(super) others: Vec<Conflict>,
}

impl Cycle {
    /// Its conflict, explained, with an ambiguity from another if it shows none itself.
    pub(super) fn explained(&self, words: Words<'_>, explainer: &mut Explainer<'_>) -> Conflict {
        let mut explain = |conflict: &Conflict| {
            let mut conflict = conflict.clone();
            conflict.explain(words.table, explainer);
            conflict
        };
        let mut conflict = explain(&self.conflict);
        if conflict.ambiguity().is_none()
            && let Some(other) = self
                .others
                .iter()
                .map(explain)
                .find(|it| it.ambiguity().is_some())
        {
            conflict.verdict = other.verdict;
        }
        conflict
    }

    /// Its first alternative.
    pub(super) fn span(&self, words: Words<'_>) -> Span {
        words.grammar.productions[self.productions[0]].span
    }
}

/// Fills in `cycles`, and drops those that repeat another in an instance of the same template.
/// Only `counted` productions are rivals in their conflicts.
pub(super) fn cycles(
    words: Words<'_>,
    corners: &Components<RuleId>,
    cycles: Vec<Vec<RuleId>>,
    counted: impl Fn(ProductionId) -> bool,
) -> Vec<Cycle> {
    if cycles.is_empty() {
        return Vec::new();
    }
    let recurs = |&id: &ProductionId| is_left_recursive(words.table, corners, id);
    let mut by_rule: HashMap<_, Vec<_>> = HashMap::new();
    for conflict in gather(words.table, counted) {
        by_rule.entry(conflict.rule).or_default().push(conflict);
    }
    let mut seen = HashSet::new();
    let cycles = cycles.into_iter().map(|rules| {
        let productions = rules
            .iter()
            .flat_map(|&rule| &words.grammar.rules[rule].productions);
        let productions: Vec<_> = productions.copied().filter(recurs).collect();
        let kind = ConflictKind::LeftRecursion;
        let conflicts_of = |rule: RuleId| by_rule.get(&rule).into_iter().flatten();
        let mut caused = rules
            .iter()
            .flat_map(|&rule| conflicts_of(rule))
            .filter(|it| it.productions.iter().any(recurs));
        let conflict = match caused.next() {
            Some(conflict) => Conflict {
                kind,
                ..conflict.clone()
            },
            None => Conflict::new(kind, rules[0], vec![productions[0]]),
        };
        let leading = productions.iter().flat_map(|&id| {
            words
                .table
                .sets
                .leading(&words.grammar.productions[id].symbols)
        });
        let hiding = leading
            .filter_map(|it| it.rule())
            .filter(|&it| !corners.together(it, rules[0]));
        let others = caused
            .chain(hiding.flat_map(conflicts_of))
            .take(MAX_OTHERS)
            .cloned()
            .collect();
        Cycle {
            rules,
            productions,
            conflict,
            others,
        }
    });
    cycles
        .filter(|cycle| seen.insert(cycle.span(words)))
        .collect()
}

pub(super) fn report(words: Words<'_>, cycle: &Cycle, ambiguity: Option<&Ambiguity>) -> Diagnostic {
    let (grammar, head) = (words.grammar, cycle.rules[0]);
    let is_member = |rule| cycle.rules.binary_search(&rule).is_ok();
    let leading = why::leading(words.table, cycle.productions[0], 0);
    let path =
        why::descend(words.table, leading, Symbol::Rule(head), is_member).unwrap_or_default();
    let steps: Vec<_> = path
        .iter()
        .filter(|it| words.is_named(it.symbol(grammar)))
        .collect();
    let name = |rule| grammar.rules[words.owner(rule)].name.as_str();
    let mut names = vec![name(head)];
    names.extend(
        steps
            .iter()
            .filter_map(|place| place.symbol(grammar).rule())
            .map(name),
    );
    names.extend((names.len() == 1).then(|| name(head)));
    if names.len() > MAX_STEPS + 2 {
        names.splice(MAX_STEPS..names.len() - 1, ["…"]);
    }
    let message = format!(
        "left recursion in {}: {}",
        words.rule(head),
        names.join(" -> ")
    );
    let mut error = Diagnostic::error(Kind::LeftRecursion, cycle.span(words), message);
    for (index, place) in steps.iter().enumerate().take(MAX_STEPS) {
        let text = match (
            words.rule(place.rule(grammar)),
            words.symbol(place.symbol(grammar)),
        ) {
            (rule, first) if rule == first => format!("{rule} can start with itself"),
            (rule, first) => format!("{rule} can start with {first}"),
        };
        error = if index == 0 {
            error.label(text)
        } else {
            error.related(place.span(grammar), text)
        };
    }
    for place in path
        .iter()
        .filter(|place| place.position > 0)
        .take(MAX_STEPS)
    {
        let [first, last] =
            [0, place.position - 1].map(|position| Place { position, ..*place }.span(grammar));
        error = error.related(
            first.to(last),
            "this can be empty, so it hides the recursion",
        );
    }
    let head_name = words.rule(head);
    error = error.note(wrap(&format!(
        "the parser would enter {head_name} again and again without reading a token"
    )));

    let shown: HashSet<_> = path
        .iter()
        .map(|it| words.owner(it.rule(grammar)))
        .collect();
    let mut others = distinct(cycle.rules.iter().map(|&rule| words.owner(rule)).collect());
    others.retain(|rule| !shown.contains(rule));
    if !others.is_empty() {
        let others = list(others.into_iter().map(|rule| words.rule(rule)));
        error = error.note(wrap(&format!("the recursion also runs through {others}")));
    }
    let productions = || cycle.productions.iter().map(|&id| &grammar.productions[id]);
    if let Some(span) = productions().find_map(|it| it.prefer) {
        error = error.related(span, "this preference would loop for ever");
    }
    if let Some(guard) = productions().find_map(|it| it.guard) {
        error = error.related(
            grammar.guards[guard],
            "this guard would be asked for ever at one place",
        );
    }
    error.notes.extend(ambiguity.map(|it| words.ambiguity(it)));
    error
        .notes
        .extend(words.refusal(&cycle.rules, ambiguity.is_some()));
    error
}
