//! Writes the heading, labels, notes and evidence of each kind of problem.

pub(crate) mod cells;
pub(crate) mod conflict;
mod evidence;
pub(crate) mod preference;
mod reason;
pub(crate) mod recursion;
pub(crate) mod rules;
