//! Tries a proposal: analyses the changed grammar, and compares its errors and its language with
//! those of the old one.
//!
//! A proposal passes if the error that it is for has gone and no other has come. So each fix leaves
//! fewer errors, counted by cells, and following one fix after another must end.

use ll1_analysis::analysis::Analysis;
use ll1_analysis::check::{ConflictKind, Problem, ProblemKind};
use ll1_analysis::model::{IdVec, RuleId, TokenId, TokenSet};
use ll1_analysis::rewrite::{Reason, Refusal};
use ll1_syntax::diagnostic::Kind;
use ll1_syntax::map::Map;
use ll1_syntax::order::OrderBy;
use ll1_syntax::source::Span;

use super::proposal::Proposal;
use crate::evidence::{
    Ambiguity, Examined, Loss, LossSearch, Parser, Prediction, Tree, same_tokens,
};
use crate::message::conflict::has_several_preferred;
use crate::words::Words;

/// The work that may go on trying out fixes for one grammar. Each analysis or rewriting of the
/// grammar counts as its number of productions and symbols, and a search for lost input as what
/// takes about as long.
pub const MAX_TRIAL_WORK: usize = 150_000;

/// What a rewriting that ran into its own limits counts as.
const RUNAWAY_WORK: usize = MAX_TRIAL_WORK / 8;

/// What is the same about an error in every version of a grammar. Rules and tokens are those of the
/// first version, and a new rule counts as the one that it was made from.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct ErrorKey {
    kind: Kind,
    rule: Option<RuleId>,
    /// For a conflict, which has a key for each cell.
    token: Option<TokenId>,
    /// A preference that only adds a second to a conflict has made it worse.
    has_several_preferred: bool,
    /// For an error that belongs to no rule.
    span: Option<Span>,
}

/// The error that a fix is for.
pub(super) struct Target<'a> {
    pub(super) problem: &'a Problem,
    pub(super) examined: &'a Examined,
}

/// What a proposal that passed was seen to do.
pub(super) struct Outcome {
    pub(super) loss: Loss,
    /// Which tree of the target's ambiguity the parser then builds, if that can be told.
    pub(super) tree: Option<usize>,
}

/// Runs the trials of one grammar, within [`MAX_TRIAL_WORK`].
pub(super) struct Trials<'a> {
    words: &'a Words<'a>,
    /// The keys of its errors, in order.
    before: Vec<ErrorKey>,
    keys: Keys<'a>,
    size: usize,
    spent: usize,
}

impl<'a> Trials<'a> {
    pub(super) fn new(words: &'a Words<'a>, errors: &[Problem]) -> Self {
        let mut size = 0;
        for production in words.grammar.productions.values() {
            size += 1 + production.symbols.len();
        }
        let keys = Keys::new(words, words, &[]);
        let mut before = keys.of_all(errors);
        before.order_with(&ErrorKey::cmp);
        Self {
            words,
            before,
            keys,
            size,
            spent: 0,
        }
    }

    pub(super) fn is_spent(&self) -> bool {
        self.spent >= MAX_TRIAL_WORK
    }

    /// Counts one pass over the grammar, which gave `refusals`.
    pub(super) fn count_pass(&mut self, refusals: &[Refusal]) {
        self.spent += self.size;
        for refusal in refusals {
            if refusal.reason == Reason::TooLarge {
                self.spent += RUNAWAY_WORK;
            }
        }
    }

    /// `None` if the proposal fails, or there is no work left for it. It also fails if it loses one
    /// of the target's own examples.
    pub(super) fn run(&mut self, proposal: &Proposal, target: &Target<'_>) -> Option<Outcome> {
        if self.is_spent() {
            return None;
        }
        let (old, syntax) = (self.words, &proposal.syntax);
        let analysis = Analysis::unchecked(syntax, old.sources);
        self.count_pass(&analysis.refusals);
        let new = Words::new(syntax, old.sources, &analysis);
        let errors = analysis.find_errors(syntax, old.sources);
        let mut needed = Keys::new(old, &new, &proposal.new_rules).of_all(&errors);
        self.keys.add(target.problem, &mut needed);
        if !self.had_all(needed) {
            return None;
        }

        let examined = target.examined;
        let mut examples = examined.sentences();
        let mut search = LossSearch::new(old.analysis, &analysis);
        let mut tree = None;
        if let Some(ambiguity) = examined.ambiguity() {
            examples.push(ambiguity.sentence.clone());
            tree = tree_chosen(
                &analysis,
                ambiguity,
                &search.in_new_tokens(&ambiguity.sentence)?,
            );
        }
        if let Loss::Of(_) = search.try_sentences(&examples) {
            return None;
        }
        let mut tokens = TokenSet::default();
        for &(_, token) in &target.problem.cells {
            tokens.insert(token);
        }
        // With `precedence`, an operand between two tokens stops at the second, wherever that
        // comes.
        let mut narrowed: &[_] = &[];
        if syntax.precedence.len() > old.syntax.precedence.len() {
            narrowed = &old.grammar.rules[old.owner(examined.conflict.rule)].productions;
        }
        let loss = search.run(&tokens, narrowed);
        self.spent += search.work();
        Some(Outcome { loss, tree })
    }

    /// Whether the grammar had each of `keys` before, at least as often.
    fn had_all(&self, mut keys: Vec<ErrorKey>) -> bool {
        keys.order_with(&ErrorKey::cmp);
        let mut before = self.before.iter();
        keys.iter().all(|key| before.any(|old| old == key))
    }
}

/// Which of the two trees the parser of `fixed` builds for `sentence`.
fn tree_chosen(fixed: &Analysis, ambiguity: &Ambiguity, sentence: &[TokenId]) -> Option<usize> {
    let grammar = &fixed.machine().grammar;
    let prediction = Parser::new(fixed.machine()).predict(grammar.start(), sentence);
    let Prediction::Accepted(derivation) = prediction else {
        return None;
    };
    let built = [
        Tree::new(grammar, &derivation, false),
        Tree::new(grammar, &derivation, true),
    ];
    ambiguity.trees.iter().position(|tree| built.contains(tree))
}

/// Makes the keys for one version of a grammar.
struct Keys<'a> {
    words: &'a Words<'a>,
    /// The first version's rule for each name.
    rules: Map<&'a str, RuleId>,
    tokens: IdVec<TokenId, Option<TokenId>>,
}

impl<'a> Keys<'a> {
    fn new(first: &Words<'a>, words: &'a Words<'a>, new_rules: &'a [(String, RuleId)]) -> Self {
        let mut rules = Map::new();
        for (id, rule) in first.written.rules.iter() {
            if rule.owner == id {
                rules.insert(rule.name.as_str(), id);
            }
        }
        for (name, origin) in new_rules {
            rules.insert(name.as_str(), *origin);
        }
        let tokens = same_tokens(words.written, first.written);
        Self {
            words,
            rules,
            tokens,
        }
    }

    fn of_all(&self, errors: &[Problem]) -> Vec<ErrorKey> {
        let mut keys = Vec::new();
        for diagnostic in &self.words.analysis.diagnostics {
            if diagnostic.is_error() {
                let mut key = self.named(diagnostic.kind, "");
                key.span = Some(diagnostic.primary.span);
                keys.push(key);
            }
        }
        for error in errors {
            self.add(error, &mut keys);
        }
        keys
    }

    fn add(&self, error: &Problem, keys: &mut Vec<ErrorKey>) {
        match &error.kind {
            ProblemKind::Conflicts(conflicts) => {
                for conflict in conflicts {
                    let kind = match conflict.kind {
                        ConflictKind::FirstFollow => Kind::FirstFollow,
                        _ => Kind::FirstFirst,
                    };
                    let mut key = self.key(kind, conflict.rule);
                    key.has_several_preferred = has_several_preferred(self.words, conflict);
                    for token in conflict.tokens.iter() {
                        key.token = self.tokens[token];
                        keys.push(key);
                    }
                }
            }
            ProblemKind::LeftRecursion(cycle) => {
                for &rule in &cycle.rules {
                    keys.push(self.key(Kind::LeftRecursion, rule));
                }
            }
            ProblemKind::Duplicate { rule, .. } => keys.push(self.named(Kind::Duplicate, rule)),
            ProblemKind::EmptyRepetition { rule, .. } => {
                keys.push(self.key(Kind::EmptyRepetition, *rule))
            }
            ProblemKind::Unproductive { rules, .. } => {
                keys.push(self.key(Kind::Unproductive, rules[0]))
            }
            ProblemKind::NeverChosen { loser, .. } => {
                let rule = self.words.grammar.productions[*loser].rule;
                keys.push(self.key(Kind::Preference, rule));
            }
            ProblemKind::IdlePreference
            | ProblemKind::Uncompletable { .. }
            | ProblemKind::UnreachableRules(_)
            | ProblemKind::UnusedToken(_) => {}
        }
    }

    fn key(&self, kind: Kind, rule: RuleId) -> ErrorKey {
        self.named(kind, &self.words.grammar.rules[self.words.owner(rule)].name)
    }

    fn named(&self, kind: Kind, rule: &str) -> ErrorKey {
        ErrorKey {
            kind,
            rule: self.rules.get(rule).copied(),
            token: None,
            has_several_preferred: false,
            span: None,
        }
    }
}
