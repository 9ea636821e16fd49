//! The machine's stack of symbols, and the moves that match a token.
//!
//! Every move is logged and can be taken back, which is all that exact errors, refusals that
//! change nothing and trial repairs need.

use alloc::vec;
use alloc::vec::Vec;

use crate::tables::{Symbol, Tables, TokenBits};

/// The symbols that are still to be matched.
#[derive(Clone, Debug)]
pub(crate) struct Stack {
    /// The end of input first, and the top last.
    symbols: Vec<Symbol>,
    /// The moves that can still be taken back.
    pub moves: Vec<Move>,
    /// No symbol below this height has been touched since it was last set.
    pub untouched: usize,
    /// The number of symbols that must stay, which bounds the work of a trial.
    pub min_height: usize,
    /// For each height from 0, the tokens that the stack would accept if it ended there.
    candidates: Vec<u8>,
    /// The greatest height for which `candidates` is up to date.
    known: usize,
}

/// One move of the machine. Only recovery makes the last four.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Move {
    /// The rule on top gave way to this production's right side.
    Expand(u32),
    /// This token was on top, and was the lookahead.
    Match(u16),
    /// An `EOF` in a rule was on top. It takes nothing from the input.
    AtEnd,
    /// This rule was on top, and recursive descent has matched it.
    Item(u16, Item),
    /// This token was on top, and is taken to be missing from the input.
    Assume(u16),
    /// This rule was on top, and is taken to be missing from the input.
    Abandon(u16),
    /// The lookahead was passed over.
    Skip,
}

/// A match of a whole rule by recursive descent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Item {
    /// Tells it from all the others in one run.
    pub number: u32,
    /// How many lexemes it has.
    pub lexemes: u32,
}

impl Move {
    /// The number of lexemes by which it moves the lookahead on.
    #[inline]
    pub fn consumes(self) -> usize {
        match self {
            Self::Item(_, item) => item.lexemes as usize,
            _ => usize::from(matches!(self, Self::Match(_) | Self::Skip)),
        }
    }
}

/// What became of a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fed {
    Matched,
    Refused,
    /// The stack fell to its minimum height first.
    Undecided,
}

/// What the stack asks about the input while it is fed a token.
pub(crate) trait Context {
    /// Whether a guard holds.
    fn holds(&mut self, guard: u16) -> bool;

    /// The match from here of all of `rule`, which is on top of `stack`, if one is known.
    fn item(&mut self, _rule: u16, _stack: &mut Stack) -> Option<Item> {
        None
    }
}

/// A context that only answers guards.
struct Asking<F>(F);

impl<F: FnMut(u16) -> bool> Context for Asking<F> {
    fn holds(&mut self, guard: u16) -> bool {
        self.0(guard)
    }
}

impl Stack {
    pub fn new(tables: &Tables<'_>, entry: u16) -> Self {
        Self {
            symbols: vec![Symbol::Token(tables.end()), Symbol::Rule(entry)],
            moves: Vec::new(),
            untouched: 0,
            min_height: 0,
            candidates: Vec::new(),
            known: 0,
        }
    }

    pub fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    /// Expands rules until `token` is matched. Otherwise the moves made so far stand.
    #[inline]
    pub fn feed(&mut self, tables: &Tables<'_>, token: u16, holds: impl FnMut(u16) -> bool) -> Fed {
        self.feed_with(tables, token, &mut Asking(holds))
    }

    /// The same, unless `context` matches a whole rule that starts with `token`.
    #[inline]
    pub fn feed_with(
        &mut self,
        tables: &Tables<'_>,
        token: u16,
        context: &mut impl Context,
    ) -> Fed {
        while let Some(&top) = self.symbols.last() {
            if self.symbols.len() <= self.min_height {
                return Fed::Undecided;
            }
            match top {
                Symbol::Token(wanted) if wanted == token => {
                    if token == tables.end() && self.symbols.len() > 1 {
                        self.apply(tables, Move::AtEnd);
                        continue;
                    }
                    self.apply(tables, Move::Match(token));
                    return Fed::Matched;
                }
                Symbol::Token(_) => break,
                Symbol::Rule(rule) => {
                    // The root is no item, since it takes in what is skipped around it.
                    let may_be_root = self.symbols.len() == 2;
                    if !may_be_root && let Some(item) = context.item(rule, self) {
                        self.apply(tables, Move::Item(rule, item));
                        return Fed::Matched;
                    }
                    let holds = |guard| context.holds(guard);
                    let Some(production) = tables.choose(rule, token, holds) else {
                        break;
                    };
                    self.apply(tables, Move::Expand(production as u32));
                }
            }
        }
        Fed::Refused
    }

    /// Feeds a token that no guard can be asked about: as if all guards failed or, if it is then
    /// refused, as if all held.
    pub fn feed_unguarded(&mut self, tables: &Tables<'_>, token: u16) -> Fed {
        let (start, mut guarded) = (self.moves.len(), false);
        let fed = self.feed(tables, token, |_| {
            guarded = true;
            false
        });
        if fed != Fed::Refused || !guarded {
            return fed;
        }
        self.undo_to(tables, start);
        self.feed(tables, token, |_| true)
    }

    /// Makes a move that fits the top of the stack.
    #[inline(always)]
    pub fn apply(&mut self, tables: &Tables<'_>, step: Move) {
        if step != Move::Skip {
            self.truncate(self.symbols.len() - 1);
        }
        if let Move::Expand(production) = step {
            for position in tables.symbol_range(production as usize).rev() {
                self.symbols.push(tables.symbol(position));
            }
        }
        self.moves.push(step);
    }

    /// Takes back all but the first `count` moves.
    pub fn undo_to(&mut self, tables: &Tables<'_>, count: usize) {
        for index in (count..self.moves.len()).rev() {
            let symbol = match self.moves[index] {
                Move::Expand(production) => {
                    let production = production as usize;
                    self.truncate(self.symbols.len() - tables.production_len(production));
                    Symbol::Rule(tables.production_rule(production))
                }
                Move::Match(token) | Move::Assume(token) => Symbol::Token(token),
                Move::AtEnd => Symbol::Token(tables.end()),
                Move::Item(rule, _) | Move::Abandon(rule) => Symbol::Rule(rule),
                Move::Skip => continue,
            };
            self.symbols.push(symbol);
        }
        self.moves.truncate(count);
    }

    /// Whether [`feed`](Self::feed) would match `token`, for some outcome of the guards.
    pub fn accepts(&self, tables: &Tables<'_>, token: u16) -> bool {
        for &symbol in self.symbols.iter().rev() {
            match symbol {
                Symbol::Token(wanted) => return wanted == token,
                Symbol::Rule(rule) if tables.takes(rule).contains(token) => return true,
                Symbol::Rule(rule) if tables.passes(rule).contains(token) => {}
                Symbol::Rule(_) => break,
            }
        }
        false
    }

    /// Every token that it [`accepts`](Self::accepts), in order.
    pub fn expected(&self, tables: &Tables<'_>) -> Vec<u16> {
        (0..=tables.end())
            .filter(|&token| self.accepts(tables, token))
            .collect()
    }

    /// The same as a set. It is kept for every height, so that asking after each token looks at each
    /// symbol only once, however many nullable rules lie on top of one another.
    pub fn candidates(&mut self, tables: &Tables<'_>) -> TokenBits<'_> {
        let width = tables.token_count().div_ceil(8);
        self.candidates.resize((self.known + 1) * width, 0);
        for &symbol in &self.symbols[self.known..] {
            let top = self.candidates.len();
            self.candidates.resize(top + width, 0);
            let (below, set) = self.candidates[top - width..].split_at_mut(width);
            match symbol {
                Symbol::Token(token) => set[usize::from(token / 8)] = 1 << (token % 8),
                Symbol::Rule(rule) => {
                    set[..tables.takes(rule).0.len()].copy_from_slice(tables.takes(rule).0);
                    for (index, passed) in tables.passes(rule).0.iter().enumerate() {
                        set[index] |= passed & below[index];
                    }
                }
            }
        }
        self.known = self.symbols.len();
        TokenBits(&self.candidates[self.known * width..])
    }

    /// The candidates once the symbol on top has been matched.
    pub fn candidates_below_top(&mut self, tables: &Tables<'_>) -> TokenBits<'_> {
        let width = self.candidates(tables).0.len();
        TokenBits(&self.candidates[(self.known - 1) * width..][..width])
    }

    #[inline]
    fn truncate(&mut self, height: usize) {
        self.symbols.truncate(height);
        self.untouched = self.untouched.min(height);
        self.known = self.known.min(height);
    }
}
