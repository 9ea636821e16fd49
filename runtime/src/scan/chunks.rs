//! Reads pieces of a text with as few comparisons as are needed.
//!
//! `slice::get` tests a range for overflow too, and `str::get` tests each of its ends against both
//! ends of the text. Beside a token of a few bytes that is a large share of the work.

#![allow(unsafe_code)]

/// A text, and the offsets at which it has 16 more bytes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Chunks<'input> {
    text: &'input str,
    /// The first offset at which it has fewer.
    limit: usize,
}

impl<'input> Chunks<'input> {
    #[inline]
    pub fn new(text: &'input str) -> Self {
        let limit = text.len().saturating_sub(15);
        Self { text, limit }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn text(&self) -> &'input str {
        self.text
    }

    /// The 16 bytes from `at` on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn chunk(&self, at: usize) -> Option<&'input [u8; 16]> {
        if at < self.limit {
            // SAFETY: `at + 16` is at most `limit + 15`, which is the length of the text.
            return Some(unsafe { &*self.text.as_ptr().add(at).cast() });
        }
        rarely();
        None
    }
}

/// As `text.get(start..end)`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn slice(text: &str, start: usize, end: usize) -> Option<&str> {
    let starts_character = |at: usize| text.as_bytes()[at] as i8 >= -0x40;
    if end < text.len() && start <= end && starts_character(start) && starts_character(end) {
        // SAFETY: the range is in order, and each of its ends is the start of a character of `text`.
        return Some(unsafe { text.get_unchecked(start..end) });
    }
    slice_at_end(text, start, end)
}

#[cold]
#[inline]
fn slice_at_end(text: &str, start: usize, end: usize) -> Option<&str> {
    text.get(start..end)
}

/// Tells the optimiser to lay aside the code that calls it.
#[cold]
#[inline]
pub(crate) fn rarely() {}

#[cfg(test)]
mod tests {
    use super::{Chunks, slice};

    #[test]
    fn pieces_are_those_of_str() {
        let whole = "aé日😀 and then more than sixteen bytes, é";
        for text in (0..=whole.len()).filter_map(|length| whole.get(..length)) {
            let offsets = (0..text.len() + 3).chain([usize::MAX - 15, usize::MAX]);
            for start in offsets.clone() {
                let rest = text.as_bytes().get(start..).unwrap_or_default();
                assert_eq!(Chunks::new(text).chunk(start), rest.first_chunk());
                for end in offsets.clone() {
                    assert_eq!(slice(text, start, end), text.get(start..end));
                }
            }
        }
    }
}
