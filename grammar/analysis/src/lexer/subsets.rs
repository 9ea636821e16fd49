//! Patterns in, a deterministic automaton out, by the subset construction.
//!
//! A pattern with a lazy quantifier keeps its threads in order of preference and drops those behind
//! a match, so it matches just what the `regex` crate would. Any other matches as much as it can.

use std::collections::HashMap;

use ll1_syntax::diagnostic::{Diagnostic, Kind};

use super::MAX_CELLS;
use super::alphabet::{Alphabet, Class};
use super::nfa::{Nfa, Node};
use super::pattern::Pattern;

/// The most threads to step for each state allowed, since few states may yet hold many threads.
const WORK_PER_STATE: usize = 500;

/// A deterministic automaton that starts in its first state.
pub(super) struct Subsets {
    pub alphabet: Alphabet,
    pub states: Vec<Subset>,
}

pub(super) struct Subset {
    /// The next state for each class that has one, by class.
    pub edges: Vec<(Class, usize)>,
    /// The patterns that match here, in order, so that the first wins.
    pub matches: Vec<usize>,
}

impl Subsets {
    pub fn new(patterns: &[Pattern], max_states: usize) -> Result<Self, Box<Diagnostic>> {
        let nfa = Nfa::new(patterns);
        let (alphabet, classes) = Alphabet::new(&nfa.sets);
        let mut builder = Builder {
            nfa: &nfa,
            threads: Vec::new(),
            numbers: HashMap::new(),
            seen: vec![usize::MAX; nfa.nodes.len()],
            closures: 0,
            work: 0,
        };
        builder.state(&nfa.starts);
        let mut states = Vec::new();
        let mut moves = vec![Vec::new(); alphabet.count()];
        while let Some(threads) = builder.threads.get(states.len()) {
            let (mut matches, mut read) = (Vec::new(), Vec::new());
            for &thread in threads {
                let Node::Read { set, next } = nfa.nodes[thread] else {
                    matches.push(nfa.owners[thread]);
                    continue;
                };
                builder.work += classes[set].len();
                for &class in &classes[set] {
                    if moves[class].is_empty() {
                        read.push(class);
                    }
                    moves[class].push(next);
                }
            }
            read.sort_unstable();
            let mut edges: Vec<(Class, usize)> = Vec::with_capacity(read.len());
            for &class in &read {
                let target = match edges.last() {
                    Some(&(last, target)) if moves[last] == moves[class] => target,
                    _ => builder.state(&moves[class]),
                };
                edges.push((class, target));
            }
            read.into_iter().for_each(|class| moves[class].clear());
            states.push(Subset { edges, matches });

            let count = builder.threads.len();
            if count > max_states
                || alphabet.count() > usize::from(u16::MAX)
                || count * alphabet.count() > MAX_CELLS
                || builder.work > max_states * WORK_PER_STATE
            {
                return Err(Box::new(builder.too_large(patterns, max_states)));
            }
        }
        Ok(Self { alphabet, states })
    }

    /// The state after `character`.
    pub fn next(&self, state: usize, character: char) -> Option<usize> {
        let (edges, class) = (&self.states[state].edges, self.alphabet.class(character));
        let index = edges.binary_search_by_key(&class, |edge| edge.0).ok()?;
        Some(edges[index].1)
    }
}

struct Builder<'a> {
    nfa: &'a Nfa,
    /// The nodes of each state that read or match, grouped by pattern.
    threads: Vec<Vec<usize>>,
    numbers: HashMap<Vec<usize>, usize>,
    /// For each node, the last closure to reach it.
    seen: Vec<usize>,
    closures: usize,
    work: usize,
}

impl Builder<'_> {
    /// The state whose threads are those that `nodes` lead to without reading.
    fn state(&mut self, nodes: &[usize]) -> usize {
        let nfa = self.nfa;
        self.closures += 1;
        let (mut threads, mut stack) = (Vec::new(), Vec::new());
        for group in nodes.chunk_by(|&a, &b| nfa.owners[a] == nfa.owners[b]) {
            let (lazy, first) = (nfa.lazy[nfa.owners[group[0]]], threads.len());
            stack.extend(group.iter().rev());
            while let Some(node) = stack.pop() {
                self.work += 1;
                if std::mem::replace(&mut self.seen[node], self.closures) == self.closures {
                    continue;
                }
                match &nfa.nodes[node] {
                    Node::Split(targets) => stack.extend(targets.iter().rev()),
                    Node::Match if lazy => {
                        threads.push(node);
                        stack.clear();
                    }
                    _ => threads.push(node),
                }
            }
            if !lazy {
                threads[first..].sort_unstable();
            }
        }
        *self.numbers.entry(threads).or_insert_with_key(|threads| {
            self.threads.push(threads.clone());
            self.threads.len() - 1
        })
    }

    /// Blames the pattern that has the most threads in the latest states.
    fn too_large(&self, patterns: &[Pattern], max_states: usize) -> Diagnostic {
        let mut counts = vec![0_usize; patterns.len()];
        for &thread in self.threads.iter().rev().take(64).flatten() {
            counts[self.nfa.owners[thread]] += 1;
        }
        let busiest = (0..patterns.len()).rev().max_by_key(|&index| counts[index]);
        let pattern = &patterns[busiest.unwrap_or_default()];
        let message = format!("{} makes the token automaton too large", pattern.name);
        let diagnostic = Diagnostic::error(Kind::Limit, pattern.span, message).note(format!(
            "the limits are {max_states} states, {MAX_CELLS} table cells and {} steps to build",
            max_states * WORK_PER_STATE
        ));
        match pattern.literal {
            Some(_) => diagnostic.help("declare a token for names: keywords then take no states"),
            None => diagnostic.help("match loosely, and count in an action or a `then` function"),
        }
    }
}
