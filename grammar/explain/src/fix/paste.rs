//! Proposes new rules to paste in place of old ones, written in the user's notation.

use ll1_analysis::model::{Grammar, RuleId, RuleKind, Symbol};
use ll1_analysis::rewrite;
use ll1_analysis::table::Table;
use ll1_syntax::diagnostic::Edit;
use ll1_syntax::map::Set;
use ll1_syntax::order::{OrderBy, distinct};
use ll1_syntax::source::Span;
use ll1_syntax::{Alternative, Definition, TermKind};
use ll1_text::print;

use super::proposal::{Proposal, definitions, separator_at};
use super::trial::Trials;
use crate::raise;
use crate::words::Words;

/// The most lines of new rules that a message shows.
const MAX_LINES: usize = 12;

/// `rules` without left recursion and common prefixes, unless that would lose any Rust code. Also
/// gives whether the advice shows all the new rules.
pub(super) fn rewritten(
    words: &Words<'_>,
    rules: &[RuleId],
    trials: &mut Trials<'_>,
) -> Option<(Proposal, bool)> {
    if !rules.iter().all(|&rule| is_replaceable(words, rule)) {
        return None;
    }
    let mut marked = words.written.clone();
    for rule in marked.rules.values_mut() {
        rule.rewrite = rules.contains(&rule.owner);
    }
    let outcome = rewrite::fix(&marked, false);
    trials.count_pass(&outcome.refusals);
    let mut grammar = outcome.grammar;
    let changed = changed_rules(words.written, &grammar);
    if changed.is_empty() || loses_code(words, &grammar, &changed) {
        return None;
    }
    drop_preferences(&mut grammar, &changed)?;

    let mut new = Vec::new();
    for &rule in &changed {
        new.push((rule, Vec::new()));
    }
    let primes = words
        .syntax
        .style
        .fresh_name("A", |_| false)
        .ends_with('\'');
    for (rule, mut definition) in raise::definitions(&grammar, primes) {
        if let Ok(index) = changed.binary_search(&grammar.rules[rule].owner) {
            tidy(&mut definition.alternatives);
            new[index].1.push(definition);
        }
    }
    let (proposal, is_whole) = replace_rules(words, new)?;
    // In the token form, `#[rewrite]` does as much without a page of new rules.
    if !is_whole && words.is_in_tokens(words.written.rules[rules[0]].span) {
        return None;
    }
    Some((proposal, is_whole))
}

fn tidy(alternatives: &mut Vec<Alternative>) {
    // Copies of one alternative share its span, so the trial would not see them as duplicates.
    let mut seen = Set::new();
    alternatives
        .retain(|alternative| seen.insert(format!("{} {alternative}", alternative.items.len())));
    // An empty alternative is easy to miss between two bars, so it goes last.
    if let Some(index) = alternatives
        .iter()
        .position(|alternative| alternative.items.is_empty())
    {
        let empty = alternatives.remove(index);
        alternatives.push(empty);
    }
}

/// Whether a rule is all symbols, in a notation that can be written back.
pub(super) fn is_replaceable(words: &Words<'_>, rule: RuleId) -> bool {
    let (grammar, syntax) = (words.grammar, words.syntax);
    let mut rules = grammar.rules.values();
    let has_precedence =
        rules.any(|other| other.owner == rule && other.kind == RuleKind::Operators);
    let has_end_marker =
        matches!(&syntax.style.end_marker, Some(marker) if marker.0 == grammar.rules[rule].name);
    // With typed views, the rules as written are the parser's API.
    let has_views = syntax.views.is_some();
    if grammar.rules[rule].kind != RuleKind::Written
        || has_precedence
        || has_end_marker
        || has_views
    {
        return false;
    }
    // The style is known for one source only.
    let styled = match syntax.style.is_rust() {
        true => syntax.span.source,
        false => syntax.rules[0].span.source,
    };
    let definitions = definitions(words, rule);
    definitions.iter().all(|definition| {
        words.sources.home(definition.span.source) == styled && is_plain(definition)
    })
}

/// Puts new definitions in the place of each rule; a rule with none is removed. Also gives whether
/// the advice shows them all.
pub(super) fn replace_rules(
    words: &Words<'_>,
    new: Vec<(RuleId, Vec<Definition>)>,
) -> Option<(Proposal, bool)> {
    let (mut proposal, mut changed) = (Proposal::new(words), Vec::new());
    for (rule, definitions) in new {
        replace_rule(words, &mut proposal, rule, definitions)?;
        changed.push(rule);
    }
    let (fix, rules) = (&mut proposal.fix, words.rules(&changed));
    fix.edits.order_by(|edit| edit.span);
    fix.help = format!("replace {rules} with this, which accepts the same input");
    let listing = &mut fix.advice.listing;
    let is_whole = listing.len() <= MAX_LINES;
    if !is_whole {
        let others = listing.len() - MAX_LINES / 2;
        listing.truncate(MAX_LINES / 2);
        listing.push(format!(
            "… and {others} more lines; `ll1 fix` prints a whole rewritten grammar"
        ));
    }
    Some((proposal, is_whole))
}

fn replace_rule(
    words: &Words<'_>,
    proposal: &mut Proposal,
    rule: RuleId,
    mut new: Vec<Definition>,
) -> Option<()> {
    let (style, old) = (&words.syntax.style, definitions(words, rule));
    let first = *old.first()?;
    let separator = separator_at(words, first.span);
    let line_end = if separator == " " { "\n" } else { &separator };
    let mut texts = Vec::new();
    for definition in &mut new {
        // Where symbols run together, `E1` would be read as two.
        if style.unspaced && definition.name.text.chars().any(char::is_numeric) {
            return None;
        }
        definition.public = false;
        proposal
            .new_rules
            .push((definition.name.text.clone(), rule));
        let text = print::definition(definition, style, words.sources);
        for line in text.lines() {
            proposal.fix.advice.listing.push(line.to_owned());
        }
        texts.push(text.replace('\n', line_end));
    }
    if let Some(head) = new.first_mut() {
        // Docs, attributes and a rule's number stand before its name, and stay.
        for definition in &old {
            head.public |= definition.public;
            head.rewrite |= definition.rewrite;
        }
        let span = Span {
            start: first.name.span.start,
            ..first.span
        };
        let text = texts.join(&separator);
        proposal.fix.edits.push(Edit { span, text });
    }
    for definition in &old[usize::from(!new.is_empty())..] {
        proposal.fix.edits.push(removal(words, definition.span));
    }
    for definition in std::mem::take(&mut proposal.syntax.rules) {
        match definition.name.text == first.name.text {
            true => proposal.syntax.rules.append(&mut new),
            false => proposal.syntax.rules.push(definition),
        }
    }
    Some(())
}

/// Takes out `span`, and its line too if nothing else is on it.
fn removal(words: &Words<'_>, mut span: Span) -> Edit {
    let text = &words.sources.get(span.source).text;
    let before = text[..span.start].trim_end_matches([' ', '\t']);
    let after = text[span.end..].trim_start_matches([' ', '\t']);
    let line_start = before.strip_suffix("\r\n").or(before.strip_suffix('\n'));
    span.start = match line_start {
        Some(before) if after.is_empty() || after.starts_with(['\n', '\r']) => before.len(),
        Some(_) => span.start,
        None => before.len(),
    };
    let text = String::new();
    Edit { span, text }
}

/// Whether a rule with code in it was changed, or substituted into one that was.
fn loses_code(words: &Words<'_>, new: &Grammar, changed: &[RuleId]) -> bool {
    if !changed.iter().all(|&rule| is_replaceable(words, rule)) {
        return true;
    }
    // The spans of all that the changed rules now hold.
    let mut spans = Vec::new();
    for production in new.productions.values() {
        if changed.contains(&new.rules[production.rule].owner) {
            for step in &production.steps {
                spans.push(step.span);
            }
        }
    }
    let mut spans = distinct(spans);
    spans.append(&mut may_have_vanished(words, changed, &spans));
    let holds_any =
        |definition: &Definition| spans.iter().any(|&span| definition.span.contains(span));
    let mut definitions = words.syntax.rules.iter();
    definitions.any(|definition| !is_plain(definition) && holds_any(definition))
}

/// The spans of the rules whose empty alternative may have been substituted, which leaves no trace.
/// They are the nullable rules under the `changed` ones, and under those that gave them `spans`.
fn may_have_vanished(words: &Words<'_>, changed: &[RuleId], spans: &[Span]) -> Vec<Span> {
    let (written, sets) = (words.written, &words.analysis.written.sets);
    let mut pending = Vec::new();
    for production in written.productions.values() {
        let is_spliced = production
            .steps
            .iter()
            .any(|definition| spans.binary_search(&definition.span).is_ok());
        if is_spliced || changed.contains(&written.rules[production.rule].owner) {
            pending.push(production.rule);
        }
    }
    let (mut seen, mut found) = (written.rules.map(|_| false), Vec::new());
    while let Some(rule) = pending.pop() {
        if std::mem::replace(&mut seen[rule], true) {
            continue;
        }
        found.push(written.rules[rule].span);
        for production in written.productions_of(rule) {
            for &symbol in &production.symbols {
                if let Symbol::Rule(inner) = symbol
                    && sets.nullable[inner]
                {
                    pending.push(inner);
                }
            }
        }
    }
    found
}

/// In order, the written rules whose productions, or those of whose parts, are not as they were.
fn changed_rules(old: &Grammar, new: &Grammar) -> Vec<RuleId> {
    let mut changed = Vec::new();
    for (id, rule) in old.rules.iter() {
        let (before, after) = (&rule.productions, &new.rules[id].productions);
        let is_same = |index: usize| {
            old.productions[before[index]].symbols == new.productions[after[index]].symbols
        };
        if before.len() != after.len() || !(0..before.len()).all(is_same) {
            changed.push(rule.owner);
        }
    }
    distinct(changed)
}

/// Takes the preferences out of `rules`, unless one still settles a conflict. Rewriting copies such
/// a preference to alternatives where, once pasted, it would mean something else.
fn drop_preferences(grammar: &mut Grammar, rules: &[RuleId]) -> Option<()> {
    let mut marked = Vec::new();
    for (id, production) in grammar.productions.iter() {
        if production.prefer.is_some() && rules.contains(&grammar.rules[production.rule].owner) {
            marked.push(id);
        }
    }
    if marked.is_empty() {
        return Some(());
    }
    for cell in &Table::new(grammar.clone()).conflict_cells {
        if cell.productions.iter().any(|id| marked.contains(id)) {
            return None;
        }
    }
    for id in marked {
        grammar.productions[id].prefer = None;
    }
    Some(())
}

/// Whether a definition holds nothing that raising would drop.
fn is_plain(definition: &Definition) -> bool {
    let mut plain = definition.ty.is_none()
        && definition.parameters.is_empty()
        && definition.expected.is_none()
        && definition.recover.is_none()
        && definition.prefix.is_none()
        && definition.alternatives.iter().all(is_bare);
    definition.for_each_term(&mut |term| {
        plain &= match &term.kind {
            TermKind::Group(alternatives, ty) => ty.is_none() && alternatives.iter().all(is_bare),
            TermKind::Name(_, arguments) => arguments.is_empty(),
            TermKind::Literal(_) | TermKind::Repeat(_) => true,
        };
    });
    plain
}

fn is_bare(alternative: &Alternative) -> bool {
    // The option `prefer` names an alternative by its symbols, and gives it its own span.
    alternative.prefer != Some(alternative.span)
        && alternative.action.is_none()
        && alternative.label.is_none()
        && alternative.guard.is_none()
        && alternative.level.is_none()
        && alternative.operand_level.is_none()
        && alternative.ranges.is_empty()
        && alternative.texts.is_empty()
        && alternative.docs.is_empty()
        && alternative.items.iter().all(|item| item.binding.is_none())
}
