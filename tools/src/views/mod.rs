//! The tables and texts that both the command and the page show.

pub mod sets;
pub mod table;
pub mod trace;
pub mod tree;
pub mod verdict;
