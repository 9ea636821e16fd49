//! A proposed grammar in; whether it mends one mistake and makes no other out.

use std::collections::HashMap;

use ll1_analysis::analysis::Analysis;
use ll1_analysis::model::{RuleId, TokenId};
use ll1_analysis::rewrite::{Reason, Refusal};

use super::Proposal;
use super::parser::{Parse, Parser};
use crate::check::conflict::{Conflict, ConflictKind};
use crate::check::findings::{Finding, findings};
use crate::check::recursion::Cycle;
use crate::check::words::Words;
use crate::evidence::{Ambiguity, Tree};

/// The work that may go on trying out fixes for one grammar. Each analysis or rewriting of the
/// grammar counts as its number of productions and symbols.
pub const MAX_TRIAL_WORK: usize = 150_000;

/// What a rewriting that ran into its own limits counts as.
const RUNAWAY_WORK: usize = MAX_TRIAL_WORK / 8;

/// The most predictions that go on looking for input that one fix would lose.
const MAX_TRIAL_STEPS: usize = 10_000;

/// A mistake, by names, since ids differ from one version of a grammar to the next.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Fault {
    Cell {
        rule: String,
        token: String,
        kind: ConflictKind,
    },
    Recursion(String),
    Other(String),
}

/// What a fix has to mend.
pub(super) struct Target {
    faults: Vec<Fault>,
    /// Input that the mended parser must accept.
    sentences: Vec<Vec<TokenId>>,
}

/// Whether a fix was seen to reject input that the grammar accepts as it stands.
pub(super) enum Loss<'a> {
    None,
    Of(&'a [TokenId]),
    /// A fault elsewhere, such as a rule that derives itself, kept the parser from answering.
    Unsure,
}

pub(super) struct Trials<'a> {
    words: Words<'a>,
    before: HashMap<Fault, usize>,
    size: usize,
    spent: usize,
}

impl Target {
    pub(super) fn clash(words: Words<'_>, conflict: &Conflict, echoes: &[Conflict]) -> Self {
        let faults = echoes
            .iter()
            .chain([conflict])
            .flat_map(|it| cells(words, it));
        Self::new(faults.collect(), conflict)
    }

    pub(super) fn cycle(words: Words<'_>, cycle: &Cycle, conflict: &Conflict) -> Self {
        Self::new(recursions(words, cycle), conflict)
    }

    fn new(faults: Vec<Fault>, conflict: &Conflict) -> Self {
        let mut sentences = conflict.examples();
        sentences.extend(conflict.ambiguity().map(|it| it.sentence.clone()));
        Self { faults, sentences }
    }
}

impl<'a> Trials<'a> {
    pub(super) fn new(words: Words<'a>, findings: &[Finding]) -> Self {
        let sizes = words
            .grammar
            .productions
            .values()
            .map(|it| 1 + it.symbols.len());
        let mut before = HashMap::new();
        for fault in faults(words, findings) {
            *before.entry(fault).or_default() += 1;
        }
        Self {
            words,
            before,
            size: sizes.sum(),
            spent: 0,
        }
    }

    pub(super) fn is_spent(&self) -> bool {
        self.spent >= MAX_TRIAL_WORK
    }

    /// Counts one pass over the grammar, which gave `refusals`.
    pub(super) fn spend(&mut self, refusals: &[Refusal]) {
        let ran_away = refusals.iter().filter(|it| it.reason == Reason::TooLarge);
        self.spent += self.size + ran_away.count() * RUNAWAY_WORK;
    }

    /// The proposed grammar, if the faults of `target` are gone and each other one was there before.
    pub(super) fn run(&mut self, proposal: &Proposal, target: &Target) -> Option<Analysis> {
        let analysis = Analysis::unchecked(&proposal.syntax, self.words.sources);
        self.spend(&analysis.refusals);
        let words = Words::new(self.words.sources, &analysis);
        let mut allowed = self.before.clone();
        for fault in &target.faults {
            take(&mut allowed, fault);
        }
        let mut after = faults(words, &findings(&proposal.syntax, words));
        for fault in &mut after {
            if let Fault::Cell { rule, .. } | Fault::Recursion(rule) = fault
                && let Some((_, origin)) = proposal.new_rules.iter().find(|(new, _)| new == rule)
            {
                rule.clone_from(origin);
            }
        }
        let passes = after.iter().all(|fault| take(&mut allowed, fault))
            && !matches!(self.loss(&analysis, &target.sentences), Loss::Of(_));
        passes.then_some(analysis)
    }

    /// Tries `sentences` on `mended`, until one is lost.
    pub(super) fn loss<'s>(&self, mended: &Analysis, sentences: &'s [Vec<TokenId>]) -> Loss<'s> {
        let tables = [self.words.analysis, mended].map(Analysis::machine);
        let [mut old, mut new] = tables.map(|table| Parser::new(table, self.words.grammar));
        let mut loss = Loss::None;
        for sentence in sentences {
            if old.steps + new.steps > MAX_TRIAL_STEPS {
                break;
            }
            match new.parse(sentence) {
                Parse::Rejected if !matches!(old.parse(sentence), Parse::Rejected) => {
                    return Loss::Of(sentence);
                }
                Parse::Unsure => loss = Loss::Unsure,
                _ => {}
            }
        }
        loss
    }

    /// Which of the two trees the parser of `mended` builds, if that can be told.
    pub(super) fn tree_chosen(&self, mended: &Analysis, ambiguity: &Ambiguity) -> Option<usize> {
        let table = mended.machine();
        let mut parser = Parser::new(table, self.words.grammar);
        let Parse::Accepted(derivation, true) = parser.parse(&ambiguity.sentence) else {
            return None;
        };
        let built = [false, true].map(|parts| Tree::new(&table.grammar, &derivation, parts));
        ambiguity.trees.iter().position(|tree| built.contains(tree))
    }
}

fn take(counts: &mut HashMap<Fault, usize>, fault: &Fault) -> bool {
    let count = counts.get_mut(fault).filter(|count| **count > 0);
    count.map(|count| *count -= 1).is_some()
}

fn faults(words: Words<'_>, findings: &[Finding]) -> Vec<Fault> {
    let errors = words.analysis.diagnostics.iter().filter(|it| it.is_error());
    let mut faults: Vec<_> = errors.map(|it| Fault::Other(it.message.clone())).collect();
    for finding in findings {
        match finding {
            Finding::Plain(diagnostic) => faults.push(Fault::Other(diagnostic.message.clone())),
            Finding::Clash(it) => faults.extend(
                it.echoes
                    .iter()
                    .chain([&it.conflict])
                    .flat_map(|it| cells(words, it)),
            ),
            Finding::Cycle(cycle) => faults.extend(recursions(words, cycle)),
        }
    }
    faults
}

fn name(words: Words<'_>, rule: RuleId) -> String {
    words.grammar.rules[words.owner(rule)].name.clone()
}

fn cells(words: Words<'_>, conflict: &Conflict) -> Vec<Fault> {
    let cell = |token| Fault::Cell {
        rule: name(words, conflict.rule),
        token: words.token(token),
        kind: conflict.kind,
    };
    conflict.tokens.iter().map(cell).collect()
}

fn recursions(words: Words<'_>, cycle: &Cycle) -> Vec<Fault> {
    cycle
        .rules
        .iter()
        .map(|&rule| Fault::Recursion(name(words, rule)))
        .collect()
}
