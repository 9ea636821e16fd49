//! Uses a builder as a store of subtrees, which recovery puts together.

use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::ops::Range;

use super::{Builder, Entry};
use crate::scan::Lexeme;

/// A subtree that has no parent.
pub(crate) struct Top {
    /// The offset of its first token.
    pub start: usize,
    /// The sort of its node, unless it is a token.
    pub node: Option<u16>,
    pub marks: Range<u32>,
}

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

    /// The tokens and nodes that no node wraps yet, in order, apart from those with no text.
    pub(crate) fn tops(&self) -> Vec<Top> {
        let (mut tops, mut rest) = (Vec::new(), &self.entries[..]);
        while let Some((last, before)) = rest.split_last() {
            let first = last.first(before.len());
            if rest[first].start < last.end {
                tops.push(Top {
                    start: rest[first].start as usize,
                    node: last.is_branch().then_some(last.kind()),
                    marks: first as u32..rest.len() as u32,
                });
            }
            rest = &rest[..first];
        }
        tops.reverse();
        tops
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
