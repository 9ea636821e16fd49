//! Removes left recursion, by the textbook's two moves.
//!
//! The rules on a cycle are put in order, and each has the earlier ones substituted where it begins
//! with them. So is a nullable rule that hides one of them. What is left is direct:
//!
//! ```text
//! A -> A α | β      becomes      A -> β A'      A' -> α A' | ε
//! ```
//!
//! `A'` is passed the value so far and the mark at its start, so values and nodes nest to the left.

use std::cmp::Reverse;

use ll1_syntax::collect::CollectVec;
use ll1_syntax::order::OrderBy;

use super::splice::{self, Budget};
use super::{Mode, Reason, Rewriter};
use crate::graph::Components;
use crate::model::{
    Grammar, Id, Operation, Production, RuleId, RuleKind, Symbol, Type, Variable, Variables,
};
use crate::sets::Sets;

/// A removal can uncover more, where a tail is nullable; this many rounds are tried.
const ROUNDS: usize = 4;

/// The order in which the rules of a cycle are taken.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    /// As written, like the textbook.
    Written,
    /// The rules that are used from outside the cycle come last, and absorb the others.
    EntriesLast,
}

/// Whether some cycle of left recursion runs through two named rules, so that order matters.
pub(super) fn is_indirect(grammar: &Grammar) -> bool {
    let named = |cycle: &Vec<RuleId>| {
        cycle
            .iter()
            .filter(|&&rule| !grammar.rules[rule].kind.is_part())
            .count()
    };
    cycles(grammar, &Sets::new(grammar))
        .iter()
        .any(|cycle| named(cycle) > 1)
}

/// The cycles of left recursion that may be rewritten.
fn cycles(grammar: &Grammar, sets: &Sets) -> Vec<Vec<RuleId>> {
    let mut cycles = Components::new(&sets.left_corners(grammar)).cycles();
    cycles.retain(|cycle| cycle.iter().any(|&rule| grammar.rules[rule].rewrite));
    cycles
}

impl Rewriter {
    pub(super) fn remove_left_recursion(&mut self, order: Order) {
        let (original, recorded) = (self.outcome.grammar.clone(), self.outcome.steps.len());
        let mut refused: Vec<RuleId> = Vec::new();
        // A cycle that defeats its later rounds is better shown as it was written.
        while let Some(owners) = self.run_rounds(order, &refused) {
            (self.outcome.grammar, refused) = (original.clone(), [refused, owners].concat());
            self.outcome.steps.truncate(recorded);
        }
    }

    /// Gives the written rules of the cycles that it made a start on and could not finish.
    fn run_rounds(&mut self, order: Order, refused: &[RuleId]) -> Option<Vec<RuleId>> {
        let mut refused = refused.to_vec();
        let mut unfinished = Vec::new();
        for round in 0..=ROUNDS {
            let sets = Sets::new(&self.outcome.grammar);
            let mut changed = false;
            for mut cycle in cycles(&self.outcome.grammar, &sets) {
                let owners = cycle
                    .iter()
                    .map(|&rule| self.outcome.grammar.rules[rule].owner)
                    .collect_vec();
                if owners.iter().any(|owner| refused.contains(owner)) {
                    continue;
                }
                sort(&self.outcome.grammar, &mut cycle, order);
                let result = if round < ROUNDS {
                    self.remove_cycle(&cycle, &sets)
                } else {
                    Err(Reason::Cycle)
                };
                changed |= result.is_ok();
                if let Err(reason) = result {
                    owners.iter().for_each(|&owner| self.refuse(owner, reason));
                    refused.extend(&owners);
                    if round > 0 {
                        unfinished.extend(owners);
                    }
                }
            }
            self.roots.prune(&mut self.outcome.grammar);
            if !changed {
                break;
            }
        }
        (!unfinished.is_empty()).then_some(unfinished)
    }

    /// Changes nothing unless it succeeds.
    fn remove_cycle(&mut self, cycle: &[RuleId], sets: &Sets) -> Result<(), Reason> {
        let grammar = &mut self.outcome.grammar;
        let saved = cycle
            .iter()
            .map(|&rule| grammar.rules[rule].clone())
            .collect_vec();
        let (rules, steps) = (grammar.rules.len(), self.outcome.steps.len());
        let result =
            (0..cycle.len()).try_for_each(|index| self.remove_from(&cycle[..=index], sets));
        self.budget.end_attempt(result.is_ok());
        if result.is_err() {
            let grammar = &mut self.outcome.grammar;
            grammar.rules.truncate(rules);
            cycle
                .iter()
                .zip(saved)
                .for_each(|(&rule, saved)| grammar.rules[rule] = saved);
            self.outcome.steps.truncate(steps);
        }
        result
    }

    /// Leaves the last of `taken` beginning with none of them.
    fn remove_from(&mut self, taken: &[RuleId], sets: &Sets) -> Result<(), Reason> {
        let rule = taken[taken.len() - 1];
        let grammar = &mut self.outcome.grammar;
        grammar.rules[rule].rewrite = true;
        let substituted = substitute_earlier(grammar, taken, sets, self.mode, &mut self.budget)?;
        if !substituted.is_empty() {
            self.record(&|grammar| {
                let names = substituted
                    .iter()
                    .map(|&other| format!("`{}`", grammar.rules[other].name))
                    .collect_vec();
                format!(
                    "substitute {} into `{}`",
                    names.join(", "),
                    grammar.rules[rule].name
                )
            });
        }
        if remove_direct(&mut self.outcome.grammar, rule)? {
            self.record(&|grammar| {
                format!(
                    "remove the direct left recursion of `{}`",
                    grammar.rules[rule].name
                )
            });
        }
        Ok(())
    }
}

/// Groups and repetitions come first, so that they are absorbed into the named rules.
fn sort(grammar: &Grammar, cycle: &mut [RuleId], order: Order) {
    let is_named = |rule: RuleId| !grammar.rules[rule].kind.is_part();
    if order == Order::Written {
        cycle.order_by(|&rule| (is_named(rule), rule));
    } else if cycle.len() > 1 {
        let entries = entries_of(grammar, cycle);
        cycle.order_by(|&rule| (is_named(rule), entries.contains(&rule), Reverse(rule)));
    }
}

/// The entry points, and the rules of `cycle` that are used other than to go round it.
fn entries_of(grammar: &Grammar, cycle: &[RuleId]) -> Vec<RuleId> {
    let mut entries = grammar.entries.clone();
    for rule in grammar.rules.ids() {
        let goes_round = usize::from(cycle.contains(&rule));
        for production in grammar.productions_of(rule) {
            for symbol in production.symbols.iter().skip(goes_round) {
                entries.extend(symbol.rule().filter(|used| cycle.contains(used)));
            }
        }
    }
    entries
}

/// Substitutes into the last of `taken` until it begins with no earlier one, and hides none of
/// them behind a nullable rule. Gives the rules that were substituted.
fn substitute_earlier(
    grammar: &mut Grammar,
    taken: &[RuleId],
    sets: &Sets,
    mode: Mode,
    budget: &mut Budget,
) -> Result<Vec<RuleId>, Reason> {
    let rule = taken[taken.len() - 1];
    let mut variables = Variables::default();
    let mut inputs = Vec::new();
    for ty in &grammar.rules[rule].inputs {
        inputs.push(variables.fresh(ty.clone()));
    }
    let mut pending = Vec::new();
    for production in grammar.productions_of(rule) {
        pending.push(variables.load(grammar, production, &inputs));
    }
    pending.reverse();
    let (mut done, mut substituted) = (Vec::new(), Vec::new());
    while let Some(production) = pending.pop() {
        let first = match production.symbols.first() {
            Some(&Symbol::Rule(first))
                if first != rule && begins_with(&production, taken, sets) =>
            {
                first
            }
            _ => {
                done.push(production.renumbered(&inputs));
                continue;
            }
        };
        let has_guards = grammar
            .productions_of(first)
            .any(|production| production.guard.is_some());
        if production.guard.is_some() || (has_guards && splice::has_pending_action(&production)) {
            return Err(Reason::Guard);
        }
        if matches!(
            grammar.rules[first].kind,
            RuleKind::Operators | RuleKind::Nonassoc
        ) {
            return Err(Reason::Overlap);
        }
        if !substituted.contains(&first) {
            substituted.push(first);
        }
        let mut spliced = splice::substitute(grammar, &mut variables, &production, budget)?;
        if has_guards && mode != Mode::LiftGuards {
            let bases;
            (spliced, bases) = spliced
                .into_iter()
                .partition(|production| begins_with(production, taken, sets));
            if spliced.iter().any(|production| production.guard.is_some()) {
                return Err(Reason::Guard);
            }
            if !bases.is_empty() {
                let call = in_own_rule(grammar, &mut variables, &production, &inputs, bases);
                done.push(call.renumbered(&inputs));
            }
        }
        pending.extend(spliced.into_iter().rev());
    }
    grammar.replace(rule, done);
    Ok(substituted)
}

/// Whether one of `rules` is the first symbol of `production`, or comes after only nullable ones.
fn begins_with(production: &Production, rules: &[RuleId], sets: &Sets) -> bool {
    for &symbol in &production.symbols {
        let Symbol::Rule(rule) = symbol else { break };
        if rules.contains(&rule) {
            return true;
        }
        // A rule that is newer than the sets is taken to be nullable, as every tail is.
        if rule.index() < sets.nullable.len() && !sets.nullable[rule] {
            break;
        }
    }
    false
}

/// Puts `productions`, which were made from `host`, in a new rule, and gives a call to it. Their
/// guards then choose among them alone, and not between them and the other alternatives of `host`.
fn in_own_rule(
    grammar: &mut Grammar,
    variables: &mut Variables,
    host: &Production,
    inputs: &[Variable],
    mut productions: Vec<Production>,
) -> Production {
    let types = grammar.rules[host.rule].inputs.clone();
    let rule = grammar.add_tail(host.rule, RuleKind::Rewritten, types);
    let minimum = splice::minimum_for(productions.iter().any(Production::inherits_minimum));
    for production in &mut productions {
        *production = std::mem::take(production).renumbered(inputs);
    }
    grammar.replace(rule, productions);
    let mut call = Production {
        steps: Vec::new(),
        ..host.clone()
    };
    variables.end_with(grammar, &mut call, (rule, minimum), inputs.to_vec());
    call
}

/// Whether the actions of the empty rules that hide a left recursion may run after it. Only then is
/// it known that they are needed, so they must be ones whose turn the parser cannot tell.
fn can_wait(grammar: &Grammar, production: &Production) -> bool {
    let pending = &production.steps[..splice::pending(production)];
    pending.iter().all(|step| match step.operation {
        Operation::Action(action) => {
            !grammar.actions[action].uses_state && !grammar.actions[action].fallible
        }
        _ => true,
    })
}

/// Gives whether `rule` began with itself.
fn remove_direct(grammar: &mut Grammar, rule: RuleId) -> Result<bool, Reason> {
    let is_recursive =
        |production: &Production| production.symbols.first() == Some(&Symbol::Rule(rule));
    if !grammar.productions_of(rule).any(is_recursive) {
        return Ok(false);
    }
    if !grammar.rules[rule].inputs.is_empty() || grammar.productions_of(rule).all(is_recursive) {
        return Err(Reason::Cycle);
    }
    let mut variables = Variables::default();
    let ty = grammar.rules[rule].ty.clone();
    let (start, value) = (variables.fresh(Type::Mark), variables.fresh(ty));
    let loaded = grammar
        .productions_of(rule)
        .map(|variable| variables.load(grammar, variable, &[]));
    let (mut tails, mut bases): (Vec<_>, Vec<_>) = loaded.partition(is_recursive);
    // `A -> A` adds nothing to the language, but with a node or an action it has no one meaning.
    tails.retain(|production| production.steps.len() > 1);
    for production in &mut tails {
        if production.symbols.len() == 1 {
            return Err(Reason::Cycle);
        }
        if !can_wait(grammar, production) {
            return Err(Reason::ActionOrder);
        }
        splice::delay(grammar, &mut variables, production, start);
        let call = production.steps.remove(splice::pending(production));
        production.alias(call.output, value);
    }
    if !tails.is_empty() {
        append_tail(grammar, &mut variables, (start, value), &mut bases, tails);
    }
    for base in &mut bases {
        *base = std::mem::take(base).renumbered(&[]);
    }
    grammar.replace(rule, bases);
    Ok(true)
}

/// Makes `A' -> α A' | ε` of `tails`, and ends each of `bases` with `A'`. The tails read the mark
/// at the `start` of their left operand, and its `value`.
fn append_tail(
    grammar: &mut Grammar,
    variables: &mut Variables,
    (start, value): (Variable, Variable),
    bases: &mut [Production],
    mut tails: Vec<Production>,
) {
    let rule = tails[0].rule;
    let is_read = |variable| tails.iter().any(|production| production.reads(variable));
    let takes_start = is_read(start);
    let takes_value = is_read(value) || grammar.rules[rule].ty != Type::UNIT;
    let (mut inputs, mut types) = (Vec::new(), Vec::new());
    for (input, is_taken) in [(start, takes_start), (value, takes_value)] {
        if is_taken {
            inputs.push(input);
            types.push(variables.ty(input).clone());
        }
    }
    let tail = grammar.add_tail(rule, RuleKind::Rewritten, types);
    let minimum = splice::minimum_for(tails.iter().any(Production::inherits_minimum));
    let base_count = bases.len();
    for (index, production) in bases.iter_mut().chain(&mut tails).enumerate() {
        let mut arguments = Vec::new();
        if takes_start && index < base_count {
            arguments.push(opening_mark(grammar, variables, production));
        } else if takes_start {
            arguments.push(start);
        }
        if takes_value {
            arguments.push(variables.value_of(grammar, production));
        }
        variables.end_with(grammar, production, (tail, minimum), arguments);
    }
    tails.push(Production {
        result: takes_value.then_some(value),
        span: grammar.rules[rule].span,
        ..Production::default()
    });
    for production in &mut tails {
        *production = std::mem::take(production).renumbered(&inputs);
    }
    grammar.replace(tail, tails);
}

/// The mark with which `production` begins. One is added if there is none.
fn opening_mark(
    grammar: &Grammar,
    variables: &mut Variables,
    production: &mut Production,
) -> Variable {
    let first = production.steps.first();
    if first.is_none_or(|step| step.operation != Operation::Mark) {
        let mark = variables.step(grammar, Operation::Mark, Vec::new(), production.span);
        production.steps.insert(0, mark);
    }
    production.steps[0].output
}
