//! The two moves that rewriting makes on a production: substituting its first rule, and delaying
//! the steps before its first symbol.

use ll1_syntax::order::OrderBy;

use super::Reason;
use crate::model::{Floor, Grammar, Operation, Production, Step, Type, Variable, Variables};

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
pub(super) fn pending(production: &Production) -> usize {
    production
        .steps
        .iter()
        .position(|step| step.symbol().is_some())
        .unwrap_or(production.steps.len())
}

/// The step of the first symbol.
pub(super) fn lead(production: &Production) -> Option<&Step> {
    production.symbol_steps().next()
}

/// Whether an action comes before the first symbol.
pub(super) fn has_pending_action(production: &Production) -> bool {
    production.steps[..pending(production)]
        .iter()
        .any(|step| matches!(step.operation, Operation::Action(_)))
}

/// Refuses a production in which some step has piled up, as it does when recursion is unrolled.
pub(super) fn check_bounded(production: &Production) -> Result<(), Reason> {
    let piles_up = |step: &&Step| !matches!(step.operation, Operation::Mark | Operation::Tuple);
    let mut places: Vec<_> = production
        .steps
        .iter()
        .filter(piles_up)
        .map(|step| (step.span, step.symbol()))
        .collect();
    places.order_with(&Ord::cmp);
    let is_bounded = places
        .windows(MAX_REPEATS + 1)
        .all(|run| run[0] != run[MAX_REPEATS]);
    if is_bounded {
        Ok(())
    } else {
        Err(Reason::Unbounded)
    }
}

/// `host` once for each production of the rule that it begins with, which takes that rule's place.
pub(super) fn substitute(
    grammar: &Grammar,
    variables: &mut Variables,
    host: &Production,
    budget: &mut Budget,
) -> Result<Vec<Production>, Reason> {
    let at = pending(host);
    let Operation::Rule(rule, floor) = host.steps[at].operation else {
        return Ok(vec![host.clone()]);
    };
    let floor = if floor == Floor::None {
        Floor::Fixed(0)
    } else {
        floor
    };
    let mut spliced = Vec::new();
    for callee in grammar.productions_of(rule) {
        let mut production = variables.copy(host);
        let call = production.steps[at].clone();
        let mut callee = variables.load(grammar, callee, &call.inputs);
        if grammar.rules[rule].ty == Type::UNIT && production.result == Some(call.output) {
            production.result = None;
        }
        if production.reads(call.output) {
            production.alias(call.output, variables.value_of(grammar, &mut callee));
        }
        for step in &mut callee.steps {
            if let Operation::Rule(_, given @ Floor::Inherited) = &mut step.operation {
                *given = floor;
            }
        }
        production.steps.splice(at..=at, callee.steps);
        production.symbols.splice(..1, callee.symbols);
        production.guard = host.guard.or(callee.guard);
        production.prefer = host.prefer.or(callee.prefer);
        // Within a rule, the part is the nearer place at which to show a conflict.
        if grammar.rules[rule].kind.is_part() {
            production.span = callee.span;
        }
        budget.spend(&production)?;
        check_bounded(&production)?;
        spliced.push(production);
    }
    Ok(spliced)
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
    let mut index = 0;
    while let Some(step) = production
        .steps
        .get(index)
        .filter(|step| step.symbol().is_none())
    {
        if !is_anchored_here(step) {
            index += 1;
        } else if step.operation == Operation::Mark {
            let mark = production.steps.remove(index).output;
            production.alias(mark, here);
        } else if step.inputs[0] == here {
            // An empty node needs a second mark, so that it is clear which nodes hold it.
            let after = variables.step(grammar, Operation::Mark, vec![here], step.span);
            here = after.output;
            production.steps.insert(index, after);
        } else {
            production.steps[index].inputs.push(here);
        }
    }
}
