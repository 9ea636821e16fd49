//! A grammar in; one for the same language out, with no left recursion and no common prefixes.
//!
//! Only rules marked [`rewrite`](crate::model::Rule::rewrite) change. Actions and tree nodes are
//! steps of the productions, and every transformation keeps them in order, so the new grammar gives
//! the values and trees of the old. What cannot be mended is left as it was, with a [`Refusal`].

mod factor;
mod left_recursion;
mod prefix;
mod splice;
mod survey;

use std::fmt;

pub use self::splice::{MAX_LATE_WORK, MAX_NEW_RULES, MAX_REPEATS, MAX_WORK};

use self::left_recursion::Order;
use self::splice::Budget;
use crate::graph;
use crate::model::{Grammar, IdVec, Operation, Production, RuleId, Type};
use crate::table::Table;

/// A rewritten grammar.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// The grammar. Ids are kept: new rules come last, and absorbed ones have no productions.
    pub grammar: Grammar,
    /// What was tried and given up.
    pub refusals: Vec<Refusal>,
    /// If asked for: what each transformation did, with the grammar after it.
    pub steps: Vec<(String, Grammar)>,
}

/// Why a rule could not be mended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Refusal {
    /// The written rule.
    pub rule: RuleId,
    /// The obstacle.
    pub reason: Reason,
}

/// An obstacle to rewriting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// The rivals cannot be told apart, however far their common prefix is taken.
    Overlap,
    /// The common prefix, or the work put off until its end, has no bound.
    Unbounded,
    /// An action would have to wait for later actions or for a guard.
    ActionOrder,
    /// A guard stands on the way round a cycle of left recursion.
    Guard,
    /// A rule derives just itself, or begins only with itself.
    Cycle,
    /// The grammar would grow past a limit.
    TooLarge,
}

/// Rewrites the marked rules, keeping their actions and trees.
pub fn rewrite(grammar: &Grammar) -> Outcome {
    Rewriter::new(grammar.clone(), false).run(Order::EntriesLast)
}

/// Rewrites the marked rules for people to read. Only the language is kept, so it mends more than
/// [`rewrite`] can. The rules are taken in the textbook's order, unless another leaves fewer faults.
pub fn fix(grammar: &Grammar, record: bool) -> Outcome {
    let textbook = Rewriter::new(bare(grammar), record).run(Order::Written);
    let faults = |grammar: &Grammar| {
        let table = Table::new(grammar.clone());
        (table.left_recursion().len(), table.conflicts().count())
    };
    let left = faults(&textbook.grammar);
    if left == (0, 0) || !left_recursion::is_indirect(grammar) {
        return textbook;
    }
    let other = Rewriter::new(bare(grammar), record).run(Order::EntriesLast);
    if faults(&other.grammar) < left {
        other
    } else {
        textbook
    }
}

/// `grammar` with no values, marks or nodes.
fn bare(grammar: &Grammar) -> Grammar {
    let mut grammar = grammar.clone();
    for rule in grammar.rules.values_mut() {
        (rule.inputs, rule.ty) = (Vec::new(), Type::UNIT);
    }
    for production in grammar.productions.values_mut() {
        production
            .steps
            .retain(|step| matches!(step.operation, Operation::Token(_) | Operation::Rule(..)));
        production
            .steps
            .iter_mut()
            .for_each(|step| step.inputs.clear());
        *production = Production {
            result: None,
            ..std::mem::take(production)
        }
        .renumbered(&[]);
    }
    grammar
}

struct Rewriter {
    outcome: Outcome,
    record: bool,
    budget: Budget,
    /// The entry points, and the rules that nothing led to from the start: none is ever absorbed.
    roots: Vec<RuleId>,
}

impl Rewriter {
    fn new(grammar: Grammar, record: bool) -> Self {
        let reachable = grammar.reachable();
        let unreachable = grammar
            .rules
            .iter()
            .filter(|&(id, rule)| rule.kind.is_named() && !reachable[id]);
        let roots = grammar
            .entries
            .iter()
            .copied()
            .chain(unreachable.map(|(id, _)| id))
            .collect();
        Self {
            outcome: Outcome {
                grammar,
                refusals: Vec::new(),
                steps: Vec::new(),
            },
            record,
            budget: Budget::default(),
            roots,
        }
    }

    fn run(mut self, order: Order) -> Outcome {
        self.remove_left_recursion(order);
        self.factor();
        self.outcome
    }

    fn refuse(&mut self, rule: RuleId, reason: Reason) {
        let refusal = Refusal {
            rule: self.outcome.grammar.rules[rule].owner,
            reason,
        };
        if !self.outcome.refusals.contains(&refusal) {
            self.outcome.refusals.push(refusal);
        }
    }

    /// Notes a finished transformation.
    fn note(&mut self, describe: impl FnOnce(&Grammar) -> String) {
        if self.record {
            let mut grammar = self.outcome.grammar.clone();
            tidy(&mut grammar, &self.roots);
            self.outcome.steps.push((describe(&grammar), grammar));
        }
    }
}

/// Empties the rules that no root needs any more, whose FOLLOW would otherwise cause conflicts.
fn tidy(grammar: &mut Grammar, roots: &[RuleId]) {
    let needed: IdVec<RuleId, bool> = graph::reachable(&grammar.calls(), roots.iter().copied());
    for rule in grammar.rules.ids().filter(|&rule| !needed[rule]) {
        grammar.rules[rule].productions.clear();
    }
    grammar.compact();
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Overlap => "the rivals still overlap after their common prefix is factored out",
            Self::Unbounded => "the rivals can start alike for any length, and that start nests or gives them different values or trees",
            Self::ActionOrder => "an action would have to wait for later actions or for a guard, and actions run in source order",
            Self::Guard => "a guard stands on the way round the left recursion",
            Self::Cycle => "the rule can derive just itself, or begins only with itself",
            Self::TooLarge => "the rewritten rules would pass the size limit",
        })
    }
}
