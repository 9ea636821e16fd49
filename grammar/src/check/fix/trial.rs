//! A proposed grammar in; whether it mends one mistake and makes no other out.

use std::collections::{BTreeMap, HashMap};

use super::Proposal;
use crate::analysis::Analysis;
use crate::check::conflict::Conflict;
use crate::check::findings::{Finding, findings};
use crate::check::recursion::Cycle;
use crate::check::words::Words;
use crate::explain::{Ambiguity, MAX_DERIVATION, Tree};
use crate::model::{Grammar, ProductionId, RuleId, Symbol, Token, TokenId, TokenKind};
use crate::rewrite::{Reason, Refusal};
use crate::table::Table;

/// The work that may go on trying out fixes for one grammar. Each analysis or rewriting of the
/// grammar counts as its number of productions and symbols.
pub const MAX_TRIAL_WORK: usize = 150_000;

/// What a rewriting that ran into its own limits counts as.
const RUNAWAY_WORK: usize = MAX_TRIAL_WORK / 8;

/// A mistake, by names, since ids differ from one version of a grammar to the next.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Fault {
    Cell { rule: String, token: String },
    Recursion(String),
    Other(String),
}

/// What a fix has to mend.
pub(super) struct Target {
    faults: Vec<Fault>,
    /// Input that the mended parser must accept.
    sentences: Vec<Vec<TokenId>>,
}

pub(super) struct Trials<'a> {
    words: Words<'a>,
    before: BTreeMap<Fault, usize>,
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
        let mut before = BTreeMap::new();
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
        let is_kept = |sentence: &Vec<_>| {
            !matches!(
                parse(analysis.machine(), self.words.grammar, sentence),
                Parse::Rejected
            )
        };
        let passes = after.iter().all(|fault| take(&mut allowed, fault))
            && target.sentences.iter().all(is_kept);
        passes.then_some(analysis)
    }

    /// Which of the two trees the parser of `mended` builds, if that can be told.
    pub(super) fn tree_chosen(&self, mended: &Analysis, ambiguity: &Ambiguity) -> Option<usize> {
        let table = mended.machine();
        let Parse::Accepted(derivation) = parse(table, self.words.grammar, &ambiguity.sentence)
        else {
            return None;
        };
        let built = [false, true].map(|parts| Tree::new(&table.grammar, &derivation, parts));
        ambiguity.trees.iter().position(|tree| built.contains(tree))
    }
}

fn take(counts: &mut BTreeMap<Fault, usize>, fault: &Fault) -> bool {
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

enum Parse {
    /// With its leftmost derivation.
    Accepted(Vec<ProductionId>),
    Rejected,
    /// It met a guard, or a fault that is yet to be mended.
    Unsure,
}

/// Runs `table` on `sentence`, which is in the tokens of `old`. A preference can leave no conflict
/// and still lose input.
fn parse(table: &Table, old: &Grammar, sentence: &[TokenId]) -> Parse {
    let grammar = &table.grammar;
    let is_literal = |token: &Token| {
        matches!(
            token.kind,
            TokenKind::Literal | TokenKind::Spelled | TokenKind::Extern { literal: true, .. }
        )
    };
    let tokens = grammar.tokens.iter().filter(|&(id, _)| id != grammar.end());
    let ids: HashMap<_, _> = tokens
        .map(|(id, it)| ((&it.name, is_literal(it)), id))
        .collect();
    let tokens = sentence.iter().map(|&it| &old.tokens[it]);
    let Some(tokens) = tokens
        .map(|it| ids.get(&(&it.name, is_literal(it))).copied())
        .collect::<Option<Vec<_>>>()
    else {
        return Parse::Rejected;
    };
    let mut parses = grammar
        .entries
        .iter()
        .map(|&entry| parse_from(table, entry, &tokens));
    parses
        .find(|it| !matches!(it, Parse::Rejected))
        .unwrap_or(Parse::Rejected)
}

fn parse_from(table: &Table, entry: RuleId, mut tokens: &[TokenId]) -> Parse {
    let grammar = &table.grammar;
    let (mut stack, mut derivation) = (vec![Symbol::Rule(entry)], Vec::new());
    while derivation.len() < MAX_DERIVATION {
        let next = tokens.first().copied().unwrap_or(grammar.end());
        match stack.pop() {
            None if tokens.is_empty() => return Parse::Accepted(derivation),
            Some(Symbol::Token(token)) if token == next => tokens = &tokens[1..],
            None | Some(Symbol::Token(_)) => return Parse::Rejected,
            Some(Symbol::Rule(rule)) => match table.choices(rule, next)[..] {
                [] => return Parse::Rejected,
                [only] => {
                    derivation.push(only);
                    stack.extend(grammar.productions[only].symbols.iter().rev());
                }
                _ => break,
            },
        }
    }
    Parse::Unsure
}
