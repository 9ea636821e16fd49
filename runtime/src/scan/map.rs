//! Finds the stops of one run for a whole block of text at once.
//!
//! Each search for the end of a CSV field waits for the one before it: a load, some comparisons and
//! a count. And a search through a long string goes round its loop an unpredictable number of times.
//! With a bit for each byte of the block, worked out beforehand, a search is one load and one count
//! for up to 56 bytes.
//!
//! That repays its cost only where much of the text is in such runs. So after a block with few
//! searches, the map is not used for a while.

use super::vector::HAS_CHEAP_BITS;
use super::{Cursor, Run};

/// The bytes at which a search may start in one map.
const BLOCK: usize = 1024;

/// The bytes that one search sees, at the least. It loads 64 bits, of which up to 7 lie before it.
const REACH: usize = 56;

/// The bytes that one map has bits for.
const MAPPED: usize = BLOCK + 64;

/// A block with fewer searches than this was not worth its map.
const MIN_SEARCHES: usize = 20;

/// The bytes after such a block for which none is made.
const PAUSE: usize = 32 * BLOCK;

/// The stops in one block.
#[derive(Clone, Debug)]
pub(super) struct StopMap {
    /// A search that starts before this offset does without the map.
    from: usize,
    /// The offset of the block. If it has no bits, it ends at or before `from`.
    start: usize,
    searches: usize,
    bits: [u8; MAPPED / 8],
}

impl StopMap {
    /// A short text never needs a map.
    #[inline]
    pub fn new() -> Self {
        Self {
            from: BLOCK,
            start: 0,
            searches: MIN_SEARCHES,
            bits: [0; MAPPED / 8],
        }
    }
}

impl Cursor<'_> {
    /// As [`Run::end`]. Every call on one cursor must have the same `run`, which is a function so that
    /// the code that makes the map is compiled for it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn end_by_map<const N: usize>(
        &mut self,
        run: impl Fn() -> Run<N> + Copy,
        mut at: usize,
    ) -> usize {
        while HAS_CHEAP_BITS && at >= self.map.from {
            let offset = at - self.map.start;
            if offset >= BLOCK {
                self.move_map(run, at);
                continue;
            }
            self.map.searches += 1;
            let word = self.map.bits[offset / 8..].first_chunk().unwrap_or(&[0; 8]);
            let stops = u64::from_le_bytes(*word) >> (offset % 8);
            if stops != 0 {
                return at + stops.trailing_zeros() as usize;
            }
            at += REACH;
        }
        run().end(self, at)
    }

    /// Maps the block from `at` on, or else begins a pause.
    #[cold]
    #[inline(never)]
    fn move_map<const N: usize>(&mut self, run: impl Fn() -> Run<N>, at: usize) {
        let rest = self.bytes().get(at..).unwrap_or_default();
        let map = &mut self.map;
        match rest.first_chunk::<MAPPED>() {
            Some(block) if map.searches >= MIN_SEARCHES => {
                let pairs = map.bits.as_chunks_mut().0.iter_mut();
                for (bits, chunk) in pairs.zip(block.as_chunks().0) {
                    *bits = run().stops(chunk).to_le_bytes();
                }
                (map.from, map.start, map.searches) = (at, at, 0);
            }
            _ => (map.from, map.searches) = (at + PAUSE, MIN_SEARCHES),
        }
    }
}

#[cfg(test)]
mod tests {
    use alloc::string::String;

    use super::{BLOCK, Cursor, HAS_CHEAP_BITS, PAUSE, Run};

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
    fn few_searches_pause_the_map_and_many_resume_it() {
        let text = fields((0..PAUSE).map(|_| 3));
        let (half, is_used) = (text.len() / 2, usize::from(HAS_CHEAP_BITS));
        let sparse = (0..half).step_by(BLOCK / 4);
        assert_eq!(search(&text, sparse.clone()), 2 * is_used);
        let blocks = search(&text, sparse.chain((half..text.len()).step_by(16)));
        assert!(blocks >= is_used * PAUSE / BLOCK, "{blocks} blocks");
    }
}
