//! Finds the named skips of a text, such as its comments.
//!
//! Neither engine records what it skips, so that a grammar with no named skip pays nothing. Once the
//! tree is built, each gap between tokens that holds the first byte of one is scanned again.

use alloc::vec::Vec;
use core::ops::RangeInclusive;

use super::Flat;
use crate::scan::Scanner;

/// One match of a skip that has a name.
#[derive(Clone, Copy, Debug)]
pub(super) struct NamedSkip {
    pub start: u32,
    pub end: u32,
    /// Its entry among the scanner's matches.
    pub entry: u16,
}

impl Flat<'_> {
    pub(super) fn find_named_skips(&mut self) {
        let Some(tables) = self.tables.scanner().filter(|tables| tables.names_skips()) else {
            return;
        };
        let text = self.text;
        let first_bytes = FirstBytes::new(tables.first_bytes_of_named_skips());
        let mut scanner = Scanner::new(tables, self.tables.thens, text);
        let (mut skips, mut at, mut index) = (Vec::new(), crate::scan::start(text), 0);
        while let Some(mut found) = first_bytes.find(text.as_bytes(), at) {
            let rest = &self.entries[index..];
            let passed = rest.partition_point(|entry| entry.end as usize <= found);
            let (before, after) = rest.split_at(passed);
            index += before.len();
            if let Some(leaf) = before.iter().rfind(|entry| entry.has_text()) {
                at = leaf.end as usize;
            }
            let next = after.iter().find(|entry| entry.has_text());
            if let Some(leaf) = next.filter(|leaf| leaf.start as usize <= found) {
                at = leaf.end as usize;
                continue;
            }
            let gap_end = next.map_or(text.len(), |leaf| leaf.start as usize);
            let gap = &text.as_bytes()[..gap_end];
            while let Some((end, entry)) = scanner.skipped(at) {
                if tables.skip_name(entry).is_some() {
                    let (start, end) = (at as u32, end.min(gap_end) as u32);
                    skips.push(NamedSkip { start, end, entry });
                }
                at = end;
                if found < at {
                    let Some(later) = first_bytes.find(gap, at) else {
                        break;
                    };
                    found = later;
                }
            }
            at = gap_end.max(found + 1);
        }
        self.skips = skips;
    }

    /// The first named skip that starts at `offset` or later.
    pub(super) fn named_skip_from(&self, offset: u32) -> Option<NamedSkip> {
        let index = self.skips.partition_point(|skip| skip.start < offset);
        self.skips.get(index).copied()
    }
}

/// The bytes with which a named skip can start.
struct FirstBytes {
    table: [bool; 256],
    /// The least and the greatest, by which a block is ruled out in a few vector instructions.
    range: RangeInclusive<u8>,
}

impl FirstBytes {
    fn new(table: [bool; 256]) -> Self {
        let least = table.iter().position(|&is_first| is_first).unwrap_or(0);
        let greatest = table.iter().rposition(|&is_first| is_first).unwrap_or(0);
        let range = least as u8..=greatest as u8;
        Self { table, range }
    }

    /// The offset of the first one from `at` on.
    fn find(&self, text: &[u8], mut at: usize) -> Option<usize> {
        const BLOCK: usize = 64;
        let (least, width) = (*self.range.start(), self.range.end() - self.range.start());
        let is_first = |&byte: &u8| self.table[usize::from(byte)];
        while let Some(block) = text.get(at..)?.first_chunk::<BLOCK>() {
            let in_range = |any, byte: &u8| any | (byte.wrapping_sub(least) <= width);
            if block.iter().fold(false, in_range) && block.iter().any(is_first) {
                break;
            }
            at += BLOCK;
        }
        Some(at + text[at..].iter().position(is_first)?)
    }
}
