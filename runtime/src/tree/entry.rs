//! The 12 bytes that a tree keeps for one node.

use alloc::vec::Vec;

/// What [`Entry::link`] gives for this distance and for any greater one.
pub(super) const FAR: u8 = u8::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Entry {
    /// From the top: the link, the flags and the kind. As three fields they would take three stores,
    /// and stores are what limits the speed of a builder.
    head: u32,
    /// The offset of its first byte; but if it has children, the index of its first descendant.
    pub start: u32,
    /// The offset after its last byte.
    pub end: u32,
}

/// The numbers are made of flags, so that each question about a class is one test.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub(super) enum Class {
    Rule = 0,
    Error = STRAY,
    Token = LEAF | TEXT,
    Invalid = LEAF | TEXT | STRAY,
    Missing = LEAF | MISSING,
}

const LEAF: u8 = 1;
const STRAY: u8 = 2;
const MISSING: u8 = 4;
const TEXT: u8 = 8;
/// No part of the class: a rule may match nothing.
const CHILDREN: u8 = 16;

/// The bits of the link in the head.
const LINK: u32 = 0xff << 24;

impl Entry {
    /// An entry with no children, for the bytes `start..end`.
    #[inline]
    pub fn new(class: Class, kind: u16, start: u32, end: u32) -> Self {
        let head = (class as u32) << 16 | u32::from(kind);
        Self { head, start, end }
    }

    /// A parent for this entry, which is at the index `mark`, and for those after it. Its first child
    /// is the outermost node that has begun here so far.
    #[inline]
    pub fn wrapper(self, class: Class, kind: u16, mark: u32, end: u32) -> Self {
        let mut wrapper = Self::new(class, kind, mark, end);
        wrapper.head |= self.head & LINK | u32::from(CHILDREN) << 16;
        wrapper
    }

    /// As `Vec::push`, but no work is left after the call that grows, so no register is saved for it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn push_to(self, entries: &mut Vec<Self>) {
        #[cold]
        #[inline(never)]
        fn grow_and_push(entries: &mut Vec<Entry>, head: u32, start: u32, end: u32) {
            entries.push(Entry { head, start, end });
        }
        if entries.len() == entries.capacity() {
            return grow_and_push(entries, self.head, self.start, self.end);
        }
        entries.push(self);
    }

    #[inline]
    pub fn class(self) -> Class {
        match (self.has_any(LEAF), self.is_stray()) {
            (false, false) => Class::Rule,
            (false, true) => Class::Error,
            (true, false) if self.has_text() => Class::Token,
            (true, false) => Class::Missing,
            (true, true) => Class::Invalid,
        }
    }

    /// The number of the token or of the sort of node.
    #[inline]
    pub fn kind(self) -> u16 {
        self.head as u16
    }

    /// The [`kind`](Self::kind) of a rule's node. For any other entry it is above every `u16`.
    #[inline]
    pub fn rule_kind(self) -> usize {
        (self.head & (u32::from(LEAF | STRAY) << 16 | 0xffff)) as usize
    }

    /// How far from the [first](Self::first) entry its first child is. With no children, how far from
    /// itself the outermost node that begins with it is.
    #[inline]
    pub fn link(self) -> u8 {
        (self.head >> 24) as u8
    }

    #[inline]
    pub fn set_link(&mut self, link: u8) {
        self.head = self.head & !LINK | u32::from(link) << 24;
    }

    /// The index at which its subtree begins, given its own.
    #[inline]
    pub fn first(self, index: usize) -> usize {
        core::hint::select_unpredictable(self.has_children(), self.start as usize, index)
    }

    /// Whether it is of a class that can have children.
    #[inline]
    pub fn is_branch(self) -> bool {
        !self.has_any(LEAF)
    }

    #[inline]
    pub fn has_children(self) -> bool {
        self.has_any(CHILDREN)
    }

    /// Whether it is a leaf that the input has.
    #[inline]
    pub fn has_text(self) -> bool {
        self.has_any(TEXT)
    }

    /// Whether it is or holds text that recovery passed over, which no rule accounts for.
    #[inline]
    pub fn is_stray(self) -> bool {
        self.has_any(STRAY)
    }

    /// Whether it is a token or a rule's node, as in a valid text.
    #[inline]
    pub fn is_ordinary(self) -> bool {
        !self.has_any(STRAY | MISSING)
    }

    #[inline]
    fn has_any(self, flags: u8) -> bool {
        self.head & u32::from(flags) << 16 != 0
    }
}
