//! Builds a [`Tree`] from tokens and nodes that come in post-order.

mod nested;
mod reorder;
mod subtrees;

use alloc::vec::Vec;
use core::marker::PhantomData;

use self::reorder::{move_empty_starts, reorder};
use super::far::FarParents;
use super::{Class, Entry, FAR, Flat, MAX_TREE_SIZE, Tree};
use crate::error::{Error, Reporter};
use crate::machine::Sink;
use crate::scan::ERROR;
use crate::tables::Tables;

/// The most entries that a builder starts with room for.
const MAX_RESERVED: usize = 1 << 21;

/// Fewer entries than fill the 128 KiB from which glibc maps a block.
const MIN_MAPPED: usize = 10_000;

/// Gathers a tree, children before their parent.
#[derive(Clone, Debug, Default)]
pub struct Builder {
    entries: Vec<Entry>,
    /// The end of the last token.
    offset: u32,
    /// The ends of the machine's tokens, or-ed together, to show whether one was cut to 32 bits.
    offsets: usize,
    /// In pre-order, the innermost open node. While a node is open, its `end` holds the one around it.
    parent: u32,
    /// In post-order, whether some node begins with an entry that has no text.
    has_empty_start: bool,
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
        let entries = Vec::with_capacity((text.len() / 2).min(MAX_RESERVED));
        Ok(Self {
            entries,
            ..Self::new()
        })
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

    /// The same, for a token within the text that the builder was made for.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn token_of_text(&mut self, kind: u16, start: usize, end: usize) {
        self.offset = end as u32;
        Entry::new(Class::Token, kind, start as u32, end as u32).push_to(&mut self.entries);
    }

    /// Wraps all that follows `mark` in a node of sort `node`. The mark stays usable.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn close(&mut self, node: u16, mark: u32) {
        if let Some(first) = self.entries.get_mut(mark as usize)
            && first.count_branch_quickly()
        {
            return Entry::new(Class::Rule, node, first.start, mark).push_to(&mut self.entries);
        }
        self.branch(Class::Rule, node, mark);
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
        let mut entries = if self.is_in_pre_order() {
            without_spare_room(self.entries)
        } else {
            let is_root = |last: &Entry| last.is_branch() && last.end == 0;
            if !self.entries.last().is_some_and(is_root) {
                self.error(0);
            }
            let mut ordered = reorder(&self.entries);
            if self.has_empty_start {
                move_empty_starts(&mut ordered);
            }
            ordered
        };
        entries[0].start = 0;
        let mut flat = Flat {
            text,
            tables,
            far: FarParents::new(&entries),
            entries,
            skips: Vec::new(),
        };
        if text.len() <= MAX_TREE_SIZE {
            flat.find_named_skips();
        }
        flat
    }

    /// In post-order, a first entry that is a branch counts itself as beginning there.
    fn is_in_pre_order(&self) -> bool {
        let is_root = |first: &Entry| first.is_branch() && first.up() == 0;
        self.entries.first().is_some_and(is_root)
    }

    #[inline]
    fn leaf(&mut self, class: Class, kind: u16, start: usize, end: usize) {
        self.offset = end as u32;
        self.offsets |= end;
        Entry::new(class, kind, start as u32, end as u32).push_to(&mut self.entries);
    }

    #[cold]
    #[inline(never)]
    fn branch(&mut self, class: Class, kind: u16, mark: u32) {
        let mut branch = Entry::new(class, kind, self.offset, mark);
        match self.entries.get_mut(mark as usize) {
            Some(first) => {
                first.count_branch();
                branch.start = first.start;
                if !first.has_text() {
                    self.has_empty_start = true;
                }
            }
            None => branch.count_branch(),
        }
        branch.push_to(&mut self.entries);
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
        Entry::new(Class::Missing, token, self.offset, self.offset).push_to(&mut self.entries);
    }

    #[inline]
    fn close(&mut self, node: u16, mark: u32) {
        Self::close(self, node, mark);
    }

    fn error(&mut self, mark: u32) {
        self.branch(Class::Error, 0, mark);
    }
}

/// glibc maps fresh pages for a large block, unless it has been given back one as large. A shrunk
/// block never is, so each later text would pay for page faults, which cost more than the parse. To
/// give one back untouched costs next to nothing.
fn without_spare_room(mut entries: Vec<Entry>) -> Vec<Entry> {
    let capacity = entries.capacity();
    entries.shrink_to_fit();
    if cfg!(target_env = "gnu") && (MIN_MAPPED..=MAX_RESERVED).contains(&capacity) {
        drop(core::hint::black_box(Vec::<Entry>::with_capacity(capacity)));
    }
    entries
}
