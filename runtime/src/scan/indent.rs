//! Guesses how much whitespace comes next.
//!
//! The token after a line's indentation must wait for its length: a load, some comparisons and a
//! count. But a program that prints a text indents each line as the one before, or by one step more
//! or less. To choose among those three is a branch, which the processor predicts from where the
//! parser is. It then goes on at once, and checks the guess meanwhile.
//!
//! People are less regular, so a wrong guess is not followed by another for a while.

use super::vector::HAS_CHEAP_BITS;
use super::{Cursor, Run};
use crate::rarely;

/// Only a run shorter than this is guessed.
const WIDTH: usize = 32;

/// How many runs after a wrong guess are measured, and how many of the last of those are noted.
const PAUSE: usize = 128;
const NOTED: usize = 8;

/// What is known of the runs of whitespace so far.
#[derive(Clone, Copy, Debug)]
pub(super) struct Indent {
    /// The length of the last run.
    length: usize,
    /// The last change of length that was measured.
    step: usize,
    /// How many more runs are to be measured.
    pause: usize,
}

impl Indent {
    pub const NEW: Self = Self {
        length: 0,
        step: 0,
        pause: NOTED,
    };

    /// The length of the run with these `stops`, if it is one of the likely ones.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn guess(&mut self, stops: u32) -> Option<usize> {
        let (first_stop, Self { length, step, .. }) = (stops & stops.wrapping_neg(), *self);
        let guesses = [length, length.wrapping_add(step), length.wrapping_sub(step)];
        let right = guesses
            .into_iter()
            .find(|guess| first_stop == 1 << (guess % WIDTH))?;
        self.length = right % WIDTH;
        Some(self.length)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn measured(&mut self, length: usize) {
        if self.pause > NOTED {
            self.pause -= 1;
            return;
        }
        rarely();
        if length != self.length {
            (self.step, self.length) = (length.abs_diff(self.length), length);
        }
        self.pause = self.pause.checked_sub(1).unwrap_or(PAUSE);
    }
}

impl Cursor<'_> {
    /// As [`Run::end`], for a `run` of whitespace.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn end_by_guess<const N: usize>(&mut self, run: Run<N>, at: usize) -> usize {
        if HAS_CHEAP_BITS
            && self.indent.pause == 0
            && let Some(stops) = run.stops_in_32(self, at)
            && let Some(length) = self.indent.guess(stops)
        {
            return at + length;
        }
        let end = run.end(self, at);
        if HAS_CHEAP_BITS {
            self.indent.measured(end - at);
        }
        end
    }
}

#[cfg(test)]
mod tests {
    use alloc::string::String;

    use super::{Cursor, HAS_CHEAP_BITS, NOTED, Run};

    const SPACES: Run<1> = Run {
        ranges: [(b' ', b' ', 0)],
        inside: true,
    };

    /// Ends a run of each of these lengths, and gives the number that were guessed.
    fn count_guessed(lengths: impl Iterator<Item = usize> + Clone) -> usize {
        let text: String = (lengths.clone().map(|length| " ".repeat(length) + "x")).collect();
        let (mut cursor, mut at, mut guessed) = (Cursor::new(&text), 0, 0);
        for length in lengths {
            let was_guessing = cursor.indent.pause == 0;
            assert_eq!(cursor.end_by_guess(SPACES, at), at + length);
            guessed += usize::from(was_guessing && cursor.indent.pause == 0);
            at += length + 1;
        }
        guessed
    }

    #[test]
    fn regular_lines_are_guessed_and_any_other_is_measured() {
        for step in [0, 1, 2, 4, 7] {
            let levels = [0, 1, 1, 2, 3, 4, 4, 3, 2, 1].into_iter().cycle();
            let lines = levels.map(|level| 1 + level * step);
            for (odd, position) in (0..70).flat_map(|odd| (0..10).map(move |at| (odd, at))) {
                let before = lines.clone().take(NOTED + 20 + position);
                let guessed = count_guessed(before.chain([odd]).chain(lines.clone().take(160)));
                assert_eq!(guessed >= 30, HAS_CHEAP_BITS, "{step} {odd} {position}");
            }
        }
    }

    #[test]
    fn irregular_lines_are_seldom_guessed_at() {
        let guessed = count_guessed((0..1000).map(|line| line * line % 37));
        assert!(guessed < 30, "{guessed}");
    }
}
