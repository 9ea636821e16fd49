//! Breadth-first search: a queue of leftmost sentential forms, shortest derivation first.
//!
//! A form is dropped if its leading tokens differ from the input's, if it needs more tokens than
//! the input has, or if it has been seen before.

use std::collections::{HashMap, HashSet, VecDeque};

use ll1_analysis::model::{ProductionId, Symbol};

use super::{Ending, Problem};

/// One new sentential form.
pub struct Step<'a> {
    /// The step that made the form it comes from, counted from 1, and the production applied.
    pub origin: Option<(usize, ProductionId)>,
    /// How many of its leading tokens agree with the input.
    pub position: usize,
    /// Its other symbols.
    pub rest: &'a mut dyn Iterator<Item = Symbol>,
    /// What becomes of it.
    pub fate: Fate,
}

/// What becomes of a sentential form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    /// It joins the queue.
    Queued,
    /// It is the input.
    Accepted,
    /// It does not begin as the input does.
    Mismatch,
    /// It derives nothing as short as the input.
    TooLong,
    /// It has been in the queue before.
    Seen,
}

/// Searches, and shows each step to `observe`.
pub fn search(problem: &Problem<'_>, observe: &mut dyn FnMut(Step<'_>)) -> Ending {
    let grammar = problem.grammar;
    let mut lists = Lists::default();
    let mut origins = Vec::new();
    let mut seen = HashSet::new();
    let start = [Symbol::Rule(grammar.start())];
    // Each entry is a form to be made: its origin, its matched length, and its other symbols.
    let mut queue = VecDeque::from([(None, 0, &start[..], None)]);
    while let Some((origin, mut position, front, back)) = queue.pop_front() {
        if origins.len() == problem.max_steps {
            return Ending::GaveUp;
        }
        origins.push(origin);
        let mut list = lists.prepend(problem, front, back);
        while let Some((Symbol::Token(token), tail)) = lists.split(list)
            && let Some(next) = problem.after(token, position)
        {
            (position, list) = (next, tail);
        }
        let left = problem.tokens.len() - position;
        let fate = match lists.split(list) {
            None if left == 0 => Fate::Accepted,
            None | Some((Symbol::Token(_), _)) => Fate::Mismatch,
            Some(_) if lists.least(list) > left => Fate::TooLong,
            Some(_) if !seen.insert((position, list)) => Fate::Seen,
            Some((Symbol::Rule(rule), tail)) => {
                for &id in &grammar.rules[rule].productions {
                    let symbols = &grammar.productions[id].symbols[..];
                    queue.push_back((Some((origins.len(), id)), position, symbols, tail));
                }
                Fate::Queued
            }
        };
        let cells = std::iter::successors(lists.split(list), |&(_, tail)| lists.split(tail));
        observe(Step {
            origin,
            position,
            rest: &mut cells.map(|(symbol, _)| symbol),
            fate,
        });
        if fate == Fate::Accepted {
            let path = std::iter::successors(origin, |&(step, _)| origins[step - 1]);
            let mut derivation: Vec<_> = path.map(|(_, production)| production).collect();
            derivation.reverse();
            return Ending::Accepted(Some(derivation));
        }
    }
    Ending::Rejected
}

/// A list of symbols in [`Lists`]; `None` is the empty one.
type List = Option<usize>;

/// Lists that share their tails. Equal lists have equal numbers.
#[derive(Default)]
struct Lists {
    /// The head, the tail, and the fewest tokens that the whole can match.
    cells: Vec<(Symbol, List, usize)>,
    numbers: HashMap<(Symbol, List), usize>,
}

impl Lists {
    fn prepend(&mut self, problem: &Problem<'_>, symbols: &[Symbol], tail: List) -> List {
        symbols.iter().rev().fold(tail, |tail, &head| {
            let least = problem.least_of(&[head]).saturating_add(self.least(tail));
            Some(*self.numbers.entry((head, tail)).or_insert_with(|| {
                self.cells.push((head, tail, least));
                self.cells.len() - 1
            }))
        })
    }

    fn split(&self, list: List) -> Option<(Symbol, List)> {
        let (head, tail, _) = self.cells[list?];
        Some((head, tail))
    }

    fn least(&self, list: List) -> usize {
        list.map_or(0, |cell| self.cells[cell].2)
    }
}
