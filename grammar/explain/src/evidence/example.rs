//! Finds the shortest sentences that bring a parser to a conflict.
//!
//! The sentences share one left context, so the token is truly next in each of them. That it is in
//! FOLLOW for some other context is not enough.

use std::cmp::Reverse;

use ll1_analysis::model::{Grammar, IdVec, ProductionId, RuleId, Symbol, TokenId};
use ll1_analysis::position::Position;

use super::contexts::sides;
use super::shortest::{Queue, push_reversed};
use super::survey::Survey;

/// The most tokens that are kept on each side of the point where an example's parser must choose.
pub const MAX_EXAMPLE: usize = 500;

/// The most entries that [`Starts`] keeps for later conflicts, at 32 bytes each.
const MAX_KEPT_STARTS: usize = 1 << 20;

/// Input up to a choice, and one way to go on for each conflicting production.
#[derive(Clone, Debug)]
pub struct Example {
    /// The token that is next at the choice.
    pub token: TokenId,
    /// The input before it. If it is cut, its end is kept.
    pub before: Excerpt,
    /// For each production, the rest of a sentence from that token on. If it is cut, its start is
    /// kept.
    pub after: Vec<Excerpt>,
}

/// A run of tokens, cut to [`MAX_EXAMPLE`].
#[derive(Clone, Debug)]
pub struct Excerpt {
    /// The tokens that were kept.
    pub tokens: Vec<TokenId>,
    /// How many there are in all, or `u64::MAX` if more.
    pub length: u64,
}

impl Example {
    /// Whether nothing was cut.
    pub fn is_whole(&self) -> bool {
        let is_whole = |excerpt: &Excerpt| excerpt.tokens.len() as u64 == excerpt.length;
        is_whole(&self.before) && self.after.iter().all(is_whole)
    }

    /// The length of its longest sentence.
    pub(super) fn length(&self) -> u64 {
        let mut longest = 0;
        for after in &self.after {
            longest = after.length.max(longest);
        }
        self.before.length.saturating_add(longest)
    }
}

/// For each rule, the length of its shortest sentence that starts with one token, and the symbol
/// that gives the token.
type StartsWith = IdVec<RuleId, Option<(u64, Position)>>;

/// The [`StartsWith`] of the tokens seen so far. Each takes a pass over the grammar, and the many
/// conflicts of a large grammar are mostly on the same few tokens.
pub(super) struct Starts {
    by_token: IdVec<TokenId, StartsWith>,
    size: usize,
}

impl Starts {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let by_token = grammar.tokens.map(|_| IdVec::default());
        Self { by_token, size: 0 }
    }
}

/// A search for sentences in which `token` is next.
struct Search<'a> {
    survey: &'a Survey<'a>,
    token: TokenId,
    starts: &'a StartsWith,
}

impl Survey<'_> {
    /// The shortest example on `token` for `productions`, which are of one rule. There is none if
    /// no sentence comes to the choice.
    pub(super) fn example(
        &self,
        productions: &[ProductionId],
        token: TokenId,
        starts: &mut Starts,
    ) -> Option<Example> {
        let grammar = &self.table.grammar;
        let rule = grammar.productions[*productions.first()?].rule;
        self.contexts.length(rule)?;
        let mut kept = std::mem::take(&mut starts.by_token[token]);
        if kept.is_empty() {
            kept = self.starts_with(token);
        } else {
            starts.size -= kept.len();
        }
        let search = Search {
            survey: self,
            token,
            starts: &kept,
        };
        let example = search.example(rule, productions);
        if starts.size < MAX_KEPT_STARTS {
            starts.size += kept.len();
            starts.by_token[token] = kept;
        }
        example
    }

    fn starts_with(&self, token: TokenId) -> StartsWith {
        let (grammar, sets) = (&self.table.grammar, &self.table.sets);
        let offer = |queue: &mut Queue, length: u64, position: Position| {
            if let Some(rest) = self.shortest.length_of(position.after(grammar)) {
                queue.push(Reverse((length.saturating_add(rest), position)));
            }
        };
        let mut queue = Queue::new();
        for (id, production) in grammar.productions.iter() {
            if sets.first[production.rule].contains(token)
                && let [before @ .., last] = sets.leading(&production.symbols)
                && *last == Symbol::Token(token)
            {
                offer(&mut queue, 1, Position::new(id, before.len()));
            }
        }
        let mut best = grammar.rules.map(|_| None);
        while let Some(Reverse((length, position))) = queue.pop() {
            let rule = position.rule(grammar);
            if best[rule].is_some() {
                continue;
            }
            best[rule] = Some((length, position));
            for &outer in &self.uses[rule] {
                if sets.all_nullable(outer.before(grammar)) {
                    offer(&mut queue, length, outer);
                }
            }
        }
        best
    }
}

impl Search<'_> {
    fn example(&self, rule: RuleId, productions: &[ProductionId]) -> Option<Example> {
        let (table, shortest) = (self.survey.table, &self.survey.shortest);
        let grammar = &table.grammar;
        let (mut forms, mut needs_follow) = (Vec::new(), false);
        for &id in productions {
            let symbols = &grammar.productions[id].symbols;
            let form = self.unfold(symbols);
            if form.is_none() && !table.sets.all_nullable(symbols) {
                return None;
            }
            needs_follow |= form.is_none();
            forms.push(form.unwrap_or_default());
        }
        let path = match needs_follow {
            true => self.followed_by_token(rule)?,
            false => self.survey.contexts.path(grammar, rule),
        };
        let [before, rest] = sides(grammar, &path);
        let mut after = Vec::new();
        for mut form in forms {
            if form.is_empty() && self.token != grammar.end() {
                form = self.unfold(&rest)?;
            } else {
                form.extend_from_slice(&rest);
            }
            after.push(Excerpt {
                tokens: shortest.first_tokens(&form, MAX_EXAMPLE),
                length: shortest.length_of(&form)?,
            });
        }
        let before = Excerpt {
            tokens: shortest.last_tokens(&before, MAX_EXAMPLE),
            length: shortest.length_of(&before)?,
        };
        Some(Example {
            token: self.token,
            before,
            after,
        })
    }

    /// The length of the shortest sentence of `symbols` that starts with the token, and the index
    /// of the symbol that gives it.
    fn start_of(&self, symbols: &[Symbol]) -> Option<(u64, usize)> {
        let mut best: Option<(u64, usize)> = None;
        for (index, &symbol) in self.survey.table.sets.leading(symbols).iter().enumerate() {
            let own = match symbol {
                Symbol::Token(token) => (token == self.token).then_some(1),
                Symbol::Rule(rule) => self.starts[rule].map(|(length, _)| length),
            };
            if let Some(own) = own
                && let Some(rest) = self.survey.shortest.length_of(&symbols[index + 1..])
                && best.is_none_or(|(least, _)| own.saturating_add(rest) < least)
            {
                best = Some((own.saturating_add(rest), index));
            }
        }
        best
    }

    /// Derives from `symbols` until the token stands first.
    fn unfold(&self, symbols: &[Symbol]) -> Option<Vec<Symbol>> {
        let grammar = &self.survey.table.grammar;
        let (_, index) = self.start_of(symbols)?;
        let mut form = Vec::new();
        push_reversed(&mut form, &symbols[index..]);
        while let Some(&Symbol::Rule(rule)) = form.last() {
            let (_, position) = self.starts[rule]?;
            form.pop();
            push_reversed(&mut form, position.after(grammar));
            form.push(position.symbol(grammar));
        }
        form.reverse();
        Some(form)
    }

    /// The positions from `rule` out to an entry point, in the shortest context where the token
    /// comes straight after it.
    fn followed_by_token(&self, rule: RuleId) -> Option<Vec<Position>> {
        let survey = self.survey;
        let (grammar, sets) = (&survey.table.grammar, &survey.table.sets);
        // For each rule that `rule` can end, the position in it that leads there.
        let mut inner: IdVec<RuleId, Option<Position>> = grammar.rules.map(|_| None);
        let mut queue = Queue::new();
        // The shortest whole context so far, and the position that the token follows in it.
        let mut best: Option<(u64, Position)> = None;
        let mut next = Some((0_u64, rule));
        while let Some((length, ended)) = next.take() {
            if self.token == grammar.end() && grammar.entries.contains(&ended) {
                return Some(path_down(grammar, &inner, ended));
            }
            for &outer in &survey.uses[ended] {
                let (caller, rest) = (outer.rule(grammar), outer.after(grammar));
                let length =
                    length.saturating_add(survey.shortest.length_of(outer.before(grammar))?);
                let least = length.saturating_add(survey.contexts.length(caller)?);
                if best.is_some_and(|(best, _)| least > best) {
                    continue;
                }
                if let Some((after, _)) = self.start_of(rest) {
                    let whole = (least.saturating_add(after), outer);
                    if best.is_none_or(|best| whole < best) {
                        best = Some(whole);
                    }
                }
                if sets.all_nullable(rest) && sets.follow[caller].contains(self.token) {
                    queue.push(Reverse((length, outer)));
                }
            }
            while next.is_none()
                && let Some(Reverse((length, position))) = queue.pop()
                && best.is_none_or(|(least, _)| length <= least)
            {
                let outer = position.rule(grammar);
                if outer != rule && inner[outer].is_none() {
                    inner[outer] = Some(position);
                    next = Some((length, outer));
                }
            }
        }
        let (_, last) = best?;
        let mut path = path_down(grammar, &inner, last.symbol(grammar).rule()?);
        path.push(last);
        path.append(&mut survey.contexts.path(grammar, last.rule(grammar)));
        Some(path)
    }
}

/// The positions that `inner` leads through from `rule`, innermost first.
fn path_down(
    grammar: &Grammar,
    inner: &IdVec<RuleId, Option<Position>>,
    rule: RuleId,
) -> Vec<Position> {
    let (mut path, mut symbol) = (Vec::new(), Symbol::Rule(rule));
    while let Symbol::Rule(rule) = symbol
        && let Some(position) = inner[rule]
    {
        path.push(position);
        symbol = position.symbol(grammar);
    }
    path.reverse();
    path
}
