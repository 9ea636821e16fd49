//! Finds the insertion, deletion or replacement of one token that best repairs an error.
//!
//! A typo often shows only a few tokens later, so changes are tried there too (Burke and
//! Fisher, "A practical method for LR and LL syntactic error diagnosis and recovery", 1987). Each
//! is parsed on until the next error, and the one that gets furthest is kept.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;

use super::Recovery;
use crate::machine::{Fed, Guards, Move, Repair};
use crate::scan::ERROR;
use crate::tables::Symbol;

/// How many tokens before an error a repair may lie.
pub const MAX_LOOK_BACK: usize = 16;

/// How many tokens from the error on a repair must get past, unless it finishes the parse or
/// comes to a lexical error.
pub const MIN_PROGRESS: usize = 3;

/// How many symbols from the top tell two trials' stacks apart.
const COMPARED: usize = 32;

#[derive(Clone, Copy)]
enum Edit {
    Insert(u16),
    Delete,
    Replace(u16),
}

#[derive(Clone, Copy)]
struct Candidate {
    edit: Edit,
    /// The index of the lexeme that it applies to.
    at: usize,
    /// The number of moves that come before it.
    moves: usize,
    /// The index of the first lexeme that is not matched after it.
    reach: usize,
}

/// Where trials have been: the index of the lookahead, the stack's height, and its top.
type Visited = BTreeSet<(usize, usize, Vec<Symbol>)>;

impl Recovery<'_> {
    /// The number of moves that no repair of an error at the lookahead will take back.
    pub(super) fn look_back(&self) -> usize {
        // Nothing before a bad character or the end of input is to blame for it.
        let kind = self.lexemes[self.at].kind;
        let tokens = if kind == ERROR || kind == self.tables.end() {
            0
        } else {
            MAX_LOOK_BACK
        };
        moves_before(&self.stack.moves, tokens)
    }

    /// Makes the best repair, if any lets parsing go on.
    pub(super) fn repair(&mut self, guards: &mut dyn Guards) -> Option<Repair> {
        let moves = self.stack.moves.clone();
        let best = self.search(guards);
        let kept = best.map_or(moves.len(), |best| best.moves);
        for &step in &moves[self.stack.moves.len()..kept] {
            self.stack.apply(self.tables, step);
        }
        let Candidate { edit, at, .. } = best?;
        self.at = self.edit(edit, at)?;
        let found = self.lexemes[at];
        Some(match edit {
            Edit::Insert(token) => Repair::Insert {
                token,
                at: found.start,
            },
            Edit::Delete => Repair::Delete(found),
            Edit::Replace(token) => Repair::Replace { found, token },
        })
    }

    /// Tries edits from the error backwards, taking back moves as it goes. The first wins a tie.
    fn search(&mut self, guards: &mut dyn Guards) -> Option<Candidate> {
        let mut best: Option<Candidate> = None;
        let mut visited = Visited::new();
        for at in (self.consumed..=self.at).rev() {
            let moves = moves_before(&self.stack.moves, usize::from(at < self.at));
            // What is taken back may be done again, and again after the next repair.
            if !self.spend(self.stack.moves.len() - moves) {
                break;
            }
            self.stack.undo_to(self.tables, moves);
            for edit in self.edits(at) {
                let reach = self.trial(|this| this.reach(edit, at, &mut visited, guards));
                if self.is_enough(reach) && best.is_none_or(|best| best.reach < reach) {
                    best = Some(Candidate {
                        edit,
                        at,
                        moves,
                        reach,
                    });
                }
                if reach == self.lexemes.len() {
                    return best;
                }
            }
        }
        best
    }

    /// The edits at the lexeme `at`, the likeliest first.
    fn edits(&mut self, at: usize) -> Vec<Edit> {
        self.summary.refresh(self.tables, &mut self.stack);
        let (found, end) = (self.lexemes[at].kind, self.tables.end());
        let mut tokens: Vec<_> = self
            .summary
            .expected()
            .iter()
            .filter(|&token| token != end)
            .collect();
        // A name or a number is a more neutral guess at an operand than `null` or `true`.
        tokens.sort_by_key(|&token| {
            self.tables.token_is_literal(token)
                && self.tables.token_name(token).contains(char::is_alphabetic)
        });
        let insertions = tokens.iter().map(|&token| Edit::Insert(token));
        let replacements = tokens
            .iter()
            .filter(|&&token| token != found)
            .map(|&token| Edit::Replace(token));
        if found == end {
            return insertions.collect();
        }
        let mut edits = vec![Edit::Delete];
        if found == ERROR {
            let meant = self.source.resembled(self.lexemes[at]);
            edits.splice(
                ..0,
                meant
                    .filter(|token| tokens.contains(token))
                    .map(Edit::Replace),
            );
        } else {
            edits.extend(insertions);
            let is_doubled =
                at > 0 && self.lexemes[at - 1].kind == found && self.tables.token_is_literal(found);
            edits.rotate_left(usize::from(!is_doubled));
        }
        edits.extend(replacements);
        edits
    }

    /// Makes an edit at the lexeme `at`, and gives the index of the next lookahead.
    fn edit(&mut self, edit: Edit, mut at: usize) -> Option<usize> {
        if let Edit::Delete | Edit::Replace(_) = edit {
            self.stack.apply(self.tables, Move::Skip);
            at += 1;
        }
        if let Edit::Insert(token) | Edit::Replace(token) = edit {
            if self.stack.feed_unguarded(self.tables, token) != Fed::Matched {
                return None;
            }
            *self.stack.moves.last_mut()? = Move::Assume(token);
        }
        Some(at)
    }

    /// How far parsing goes after an edit; 0 if it cannot be made, or does as an earlier one did.
    fn reach(
        &mut self,
        edit: Edit,
        at: usize,
        visited: &mut Visited,
        guards: &mut dyn Guards,
    ) -> usize {
        let Some(mut next) = self.edit(edit, at) else {
            return 0;
        };
        while next < self.lexemes.len() && self.feed(next, guards) == Fed::Matched {
            next += 1;
            let (progress, symbols) = (next.saturating_sub(self.at), self.stack.symbols());
            if progress >= MIN_PROGRESS && progress.is_power_of_two() {
                let top = &symbols[symbols.len().saturating_sub(COMPARED)..];
                if !visited.insert((next, symbols.len(), top.to_vec())) {
                    return 0;
                }
            }
        }
        next
    }

    fn is_enough(&self, reach: usize) -> bool {
        let is_blameless = self
            .lexemes
            .get(reach)
            .is_none_or(|next| next.kind == ERROR);
        reach >= self.at + MIN_PROGRESS || (reach > self.at && is_blameless)
    }
}

/// The number of `moves` that were made before the last `tokens` tokens became the lookahead.
fn moves_before(moves: &[Move], tokens: usize) -> usize {
    let mut matches = (0..moves.len())
        .rev()
        .filter(|&index| matches!(moves[index], Move::Match(_)));
    matches.nth(tokens).map_or(0, |index| index + 1)
}
