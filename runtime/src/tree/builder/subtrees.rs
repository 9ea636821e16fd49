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

    /// Makes room for `count` more entries.
    pub(crate) fn reserve(&mut self, count: usize) {
        self.entries.reserve_exact(count);
    }

    /// Drops all that follows `mark`, and goes on from `offset` in the text.
    pub(crate) fn go_back(&mut self, mark: u32, offset: usize) {
        self.entries.truncate(mark as usize);
        (self.offset, self.parent) = (offset as u32, mark);
    }

    /// Offsets, in order, at which some node that was never closed is likely to start.
    pub(crate) fn unfinished(&self) -> Vec<u32> {
        let mut starts = Vec::new();
        if self.is_in_pre_order() {
            let mut open = self.parent;
            while open > 0 {
                starts.push(self.entries[open as usize].start);
                open = self.entries[open as usize].end;
            }
        } else {
            // No finished node starts at a token that lies in none.
            let mut rest = &self.entries[..];
            while let Some((last, before)) = rest.split_last() {
                if last.is_branch() {
                    rest = &rest[..last.end as usize];
                } else {
                    starts.push(last.start);
                    rest = before;
                }
            }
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

    /// Adds the subtree between two marks of `other`, in which it may be in either order.
    pub(crate) fn copy(&mut self, other: &Self, marks: Range<u32>) {
        let entries = other.between(marks.clone());
        if other.is_in_pre_order() {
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
