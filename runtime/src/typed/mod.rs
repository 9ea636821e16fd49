//! What a user of a generated parser calls: the table machine, with names in place of numbers.
//!
//! The generated methods are one line each, and call [`Entry`]. That is generic only so far as to
//! type its results: the work is in `run`, which is compiled once for all grammars.

mod ahead;
mod descend;
mod entry;
mod extern_tokens;
mod grammar;
mod grid;
mod language;
mod predict;
mod push;
mod recover_value;
mod run;
mod trace;

pub use ahead::{Ahead, ask};
pub use descend::{holds, holds_of_tokens, parse, parse_tokens};
pub use entry::{Entry, entry};
pub use extern_tokens::{SpannedToken, Tokens};
pub use grammar::{Grammar, Nonterminal, Production, Symbol, TokenSet, grammar};
pub use language::{Extern, Language, NO_TABLES, Textual};
pub use predict::{PredictTable, predict_table};
pub use push::{Event, PushParser};
pub use recover_value::{
    RecoverOptions, RepairedTokens, note_failure, recover_value, recover_value_tokens, stand_in,
};
pub use trace::{Action, Derivation, Step, Trace};
