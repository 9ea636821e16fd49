//! Goes on after an error that no one token repairs, where the input and the stack next agree.

use alloc::vec::Vec;

use super::Recovery;
use crate::machine::{Fed, Guards, Move, Repair, first_token};
use crate::scan::ERROR;
use crate::tables::Symbol;

/// How many missing tokens a [`Repair::Resync`] names.
const MAX_NAMED: usize = 8;

impl Recovery<'_, '_> {
    /// Skips to a lexeme that some symbol on the stack takes, and matches it.
    pub(super) fn resync(&mut self, guards: &mut dyn Guards) -> Repair {
        let (start, first) = (self.stack.moves.len(), self.lexemes[self.at].start);
        let mut skipped = first..first;
        self.lexemes.scan_again(self.at, &[], || {
            self.anchors.of(self.tables, &mut self.stack)
        });
        while !(self.is_anchor(guards) && self.resume(guards) == Fed::Matched) {
            self.stack.apply(self.tables, Move::Skip);
            skipped.end = self.lexemes[self.at].end;
            self.lexemes
                .passed_over(self.at, || self.anchors.of(self.tables, &mut self.stack));
            self.at += 1;
        }
        self.at += 1;
        let missing = self.stack.moves[start..]
            .iter()
            .filter_map(|&step| match step {
                Move::Assume(token) => Some(token),
                Move::Abandon(rule) => first_token(self.tables, rule),
                _ => None,
            });
        Repair::Resync {
            skipped,
            missing: missing.take(MAX_NAMED).collect(),
        }
    }

    /// Whether to go on at the lookahead. The token after it must fit too, or else one stray
    /// token could end every open rule and leave nothing to take the rest of the input.
    fn is_anchor(&mut self, guards: &mut dyn Guards) -> bool {
        let token = self.lexemes[self.at].kind;
        let goes_on = |this: &mut Self| match this.resume(guards) {
            Fed::Matched
                if this.lexemes.needs_context() || this.lexemes[this.at + 1].kind != ERROR =>
            {
                this.feed(this.at + 1, &[], guards)
            }
            other => other,
        };
        token == self.tables.end()
            || (self
                .anchors
                .of(self.tables, &mut self.stack)
                .contains(token)
                && self.trial(self.at, goes_on) != Fed::Refused)
    }

    /// Finishes the symbols on top as missing until one takes the lookahead, and feeds it.
    fn resume(&mut self, guards: &mut dyn Guards) -> Fed {
        let (tables, token) = (self.tables, self.lexemes[self.at].kind);
        let mut assumed = Vec::new();
        while let Some(&top) = self.stack.symbols().last() {
            if self.stack.symbols().len() <= self.stack.min_height {
                return Fed::Undecided;
            }
            let step = match top {
                Symbol::Token(_) if self.stack.symbols().len() == 1 => break,
                Symbol::Token(wanted) if wanted == tables.end() => Move::AtEnd,
                Symbol::Token(wanted) if wanted == token => break,
                Symbol::Token(wanted) => {
                    assumed.extend(self.lexemes.needs_context().then_some(wanted));
                    Move::Assume(wanted)
                }
                // A rule that takes an `EOF` may still want more after it.
                Symbol::Rule(rule)
                    if token != tables.end() && tables.takes(rule).contains(token) =>
                {
                    break;
                }
                Symbol::Rule(rule) => {
                    // Any other rule may have nodes to close that began before it.
                    let is_whole = tables.named(rule).is_some() && !tables.nullable(rule);
                    match tables.shortest(rule) {
                        Some(production) if !is_whole => Move::Expand(production as u32),
                        _ => Move::Abandon(rule),
                    }
                }
            };
            self.stack.apply(tables, step);
        }
        self.feed(self.at, &assumed, guards)
    }
}
