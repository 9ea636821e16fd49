//! The benchmarks' grammars, written as a user would write them.

pub mod arithmetic;
pub mod backing_up;
pub mod json;
pub mod pl0;
pub mod respelled;
