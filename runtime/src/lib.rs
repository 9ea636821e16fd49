//! Run-time support for parsers made by `ll1_grammar!`.
//!
//! Use it through the `ll1` crate. What that crate does not re-export may change in any release.

#![no_std]

extern crate alloc;

pub mod error;
pub mod names;
pub mod tree;
pub mod typed;

mod escape;
#[cfg(feature = "serde")]
mod serialize;
mod token_bits;

#[doc(hidden)]
pub mod accepts;
#[doc(hidden)]
pub mod descent;
#[doc(hidden)]
pub mod machine;
#[doc(hidden)]
pub mod push;
#[doc(hidden)]
pub mod recover;
#[doc(hidden)]
pub mod scan;
#[doc(hidden)]
pub mod tables;
#[doc(hidden)]
pub mod trace;

/// Tells the optimiser to lay aside the code that calls it.
#[cold]
#[inline]
fn rarely() {}
