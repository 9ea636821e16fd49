//! Removes left recursion and common prefixes, and keeps the language.
//!
//! Only rules marked [`rewrite`](crate::model::Rule::rewrite) change. Actions and tree nodes are
//! steps of the productions, and every transformation keeps them in order, so the new grammar gives
//! the values and trees of the old. What cannot be fixed is left as it was, with a [`Refusal`].

mod factor;
mod guards;
mod left_recursion;
mod prefix;
pub(crate) mod splice;
mod subsets;
mod survey;

use std::fmt;

use ll1_syntax::diagnostic::Diagnostic;

pub use self::splice::{MAX_LATE_WORK, MAX_NEW_RULES, MAX_REPEATS, MAX_WORK};

use self::left_recursion::Order;
use self::splice::Budget;
use crate::model::{Grammar, Operation, Production, RuleId, Type};
use crate::table::Table;

/// A rewritten grammar.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// The grammar. Ids are kept: new rules come last, and absorbed ones have no productions.
    pub grammar: Grammar,
    /// What was tried and given up.
    pub refusals: Vec<Refusal>,
    /// Where the language may have changed after all. See [`rewrite`].
    pub warnings: Vec<Diagnostic>,
    /// If asked for: what each transformation did, with the grammar after it.
    pub steps: Vec<(String, Grammar)>,
}

/// Why a rule could not be fixed.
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
    /// The alternatives cannot be told apart, however far their common prefix is taken.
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
///
/// A guard chooses only among the alternatives of its own rule. If that leaves a conflict, which
/// would go away were the guard to choose in its caller too, the guard does, with a warning:
/// release 1 compiled such grammars.
pub fn rewrite(grammar: &Grammar) -> Outcome {
    let exact = Rewriter::new(grammar.clone(), Mode::Exact).run(Order::EntriesLast);
    if grammar.guards.is_empty() || Table::new(exact.grammar.clone()).is_deterministic() {
        return exact;
    }
    let mut lifted = Rewriter::new(grammar.clone(), Mode::LiftGuards).run(Order::EntriesLast);
    let table = Table::new(lifted.grammar.clone());
    if !table.is_deterministic() {
        return exact;
    }
    lifted.warnings = guards::warn_of_lifted(grammar, &table);
    lifted
}

/// Rewrites the marked rules for people to read, and with `record` notes each step. Only the
/// language is kept, so it fixes more than [`rewrite`] can. The rules are taken in the textbook's
/// order, unless another leaves fewer errors.
pub fn fix(grammar: &Grammar, record: bool) -> Outcome {
    let run = |order| Rewriter::new(bare(grammar), Mode::Printable { record }).run(order);
    let count_errors = |outcome: &Outcome| {
        let table = Table::new(outcome.grammar.clone());
        (table.left_recursion().len(), table.conflicts().count())
    };
    let textbook = run(Order::Written);
    let errors = count_errors(&textbook);
    if errors == (0, 0) || !left_recursion::is_indirect(grammar) {
        return textbook;
    }
    let other = run(Order::EntriesLast);
    if count_errors(&other) < errors {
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

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    /// The language, the values and the trees are kept.
    Exact,
    /// A guard goes with its alternative into the caller, and there competes with all the others.
    LiftGuards,
    /// As `Exact`, but with only what the notations can write.
    Printable { record: bool },
}

struct Rewriter {
    outcome: Outcome,
    mode: Mode,
    budget: Budget,
    roots: Roots,
}

impl Rewriter {
    fn new(grammar: Grammar, mode: Mode) -> Self {
        Self {
            roots: Roots::of(&grammar),
            outcome: Outcome {
                grammar,
                refusals: Vec::new(),
                warnings: Vec::new(),
                steps: Vec::new(),
            },
            mode,
            budget: Budget::default(),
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

    /// Records a finished transformation, if that was asked for.
    fn record(&mut self, describe: &dyn Fn(&Grammar) -> String) {
        if self.mode == (Mode::Printable { record: true }) {
            let mut grammar = self.outcome.grammar.clone();
            self.roots.prune(&mut grammar);
            self.outcome.steps.push((describe(&grammar), grammar));
        }
    }
}

/// The rules that a transformation must keep: the entry points, and the named rules that nothing
/// led to before it.
pub(crate) struct Roots(Vec<RuleId>);

impl Roots {
    pub(crate) fn of(grammar: &Grammar) -> Self {
        let reachable = grammar.reachable();
        let mut roots = grammar.entries.clone();
        for (id, rule) in grammar.rules.iter() {
            if rule.kind.is_named() && !reachable[id] {
                roots.push(id);
            }
        }
        Self(roots)
    }

    /// Empties the rules that no root needs any more, which would still add to FOLLOW sets.
    pub(crate) fn prune(&self, grammar: &mut Grammar) {
        let needed = grammar.calls().reachable(self.0.clone());
        for rule in grammar.rules.ids() {
            if !needed[rule] {
                grammar.rules[rule].productions.clear();
            }
        }
        grammar.compact();
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Overlap => {
                "the alternatives still overlap after their common prefix is factored out"
            }
            Self::Unbounded => {
                "the alternatives can start alike for any length, and that start nests or \
                 gives them different values or trees"
            }
            Self::ActionOrder => {
                "an action would have to wait for later actions or for a guard, and actions run \
                 in source order"
            }
            Self::Guard => "a guard stands on the way round the left recursion",
            Self::Cycle => "the rule can derive just itself, or begins only with itself",
            Self::TooLarge => "the rewritten rules would pass the size limit",
        })
    }
}
