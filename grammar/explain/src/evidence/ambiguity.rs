//! Searches for a sentence that has a derivation through each of two conflicting productions.
//!
//! Two leftmost derivations start from two of the productions and are kept in step, shortest
//! sentence first. Equal symbols cancel. When one side runs out, both move out into a production
//! that uses their rule, and get the rest of it. When nothing is left on either side, they have
//! derived the same tokens.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ll1_analysis::model::{ProductionId, RuleId, Symbol, TokenId};
use ll1_analysis::position::Position;
use ll1_syntax::map::Set;

use super::shortest::push_reversed;
use super::survey::{Budget, Survey};
use super::tree::Tree;

/// The most productions in a derivation that is given as proof of ambiguity.
pub const MAX_DERIVATION: usize = 2_000;

/// The most symbols that one side may have left.
const MAX_PENDING: usize = 48;

/// What a state costs, in the steps of the search for lookahead.
const STATE_STEPS: usize = 25;

/// One sentence, derived in two ways.
#[derive(Clone, Debug)]
pub struct Ambiguity {
    /// The sentence.
    pub sentence: Vec<TokenId>,
    /// The productions at which the derivations part.
    pub parting: [ProductionId; 2],
    /// The two leftmost derivations, from an entry point.
    pub derivations: [Vec<ProductionId>; 2],
    /// Their trees, in terms of the rules as written.
    pub trees: [Tree; 2],
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Sides {
    /// What each side has yet to derive, last symbol first.
    pending: [Vec<Symbol>; 2],
    /// The outermost rule so far.
    rule: RuleId,
}

#[derive(Clone, Copy)]
enum Move {
    Start([ProductionId; 2]),
    Expand(usize, ProductionId),
    Cancel(Symbol),
    Leave(Position),
}

struct State {
    sides: Sides,
    /// The tokens already agreed.
    length: u64,
    parent: usize,
    by: Move,
}

struct Search<'a> {
    survey: &'a Survey<'a>,
    states: Vec<State>,
    queue: BinaryHeap<Reverse<(u64, usize)>>,
    budget: &'a mut Budget,
}

impl Survey<'_> {
    pub(super) fn ambiguity(
        &self,
        conflicting: &[ProductionId],
        budget: &mut Budget,
    ) -> Option<Ambiguity> {
        let mut search = Search {
            survey: self,
            states: Vec::new(),
            queue: BinaryHeap::new(),
            budget,
        };
        let productions = &self.table.grammar.productions;
        for (index, &other) in conflicting.iter().enumerate() {
            for &one in &conflicting[..index] {
                let mut pending = [Vec::new(), Vec::new()];
                push_reversed(&mut pending[0], &productions[one].symbols);
                push_reversed(&mut pending[1], &productions[other].symbols);
                let sides = Sides {
                    pending,
                    rule: productions[one].rule,
                };
                search.offer(State {
                    sides,
                    length: 0,
                    parent: 0,
                    by: Move::Start([one, other]),
                })?;
            }
        }
        let mut seen = Set::new();
        while let Some(Reverse((_, index))) = search.queue.pop() {
            let sides = &search.states[index].sides;
            if sides.pending.iter().all(Vec::is_empty) {
                let proof = search.proof(index);
                search.budget.ran_out |= proof.is_none();
                return proof;
            }
            if seen.insert(sides.clone()) {
                search.go_on(index)?;
            }
        }
        None
    }
}

impl Search<'_> {
    /// Offers each move from a state. Gives `None` once the steps have run out.
    fn go_on(&mut self, index: usize) -> Option<()> {
        let survey = self.survey;
        let (grammar, sets) = (&survey.table.grammar, &survey.table.sets);
        let sides = &self.states[index].sides;
        let (rule, [one, other]) = (sides.rule, &sides.pending);
        let next = [one.last().copied(), other.last().copied()];
        let is_one_done = next[0].is_none() || next[1].is_none();
        if is_one_done {
            for &position in &survey.uses[rule] {
                self.offer(self.after(index, Move::Leave(position)))?;
            }
        } else if let Some(symbol) = next[0]
            && next[0] == next[1]
        {
            self.offer(self.after(index, Move::Cancel(symbol)))?;
        }
        // Opening the outer rule first lets the inner one cancel whole.
        let rank = |rule| survey.corners.rank(rule);
        let (side, rule) = match next {
            [Some(Symbol::Rule(one)), Some(Symbol::Rule(other))] if rank(one) > rank(other) => {
                (0, one)
            }
            [_, Some(Symbol::Rule(other))] => (1, other),
            [Some(Symbol::Rule(one)), _] => (0, one),
            _ => return Some(()),
        };
        for &id in &grammar.rules[rule].productions {
            if !is_one_done || sets.all_nullable(&grammar.productions[id].symbols) {
                self.offer(self.after(index, Move::Expand(side, id)))?;
            }
        }
        Some(())
    }

    fn after(&self, parent: usize, by: Move) -> State {
        let (grammar, shortest) = (&self.survey.table.grammar, &self.survey.shortest);
        let mut sides = self.states[parent].sides.clone();
        let gained = match by {
            Move::Start(_) => None,
            Move::Expand(side, id) => {
                sides.pending[side].pop();
                push_reversed(&mut sides.pending[side], &grammar.productions[id].symbols);
                None
            }
            Move::Cancel(symbol) => {
                for pending in &mut sides.pending {
                    pending.pop();
                }
                shortest.length(symbol)
            }
            Move::Leave(position) => {
                for pending in &mut sides.pending {
                    let inner = std::mem::take(pending);
                    push_reversed(pending, position.after(grammar));
                    pending.extend_from_slice(&inner);
                }
                sides.rule = position.rule(grammar);
                shortest.length_of(position.before(grammar))
            }
        };
        let length = self.states[parent]
            .length
            .saturating_add(gained.unwrap_or(0));
        State {
            sides,
            length,
            parent,
            by,
        }
    }

    fn offer(&mut self, state: State) -> Option<()> {
        self.budget.spend(STATE_STEPS / 5)?;
        if let Some(cost) = self.cost(&state) {
            self.budget.spend(STATE_STEPS)?;
            self.queue.push(Reverse((cost, self.states.len())));
            self.states.push(state);
        }
        Some(())
    }

    /// Mostly the length of the shortest sentence that the state could lead to, if any. Pending
    /// symbols count a little, so that nullable ones cannot pile up for free.
    fn cost(&mut self, state: &State) -> Option<u64> {
        let Survey {
            table,
            shortest,
            contexts,
            ..
        } = self.survey;
        let [one, other] = &state.sides.pending;
        if one.len().max(other.len()) > MAX_PENDING {
            self.budget.ran_out = true;
            return None;
        }
        let lengths = [shortest.length_of(one)?, shortest.length_of(other)?];
        let first = |pending: &[Symbol]| {
            let solid = pending
                .iter()
                .rposition(|&symbol| !table.sets.is_nullable(symbol));
            let mut leading = Vec::new();
            push_reversed(&mut leading, &pending[solid.unwrap_or(0)..]);
            table.sets.first_of(&leading)
        };
        if !lengths.contains(&0)
            && one.last() != other.last()
            && !first(one).intersects(&first(other))
        {
            return None;
        }
        let around = contexts.length(state.sides.rule)?;
        let length = state
            .length
            .saturating_add(around)
            .saturating_add(lengths[0].max(lengths[1]));
        Some(
            length
                .saturating_mul(4)
                .saturating_add((one.len() + other.len()) as u64),
        )
    }

    fn proof(&self, last: usize) -> Option<Ambiguity> {
        let Survey {
            table,
            shortest,
            contexts,
            ..
        } = self.survey;
        let grammar = &table.grammar;
        let (mut moves, mut state) = (Vec::new(), &self.states[last]);
        let parting = loop {
            match state.by {
                Move::Start(pair) => break pair,
                by => moves.push(by),
            }
            state = &self.states[state.parent];
        };
        let outside = contexts.path(grammar, self.states[last].sides.rule);
        let mut path = outside.clone();
        path.reverse();
        for by in &moves {
            if let Move::Leave(position) = by {
                path.push(*position);
            }
        }
        let mut shared = Vec::new();
        for position in &path {
            shared.push(position.production);
            shortest.derive(position.before(grammar), &mut shared, MAX_DERIVATION)?;
        }
        let mut derivations = [shared.clone(), shared];
        for (side, derivation) in derivations.iter_mut().enumerate() {
            derivation.push(parting[side]);
            for &by in moves.iter().rev() {
                match by {
                    Move::Expand(at, id) if at == side => derivation.push(id),
                    Move::Cancel(symbol) => {
                        shortest.derive(&[symbol], derivation, MAX_DERIVATION)?
                    }
                    _ => {}
                }
            }
            for position in &outside {
                shortest.derive(position.after(grammar), derivation, MAX_DERIVATION)?;
            }
        }
        let trees = Tree::pair(grammar, &derivations);
        Some(Ambiguity {
            sentence: trees[0].tokens(),
            parting,
            derivations,
            trees,
        })
    }
}
