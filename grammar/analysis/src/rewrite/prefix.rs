//! Rivals that begin with the same symbol in; their shared steps up to that symbol out.
//!
//! A step before the symbol is shared if every rival has it, or if running it early harms none of
//! them. The rest are delayed until after the symbol, in their own order.

use super::splice::{self, is_anchored_here};
use crate::model::{Grammar, Operation, Production, Step, Variable, Variables};

/// Moves the first symbol of `rivals` to the end of `shared`. Gives `false`, with the symbol left
/// in place, if they pass it different values, or if an action would have to be delayed and the
/// symbol `has_effects`.
pub(super) fn shift(
    grammar: &Grammar,
    variables: &mut Variables,
    rivals: &mut [Production],
    shared: &mut Vec<Step>,
    has_effects: bool,
) -> bool {
    loop {
        share_marks(rivals, shared);
        if !share_one(variables, rivals, shared) {
            break;
        }
    }
    let inputs = |rival| splice::lead(rival).map(|step| &step.inputs);
    let inputs_differ = rivals
        .iter()
        .any(|rival| inputs(rival) != inputs(&rivals[0]));
    if inputs_differ || (has_effects && rivals.iter().any(splice::has_pending_action)) {
        return false;
    }
    let anchored = rivals
        .iter()
        .flat_map(|rival| &rival.steps[..splice::pending(rival)])
        .find(|step| is_anchored_here(step));
    if let Some(span) = anchored.map(|step| step.span) {
        let mark = variables.step(grammar, Operation::Mark, Vec::new(), span);
        rivals
            .iter_mut()
            .for_each(|rival| splice::delay(grammar, variables, rival, mark.output));
        shared.push(mark);
    }
    let symbol = rivals[0].steps[splice::pending(&rivals[0])].clone();
    for rival in rivals {
        merge(rival, splice::pending(rival), symbol.output);
        rival.symbols.remove(0);
    }
    shared.push(symbol);
    true
}

/// Takes a step out of `rival`, which reads `output` in its place.
fn merge(rival: &mut Production, index: usize, output: Variable) {
    let step = rival.steps.remove(index);
    rival.alias(step.output, output);
}

/// One mark serves for all those that no node separates from the present place.
fn share_marks(rivals: &mut [Production], shared: &mut Vec<Step>) {
    let mut mark = None;
    for rival in rivals {
        while let Some(index) = rival.steps[..splice::pending(rival)]
            .iter()
            .position(is_anchored_here)
        {
            if rival.steps[index].operation != Operation::Mark {
                break;
            }
            let output = mark
                .get_or_insert_with(|| rival.steps[index].clone())
                .output;
            merge(rival, index, output);
        }
    }
    shared.extend(mark);
}

/// Shares one more step, if any can be.
fn share_one(variables: &Variables, rivals: &mut [Production], shared: &mut Vec<Step>) -> bool {
    let ready: Vec<_> = rivals.iter().map(ready_steps).collect();
    let candidates = rivals
        .iter()
        .zip(&ready)
        .flat_map(|(rival, ready)| ready.iter().map(|&index| &rival.steps[index]));
    let found = candidates.into_iter().find_map(|step| {
        let is_same =
            |other: &Step| other.operation == step.operation && other.inputs == step.inputs;
        let mut copies = Vec::new();
        for (rival, ready) in rivals.iter().zip(&ready) {
            let copy = ready
                .iter()
                .copied()
                .find(|&index| is_same(&rival.steps[index]));
            let takes_from_it = || {
                step.inputs
                    .iter()
                    .any(|&input| !variables.ty(input).is_copy() && rival.reads(input))
            };
            if copy.is_none() && (sequence(step).is_some() || takes_from_it()) {
                return None;
            }
            copies.push(copy);
        }
        Some((step.clone(), copies))
    });
    let Some((step, copies)) = found else {
        return false;
    };
    for (rival, copy) in rivals.iter_mut().zip(copies) {
        if let Some(index) = copy {
            merge(rival, index, step.output);
        }
    }
    shared.push(step);
    true
}

/// The steps before the first symbol that wait for no other.
fn ready_steps(rival: &Production) -> Vec<usize> {
    let steps = &rival.steps[..splice::pending(rival)];
    let waits = |step: &Step, earlier: &Step| {
        step.inputs.contains(&earlier.output)
            || (sequence(step).is_some() && sequence(step) == sequence(earlier))
    };
    (0..steps.len())
        .filter(|&index| {
            !steps[..index]
                .iter()
                .any(|earlier| waits(&steps[index], earlier))
        })
        .collect()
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
