//! The tables and texts that both the command and the page show.

pub mod pseudocode;
pub mod sets;
pub mod summary;
pub mod table;
pub mod trace;
pub mod tree;
pub mod verdict;
