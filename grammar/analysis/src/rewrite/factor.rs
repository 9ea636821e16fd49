//! Left factoring: finds the alternatives of each rule that conflict, and has `subsets` fix them.
//!
//! ```text
//! A -> α β | α γ      becomes      A -> α A'      A' -> β | γ
//! ```

use ll1_syntax::collect::CollectVec;
use ll1_syntax::map::Set;
use ll1_syntax::order::OrderBy;

use super::subsets::Subsets;
use super::survey::{Reach, Survey};
use super::{Reason, Rewriter};
use crate::model::{Production, RuleId, TokenSet};

/// Factoring one rule can show its callers where it ends; this many passes are made.
const PASSES: usize = 8;

impl Rewriter {
    pub(super) fn factor(&mut self) {
        let mut given_up = Set::new();
        for _ in 0..PASSES {
            let survey = Survey::new(self.outcome.grammar.clone());
            let mut changed = false;
            for (id, rule) in survey.grammar.rules.iter() {
                if !rule.rewrite || given_up.contains(&id) {
                    continue;
                }
                match self.factor_rule(&survey, id) {
                    Progress::Changed => {
                        changed = true;
                        self.record(&|_| format!("factor the common prefixes of `{}`", rule.name));
                    }
                    Progress::Refused => {
                        given_up.insert(id);
                    }
                    Progress::NotNeeded => {}
                }
            }
            self.roots.prune(&mut self.outcome.grammar);
            if !changed {
                break;
            }
        }
    }

    fn factor_rule(&mut self, survey: &Survey, rule: RuleId) -> Progress {
        let written = survey.grammar.productions_of(rule).collect_vec();
        // Each with the position of the written alternative whose place it takes.
        let mut productions = Vec::new();
        let mut progress = Progress::NotNeeded;
        for cluster in clusters(survey, &written) {
            let conflicting = cluster.iter().map(|&index| written[index]).collect_vec();
            let (factored, obstacle) = self.factor_cluster(survey, rule, &conflicting);
            if let Some(reason) = obstacle {
                self.refuse(rule, reason);
                progress = progress.max(Progress::Refused);
            }
            match factored {
                Some(factored) if !has_same_steps(&factored, &conflicting) => {
                    progress = Progress::Changed;
                    for production in factored {
                        productions.push((cluster[0], production));
                    }
                }
                _ => {
                    for index in cluster {
                        productions.push((index, written[index].clone()));
                    }
                }
            }
        }
        if progress == Progress::Changed {
            productions.order_by(|&(index, _)| index);
            let productions = productions.into_iter().map(|(_, production)| production);
            self.outcome.grammar.replace(rule, productions);
        }
        progress
    }

    /// Factors `cluster` as deeply as it can. Also gives what stopped the deepest attempt.
    fn factor_cluster(
        &mut self,
        survey: &Survey,
        rule: RuleId,
        cluster: &[&Production],
    ) -> (Option<Vec<Production>>, Option<Reason>) {
        let mut obstacle = None;
        for reach in [Reach::Deep, Reach::Parts, Reach::Surface] {
            // As in pgen, `#![greedy]` lets a named rule take all that it can.
            if reach == Reach::Deep && survey.grammar.greedy {
                continue;
            }
            if cluster.len() == 1 && !survey.overruns_anywhere(cluster[0], reach) {
                continue;
            }
            let grammar = &mut self.outcome.grammar;
            let rule_count = grammar.rules.len();
            let subsets = Subsets::new(survey, grammar, &mut self.budget, rule, reach, self.mode);
            let result = subsets.factor(cluster);
            self.budget.end_attempt(result.is_ok());
            match result {
                Ok(productions) => return (Some(productions), obstacle),
                Err(reason) => obstacle = obstacle.or(Some(reason)),
            }
            grammar.rules.truncate(rule_count);
        }
        (None, obstacle)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Progress {
    NotNeeded,
    Refused,
    Changed,
}

fn has_same_steps(new: &[Production], old: &[&Production]) -> bool {
    new.len() == old.len() && new.iter().zip(old).all(|(new, old)| new.steps == old.steps)
}

/// Splits the positions of `productions` into sets that share no first token with one another. A
/// guarded production conflicts with none, so it is a set by itself.
fn clusters(survey: &Survey, productions: &[&Production]) -> Vec<Vec<usize>> {
    let mut clusters: Vec<(TokenSet, Vec<usize>)> = Vec::new();
    let mut seen = TokenSet::default();
    for (index, production) in productions.iter().enumerate() {
        let starts = survey.starts(production);
        let (mut tokens, mut members) = (starts.clone(), vec![index]);
        if seen.intersects(&starts) {
            let overlapping = clusters.extract_if(.., |(tokens, _)| tokens.intersects(&starts));
            for (their_tokens, their_members) in overlapping {
                tokens |= &their_tokens;
                members.extend(their_members);
            }
            members.order_with(&Ord::cmp);
        }
        seen |= &tokens;
        clusters.push((tokens, members));
    }
    clusters.order_by(|(_, members)| members[0]);
    clusters
        .into_iter()
        .map(|(_, members)| members)
        .collect_vec()
}
