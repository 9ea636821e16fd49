//! Finds the loops and blocks that express a graph of states without `goto`.
//!
//! This follows Ramsey, "Beyond Relooper" (2022): a state that edges return to heads a loop, a state
//! that several edges go on to follows a block within its dominator, and any other stands in the
//! arm of its one edge.

use ll1_analysis::graph::{post_order, reversed};
use ll1_analysis::model::IdVec;

use super::plan::StateId;

pub(super) struct Structure {
    /// The position of each state in reverse post-order.
    ranks: IdVec<StateId, usize>,
    /// Whether each state heads a loop.
    pub loops: IdVec<StateId, bool>,
    /// For each state, the joins that it immediately dominates, in order.
    pub followers: IdVec<StateId, Vec<StateId>>,
    joins: IdVec<StateId, bool>,
}

/// How to take an edge.
pub(super) enum Jump {
    Continue,
    Break,
    Inline,
}

impl Structure {
    /// `None` if some loop can be entered at two states.
    pub fn new(targets: &IdVec<StateId, Vec<StateId>>) -> Option<Self> {
        let mut order = post_order(targets);
        order.reverse();
        let mut ranks = targets.map(|_| 0);
        for (rank, &state) in order.iter().enumerate() {
            ranks[state] = rank;
        }
        let sources = reversed(targets);
        let mut dominators = targets.map(|_| StateId::START);
        let common = |dominators: &IdVec<StateId, StateId>, mut one, mut other| {
            while one != other {
                if ranks[one] > ranks[other] {
                    one = dominators[one];
                } else {
                    other = dominators[other];
                }
            }
            one
        };
        let (mut loops, mut joins) = (targets.map(|_| false), targets.map(|_| false));
        let mut followers = targets.map(|_| Vec::new());
        for &state in &order[1..] {
            let forward = sources[state].iter().copied();
            let forward = forward.filter(|&source| ranks[source] < ranks[state]);
            joins[state] = forward.clone().count() > 1;
            dominators[state] = forward.reduce(|one, other| common(&dominators, one, other))?;
            if joins[state] {
                followers[dominators[state]].push(state);
            }
        }
        for (state, sources) in sources.iter() {
            for &source in sources
                .iter()
                .filter(|&&source| ranks[source] >= ranks[state])
            {
                if common(&dominators, source, state) != state {
                    return None;
                }
                loops[state] = true;
            }
        }
        Some(Self {
            ranks,
            loops,
            followers,
            joins,
        })
    }

    pub fn jump(&self, source: StateId, target: StateId) -> Jump {
        if self.ranks[target] <= self.ranks[source] {
            Jump::Continue
        } else if self.joins[target] {
            Jump::Break
        } else {
            Jump::Inline
        }
    }
}
