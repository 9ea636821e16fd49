//! A conflict in; the best way to mend it out.
//!
//! Each remedy makes a [`Proposal`]: a changed grammar, with the edits that lead to it. The first
//! one that passes its [trial] is offered. If none does, the advice is in words only.

mod marks;
mod operators;
mod parser;
mod paste;
mod trial;

pub use self::trial::MAX_TRIAL_WORK;

use ll1_analysis::analysis::Analysis;
use ll1_analysis::model::{ProductionId, RuleId, Symbol};
use ll1_syntax::diagnostic::Edit;
use ll1_syntax::order::{OrderBy, distinct};
use ll1_syntax::source::Span;
use ll1_syntax::{Definition, Syntax};

use self::trial::{Loss, Target, Trials};
use super::clash::subject;
use super::conflict::{Conflict, ConflictKind};
use super::findings::Finding;
use super::recursion::Cycle;
use super::words::{Words, wrap};
use crate::evidence::Explainer;
use crate::evidence::why;
use crate::evidence::why::Link;

/// The most rules that are rewritten for the sake of one conflict.
const MAX_CONCERNED: usize = 8;

/// The advice once earlier errors have used up the work that trials may take.
const UNTRIED: &str = "the search for fixes has reached its limit: mend the errors above first, or \
                       run `ll1 fix`";

/// What to tell the user.
pub(super) struct Advice {
    pub(super) help: String,
    pub(super) edits: Vec<Edit>,
}

impl Advice {
    fn words(help: &str) -> Self {
        Self {
            help: wrap(help),
            edits: Vec::new(),
        }
    }
}

/// A change that may mend a conflict.
struct Proposal {
    /// The grammar after it.
    syntax: Syntax,
    /// The name of each new rule, with that of the written rule that it is made from.
    new_rules: Vec<(String, String)>,
    advice: Advice,
}

/// Finds fixes for one grammar.
pub(super) struct Mender<'a> {
    syntax: &'a Syntax,
    words: Words<'a>,
    trials: Trials<'a>,
    has_recursion: bool,
}

impl<'a> Mender<'a> {
    pub(super) fn new(syntax: &'a Syntax, words: Words<'a>, findings: &[Finding]) -> Self {
        Self {
            syntax,
            words,
            trials: Trials::new(words, findings),
            has_recursion: findings.iter().any(|it| matches!(it, Finding::Cycle(_))),
        }
    }

    pub(super) fn cycle(&mut self, cycle: &Cycle, conflict: &Conflict) -> Advice {
        if self.trials.is_spent() {
            return Advice::words(UNTRIED);
        }
        let target = Target::cycle(self.words, cycle, conflict);
        let rules = self.owners(cycle.rules.iter().copied());
        let found = (self.attempt(&target, |this| this.precedence(&rules)))
            .or_else(|| self.attempt(&target, |this| this.layers(&rules)))
            .or_else(|| self.rewriting(&target, &rules));
        found.unwrap_or_else(|| {
            let rule = self.words.rule(rules[0]);
            let is_infix = |&id: &ProductionId| {
                let production = &self.words.grammar.productions[id];
                let itself = Symbol::Rule(production.rule);
                matches!(production.symbols[..], [first, _, .., last] if [first, last] == [itself; 2])
            };
            let hint = match cycle.productions.iter().any(is_infix) {
                true => "; for operators, a `precedence` block in `ll1_grammar!` can do that",
                false => "",
            };
            Advice::words(&if conflict.ambiguity().is_some() {
                format!(
                    "removing the recursion would leave the ambiguity: first change {rule} so that \
                     only the tree that you mean is possible{hint}"
                )
            } else {
                format!(
                    "no rewriting was found that removes the recursion and leaves no conflict: make \
                     each alternative of {rule} read a token before it comes back to {rule}"
                )
            })
        })
    }

    pub(super) fn clash(
        &mut self,
        conflict: &Conflict,
        echoes: &[Conflict],
        explainer: &Explainer<'_>,
    ) -> Advice {
        let words = self.words;
        if conflict.example.is_none() {
            return Advice::words(
                "mend or remove the rules that no input can use, and the conflict may go with them",
            );
        }
        if self.trials.is_spent() {
            return Advice::words(UNTRIED);
        }
        let target = Target::clash(words, conflict, echoes);
        let rules = self.concerned(conflict);
        // New rules for an ambiguity between two rules would melt them into one, and so lose the
        // tree that the user meant. A preference keeps it.
        let spans_rules =
            conflict.kind == ConflictKind::FirstFollow && rules != [words.owner(conflict.rule)];
        let prefer =
            |this: &mut Self| this.preferring(&target, conflict, echoes, &rules, explainer);
        let mut early = spans_rules.then(|| prefer(self));
        let found = (early.take_if(|it| it.as_ref().is_some_and(|it| !it.edits.is_empty())))
            .flatten()
            .or_else(|| self.attempt(&target, |this| this.trailing_separator(conflict)))
            .or_else(|| self.rewriting(&target, &rules))
            .or_else(|| early.unwrap_or_else(|| prefer(self)));
        found.unwrap_or_else(|| self.guarding(&target, conflict))
    }

    /// A guard if one applies. Text cannot hold one, so there the advice is first to change rules.
    fn guarding(&mut self, target: &Target, conflict: &Conflict) -> Advice {
        if self.has_recursion && conflict.ambiguity().is_none() {
            return Advice::words(
                "mend the left recursion first, and a fix for this may then be found",
            );
        }
        let guard = self.attempt(target, |this| this.guard(conflict));
        let change = match conflict.ambiguity() {
            Some(_) => {
                "change the rules so that only the tree that you mean is possible, such as by \
                 starting one choice with a token of its own"
            }
            None => {
                "no rewriting was found that removes it: start one choice with a token of its own, \
                 or join the two in an alternative that puts the choice off"
            }
        };
        Advice::words(&match guard {
            Some(guard) if self.is_in_tokens(self.span_of(conflict.productions[0])) => guard.help,
            Some(_) => format!("{change}; in the token form, a guard could also make the choice"),
            None => change.to_owned(),
        })
    }

    /// New rules to paste where that loses nothing and is short enough to show; else an attribute.
    fn rewriting(&mut self, target: &Target, rules: &[RuleId]) -> Option<Advice> {
        let mut is_whole = None;
        let pasted = self.attempt(target, |this| {
            let (proposal, whole) = this.paste(rules)?;
            is_whole = Some(whole);
            Some(proposal)
        });
        let mut mark = || self.attempt(target, |this| this.rewrite_mark(rules));
        match (pasted, is_whole) {
            (None, None) => mark(),
            (Some(mut pasted), Some(false)) => {
                pasted.help.extend(mark().map(|it| {
                    format!("\n{}", wrap(&format!("or {}", it.help.replace('\n', " "))))
                }));
                Some(pasted)
            }
            // `#[rewrite]` must keep trees as well, so it mends no more than new rules can.
            (pasted, _) => pasted,
        }
    }

    /// A preference, alone or after rewriting. It takes away one reading of some input, so it is
    /// only for an ambiguity. If it is seen to take away an input's only reading, the advice says
    /// so and has no edits.
    fn preferring(
        &mut self,
        target: &Target,
        conflict: &Conflict,
        echoes: &[Conflict],
        rules: &[RuleId],
        explainer: &Explainer<'_>,
    ) -> Option<Advice> {
        let ambiguity = conflict.ambiguity()?;
        let rewrites: &[&[RuleId]] = match conflict.kind {
            ConflictKind::FirstFirst => &[rules, &[]],
            _ => &[&[]],
        };
        let (mut advice, mended) = rewrites.iter().find_map(|rewritten| {
            (self.tried(target, |this| this.greedy_option(conflict, rewritten)))
                .or_else(|| self.tried(target, |this| this.preference(conflict, echoes, rewritten)))
        })?;
        if let Some(tree) = self.trials.tree_chosen(&mended, ambiguity) {
            advice.help += &format!(", which gives the {} tree", ["first", "second"][tree]);
        }
        let mut sentences = Vec::new();
        for conflict in [conflict].into_iter().chain(echoes).take(MAX_CONCERNED) {
            let winner = self.winner(conflict);
            let losers = conflict
                .productions
                .iter()
                .filter(|&&id| Some(id) != winner);
            for &loser in losers.take(MAX_CONCERNED) {
                sentences.extend(explainer.sentences(loser, &conflict.tokens));
            }
        }
        sentences.order_by(Vec::len);
        let warning = match self.trials.loss(&mended, &sentences) {
            Loss::None => None,
            Loss::Of(lost) => Some(format!(
                "; but it then rejects {}, so change the rules if that must parse",
                self.words.sentence(lost)
            )),
            Loss::Unsure => Some("; whether it then rejects any input is unknown".to_owned()),
        };
        if let Some(warning) = warning {
            advice.help += &warning;
            advice.edits.clear();
        }
        Some(Advice {
            help: wrap(&advice.help),
            ..advice
        })
    }

    fn attempt(
        &mut self,
        target: &Target,
        propose: impl FnOnce(&mut Self) -> Option<Proposal>,
    ) -> Option<Advice> {
        self.tried(target, propose).map(|(advice, _)| advice)
    }

    /// The advice of a proposal that passes its trial, and the grammar that it leads to.
    fn tried(
        &mut self,
        target: &Target,
        propose: impl FnOnce(&mut Self) -> Option<Proposal>,
    ) -> Option<(Advice, Analysis)> {
        if self.trials.is_spent() {
            return None;
        }
        let proposal = propose(self)?;
        let mended = self.trials.run(&proposal, target)?;
        Some((proposal.advice, mended))
    }

    /// The written rules in which the choice has to be put off: the conflict's own, or those where
    /// its token comes to follow it.
    fn concerned(&self, conflict: &Conflict) -> Vec<RuleId> {
        let grammar = self.words.grammar;
        let mut rules = Vec::new();
        if conflict.kind == ConflictKind::FirstFollow {
            let reachable = grammar.reachable();
            let visit = |chain: Vec<Link>| {
                rules.extend(chain.iter().find_map(|link| match link {
                    Link::Precedes(place, _) => Some(place.rule(grammar)),
                    _ => None,
                }));
                if rules.len() < MAX_CONCERNED {
                    usize::MAX
                } else {
                    0
                }
            };
            why::for_each_follow(
                self.words.table,
                conflict.rule,
                subject(conflict),
                |it| reachable[it],
                visit,
            );
        }
        rules.extend(rules.is_empty().then_some(conflict.rule));
        self.owners(rules)
    }

    fn owners(&self, rules: impl IntoIterator<Item = RuleId>) -> Vec<RuleId> {
        distinct(
            rules
                .into_iter()
                .map(|rule| self.words.owner(rule))
                .collect(),
        )
    }

    /// The definitions of a written rule, or of an instance's template.
    fn definitions(&self, rule: RuleId) -> impl Iterator<Item = &'a Definition> + use<'a> {
        let (rules, span) = (&self.syntax.rules, self.words.grammar.rules[rule].span);
        let name = rules
            .iter()
            .map(|it| &it.name)
            .find(|name| name.span == span);
        rules
            .iter()
            .filter(move |it| name.is_some_and(|name| name.text == it.name.text))
    }

    /// Whether `span` is in the token form, where attributes can be written.
    fn is_in_tokens(&self, span: Span) -> bool {
        self.syntax.style.is_rust() && span.source == self.syntax.span.source
    }

    fn span_of(&self, production: ProductionId) -> Span {
        self.words.grammar.productions[production].span
    }

    /// What to put between new items that stand where `span` starts: a new line at its indentation,
    /// or a blank if it shares its line with what comes before.
    fn separator_at(&self, span: Span) -> String {
        let before = &self.words.sources.get(span.source).text[..span.start];
        let line = before
            .rsplit(['\n', '\r'])
            .next()
            .unwrap_or_default()
            .trim_start_matches('\u{feff}');
        let end = if self.words.sources.get(span.source).text.contains("\r\n") {
            "\r\n"
        } else {
            "\n"
        };
        match line.trim().is_empty() {
            true => format!("{end}{line}"),
            false if self.syntax.style.terminator.is_empty() => end.to_owned(),
            false => " ".to_owned(),
        }
    }
}

/// Puts `text` before `span`.
fn insertion(span: Span, text: impl Into<String>) -> Edit {
    Edit {
        span: Span {
            end: span.start,
            ..span
        },
        text: text.into(),
    }
}
