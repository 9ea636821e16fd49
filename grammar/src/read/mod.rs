//! Text in; [`Syntax`](crate::syntax::Syntax) out.

pub mod rust;
pub mod text;
