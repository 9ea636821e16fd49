//! Looks for a sentence that one version of a grammar accepts and another rejects.
//!
//! Whether there is one cannot be decided, so this tries the likeliest: the short sentences that
//! need a production where a preference has overruled it, those through each alternative of a rule
//! that gains `precedence`, and the shortest sentences of all.

use ll1_analysis::analysis::Analysis;
use ll1_analysis::model::{Grammar, IdVec, ProductionId, Token, TokenId, TokenKind, TokenSet};
use ll1_syntax::map::Map;
use ll1_syntax::order::OrderBy;

use super::parser::Parser;
use super::survey::Survey;

/// The most unfinished derivations that are made for one production.
pub const MAX_DRAFTS: usize = 1_500;

/// So many productions get all of [`MAX_DRAFTS`]. More have to share that work.
const MAX_SEARCHED_IN_FULL: usize = 4;

/// The most productions of each version through which sentences are sought.
const MAX_PRODUCTIONS: usize = 40;

/// In a grammar of up to so many productions, the shortest sentences of all reach most of its
/// choices in several contexts. So they get as many drafts as all the productions together.
const MAX_SMALL: usize = 60;

/// The most predictions that go on parsing the sentences.
const MAX_STEPS: usize = 150_000;

/// What a change was seen to do to the language.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Loss {
    /// No sentence that was tried is lost.
    NoneFound,
    /// This one is, in the tokens of the old grammar.
    Of(Vec<TokenId>),
    /// None was seen to be, but some took too long to parse.
    Unsure,
}

/// Compares the parsers of two versions of a grammar.
pub(crate) struct LossSearch<'a> {
    old: &'a Analysis,
    new: &'a Analysis,
    old_parser: Parser<'a>,
    new_parser: Parser<'a>,
    to_new: IdVec<TokenId, Option<TokenId>>,
    to_old: IdVec<TokenId, Option<TokenId>>,
    drafts: usize,
}

impl<'a> LossSearch<'a> {
    /// Both may have conflicts. The rules of `new` are taken to derive what those of `old` do, so
    /// that only its preferences and precedence can lose a sentence.
    pub(crate) fn new(old: &'a Analysis, new: &'a Analysis) -> Self {
        Self {
            old,
            new,
            old_parser: Parser::new(old.machine()),
            new_parser: Parser::new(new.machine()),
            to_new: same_tokens(&old.written.grammar, &new.written.grammar),
            to_old: same_tokens(&new.written.grammar, &old.written.grammar),
            drafts: 0,
        }
    }

    /// Finds sentences and tries them. Preferences on the old grammar's `likely` tokens come first.
    /// `narrowed` are productions of the old grammar that the new may allow in fewer ways.
    pub(crate) fn run(&mut self, likely: &TokenSet, narrowed: &[ProductionId]) -> Loss {
        let (old, new) = (self.old.parser(), self.new.parser());
        let mut overruled = Vec::new();
        for id in new.grammar.productions.ids() {
            let tokens = &new.select[id] - &new.predicted[id];
            let is_likely = |token| self.to_old[token].is_some_and(|old| likely.contains(old));
            if !tokens.is_empty() {
                let is_likely = tokens.iter().any(is_likely);
                overruled.push((!is_likely, id, tokens));
            }
        }
        if overruled.is_empty() && std::ptr::eq(new, self.new.machine()) {
            return Loss::NoneFound;
        }
        overruled.order_by(|&(is_unlikely, ..)| is_unlikely);
        overruled.truncate(MAX_PRODUCTIONS);
        let narrowed = &narrowed[..narrowed.len().min(MAX_PRODUCTIONS)];
        let sharers = (overruled.len() + narrowed.len()).max(MAX_SEARCHED_IN_FULL);
        let limit = MAX_DRAFTS * MAX_SEARCHED_IN_FULL / sharers;

        let survey = Survey::new(old);
        let shares = if old.grammar.productions.len() <= MAX_SMALL {
            MAX_SEARCHED_IN_FULL
        } else {
            1
        };
        let (mut sentences, drafts) = survey.shortest_sentences(MAX_DRAFTS * shares);
        self.drafts += drafts;
        for &id in narrowed {
            let (mut found, drafts) = survey.sentences(&[id], None, limit);
            sentences.append(&mut found);
            self.drafts += drafts;
        }
        let survey = Survey::new(new);
        for (_, id, tokens) in &overruled {
            let (found, drafts) = survey.sentences(&[*id], Some(tokens), limit);
            for sentence in &found {
                sentences.extend(translate(sentence, &self.to_old));
            }
            self.drafts += drafts;
        }
        sentences.order_with(&|one, other| (one.len(), one).cmp(&(other.len(), other)));
        sentences.dedup();
        self.try_sentences(&sentences)
    }

    /// Tries `sentences`, which are in the tokens of the old grammar, until one is lost.
    pub(crate) fn try_sentences(&mut self, sentences: &[Vec<TokenId>]) -> Loss {
        let mut loss = Loss::NoneFound;
        for sentence in sentences {
            if self.old_parser.steps + self.new_parser.steps > MAX_STEPS {
                break;
            }
            let is_kept = match self.in_new_tokens(sentence) {
                Some(sentence) => self.new_parser.accepts(&sentence),
                None => Some(false),
            };
            if is_kept == Some(true) {
                continue;
            }
            let mut was_accepted = self.old_parser.accepts(sentence);
            if was_accepted == Some(false) && self.is_lost_before_precedence(sentence) {
                was_accepted = Some(true);
            }
            match (was_accepted, is_kept) {
                (Some(false), _) => {}
                (Some(true), Some(false)) => return Loss::Of(sentence.clone()),
                _ => loss = Loss::Unsure,
            }
        }
        loss
    }

    /// The machine's table gives every token that an operator wants to that operator, even in a
    /// cell that is still a conflict. So a preference for an operator shows only in the tables on
    /// which conflicts are judged.
    fn is_lost_before_precedence(&mut self, sentence: &[TokenId]) -> bool {
        if std::ptr::eq(self.old.parser(), self.old.machine()) {
            return false;
        }
        let (mut old, mut new) = (
            Parser::new(self.old.parser()),
            Parser::new(self.new.parser()),
        );
        let is_lost = old.accepts(sentence) == Some(true)
            && self
                .in_new_tokens(sentence)
                .is_some_and(|tokens| new.accepts(&tokens) == Some(false));
        self.old_parser.steps += old.steps + new.steps;
        is_lost
    }

    pub(crate) fn in_new_tokens(&self, sentence: &[TokenId]) -> Option<Vec<TokenId>> {
        translate(sentence, &self.to_new)
    }

    /// The work done so far, in the unit of [`MAX_TRIAL_WORK`](crate::MAX_TRIAL_WORK).
    pub(crate) fn work(&self) -> usize {
        self.drafts / 4 + (self.old_parser.steps + self.new_parser.steps) / 16
    }
}

/// For each token of `from`, the same token of `to`. Ids go by first use, which a fix can change.
pub(crate) fn same_tokens(from: &Grammar, to: &Grammar) -> IdVec<TokenId, Option<TokenId>> {
    fn key(token: &Token) -> String {
        let sort = match token.kind {
            TokenKind::End => '$',
            TokenKind::Literal | TokenKind::Spelled => '"',
            TokenKind::Extern { literal: true, .. } => '"',
            _ => ' ',
        };
        format!("{sort}{}", token.name)
    }
    let mut ids = Map::new();
    for (id, token) in to.tokens.iter() {
        ids.insert(key(token), id);
    }
    from.tokens.map(|token| ids.get(&key(token)).copied())
}

fn translate(sentence: &[TokenId], ids: &IdVec<TokenId, Option<TokenId>>) -> Option<Vec<TokenId>> {
    let mut translated = Vec::new();
    for &token in sentence {
        translated.push(ids[token]?);
    }
    Some(translated)
}
