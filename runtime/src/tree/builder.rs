//! Builds a [`Tree`] from tokens and nodes that come in post-order.

mod nested;
mod reorder;
mod subtrees;

use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::marker::PhantomData;

use self::reorder::reorder;
use super::{Class, Entry, FAR, Flat, MAX_TREE_SIZE, Tree};
use crate::error::{Error, Reporter};
use crate::machine::Sink;
use crate::scan::ERROR;
use crate::tables::Tables;

/// The most entries that a builder starts with room for.
const MAX_RESERVED: usize = 1 << 21;

/// Gathers a tree, children before their parent.
#[derive(Clone, Debug, Default)]
pub struct Builder {
    entries: Vec<Entry>,
    /// The end of the last token.
    offset: u32,
    /// Every token's end, or-ed together, to show whether one was cut to 32 bits.
    offsets: usize,
    /// In pre-order, the innermost open node. While a node is open, its `end` holds the one around it.
    parent: u32,
}

impl Builder {
    /// An empty builder.
    #[inline]
    pub fn new() -> Self {
        Self::default()
    }

    /// An empty builder with room for an ordinary tree of `text`.
    ///
    /// # Errors
    ///
    /// If the text is longer than [`MAX_TREE_SIZE`].
    pub fn for_text(text: &str) -> Result<Self, Error> {
        if text.len() > MAX_TREE_SIZE {
            return Err(Reporter::new(Some(text)).too_large(MAX_TREE_SIZE));
        }
        let mut builder = Self::new();
        builder.entries.reserve((text.len() / 2).min(MAX_RESERVED));
        Ok(builder)
    }

    /// The present position: after every token and node so far.
    #[inline]
    pub fn mark(&self) -> u32 {
        self.entries.len() as u32
    }

    /// Adds token number `kind`, which covers the bytes `start..end`.
    #[inline]
    pub fn token(&mut self, kind: u16, start: usize, end: usize) {
        self.leaf(Class::Token, kind, start, end);
    }

    /// Wraps all that follows `mark` in a node of sort `node`. The mark stays usable.
    #[inline]
    pub fn close(&mut self, node: u16, mark: u32) {
        self.push(Class::Rule, node, self.offset, mark);
    }

    /// The tree. Unless the last node wraps all the others, its root is an error node.
    ///
    /// # Errors
    ///
    /// If the tree is larger than [`MAX_TREE_SIZE`].
    #[inline]
    pub fn finish<'a, R>(
        self,
        text: &'a str,
        tables: &'a Tables<'a>,
    ) -> Result<Tree<'a, R>, Error> {
        if self.offsets > MAX_TREE_SIZE || self.entries.len() >= MAX_TREE_SIZE {
            return Err(Reporter::new(Some(text)).too_large(MAX_TREE_SIZE));
        }
        Ok(self.into_tree(text, tables))
    }

    /// The tree of a text that was not parsed: an error node in which all is skipped.
    pub fn unparsed<'a, R>(text: &'a str, tables: &'a Tables<'a>) -> Tree<'a, R> {
        Self::new().into_tree(text, tables)
    }

    fn into_tree<'a, R>(self, text: &'a str, tables: &'a Tables<'a>) -> Tree<'a, R> {
        Tree {
            flat: self.flatten(text, tables),
            rules: PhantomData,
        }
    }

    fn flatten<'a>(mut self, text: &'a str, tables: &'a Tables<'a>) -> Flat<'a> {
        // In post-order, a first entry that is a branch has nothing in it, and so has the mark 0.
        let is_in_pre_order = |first: &Entry| first.is_branch() && first.end > 0;
        let mut entries = if self.entries.first().is_some_and(is_in_pre_order) {
            without_spare_room(self.entries)
        } else {
            let is_root = |last: &Entry| last.is_branch() && last.end == 0;
            if !self.entries.last().is_some_and(is_root) {
                self.error(0);
            }
            reorder(&self.entries)
        };
        entries[0].start = 0;
        let mut flat = Flat {
            text,
            tables,
            far: far_runs(&entries),
            entries,
            skips: Vec::new(),
        };
        if text.len() <= MAX_TREE_SIZE {
            flat.find_named_skips();
        }
        flat
    }

    #[inline]
    fn leaf(&mut self, class: Class, kind: u16, start: usize, end: usize) {
        self.offset = end as u32;
        self.offsets |= end;
        self.push(class, kind, start as u32, end as u32);
    }

    #[inline]
    fn push(&mut self, class: Class, kind: u16, start: u32, end: u32) {
        self.entries.push(Entry {
            kind,
            class,
            up: 0,
            start,
            end,
        });
    }
}

impl Sink for Builder {
    #[inline]
    fn mark(&mut self) -> u32 {
        Self::mark(self)
    }

    #[inline]
    fn token(&mut self, token: u16, start: usize, end: usize) {
        let class = if token == ERROR {
            Class::Invalid
        } else {
            Class::Token
        };
        self.leaf(class, token, start, end);
    }

    /// Like every node with no text, it sits at the end of the token before it.
    fn missing(&mut self, token: u16, _: usize) {
        self.push(Class::Missing, token, self.offset, self.offset);
    }

    #[inline]
    fn close(&mut self, node: u16, mark: u32) {
        Self::close(self, node, mark);
    }

    fn error(&mut self, mark: u32) {
        self.push(Class::Error, 0, self.offset, mark);
    }
}

/// An allocator reuses a block that is given back whole. One that has been shrunk makes glibc map
/// fresh pages for the next text, whose faults cost more than the parse. A huge one is not worth
/// holding twice.
fn without_spare_room(mut entries: Vec<Entry>) -> Vec<Entry> {
    if entries.capacity() <= MAX_RESERVED {
        return entries.as_slice().to_vec();
    }
    entries.shrink_to_fit();
    entries
}

/// The runs of [`FAR`] entries as a tree keeps them. Only a large branch can have such a child, so
/// this steps over the small ones.
fn far_runs(entries: &[Entry]) -> Vec<(u32, u32)> {
    let mut runs: Vec<(u32, u32)> = Vec::new();
    let mut outer = Vec::new();
    let (mut parent, mut end, mut index) = (0, entries[0].end, 1);
    loop {
        while index < end {
            let entry = entries[index as usize];
            if entry.up == FAR && runs.last().is_none_or(|run| run.1 != parent) {
                runs.push((index, parent));
            }
            let after = select_unpredictable(entry.is_branch(), entry.end, index + 1);
            if after - index > FAR.into() {
                outer.push((parent, end));
                (parent, end, index) = (index, after, index + 1);
            } else {
                index = after;
            }
        }
        let Some(next) = outer.pop() else {
            runs.shrink_to_fit();
            return runs;
        };
        (parent, end) = next;
    }
}
