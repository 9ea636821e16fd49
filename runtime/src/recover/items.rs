//! Feeds the stack during recovery, a whole item at a time where the descent can read one.

use super::{Lexemes, MAX_LOOK_BACK, Recovery, Walks};
use crate::machine::{Context, Fed, Guards, Item, Move, Stack};
use crate::tables::Tables;

impl Recovery<'_, '_> {
    /// [Feeds](Self::feed) the lexeme `at`, or a whole item that ends before the lexeme `limit`.
    pub(super) fn feed_up_to(
        &mut self,
        limit: usize,
        at: usize,
        assumed: &[u16],
        guards: &mut dyn Guards,
    ) -> Fed {
        let token = self.lexemes[at].kind;
        let mut context = Feeding {
            tables: self.tables,
            at,
            lexemes: &mut self.lexemes,
            guards,
            walks: self.walks.as_deref_mut().filter(|_| at < limit),
            limit,
        };
        let fed = self.stack.feed_with(self.tables, token, &mut context);
        match (fed, self.stack.moves.last(), &self.walks) {
            (Fed::Matched, Some(&Move::Item(_, item)), Some(walks)) => {
                self.lexemes.matched_item(at, item, walks);
            }
            (Fed::Matched, ..) => self.lexemes.matched(at, assumed, &mut self.stack),
            _ => {}
        }
        fed
    }

    /// The number of lexemes that the last move matched.
    pub(super) fn last_consumed(&self) -> usize {
        self.stack.moves.last().map_or(0, |step| step.consumes())
    }

    /// Takes back the items that lie too near an error at the lookahead, and tells whether any did.
    pub(super) fn take_back_items(&mut self) -> bool {
        if self.at < self.near_error.end {
            return false;
        }
        // A repair at the furthest lexeme compares that with the one before it.
        self.near_error = self.at.saturating_sub(MAX_LOOK_BACK + 2)..self.at + 1;
        let (mut at, mut earliest) = (self.at, None);
        for (index, step) in self.stack.moves.iter().enumerate().rev() {
            if at <= self.near_error.start {
                break;
            }
            at -= step.consumes();
            if let Move::Item(..) = step {
                earliest = Some((index, at));
            }
        }
        if let Some((moves, at)) = earliest {
            self.stack.undo_to(self.tables, moves);
            self.at = at;
        }
        earliest.is_some()
    }
}

/// What the stack can ask while it is fed the lexeme `at`.
struct Feeding<'f, 'a, 'w> {
    tables: &'a Tables<'a>,
    at: usize,
    lexemes: &'f mut Lexemes<'a>,
    guards: &'f mut dyn Guards,
    walks: Option<&'f mut Walks<'w>>,
    /// The index of the first lexeme that an item may not hold.
    limit: usize,
}

impl Context for Feeding<'_, '_, '_> {
    fn holds(&mut self, guard: u16) -> bool {
        self.guards.holds(guard, &mut self.lexemes.ahead(self.at))
    }

    #[inline]
    fn item(&mut self, rule: u16, stack: &mut Stack) -> Option<Item> {
        let walks = self.walks.as_mut()?;
        self.tables.named(rule)?;
        let start = self.lexemes[self.at].start;
        let context = self.lexemes.context(self.at, stack);
        let item = walks.item(self.tables, rule, start, context)?;
        (self.at + item.lexemes as usize <= self.limit).then_some(item)
    }
}
