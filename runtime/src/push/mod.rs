//! A parser that is fed one token at a time, and says what may come next.

mod open;

use alloc::boxed::Box;
use alloc::vec::Vec;

use open::OpenRules;

use crate::machine::{Fed, Lexeme, Move, ParseError, Stack};
use crate::tables::Tables;

/// The table machine, driven by its caller. It keeps no token.
#[derive(Clone, Debug)]
pub struct Push<'g> {
    tables: Tables<'g>,
    stack: Stack,
    open: OpenRules,
    /// Heights of the stack, each with the number of open rules that end when it falls that far.
    endings: Vec<(usize, u64)>,
}

/// What a token led to. Only named rules are entered and left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// A rule begins.
    Enter(u16),
    /// A token is matched. The end of input gives no such event.
    Token(u16),
    /// The innermost open rule is complete.
    Leave(u16),
}

impl<'g> Push<'g> {
    /// A parser that will match `entry` and then the end of input.
    pub fn new(tables: Tables<'g>, entry: u16) -> Result<Self, Box<ParseError>> {
        ParseError::check_entry(&tables, entry)?;
        Ok(Self {
            stack: Stack::new(&tables, entry),
            tables,
            open: OpenRules::default(),
            endings: Vec::new(),
        })
    }

    /// Matches `token`, or else changes nothing and gives `false`. The end of input finishes.
    ///
    /// No guard is asked: a guarded alternative is taken only if the token fits no other way.
    pub fn feed(&mut self, token: u16, events: &mut impl FnMut(Event)) -> bool {
        let height = self.stack.symbols().len();
        let fed = self.stack.feed_unguarded(&self.tables, token);
        self.conclude(fed, height, events)
    }

    /// As [`feed`](Self::feed), with `holds` to decide each guard by its number.
    pub fn feed_guarded(
        &mut self,
        token: u16,
        holds: impl FnMut(u16) -> bool,
        events: &mut impl FnMut(Event),
    ) -> bool {
        let height = self.stack.symbols().len();
        let fed = self.stack.feed(&self.tables, token, holds);
        self.conclude(fed, height, events)
    }

    /// Whether `token` may come next. A guard may go either way.
    pub fn accepts(&self, token: u16) -> bool {
        self.stack.accepts(&self.tables, token)
    }

    /// Exactly the tokens that may come next, in order; none once it is finished.
    pub fn expected(&self) -> Vec<u16> {
        self.stack.expected(&self.tables)
    }

    /// The error for token number `index`, which is `token` and was refused. Its span counts tokens.
    pub fn refusal(&self, token: u16, index: usize) -> ParseError {
        let found = Lexeme {
            kind: token,
            start: index,
            end: index + usize::from(token != self.tables.end()),
        };
        ParseError::new(
            &self.tables,
            &self.stack,
            found,
            index,
            self.expected(),
            None,
        )
    }

    /// Whether the end of input has been matched.
    pub fn is_finished(&self) -> bool {
        self.stack.symbols().is_empty()
    }

    /// The grammar.
    pub fn tables(&self) -> &Tables<'g> {
        &self.tables
    }

    /// Reports the moves that began on a stack of this `height`, or takes them back.
    fn conclude(&mut self, fed: Fed, mut height: usize, events: &mut impl FnMut(Event)) -> bool {
        let tables = &self.tables;
        if fed != Fed::Matched {
            self.stack.undo_to(tables, 0);
            return false;
        }
        for step in self.stack.moves.drain(..) {
            height -= 1;
            match step {
                Move::Expand(production) => {
                    let production = production as usize;
                    if let Some(rule) = tables.named(tables.production_rule(production)) {
                        events(Event::Enter(rule));
                        self.open.push(rule);
                        match self.endings.last_mut() {
                            Some((ending, count)) if *ending == height => *count += 1,
                            _ => self.endings.push((height, 1)),
                        }
                    }
                    height += tables.production_len(production);
                }
                Move::Match(token) if token != tables.end() => events(Event::Token(token)),
                _ => {}
            }
            if let Some((_, count)) = self.endings.pop_if(|(ending, _)| *ending == height) {
                (0..count)
                    .filter_map(|_| self.open.pop())
                    .for_each(|rule| events(Event::Leave(rule)));
            }
        }
        true
    }
}
