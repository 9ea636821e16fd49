//! Works out in which order the walk can give a tree's nodes.

use ll1_analysis::model::{Grammar, Operation, Production, Type};

/// How the walk builds trees.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    /// Each node is opened before its children, so it is written in its final place.
    Pre,
    /// Some node wraps what was read before it was known, so all are sorted afterwards.
    Post,
}

impl Order {
    /// `None` if some node is delayed: only the table machine can place that.
    pub(super) fn of(grammar: &Grammar) -> Option<Self> {
        let mut steps = grammar
            .productions
            .values()
            .flat_map(|production| &production.steps);
        if steps.any(|step| matches!(step.operation, Operation::Close(_)) && step.inputs.len() == 2)
        {
            return None;
        }
        let mut inputs = grammar.rules.values().flat_map(|rule| &rule.inputs);
        let nests = inputs.all(|ty| *ty != Type::Mark) && grammar.productions.values().all(nests);
        Some(if nests { Self::Pre } else { Self::Post })
    }
}

/// Whether each node has a mark of its own, and the nodes close innermost first.
fn nests(production: &Production) -> bool {
    let steps = production.steps.iter();
    let closes = steps.filter(|step| matches!(step.operation, Operation::Close(_)));
    let closed: Vec<_> = closes.map(|step| step.inputs[0]).collect();
    let mut open = Vec::new();
    production.steps.iter().all(|step| match step.operation {
        Operation::Mark => {
            open.extend(closed.contains(&step.output).then_some(step.output));
            step.inputs.is_empty()
        }
        Operation::Close(_) => open.pop() == Some(step.inputs[0]),
        _ => true,
    })
}
