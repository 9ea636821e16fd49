//! The ways from one entry to another.
//!
//! Entries stay in the order in which a parser finds them, children before their parent. So to wrap
//! what has been read moves nothing, and a tree is written in one pass whatever the grammar.
//!
//! ```text
//! index   0  1     2  3  4     5
//! entry   a  Term  +  b  Term  Sum
//! first      0           3     0
//! link    5  0     0  1  0     1
//! ```
//!
//! A parent knows where its subtree begins, and its last child is just before it. The links lead the
//! other way. That of a parent gives its first child: for `Sum`, 0 + 1. That of any other entry gives
//! the outermost node that begins with it, so the sibling after `+` is 3 + 1.

use super::{Entry, FAR, Flat};

/// Most nodes have fewer siblings after them than this.
const FEW_SIBLINGS: usize = 8;

/// The children of one node that are still to come.
#[derive(Clone, Copy, Debug)]
pub(super) struct Row {
    /// Where the subtree of the next child begins, and the link from there to the child.
    first: u32,
    link: u32,
    parent: u32,
}

impl Row {
    pub const EMPTY: Self = Self {
        first: 0,
        link: 0,
        parent: 0,
    };

    /// All the children of `parent`, which is at `index`.
    #[inline]
    pub fn new(index: usize, parent: Entry) -> Self {
        Self {
            first: parent.first(index) as u32,
            link: parent.link().into(),
            parent: index as u32,
        }
    }

    /// Passes the next child, and gives it with its index.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn next(&mut self, flat: &Flat<'_>) -> Option<(usize, Entry)> {
        if self.first >= self.parent {
            return None;
        }
        let index = flat.follow(self.first as usize, self.link as u8, self.parent as usize);
        let [child, after] = *flat.entries.get(index..index + 2)?.first_chunk()?;
        (self.first, self.link) = (index as u32 + 1, after.link().into());
        Some((index, child))
    }
}

impl Flat<'_> {
    #[inline]
    pub(super) fn root(&self) -> usize {
        self.entries.len() - 1
    }

    /// The offset at which an entry starts. The root is no exception here.
    #[inline]
    pub(super) fn start(&self, index: usize) -> usize {
        self.entries[self.entries[index].first(index)].start as usize
    }

    /// The first child of an entry that has children.
    #[inline]
    pub(super) fn first_child(&self, index: usize) -> usize {
        let entry = self.entries[index];
        self.follow(entry.start as usize, entry.link(), index)
    }

    /// If there is none, the next entry is its parent, or it is the root.
    #[inline]
    pub(super) fn next_sibling(&self, index: usize) -> Option<usize> {
        let after = self.entries.get(index + 1)?;
        (!after.has_children()).then(|| self.outermost(index + 1))
    }

    pub(super) fn previous_sibling(&self, index: usize) -> Option<usize> {
        let first = self.entries[index].first(index);
        (first > 0 && self.outermost(first) == index).then(|| first - 1)
    }

    /// The parent of an entry other than the root. It comes just after the last sibling.
    pub(super) fn parent(&self, mut index: usize) -> usize {
        for _ in 0..FEW_SIBLINGS {
            match self.next_sibling(index) {
                Some(sibling) => index = sibling,
                None => return index + 1,
            }
        }
        // In a long list it is quicker to look at every entry within reach, with no branch.
        let near = &self.entries[index + 1..self.entries.len().min(index + 1 + usize::from(FAR))];
        let holds = |entry: &Entry| entry.has_children() & (entry.start <= index as u32);
        if near.iter().fold(false, |any, entry| any | holds(entry))
            && let Some(between) = near.iter().position(holds)
        {
            return index + 1 + between;
        }
        self.far.parent(index)
    }

    /// The outermost node that begins with the entry at `first`, which has no children.
    #[inline]
    pub(super) fn outermost(&self, first: usize) -> usize {
        self.follow(first, self.entries[first].link(), usize::MAX)
    }

    /// Where `link` leads from `first`: to the outermost node that begins there, before `limit`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn follow(&self, first: usize, link: u8, limit: usize) -> usize {
        match link {
            FAR => self.far.child(first, limit),
            link => first + usize::from(link),
        }
    }
}
