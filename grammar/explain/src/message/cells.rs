//! Names the conflicting cells that an error stands for, so that a reader of the table can match
//! each one to an error.

use ll1_analysis::model::{RuleId, TokenId, TokenSet};
use ll1_syntax::order::distinct;

use crate::prose::wrap;
use crate::words::Words;

/// The most rules that are named.
const MAX_RULES: usize = 6;

/// A note on `cells`, if there are any. `also` is for an error that is a conflict itself.
pub(crate) fn note(words: &Words<'_>, cells: &[(RuleId, TokenId)], also: bool) -> Option<String> {
    let mut owners = Vec::new();
    for &(rule, _) in cells {
        owners.push(words.owner(rule));
    }
    let owners = distinct(owners);
    let (mut rows, mut count) = (Vec::new(), 0);
    for &owner in owners.iter().take(MAX_RULES) {
        let mut tokens = TokenSet::default();
        for &(rule, token) in cells {
            if words.owner(rule) == owner {
                tokens.insert(token);
            }
        }
        count += tokens.len();
        rows.push(format!(
            "in {} on {}",
            words.rule(owner),
            words.tokens(&tokens)
        ));
    }
    if owners.len() > MAX_RULES {
        let (others, noun) = (owners.len() - MAX_RULES + 1, words.rule_noun());
        rows[MAX_RULES - 1] = format!("in {others} more {noun}s");
    }
    let mut all = rows.pop()?;
    if !rows.is_empty() {
        all = format!("{}, and {all}", rows.join(", "));
    }
    let also = if also { "also " } else { "" };
    let noun = if count == 1 { "conflict" } else { "conflicts" };
    Some(wrap(&format!(
        "this error {also}stands for the {noun} {all}"
    )))
}
