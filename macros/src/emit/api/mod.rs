//! The context in; the items that a user names and calls out.

mod enums;
mod language;
mod methods;
pub mod outside;

pub use enums::enums;
pub use language::language;
pub use methods::methods;
