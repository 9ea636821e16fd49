//! Ids, and the tables that they index.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut, Range};

use ll1_syntax::collect::CollectVec;

/// A position in one sort of [`IdVec`].
pub trait Id: Copy {
    /// The id at `index`.
    fn new(index: usize) -> Self;
    /// Its position, from 0.
    fn index(self) -> usize;
}

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl Id for $name {
            fn new(index: usize) -> Self {
                Self(index as u32)
            }

            fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids! {
    /// Names a token.
    TokenId,
    /// Names a rule.
    RuleId,
    /// Names a production.
    ProductionId,
    /// Names a sort of tree node.
    NodeId,
    /// Names an action.
    ActionId,
    /// Names a guard.
    GuardId,
    /// Names a value or a mark within one production.
    Variable,
}

/// A vector indexed by an id.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IdVec<I, T> {
    items: Vec<T>,
    id: PhantomData<I>,
}

impl<I: Id, T> IdVec<I, T> {
    /// Adds an item and gives its id.
    pub fn push(&mut self, item: T) -> I {
        self.items.push(item);
        I::new(self.items.len() - 1)
    }

    /// The number of items.
    pub fn len(&self) -> usize {
        self.items.len()
    }

    /// Whether there are no items.
    pub fn is_empty(&self) -> bool {
        self.items.is_empty()
    }

    /// Keeps only the first `len` items.
    pub fn truncate(&mut self, len: usize) {
        self.items.truncate(len);
    }

    /// Every id, in order.
    pub fn ids(&self) -> Ids<I> {
        Ids {
            indices: 0..self.items.len(),
            id: PhantomData,
        }
    }

    /// Every item, in order.
    pub fn values(&self) -> std::slice::Iter<'_, T> {
        self.items.iter()
    }

    /// Every item, in order, to change.
    pub fn values_mut(&mut self) -> std::slice::IterMut<'_, T> {
        self.items.iter_mut()
    }

    /// Every item with its id, in order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (I, &T)> + Clone {
        Entries {
            ids: self.ids(),
            table: self,
        }
    }

    /// A table with the same ids.
    pub fn map<U>(&self, mut f: impl FnMut(&T) -> U) -> IdVec<I, U> {
        let mut items = Vec::with_capacity(self.len());
        for item in &self.items {
            items.push(f(item));
        }
        IdVec {
            items,
            id: PhantomData,
        }
    }
}

impl<I: Id> IdVec<I, Vec<I>> {
    /// For each id, whether it is among `roots` or their lists lead to it.
    pub fn reachable(&self, roots: Vec<I>) -> IdVec<I, bool> {
        let mut seen = self.map(|_| false);
        let mut pending = roots;
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut seen[id], true) {
                pending.extend(&self[id]);
            }
        }
        seen
    }
}

impl<I, T> Default for IdVec<I, T> {
    fn default() -> Self {
        Self {
            items: Vec::new(),
            id: PhantomData,
        }
    }
}

impl<I, T> FromIterator<T> for IdVec<I, T> {
    fn from_iter<Items: IntoIterator<Item = T>>(items: Items) -> Self {
        Self {
            items: items.into_iter().collect_vec(),
            id: PhantomData,
        }
    }
}

impl<I: Id, T> Index<I> for IdVec<I, T> {
    type Output = T;

    fn index(&self, id: I) -> &T {
        &self.items[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for IdVec<I, T> {
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.items[id.index()]
    }
}

/// The ids of a table. This and the iterator below cost less to compile than chains of adapters.
#[derive(Clone, Debug)]
pub struct Ids<I> {
    indices: Range<usize>,
    id: PhantomData<I>,
}

impl<I: Id> Iterator for Ids<I> {
    type Item = I;

    fn next(&mut self) -> Option<I> {
        Some(I::new(self.indices.next()?))
    }
}

impl<I: Id> DoubleEndedIterator for Ids<I> {
    fn next_back(&mut self) -> Option<I> {
        Some(I::new(self.indices.next_back()?))
    }
}

struct Entries<'a, I, T> {
    ids: Ids<I>,
    table: &'a IdVec<I, T>,
}

impl<I: Id, T> Clone for Entries<'_, I, T> {
    fn clone(&self) -> Self {
        Self {
            ids: self.ids.clone(),
            table: self.table,
        }
    }
}

impl<'a, I: Id, T> Iterator for Entries<'a, I, T> {
    type Item = (I, &'a T);

    fn next(&mut self) -> Option<Self::Item> {
        let id = self.ids.next()?;
        Some((id, &self.table[id]))
    }
}

impl<I: Id, T> DoubleEndedIterator for Entries<'_, I, T> {
    fn next_back(&mut self) -> Option<Self::Item> {
        let id = self.ids.next_back()?;
        Some((id, &self.table[id]))
    }
}
