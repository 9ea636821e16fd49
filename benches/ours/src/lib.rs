//! The benchmarks' grammars, written as a user would write them.

pub mod arithmetic;
pub mod backing_up;
pub mod csv;
pub mod graphql;
pub mod indented;
pub mod json;
pub mod lua;
pub mod pl0;
pub mod respelled;
pub mod toml;

/// The tree that `recover` gave, if it found no error.
pub fn valid<T>((tree, errors): (T, Vec<ll1::Error>)) -> Option<T> {
    errors.is_empty().then_some(tree)
}
