//! Writes the items that a user names and calls.

mod enums;
mod language;
mod methods;

pub use enums::enums;
pub use language::language;
pub use methods::methods;
