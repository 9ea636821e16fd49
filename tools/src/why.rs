//! Says why a member is in nullable, FIRST, FOLLOW or SELECT, as a chain of productions.
//!
//! Each function gives `None` if the member is not in the set. Error messages need two of them, so
//! those are in `ll1-explain`; the rest is here, where users of the macro do not compile it.

use std::collections::VecDeque;

use ll1_analysis::model::{Grammar, ProductionId, RuleId, TokenId};
use ll1_analysis::position::Position;
use ll1_analysis::table::Table;
use ll1_explain::evidence::Shortest;
pub use ll1_explain::evidence::why::{Link, follow, select};
use ll1_explain::evidence::why::{leading, starts};
use ll1_syntax::source::Span;

/// Why `rule` derives ε: one of its productions, then one for each rule that those mention.
pub fn nullable(table: &Table, rule: RuleId) -> Option<Vec<Link>> {
    let grammar = &table.grammar;
    let shortest = table.sets.nullable[rule].then(|| Shortest::new(grammar))?;
    let mut seen = grammar.rules.map(|_| false);
    let (mut chain, mut queue) = (Vec::new(), VecDeque::from([rule]));
    while let Some(rule) = queue.pop_front() {
        if !std::mem::replace(&mut seen[rule], true) {
            let production = shortest.production(rule)?;
            chain.push(Link::Empty(production));
            queue.extend(grammar.productions[production].rules());
        }
    }
    Some(chain)
}

/// Why `token` is in FIRST of `rule`.
pub fn first(table: &Table, rule: RuleId, token: TokenId) -> Option<Vec<Link>> {
    let mut positions = Vec::new();
    for &id in &table.grammar.rules[rule].productions {
        positions.append(&mut leading(table, id, 0));
    }
    starts(table, &positions, token)
}

/// Shows a [`Link`] to a reader.
pub trait Describe {
    /// Where to see it in the grammar's text.
    fn span(self, grammar: &Grammar) -> Span;

    /// The link in words, with its production: ``"`T` can end `E`, in `E -> T E'`"``.
    fn describe(self, grammar: &Grammar) -> String;
}

impl Describe for Link {
    fn span(self, grammar: &Grammar) -> Span {
        match self {
            Self::Starts(position) | Self::Ends(position) => position.span(grammar),
            Self::Precedes(position, next) => position.span(grammar).to(next.span(grammar)),
            Self::Empty(production) => grammar.productions[production].span,
            Self::Entry(rule) => grammar.rules[rule].span,
        }
    }

    fn describe(self, grammar: &Grammar) -> String {
        let symbol = |position: Position| grammar.name(position.symbol(grammar));
        let rule = |id: ProductionId| &grammar.rules[grammar.productions[id].rule].name;
        let (fact, id) = match self {
            Self::Starts(at) => (
                format!("`{}` can start with `{}`", rule(at.production), symbol(at)),
                at.production,
            ),
            Self::Ends(at) => (
                format!("`{}` can end `{}`", symbol(at), rule(at.production)),
                at.production,
            ),
            Self::Precedes(at, next) => (
                format!(
                    "`{}` can come straight before `{}`",
                    symbol(at),
                    symbol(next)
                ),
                at.production,
            ),
            Self::Empty(id) => (format!("`{}` can be empty", rule(id)), id),
            Self::Entry(rule) => {
                return format!(
                    "parsing starts at `{}`, so the end of input follows it",
                    grammar.rules[rule].name
                );
            }
        };
        let names: Vec<_> = grammar.productions[id]
            .symbols
            .iter()
            .map(|&symbol| grammar.name(symbol))
            .collect();
        let right = if names.is_empty() {
            "ε".to_owned()
        } else {
            names.join(" ")
        };
        format!("{fact}, in `{} -> {right}`", rule(id))
    }
}
