//! Uses a builder as a store of subtrees, which recovery puts together.

use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::ops::Range;

use super::{Builder, Entry};
use crate::scan::Lexeme;

impl Builder {
    /// The end of the last token after `mark`.
    pub(crate) fn end_since(&self, mark: u32) -> Option<usize> {
        let mut entries = self.between(mark..self.mark()).iter();
        Some(entries.rfind(|entry| entry.has_text())?.end as usize)
    }

    /// Makes room for `count` more entries.
    pub(crate) fn reserve(&mut self, count: usize) {
        self.entries.reserve_exact(count);
    }

    /// Drops all that follows `mark`.
    pub(crate) fn go_back(&mut self, mark: u32) {
        self.entries.truncate(mark as usize);
        self.large.truncate(self.large_before(mark));
    }

    /// Offsets, in order, at which some node that was never closed is likely to start.
    pub(crate) fn unfinished(&self) -> Vec<u32> {
        // No finished node starts at a token that lies in none.
        let (mut starts, mut rest) = (Vec::new(), &self.entries[..]);
        while let Some((last, before)) = rest.split_last() {
            if last.has_text() {
                starts.push(last.start);
            }
            rest = &rest[..last.first(before.len())];
        }
        starts.reverse();
        starts
    }

    /// The number of tokens between two marks.
    pub(crate) fn count_tokens(&self, marks: Range<u32>) -> usize {
        let entries = self.between(marks).iter();
        entries.filter(|entry| entry.has_text()).count()
    }

    /// Adds those `count` tokens to `list`. Each entry is written, and only a token is kept, since
    /// which of them are tokens is hard to predict.
    pub(crate) fn copy_tokens(&self, marks: Range<u32>, count: usize, list: &mut Vec<Lexeme>) {
        let (kind, start, end) = (0, 0, 0);
        let mut length = list.len();
        list.resize(length + count + 1, Lexeme { kind, start, end });
        let slots = &mut list[..];
        for entry in self.between(marks) {
            slots[length] = Lexeme {
                kind: entry.kind(),
                start: entry.start as usize,
                end: entry.end as usize,
            };
            length += usize::from(entry.has_text());
        }
        list.truncate(length);
    }

    /// Adds the subtree between two marks of `other`.
    pub(crate) fn copy(&mut self, other: &Self, marks: Range<u32>) {
        let shift = self.mark().wrapping_sub(marks.start);
        let large = &other.large[other.large_before(marks.start)..other.large_before(marks.end)];
        let large = large.iter().map(|index| index.wrapping_add(shift));
        self.large.extend(large);
        let entries = other.between(marks).iter();
        self.entries.extend(entries.map(|&(mut entry)| {
            let shift = select_unpredictable(entry.has_children(), shift, 0);
            entry.start = entry.start.wrapping_add(shift);
            entry
        }));
    }

    fn large_before(&self, mark: u32) -> usize {
        self.large.partition_point(|&index| index < mark)
    }

    fn between(&self, marks: Range<u32>) -> &[Entry] {
        &self.entries[marks.start as usize..marks.end as usize]
    }
}
