//! Run-time support for parsers made by `ll1_grammar!`. Use it through the `ll1` crate.

#![no_std]

extern crate alloc;

#[doc(hidden)]
pub mod scan;

pub mod error;

pub mod names;

pub mod tree;
