//! Iterators over a node's children and over its whole subtree. Neither allocates.

use core::iter::FusedIterator;
use core::marker::PhantomData;

use super::{Entry, Flat, Node, RawNode, Row};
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
    parent: RawNode<'t>,
    rest: Row,
    gaps: Gaps,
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
            parent,
            rest: parent.children(),
            gaps: Gaps::new(parent),
            rules: PhantomData,
        }
    }

    /// Also gives the [skipped](super::NodeKind::Skipped) text among the children.
    pub fn with_skipped(mut self) -> Self {
        self.gaps.are_wanted = true;
        self
    }
}

impl<'t, R: RuleKind> Iterator for Children<'t, R> {
    type Item = Node<'t, R>;

    fn next(&mut self) -> Option<Self::Item> {
        let (flat, mut rest) = (self.parent.flat, self.rest);
        let Some((index, child)) = rest.next(flat) else {
            return self.gaps.at_end(flat, self.parent.index()).map(Node::new);
        };
        if let Some(gap) = self.gaps.before(flat, index) {
            return Some(Node::new(gap));
        }
        (self.rest, self.gaps.offset) = (rest, child.end as usize);
        Some(Node::new(RawNode::entry(flat, index)))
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
        self.steps.gaps.are_wanted = true;
        self
    }

    /// Passes over the remaining children of the innermost open node, so that leaving it is next.
    pub fn skip_children(&mut self) {
        let steps = &mut self.steps;
        if let Next::Child(index) = steps.next {
            steps.next = Next::Leave(steps.top.flat.parent(index));
        }
        steps.gaps.offset = usize::MAX;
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

/// Gives the skipped text between nodes, a piece at a time.
#[derive(Clone, Debug)]
struct Gaps {
    are_wanted: bool,
    /// How far the text has been given.
    offset: usize,
}

impl Gaps {
    #[inline]
    fn new(parent: RawNode<'_>) -> Self {
        Self {
            are_wanted: false,
            offset: parent.span().start,
        }
    }

    /// The next piece before the entry at `index`.
    #[inline]
    fn before<'t>(&mut self, flat: &'t Flat<'t>, index: usize) -> Option<RawNode<'t>> {
        if !self.are_wanted {
            return None;
        }
        let gap = RawNode::gap(flat, index, self.offset)?;
        self.offset = gap.span().end;
        Some(gap)
    }

    /// The next piece after the last child of `parent`. Only the root has any.
    #[inline]
    fn at_end<'t>(&mut self, flat: &'t Flat<'t>, parent: usize) -> Option<RawNode<'t>> {
        if parent != flat.root() {
            return None;
        }
        self.before(flat, flat.entries.len())
    }
}

/// A walk without its types.
#[derive(Clone, Debug)]
pub(super) struct Steps<'t> {
    top: RawNode<'t>,
    /// Whether the first step has been given. `next` starts as the second.
    started: bool,
    next: Next,
    gaps: Gaps,
}

/// The next step of a walk, apart from skipped text.
#[derive(Clone, Copy, Debug)]
enum Next {
    Child(usize),
    Leave(usize),
    End,
}

impl Next {
    /// The step after entering `branch`, which is at `index`.
    #[inline]
    fn within(flat: &Flat<'_>, index: usize, branch: Entry) -> Self {
        match branch.has_children() {
            true => Self::Child(flat.first_child(index)),
            false => Self::Leave(index),
        }
    }
}

impl<'t> Steps<'t> {
    pub(super) fn new(top: RawNode<'t>) -> Self {
        let branch = top.get().filter(|entry| entry.is_branch());
        Self {
            top,
            started: false,
            next: branch.map_or(Next::End, |branch| {
                Next::within(top.flat, top.index(), branch)
            }),
            gaps: Gaps::new(top),
        }
    }

    /// Goes on after the entry at `index` and all within it.
    #[inline]
    fn pass(&mut self, index: usize) -> RawNode<'t> {
        let flat = self.top.flat;
        self.gaps.offset = flat.entries[index].end as usize;
        self.next = if index == self.top.index() {
            Next::End
        } else {
            let sibling = flat.next_sibling(index);
            sibling.map_or(Next::Leave(index + 1), Next::Child)
        };
        RawNode::entry(flat, index)
    }
}

impl<'t> Iterator for Steps<'t> {
    type Item = Visit<RawNode<'t>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let flat = self.top.flat;
        if !core::mem::replace(&mut self.started, true) {
            return Some(match self.next {
                Next::End => Visit::Leaf(self.top),
                _ => Visit::Enter(self.top),
            });
        }
        Some(match self.next {
            Next::Child(index) => {
                let entry = flat.entries[index];
                if let Some(gap) = self.gaps.before(flat, index) {
                    Visit::Leaf(gap)
                } else if entry.is_branch() {
                    self.gaps.offset = flat.start(index);
                    self.next = Next::within(flat, index, entry);
                    Visit::Enter(RawNode::entry(flat, index))
                } else {
                    Visit::Leaf(self.pass(index))
                }
            }
            Next::Leave(index) => match self.gaps.at_end(flat, index) {
                Some(gap) => Visit::Leaf(gap),
                None => Visit::Leave(self.pass(index)),
            },
            Next::End => return None,
        })
    }
}
