//! A stack whose copies share their symbols, so that every step can keep its own.

#[cfg(not(target_has_atomic = "ptr"))]
use alloc::rc::Rc as Shared;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc as Shared;
use core::fmt;

use crate::tables::Symbol;

#[derive(Clone, Default)]
pub(super) struct Pending {
    top: Option<Shared<Link>>,
    height: usize,
}

struct Link {
    symbol: Symbol,
    below: Option<Shared<Link>>,
}

impl Pending {
    pub fn push(&mut self, symbol: Symbol) {
        let below = self.top.take();
        self.top = Some(Shared::new(Link { symbol, below }));
        self.height += 1;
    }

    pub fn pop(&mut self) {
        if let Some(top) = self.top.take() {
            self.top.clone_from(&top.below);
            self.height -= 1;
        }
    }

    pub fn iter(&self) -> Iter<'_> {
        Iter {
            next: self.top.as_deref(),
            height: self.height,
        }
    }
}

/// Unlinks one symbol at a time: the derived drop would recurse once for each.
impl Drop for Link {
    fn drop(&mut self) {
        let mut next = self.below.take();
        while let Some(mut link) = next.and_then(Shared::into_inner) {
            next = link.below.take();
        }
    }
}

impl fmt::Debug for Pending {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

#[derive(Clone)]
pub(super) struct Iter<'a> {
    next: Option<&'a Link>,
    height: usize,
}

impl Iterator for Iter<'_> {
    type Item = Symbol;

    fn next(&mut self) -> Option<Symbol> {
        let link = self.next?;
        self.next = link.below.as_deref();
        self.height -= 1;
        Some(link.symbol)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.height, Some(self.height))
    }
}

impl ExactSizeIterator for Iter<'_> {}
