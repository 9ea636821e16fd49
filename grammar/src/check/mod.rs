//! An analysed grammar in; what is wrong with it out.

mod conflict;

pub use self::conflict::{Conflict, ConflictKind, conflicts};
