//! Builds a [`Tree`] from tokens and nodes that come in post-order.

mod nested;

use alloc::vec::Vec;
use core::marker::PhantomData;

use self::nested::Nesting;
use super::{Class, Entry, FAR, Flat, MAX_TREE_SIZE, Tree};
use crate::error::{Error, Reporter};
use crate::machine::Sink;
use crate::scan::ERROR;
use crate::tables::Tables;

/// Gathers a tree, children before their parent.
#[derive(Clone, Debug, Default)]
pub struct Builder {
    entries: Vec<Entry>,
    /// The end of the last token.
    offset: u32,
    /// Every token's end, or-ed together, to show whether one was cut to 32 bits.
    offsets: usize,
    nesting: Nesting,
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
            return Err(Reporter::new(Some(text)).too_large());
        }
        let mut builder = Self::new();
        builder.entries.reserve((text.len() / 4).min(1 << 22));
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
        self.push(Class::Rule, node, mark);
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
            return Err(Reporter::new(Some(text)).too_large());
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
        let mut far = self.far_runs().unwrap_or_else(|| {
            let is_root = |last: &Entry| last.is_branch() && last.start == 0;
            if !self.entries.last().is_some_and(is_root) {
                self.error(0);
            }
            reorder(&mut self.entries)
        });
        let mut entries = self.entries;
        entries[0].start = 0;
        entries.shrink_to_fit();
        far.shrink_to_fit();
        let mut flat = Flat {
            text,
            tables,
            entries,
            far,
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
        self.push(class, kind, start as u32);
    }

    #[inline]
    fn push(&mut self, class: Class, kind: u16, start: u32) {
        self.entries.push(Entry {
            kind,
            class,
            up: 0,
            start,
            end: self.offset,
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
        self.push(Class::Missing, token, self.offset);
    }

    #[inline]
    fn close(&mut self, node: u16, mark: u32) {
        Self::close(self, node, mark);
    }

    fn error(&mut self, mark: u32) {
        self.push(Class::Error, 0, mark);
    }
}

/// A branch whose children are being moved.
#[derive(Clone, Copy)]
struct Open {
    entry: Entry,
    /// Its index in pre-order: the entries wholly before it, plus its ancestors.
    index: u32,
    /// The index in pre-order after its last descendant.
    after: u32,
}

/// Turns post-order into pre-order, and gives the runs of far parents.
///
/// It works from the end, where a branch is read before its children and written after them, so
/// writing never overtakes reading.
fn reorder(entries: &mut [Entry]) -> Vec<(u32, u32)> {
    let mut far: Vec<(u32, u32)> = Vec::new();
    let mut link = |entry: Entry, index: u32, parent: u32| {
        let up = (index - parent).min(u32::from(FAR)) as u8;
        if up == FAR && far.last().is_none_or(|run| run.1 != parent) {
            far.push((index, parent));
        }
        Entry { up, ..entry }
    };
    let mut written = entries.len() as u32;
    let mut unread = entries.len() - 1;
    let mut ancestors = Vec::new();
    let mut open = Open {
        entry: entries[unread],
        index: 0,
        after: written,
    };
    // The index and offset of the earliest token written so far.
    let (mut token, mut token_start) = (written, 0);
    // Whether a node with no text was written since that token.
    let mut empty = false;
    loop {
        if written == open.index + 1 {
            written -= 1;
            let mut entry = open.entry;
            (entry.start, entry.end) = (entry.end, open.after);
            if token < open.after {
                entry.start = token_start;
                if empty {
                    move_empty_nodes(
                        &mut entries[written as usize + 1..token as usize],
                        token_start,
                    );
                    empty = false;
                }
            } else {
                empty = true;
            }
            let Some(parent) = ancestors.pop() else {
                entries[0] = entry;
                return far;
            };
            open = parent;
            entries[written as usize] = link(entry, written, open.index);
            continue;
        }
        unread -= 1;
        let entry = entries[unread];
        if entry.is_branch() {
            ancestors.push(open);
            open = Open {
                entry,
                index: entry.start + ancestors.len() as u32,
                after: written,
            };
        } else {
            written -= 1;
            entries[written as usize] = link(entry, written, open.index);
            empty = entry.class == Class::Missing;
            if !empty {
                (token, token_start) = (written, entry.start);
            }
        }
    }
}

/// A node with no text sits at the end of the token before it. Those ahead of their parent's first
/// token would then lie outside the parent, so they move up to that token.
#[cold]
fn move_empty_nodes(entries: &mut [Entry], offset: u32) {
    for entry in entries {
        entry.start = offset;
        if !entry.is_branch() {
            entry.end = offset;
        }
    }
}
