//! A production's steps in; the operations that build its part of the tree out.
//!
//! Values and actions are left out. Marks live in numbered slots: first those passed to the rule,
//! then each one that the production makes. The runtime's `machine::shape` runs the result, and
//! gives the operations the same numbers.

use std::collections::{HashMap, HashSet};

use crate::model::{Grammar, Id, Operation, Production, RuleId, Type, Variable};

/// Ends the production.
const RETURN: usize = 0;
/// Waits for a token.
const TOKEN: usize = 1;
/// `CALL count slot…`: waits for a rule, and passes it marks.
const CALL: usize = 2;
/// `JUMP count slot…`: a `CALL` and then a `RETURN`, in constant space.
const JUMP: usize = 3;
/// Marks the present place.
const MARK: usize = 4;
/// `MARK_AFTER slot`: marks the place straight after a mark.
const MARK_AFTER: usize = 5;
/// `CLOSE node slot`: wraps all that lies after a mark.
const CLOSE: usize = 6;
/// `CLOSE_BETWEEN node slot slot`: wraps all that lies between two marks.
const CLOSE_BETWEEN: usize = 7;

pub(super) fn compile(grammar: &Grammar, production: &Production) -> Vec<usize> {
    let needed = needed_marks(production);
    let inputs = mark_inputs(grammar, production.rule).map(Variable::new);
    let mut slots: HashMap<_, _> = inputs.zip(0..).collect();
    let mut program = Vec::new();
    let mut last_call = None;
    for step in &production.steps {
        let start = program.len();
        let operands = step.inputs.iter().map(|input| slots[input]);
        match step.operation {
            Operation::Token(_) => program.push(TOKEN),
            Operation::Rule(rule, _) => {
                program.extend([CALL, mark_inputs(grammar, rule).count()]);
                program.extend(mark_inputs(grammar, rule).map(|input| slots[&step.inputs[input]]));
            }
            Operation::Mark if needed.contains(&step.output) => {
                program.push(if step.inputs.is_empty() {
                    MARK
                } else {
                    MARK_AFTER
                });
                program.extend(operands);
                slots.insert(step.output, slots.len());
            }
            Operation::Close(node) => {
                let operation = if step.inputs.len() == 1 {
                    CLOSE
                } else {
                    CLOSE_BETWEEN
                };
                program.extend([operation, node.index()]);
                program.extend(operands);
            }
            _ => continue,
        }
        last_call = Some(start).filter(|_| program[start] == CALL);
    }
    match last_call {
        Some(call) => program[call] = JUMP,
        None => program.push(RETURN),
    }
    program
}

/// The positions of the marks among a rule's inputs.
fn mark_inputs(grammar: &Grammar, rule: RuleId) -> impl Iterator<Item = usize> + '_ {
    let inputs = grammar.rules[rule].inputs.iter().enumerate();
    inputs
        .filter(|(_, ty)| **ty == Type::Mark)
        .map(|(index, _)| index)
}

/// The variables that something other than an action reads.
fn needed_marks(production: &Production) -> HashSet<Variable> {
    let mut needed = HashSet::new();
    for step in production.steps.iter().rev() {
        match step.operation {
            Operation::Rule(..) | Operation::Close(_) => needed.extend(&step.inputs),
            Operation::Mark if needed.contains(&step.output) => needed.extend(&step.inputs),
            _ => {}
        }
    }
    needed
}
