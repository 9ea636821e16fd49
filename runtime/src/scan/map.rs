//! Finds the stops of one run for a whole block of text at once.
//!
//! Each search for the end of a CSV field waits for the one before it: a load, some comparisons and
//! a count. And a search through a long string goes round its loop an unpredictable number of times.
//! With a bit for each byte of the block, worked out beforehand, a search is one load and one count.
//!
//! The searches in one block say what [`Runs`] to expect in the next. Where they are few and short,
//! a map does not repay its cost, and none is made for a while.

use core::hint::select_unpredictable;

use super::vector::HAS_CHEAP_BITS;
use super::{Cursor, Run};

/// The bytes that one map has bits for.
const BLOCK: usize = 1024;

/// The bytes that a search is sure to see in 64 bits, of which up to 7 lie before it.
const REACH: usize = 56;

/// The bytes for which no map is made, after a block that was not worth one.
const PAUSE: usize = 32 * BLOCK;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Runs {
    /// Two in a row lie within [`REACH`]. So a search reads the bits from where the last one started,
    /// and that load need not wait for the last one to end.
    Crowded,
    /// One lies within [`REACH`].
    Short,
    /// That is hard to predict, so a search takes a slower way with no branch on the length.
    Long,
}

impl Runs {
    /// What to expect after a block with this many searches, of which some were `long`.
    fn after(searches: usize, long: usize) -> Option<Self> {
        match (searches, long) {
            (..20, 0) => None,
            _ if long * 8 > searches => Some(Self::Long),
            (..64, _) => Some(Self::Short),
            _ => Some(Self::Crowded),
        }
    }
}

/// The stops in one block.
#[derive(Clone, Debug)]
pub(super) struct StopMap {
    /// A search that starts before this offset does without the map.
    from: usize,
    /// The offset of the block, and its length up to and with its last stop. A pause leaves that 0.
    start: usize,
    length: usize,
    /// `length` where such [`Runs`] are expected, or else 0. So one comparison tests both.
    crowded: usize,
    short: usize,
    /// The byte of `bits` at which the last search started.
    previous: usize,
    searches: usize,
    long_searches: usize,
    /// A word more than the block needs, so that one can be loaded from any byte.
    bits: [[u8; 8]; BLOCK / 64 + 1],
    /// For each word, where in the block the first stop after it is.
    later: [u16; BLOCK / 64],
}

impl StopMap {
    /// A short text never needs a map.
    #[inline]
    pub fn new() -> Self {
        Self {
            from: BLOCK,
            start: 0,
            length: 0,
            crowded: 0,
            short: 0,
            previous: 0,
            searches: 0,
            long_searches: 0,
            bits: [[0; 8]; BLOCK / 64 + 1],
            later: [0; BLOCK / 64],
        }
    }

    /// The first stop from `at` on, if it is as near as expected.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn near_stop(&mut self, at: usize) -> Option<usize> {
        let offset = at.wrapping_sub(self.start);
        let (first, past) = if offset < self.crowded {
            let first = core::mem::replace(&mut self.previous, offset / 8);
            let past = offset.wrapping_sub(8 * first);
            (past < 64).then_some((first, past))?
        } else if offset < self.short {
            (offset / 8, offset % 8)
        } else {
            return None;
        };
        let word = self.bits.as_flattened()[first % (BLOCK / 8)..].first_chunk()?;
        let stops = u64::from_le_bytes(*word) >> past;
        (stops != 0).then(|| at + stops.trailing_zeros() as usize)
    }

    /// The first stop from `at` on, if the map has it.
    #[inline]
    fn stop(&self, at: usize) -> Option<usize> {
        let offset = at.wrapping_sub(self.start);
        if offset >= self.length {
            return None;
        }
        let far = usize::from(*self.later.get(offset / 64)?).wrapping_sub(offset);
        let stops = u64::from_le_bytes(self.bits[offset / 64]) >> (offset % 64);
        Some(at + select_unpredictable(stops != 0, stops.trailing_zeros() as usize, far))
    }

    /// Readies the searches in a new block.
    #[inline]
    fn expect(&mut self, runs: Runs) {
        (self.crowded, self.short) = match runs {
            Runs::Crowded => (self.length, 0),
            Runs::Short => (0, self.length),
            Runs::Long => (0, 0),
        };
        (self.previous, self.searches, self.long_searches) = (0, 0, 0);
    }

    #[inline]
    fn fill<const N: usize>(&mut self, run: Run<N>, block: &[u8; BLOCK]) {
        let pairs = self.bits.as_flattened_mut().as_chunks_mut().0.iter_mut();
        for (bits, chunk) in pairs.zip(block.as_chunks().0) {
            *bits = run.stops(chunk).to_le_bytes();
        }
        let (mut next, mut length) = (0, 0);
        for (index, later) in self.later.iter_mut().enumerate().rev() {
            let word = u64::from_le_bytes(self.bits[index]);
            if length == 0 && word != 0 {
                length = 64 * index + word.ilog2() as usize + 1;
            }
            let first = (64 * index) as u16 + word.trailing_zeros() as u16;
            (*later, next) = (next, select_unpredictable(word != 0, first, next));
        }
        self.length = length;
    }
}

impl Cursor<'_> {
    /// As [`Run::end`]. Every call on one cursor must have the same `run`, which is a function so that
    /// the code that makes the map is compiled for it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn end_by_map<const N: usize>(
        &mut self,
        run: impl Fn() -> Run<N> + Copy,
        at: usize,
    ) -> usize {
        if !HAS_CHEAP_BITS || at < self.map.from {
            return run().end(self, at);
        }
        self.map.searches += 1;
        match self.map.near_stop(at) {
            Some(stop) => stop,
            None => self.end_further_off(run, at),
        }
    }

    #[inline(never)]
    fn end_further_off<const N: usize>(&mut self, run: impl Fn() -> Run<N>, at: usize) -> usize {
        let Some(stop) = self.map.stop(at) else {
            return self.end_by_next_map(run, at);
        };
        self.map.long_searches += usize::from(stop - at >= REACH);
        stop
    }

    /// Maps the block from `at` on, or else begins a pause.
    #[cold]
    #[inline(never)]
    fn end_by_next_map<const N: usize>(&mut self, run: impl Fn() -> Run<N>, at: usize) -> usize {
        let (rest, map) = (self.bytes().get(at..).unwrap_or_default(), &mut self.map);
        let runs = match map.length {
            0 => Some(Runs::Short),
            _ => Runs::after(map.searches, map.long_searches),
        };
        if let (Some(runs), Some(block)) = (runs, rest.first_chunk()) {
            map.fill(run(), block);
            (map.from, map.start) = (at, at);
            map.expect(runs);
        } else {
            (map.from, map.length) = (at + PAUSE, 0);
            map.expect(Runs::Long);
        }
        map.stop(at).unwrap_or_else(|| run().end(self, at))
    }
}

#[cfg(test)]
mod tests {
    use alloc::string::String;

    use super::{BLOCK, Cursor, HAS_CHEAP_BITS, PAUSE, Run, Runs};

    const FIELD: Run<1> = Run {
        ranges: [(b',', b',', 0)],
        inside: false,
    };

    /// Searches from each of `starts`, and gives the number of blocks that were mapped.
    fn search(text: &str, starts: impl Iterator<Item = usize>) -> usize {
        let (mut cursor, mut blocks) = (Cursor::new(text), 0);
        for at in starts {
            let before = cursor.map.start;
            let length = text.bytes().skip(at).take_while(|&byte| byte != b',');
            assert_eq!(cursor.end_by_map(|| FIELD, at), at + length.count());
            blocks += usize::from(cursor.map.start != before);
        }
        blocks
    }

    fn fields(lengths: impl Iterator<Item = usize>) -> String {
        lengths.map(|length| "x".repeat(length) + ",").collect()
    }

    #[test]
    fn a_search_ends_at_the_first_stop_from_any_offset_in_any_order() {
        let text = fields((0..130).chain([3 * BLOCK]).chain(0..70)) + &"é".repeat(BLOCK);
        let blocks = search(&text, 0..=text.len());
        assert_eq!(blocks > 0, HAS_CHEAP_BITS);
        search(&text, (0..text.len()).map(|at| at * 37 % text.len()));
        search(
            &text,
            (0..text.len())
                .map(|at| at ^ 64)
                .filter(|&at| at < text.len()),
        );
    }

    #[test]
    fn each_way_to_search_is_chosen_for_its_runs_and_copes_with_any_other() {
        for (usual, runs) in [(5, Runs::Crowded), (30, Runs::Short), (90, Runs::Long)] {
            for odd in (0..140).chain([BLOCK - 1, BLOCK, 2 * BLOCK]) {
                let usual = || core::iter::repeat_n(usual, 3 * BLOCK / usual);
                let (before, after) = (fields(usual()), fields([odd].into_iter().chain(usual())));
                let text = before.clone() + &after;
                let (mut cursor, mut at) = (Cursor::new(&text), 0);
                while let Some(length) = text[at..].find(',') {
                    if at == before.len() && HAS_CHEAP_BITS {
                        assert_eq!(cursor.map.crowded > 0, runs == Runs::Crowded);
                        assert_eq!(cursor.map.short > 0, runs == Runs::Short);
                    }
                    assert_eq!(cursor.end_by_map(|| FIELD, at), at + length);
                    at += length + 1;
                }
            }
        }
    }

    #[test]
    fn few_searches_pause_the_map_and_many_resume_it() {
        let text = fields((0..PAUSE).map(|_| 3));
        let (half, is_used) = (text.len() / 2, usize::from(HAS_CHEAP_BITS));
        let sparse = (0..half).step_by(BLOCK / 4);
        assert_eq!(search(&text, sparse.clone()), 2 * is_used);
        let blocks = search(&text, sparse.chain((half..text.len()).step_by(16)));
        assert!(blocks >= is_used * PAUSE / BLOCK, "{blocks} blocks");
    }
}
