//! Finds the fields of the typed views that `pub mod ast;` generates.
//!
//! A node's children are a flat row, since groups and lists make no nodes. To tell which child is
//! which field, each alternative has a small program that steps along the row. For
//! `first:A? last:A` it is:
//!
//! ```text
//! 0  Bind first        the field starts here
//! 1  Look → 7          one `A` settles nothing
//! 2  Bind its item
//! 3  Take
//! 4  Bind last
//! 5  Take
//! 6  Stop
//! 7  Look further      another `A`: go to 2. No more children: go to 4
//! ```
//!
//! The macro works out every choice, so reading a field never backtracks or allocates. Most
//! fields need no program, since they are simply the third child, the second `A`, or every `B`.

mod debug;

use core::fmt::{self, Debug};
use core::iter::FusedIterator;
use core::marker::PhantomData;

use ll1_encoding::{ANY_SYMBOL, NO_VARIANT};

pub use debug::{debug_fields, debug_kind};

use super::{Class, Entry, Node, RawNode, Row};
use crate::names::RuleKind;
use crate::rarely;

/// What a [`Step::Look`] sees after the last child.
const NO_CHILD: u16 = u16::MAX;

/// The shape of one sort of node. A grammar's shapes are indexed by the number of the sort.
#[derive(Debug)]
pub struct Shape {
    /// What a [`Step::Look`] sees in such a node. In a token it sees the token's number.
    pub symbol: u16,
    /// The number of its variant in the rule's `kind()`; [`NO_VARIANT`] if it has no program.
    pub variant: u16,
    /// Its program. There is none for the node that stands for a wholly missing rule.
    pub steps: &'static [Step],
}

/// The shape of what is missing, or is no rule.
const NO_SHAPE: &Shape = &Shape {
    symbol: NO_CHILD,
    variant: NO_VARIANT,
    steps: &[],
};

/// One step of a [`Shape`]'s program. Steps refer to one another by index.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    /// Passes one child.
    Take,
    /// The steps from the next one up to `end` match one value of a field.
    Bind {
        /// The first step of the value, or of the alternative, that has this field.
        scope: u16,
        /// The number of the field there.
        field: u16,
        /// The step after the value.
        end: u16,
    },
    /// Goes to another step.
    Jump(u16),
    /// Goes to the step that a child selects, and passes nothing.
    Look {
        /// Whether it sees the child after the last one looked at, rather than the next to take.
        further: bool,
        /// Symbols, each with its step.
        arms: &'static [(u16, u16)],
        /// The step for any other symbol.
        otherwise: u16,
    },
    /// Ends the alternative.
    Stop,
}

/// A run of one node's children: all of them, or those of one value of a field.
#[derive(Clone, Copy)]
pub struct Part<'t> {
    node: RawNode<'t>,
    shapes: &'static [Shape],
    /// It has no steps if the part is missing.
    shape: &'static Shape,
    children: Row,
    /// The first step, the next one, and the one after the last.
    scope: u16,
    step: u16,
    end: u16,
}

/// What a field of a typed view can hold: a view, a [`Node`], the struct of a group, or an `Option`,
/// [`Items`] or tuple of those.
///
/// `ll1_grammar!` implements this trait. Name it only to write code for every use of a rule with
/// parameters.
///
/// ```
/// ll1::ll1_grammar! {
///     pub mod ast;
///     Pair -> left:List<a> right:List<b?>;
///     List<X> -> "[" items:X+ % "," "]";
/// }
/// fn length<'t, X: ll1::Field<'t>>(list: ast::List<'t, X>) -> usize {
///     list.items().count()
/// }
/// let tree = Parser::tree("[a] [b, , b]")?;
/// let pair = ast::Pair::cast(tree.root()).unwrap();
/// assert_eq!((length(pair.left()), length(pair.right())), (1, 3));
/// # Ok::<(), ll1::Error>(())
/// ```
pub trait Field<'t>: Clone + Debug + Eq {
    #[doc(hidden)]
    fn __read(part: Part<'t>) -> Self;
}

impl<'t> Part<'t> {
    /// All the children of `node`.
    #[inline]
    pub fn new<R>(node: Node<'t, R>, shapes: &'static [Shape]) -> Self {
        let node = node.raw;
        let found = node.get().and_then(|entry| {
            let shape = shapes.get(entry.rule_kind())?;
            Some((shape, Row::new(node.index(), entry)))
        });
        let (shape, children) = found.unwrap_or((NO_SHAPE, Row::EMPTY));
        Self {
            node,
            shapes,
            shape,
            children,
            scope: 0,
            step: 0,
            end: u16::MAX,
        }
    }

    /// The number of the node's variant, unless the node [is missing](Self::is_missing).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn variant(self) -> Option<u16> {
        let last = self
            .node
            .flat
            .entries
            .get(self.node.index().wrapping_sub(1));
        let is_missing = self.shape.variant == NO_VARIANT
            || last.is_some_and(|last| !last.is_ordinary()) && has_only_missing(self.node);
        (!is_missing).then_some(self.shape.variant)
    }

    /// Whether the node is seen as one of `symbols`.
    #[inline]
    pub fn is_one_of(self, symbols: &[u16]) -> bool {
        symbols.contains(&self.shape.symbol)
    }

    /// Whether recovery made the node up.
    #[inline]
    pub fn is_missing(self) -> bool {
        self.variant().is_none()
    }

    /// The value of a field that always has one.
    #[inline]
    pub fn one<T: Field<'t>>(self, field: u16) -> T {
        self.optional(field).unwrap_or_else(|| self.missing())
    }

    /// The value of a field that has at most one.
    #[inline]
    pub fn optional<T: Field<'t>>(mut self, field: u16) -> Option<T> {
        self.find(field).map(T::__read)
    }

    /// The values of a field that may have several.
    #[inline]
    pub fn many<T>(self, field: u16) -> Items<'t, T> {
        Items {
            rest: self,
            wanted: Wanted::Field(field),
            item: PhantomData,
        }
    }

    /// The child that is seen as `symbol`, after `skipped` such children. Every child is seen as
    /// [`ANY_SYMBOL`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn nth<T: Field<'t>>(self, symbol: u16, skipped: usize) -> T {
        self.nth_if_any(symbol, skipped)
            .unwrap_or_else(|| self.missing())
    }

    /// The same, if there is one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn nth_if_any<T: Field<'t>>(self, symbol: u16, skipped: usize) -> Option<T> {
        self.skip(symbol, skipped).seek(symbol).map(T::__read)
    }

    /// That child, and all later ones that are seen as `symbol`.
    #[inline]
    pub fn all_from<T>(self, symbol: u16, skipped: usize) -> Items<'t, T> {
        Items {
            rest: self.skip(symbol, skipped),
            wanted: Wanted::Symbol(symbol),
            item: PhantomData,
        }
    }

    /// The child of an alternative that is one symbol. As the last child, it is just before the node.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn only<T: Field<'t>>(self) -> T {
        let (flat, index) = (self.node.flat, self.node.index().wrapping_sub(1));
        if flat
            .entries
            .get(index)
            .is_some_and(|last| last.is_ordinary())
        {
            return T::__read(self.child(index));
        }
        rarely();
        self.nth(ANY_SYMBOL, 0)
    }

    /// The value of a required field that is not there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn missing<T: Field<'t>>(self) -> T {
        rarely();
        T::__read(Self {
            shape: NO_SHAPE,
            ..self
        })
    }

    /// Passes `count` children that are seen as `symbol`, or all if the node is wholly missing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn skip(mut self, symbol: u16, count: usize) -> Self {
        if self.shape.variant == NO_VARIANT {
            self.children = Row::EMPTY;
        }
        for _ in 0..count {
            self.seek(symbol);
        }
        self
    }

    /// Passes the next child that is seen as `symbol`, and gives it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn seek(&mut self, symbol: u16) -> Option<Self> {
        loop {
            let (index, entry) = next_child(self.node, &mut self.children)?;
            if symbol == ANY_SYMBOL || self.symbol(entry) == symbol {
                return Some(self.child(index));
            }
        }
    }

    /// The child at `index` as a part with no children, which reads as the node itself.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn child(self, index: usize) -> Self {
        Self {
            node: RawNode::entry(self.node.flat, index),
            children: Row::EMPTY,
            ..self
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn symbol(&self, child: Entry) -> u16 {
        let shape = self.shapes.get(child.rule_kind());
        shape.map_or(child.kind(), |shape| shape.symbol)
    }

    /// Goes on to the next value of the field `wanted`, and gives it.
    #[inline(never)]
    fn find(&mut self, wanted: u16) -> Option<Self> {
        let (mut step, mut children, mut seen) = (self.step, self.children, None);
        while step != self.end {
            step = match *self.shape.steps.get(usize::from(step))? {
                Step::Take => {
                    next_child(self.node, &mut children)?;
                    step + 1
                }
                Step::Bind { scope, field, end } if (scope, field) == (self.scope, wanted) => {
                    (self.step, self.children) = (step + 1, children);
                    let scope = self.step;
                    return Some(Self {
                        scope,
                        end,
                        ..*self
                    });
                }
                Step::Bind { .. } => step + 1,
                Step::Jump(step) => step,
                Step::Look {
                    further,
                    arms,
                    otherwise,
                } => {
                    let mut rest = if further { seen? } else { children };
                    let next = next_child(self.node, &mut rest);
                    seen = next.map(|_| rest);
                    let symbol = next.map_or(NO_CHILD, |(_, entry)| self.symbol(entry));
                    let arm = arms.iter().find(|arm| arm.0 == symbol);
                    arm.map_or(otherwise, |arm| arm.1)
                }
                Step::Stop => break,
            };
        }
        self.step = self.end;
        None
    }
}

/// Passes the next of the `children` of `node` that its rule accounts for.
#[cfg_attr(not(debug_assertions), inline(always))]
fn next_child(node: RawNode<'_>, children: &mut Row) -> Option<(usize, Entry)> {
    loop {
        let (index, entry) = children.next(node.flat)?;
        if !entry.is_stray() {
            return Some((index, entry));
        }
        rarely();
    }
}

/// Whether `node` has children, and each that its rule accounts for is a missing token.
#[cold]
fn has_only_missing(node: RawNode<'_>) -> bool {
    let (mut children, mut is_missing) = (node.children(), false);
    while let Some((_, child)) = next_child(node, &mut children) {
        if child.class() != Class::Missing {
            return false;
        }
        is_missing = true;
    }
    is_missing
}

/// In a rule that is wholly missing, its one missing token stands for each required part.
impl<'t, R: RuleKind> Field<'t> for Node<'t, R> {
    #[inline]
    fn __read(mut part: Part<'t>) -> Self {
        Self::new(match next_child(part.node, &mut part.children) {
            Some((child, _)) => RawNode::entry(part.node.flat, child),
            None => part.node,
        })
    }
}

impl<'t, T: Field<'t>> Field<'t> for Option<T> {
    #[inline]
    fn __read(part: Part<'t>) -> Self {
        part.optional(0)
    }
}

impl<'t, T: Field<'t>> Field<'t> for Items<'t, T> {
    #[inline]
    fn __read(part: Part<'t>) -> Self {
        part.many(0)
    }
}

macro_rules! tuples {
    ([$($done:tt)*]) => {};
    ([$($done:ident $number:literal)*] $next:ident $last:literal $($rest:tt)*) => {
        impl<'t, $($done: Field<'t>,)* $next: Field<'t>> Field<'t> for ($($done,)* $next,) {
            fn __read(part: Part<'t>) -> Self {
                ($(part.one($number),)* part.one($last),)
            }
        }
        tuples!([$($done $number)* $next $last] $($rest)*);
    };
}

// Rust's own traits stop at this size too.
tuples!([A 0] B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10 L 11);

/// The items of a list in a typed view, in order. It allocates nothing, and is cheap to clone.
///
/// ```
/// ll1::ll1_grammar! {
///     pub mod ast;
///     token WORD = "[a-z]+";
///     List -> "[" words:WORD* % "," "]";
/// }
/// let tree = Parser::tree("[a, b]")?;
/// let words: ll1::Items<'_, ll1::Node<'_, Rule>> = ast::List::cast(tree.root()).unwrap().words();
/// assert!(!words.is_empty());
/// assert_eq!(words.map(|word| word.text()).collect::<Vec<_>>(), ["a", "b"]);
/// # Ok::<(), ll1::Error>(())
/// ```
#[must_use = "iterators are lazy"]
pub struct Items<'t, T> {
    rest: Part<'t>,
    wanted: Wanted,
    item: PhantomData<fn() -> T>,
}

/// How the items of a list are found.
#[derive(Clone, Copy)]
enum Wanted {
    Field(u16),
    Symbol(u16),
}

impl<'t, T> Items<'t, T> {
    /// Whether no item is left.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.clone().next_part().is_none()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_part(&mut self) -> Option<Part<'t>> {
        match self.wanted {
            // Lending a copy lets the list itself stay in registers.
            Wanted::Field(field) => {
                let mut rest = self.rest;
                let found = rest.find(field);
                (self.rest.step, self.rest.children) = (rest.step, rest.children);
                found
            }
            Wanted::Symbol(symbol) => self.rest.seek(symbol),
        }
    }
}

impl<'t, T: Field<'t>> Iterator for Items<'t, T> {
    type Item = T;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next(&mut self) -> Option<T> {
        self.next_part().map(T::__read)
    }

    /// Inlined, it is known how the items are found.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fold<B, F: FnMut(B, T) -> B>(self, mut folded: B, mut add: F) -> B {
        for item in self {
            folded = add(folded, item);
        }
        folded
    }
}

impl<'t, T: Field<'t>> FusedIterator for Items<'t, T> {}

impl<T> Clone for Items<'_, T> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<'t, T: Field<'t>> PartialEq for Items<'t, T> {
    fn eq(&self, other: &Self) -> bool {
        Iterator::eq(self.clone(), other.clone())
    }
}

impl<'t, T: Field<'t>> Eq for Items<'t, T> {}

impl<'t, T: Field<'t>> Debug for Items<'t, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
