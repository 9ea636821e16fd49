//! Reads arrays of numbers and sets of tokens straight from the encoded bytes.

use core::ops::Range;

use crate::token_bits::TokenBits;

/// An array of numbers, each in as few little-endian bytes as the largest needs.
#[derive(Clone, Copy, Debug)]
pub struct Numbers<'g> {
    /// The numbers, and all that follows them in the tables.
    bytes: &'g [u8],
    len: usize,
    width: usize,
    /// The bits of a `u32` that one number takes.
    mask: u32,
}

impl<'g> Numbers<'g> {
    pub(super) const EMPTY: Self = Self {
        bytes: &[],
        len: 0,
        width: 1,
        mask: 0,
    };

    /// Takes one array off the front of `bytes`: the logarithm of its width, its length in four
    /// bytes, its numbers.
    // Inlined into an unrolled `Tables::new`, its chain of bounds checks takes LLVM exponential time.
    #[inline(never)]
    pub(super) const fn read(bytes: &mut &'g [u8]) -> Self {
        let (head, rest) = bytes.split_at(5);
        let len = u32::from_le_bytes([head[1], head[2], head[3], head[4]]) as usize;
        let width = 1 << head[0];
        *bytes = rest.split_at(len * width).1;
        Self {
            bytes: rest,
            len,
            width,
            mask: u32::MAX >> (32 - 8 * width),
        }
    }

    /// How many there are.
    #[inline]
    pub const fn len(&self) -> usize {
        self.len
    }

    /// Whether there are none.
    pub const fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The number at `index`. It reads four bytes whatever the width, which spares a branch: that is
    /// what the tables' [padding](ll1_encoding::PADDING) is for.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn get(&self, index: usize) -> usize {
        debug_assert!(index < self.len);
        let at = (index * self.width) as u32 as usize;
        let (bytes, last) = (self.bytes, self.bytes[at + 3]);
        (u32::from_le_bytes([bytes[at], bytes[at + 1], bytes[at + 2], last]) & self.mask) as usize
    }

    /// The numbers in order.
    pub fn iter(self) -> impl DoubleEndedIterator<Item = usize> + Clone + 'g {
        (0..self.len()).map(move |index| self.get(index))
    }

    /// The number at `index`, in an array where 0 is "none" and the rest are stored plus one.
    #[inline]
    pub(crate) const fn optional(&self, index: usize) -> Option<usize> {
        self.get(index).checked_sub(1)
    }

    /// The range of a list, in an array of the offsets at which lists start.
    #[inline]
    pub(crate) const fn range(&self, list: usize) -> Range<usize> {
        self.get(list)..self.get(list + 1)
    }

    /// The set that these bytes hold.
    #[inline]
    pub(super) const fn bits(&self, range: Range<usize>) -> TokenBits<'g> {
        TokenBits(self.bytes.split_at(range.end).0.split_at(range.start).1)
    }
}
