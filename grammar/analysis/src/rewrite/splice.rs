//! The two moves that rewriting makes on a production: substituting its first rule, and delaying
//! the steps before its first symbol.

use ll1_syntax::collect::CollectVec;
use ll1_syntax::order::OrderBy;

use super::Reason;
use crate::model::{
    Grammar, MinPrecedence, Operation, Production, Step, Symbol, Type, Variable, Variables,
};

/// The most steps that may be copied in one attempt at one rule.
pub const MAX_WORK: usize = 60_000;

/// The same, once attempts that failed have used up [`MAX_WORK`] between them.
pub const MAX_LATE_WORK: usize = 3_000;

/// The most new rules that one attempt at one rule may make.
pub const MAX_NEW_RULES: usize = 500;

/// The most times that one written symbol or action may pile up in one rewritten alternative.
pub const MAX_REPEATS: usize = 4;

/// Counts work, so that rewriting ends at the same point on every machine.
#[derive(Default)]
pub(super) struct Budget {
    /// In the present attempt.
    spent: usize,
    wasted: usize,
}

impl Budget {
    pub(super) fn spend(&mut self, production: &Production) -> Result<(), Reason> {
        self.spent += production.steps.len() + 1;
        let limit = if self.wasted < MAX_WORK {
            MAX_WORK
        } else {
            MAX_LATE_WORK
        };
        if self.spent > limit {
            Err(Reason::TooLarge)
        } else {
            Ok(())
        }
    }

    pub(super) fn end_attempt(&mut self, succeeded: bool) {
        let spent = std::mem::take(&mut self.spent);
        self.wasted += if succeeded { 0 } else { spent };
    }
}

/// The number of steps before the first symbol: all of them if there is none.
pub(crate) fn pending(production: &Production) -> usize {
    production
        .steps
        .iter()
        .position(|step| step.symbol().is_some())
        .unwrap_or(production.steps.len())
}

/// The step of the first symbol.
pub(super) fn first_step(production: &Production) -> Option<&Step> {
    production.symbol_steps().next()
}

/// Whether an action comes before the first symbol.
pub(super) fn has_pending_action(production: &Production) -> bool {
    production.steps[..pending(production)]
        .iter()
        .any(is_action)
}

pub(super) fn is_action(step: &Step) -> bool {
    matches!(step.operation, Operation::Action(_))
}

/// Refuses a production in which some step has piled up, as it does when recursion is unrolled.
fn check_bounded(production: &Production) -> Result<(), Reason> {
    let piles_up = |step: &&Step| !matches!(step.operation, Operation::Mark | Operation::Tuple);
    let mut origins = production
        .steps
        .iter()
        .filter(piles_up)
        .map(|step| (step.span, step.symbol()))
        .collect_vec();
    origins.order_with(&Ord::cmp);
    let is_bounded = origins
        .windows(MAX_REPEATS + 1)
        .all(|run| run[0] != run[MAX_REPEATS]);
    if is_bounded {
        Ok(())
    } else {
        Err(Reason::Unbounded)
    }
}

/// `host` once for each production of the rule that it begins with, which takes that rule's place.
/// A production's guard comes with it, so the caller must see to what that guard then decides.
pub(super) fn substitute(
    grammar: &Grammar,
    variables: &mut Variables,
    host: &Production,
    budget: &mut Budget,
) -> Result<Vec<Production>, Reason> {
    let Symbol::Rule(rule) = host.symbols[0] else {
        return Ok(vec![host.clone()]);
    };
    let mut spliced = Vec::new();
    for callee in grammar.productions_of(rule) {
        let production = inline(grammar, variables, host, callee);
        budget.spend(&production)?;
        check_bounded(&production)?;
        spliced.push(production);
    }
    Ok(spliced)
}

/// `host` with `callee` in place of its first symbol, which is the rule of `callee`.
pub(crate) fn inline(
    grammar: &Grammar,
    variables: &mut Variables,
    host: &Production,
    callee: &Production,
) -> Production {
    let rule = &grammar.rules[callee.rule];
    let mut production = variables.copy(host);
    let at = pending(host);
    let call = production.steps[at].clone();
    let mut callee = variables.load(grammar, callee, &call.inputs);
    if rule.ty == Type::UNIT && production.result == Some(call.output) {
        production.result = None;
    }
    if production.reads(call.output) {
        production.alias(call.output, variables.value_of(grammar, &mut callee));
    }
    let minimum = match call.operation {
        Operation::Rule(_, minimum) if minimum != MinPrecedence::None => minimum,
        _ => MinPrecedence::Fixed(0),
    };
    for step in &mut callee.steps {
        if let Operation::Rule(_, passed @ MinPrecedence::Inherited) = &mut step.operation {
            *passed = minimum;
        }
    }
    production.steps.splice(at..=at, callee.steps);
    production.symbols.splice(..1, callee.symbols);
    production.guard = host.guard.or(callee.guard);
    production.prefer = host.prefer.or(callee.prefer);
    // A conflict within a rule is better shown at the group or repetition.
    if rule.kind.is_part() {
        production.span = callee.span;
    }
    production
}

/// Whether `step` depends on where the parser is when it runs.
pub(super) fn is_anchored_here(step: &Step) -> bool {
    matches!(
        (&step.operation, step.inputs.len()),
        (Operation::Mark, 0) | (Operation::Close(_), 1)
    )
}

/// Ties the steps before the first symbol to the mark `here`, so that they may run after it.
pub(super) fn delay(
    grammar: &Grammar,
    variables: &mut Variables,
    production: &mut Production,
    mut here: Variable,
) {
    // Whether a node that was delayed before, perhaps into another rule, may lie straight after
    // `here`.
    let mut may_have_node = false;
    let mut index = 0;
    while let Some(step) = production
        .steps
        .get(index)
        .filter(|step| step.symbol().is_none())
    {
        let is_mark = step.operation == Operation::Mark;
        if is_mark && step.inputs == [here] {
            (here, may_have_node) = (step.output, true);
            index += 1;
        } else if !is_anchored_here(step) {
            index += 1;
        } else if is_mark && may_have_node {
            production.steps[index].inputs.push(here);
        } else if is_mark {
            let mark = production.steps.remove(index).output;
            production.alias(mark, here);
        } else if step.inputs[0] == here {
            // An empty node needs a second mark, so that it is clear which nodes hold it.
            let after = variables.step(grammar, Operation::Mark, vec![here], step.span);
            (here, may_have_node) = (after.output, false);
            production.steps.insert(index, after);
            index += 1;
        } else {
            production.steps[index].inputs.push(here);
        }
    }
}

/// What to pass a new rule as its minimum precedence: the caller's, if the rule has any use for it.
pub(super) fn minimum_for(is_needed: bool) -> MinPrecedence {
    if is_needed {
        MinPrecedence::Inherited
    } else {
        MinPrecedence::None
    }
}
