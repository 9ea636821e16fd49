//! The lossless syntax tree: one vector of 12-byte entries, with no pointers and no recursion.

mod builder;
mod descendants;
mod entry;
mod far;
mod links;
mod node;
mod print;
mod skips;
#[doc(hidden)]
pub mod view;
mod walk;

use alloc::vec::Vec;
use core::fmt::{self, Display};
use core::marker::PhantomData;
use core::ops::Range;

pub use builder::Builder;
pub(crate) use builder::Top;
pub use node::{Node, NodeKind};
pub use view::{Field, Items};
pub use walk::{Children, Visit, Walk};

use self::entry::{Class, Entry, FAR};
use self::links::Row;
use crate::names::RuleKind;
use crate::tables::Tables;

/// The most bytes of input, and the most nodes, that a tree holds: its offsets have 32 bits.
pub const MAX_TREE_SIZE: usize = u32::MAX as usize;

/// A lossless syntax tree, in the shape of the grammar as written.
///
/// `R` is the generated enum of rules. A tree is one flat vector, so no depth can overflow the
/// stack in printing, cloning, comparing or dropping it. It displays as an S-expression.
///
/// ```
/// ll1::ll1_grammar! {
///     token NUM = "[0-9]+";
///     List -> "[" Item* % "," "]";
///     Item -> NUM # Number | List # Nested;
/// }
/// let tree: ll1::Tree<'_, Rule> = Parser::tree(" [1, []]")?;
/// assert_eq!(tree.root().leaves().map(|leaf| leaf.text()).collect::<String>(), " [1, []]");
/// assert_eq!(
///     tree.to_string(),
///     r#"(List "[" (Item#Number "1") "," (Item#Nested (List "[" "]")) "]")"#
/// );
/// let items = tree.root().children().filter(|node| node.rule() == Some(Rule::Item));
/// assert_eq!(items.map(|item| item.text()).collect::<Vec<_>>(), ["1", "[]"]);
/// # Ok::<(), ll1::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Tree<'a, R> {
    flat: Flat<'a>,
    rules: PhantomData<fn() -> R>,
}

/// A tree without its types, so that its code is compiled once for all grammars.
#[derive(Clone)]
struct Flat<'a> {
    text: &'a str,
    tables: &'a Tables<'a>,
    /// In post-order, so the last is the root.
    entries: Vec<Entry>,
    far: far::Far,
    /// The matches of the skips that have names, in order.
    skips: Vec<skips::NamedSkip>,
}

impl<'a, R: RuleKind> Tree<'a, R> {
    /// The whole input, with all that was skipped.
    pub fn text(&self) -> &'a str {
        self.flat.text
    }

    /// The node of the rule at which parsing started. Its span is the whole input.
    pub fn root(&self) -> Node<'_, R> {
        Node::new(RawNode::entry(&self.flat, self.flat.root()))
    }

    /// Every node, depth first: [`Node::walk`] from the root.
    pub fn walk(&self) -> Walk<'_, R> {
        self.root().walk()
    }

    /// The tree as an indented outline: [`Node::outline`] of the root.
    pub fn outline(&self) -> impl Display + '_ {
        self.root().outline()
    }
}

impl<R: RuleKind> Display for Tree<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root().fmt(f)
    }
}

impl<R: RuleKind> fmt::Debug for Tree<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.outline().fmt(f)
    }
}

impl PartialEq for Flat<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text && self.entries == other.entries
    }
}

impl Eq for Flat<'_> {}

impl Flat<'_> {
    /// The end of the piece of skipped text that starts at `from`, before the entry at `index`.
    fn end_of_skipped(&self, index: usize, from: u32) -> usize {
        let end = match index < self.entries.len() {
            true => self.start(index),
            false => self.text.len(),
        };
        match self.named_skip_from(from) {
            Some(skip) if skip.start == from => end.min(skip.end as usize),
            Some(skip) => end.min(skip.start as usize),
            None => end,
        }
    }
}

/// A node without its types: an entry, or the skipped text before one.
///
/// The skipped text at the end of the input comes before the index `entries.len()`.
#[derive(Clone, Copy)]
struct RawNode<'t> {
    flat: &'t Flat<'t>,
    /// The index in the low half. For skipped text the high half has its start, inverted, and is
    /// otherwise 0. A named skip is a piece of its own. With only two fields, a node is passed in
    /// registers.
    position: u64,
}

impl<'t> RawNode<'t> {
    #[inline]
    fn entry(flat: &'t Flat<'t>, index: usize) -> Self {
        let position = (index as u32).into();
        Self { flat, position }
    }

    /// The piece from `start` on of the text skipped just before the entry at `index`, if any.
    fn gap(flat: &'t Flat<'t>, index: usize, start: usize) -> Option<Self> {
        let mut gap = Self::entry(flat, index);
        gap.position |= u64::from(!(start as u32)) << 32;
        (gap.skipped_from().is_some() && !gap.span().is_empty()).then_some(gap)
    }

    #[inline]
    fn index(self) -> usize {
        self.position as u32 as usize
    }

    #[inline]
    fn skipped_from(self) -> Option<u32> {
        let inverted = (self.position >> 32) as u32;
        (inverted != 0).then_some(!inverted)
    }

    /// Its entry, unless it is skipped text.
    #[inline]
    fn get(self) -> Option<Entry> {
        // The position of skipped text is past every index.
        let index = usize::try_from(self.position).ok()?;
        self.flat.entries.get(index).copied()
    }

    #[inline]
    fn children(self) -> Row {
        let entry = self.get();
        entry.map_or(Row::EMPTY, |entry| Row::new(self.index(), entry))
    }

    #[inline]
    fn span(self) -> Range<usize> {
        let (flat, index) = (self.flat, self.index());
        let Some(entry) = self.get() else {
            return self.skipped_span();
        };
        let end = entry.end as usize;
        if !entry.is_branch() {
            entry.start as usize..end
        } else if index == flat.root() {
            0..end.max(flat.text.len())
        } else {
            flat.start(index)..end
        }
    }

    #[inline(never)]
    fn skipped_span(self) -> Range<usize> {
        let from = self.skipped_from().unwrap_or_default();
        from as usize..self.flat.end_of_skipped(self.index(), from)
    }

    /// The spans of the caller's tokens need not lie in the text.
    #[inline]
    fn text(self) -> &'t str {
        self.flat.text.get(self.span()).unwrap_or_default()
    }

    #[inline]
    fn parent(self) -> Option<Self> {
        let parent = match self.index() {
            index if index == self.flat.root() => return None,
            index if index == self.flat.entries.len() => self.flat.root(),
            index => self.flat.parent(index),
        };
        Some(Self::entry(self.flat, parent))
    }

    /// The label of the alternative that it matched.
    fn label(self) -> Option<&'t str> {
        let entry = self.get().filter(|entry| entry.class() == Class::Rule)?;
        self.flat.tables.node_label(entry.kind())
    }

    /// The name of its rule, token or skip.
    fn name(self) -> Option<&'t str> {
        if let Some(start) = self.skipped_from() {
            let skip = self
                .flat
                .named_skip_from(start)
                .filter(|skip| skip.start == start)?;
            return self.flat.tables.scanner()?.skip_name(skip.entry);
        }
        let (entry, tables) = (self.get()?, self.flat.tables);
        match entry.class() {
            Class::Rule => Some(tables.rule_name(tables.node_rule(entry.kind()))),
            Class::Token | Class::Missing => Some(tables.token_name(entry.kind())),
            Class::Invalid | Class::Error => None,
        }
    }
}
