//! Lists short sentences that use a given production.
//!
//! A derivation starts from the production. Whenever it runs out, it gives a sentence in the
//! shortest context, and also moves out into each production that uses its rule.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ll1_analysis::model::{ProductionId, RuleId, Symbol, TokenId, TokenSet};
use ll1_syntax::map::Set;

use super::contexts::sides;
use super::example::MAX_EXAMPLE;
use super::shortest::push_reversed;
use super::survey::Survey;

/// An unfinished derivation.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Draft {
    /// The symbols before the production, which stand for their shortest sentences.
    before: Vec<Symbol>,
    /// The tokens from the production's start on.
    after: Vec<Symbol>,
    /// What is yet to be derived, last symbol first.
    pending: Vec<Symbol>,
    /// The outermost rule so far.
    rule: RuleId,
}

/// What becomes of a derivation that has run out.
#[derive(Clone, Copy, PartialEq, Eq)]
enum AtEnd {
    Stop,
    MoveOut,
}

impl Survey<'_> {
    /// The shortest sentences of the start rule that `limit` drafts lead to, and the drafts made.
    /// Moving out of that rule would only spend drafts on deriving the same sentences again.
    pub(crate) fn shortest_sentences(&self, limit: usize) -> (Vec<Vec<TokenId>>, usize) {
        let grammar = &self.table.grammar;
        let productions = &grammar.rules[grammar.start()].productions;
        self.derive(productions, None, AtEnd::Stop, limit)
    }

    /// Sentences in which one of `productions` is chosen while one of `tokens` is next, or any
    /// token if `None`. They are the shortest that `limit` drafts lead to. Also gives the drafts
    /// made.
    pub fn sentences(
        &self,
        productions: &[ProductionId],
        tokens: Option<&TokenSet>,
        limit: usize,
    ) -> (Vec<Vec<TokenId>>, usize) {
        self.derive(productions, tokens, AtEnd::MoveOut, limit)
    }

    fn derive(
        &self,
        productions: &[ProductionId],
        tokens: Option<&TokenSet>,
        at_end: AtEnd,
        limit: usize,
    ) -> (Vec<Vec<TokenId>>, usize) {
        let grammar = &self.table.grammar;
        let is_wanted = |token| tokens.is_none_or(|tokens| tokens.contains(token));
        let mut drafts = Vec::new();
        for &id in productions {
            let mut draft = Draft {
                rule: grammar.productions[id].rule,
                ..Draft::default()
            };
            push_reversed(&mut draft.pending, &grammar.productions[id].symbols);
            drafts.push(draft);
        }
        let (mut queue, mut seen, mut found) = (BinaryHeap::new(), Set::new(), Vec::new());
        let mut queued = 0;
        while queued < limit {
            for (index, draft) in drafts.iter_mut().enumerate().skip(queued) {
                while let Some(&token @ Symbol::Token(_)) = draft.pending.last() {
                    draft.pending.pop();
                    draft.after.push(token);
                }
                let is_unwanted =
                    matches!(draft.after[..], [Symbol::Token(next), ..] if !is_wanted(next));
                // A rule that derives just itself would bring one draft back for ever.
                if !is_unwanted
                    && let Some(cost) = self.draft_cost(draft)
                    && seen.insert(draft.clone())
                {
                    queue.push(Reverse((cost, index)));
                }
            }
            queued = drafts.len();
            let Some(Reverse((_, index))) = queue.pop() else {
                break;
            };
            let mut draft = std::mem::take(&mut drafts[index]);
            if let Some(Symbol::Rule(rule)) = draft.pending.pop() {
                for production in grammar.productions_of(rule) {
                    let mut next = draft.clone();
                    push_reversed(&mut next.pending, &production.symbols);
                    drafts.push(next);
                }
                continue;
            }
            let ends_input = is_wanted(grammar.end()) && grammar.entries.contains(&draft.rule);
            if ends_input || !draft.after.is_empty() {
                found.extend(self.in_context(&draft));
            }
            if at_end == AtEnd::Stop {
                continue;
            }
            for position in &self.uses[draft.rule] {
                let mut next = draft.clone();
                next.rule = position.rule(grammar);
                next.before = position.before(grammar).to_vec();
                next.before.extend_from_slice(&draft.before);
                push_reversed(&mut next.pending, position.after(grammar));
                drafts.push(next);
            }
        }
        (found, queued)
    }

    /// Mostly the length of its shortest sentence, if that can be spelled out. Symbols count a
    /// little, so that nullable ones cannot pile up for free.
    fn draft_cost(&self, draft: &Draft) -> Option<u64> {
        let length = (self.contexts.length(draft.rule)?)
            .saturating_add(self.shortest.length_of(&draft.before)?)
            .saturating_add(self.shortest.length_of(&draft.pending)?)
            .saturating_add(draft.after.len() as u64);
        if length > MAX_EXAMPLE as u64 {
            return None;
        }
        Some(4 * length + (draft.before.len() + draft.pending.len()) as u64)
    }

    /// `None` if some token would have to come after `EOF`.
    fn in_context(&self, draft: &Draft) -> Option<Vec<TokenId>> {
        let grammar = &self.table.grammar;
        let [mut form, rest] = sides(grammar, &self.contexts.path(grammar, draft.rule));
        form.extend_from_slice(&draft.before);
        form.extend_from_slice(&draft.after);
        form.extend_from_slice(&rest);
        let mut sentence = self.shortest.first_tokens(&form, MAX_EXAMPLE);
        while sentence.last() == Some(&grammar.end()) {
            sentence.pop();
        }
        (!sentence.contains(&grammar.end())).then_some(sentence)
    }
}
