//! Iterators over a node's children and over its whole subtree. Neither allocates.

use core::iter::FusedIterator;
use core::marker::PhantomData;

use super::{Entry, Node, RawNode};
use crate::names::RuleKind;

/// The children of a [`Node`], in order.
///
/// ```
/// ll1::ll1_grammar! { S -> a b; }
/// let tree = Parser::tree("a  b")?;
/// assert_eq!(tree.root().children().count(), 2);
/// let all: Vec<_> = tree.root().children().with_skipped().map(|node| node.text()).collect();
/// assert_eq!(all, ["a", "  ", "b"]);
/// # Ok::<(), ll1::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct Children<'t, R> {
    cursor: Cursor<'t>,
    rules: PhantomData<fn() -> R>,
}

/// A depth-first walk over a [`Node`] and all below it.
///
/// ```
/// ll1::ll1_grammar! { S -> "(" S ")" | x; }
/// use ll1::Visit;
///
/// let (mut depth, mut deepest) = (0, 0);
/// for visit in Parser::tree("((x))")?.walk() {
///     match visit {
///         Visit::Enter(_) => depth += 1,
///         Visit::Leaf(_) => deepest = deepest.max(depth),
///         Visit::Leave(_) => depth -= 1,
///     }
/// }
/// assert_eq!(deepest, 3);
/// # Ok::<(), ll1::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct Walk<'t, R> {
    steps: Steps<'t>,
    rules: PhantomData<fn() -> R>,
}

/// One step of a [`Walk`]. `N` is a [`Node`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visit<N> {
    /// Before the children of a rule or an error node.
    Enter(N),
    /// A node of a kind that has no children.
    Leaf(N),
    /// After the children of a rule or an error node.
    Leave(N),
}

impl<'t, R> Children<'t, R> {
    pub(super) fn new(parent: RawNode<'t>) -> Self {
        Self {
            cursor: Cursor::new(parent),
            rules: PhantomData,
        }
    }

    /// Also gives the [skipped](super::NodeKind::Skipped) text among the children.
    pub fn with_skipped(mut self) -> Self {
        self.cursor.gaps = true;
        self
    }
}

impl<'t, R: RuleKind> Iterator for Children<'t, R> {
    type Item = Node<'t, R>;

    fn next(&mut self) -> Option<Self::Item> {
        self.cursor.next().map(Node::new)
    }
}

impl<R: RuleKind> FusedIterator for Children<'_, R> {}

impl<'t, R> Walk<'t, R> {
    pub(super) fn new(top: RawNode<'t>) -> Self {
        Self {
            steps: Steps::new(top),
            rules: PhantomData,
        }
    }

    /// Also gives [skipped](super::NodeKind::Skipped) text, as leaves.
    pub fn with_skipped(mut self) -> Self {
        self.steps.cursor.gaps = true;
        self
    }

    /// Passes over the remaining children of the innermost open node, so that leaving it is next.
    pub fn skip_children(&mut self) {
        let cursor = &mut self.steps.cursor;
        (cursor.next, cursor.gap_given) = (cursor.end, true);
    }
}

impl<'t, R: RuleKind> Iterator for Walk<'t, R> {
    type Item = Visit<Node<'t, R>>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(match self.steps.next()? {
            Visit::Enter(raw) => Visit::Enter(Node::new(raw)),
            Visit::Leaf(raw) => Visit::Leaf(Node::new(raw)),
            Visit::Leave(raw) => Visit::Leave(Node::new(raw)),
        })
    }
}

impl<R: RuleKind> FusedIterator for Walk<'_, R> {}

/// A position among the children of `parent`.
#[derive(Clone, Debug)]
struct Cursor<'t> {
    parent: RawNode<'t>,
    next: usize,
    end: usize,
    gaps: bool,
    /// Whether the skipped text before `next` has been dealt with.
    gap_given: bool,
    /// The end of the last piece of that text, if one has been given.
    piece_end: Option<usize>,
}

impl<'t> Cursor<'t> {
    #[inline]
    fn new(parent: RawNode<'t>) -> Self {
        let inside = parent.inside();
        Self {
            parent,
            next: inside.start,
            end: inside.end,
            gaps: false,
            gap_given: false,
            piece_end: None,
        }
    }

    #[inline]
    fn next(&mut self) -> Option<RawNode<'t>> {
        let flat = self.parent.flat;
        let more = self.next < self.end;
        // Only the root has skipped text after its last child.
        if self.gaps && !self.gap_given && (more || self.parent.index() == 0) {
            let start = self
                .piece_end
                .take()
                .unwrap_or_else(|| flat.offset_after(self.next - 1));
            if let Some(gap) = RawNode::gap(flat, self.next, start) {
                self.piece_end = Some(gap.span().end);
                return Some(gap);
            }
            self.gap_given = true;
        }
        more.then(|| {
            let child = RawNode::entry(flat, self.next);
            (self.next, self.gap_given) = (flat.after(self.next), false);
            child
        })
    }

    #[inline]
    fn move_to(&mut self, parent: RawNode<'t>, next: usize) {
        (self.parent, self.next, self.piece_end) = (parent, next, None);
        (self.end, self.gap_given) = (parent.inside().end, false);
    }
}

/// A walk without its types.
#[derive(Clone, Debug)]
pub(super) struct Steps<'t> {
    top: RawNode<'t>,
    cursor: Cursor<'t>,
    started: bool,
    finished: bool,
}

impl<'t> Steps<'t> {
    pub(super) fn new(top: RawNode<'t>) -> Self {
        Self {
            top,
            cursor: Cursor::new(top),
            started: false,
            finished: false,
        }
    }
}

impl<'t> Iterator for Steps<'t> {
    type Item = Visit<RawNode<'t>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let is_branch = |raw: RawNode<'_>| raw.get().is_some_and(Entry::is_branch);
        if self.finished {
            return None;
        }
        if !self.started {
            (self.started, self.finished) = (true, !is_branch(self.top));
            let visit = if self.finished {
                Visit::Leaf
            } else {
                Visit::Enter
            };
            return Some(visit(self.top));
        }
        Some(match self.cursor.next() {
            Some(child) if is_branch(child) => {
                self.cursor.move_to(child, child.index() + 1);
                Visit::Enter(child)
            }
            Some(child) => Visit::Leaf(child),
            None => {
                let left = self.cursor.parent;
                match left.parent().filter(|_| left.index() != self.top.index()) {
                    Some(parent) => self.cursor.move_to(parent, self.cursor.end),
                    None => self.finished = true,
                }
                Visit::Leave(left)
            }
        })
    }
}
