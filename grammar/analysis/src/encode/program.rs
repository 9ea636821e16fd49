//! Compiles a production's steps to the operations that build its part of the tree.
//!
//! Values and actions are left out. The runtime's `machine::shape` runs the result.

use ll1_encoding::opcode::{CALL, CLOSE, CLOSE_BETWEEN, JUMP, MARK, MARK_AFTER, RETURN, TOKEN};
use ll1_syntax::map::{Map, Set};

use crate::model::{Grammar, Id, Operation, Production, RuleId, Type, Variable};

pub(super) fn compile(grammar: &Grammar, production: &Production) -> Vec<usize> {
    let needed = needed_marks(production);
    let inputs = mark_inputs(grammar, production.rule).map(Variable::new);
    let mut slots: Map<_, _> = inputs.zip(0..).collect();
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
fn needed_marks(production: &Production) -> Set<Variable> {
    let mut needed = Set::new();
    for step in production.steps.iter().rev() {
        match step.operation {
            Operation::Rule(..) | Operation::Close(_) => needed.extend(step.inputs.iter().copied()),
            Operation::Mark if needed.contains(&step.output) => {
                needed.extend(step.inputs.iter().copied())
            }
            _ => {}
        }
    }
    needed
}
