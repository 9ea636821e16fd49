//! Tests on the eight bytes of a word at once.

const ONES: u64 = u64::from_ne_bytes([1; 8]);

/// The high bit of each byte.
pub(super) const HIGH: u64 = ONES * 0x80;

/// The high bit of each byte of `word` that is in the ASCII range `first..=last`.
#[inline]
pub(super) fn within(word: u64, first: u8, last: u8) -> u64 {
    let low = word & !HIGH;
    let from_first = low + ONES * u64::from(0x80 - first);
    let past_last = low + ONES * u64::from(0x7f - last);
    from_first & !past_last & !word & HIGH
}

/// `word` with its ASCII letters in lower case.
#[inline]
pub(super) fn lower_case(word: u64) -> u64 {
    word | within(word, b'A', b'Z') >> 2
}
