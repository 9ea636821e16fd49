//! Text in; [`Syntax`](crate::syntax::Syntax) out.

pub mod text;
