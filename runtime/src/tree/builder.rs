//! Builds a [`Tree`] from tokens and nodes that come in post-order.

mod subtrees;

use alloc::vec::Vec;
use core::marker::PhantomData;

pub(crate) use self::subtrees::Top;
use super::far::Far;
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
    /// The indices of the nodes with at least [`FAR`] descendants.
    large: Vec<u32>,
    /// The ends of the machine's tokens, or-ed together, to show whether one was cut to 32 bits.
    offsets: usize,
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
        Entry::new(Class::Token, kind, start as u32, end as u32).push_to(&mut self.entries);
    }

    /// Wraps all that follows `mark` in a node of sort `node`. The mark stays usable.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn close(&mut self, node: u16, mark: u32) {
        let (entries, first) = (&mut self.entries, mark as usize);
        let (index, size) = (entries.len(), entries.len().wrapping_sub(first));
        let has_room = index != entries.capacity();
        if first < index && size < FAR.into() && entries[first].has_text() && has_room {
            let end = entries[index - 1].end;
            entries.push(entries[first].wrapper(Class::Rule, node, mark, end));
            return entries[first].set_link(size as u8);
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
        let is_root = |last: &Entry| last.is_branch() && last.first(self.entries.len() - 1) == 0;
        if !self.entries.last().is_some_and(is_root) {
            self.error(0);
        }
        let mut flat = Flat {
            text,
            tables,
            far: Far::new(&self.entries, &self.large),
            entries: without_spare_room(self.entries),
            skips: Vec::new(),
        };
        if text.len() <= MAX_TREE_SIZE {
            flat.find_named_skips();
        }
        flat
    }

    /// The end of the last token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn offset(&self) -> u32 {
        self.entries.last().map_or(0, |last| last.end)
    }

    #[inline]
    fn leaf(&mut self, class: Class, kind: u16, start: usize, end: usize) {
        self.offsets |= end;
        Entry::new(class, kind, start as u32, end as u32).push_to(&mut self.entries);
    }

    /// Adds an entry with no text. It sits at the end of the token before it.
    fn empty(&mut self, class: Class, kind: u16) {
        Entry::new(class, kind, self.offset(), self.offset()).push_to(&mut self.entries);
    }

    #[cold]
    #[inline(never)]
    fn branch(&mut self, class: Class, kind: u16, mark: u32) {
        let (index, end) = (self.mark(), self.offset());
        let Some(inside @ [_, ..]) = self.entries.get_mut(mark as usize..) else {
            return self.empty(class, kind);
        };
        move_to_first_token(inside);
        let size = u8::try_from(inside.len()).unwrap_or(FAR);
        if size == FAR {
            self.large.push(index);
        }
        let wrapper = inside[0].wrapper(class, kind, mark, end);
        inside[0].set_link(size);
        self.entries.push(wrapper);
    }
}

/// An entry with no text before a node's first token would make the node start before the
/// whitespace. So it moves up to that token.
fn move_to_first_token(inside: &mut [Entry]) {
    let Some(token) = inside.iter().position(|entry| entry.has_text()) else {
        return;
    };
    let offset = inside[token].start;
    for entry in &mut inside[..token] {
        entry.end = offset;
        if !entry.has_children() {
            entry.start = offset;
        }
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

    fn missing(&mut self, token: u16, _: usize) {
        self.empty(Class::Missing, token);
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
