//! Lists a grammar's first few distinct sentences, by length and then in the order of tokens.
//!
//! Joining strings keeps that order, so the first `count` strings of a rule come from the first
//! `count` of its parts. One queue hands out the strings of every rule, smallest first, as in
//! Dijkstra's algorithm; a production is a chain of joins of two parts.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use ll1_analysis::model::{Grammar, Id, Symbol, TokenId};

/// The most tokens that the search builds in all, which bounds its time and memory.
pub const MAX_SAMPLE_WORK: usize = 50_000_000;

/// Some sentences, in order.
pub struct Shortest {
    /// The sentences.
    pub sentences: Vec<Rc<[TokenId]>>,
    /// Whether a limit, not the language, is why there are fewer than were asked for.
    pub limited: bool,
}

/// The first `count` sentences of `grammar` that have no more than `most` tokens.
pub fn shortest(grammar: &Grammar, count: usize, most: usize) -> Shortest {
    let mut search = Search::new(grammar, count, most);
    let start = grammar.start().index();
    while search.parts[start].strings.len() < count
        && let Some(Reverse((_, string, part, pair))) = search.queue.pop()
    {
        if search.work > MAX_SAMPLE_WORK {
            search.limited = true;
            break;
        }
        search.take(part, string);
        if let Some((left, right)) = pair {
            search.join(part, left, right + 1);
        }
    }
    let sentences = std::mem::take(&mut search.parts[start].strings);
    Shortest {
        limited: search.limited && sentences.len() < count,
        sentences,
    }
}

/// A rule, a token, ε, or the first few symbols of a production.
#[derive(Default)]
struct Part {
    strings: Vec<Rc<[TokenId]>>,
    /// The two parts that it joins, if it is a join.
    halves: (usize, usize),
    /// The rules of which it is a whole production.
    rules: Vec<usize>,
    /// The joins of which it is the left half.
    joins: Vec<usize>,
    /// The joins that wait for its next string, each with the number of a left string.
    waiting: Vec<(usize, usize)>,
}

/// A string's length, the string, its part, and for a join the numbers of its two halves.
type Candidate = (usize, Rc<[TokenId]>, usize, Option<(usize, usize)>);

struct Search {
    parts: Vec<Part>,
    queue: BinaryHeap<Reverse<Candidate>>,
    count: usize,
    most: usize,
    work: usize,
    limited: bool,
}

impl Search {
    /// The parts are the rules, then the tokens, then ε, then the joins.
    fn new(grammar: &Grammar, count: usize, most: usize) -> Self {
        let (rules, tokens) = (grammar.rules.len(), grammar.tokens.len());
        let empty = rules + tokens;
        let mut search = Self {
            parts: (0..=empty).map(|_| Part::default()).collect(),
            queue: BinaryHeap::new(),
            count,
            most,
            work: 0,
            limited: false,
        };
        search.offer(empty, Rc::new([]), None);
        search.limited = most == 0;
        for token in grammar.tokens.ids().filter(|_| most > 0) {
            search.offer(rules + token.index(), Rc::new([token]), None);
        }
        let reachable = grammar.reachable();
        for production in grammar
            .productions
            .values()
            .filter(|production| reachable[production.rule])
        {
            let parts = production.symbols.iter().map(|symbol| match symbol {
                Symbol::Rule(rule) => rule.index(),
                Symbol::Token(token) => rules + token.index(),
            });
            let whole = parts.reduce(|left, right| {
                let join = search.parts.len();
                search.parts[left].joins.push(join);
                search.parts.push(Part {
                    halves: (left, right),
                    ..Part::default()
                });
                join
            });
            (search.parts[whole.unwrap_or(empty)].rules).push(production.rule.index());
        }
        search
    }

    fn offer(&mut self, part: usize, string: Rc<[TokenId]>, pair: Option<(usize, usize)>) {
        self.work += string.len() + size_of::<Candidate>() / size_of::<TokenId>();
        self.queue.push(Reverse((string.len(), string, part, pair)));
    }

    /// Adds the next string of `part`, and offers those that it makes possible.
    fn take(&mut self, part: usize, string: Rc<[TokenId]>) {
        let strings = &mut self.parts[part].strings;
        if strings.len() == self.count || strings.last() == Some(&string) {
            return;
        }
        let number = strings.len();
        strings.push(Rc::clone(&string));
        for rule in self.parts[part].rules.clone() {
            self.offer(rule, Rc::clone(&string), None);
        }
        for (join, left) in std::mem::take(&mut self.parts[part].waiting) {
            self.join(join, left, number);
        }
        for join in self.parts[part].joins.clone() {
            self.join(join, number, 0);
        }
    }

    /// Offers string number `left` of the left half joined to number `right` of the right half.
    fn join(&mut self, join: usize, left: usize, right: usize) {
        // Each smaller number on either side gives a smaller string.
        if left + right >= self.count || self.parts[join].strings.len() == self.count {
            return;
        }
        let halves = self.parts[join].halves;
        let Some(back) = self.parts[halves.1].strings.get(right) else {
            self.parts[halves.1].waiting.push((join, left));
            return;
        };
        let front = &self.parts[halves.0].strings[left];
        if front.len() + back.len() > self.most {
            self.limited = true;
        } else {
            let string = front.iter().chain(back.iter()).copied().collect();
            self.offer(join, string, Some((left, right)));
        }
    }
}
