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

use ll1_syntax::order::OrderBy;

use super::splice::{self, Budget};
use super::{Reason, Rewriter, tidy};
use crate::graph::Components;
use crate::model::{
    Floor, Grammar, Id, Operation, Production, RuleId, RuleKind, Symbol, Type, Variables,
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
                let owners: Vec<_> = cycle
                    .iter()
                    .map(|&rule| self.outcome.grammar.rules[rule].owner)
                    .collect();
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
                    unfinished.extend(owners.into_iter().filter(|_| round > 0));
                }
            }
            tidy(&mut self.outcome.grammar, &self.roots);
            if !changed {
                break;
            }
        }
        (!unfinished.is_empty()).then_some(unfinished)
    }

    /// Changes nothing unless it succeeds.
    fn remove_cycle(&mut self, cycle: &[RuleId], sets: &Sets) -> Result<(), Reason> {
        let grammar = &mut self.outcome.grammar;
        let saved: Vec<_> = cycle
            .iter()
            .map(|&rule| grammar.rules[rule].clone())
            .collect();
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
        let substituted = substitute_earlier(grammar, taken, sets, &mut self.budget)?;
        if !substituted.is_empty() {
            self.note(|grammar| {
                let names: Vec<_> = substituted
                    .iter()
                    .map(|&other| format!("`{}`", grammar.rules[other].name))
                    .collect();
                format!(
                    "substitute {} into `{}`",
                    names.join(", "),
                    grammar.rules[rule].name
                )
            });
        }
        if remove_direct(&mut self.outcome.grammar, rule)? {
            self.note(|grammar| {
                format!(
                    "remove the direct left recursion of `{}`",
                    grammar.rules[rule].name
                )
            });
        }
        Ok(())
    }
}

fn sort(grammar: &Grammar, cycle: &mut [RuleId], order: Order) {
    let mut entries = grammar.entries.clone();
    if order == Order::EntriesLast && cycle.len() > 1 {
        for production in grammar
            .rules
            .ids()
            .flat_map(|rule| grammar.productions_of(rule))
        {
            let later = production
                .symbols
                .iter()
                .skip(usize::from(cycle.contains(&production.rule)));
            entries.extend(
                later
                    .filter_map(|symbol| symbol.rule())
                    .filter(|rule| cycle.contains(rule)),
            );
        }
    }
    cycle.order_by(|&rule| {
        let index = rule.index() as isize;
        let place = if order == Order::Written {
            (false, index)
        } else {
            (entries.contains(&rule), -index)
        };
        (!grammar.rules[rule].kind.is_part(), place)
    });
}

/// Substitutes into the last of `taken` until it begins with no earlier one, and hides none of
/// them behind a nullable rule. Gives the rules that were substituted.
fn substitute_earlier(
    grammar: &mut Grammar,
    taken: &[RuleId],
    sets: &Sets,
    budget: &mut Budget,
) -> Result<Vec<RuleId>, Reason> {
    let rule = taken[taken.len() - 1];
    let mut variables = Variables::default();
    let inputs: Vec<_> = grammar.rules[rule]
        .inputs
        .iter()
        .map(|ty| variables.fresh(ty.clone()))
        .collect();
    let mut pending: Vec<_> = grammar
        .productions_of(rule)
        .map(|it| variables.load(grammar, it, &inputs))
        .collect();
    pending.reverse();
    // A rule that is newer than the sets is a tail, and every tail is nullable.
    let is_nullable = |symbol: Symbol| {
        symbol
            .rule()
            .is_some_and(|rule| rule.index() >= sets.nullable.len() || sets.nullable[rule])
    };
    let (mut done, mut substituted) = (Vec::new(), Vec::new());
    while let Some(production) = pending.pop() {
        let solid = production
            .symbols
            .iter()
            .position(|&symbol| !is_nullable(symbol));
        let leading = solid.map_or(&production.symbols[..], |index| {
            &production.symbols[..=index]
        });
        let reaches = leading
            .iter()
            .any(|symbol| symbol.rule().is_some_and(|other| taken.contains(&other)));
        let Some(first) = leading
            .first()
            .and_then(|symbol| symbol.rule())
            .filter(|&first| reaches && first != rule)
        else {
            done.push(production.renumbered(&inputs));
            continue;
        };
        let guards = grammar.productions_of(first).any(|it| it.guard.is_some());
        if production.guard.is_some() || (guards && splice::has_pending_action(&production)) {
            return Err(Reason::Guard);
        }
        if matches!(
            grammar.rules[first].kind,
            RuleKind::Operators | RuleKind::Nonassoc
        ) {
            return Err(Reason::Overlap);
        }
        substituted.extend((!substituted.contains(&first)).then_some(first));
        pending.extend(
            splice::substitute(grammar, &mut variables, &production, budget)?
                .into_iter()
                .rev(),
        );
    }
    grammar.replace(rule, done);
    Ok(substituted)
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
    let (start, value) = (variables.fresh(Type::Mark), variables.fresh(ty.clone()));
    let loaded = grammar
        .productions_of(rule)
        .map(|it| variables.load(grammar, it, &[]));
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
    if tails.is_empty() {
        grammar.replace(
            rule,
            bases
                .into_iter()
                .map(|production| production.renumbered(&[])),
        );
        return Ok(true);
    }

    let is_read = |variable| tails.iter().any(|production| production.reads(variable));
    let (takes_start, takes_value) = (is_read(start), is_read(value) || ty != Type::UNIT);
    let inputs: Vec<_> = takes_start
        .then_some(start)
        .into_iter()
        .chain(takes_value.then_some(value))
        .collect();
    let tail = grammar.add_tail(
        rule,
        RuleKind::Rewritten,
        inputs
            .iter()
            .map(|&input| variables.ty(input).clone())
            .collect(),
    );
    let floor = if tails.iter().any(Production::inherits_floor) {
        Floor::Inherited
    } else {
        Floor::None
    };
    let count = bases.len();
    for (index, production) in bases.iter_mut().chain(&mut tails).enumerate() {
        let mut arguments = Vec::new();
        if takes_start && index < count {
            if production
                .steps
                .first()
                .is_none_or(|step| step.operation != Operation::Mark)
            {
                production.steps.insert(
                    0,
                    variables.step(grammar, Operation::Mark, Vec::new(), production.span),
                );
            }
            arguments.push(production.steps[0].output);
        } else if takes_start {
            arguments.push(start);
        }
        arguments.extend(takes_value.then(|| variables.value_of(grammar, production)));
        variables.end_with(grammar, production, (tail, floor), arguments);
    }
    tails.push(Production {
        result: takes_value.then_some(value),
        span: grammar.rules[rule].span,
        ..Production::default()
    });
    grammar.replace(
        rule,
        bases
            .into_iter()
            .map(|production| production.renumbered(&[])),
    );
    grammar.replace(
        tail,
        tails
            .into_iter()
            .map(|production| production.renumbered(&inputs)),
    );
    Ok(true)
}
