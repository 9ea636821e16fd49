//! Lists the entries below a node in pre-order, from either end.

use super::{Flat, RawNode};

/// The indices of a node's descendants.
#[derive(Clone)]
pub(super) struct Descendants<'t> {
    flat: &'t Flat<'t>,
    top: usize,
    /// The last entry given from each end, or else `top`.
    front: usize,
    back: usize,
    left: usize,
}

impl<'t> Descendants<'t> {
    pub fn new(node: RawNode<'t>) -> Self {
        let top = node.index();
        Self {
            flat: node.flat,
            top,
            front: top,
            back: top,
            left: node.get().map_or(0, |entry| top - entry.first(top)),
        }
    }

    /// The last entry in pre-order of the subtree at `index`.
    fn last_within(&self, index: usize) -> Option<usize> {
        let mut entries = self.flat.entries[..=index].iter();
        entries.rposition(|entry| !entry.has_children())
    }
}

impl Iterator for Descendants<'_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        let (flat, index) = (self.flat, self.front);
        self.left = self.left.checked_sub(1)?;
        self.front = if flat.entries[index].has_children() {
            flat.first_child(index)
        } else {
            let mut after = flat.entries[index + 1..].iter();
            let ended = after.position(|entry| !entry.has_children())?;
            flat.outermost(index + 1 + ended)
        };
        Some(self.front)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left, Some(self.left))
    }
}

impl DoubleEndedIterator for Descendants<'_> {
    fn next_back(&mut self) -> Option<usize> {
        self.left = self.left.checked_sub(1)?;
        self.back = if self.back == self.top {
            self.last_within(self.top)?
        } else if let Some(sibling) = self.flat.previous_sibling(self.back) {
            self.last_within(sibling)?
        } else {
            self.flat.parent(self.back)
        };
        Some(self.back)
    }
}

impl ExactSizeIterator for Descendants<'_> {}
