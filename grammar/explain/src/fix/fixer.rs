//! Tries the remedies for an error, best first.

use ll1_analysis::check::{Conflict, ConflictKind, Cycle, Problem, ProblemKind};
use ll1_analysis::model::{ProductionId, RuleId, RuleKind, Symbol};
use ll1_syntax::order::distinct;

use super::proposal::{Fix, Proposal};
use super::trial::{Outcome, Target, Trials};
use super::{attributes, guard, operators, paste, separator};
use crate::evidence::why::{self, Link};
use crate::evidence::{Examined, Loss};
use crate::prose::wrap;
use crate::words::Words;

/// The most rules that are rewritten for the sake of one conflict.
const MAX_REWRITTEN: usize = 8;

/// The advice once earlier errors have used up the work that trials may take.
const UNTRIED: &str =
    "the search for fixes has reached its limit: fix the errors above first, or run `ll1 fix`";

/// Finds fixes for the errors of one grammar.
pub(crate) struct Fixer<'a> {
    words: &'a Words<'a>,
    trials: Trials<'a>,
    has_recursion: bool,
    /// The number of errors at choices that rewriting made.
    rewritten_errors: usize,
}

impl<'a> Fixer<'a> {
    pub(crate) fn new(words: &'a Words<'a>, errors: &[Problem]) -> Self {
        let (mut has_recursion, mut rewritten_errors) = (false, 0);
        for error in errors {
            match &error.kind {
                ProblemKind::LeftRecursion(_) => has_recursion = true,
                ProblemKind::Conflicts(all) if is_rewritten(words, &all[0]) => {
                    rewritten_errors += 1
                }
                _ => {}
            }
        }
        Self {
            words,
            trials: Trials::new(words, errors),
            has_recursion,
            rewritten_errors,
        }
    }

    pub(crate) fn fix_cycle(
        &mut self,
        problem: &Problem,
        cycle: &Cycle,
        examined: &Examined,
    ) -> Fix {
        if self.trials.is_spent() {
            return Fix::in_words(UNTRIED);
        }
        let (words, target) = (self.words, &Target { problem, examined });
        let rules = owners(words, &cycle.rules);
        let mut lossy = None;
        if let Some(proposal) = operators::precedence(words, rules[0])
            && let Some(Outcome { loss, .. }) = self.trials.run(&proposal, target)
        {
            match loss {
                Loss::Of(_) => lossy = Some(with_loss(words, proposal.fix, &loss)),
                Loss::NoneFound | Loss::Unsure => return proposal.fix,
            }
        }
        if let [rule] = rules[..]
            && let Some(fix) = self.try_lossless(operators::ladder(words, rule), target)
        {
            return fix;
        }
        if let Some(fix) = self.try_rewriting(&rules, target).or(lossy) {
            return fix;
        }
        if self.trials.is_spent() {
            return Fix::in_words(UNTRIED);
        }
        let rule = words.rule(rules[0]);
        if examined.ambiguity().is_none() {
            return Fix::in_words(&format!(
                "no rewriting was found that removes the recursion and leaves no conflict: make \
                 each alternative of {rule} read a token before it comes back to {rule}"
            ));
        }
        let mut fix = Fix::in_words(&format!(
            "removing the recursion would leave the ambiguity: first change {rule} so that only \
             the tree that you mean is possible"
        ));
        if cycle.productions.iter().any(|&id| is_infix(words, id)) {
            fix.help += "; for operators, a `precedence` block in `ll1_grammar!` can do that";
        }
        fix
    }

    /// `others` are the conflicts that are reported with the one that was examined.
    pub(crate) fn fix_conflict(
        &mut self,
        problem: &Problem,
        examined: &Examined,
        others: &[Conflict],
    ) -> Fix {
        if examined.example.is_none() {
            return Fix::in_words(
                "fix or remove the rules that no input can use, and the conflict may go with them",
            );
        }
        if self.trials.is_spent() {
            return Fix::in_words(UNTRIED);
        }
        let (words, conflict) = (self.words, &examined.conflict);
        let target = &Target { problem, examined };
        let rules = rules_to_rewrite(words, examined);

        // New rules for an ambiguity between two rules would melt them into one, and so lose the
        // tree that the user meant. A preference keeps it, so there it is tried first.
        let spans_rules =
            conflict.kind == ConflictKind::FirstFollow && rules != [words.owner(conflict.rule)];
        let mut preference = None;
        if spans_rules {
            match self.try_preferences(others, &rules, target) {
                Some(fix) if !fix.edits.is_empty() => return fix,
                other => preference = other,
            }
        }
        if let Some(fix) = self.try_lossless(separator::allow_trailing(words, conflict), target) {
            return fix;
        }
        if let Some(fix) = self.try_rewriting(&rules, target) {
            return fix;
        }
        if !spans_rules {
            preference = self.try_preferences(others, &rules, target);
        }
        match preference {
            Some(fix) => fix,
            None if self.trials.is_spent() => Fix::in_words(UNTRIED),
            None => self.last_resort(target),
        }
    }

    /// New rules to paste where that loses no code; else an attribute.
    fn try_rewriting(&mut self, rules: &[RuleId], target: &Target<'_>) -> Option<Fix> {
        if self.trials.is_spent() {
            return None;
        }
        let words = self.words;
        let Some((new_rules, is_whole)) = paste::rewritten(words, rules, &mut self.trials) else {
            return self.try_lossless(attributes::rewrite(words, rules), target);
        };
        // `#[rewrite]` must keep trees as well, so it cannot succeed where new rules fail.
        let mut fix = self.try_lossless(Some(new_rules), target)?;
        if !is_whole
            && let Some(other) = self.try_lossless(attributes::rewrite(words, rules), target)
        {
            fix.advice.otherwise = Some(wrap(&format!("or {}", other.help)));
        }
        Some(fix)
    }

    /// A preference, alone or after rewriting `rules`. It takes away one tree of some input, so it
    /// is only for an ambiguity. If every one that passes may also take away an input's only tree,
    /// this gives the first, and says so.
    fn try_preferences(
        &mut self,
        others: &[Conflict],
        rules: &[RuleId],
        target: &Target<'_>,
    ) -> Option<Fix> {
        let (words, examined) = (self.words, target.examined);
        let winner = attributes::winner(words, examined)?;
        // Rewriting copies an attribute to each choice that it makes from the alternative. With
        // several such choices in conflict, one attribute after another leads to a dead end.
        if self.rewritten_errors > 1
            && is_rewritten(words, &examined.conflict)
            && let Some(proposal) = attributes::greedy(words, examined, &[])
            && let Some(outcome) = self.trials.run(&proposal, target)
        {
            return Some(with_outcome(words, proposal.fix, &outcome));
        }
        // An attribute changes least, but text cannot hold one, and there `greedy` is the simplest.
        let greedy_first = !words.is_in_tokens(words.span_of(winner));
        let rewritings: &[&[RuleId]] = match examined.conflict.kind {
            ConflictKind::FirstFirst => &[rules, &[]],
            _ => &[&[]],
        };
        let mut lossy = None;
        for rewritten in rewritings {
            for is_greedy in [greedy_first, !greedy_first] {
                let proposal = match is_greedy {
                    true => attributes::greedy(words, examined, rewritten),
                    false => attributes::prefer(words, examined, others, rewritten),
                };
                let Some(proposal) = proposal else { continue };
                let Some(outcome) = self.trials.run(&proposal, target) else {
                    continue;
                };
                let fix = with_outcome(words, proposal.fix, &outcome);
                if outcome.loss == Loss::NoneFound {
                    return Some(fix);
                }
                lossy = lossy.or(Some(fix));
            }
        }
        lossy
    }

    /// A guard if one applies. Text cannot hold one, so there the advice is first to change rules.
    fn last_resort(&mut self, target: &Target<'_>) -> Fix {
        let (words, examined) = (self.words, target.examined);
        let noun = words.token_noun();
        let mut fix = Fix::in_words(&match examined.ambiguity() {
            _ if repeats_at_the_end(words, &examined.conflict) => {
                "`EOF` matches any number of times, so make each round take at least one other \
                 token"
                    .to_owned()
            }
            Some(_) => format!(
                "change the rules so that only the tree that you mean is possible, such as by \
                 starting one choice with a {noun} of its own"
            ),
            None if self.has_recursion => {
                return Fix::in_words(
                    "fix the left recursion first, and a fix for this may then be found",
                );
            }
            None => format!(
                "no rewriting was found that removes it: start one choice with a {noun} of its \
                 own, or join the two in an alternative that puts the choice off"
            ),
        });
        if let Some(guard) = self.try_lossless(guard::guard(words, examined), target) {
            if words.is_in_tokens(words.span_of(examined.conflict.productions[0])) {
                return guard;
            }
            fix.help += "; in the token form, a guard could also make the choice";
            fix.advice.needs_token_form = true;
        }
        fix
    }

    /// The fix of a proposal that passes its trial and is not seen to lose any input.
    fn try_lossless(&mut self, proposal: Option<Proposal>, target: &Target<'_>) -> Option<Fix> {
        let proposal = proposal?;
        match self.trials.run(&proposal, target)?.loss {
            Loss::Of(_) => None,
            Loss::NoneFound | Loss::Unsure => Some(proposal.fix),
        }
    }
}

/// Whether the conflict is in a repetition whose item can start with `EOF`.
fn repeats_at_the_end(words: &Words<'_>, conflict: &Conflict) -> bool {
    let end = words.grammar.end();
    words.grammar.rules[conflict.rule].kind == RuleKind::More
        && conflict.tokens.contains(end)
        && words.table.sets.first[conflict.rule].contains(end)
}

/// Adds to the help for a preference what its trial showed.
fn with_outcome(words: &Words<'_>, mut fix: Fix, outcome: &Outcome) -> Fix {
    if let Some(tree) = outcome.tree {
        fix.help += &format!(", which gives the {} tree", ["first", "second"][tree]);
    }
    with_loss(words, fix, &outcome.loss)
}

fn with_loss(words: &Words<'_>, mut fix: Fix, loss: &Loss) -> Fix {
    match loss {
        Loss::NoneFound => return fix,
        Loss::Of(lost) => {
            let sentence = words.sentence(lost);
            fix.help += &format!(
                "; but it then rejects {sentence}, so change the rules if that must parse"
            );
            fix.advice.rejects = Some(words.names(lost));
        }
        Loss::Unsure => fix.help += "; whether it then rejects any input is unknown",
    }
    fix.make_tentative();
    fix
}

fn is_rewritten(words: &Words<'_>, conflict: &Conflict) -> bool {
    words.grammar.rules[conflict.rule].kind == RuleKind::Rewritten
}

/// The written rules in which the choice has to be put off: those where the conflict's token comes
/// to follow it, or else its own.
fn rules_to_rewrite(words: &Words<'_>, examined: &Examined) -> Vec<RuleId> {
    let (conflict, mut rules) = (&examined.conflict, Vec::new());
    if conflict.kind == ConflictKind::FirstFollow {
        let reachable = words.grammar.reachable();
        let mut visit = |chain: Vec<Link>| {
            for link in chain {
                if let Link::Precedes(position, _) = link {
                    rules.push(position.rule(words.grammar));
                }
            }
            if rules.len() < MAX_REWRITTEN {
                usize::MAX
            } else {
                0
            }
        };
        let (token, is_reachable) = (examined.token(), |rule| reachable[rule]);
        why::for_each_follow(words.table, conflict.rule, token, &is_reachable, &mut visit);
    }
    if rules.is_empty() {
        rules.push(conflict.rule);
    }
    owners(words, &rules)
}

fn owners(words: &Words<'_>, rules: &[RuleId]) -> Vec<RuleId> {
    let mut owners = Vec::new();
    for &rule in rules {
        owners.push(words.owner(rule));
    }
    distinct(owners)
}

fn is_infix(words: &Words<'_>, id: ProductionId) -> bool {
    let production = &words.grammar.productions[id];
    let itself = Symbol::Rule(production.rule);
    matches!(production.symbols[..], [first, _, .., last] if first == itself && last == itself)
}
