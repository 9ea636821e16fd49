//! Finds the loops and blocks that express a graph of states without `goto`.
//!
//! This follows Ramsey, "Beyond Relooper" (2022): a state that edges return to heads a loop, a state
//! that several edges go on to follows a block within its dominator, and any other stands in the
//! arm of its one edge.
//!
//! That needs each loop to have one entry. In `"([^"\\]|\\.)*"` beside `"""`, the first quote leads
//! both to the body and to the state after a backslash. Such a loop gets a new head, a *switch*,
//! which goes to the state that a variable names. Every edge to one of its entries passes through it.

use ll1_analysis::graph::{Components, post_order, reversed};
use ll1_analysis::model::{Id, IdVec};

use super::plan::StateId;

/// The switches are numbered after the states, and count as states here.
pub(super) struct Structure {
    /// For each state of the graph as given, the switch that leads to it, if one does.
    pub switches: IdVec<StateId, Option<StateId>>,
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
    pub fn new(mut targets: IdVec<StateId, Vec<StateId>>) -> Self {
        let switches = add_switches(&mut targets);
        let targets = &targets;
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
            loops[state] = forward.clone().count() < sources[state].len();
            joins[state] = forward.clone().count() > 1;
            let dominator = forward.reduce(|one, other| common(&dominators, one, other));
            dominators[state] = dominator.unwrap_or(StateId::START);
            if joins[state] {
                followers[dominators[state]].push(state);
            }
        }
        Self {
            switches,
            ranks,
            loops,
            followers,
            joins,
        }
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

/// Gives a switch to each loop with several entries, outermost first.
fn add_switches(targets: &mut IdVec<StateId, Vec<StateId>>) -> IdVec<StateId, Option<StateId>> {
    let (sources, mut switches) = (reversed(targets), targets.map(|_| None));
    // Without the edges to the entries found so far, only the loops within theirs are left.
    let mut inner = targets.clone();
    loop {
        let (components, mut is_entry) = (Components::new(&inner), inner.map(|_| false));
        for members in &components.members {
            if !components.is_cyclic(members[0]) {
                continue;
            }
            let is_outside = |&source: &StateId| !components.together(source, members[0]);
            let mut entries = members.clone();
            entries.retain(|&state| sources[state].iter().any(is_outside));
            for &entry in &entries {
                is_entry[entry] = true;
                switches[entry] = (entries.len() > 1).then(|| StateId::new(targets.len()));
            }
            if entries.len() > 1 {
                targets.push(entries);
            }
        }
        if !is_entry.values().any(|&is_entry| is_entry) {
            break;
        }
        for targets in inner.values_mut() {
            targets.retain(|&target| !is_entry[target]);
        }
    }
    for state in inner.ids() {
        for target in &mut targets[state] {
            *target = switches[*target].unwrap_or(*target);
        }
    }
    switches
}
