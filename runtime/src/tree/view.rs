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
//! The macro works out every choice, so reading a field never backtracks or allocates.

use core::fmt::{self, Debug};
use core::iter::FusedIterator;
use core::marker::PhantomData;

use super::{Class, Node, RawNode};
use crate::names::RuleKind;

/// What a [`Step::Look`] sees after the last child.
const NO_CHILD: u16 = u16::MAX;

/// How many views deep `Debug` prints, unless the format has a precision. It recurses, and a tree
/// may be as deep as its text is long.
const DEBUG_DEPTH: usize = 64;

/// The shape of one sort of node. A grammar's shapes are indexed by the number of the sort.
#[derive(Debug)]
pub struct Shape {
    /// What a [`Step::Look`] sees in such a node. In a token it sees the token's number.
    pub symbol: u16,
    /// The number of its variant in the rule's `kind()`.
    pub variant: u16,
    /// Its program. There is none for the node that stands for a wholly missing rule.
    pub steps: &'static [Step],
}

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
    /// Empty if the part is missing.
    steps: &'static [Step],
    /// The index of the next child, and the index after the node's last descendant.
    child: u32,
    limit: u32,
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
        let (node, inside) = (node.raw, node.raw.inside());
        let mut part = Self {
            node,
            shapes,
            steps: &[],
            child: inside.start as u32,
            limit: inside.end as u32,
            scope: 0,
            step: 0,
            end: u16::MAX,
        };
        if let Some(shape) = part.shape() {
            part.steps = shape.steps;
        }
        part
    }

    /// The number of the node's variant, unless the node [is missing](Self::is_missing).
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn variant(self) -> Option<u16> {
        let first = self.node.flat.entries.get(self.child as usize);
        let is_whole = self.child < self.limit
            && first.is_some_and(|first| matches!(first.class, Class::Token | Class::Rule));
        if !is_whole && self.is_missing() {
            return None;
        }
        Some(self.shape()?.variant)
    }

    /// Whether the node is seen as one of `symbols`.
    pub fn is_one_of(self, symbols: &[u16]) -> bool {
        self.shape()
            .is_some_and(|shape| symbols.contains(&shape.symbol))
    }

    /// Whether recovery made the node up: it has children, and each is a missing token.
    pub fn is_missing(self) -> bool {
        let mut from = self.child as usize;
        let mut is_missing = self.steps.is_empty();
        while let Some(child) = self.child_from(from) {
            if self.node.flat.entries[child].class != Class::Missing {
                return false;
            }
            (from, is_missing) = (child + 1, true);
        }
        is_missing
    }

    /// The value of a field that always has one.
    #[inline]
    pub fn one<T: Field<'t>>(mut self, field: u16) -> T {
        let missing = Self { steps: &[], ..self };
        T::__read(self.find(field).unwrap_or(missing))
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
            field,
            item: PhantomData,
        }
    }

    #[inline]
    fn shape(self) -> Option<&'static Shape> {
        let entry = self.node.get().filter(|entry| entry.class == Class::Rule)?;
        self.shapes.get(usize::from(entry.kind))
    }

    /// The first child at or after `index` that the rule accounts for.
    #[inline]
    fn child_from(self, mut index: usize) -> Option<usize> {
        let (flat, end) = (self.node.flat, self.limit as usize);
        while index < end {
            let class = flat.entries[index].class;
            if matches!(class, Class::Token | Class::Rule | Class::Missing) {
                return Some(index);
            }
            index = flat.after(index);
        }
        None
    }

    #[inline]
    fn symbol(self, child: usize) -> u16 {
        let entry = self.node.flat.entries[child];
        match entry.class {
            Class::Rule => self.shapes[usize::from(entry.kind)].symbol,
            _ => entry.kind,
        }
    }

    /// Goes on to the next value of `wanted`, and gives it. Each field has its own copy of the loop,
    /// whose branches the processor then predicts.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find(&mut self, wanted: u16) -> Option<Self> {
        while self.step != self.end {
            self.step = match *self.steps.get(usize::from(self.step))? {
                Step::Take => {
                    let child = self.child_from(self.child as usize)?;
                    self.child = self.node.flat.after(child) as u32;
                    self.step + 1
                }
                Step::Bind { scope, field, end } if (scope, field) == (self.scope, wanted) => {
                    self.step += 1;
                    let scope = self.step;
                    return Some(Self {
                        scope,
                        end,
                        ..*self
                    });
                }
                Step::Bind { .. } => self.step + 1,
                _ => self.choose()?,
            };
        }
        None
    }

    /// The next step that is no jump or look, unless the alternative ends first.
    #[inline(never)]
    fn choose(&self) -> Option<u16> {
        let (mut step, mut seen) = (self.step, None);
        while step != self.end {
            step = match *self.steps.get(usize::from(step))? {
                Step::Jump(step) => step,
                Step::Look {
                    further,
                    arms,
                    otherwise,
                } => {
                    let from = if further {
                        self.node.flat.after(seen?)
                    } else {
                        self.child as usize
                    };
                    seen = self.child_from(from);
                    let symbol = seen.map_or(NO_CHILD, |child| self.symbol(child));
                    let arm = arms.iter().find(|arm| arm.0 == symbol);
                    arm.map_or(otherwise, |arm| arm.1)
                }
                Step::Stop => return None,
                Step::Take | Step::Bind { .. } => return Some(step),
            };
        }
        None
    }
}

/// In a rule that is wholly missing, its one missing token stands for each required part.
impl<'t, R: RuleKind> Field<'t> for Node<'t, R> {
    #[inline]
    fn __read(part: Part<'t>) -> Self {
        Self::new(match part.child_from(part.child as usize) {
            Some(child) => RawNode::entry(part.node.flat, child),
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
    field: u16,
    item: PhantomData<fn() -> T>,
}

impl<T> Items<'_, T> {
    /// Whether no item is left.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        let mut rest = self.rest;
        rest.find(self.field).is_none()
    }
}

impl<'t, T: Field<'t>> Iterator for Items<'t, T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        self.rest.find(self.field).map(T::__read)
    }
}

impl<'t, T: Field<'t>> FusedIterator for Items<'t, T> {}

impl<T> Clone for Items<'_, T> {
    fn clone(&self) -> Self {
        self.rest.many(self.field)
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

/// Prints the view of a rule with several alternatives: `Rule::Variant { … }`.
pub fn debug_kind(f: &mut fmt::Formatter<'_>, rule: &str, kind: &dyn Debug) -> fmt::Result {
    debug_deeper(f, rule, "::", kind)
}

/// Prints the view of a rule with one alternative: `Rule { … }`, or with no field, `Rule("text")`.
pub fn debug_fields(
    f: &mut fmt::Formatter<'_>,
    rule: &str,
    text: &str,
    fields: &[(&str, &dyn Debug)],
) -> fmt::Result {
    struct Fields<'a>(&'a [(&'a str, &'a dyn Debug)]);

    impl Debug for Fields<'_> {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            let mut fields = f.debug_struct("");
            for (name, value) in self.0 {
                fields.field(name, value);
            }
            fields.finish()
        }
    }

    if fields.is_empty() {
        return write!(f, "{rule}({text:?})");
    }
    debug_deeper(f, rule, "", &Fields(fields))
}

/// The depth that is left travels as the format's precision, which derived code passes on.
fn debug_deeper(
    f: &mut fmt::Formatter<'_>,
    rule: &str,
    joint: &str,
    inside: &dyn Debug,
) -> fmt::Result {
    match f.precision().unwrap_or(DEBUG_DEPTH).checked_sub(1) {
        None => write!(f, "{rule} {{ .. }}"),
        Some(depth) if f.alternate() => write!(f, "{rule}{joint}{inside:#.depth$?}"),
        Some(depth) => write!(f, "{rule}{joint}{inside:.depth$?}"),
    }
}
