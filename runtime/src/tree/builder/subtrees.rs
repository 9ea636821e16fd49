//! Uses a builder as a store of subtrees, which recovery puts together.

use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::ops::Range;

use super::{Builder, Entry};
use crate::scan::Lexeme;

impl Builder {
    /// The end of the last token.
    pub(crate) fn offset(&self) -> usize {
        self.offset as usize
    }

    /// Drops all that follows `mark`, and goes on from `offset` in the text.
    pub(crate) fn go_back(&mut self, mark: u32, offset: usize) {
        self.entries.truncate(mark as usize);
        (self.offset, self.parent) = (offset as u32, mark);
    }

    /// The tokens between two marks.
    pub(crate) fn tokens(&self, marks: Range<u32>) -> impl Iterator<Item = Lexeme> + Clone + '_ {
        let entries = self.between(marks).iter();
        entries
            .filter(|entry| entry.has_text())
            .map(|entry| Lexeme {
                kind: entry.kind(),
                start: entry.start as usize,
                end: entry.end as usize,
            })
    }

    /// Adds the subtree between two marks of `other`, in which it may be in either order.
    pub(crate) fn copy(&mut self, other: &Self, marks: Range<u32>) {
        let entries = other.between(marks.clone());
        if entries[0].is_branch() && entries[0].end == marks.end {
            return self.copy_from_pre_order(entries, marks.start);
        }
        let shift = self.mark().wrapping_sub(marks.start);
        self.entries.extend(entries.iter().map(|&(mut entry)| {
            let shift = select_unpredictable(entry.is_branch(), shift, 0);
            entry.end = entry.end.wrapping_add(shift);
            entry
        }));
        let last = entries.iter().rfind(|entry| entry.has_text());
        self.offset = last.map_or(self.offset, |token| token.end);
        self.has_empty_start |= other.has_empty_start;
    }

    /// `first` is the index that the first of `entries` had.
    fn copy_from_pre_order(&mut self, entries: &[Entry], first: u32) {
        let mut open = Vec::new();
        for (next, entry) in (first + 1..).zip(entries) {
            if entry.is_branch() {
                open.push((entry, self.mark()));
            } else {
                self.token(entry.kind(), entry.start as usize, entry.end as usize);
            }
            while let Some((branch, mark)) = open.pop_if(|(branch, _)| branch.end == next) {
                self.close(branch.kind(), mark);
            }
        }
    }

    fn between(&self, marks: Range<u32>) -> &[Entry] {
        &self.entries[marks.start as usize..marks.end as usize]
    }
}
