//! Works out which productions a parser with preferences uses in some input that it accepts.
//!
//! In `S -> X a c; X -> (a b)*` with a greedy repetition, `X` never ends while `a` is next, so the
//! `a` of `S` is never reached, although every production still has a cell in the table.
//!
//! All that a preference does is to forbid a production while some token is next. So it is enough
//! to know, for each rule and each token that is next when it starts, the tokens that can be next
//! when it ends. Here `X` ends before anything but `a`. Tokens that forbid the same productions act
//! alike, so the sets hold classes of tokens, and are small.

use ll1_syntax::collect::CollectVec;

use crate::model::{Grammar, IdVec, ProductionId, RuleId, Symbol, TokenId};
use crate::position::uses;
use crate::table::Table;

/// A set of classes, one bit for each. Class 0 holds the tokens that forbid nothing, and any for
/// which no bit is left. That can hide a production that is never used, but cannot invent one.
type Classes = u128;

/// For each rule, a set for each class that can be next when the rule starts.
type Relation = IdVec<RuleId, Vec<Classes>>;

struct Completion<'a> {
    grammar: &'a Grammar,
    class_of: IdVec<TokenId, usize>,
    count: usize,
    /// The classes on which each production is not chosen.
    forbidden: IdVec<ProductionId, Classes>,
    /// What can be next when a rule ends.
    exits: Relation,
}

/// For each production of `table`, whether the parser uses it in some input that it accepts. Each
/// guard is taken to be true for some inputs and false for others.
pub(super) fn completed(table: &Table) -> IdVec<ProductionId, bool> {
    let mut completion = Completion::new(table);
    completion.find_exits();
    completion.find_completed()
}

impl<'a> Completion<'a> {
    fn new(table: &'a Table) -> Self {
        let grammar = &table.grammar;
        let mut forbids = grammar.tokens.map(|_| Vec::new());
        for (id, production) in grammar.productions.iter() {
            let mut lost = &table.select[id] - &table.predicted[id];
            lost |= &production.excluded;
            for token in lost.iter() {
                forbids[token].push(id);
            }
        }
        let mut classes: Vec<&[ProductionId]> = vec![&[]];
        let mut class_of = grammar.tokens.map(|_| 0);
        let mut forbidden = grammar.productions.map(|_| 0);
        for (token, productions) in forbids.iter() {
            if let Some(class) = classes.iter().position(|known| known == productions) {
                class_of[token] = class;
            } else if classes.len() < Classes::BITS as usize {
                class_of[token] = classes.len();
                for &id in productions {
                    forbidden[id] |= 1 << classes.len();
                }
                classes.push(productions);
            }
        }
        Self {
            grammar,
            class_of,
            count: classes.len(),
            forbidden,
            exits: grammar.rules.map(|_| vec![0; classes.len()]),
        }
    }

    /// Grows `exits` to its least fixed point, from the tokens up.
    fn find_exits(&mut self) {
        let (grammar, uses) = (self.grammar, uses(self.grammar));
        let mut pending = grammar.productions.ids().collect_vec();
        let mut is_pending = grammar.productions.map(|_| true);
        while let Some(id) = pending.pop() {
            is_pending[id] = false;
            let production = &grammar.productions[id];
            let mut has_grown = false;
            for class in 0..self.count {
                let mut next = 1 << class & !self.forbidden[id];
                for &symbol in &production.symbols {
                    next = self.after(next, symbol);
                }
                let exits = &mut self.exits[production.rule][class];
                has_grown |= next & !*exits != 0;
                *exits |= next;
            }
            if has_grown {
                for position in &uses[production.rule] {
                    if !std::mem::replace(&mut is_pending[position.production], true) {
                        pending.push(position.production);
                    }
                }
            }
        }
    }

    /// Goes down from the entry points, and keeps the exits after which the input can be accepted.
    fn find_completed(&self) -> IdVec<ProductionId, bool> {
        let grammar = self.grammar;
        let mut wanted: Relation = grammar.rules.map(|_| vec![0; self.count]);
        let mut pending = Vec::new();
        for &entry in &grammar.entries {
            for (class, exits) in wanted[entry].iter_mut().enumerate() {
                *exits = 1 << self.class_of[grammar.end()];
                pending.push((entry, class));
            }
        }
        let mut completed = grammar.productions.map(|_| false);
        while let Some((rule, class)) = pending.pop() {
            for &id in &grammar.rules[rule].productions {
                let symbols = &grammar.productions[id].symbols;
                let mut reached = vec![1 << class & !self.forbidden[id]];
                for (index, &symbol) in symbols.iter().enumerate() {
                    reached.push(self.after(reached[index], symbol));
                }
                let mut useful = reached[symbols.len()] & wanted[rule][class];
                if useful == 0 {
                    continue;
                }
                completed[id] = true;
                for (index, &symbol) in symbols.iter().enumerate().rev() {
                    let after = std::mem::take(&mut useful);
                    for start in 0..self.count {
                        let exits = self.after(reached[index] & 1 << start, symbol) & after;
                        useful |= Classes::from(exits != 0) << start;
                        if let Symbol::Rule(inner) = symbol
                            && exits & !wanted[inner][start] != 0
                        {
                            wanted[inner][start] |= exits;
                            pending.push((inner, start));
                        }
                    }
                }
            }
        }
        completed
    }

    /// What can be next after `symbol`, if one of `next` is next before it.
    fn after(&self, mut next: Classes, symbol: Symbol) -> Classes {
        match symbol {
            Symbol::Token(token) if next >> self.class_of[token] & 1 == 0 => 0,
            Symbol::Token(_) => Classes::MAX >> (Classes::BITS as usize - self.count),
            Symbol::Rule(rule) => {
                let mut exits = 0;
                while next != 0 {
                    exits |= self.exits[rule][next.trailing_zeros() as usize];
                    next &= next - 1;
                }
                exits
            }
        }
    }
}
