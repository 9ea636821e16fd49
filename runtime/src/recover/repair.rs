//! Finds the insertion, deletion or replacement of one token that best repairs an error.
//!
//! A typo often shows only a few tokens later, so changes are tried there too (Burke and
//! Fisher, "A practical method for LR and LL syntactic error diagnosis and recovery", 1987). Each
//! is parsed on until the next error, and the one that gets furthest is kept.

use alloc::vec;
use alloc::vec::Vec;

use super::Recovery;
use crate::machine::{Fed, Guards, Lexeme, Move, Repair};
use crate::scan::ERROR;
use crate::tables::Symbol;

/// How many tokens before an error a repair may lie.
pub const MAX_LOOK_BACK: usize = 16;

/// How many tokens from the error on a repair must get past, unless it finishes the parse or
/// comes to a lexical error.
pub const MIN_PROGRESS: usize = 3;

/// How many bytes past the error are as good as [`MIN_PROGRESS`], where each trial scans the text
/// afresh. Otherwise trials could scan one long token again and again, and never be kept.
const FAR_ENOUGH: usize = 256;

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
    /// What to take that lexeme for, if it is a contextual token out of its context.
    taken_for: Option<Lexeme>,
    /// The number of moves that come before it.
    moves: usize,
}

/// How far a trial got.
#[derive(Clone, Copy, Default)]
struct Reach {
    /// The distance of the first lexeme that it did not match.
    distance: usize,
    /// The number of lexemes from the error to that one.
    tokens: usize,
}

/// Where trials have been: the distance of the lookahead, the stack's height, and its top. Few
/// trials get far enough to be listed, and each only as often as its progress doubles.
type Visited = Vec<(usize, usize, Vec<Symbol>)>;

impl Recovery<'_, '_> {
    /// The number of moves that no repair of an error at the lookahead will take back.
    pub(super) fn look_back(&self) -> usize {
        // Nothing before a bad character or the end of input is to blame for it.
        let kind = self.lexemes[self.at].kind;
        // But what is scanned in context may only have been scanned in the wrong one.
        let is_own_cause = kind == ERROR || kind == self.tables.end();
        let tokens = if is_own_cause && !self.lexemes.needs_context() {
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
        let best = best?;
        let found = best.taken_for.unwrap_or(self.lexemes[best.at]);
        self.at = self.edit(best)?;
        Some(match best.edit {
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
        let (mut best, mut kept, mut furthest) = (None, Reach::default(), 0);
        let (mut visited, error) = (Visited::new(), self.lexemes.distance(self.at));
        for at in (self.consumed..=self.at).rev() {
            let moves = moves_before(&self.stack.moves, usize::from(at < self.at));
            // What is taken back may be done again, and again after the next repair.
            if !self.spend(self.stack.moves.len() - moves) {
                break;
            }
            self.stack.undo_to(self.tables, moves);
            let readings = self.lexemes.other_readings(at);
            for edit in self.edits(at) {
                let others = if let Edit::Insert(_) = edit {
                    &[]
                } else {
                    &readings[..]
                };
                for taken_for in [None].into_iter().chain(others.iter().copied().map(Some)) {
                    let candidate = Candidate {
                        edit,
                        at,
                        taken_for,
                        moves,
                    };
                    let reach = self.trial(at, |this| {
                        this.reach(candidate, error, &mut visited, guards)
                    });
                    if reach.distance == usize::MAX {
                        return Some(candidate);
                    }
                    furthest = furthest.max(reach.distance);
                    if self.is_better(reach, kept) {
                        (best, kept) = (Some(candidate), reach);
                    }
                }
            }
        }
        self.spend(furthest - kept.distance);
        best
    }

    /// In context, a wrong repair can get far by opening a string that swallows the text. So one
    /// that matches many more tokens wins, as long as the budget can pay for the text read in vain.
    fn is_better(&self, reach: Reach, kept: Reach) -> bool {
        let is_clear = reach.tokens.abs_diff(kept.tokens) > MAX_LOOK_BACK;
        if is_clear && self.lexemes.needs_context() && self.budget > 0 {
            return reach.tokens > kept.tokens;
        }
        reach.distance > kept.distance
    }

    /// The edits at the lexeme `at`, the likeliest first.
    fn edits(&mut self, at: usize) -> Vec<Edit> {
        let (found, end) = (self.lexemes[at].kind, self.tables.end());
        // A name or a number is a more neutral guess at an operand than `null` or `true`.
        let (tables, mut tokens, mut keywords) = (self.tables, Vec::new(), Vec::new());
        for token in self.stack.candidates(tables).iter() {
            if token == end {
                continue;
            }
            let is_word = tables.token_name(token).contains(char::is_alphabetic);
            if is_word && tables.token_is_literal(token) {
                keywords.push(token);
            } else {
                tokens.push(token);
            }
        }
        tokens.append(&mut keywords);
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
            let meant = self.lexemes.resembled(at);
            edits.splice(
                ..0,
                meant
                    .filter(|token| tokens.contains(token))
                    .map(Edit::Replace),
            );
            // In another context the same text may be a token.
            if self.lexemes.needs_context() {
                edits.extend(insertions);
            }
        } else {
            edits.extend(insertions);
            let is_doubled =
                at > 0 && self.lexemes[at - 1].kind == found && self.tables.token_is_literal(found);
            // An indent that is not wanted also goes away if an operator is put before it.
            let is_layout =
                self.lexemes[at].start == self.lexemes[at].end && self.lexemes.needs_context();
            edits.rotate_left(usize::from(!is_doubled && !is_layout));
        }
        edits.extend(replacements);
        edits
    }

    /// Makes an edit, and gives the index of the next lookahead.
    fn edit(
        &mut self,
        Candidate {
            edit,
            mut at,
            taken_for,
            ..
        }: Candidate,
    ) -> Option<usize> {
        if let Some(lexeme) = taken_for {
            self.lexemes.replace(at, lexeme);
        }
        if let Edit::Delete | Edit::Replace(_) = edit {
            self.stack.apply(self.tables, Move::Skip);
            self.lexemes
                .passed_over(at, || self.stack.candidates(self.tables));
            at += 1;
        }
        if let Edit::Insert(token) | Edit::Replace(token) = edit {
            if self.stack.feed_unguarded(self.tables, token) != Fed::Matched {
                return None;
            }
            *self.stack.moves.last_mut()? = Move::Assume(token);
            self.lexemes
                .scan_again(at, &[token], || self.stack.candidates(self.tables));
        }
        Some(at)
    }

    /// How far parsing goes after an edit. That is nowhere if the edit cannot be made,
    /// does as an earlier one did, or does not get far enough past the distance `error`.
    fn reach(
        &mut self,
        candidate: Candidate,
        error: usize,
        visited: &mut Visited,
        guards: &mut dyn Guards,
    ) -> Reach {
        let Some(mut next) = self.edit(candidate) else {
            return Reach::default();
        };
        let mut progress = usize::from(self.lexemes.distance(next) > error);
        let mut checkpoint = MIN_PROGRESS.next_power_of_two();
        while next < self.lexemes.len() {
            // Most trials fail at once, and are not worth a call to the descent.
            let limit = if progress < MIN_PROGRESS {
                0
            } else if self.lexemes.needs_context() {
                // A trial that is cut short might have won by its count of tokens. So the stack
                // must be compared at the same lexemes as it is with no descent.
                next + (checkpoint - progress) - 1
            } else {
                usize::MAX
            };
            if self.feed_up_to(limit, next, &[], guards) != Fed::Matched {
                break;
            }
            let count = self.last_consumed();
            next += count;
            let (distance, symbols) = (self.lexemes.distance(next), self.stack.symbols());
            progress += if distance > error { count } else { 0 };
            if progress >= checkpoint {
                checkpoint = (progress + 1).next_power_of_two();
                let top = &symbols[symbols.len().saturating_sub(COMPARED)..];
                let state = (distance, symbols.len(), top.to_vec());
                if visited.contains(&state) {
                    return Reach::default();
                }
                visited.push(state);
            }
        }
        let reach = self.lexemes.distance(next);
        let is_far = reach.saturating_sub(error) >= FAR_ENOUGH;
        let is_blameless = !self.lexemes.needs_context()
            && self
                .lexemes
                .get(next)
                .is_some_and(|next| next.kind == ERROR);
        match progress >= MIN_PROGRESS || is_far || (progress > 0 && is_blameless) {
            true => Reach {
                distance: reach,
                tokens: progress,
            },
            false => Reach::default(),
        }
    }
}

/// The number of `moves` that were made before the last `tokens` tokens became the lookahead, or
/// else up to the last item.
fn moves_before(moves: &[Move], mut tokens: usize) -> usize {
    for (index, step) in moves.iter().enumerate().rev() {
        match step {
            Move::Match(_) if tokens > 0 => tokens -= 1,
            Move::Match(_) | Move::Item(..) => return index + 1,
            _ => {}
        }
    }
    0
}
