//! Collects an iterator into a vector, at little cost to compile.
//!
//! The standard `collect` instantiates a dozen functions for each chain of adapters, to reserve
//! room ahead. Every user of the macro builds these crates unoptimised, and pays for them all.

/// Collecting that costs little to compile.
pub trait CollectVec: Iterator + Sized {
    /// As `collect::<Vec<_>>()`.
    fn collect_vec(self) -> Vec<Self::Item> {
        let mut items = Vec::new();
        for item in self {
            items.push(item);
        }
        items
    }
}

impl<I: Iterator> CollectVec for I {}
