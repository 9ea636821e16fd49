//! Says in one line what was read, so that a wrong reading shows at a glance.

use ll1_analysis::model::{RuleKind, Symbol};

use crate::load::Loaded;
use crate::render::counted;

/// The most stretches of left-out lines that are listed.
const MAX_STRETCHES: usize = 6;

/// The notation, the start rule, the size of the grammar as written, and the lines left out.
pub fn summary(loaded: &Loaded) -> String {
    let (syntax, grammar) = (&loaded.syntax, &loaded.analysis.written.grammar);
    let notation = match (loaded.origin.format, syntax.style.notation) {
        (Some(format), _) => format.to_owned(),
        (None, Some(notation)) => format!("{} notation", notation.name()),
        (None, None) => "the macro's token form".to_owned(),
    };
    let kinds = grammar.rules.values().map(|rule| rule.kind);
    let nonterminals = kinds.filter(|&kind| RuleKind::is_named(kind)).count();
    let mut is_used = grammar.tokens.map(|_| false);
    for production in grammar.productions.values() {
        for &symbol in &production.symbols {
            if let Symbol::Token(token) = symbol {
                is_used[token] = token != grammar.end();
            }
        }
    }
    let terminals = is_used.values().filter(|&&is_used| is_used).count();
    let productions = syntax.rules.iter().map(|rule| rule.alternatives.len());
    format!(
        "read as {notation}: start `{}`, {}, {}, {}{}",
        grammar.rules[grammar.start()].name,
        counted(nonterminals, "nonterminal"),
        counted(terminals, "terminal"),
        counted(productions.sum(), "production"),
        left_out(&loaded.origin.left_out),
    )
}

fn left_out(stretches: &[(usize, usize)]) -> String {
    let noun = match stretches {
        [] => return String::new(),
        [(first, last)] if first == last => "line",
        _ => "lines",
    };
    let show = |&(first, last): &(usize, usize)| match first == last {
        true => first.to_string(),
        false => format!("{first}-{last}"),
    };
    let mut shown: Vec<_> = stretches.iter().take(MAX_STRETCHES).map(show).collect();
    if stretches.len() > MAX_STRETCHES {
        shown.push("and more".to_owned());
    }
    format!(
        "; left out the prose or code on {noun} {}",
        shown.join(", ")
    )
}
