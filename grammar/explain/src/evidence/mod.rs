//! Searches a table for evidence: chains of reasons, example sentences, verdicts and lost input.
//!
//! Every search is bounded by steps and not by the clock, so its answer is the same on every
//! machine, and none of them recurses on the grammar.

mod ambiguity;
mod contexts;
mod example;
mod lookahead;
mod loss;
mod parser;
mod sentences;
mod shortest;
mod survey;
mod tree;
mod verdict;
pub mod why;

pub use self::ambiguity::{Ambiguity, MAX_DERIVATION};
pub use self::example::{Example, Excerpt, MAX_EXAMPLE};
pub use self::lookahead::MAX_LOOKAHEAD;
pub use self::loss::MAX_DRAFTS;
pub use self::parser::Parser;
pub use self::shortest::Shortest;
pub use self::survey::Survey;
pub use self::tree::{Piece, Tree};
pub use self::verdict::{Examined, Examiner, MAX_SEARCH, MAX_SEARCHES, Verdict};

pub(crate) use self::loss::{Loss, LossSearch, same_tokens};
pub(crate) use self::parser::Prediction;
