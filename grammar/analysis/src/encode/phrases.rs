//! Works out the phrases by which a parser's errors can name many tokens at once.
//!
//! Where a `Statement` could start, "Statement" says more than its twenty first tokens. So each
//! rule gets a list of groups, each a phrase with the tokens that it stands for. A rule that the
//! user wrote gets its groups from the grammar as written, since rewriting may have dissolved the
//! rules that it starts with.

use ll1_encoding::Array;

use super::writer::Writer;
use crate::analysis::Analysis;
use crate::graph::post_order;
use crate::model::{Grammar, IdVec, Operation, RuleId, RuleKind, TokenSet};
use crate::table::Table;

/// A rule that starts in at most this many ways is described by those, and not by its name.
const MAX_SPELLED_OUT: usize = 2;

/// Tokens that one phrase stands for.
#[derive(Clone)]
struct Group<'a> {
    phrase: &'a str,
    /// Whether the phrase is only the name of a rule.
    is_rule_name: bool,
    tokens: TokenSet,
}

/// The groups among one rule's first tokens.
#[derive(Clone, Default)]
struct Groups<'a> {
    /// Those from `#[expected]`.
    named: Vec<Group<'a>>,
    /// Those for a message that must be shortened.
    short: Vec<Group<'a>>,
}

pub(super) fn write(out: &mut Writer, analysis: &Analysis) {
    let grammar = &analysis.machine().grammar;
    for token in grammar.tokens.values() {
        let phrase = token.expected.as_deref().map(|phrase| out.phrase(phrase));
        out.push(Array::TokenPhrase, phrase.map_or(0, |phrase| phrase + 1));
    }
    for (rule, groups) in groups(analysis).iter() {
        let within = match super::named_rule(grammar, rule) {
            Some(_) => 0,
            None => out.phrase(phrase_of(grammar, grammar.rules[rule].owner)) + 1,
        };
        out.push(Array::RuleWithin, within);
        for list in [&groups.named, &groups.short] {
            let mut numbers = Vec::new();
            for group in list {
                numbers.extend([out.phrase(group.phrase), out.set_number(&group.tokens)]);
            }
            out.push_list(Array::GroupOffsets, Array::Groups, &numbers);
        }
    }
}

/// The groups of each of the machine's rules.
fn groups(analysis: &Analysis) -> IdVec<RuleId, Groups<'_>> {
    let mut all = written_groups(&analysis.written);
    let (table, written) = (analysis.machine(), all.len());
    if table.grammar.rules.len() == written {
        return all;
    }
    let mut is_new = all.map(|_| false);
    while all.len() < table.grammar.rules.len() {
        all.push(Groups::default());
        is_new.push(true);
    }
    let corners = table.sets.left_corners(&table.grammar);
    for rule in post_order(&corners) {
        let original = super::original(&table.grammar, rule);
        if !is_new[rule] {
            continue;
        }
        all[rule] = if table.grammar.rules[original].kind == RuleKind::Operators {
            let operators = Group {
                phrase: "an operator",
                is_rule_name: false,
                tokens: table.sets.first[rule].clone(),
            };
            Groups {
                named: Vec::new(),
                short: vec![operators],
            }
        } else if !is_new[original] {
            // Not `original` itself, which may be a template and so have no tokens.
            let mut copied = rule;
            while is_new[copied] {
                copied = table.grammar.rules[copied].copy_of.unwrap_or(original);
            }
            all[copied].clone()
        } else {
            let mut starts = dissolved_starts(&table.grammar, rule);
            starts.extend(&corners[rule]);
            joined(&all, &starts)
        };
    }
    all
}

/// The written rules that `rule` could start with before rewriting put their alternatives into it.
/// Their nodes show where they were.
fn dissolved_starts(grammar: &Grammar, rule: RuleId) -> Vec<RuleId> {
    let mut rules = Vec::new();
    for production in grammar.productions_of(rule) {
        let mut leading_marks = Vec::new();
        let (mut has_symbol, mut outermost) = (false, None);
        for step in &production.steps {
            has_symbol |= step.symbol().is_some();
            match (&step.operation, &step.inputs[..]) {
                (Operation::Mark, _) if !has_symbol => leading_marks.push(step.output),
                (&Operation::Close(node), [start])
                    if has_symbol && leading_marks.contains(start) =>
                {
                    outermost = Some(grammar.nodes[node].rule);
                }
                _ => {}
            }
        }
        rules.extend(outermost);
    }
    rules
}

fn written_groups(table: &Table) -> IdVec<RuleId, Groups<'_>> {
    let grammar = &table.grammar;
    let own_group = |rule: RuleId| Group {
        phrase: phrase_of(grammar, rule),
        is_rule_name: grammar.rules[rule].expected.is_none(),
        tokens: table.sets.first[rule].clone(),
    };
    // Named groups come first, so that they are known all round a cycle of left recursion.
    let mut all = grammar.rules.map(|_| Groups::default());
    for (id, rule) in grammar.rules.iter() {
        if rule.expected.is_some() {
            all[id].named.push(own_group(id));
            all[id].short.push(own_group(id));
        }
    }
    let corners = table.sets.left_corners(grammar);
    for rule in post_order(&corners) {
        if grammar.rules[rule].expected.is_some() {
            continue;
        }
        let mut groups = joined(&all, &corners[rule]);
        if !grammar.rules[rule].kind.is_part() && !is_spelled_out(table, rule, &groups.short) {
            groups.short = vec![own_group(rule)];
        }
        all[rule] = groups;
    }
    all
}

/// Whether `inner`, and the tokens that it leaves out, say more than the name of `rule` would.
///
/// "`return` or Statement" says more than "Block", but "Term" says less than "Expression".
fn is_spelled_out(table: &Table, rule: RuleId, inner: &[Group<'_>]) -> bool {
    let mut ungrouped = table.sets.first[rule].clone();
    for group in inner {
        ungrouped = &ungrouped - &group.tokens;
    }
    inner.len() + ungrouped.len() <= MAX_SPELLED_OUT
        && (table.sets.nullable[rule] || !inner.iter().any(|group| group.is_rule_name))
}

/// The groups of all of `rules`, with one for each phrase.
fn joined<'a>(all: &IdVec<RuleId, Groups<'a>>, rules: &[RuleId]) -> Groups<'a> {
    let mut groups = Groups::default();
    for &rule in rules {
        merge(&mut groups.named, &all[rule].named);
        merge(&mut groups.short, &all[rule].short);
    }
    groups
}

fn merge<'a>(groups: &mut Vec<Group<'a>>, more: &[Group<'a>]) {
    for group in more {
        match groups.iter_mut().find(|known| known.phrase == group.phrase) {
            Some(known) => known.tokens |= &group.tokens,
            None => groups.push(group.clone()),
        }
    }
}

fn phrase_of(grammar: &Grammar, rule: RuleId) -> &str {
    let rule = &grammar.rules[super::original(grammar, rule)];
    rule.expected.as_deref().unwrap_or(&rule.name)
}
