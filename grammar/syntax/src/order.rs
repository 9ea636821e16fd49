//! Sorts slices stably, with one sort that is compiled once for all types and keys.
//!
//! The standard sorts are compiled anew for each closure, and every user of the macro builds this
//! crate unoptimised: fifty of them took a tenth of that time. `clippy.toml` keeps them out.

use crate::collect::CollectVec;
use std::cmp::Ordering;

/// Sorting that costs little to compile.
pub trait OrderBy<T> {
    /// As `sort_by_key`.
    fn order_by<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.order_with(&|one, other| key(one).cmp(&key(other)));
    }

    /// As `sort_by`.
    fn order_with(&mut self, compare: &dyn Fn(&T, &T) -> Ordering);
}

impl<T> OrderBy<T> for [T] {
    fn order_with(&mut self, compare: &dyn Fn(&T, &T) -> Ordering) {
        for (one, other) in swaps(self.len(), &|one, other| compare(&self[one], &self[other])) {
            self.swap(one, other);
        }
    }
}

/// `items` in order, each once. It stands in for a `BTreeSet`, which costs as much to compile.
pub fn distinct<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.order_with(&T::cmp);
    items.dedup();
    items
}

/// The exchanges that sort `len` items, which `compare` knows by their present positions.
#[allow(clippy::disallowed_methods)]
fn swaps(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<(usize, usize)> {
    let mut sources = (0..len).collect_vec();
    sources.sort_by(|&one, &other| compare(one, other));
    let mut swaps = Vec::new();
    for start in 0..len {
        // Round a cycle of the permutation, each exchange puts one item in its place.
        let mut index = start;
        while sources[index] != start && sources[index] != index {
            let source = std::mem::replace(&mut sources[index], index);
            swaps.push((index, source));
            index = source;
        }
        sources[index] = index;
    }
    swaps
}

#[test]
#[allow(clippy::disallowed_methods)]
fn the_order_is_that_of_the_standard_stable_sort() {
    let mut rng = fastrand::Rng::with_seed(0);
    for len in 0..200 {
        let mut ours: Vec<_> = (0..len % 50).map(|index| (rng.u8(..9), index)).collect();
        let mut theirs = ours.clone();
        ours.order_by(|item| item.0);
        theirs.sort_by_key(|item| item.0);
        assert_eq!(ours, theirs);
    }
}
