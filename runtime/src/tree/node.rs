//! One node of a tree, typed by its grammar, and the ways from it to its neighbours.

use core::fmt::{self, Display};
use core::hash::{Hash, Hasher};
use core::marker::PhantomData;
use core::ops::Range;

use super::descendants::Descendants;
use super::print::{Heading, Outline, SExpression};
use super::{Children, Class, RawNode, Visit, Walk};
use crate::names::{RuleKind, TokenKind};

/// A node of a [`Tree`](super::Tree): a rule, a token, skipped text, or a mark left by recovery.
///
/// It is a small `Copy` handle. Two are equal if they are the same node of the same tree. It
/// displays as an S-expression.
///
/// ```
/// ll1::ll1_grammar! {
///     token WORD = "[a-z]+";
///     Pairs -> Pair*;
///     Pair -> WORD "=" WORD;
/// }
/// let tree = Parser::tree("a = b  c = d")?;
/// let pair = tree.root().last_child().unwrap();
/// assert_eq!((pair.rule(), pair.span(), pair.text()), (Some(Rule::Pair), 7..12, "c = d"));
/// assert_eq!(pair.previous_sibling().unwrap().text(), "a = b");
///
/// let key = pair.first_child().unwrap();
/// assert_eq!((key.token(), key.name()), (Some(Token::WORD), Some("WORD")));
/// assert_eq!(key.next_sibling().unwrap().token(), Some(Token::Eq));
/// assert_eq!(key.parent(), Some(pair));
/// assert_eq!(key.ancestors().count(), 2);
/// # Ok::<(), ll1::Error>(())
/// ```
pub struct Node<'t, R> {
    pub(super) raw: RawNode<'t>,
    rules: PhantomData<fn() -> R>,
}

/// What a [`Node`] stands for.
///
/// ```
/// ll1::ll1_grammar! { S -> "(" x ")"; }
/// use ll1::NodeKind;
///
/// let (tree, _) = Parser::recover("( x");
/// let kinds: Vec<_> = tree.root().children().with_skipped().map(|node| node.kind()).collect();
/// assert_eq!(kinds, [
///     NodeKind::Token(Token::LParen),
///     NodeKind::Skipped,
///     NodeKind::Token(Token::x),
///     NodeKind::Missing(Token::RParen),
/// ]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NodeKind<R: RuleKind> {
    /// A rule, whose children are what it matched.
    Rule(R),
    /// A token.
    Token(R::Token),
    /// Skipped text: one match of a skip with a [name](Node::name), or else all that lies between
    /// those and the tokens. Only `with_skipped` gives these.
    Skipped,
    /// What recovery passed over, as its children.
    Error,
    /// Text that is no token, met in recovery.
    Invalid,
    /// A token that recovery assumed. It has no text.
    Missing(R::Token),
}

impl<'t, R: RuleKind> Node<'t, R> {
    pub(super) fn new(raw: RawNode<'t>) -> Self {
        Self {
            raw,
            rules: PhantomData,
        }
    }

    /// The node at `index` in the same tree.
    fn at(self, index: usize) -> Self {
        Self::new(RawNode::entry(self.raw.flat, index))
    }

    /// What it stands for.
    pub fn kind(self) -> NodeKind<R> {
        let Some(entry) = self.raw.get() else {
            return NodeKind::Skipped;
        };
        let kind = usize::from(entry.kind());
        match entry.class() {
            Class::Token => NodeKind::Token(R::Token::__from_index(kind)),
            Class::Missing => NodeKind::Missing(R::Token::__from_index(kind)),
            Class::Invalid => NodeKind::Invalid,
            Class::Error => NodeKind::Error,
            Class::Rule => {
                let rule = self.raw.flat.tables.node_rule(entry.kind());
                NodeKind::Rule(R::__from_index(usize::from(rule)))
            }
        }
    }

    /// Its rule, if it stands for one.
    pub fn rule(self) -> Option<R> {
        match self.kind() {
            NodeKind::Rule(rule) => Some(rule),
            _ => None,
        }
    }

    /// Its token, if it is one that the input has.
    pub fn token(self) -> Option<R::Token> {
        match self.kind() {
            NodeKind::Token(token) => Some(token),
            _ => None,
        }
    }

    /// The name of its rule, token or skip as the grammar writes it, with no quotes.
    pub fn name(self) -> Option<&'t str> {
        self.raw.name()
    }

    /// The `# Label` of the alternative that it matched.
    pub fn label(self) -> Option<&'t str> {
        self.raw.label()
    }

    /// Its bytes in the input: from the start of its first token to the end of its last.
    ///
    /// A node with no token has an empty span inside its parent's. The root spans the whole input.
    #[inline]
    pub fn span(self) -> Range<usize> {
        self.raw.span()
    }

    /// The input under its span.
    #[inline]
    pub fn text(self) -> &'t str {
        self.raw.text()
    }

    /// Its children, in order.
    pub fn children(self) -> Children<'t, R> {
        Children::new(self.raw)
    }

    /// Its first child.
    pub fn first_child(self) -> Option<Self> {
        self.children().next()
    }

    /// Its last child.
    pub fn last_child(self) -> Option<Self> {
        let has_children = self.raw.get()?.has_children();
        has_children.then(|| self.at(self.raw.index() - 1))
    }

    /// The node that it is a child of.
    pub fn parent(self) -> Option<Self> {
        self.raw.parent().map(Self::new)
    }

    /// Its parent, that node's parent, and so on to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Self> + Clone {
        core::iter::successors(self.parent(), |node| node.parent())
    }

    /// The next child of its parent, not counting skipped text.
    pub fn next_sibling(self) -> Option<Self> {
        let (flat, index) = (self.raw.flat, self.raw.index());
        let next = match self.raw.skipped_from() {
            Some(_) => (index < flat.entries.len()).then_some(index),
            None => flat.next_sibling(index),
        };
        Some(self.at(next?))
    }

    /// The child of its parent before it, not counting skipped text.
    pub fn previous_sibling(self) -> Option<Self> {
        let (flat, index) = (self.raw.flat, self.raw.index());
        if index == flat.entries.len() {
            return self.at(flat.root()).last_child();
        }
        Some(self.at(flat.previous_sibling(index)?))
    }

    /// This node and all below it, depth first, with a step into and out of each branch.
    pub fn walk(self) -> Walk<'t, R> {
        Walk::new(self.raw)
    }

    /// All the nodes below it, each before its children, without skipped text.
    pub fn descendants(self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
        Descendants::new(self.raw).map(move |index| self.at(index))
    }

    /// The leaves below it, with skipped text. Their texts joined are its own text.
    ///
    /// ```
    /// ll1::ll1_grammar! {
    ///     skip r"\s+|#.*";
    ///     S -> a b;
    /// }
    /// let tree = Parser::tree("a # why\nb")?;
    /// let pieces: Vec<_> = tree.root().leaves().map(|leaf| leaf.text()).collect();
    /// assert_eq!(pieces, ["a", " # why\n", "b"]);
    /// # Ok::<(), ll1::Error>(())
    /// ```
    pub fn leaves(self) -> impl Iterator<Item = Self> + Clone {
        self.walk().with_skipped().filter_map(|visit| match visit {
            Visit::Leaf(leaf) => Some(leaf),
            Visit::Enter(_) | Visit::Leave(_) => None,
        })
    }

    /// This node and all below it, one to a line, indented by depth, with their spans.
    ///
    /// ```
    /// ll1::ll1_grammar! {
    ///     token NUM = "[0-9]+";
    ///     Sum -> Term "+" Term;
    ///     Term -> NUM;
    /// }
    /// assert_eq!(Parser::tree("1 + 23")?.outline().to_string(), r#"Sum 0..6
    ///   Term 0..1
    ///     NUM "1" 0..1
    ///   "+" 2..3
    ///   Term 4..6
    ///     NUM "23" 4..6
    /// "#);
    /// # Ok::<(), ll1::Error>(())
    /// ```
    pub fn outline(self) -> impl Display + 't {
        Outline(self.raw)
    }
}

impl<R> Clone for Node<'_, R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R> Copy for Node<'_, R> {}

impl<R> PartialEq for Node<'_, R> {
    fn eq(&self, other: &Self) -> bool {
        let (this, other) = (self.raw, other.raw);
        core::ptr::eq(this.flat, other.flat) && this.position == other.position
    }
}

impl<R> Eq for Node<'_, R> {}

impl<R> Hash for Node<'_, R> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.raw.position.hash(state);
    }
}

impl<R> Display for Node<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        SExpression(self.raw).fmt(f)
    }
}

impl<R> fmt::Debug for Node<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Heading(self.raw).fmt(f)
    }
}
