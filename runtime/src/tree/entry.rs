//! The 12 bytes that a tree keeps for one node.

use alloc::vec::Vec;

/// What [`Entry::up`] gives for this number and for any greater one.
pub(super) const FAR: u8 = u8::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Entry {
    /// From the top: the class, the kind, and `up`. As three fields they would take three stores,
    /// and stores are what limits the speed of a builder.
    head: u32,
    /// The offset of the first byte.
    pub start: u32,
    /// For a leaf, the offset after its last byte. For a branch, the index after its last
    /// descendant, but in post-order, its mark.
    pub end: u32,
}

/// The numbers are made of bits, so that each question about a class is one test.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub(super) enum Class {
    Token = 0,
    Invalid = STRAY,
    Missing = MISSING,
    Rule = BRANCH,
    Error = BRANCH | STRAY,
}

const STRAY: u8 = 1;
const MISSING: u8 = 2;
const BRANCH: u8 = 0x80;

impl Entry {
    #[inline]
    pub fn new(class: Class, kind: u16, start: u32, end: u32) -> Self {
        let head = (class as u32) << 24 | u32::from(kind) << 8;
        Self { head, start, end }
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
        match (self.head >> 24) as u8 {
            0 => Class::Token,
            STRAY => Class::Invalid,
            MISSING => Class::Missing,
            BRANCH => Class::Rule,
            _ => Class::Error,
        }
    }

    /// The number of the token or of the sort of node.
    #[inline]
    pub fn kind(self) -> u16 {
        (self.head >> 8) as u16
    }

    /// The [`kind`](Self::kind) of a rule's node. For any other entry it is above every `u16`.
    #[inline]
    pub fn rule_kind(self) -> usize {
        ((self.head ^ (Class::Rule as u32) << 24) >> 8) as usize
    }

    /// In pre-order, the index after it and its descendants, given its own.
    #[inline]
    pub fn after(self, index: u32) -> u32 {
        if self.is_branch() {
            self.end
        } else {
            index + 1
        }
    }

    /// How many entries back the parent is; but in post-order, how many branches begin here.
    #[inline]
    pub fn up(self) -> u8 {
        self.head as u8
    }

    #[inline]
    pub fn set_up(&mut self, up: u32) {
        self.head = self.head & !0xff | up.min(FAR.into());
    }

    /// Sets the kind of an entry that was made with the kind 0.
    #[inline]
    pub fn add_kind(&mut self, kind: u16) {
        self.head |= u32::from(kind) << 8;
    }

    /// Adds one to [`up`](Self::up).
    #[inline]
    pub fn count_branch(&mut self) {
        self.head += u32::from(self.up() != FAR);
    }

    /// The same, and tells whether it was done. It is if this is a leaf with text, and far from
    /// [`FAR`].
    #[inline]
    pub fn count_branch_quickly(&mut self) -> bool {
        let is_quick = self.head & (u32::from(BRANCH | MISSING) << 24 | 0x80) == 0;
        if is_quick {
            self.head += 1;
        }
        is_quick
    }

    #[inline]
    pub fn is_branch(self) -> bool {
        self.has_any(BRANCH)
    }

    /// Whether it is a leaf that the input has.
    #[inline]
    pub fn has_text(self) -> bool {
        !self.has_any(BRANCH | MISSING)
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
    fn has_any(self, bits: u8) -> bool {
        self.head & u32::from(bits) << 24 != 0
    }
}
