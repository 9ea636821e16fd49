//! Rivals and a token in; the shortest sentences that bring a parser to that choice out.
//!
//! The sentences share one left context, so the token is truly next in each of them. That it is in
//! FOLLOW for some other context is not enough.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use ll1_analysis::model::{Grammar, IdVec, ProductionId, RuleId, Symbol, TokenId};

use super::{Explainer, Place, Shortest};

/// The most tokens that are kept on each side of an example's point of doubt.
pub const MAX_EXAMPLE: usize = 500;

/// Input up to a point of doubt, and one way to go on for each rival.
#[derive(Clone, Debug)]
pub struct Example {
    /// The token at the point of doubt.
    pub token: TokenId,
    /// The input before it. If it is cut, its end is kept.
    pub before: Excerpt,
    /// For each rival, the rest of a sentence from that token on. If it is cut, its start is kept.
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
    /// One whole sentence for each rival, unless any was cut.
    pub fn sentences(&self) -> Option<Vec<Vec<TokenId>>> {
        let is_whole = |it: &Excerpt| it.tokens.len() as u64 == it.length;
        let sentence = |after: &Excerpt| {
            (is_whole(&self.before) && is_whole(after))
                .then(|| [&self.before.tokens[..], &after.tokens].concat())
        };
        self.after.iter().map(sentence).collect()
    }

    fn length(&self) -> u64 {
        let longest = self.after.iter().map(|after| after.length).max();
        self.before.length.saturating_add(longest.unwrap_or(0))
    }
}

/// For each rule that some sentence uses, the fewest tokens around it, and its place there.
#[derive(Debug)]
pub(super) struct Contexts(IdVec<RuleId, Option<(u64, Option<Place>)>>);

impl Contexts {
    pub(super) fn new(grammar: &Grammar, shortest: &Shortest<'_>) -> Self {
        let mut found = grammar.rules.map(|_| None);
        let entries = grammar.entries.iter();
        let mut queue: BinaryHeap<_> = entries.map(|&rule| Reverse((0_u64, None, rule))).collect();
        while let Some(Reverse((around, place, rule))) = queue.pop() {
            if found[rule].is_some() {
                continue;
            }
            found[rule] = Some((around, place));
            for &production in &grammar.rules[rule].productions {
                let Some(whole) = shortest.length_of_production(production) else {
                    continue;
                };
                for (position, &symbol) in
                    grammar.productions[production].symbols.iter().enumerate()
                {
                    if let Some(inner) = symbol.rule().filter(|&inner| found[inner].is_none()) {
                        let others = whole - shortest.length(symbol).unwrap_or(0);
                        let place = Some(Place {
                            production,
                            position,
                        });
                        queue.push(Reverse((around.saturating_add(others), place, inner)));
                    }
                }
            }
        }
        Self(found)
    }

    pub(super) fn length(&self, rule: RuleId) -> Option<u64> {
        self.0[rule].map(|(length, _)| length)
    }

    /// The places from `rule` out to an entry point.
    pub(super) fn path(&self, grammar: &Grammar, rule: RuleId) -> Vec<Place> {
        let place = |rule: RuleId| self.0[rule].and_then(|(_, place)| place);
        std::iter::successors(place(rule), |inner| place(inner.rule(grammar))).collect()
    }
}

/// For each rule, the length of its shortest sentence that starts with one token, and the symbol
/// that gives the token.
struct Starts {
    token: TokenId,
    best: IdVec<RuleId, Option<(u64, Place)>>,
}

impl Explainer<'_> {
    /// The shortest example on any of `tokens` for `rivals`, which are productions of one rule.
    /// There is none if no sentence comes to the choice.
    pub fn example(
        &self,
        rivals: &[ProductionId],
        tokens: impl IntoIterator<Item = TokenId>,
    ) -> Option<Example> {
        let examples = tokens
            .into_iter()
            .filter_map(|it| self.example_on(rivals, it));
        examples.min_by_key(Example::length)
    }

    fn example_on(&self, rivals: &[ProductionId], token: TokenId) -> Option<Example> {
        let grammar = &self.table.grammar;
        let rule = grammar.productions[*rivals.first()?].rule;
        self.contexts.length(rule)?;
        let starts = self.starts(token);
        let mut forms = Vec::new();
        for &rival in rivals {
            let symbols = &grammar.productions[rival].symbols;
            let form = self.unfold(&starts, symbols);
            forms.push(form.or_else(|| self.table.sets.all_nullable(symbols).then(Vec::new))?);
        }
        let needs_follow = forms.iter().any(Vec::is_empty);
        let path = if needs_follow {
            self.followed_by(&starts, rule)?
        } else {
            self.contexts.path(grammar, rule)
        };
        let outside_in = path.iter().rev();
        let before: Vec<_> = outside_in
            .flat_map(|it| it.before(grammar))
            .copied()
            .collect();
        let rest: Vec<_> = path
            .iter()
            .flat_map(|it| it.after(grammar))
            .copied()
            .collect();
        let mut tokens: Vec<_> = self
            .shortest
            .tokens_backwards(&before)
            .take(MAX_EXAMPLE)
            .collect();
        tokens.reverse();
        let completion = |mut form: Vec<Symbol>| {
            if form.is_empty() && token != grammar.end() {
                form = self.unfold(&starts, &rest)?;
            } else {
                form.extend(&rest);
            }
            Some(Excerpt {
                tokens: self.shortest.tokens(&form).take(MAX_EXAMPLE).collect(),
                length: self.shortest.length_of(&form)?,
            })
        };
        Some(Example {
            token,
            before: Excerpt {
                tokens,
                length: self.shortest.length_of(&before)?,
            },
            after: forms.into_iter().map(completion).collect::<Option<_>>()?,
        })
    }

    fn starts(&self, token: TokenId) -> Starts {
        let (grammar, sets) = (&self.table.grammar, &self.table.sets);
        let mut starts = Starts {
            token,
            best: grammar.rules.map(|_| None),
        };
        let offer = |length: u64, place: Place| {
            let rest = self.shortest.length_of(place.after(grammar))?;
            Some(Reverse((length.saturating_add(rest), place)))
        };
        let mut queue = BinaryHeap::new();
        for rule in grammar
            .rules
            .ids()
            .filter(|&rule| sets.first[rule].contains(token))
        {
            for &production in &grammar.rules[rule].productions {
                let leading = sets.leading(&grammar.productions[production].symbols);
                if leading.last() == Some(&Symbol::Token(token)) {
                    queue.extend(offer(
                        1,
                        Place {
                            production,
                            position: leading.len() - 1,
                        },
                    ));
                }
            }
        }
        while let Some(Reverse((length, place))) = queue.pop() {
            let rule = place.rule(grammar);
            if starts.best[rule].is_none() {
                starts.best[rule] = Some((length, place));
                let uses = self.uses[rule].iter();
                let leading = uses.filter(|outer| sets.all_nullable(outer.before(grammar)));
                queue.extend(leading.filter_map(|&outer| offer(length, outer)));
            }
        }
        starts
    }

    /// The length of the shortest sentence of `symbols` that starts with the token, and the
    /// position of the symbol that gives it.
    fn start_of(&self, starts: &Starts, symbols: &[Symbol]) -> Option<(u64, usize)> {
        let leading = self.table.sets.leading(symbols).iter().enumerate();
        let lengths = leading.filter_map(|(position, &symbol)| {
            let own = match symbol {
                Symbol::Token(token) => (token == starts.token).then_some(1)?,
                Symbol::Rule(rule) => starts.best[rule]?.0,
            };
            let rest = self.shortest.length_of(&symbols[position + 1..])?;
            Some((own.saturating_add(rest), position))
        });
        lengths.min()
    }

    /// Derives from `symbols` until the token stands first.
    fn unfold(&self, starts: &Starts, symbols: &[Symbol]) -> Option<Vec<Symbol>> {
        let grammar = &self.table.grammar;
        let (_, position) = self.start_of(starts, symbols)?;
        let mut form: Vec<_> = symbols[position..].iter().rev().copied().collect();
        while let Some(&Symbol::Rule(rule)) = form.last() {
            let (_, place) = starts.best[rule]?;
            form.pop();
            form.extend(place.after(grammar).iter().rev());
            form.push(place.symbol(grammar));
        }
        form.reverse();
        Some(form)
    }

    /// The places from `rule` out to an entry point, in the shortest context where the token comes
    /// straight after it.
    fn followed_by(&self, starts: &Starts, rule: RuleId) -> Option<Vec<Place>> {
        let grammar = &self.table.grammar;
        // For each rule that `rule` can end, the place in it that leads there.
        let mut inner: HashMap<RuleId, Option<Place>> = HashMap::new();
        let mut queue = BinaryHeap::from([Reverse((0_u64, false, None, rule))]);
        let (mut ended, last) = loop {
            let Reverse((length, is_whole, place, ended)) = queue.pop()?;
            if is_whole {
                break (ended, place);
            }
            if inner.contains_key(&ended) {
                continue;
            }
            inner.insert(ended, place);
            if starts.token == grammar.end() && grammar.entries.contains(&ended) {
                break (ended, None);
            }
            for &outer in &self.uses[ended] {
                let before = self.shortest.length_of(outer.before(grammar))?;
                let length = length.saturating_add(before);
                if let Some((after, _)) = self.start_of(starts, outer.after(grammar)) {
                    let around = self.contexts.length(outer.rule(grammar))?;
                    let whole = length.saturating_add(after).saturating_add(around);
                    queue.push(Reverse((whole, true, Some(outer), ended)));
                }
                if self.table.sets.all_nullable(outer.after(grammar)) {
                    queue.push(Reverse((length, false, Some(outer), outer.rule(grammar))));
                }
            }
        };
        let mut path = Vec::new();
        while let Some(place) = inner[&ended] {
            path.push(place);
            ended = place.symbol(grammar).rule()?;
        }
        path.reverse();
        if let Some(last) = last {
            path.push(last);
            path.extend(self.contexts.path(grammar, last.rule(grammar)));
        }
        Some(path)
    }
}
