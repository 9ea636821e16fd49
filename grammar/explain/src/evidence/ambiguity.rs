//! Rivals in; perhaps one sentence with a derivation through each of two of them out.
//!
//! Two leftmost derivations start from the two rivals and are kept in step, shortest sentence
//! first. Equal symbols cancel. When one side runs out, both move out into a production that uses
//! their rule, and get the rest of it. When nothing is left on either side, they have derived the
//! same tokens.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use ll1_analysis::model::{ProductionId, RuleId, Symbol, TokenId};

use super::{Explainer, Place, Steps, Tree};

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
    /// The rivals at which the derivations part.
    pub rivals: [ProductionId; 2],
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
    Leave(Place),
}

struct State {
    sides: Sides,
    /// The tokens already agreed.
    length: u64,
    parent: usize,
    by: Move,
}

struct Search<'a> {
    explainer: &'a Explainer<'a>,
    states: Vec<State>,
    queue: BinaryHeap<Reverse<(u64, usize)>>,
    steps: &'a mut Steps,
}

impl Explainer<'_> {
    pub(super) fn ambiguity(
        &self,
        rivals: &[ProductionId],
        steps: &mut Steps,
    ) -> Option<Ambiguity> {
        let mut search = Search {
            explainer: self,
            states: Vec::new(),
            queue: BinaryHeap::new(),
            steps,
        };
        let productions = &self.table.grammar.productions;
        for (index, &other) in rivals.iter().enumerate() {
            for &one in &rivals[..index] {
                let pending =
                    [one, other].map(|id| productions[id].symbols.iter().rev().copied().collect());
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
        let mut seen = HashSet::new();
        while let Some(Reverse((_, index))) = search.queue.pop() {
            let sides = &search.states[index].sides;
            if sides.pending.iter().all(Vec::is_empty) {
                return search.proof(index);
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
        let explainer = self.explainer;
        let (grammar, sets) = (&explainer.table.grammar, &explainer.table.sets);
        let sides = &self.states[index].sides;
        let next = [0, 1].map(|side| sides.pending[side].last().copied());
        let mut moves = Vec::new();
        let has_run_out = next.contains(&None);
        if has_run_out {
            let uses = explainer.uses[sides.rule].iter().copied();
            moves.extend(uses.map(Move::Leave));
        } else if next[0] == next[1] {
            moves.extend(next[0].map(Move::Cancel));
        }
        // Opening the outer rule first lets the inner one cancel whole.
        let rules = (0..2).filter_map(|side| Some((side, next[side]?.rule()?)));
        if let Some((side, rule)) = rules.max_by_key(|&(_, rule)| explainer.corners.rank(rule)) {
            let productions = grammar.rules[rule].productions.iter().copied();
            let useful = productions
                .filter(|&id| !has_run_out || sets.all_nullable(&grammar.productions[id].symbols));
            moves.extend(useful.map(|id| Move::Expand(side, id)));
        }
        moves
            .into_iter()
            .try_for_each(|by| self.offer(self.after(index, by)))
    }

    fn after(&self, parent: usize, by: Move) -> State {
        let (grammar, shortest) = (&self.explainer.table.grammar, &self.explainer.shortest);
        let mut sides = self.states[parent].sides.clone();
        let gained = match by {
            Move::Start(_) => None,
            Move::Expand(side, id) => {
                sides.pending[side].pop();
                sides.pending[side].extend(grammar.productions[id].symbols.iter().rev());
                None
            }
            Move::Cancel(symbol) => {
                for pending in &mut sides.pending {
                    pending.pop();
                }
                shortest.length(symbol)
            }
            Move::Leave(place) => {
                for pending in &mut sides.pending {
                    pending.splice(..0, place.after(grammar).iter().rev().copied());
                }
                sides.rule = place.rule(grammar);
                shortest.length_of(place.before(grammar))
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
        self.steps.spend(STATE_STEPS / 5)?;
        if let Some(cost) = self.cost(&state) {
            self.steps.spend(STATE_STEPS)?;
            self.queue.push(Reverse((cost, self.states.len())));
            self.states.push(state);
        }
        Some(())
    }

    /// Mostly the length of the shortest sentence that the state could lead to, if any. Pending
    /// symbols count a little, so that nullable ones cannot pile up for free.
    fn cost(&self, state: &State) -> Option<u64> {
        let Explainer {
            table,
            shortest,
            contexts,
            ..
        } = self.explainer;
        let [one, other] = &state.sides.pending;
        if one.len().max(other.len()) > MAX_PENDING {
            return None;
        }
        let lengths = [shortest.length_of(one)?, shortest.length_of(other)?];
        let first = |pending: &[Symbol]| {
            let solid = pending.iter().rposition(|&it| !table.sets.is_nullable(it));
            let leading: Vec<_> = pending[solid.unwrap_or(0)..]
                .iter()
                .rev()
                .copied()
                .collect();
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
        let Explainer {
            table,
            shortest,
            contexts,
            ..
        } = self.explainer;
        let grammar = &table.grammar;
        let (mut moves, mut state) = (Vec::new(), &self.states[last]);
        let rivals = loop {
            match state.by {
                Move::Start(rivals) => break rivals,
                by => moves.push(by),
            }
            state = &self.states[state.parent];
        };
        let outside = contexts.path(grammar, self.states[last].sides.rule);
        let left = moves.iter().filter_map(|by| match by {
            Move::Leave(place) => Some(place),
            _ => None,
        });
        let mut shared = Vec::new();
        for place in outside.iter().rev().chain(left) {
            shared.push(place.production);
            shortest.derive(place.before(grammar), &mut shared, MAX_DERIVATION)?;
        }
        let mut derivations = [shared.clone(), shared];
        for (side, derivation) in derivations.iter_mut().enumerate() {
            derivation.push(rivals[side]);
            for &by in moves.iter().rev() {
                match by {
                    Move::Expand(at, id) if at == side => derivation.push(id),
                    Move::Cancel(symbol) => {
                        shortest.derive(&[symbol], derivation, MAX_DERIVATION)?
                    }
                    _ => {}
                }
            }
            for place in &outside {
                shortest.derive(place.after(grammar), derivation, MAX_DERIVATION)?;
            }
        }
        let trees = Tree::pair(grammar, &derivations);
        Some(Ambiguity {
            sentence: trees[0].tokens().collect(),
            rivals,
            derivations,
            trees,
        })
    }
}
