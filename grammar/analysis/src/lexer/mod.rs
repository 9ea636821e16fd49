//! A grammar's literals and patterns in, one minimal automaton out.
//!
//! ```text
//! pattern ─ nfa ─ alphabet ─ subsets ─ minimise ─ encode
//! ```
//!
//! The automaton reads classes of characters, not bytes, so `\p{L}+` has two states. The longest
//! match wins; on a tie a literal, then the earlier declaration.

mod alphabet;
mod encode;
mod keywords;
mod minimise;
mod nfa;
mod pattern;
mod subsets;

pub use alphabet::{Alphabet, Class};
pub use keywords::Keyword;

use ll1_syntax::diagnostic::{Diagnostic, Kind};
use ll1_syntax::order::distinct;
use ll1_syntax::{Code, Syntax};
use pattern::Pattern;
use subsets::Subsets;

use crate::model::{Grammar, TokenId};

/// The most states that the declared patterns may need together. It bounds the time that a
/// pattern such as `(a|b)*a(a|b){30}` takes to refuse.
pub const MAX_PATTERN_STATES: usize = 10_000;

/// The most states with the literals added, so that a state's number fits 16 bits.
pub const MAX_STATES: usize = 60_000;

/// The most states times classes of characters, which is the size of the encoded table.
pub const MAX_CELLS: usize = 16_000_000;

/// The most characters and operators in one pattern, once its counted repetitions are written out.
pub const MAX_PATTERN_SIZE: usize = 50_000;

/// The most groups, classes and repetitions within one another in a pattern.
pub const MAX_PATTERN_DEPTH: u32 = 100;

/// How to find a grammar's tokens in text.
#[derive(Clone, Debug)]
pub struct Lexer {
    /// The classes of characters that the states tell apart.
    pub alphabet: Alphabet,
    /// The start state, which never accepts, and then the others. Each of those leads to a match.
    pub states: Vec<State>,
    /// The literals that are looked up after a pattern's match, in order of their text.
    pub keywords: Vec<Keyword>,
    /// The `then` functions, in written order.
    pub thens: Vec<Code>,
    /// Whether keywords match in either ASCII case.
    pub ignore_case: bool,
    /// The end of input.
    pub end: TokenId,
}

/// A state of the automaton.
#[derive(Clone, Debug)]
pub struct State {
    /// The position in [`Lexer::states`] of the state after each class that has one, by class.
    pub edges: Vec<(Class, usize)>,
    /// What a match that ends here is.
    pub accept: Option<Accept>,
}

/// What a match is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Accept {
    /// The token; `None` for skipped text.
    pub token: Option<TokenId>,
    /// The position in [`Lexer::thens`] of the function that gives its length.
    pub then: Option<usize>,
    /// Whether it is another token if its text is among [`Lexer::keywords`].
    pub keywords: bool,
}

impl Lexer {
    /// Builds the lexer, unless a token is in error or the grammar has an `extern token` block.
    pub fn new(syntax: &Syntax, grammar: &Grammar) -> (Option<Self>, Vec<Diagnostic>) {
        let mut diagnostics = Vec::new();
        if syntax.extern_tokens.is_some() {
            return (None, diagnostics);
        }
        let lexer = Self::build(syntax, grammar, &mut diagnostics)
            .map_err(|too_large| diagnostics.push(*too_large))
            .ok();
        (lexer.filter(|_| diagnostics.is_empty()), diagnostics)
    }

    fn build(
        syntax: &Syntax,
        grammar: &Grammar,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Self, Box<Diagnostic>> {
        let ignore_case = syntax.options.ignore_case;
        let mut patterns = pattern::literals(syntax, grammar, diagnostics);
        let (mut declared, thens) = pattern::declared(syntax, grammar, diagnostics);
        let alone = Subsets::new(&declared, MAX_PATTERN_STATES)?;
        let keywords = keywords::extract(&mut patterns, &mut declared, &alone, ignore_case);
        patterns.append(&mut declared);
        let subsets = Subsets::new(&patterns, MAX_STATES)?;
        diagnostics.extend(losers(&patterns, &subsets));
        let states = subsets.states.into_iter().map(|subset| State {
            edges: subset.edges,
            accept: subset.matches.first().map(|&won| patterns[won].accept),
        });
        Ok(Self {
            states: minimise::minimise(&states.collect::<Vec<_>>()),
            alphabet: subsets.alphabet,
            keywords,
            thens,
            ignore_case,
            end: grammar.end(),
        })
    }
}

/// An error for each pattern that is the first match of no text.
fn losers(patterns: &[Pattern], subsets: &Subsets) -> Vec<Diagnostic> {
    let mut winners = vec![Vec::new(); patterns.len()];
    for subset in &subsets.states {
        for &matched in &subset.matches {
            winners[matched].push(subset.matches[0]);
        }
    }
    let mut diagnostics = Vec::new();
    for (index, (pattern, winners)) in patterns.iter().zip(winners).enumerate() {
        if !pattern.implicit && !winners.contains(&index) {
            let winners = distinct(winners);
            let rivals: Vec<_> = winners.iter().map(|&rival| &patterns[rival]).collect();
            diagnostics.push(never_wins(pattern, &rivals));
        }
    }
    diagnostics
}

fn never_wins(pattern: &Pattern, rivals: &[&Pattern]) -> Diagnostic {
    const SHOWN: usize = 4;
    let error = |message| Diagnostic::error(Kind::Token, pattern.span, message);
    let name = &pattern.name;
    let others = match rivals {
        [] => return error(format!("{name} matches no text at all")),
        [rival] => rival.name.clone(),
        [first, second] => format!("{} or {}", first.name, second.name),
        _ => format!("one of {} others", rivals.len()),
    };
    let mut diagnostic = error(format!(
        "{name} can never win: whatever it matches is taken by {others}"
    ));
    for rival in rivals.iter().take(SHOWN) {
        diagnostic = diagnostic.related(rival.span, "this wins the tie");
    }
    if pattern.literal.is_some() {
        return diagnostic.help("with `ignore_case` these are one token, so spell them alike");
    }
    diagnostic =
        diagnostic.note("the longest match wins; on a tie a literal, then the earlier declaration");
    if rivals.iter().any(|rival| rival.literal.is_none()) {
        diagnostic.help("declare the narrower pattern first")
    } else {
        diagnostic.help("use either the literal or the pattern throughout")
    }
}
