//! The subset construction, which makes one deterministic automaton of several patterns.
//!
//! A pattern with a lazy quantifier keeps its threads in order of preference and drops those behind
//! a match, so it matches just what the `regex` crate would. An ANTLR rule drops only the threads
//! that have crossed a lazy quantifier. Any other pattern matches as much as it can.

use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::map::Map;
use ll1_syntax::order::OrderBy;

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
    pub matches: Vec<Match>,
}

#[derive(Clone, Copy)]
pub(super) struct Match {
    pub pattern: usize,
    /// Whether it counts only at the end of input.
    pub at_end: bool,
    /// Whether it counts whatever follows.
    pub is_certain: bool,
}

/// A node of the automaton, and whether a match that comes before it in the order cuts it off.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Thread {
    node: usize,
    is_lazy: bool,
}

impl Subset {
    /// The matches that can win here: the first, and each that has only uncertain ones before it.
    pub fn winners(&self) -> &[Match] {
        let certain = self.matches.iter().position(|found| found.is_certain);
        &self.matches[..certain.map_or(self.matches.len(), |index| index + 1)]
    }

    /// The pattern that wins here whatever follows.
    pub fn winner(&self) -> Option<usize> {
        let first = self.matches.first().filter(|first| first.is_certain)?;
        Some(first.pattern)
    }

    pub fn has(&self, pattern: usize) -> bool {
        self.matches.iter().any(|found| found.pattern == pattern)
    }

    /// The state after a character of `class`.
    pub fn after(&self, class: Class) -> Option<usize> {
        let index = self.edges.binary_search_by_key(&class, |edge| edge.0);
        Some(self.edges[index.ok()?].1)
    }
}

impl Subsets {
    pub fn new(patterns: &[Pattern], max_states: usize) -> Result<Self, Box<Diagnostic>> {
        let nfa = Nfa::new(patterns);
        let (alphabet, classes) = Alphabet::new(&nfa.sets);
        let mut builder = Builder {
            nfa: &nfa,
            patterns,
            threads: Vec::new(),
            numbers: Map::new(),
            seen: vec![usize::MAX; 2 * nfa.nodes.len()],
            closures: 0,
            work: 0,
        };
        let mut starts = Vec::new();
        for (index, &node) in nfa.starts.iter().enumerate() {
            let is_lazy = nfa.lazy[index] && !patterns[index].imported;
            starts.push(Thread { node, is_lazy });
        }
        builder.state(&starts);
        let mut states = Vec::new();
        let mut moves = vec![Vec::new(); alphabet.count()];
        while let Some(threads) = builder.threads.get(states.len()) {
            let (mut matches, mut read) = (Vec::new(), Vec::new());
            for &thread in threads {
                let Node::Read { set, next } = nfa.nodes[thread.node] else {
                    builder.add_match(thread.node, &mut matches);
                    continue;
                };
                builder.work += classes[set].len();
                for &class in &classes[set] {
                    if moves[class].is_empty() {
                        read.push(class);
                    }
                    moves[class].push(Thread {
                        node: next,
                        ..thread
                    });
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
                return Err(Box::new(builder.too_large(max_states)));
            }
        }
        Ok(Self { alphabet, states })
    }

    /// The state after `character`.
    pub fn next(&self, state: usize, character: char) -> Option<usize> {
        self.states[state].after(self.alphabet.class(character))
    }
}

struct Builder<'a> {
    nfa: &'a Nfa,
    patterns: &'a [Pattern],
    /// The nodes of each state that read or match, grouped by pattern.
    threads: Vec<Vec<Thread>>,
    numbers: Map<Vec<Thread>, usize>,
    /// For each thread, the last closure to reach it.
    seen: Vec<usize>,
    closures: usize,
    work: usize,
}

impl Builder<'_> {
    /// The state whose threads are those that `starts` lead to without reading.
    fn state(&mut self, starts: &[Thread]) -> usize {
        let owners = &self.nfa.owners;
        self.closures += 1;
        let (mut threads, mut stack, mut has_outright_winner) = (Vec::new(), Vec::new(), false);
        for group in starts.chunk_by(|a, b| owners[a.node] == owners[b.node]) {
            let (pattern, first) = (owners[group[0].node], threads.len());
            stack.extend(group.iter().rev());
            let has_matched = self.close(&mut stack, &mut threads);
            has_outright_winner |= has_matched && self.patterns[pattern].wins_outright;
            if !self.nfa.lazy[pattern] && threads.len() > first + 1 {
                threads[first..].order_by(|thread| thread.node);
            }
        }
        if has_outright_winner {
            threads.retain(|thread| {
                let reads = matches!(self.nfa.nodes[thread.node], Node::Read { .. });
                !reads || self.patterns[owners[thread.node]].wins_outright
            });
        }
        *self.numbers.get_or_insert_with(threads, |threads| {
            self.threads.push(threads.clone());
            self.threads.len() - 1
        })
    }

    /// Follows the threads of one pattern until each reads or matches, and tells whether one
    /// matched.
    fn close(&mut self, stack: &mut Vec<Thread>, threads: &mut Vec<Thread>) -> bool {
        let mut has_matched = false;
        while let Some(thread) = stack.pop() {
            self.work += 1;
            let seen = &mut self.seen[2 * thread.node + usize::from(thread.is_lazy)];
            if std::mem::replace(seen, self.closures) == self.closures
                || has_matched && thread.is_lazy
            {
                continue;
            }
            let (targets, is_lazy) = match &self.nfa.nodes[thread.node] {
                Node::Split(targets) => (&targets[..], thread.is_lazy),
                Node::Lazy(targets) => (&targets[..], true),
                Node::AtEnd(next) if !self.nfa.can_match_at_once(*next) => continue,
                node => {
                    has_matched |= matches!(node, Node::Match);
                    threads.push(thread);
                    continue;
                }
            };
            for &node in targets.iter().rev() {
                stack.push(Thread { node, is_lazy });
            }
        }
        has_matched
    }

    /// Adds the match at `node` after the others, but before those that `#[prefer]` lets it beat.
    fn add_match(&self, node: usize, matches: &mut Vec<Match>) {
        let pattern = self.nfa.owners[node];
        let mut at_end = matches!(self.nfa.nodes[node], Node::AtEnd(_));
        if let Some(earlier) = matches.iter().position(|found| found.pattern == pattern) {
            at_end &= matches.remove(earlier).at_end;
        }
        let is_preferred = |pattern: usize| self.patterns[pattern].wins_outright;
        let index = match is_preferred(pattern) {
            true => matches.partition_point(|found| is_preferred(found.pattern)),
            false => matches.len(),
        };
        let is_certain = !at_end && self.patterns[pattern].not_before.is_none();
        matches.insert(
            index,
            Match {
                pattern,
                at_end,
                is_certain,
            },
        );
    }

    /// Blames the pattern that has the most threads in the latest states.
    fn too_large(&self, max_states: usize) -> Diagnostic {
        let patterns = self.patterns;
        let mut counts = vec![0_usize; patterns.len()];
        for &thread in self.threads.iter().rev().take(64).flatten() {
            counts[self.nfa.owners[thread.node]] += 1;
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
