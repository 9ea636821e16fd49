//! Contextual tokens, layout, and the smaller means of scanning.

/// `recover` from the first rule, with the table machine alone.
macro_rules! by_tables {
    ($text:expr) => {
        Parser::at(<Rule as ll1::RuleKind>::__from_index(0)).__recover_by_tables($text)
    };
}

mod agreement;
mod declarations;
mod interpreter;
mod layout;
mod random;
mod recipes;

use ll1_oracle::{Grammar, Size, Symbol};
