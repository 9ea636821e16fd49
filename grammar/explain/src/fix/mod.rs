//! Finds the best way to fix a conflict or a left recursion.
//!
//! Each remedy makes a [proposal]: a changed grammar, with the edits that lead to it. The [fixer]
//! tries the remedies in order, and offers the first that passes its [trial]. If none does, the
//! advice is in words only.

mod attributes;
mod fixer;
mod guard;
mod operators;
mod paste;
mod proposal;
mod separator;
mod trial;

pub(crate) use self::fixer::Fixer;
pub(crate) use self::proposal::Fix;
pub use self::trial::MAX_TRIAL_WORK;
