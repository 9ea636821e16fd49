//! A rival and its tokens in; many short sentences that take it on one of them out.
//!
//! A derivation starts from the rival. Whenever it runs out, it gives a sentence in the shortest
//! context, and also moves out into each production that uses its rule.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use ll1_analysis::model::{ProductionId, RuleId, Symbol, TokenId, TokenSet};
use ll1_syntax::order::distinct;

use super::{Explainer, MAX_EXAMPLE};

/// The most unfinished derivations that are made for one rival.
pub const MAX_DRAFTS: usize = 1_500;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Draft {
    /// The symbols before the rival, which stand for their shortest sentences.
    before: Vec<Symbol>,
    /// The tokens from the rival's start on.
    after: Vec<TokenId>,
    /// What is yet to be derived, last symbol first.
    pending: Vec<Symbol>,
    /// The outermost rule so far.
    rule: RuleId,
}

impl Explainer<'_> {
    /// Sentences in which `rival` is chosen with one of `tokens` next, shortest first.
    pub(crate) fn sentences(&self, rival: ProductionId, tokens: &TokenSet) -> Vec<Vec<TokenId>> {
        let grammar = &self.table.grammar;
        let production = &grammar.productions[rival];
        let mut new = vec![Draft {
            before: Vec::new(),
            after: Vec::new(),
            pending: production.symbols.iter().rev().copied().collect(),
            rule: production.rule,
        }];
        let (mut queue, mut made, mut found) = (BinaryHeap::new(), 0, Vec::new());
        let mut seen = HashSet::new();
        while made < MAX_DRAFTS {
            for mut draft in new.drain(..) {
                while let Some(&Symbol::Token(token)) = draft.pending.last() {
                    draft.pending.pop();
                    draft.after.push(token);
                }
                made += 1;
                let fits = draft.after.first().is_none_or(|&it| tokens.contains(it));
                // A rule that derives just itself would bring one draft back for ever.
                let is_new = fits && seen.insert(draft.clone());
                let cost = is_new.then(|| self.draft_cost(&draft)).flatten();
                queue.extend(cost.map(|cost| Reverse((cost, made, draft))));
            }
            let Some(Reverse((_, _, mut draft))) = queue.pop() else {
                break;
            };
            if let Some(Symbol::Rule(rule)) = draft.pending.pop() {
                new.extend(grammar.productions_of(rule).map(|production| {
                    let mut next = draft.clone();
                    next.pending.extend(production.symbols.iter().rev());
                    next
                }));
                continue;
            }
            let ends_input =
                tokens.contains(grammar.end()) && grammar.entries.contains(&draft.rule);
            if ends_input || !draft.after.is_empty() {
                let sentence = self.in_context(&draft);
                found.push((sentence.len(), sentence));
            }
            new.extend(self.uses[draft.rule].iter().map(|place| Draft {
                before: [place.before(grammar), &draft.before].concat(),
                after: draft.after.clone(),
                pending: place.after(grammar).iter().rev().copied().collect(),
                rule: place.rule(grammar),
            }));
        }
        distinct(found)
            .into_iter()
            .map(|(_, sentence)| sentence)
            .collect()
    }

    /// Mostly the length of its shortest sentence, if that can be spelled out. Symbols count a
    /// little, so that nullable ones cannot pile up for free.
    fn draft_cost(&self, draft: &Draft) -> Option<u64> {
        let lengths = [
            self.contexts.length(draft.rule)?,
            self.shortest.length_of(&draft.before)?,
            self.shortest.length_of(&draft.pending)?,
            draft.after.len() as u64,
        ];
        let length = lengths.into_iter().fold(0, u64::saturating_add);
        let symbols = (draft.before.len() + draft.pending.len()) as u64;
        (length <= MAX_EXAMPLE as u64).then(|| 4 * length + symbols)
    }

    fn in_context(&self, draft: &Draft) -> Vec<TokenId> {
        let grammar = &self.table.grammar;
        let path = self.contexts.path(grammar, draft.rule);
        let before = path.iter().rev().flat_map(|it| it.before(grammar));
        let mut form: Vec<_> = before.chain(&draft.before).copied().collect();
        form.extend(draft.after.iter().copied().map(Symbol::Token));
        form.extend(path.iter().flat_map(|it| it.after(grammar)));
        self.shortest.tokens(&form).collect()
    }
}
