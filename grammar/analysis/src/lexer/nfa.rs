//! Thompson's construction of a nondeterministic automaton over sets of characters.

use ll1_syntax::collect::CollectVec;
use ll1_syntax::map::Map;
use regex_syntax::hir::{Class, Hir, HirKind, Repetition};

use super::alphabet::Ranges;
use super::pattern::Pattern;
use super::regex::can_be_empty;

/// The automata of several patterns, side by side.
#[derive(Default)]
pub(super) struct Nfa {
    /// Each pattern's nodes come together, in the order of the patterns.
    pub nodes: Vec<Node>,
    /// The pattern of each node.
    pub owners: Vec<usize>,
    /// The first node of each pattern.
    pub starts: Vec<usize>,
    /// Whether each pattern has a lazy quantifier.
    pub lazy: Vec<bool>,
    /// The distinct sets of characters.
    pub sets: Vec<Ranges>,
    numbers: Map<Ranges, usize>,
}

pub(super) enum Node {
    /// Reads a character of one of [`Nfa::sets`].
    Read {
        set: usize,
        next: usize,
    },
    /// Goes on at any of these nodes; the earlier is preferred.
    Split(Vec<usize>),
    /// The choice of a lazy quantifier: to go on at the first node, or else to repeat at the
    /// second.
    Lazy([usize; 2]),
    Match,
    /// Goes on at this node if the input has ended.
    AtEnd(usize),
}

impl Nfa {
    pub fn new(patterns: &[Pattern]) -> Self {
        let mut nfa = Self::default();
        for (index, pattern) in patterns.iter().enumerate() {
            let end = nfa.add(Node::Match);
            let start = nfa.compile(&pattern.hir, end);
            nfa.starts.push(start);
            nfa.lazy.push(is_lazy(&pattern.hir));
            nfa.owners.resize(nfa.nodes.len(), index);
        }
        nfa
    }

    /// Whether `node` leads to a match without reading.
    pub fn can_match_at_once(&self, node: usize) -> bool {
        let (mut pending, mut seen) = (vec![node], Vec::new());
        while let Some(node) = pending.pop() {
            if seen.contains(&node) {
                continue;
            }
            seen.push(node);
            match &self.nodes[node] {
                Node::Match => return true,
                Node::Read { .. } => {}
                Node::Split(targets) => pending.extend_from_slice(targets),
                Node::Lazy(targets) => pending.extend_from_slice(targets),
                Node::AtEnd(next) => pending.push(*next),
            }
        }
        false
    }

    /// Gives the node that matches `hir` and goes on at `next`.
    fn compile(&mut self, hir: &Hir, next: usize) -> usize {
        match hir.kind() {
            HirKind::Empty => next,
            HirKind::Look(_) => self.add(Node::AtEnd(next)),
            HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0)
                .chars()
                .rfold(next, |next, c| self.read(vec![(c.into(), c.into())], next)),
            HirKind::Class(Class::Unicode(class)) => {
                let ranges = class.iter().map(|r| (r.start().into(), r.end().into()));
                self.read(ranges.collect_vec(), next)
            }
            HirKind::Class(Class::Bytes(class)) => {
                let ranges = class.iter().map(|r| (r.start().into(), r.end().into()));
                self.read(ranges.collect_vec(), next)
            }
            HirKind::Repetition(repetition) => self.repeat(repetition, next),
            HirKind::Capture(capture) => self.compile(&capture.sub, next),
            HirKind::Concat(parts) => parts
                .iter()
                .rfold(next, |next, part| self.compile(part, next)),
            HirKind::Alternation(parts) => {
                let starts = parts
                    .iter()
                    .map(|part| self.compile(part, next))
                    .collect_vec();
                self.add(Node::Split(starts))
            }
        }
    }

    fn repeat(&mut self, repetition: &Repetition, next: usize) -> usize {
        let Repetition { min, max, sub, .. } = repetition;
        let choice = |again| match repetition.greedy {
            true => Node::Split(vec![again, next]),
            false => Node::Lazy([next, again]),
        };
        let (mut start, mut copies) = (next, *min);
        if let Some(max) = max {
            for _ in *min..*max {
                let again = self.compile(sub, start);
                start = self.add(choice(again));
            }
        } else {
            let split = self.add(Node::Split(Vec::new()));
            start = self.compile(sub, split);
            self.nodes[split] = choice(start);
            match min {
                // As `(x+)?`, so that an empty turn keeps its turn in the order of preference.
                0 if can_be_empty(sub) => start = self.add(choice(start)),
                0 => start = split,
                _ => copies -= 1,
            }
        }
        (0..copies).fold(start, |next, _| self.compile(sub, next))
    }

    fn read(&mut self, ranges: Ranges, next: usize) -> usize {
        let set = *self.numbers.get_or_insert_with(ranges, |ranges| {
            self.sets.push(ranges.clone());
            self.sets.len() - 1
        });
        self.add(Node::Read { set, next })
    }

    fn add(&mut self, node: Node) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }
}

fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repetition) if !repetition.greedy)
        || hir.kind().subs().iter().any(is_lazy)
}
