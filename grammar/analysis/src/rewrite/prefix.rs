//! Takes the first symbol off alternatives that all begin with it.
//!
//! A step before the symbol is shared if every alternative has it, or if running it early harms
//! none of them. The rest are delayed until after the symbol, in their own order. So in
//! `S -> A x | B y; A -> a { … }; B -> a`, the action of `A` runs once `x` has been seen.

use std::ops::{Deref, DerefMut};

use ll1_syntax::collect::CollectVec;

use super::splice::{self, is_anchored_here};
use crate::model::{Grammar, GuardId, Operation, Production, Step, Variable, Variables};

/// What is left of an alternative that is still possible.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Remainder {
    pub(super) production: Production,
    /// The first guard that had to hold for it to get here.
    pub(super) passed_guard: Option<GuardId>,
}

impl Deref for Remainder {
    type Target = Production;

    fn deref(&self) -> &Production {
        &self.production
    }
}

impl DerefMut for Remainder {
    fn deref_mut(&mut self) -> &mut Production {
        &mut self.production
    }
}

/// Moves the first symbol of `group` to the end of `shared`. Gives `false`, with the symbol left in
/// place, if its members pass it different values, or if an action would have to be delayed and the
/// symbol `has_effects`.
pub(super) fn shift(
    grammar: &Grammar,
    variables: &mut Variables,
    group: &mut [Remainder],
    shared: &mut Vec<Step>,
    has_effects: bool,
) -> bool {
    share_marks(group, shared);
    while share_one_step(variables, group, shared) {
        share_marks(group, shared);
    }
    let symbol = group[0].steps[splice::pending(&group[0])].clone();
    let mut anchored = None;
    for member in group.iter() {
        let at = splice::pending(member);
        if member.steps[at].inputs != symbol.inputs
            || (has_effects && splice::has_pending_action(member))
        {
            return false;
        }
        anchored = anchored.or(member.steps[..at]
            .iter()
            .find(|step| is_anchored_here(step)));
    }
    if let Some(span) = anchored.map(|step| step.span) {
        // A later pass may merge the first mark with one at which a delayed node starts. The second
        // stays after it, so that the node cannot end before it starts.
        let mark = variables.step(grammar, Operation::Mark, Vec::new(), span);
        let end = variables.step(grammar, Operation::Mark, vec![mark.output], span);
        for member in group.iter_mut() {
            splice::delay(grammar, variables, member, end.output);
        }
        shared.extend([mark, end]);
    }
    for member in group {
        let at = splice::pending(member);
        replace_step(member, at, symbol.output);
        member.symbols.remove(0);
    }
    shared.push(symbol);
    true
}

/// Takes a step out of `production`, which then reads `output` for that step's.
fn replace_step(production: &mut Production, index: usize, output: Variable) {
    let step = production.steps.remove(index);
    production.alias(step.output, output);
}

/// One mark serves for all those that no node, delayed or not, separates from the present position.
fn share_marks(group: &mut [Remainder], shared: &mut Vec<Step>) {
    let is_mark_or_node = |step: &Step| step.operation == Operation::Mark || is_anchored_here(step);
    let mut mark = None;
    for member in group {
        while let Some(index) = steps_before_symbol(member).iter().position(is_mark_or_node)
            && member.steps[index].operation == Operation::Mark
            && member.steps[index].inputs.is_empty()
        {
            let output = mark
                .get_or_insert_with(|| member.steps[index].clone())
                .output;
            replace_step(member, index, output);
        }
    }
    shared.extend(mark);
}

/// Gives whether there was a step to share.
fn share_one_step(variables: &Variables, group: &mut [Remainder], shared: &mut Vec<Step>) -> bool {
    let ready = group.iter().map(|member| ready_steps(member)).collect_vec();
    for (owner, indexes) in ready.iter().enumerate() {
        for &index in indexes {
            let step = &group[owner].steps[index];
            let Some(copies) = copies_of(step, variables, group, &ready) else {
                continue;
            };
            let step = step.clone();
            for (member, index) in copies {
                replace_step(&mut group[member], index, step.output);
            }
            shared.push(step);
            return true;
        }
    }
    false
}

/// Where `step` stands among the `ready` steps of each member that has it. `None` if running it
/// would harm a member that has not: it can be seen from outside, or moves a value that is needed.
fn copies_of(
    step: &Step,
    variables: &Variables,
    group: &[Remainder],
    ready: &[Vec<usize>],
) -> Option<Vec<(usize, usize)>> {
    let is_same = |other: &Step| other.operation == step.operation && other.inputs == step.inputs;
    let mut copies = Vec::new();
    for (position, member) in group.iter().enumerate() {
        let is_moved_away =
            |&input: &Variable| !variables.ty(input).is_copy() && member.reads(input);
        if let Some(&index) = ready[position]
            .iter()
            .find(|&&index| is_same(&member.steps[index]))
        {
            copies.push((position, index));
        } else if sequence(step).is_some() || step.inputs.iter().any(is_moved_away) {
            return None;
        }
    }
    Some(copies)
}

fn steps_before_symbol(production: &Production) -> &[Step] {
    &production.steps[..splice::pending(production)]
}

/// The positions of the steps before the first symbol that wait for no other.
fn ready_steps(production: &Production) -> Vec<usize> {
    let steps = steps_before_symbol(production);
    let mut ready = Vec::new();
    for (index, step) in steps.iter().enumerate() {
        let waits_for = |earlier: &Step| {
            step.inputs.contains(&earlier.output)
                || (sequence(step).is_some() && sequence(step) == sequence(earlier))
        };
        if !steps[..index].iter().any(waits_for) {
            ready.push(index);
        }
    }
    ready
}

/// Steps that can be seen from outside, and so keep their order among themselves.
#[derive(PartialEq, Eq)]
enum Sequence {
    Tree,
    Actions,
}

fn sequence(step: &Step) -> Option<Sequence> {
    match step.operation {
        Operation::Mark | Operation::Close(_) => Some(Sequence::Tree),
        Operation::Action(_) => Some(Sequence::Actions),
        _ => None,
    }
}
