//! Fixes that replace rules with new ones, written in the user's notation.

use std::collections::HashSet;

use ll1_analysis::model::{Grammar, Production, RuleId, RuleKind};
use ll1_analysis::table::Table;
use ll1_analysis::{graph, rewrite};
use ll1_syntax::diagnostic::Edit;
use ll1_syntax::order::{OrderBy, distinct};
use ll1_syntax::source::Span;
use ll1_syntax::{Alternative, Definition, TermKind};
use ll1_text::print;

use super::{Advice, Mender, Proposal};
use crate::check::words::{list, wrap};
use crate::raise;

/// The most lines of new rules that a message shows.
const MAX_LINES: usize = 12;

impl Mender<'_> {
    /// `rules` without left recursion and common prefixes, unless that would lose any Rust code.
    /// Also gives whether the advice shows all the new rules.
    pub(super) fn paste(&mut self, rules: &[RuleId]) -> Option<(Proposal, bool)> {
        let written = self.words.written;
        if !rules.iter().all(|&rule| self.is_replaceable(rule)) {
            return None;
        }
        let mut marked = written.clone();
        for rule in marked.rules.values_mut() {
            rule.rewrite = rules.contains(&rule.owner);
        }
        let mut outcome = rewrite::fix(&marked, false);
        self.trials.spend(&outcome.refusals);
        let changed = changed(written, &outcome.grammar);
        if changed.is_empty() || !self.loses_nothing(&outcome.grammar, &changed) {
            return None;
        }
        drop_preferences(&mut outcome.grammar, &changed)?;
        let primes = self.syntax.style.fresh_name("A", |_| false).ends_with('\'');
        let mut new: Vec<_> = changed.iter().map(|&rule| (rule, Vec::new())).collect();
        for (rule, mut definition) in raise::definitions(&outcome.grammar, primes) {
            // Copies of one alternative share its place, so the trial would not see them as two.
            let mut seen = HashSet::new();
            (definition.alternatives).retain(|it| seen.insert((it.items.len(), it.to_string())));
            // An empty alternative is easy to miss between two bars.
            (definition.alternatives).order_by(|it| it.items.is_empty());
            let owner = outcome.grammar.rules[rule].owner;
            if let Some((_, definitions)) = new.iter_mut().find(|(rule, _)| *rule == owner) {
                definitions.push(definition);
            }
        }
        let (proposal, lines) = self.replacement(new, "")?;
        // In the token form, `#[rewrite]` does as much without a page of new rules.
        let is_whole = lines <= MAX_LINES;
        (is_whole || !self.is_in_tokens(written.rules[rules[0]].span))
            .then_some((proposal, is_whole))
    }

    /// Whether a rule is all symbols, in a notation that can be written back.
    pub(super) fn is_replaceable(&self, rule: RuleId) -> bool {
        let grammar = self.words.grammar;
        let climbs = grammar
            .rules
            .values()
            .any(|it| it.owner == rule && it.kind == RuleKind::Operators);
        let source = self.syntax.rules.first().map(|first| first.span.source);
        let has_style = |it: &Definition| match self.syntax.style.is_rust() {
            true => self.is_in_tokens(it.span),
            false => Some(it.span.source) == source,
        };
        let has_end_marker = self
            .syntax
            .style
            .end_marker
            .as_ref()
            .is_some_and(|it| it.0 == grammar.rules[rule].name);
        grammar.rules[rule].kind == RuleKind::Written
            && !climbs
            && !has_end_marker
            && self
                .definitions(rule)
                .all(|it| has_style(it) && is_plain(it))
    }

    /// Puts new definitions in the place of each rule; a rule with none is removed. Also gives the
    /// number of lines that they take.
    pub(super) fn replacement(
        &self,
        new: Vec<(RuleId, Vec<Definition>)>,
        remark: &str,
    ) -> Option<(Proposal, usize)> {
        let (words, style) = (self.words, &self.syntax.style);
        let mut syntax = self.syntax.clone();
        let (mut edits, mut new_rules, mut shown) = (Vec::new(), Vec::new(), Vec::new());
        let changed: Vec<_> = new.iter().map(|&(rule, _)| words.rule(rule)).collect();
        for (rule, mut definitions) in new {
            let old: Vec<_> = self.definitions(rule).collect();
            let name = &old.first()?.name;
            for definition in &mut definitions {
                definition.public = false;
                // Where symbols run together, `E1` would be read as two.
                if style.unspaced && definition.name.text.contains(char::is_numeric) {
                    return None;
                }
                new_rules.push((definition.name.text.clone(), name.text.clone()));
            }
            let texts: Vec<_> = definitions
                .iter()
                .map(|it| print::definition(it, style, words.sources))
                .collect();
            shown.extend(
                texts
                    .iter()
                    .flat_map(|text| text.lines())
                    .map(str::to_owned),
            );
            if let Some(first) = definitions.first_mut() {
                first.public = old.iter().any(|it| it.public);
                first.rewrite = old.iter().any(|it| it.rewrite);
                // Docs, attributes and a rule's number stand before its name, and stay.
                let span = Span {
                    start: name.span.start,
                    ..old[0].span
                };
                let separator = self.separator_at(old[0].span);
                let line_end = if separator == " " { "\n" } else { &separator };
                let texts: Vec<_> = texts
                    .iter()
                    .map(|text| text.replace('\n', line_end))
                    .collect();
                edits.push(Edit {
                    span,
                    text: texts.join(&separator),
                });
            }
            let kept = usize::from(!definitions.is_empty());
            edits.extend(old[kept..].iter().map(|it| self.removal(it.span)));
            let at = syntax
                .rules
                .iter()
                .position(|it| it.name.text == name.text)?;
            syntax.rules.retain(|it| it.name.text != name.text);
            syntax.rules.splice(at..at, definitions);
        }
        edits.order_by(|edit| edit.span);

        let rules = list(changed);
        let mut help = wrap(&format!(
            "replace {rules} with this, which accepts the same input{remark}"
        ));
        let lines = shown.len();
        if lines > MAX_LINES {
            shown.truncate(MAX_LINES / 2);
            shown.push(format!(
                "… and {} more lines; `ll1 fix` prints a whole rewritten grammar",
                lines - shown.len()
            ));
        }
        help.extend(shown.iter().map(|line| format!("\n    {line}")));
        Some((
            Proposal {
                syntax,
                new_rules,
                advice: Advice { help, edits },
            },
            lines,
        ))
    }

    /// Takes out `span`, and its line too if nothing else is on it.
    fn removal(&self, mut span: Span) -> Edit {
        let text = &self.words.sources.get(span.source).text;
        let before = text[..span.start].trim_end_matches([' ', '\t']);
        let after = text[span.end..].trim_start_matches([' ', '\t']);
        let line_start = before.strip_suffix("\r\n").or(before.strip_suffix('\n'));
        span.start = match line_start {
            Some(before) if after.is_empty() || after.starts_with(['\n', '\r']) => before.len(),
            Some(_) => span.start,
            None => before.len(),
        };
        Edit {
            span,
            text: String::new(),
        }
    }

    /// Whether no rule with code in it was changed, or substituted into one that was.
    fn loses_nothing(&self, new: &Grammar, changed: &[RuleId]) -> bool {
        let special: Vec<_> = self
            .syntax
            .rules
            .iter()
            .filter(|it| !is_plain(it))
            .collect();
        let productions = new
            .productions
            .values()
            .filter(|it| changed.contains(&new.rules[it.rule].owner));
        let spans: HashSet<_> = productions
            .flat_map(|it| &it.steps)
            .map(|step| step.span)
            .collect();
        let is_spliced = |it: &Definition| spans.iter().any(|&span| it.span.contains(span));
        // An empty alternative leaves no trace where it is substituted.
        let (written, sets) = (self.words.written, &self.words.analysis.written.sets);
        let is_used = |it: &Production| {
            changed.contains(&written.rules[it.rule].owner)
                || it.steps.iter().any(|step| spans.contains(&step.span))
        };
        let mut calls = written.calls();
        calls
            .values_mut()
            .for_each(|rules| rules.retain(|&rule| sets.nullable[rule]));
        let roots = written
            .productions
            .values()
            .filter(|it| is_used(it))
            .map(|it| it.rule);
        let may_vanish = graph::reachable(&calls, roots);
        let vanishes = |it: &Definition| {
            written
                .rules
                .iter()
                .any(|(id, rule)| may_vanish[id] && it.span.contains(rule.span))
        };
        changed.iter().all(|&rule| self.is_replaceable(rule))
            && !special.iter().any(|it| is_spliced(it) || vanishes(it))
    }
}

/// The written rules whose productions, or those of whose parts, are not as they were.
fn changed(old: &Grammar, new: &Grammar) -> Vec<RuleId> {
    let differs = |rule| {
        !old.productions_of(rule)
            .map(|it| &it.symbols)
            .eq(new.productions_of(rule).map(|it| &it.symbols))
    };
    let rules = old.rules.iter().filter(|&(id, _)| differs(id));
    distinct(rules.map(|(_, rule)| rule.owner).collect())
}

/// Takes the preferences out of `rules`, unless one still settles a clash. Rewriting copies such a
/// preference to alternatives where, once pasted, it would mean something else.
fn drop_preferences(grammar: &mut Grammar, rules: &[RuleId]) -> Option<()> {
    let is_marked =
        |it: &Production| it.prefer.is_some() && rules.contains(&grammar.rules[it.rule].owner);
    let marked = grammar.productions.iter().filter(|(_, it)| is_marked(it));
    let marked: Vec<_> = marked.map(|(id, _)| id).collect();
    if !marked.is_empty() {
        let clashes = Table::new(grammar.clone()).clashes;
        let mut rivals = clashes.iter().flat_map(|it| &it.productions);
        if rivals.any(|id| marked.contains(id)) {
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
    let is_bare = |it: &Alternative| {
        it.action.is_none()
            && it.label.is_none()
            && it.guard.is_none()
            && it.level.is_none()
            && it.ranges.is_empty()
            && it.items.iter().all(|item| item.binding.is_none())
    };
    let mut plain = definition.ty.is_none()
        && definition.parameters.is_empty()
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
