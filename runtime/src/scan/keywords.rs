//! Looks a name up among the keywords with a perfect hash, and no branch on its length or letters.

use ll1_encoding::keyword_hash;

use super::Cursor;
use super::word::lower_case;

/// A perfect hash table of the keywords shorter than 16 bytes, made by the macro.
///
/// A key is a keyword padded to 16 bytes with `0xff`, which is in no text. Its hash picks a
/// displacement, and the two together pick the only entry that can hold it.
#[derive(Clone, Copy, Debug)]
pub struct Keywords {
    /// Mixed with the key's two halves.
    pub seed: (u64, u64),
    /// Two bytes each. Their number is a power of two.
    pub displacements: &'static [u8],
    /// As many as the displacements, each a key and then two bytes of token. A vacant one has only
    /// padding for a key.
    pub entries: &'static [u8],
    /// Whether the keys are in lower case, and match either.
    pub ignore_case: bool,
}

/// For each length, the padding of a key.
const PADDING: [u128; 17] = {
    let mut padding = [0; 17];
    let mut length = 0;
    while length < 16 {
        padding[length] = u128::MAX << (8 * length);
        length += 1;
    }
    padding
};

impl Keywords {
    /// The keyword that the text `start..end` is, or else `name`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn kind(&self, cursor: &Cursor<'_>, start: usize, end: usize, name: u16) -> u16 {
        let text = match cursor.chunk(start) {
            Some(&chunk) => u128::from_le_bytes(chunk),
            None => last_bytes(&cursor.bytes()[start..end]),
        };
        let key = text | PADDING[(end - start).min(16)];
        let (mut low, mut high) = (key as u64, (key >> 64) as u64);
        if self.ignore_case {
            (low, high) = (lower_case(low), lower_case(high));
        }
        let (bucket, home) = keyword_hash((low, high), self.seed);

        let displacements = self.displacements.as_chunks().0;
        let mask = displacements.len() - 1;
        let displacement = u16::from_le_bytes(displacements[bucket & mask]);
        let slot = (home ^ usize::from(displacement)) & mask;
        let [entry @ .., kind_low, kind_high] = self.entries.as_chunks::<18>().0[slot];
        let found = u128::from_le_bytes(entry) == u128::from(low) | u128::from(high) << 64;
        core::hint::select_unpredictable(found, u16::from_le_bytes([kind_low, kind_high]), name)
    }
}

/// The key's bytes for a name too near the end of the text to load 16.
#[inline]
fn last_bytes(name: &[u8]) -> u128 {
    name.iter()
        .rfold(0, |key, &byte| key << 8 | u128::from(byte))
}
