//! Finds the named skips of a text, such as its comments.
//!
//! Neither engine records what it skips, so that a grammar with no named skip pays nothing. The gaps
//! between the tokens are scanned again once the tree is built.

use alloc::vec::Vec;

use super::{Class, Flat};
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
        let (text, first_bytes) = (self.text, tables.first_bytes_of_named_skips());
        let mut scanner = Scanner::new(tables, self.tables.thens, text);
        let (mut skips, mut at) = (Vec::new(), crate::scan::start(text));
        let is_leaf = |class| matches!(class, Class::Token | Class::Invalid);
        let leaves = self.entries.iter().filter(|entry| is_leaf(entry.class));
        let leaves = leaves.map(|entry| (entry.start as usize, entry.end as usize));
        for (gap_end, next) in leaves.chain([(text.len(), text.len())]) {
            let gap = text.as_bytes().get(at..gap_end).unwrap_or_default();
            let last = gap.iter().rposition(|&byte| first_bytes[usize::from(byte)]);
            let last = last.map_or(0, |last| at + last + 1);
            while at < last
                && let Some((end, entry)) = scanner.skipped(at)
            {
                if tables.skip_name(entry).is_some() {
                    let (start, end) = (at as u32, end.min(gap_end) as u32);
                    skips.push(NamedSkip { start, end, entry });
                }
                at = end;
            }
            at = next;
        }
        self.skips = skips;
    }

    /// The first named skip that starts at `offset` or later.
    pub(super) fn named_skip_from(&self, offset: u32) -> Option<NamedSkip> {
        let index = self.skips.partition_point(|skip| skip.start < offset);
        self.skips.get(index).copied()
    }
}
