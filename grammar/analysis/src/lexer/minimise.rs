//! Hopcroft's algorithm for the smallest automaton that matches alike.
//!
//! The result depends on what the patterns match and not on how they are spelled, and so does the
//! generated code.

use ll1_syntax::collect::CollectVec;
use ll1_syntax::map::Set;

use super::State;
use super::alphabet::Class;

/// Merges states that no text tells apart, drops those that lead to no match, and numbers the rest
/// breadth first from the start.
pub(super) fn minimise(states: &[State]) -> Vec<State> {
    let mut sources: Vec<Vec<(Class, usize)>> = vec![Vec::new(); states.len()];
    for (source, state) in states.iter().enumerate() {
        for &(class, target) in &state.edges {
            sources[target].push((class, source));
        }
    }
    let live = live(states, &sources);

    let mut partition = Partition::default();
    let mut blocks = Set::new();
    for (index, state) in states.iter().enumerate() {
        partition.add(blocks.number((live[index], state.accept)));
    }
    // An edge into a state that leads to no match is as good as none, so such states split nothing.
    let mut pending = (0..partition.members.len())
        .filter(|&block| live[partition.members[block][0]])
        .collect_vec();
    // The states with an edge into the block, for each class.
    let mut by_class: Vec<Vec<usize>> = Vec::new();
    while let Some(block) = pending.pop() {
        let mut classes = Vec::new();
        for &target in &partition.members[block] {
            for &(class, source) in &sources[target] {
                if by_class.len() <= class {
                    by_class.resize(class + 1, Vec::new());
                }
                if by_class[class].is_empty() {
                    classes.push(class);
                }
                by_class[class].push(source);
            }
        }
        for class in classes {
            partition.split(&by_class[class], &mut pending);
            by_class[class].clear();
        }
    }

    let mut numbers = vec![None; partition.members.len()];
    numbers[partition.blocks[0]] = Some(0);
    let (mut order, mut minimal) = (vec![0], Vec::new());
    while let Some(&index) = order.get(minimal.len()) {
        let State { edges, accept } = &states[index];
        let edges = edges.iter().filter(|edge| live[edge.1]);
        let edges = edges.map(|&(class, target)| {
            let number = numbers[partition.blocks[target]].get_or_insert_with(|| {
                order.push(target);
                order.len() - 1
            });
            (class, *number)
        });
        minimal.push(State {
            edges: edges.collect_vec(),
            accept: *accept,
        });
    }
    minimal
}

/// For each state, whether it leads to a match.
fn live(states: &[State], sources: &[Vec<(Class, usize)>]) -> Vec<bool> {
    let mut live = states
        .iter()
        .map(|state| state.accept.is_some())
        .collect_vec();
    let mut stack = (0..states.len()).filter(|&state| live[state]).collect_vec();
    while let Some(state) = stack.pop() {
        for &(_, source) in &sources[state] {
            if !std::mem::replace(&mut live[source], true) {
                stack.push(source);
            }
        }
    }
    live
}

#[derive(Default)]
struct Partition {
    /// The block of each state.
    blocks: Vec<usize>,
    /// The position of each state among the members of its block.
    positions: Vec<usize>,
    members: Vec<Vec<usize>>,
    /// During a split, how many of each block's first members are marked.
    marked: Vec<usize>,
}

impl Partition {
    /// Puts the next state in `block`.
    fn add(&mut self, block: usize) {
        if block == self.members.len() {
            self.members.push(Vec::new());
            self.marked.push(0);
        }
        self.positions.push(self.members[block].len());
        self.members[block].push(self.blocks.len());
        self.blocks.push(block);
    }

    /// Parts `states` from the rest of their blocks. The smaller part of each is the new block.
    fn split(&mut self, states: &[usize], new_blocks: &mut Vec<usize>) {
        let mut touched = Vec::new();
        for &state in states {
            let block = self.blocks[state];
            let front = self.marked[block];
            if front == 0 {
                touched.push(block);
            }
            let other = self.members[block][front];
            self.members[block].swap(front, self.positions[state]);
            self.positions.swap(state, other);
            self.marked[block] += 1;
        }
        for block in touched {
            let marked = std::mem::take(&mut self.marked[block]);
            let members = &mut self.members[block];
            let part: Vec<_> = if marked == members.len() {
                continue;
            } else if 2 * marked > members.len() {
                members.split_off(marked)
            } else {
                let part = (0..marked).map(|position| members.swap_remove(position));
                let part = part.collect_vec();
                for (position, &state) in members[..marked].iter().enumerate() {
                    self.positions[state] = position;
                }
                part
            };
            for (position, &state) in part.iter().enumerate() {
                self.blocks[state] = self.members.len();
                self.positions[state] = position;
            }
            new_blocks.push(self.members.len());
            self.members.push(part);
            self.marked.push(0);
        }
    }
}
