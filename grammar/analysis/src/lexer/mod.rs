//! Makes the automata that find a grammar's tokens.
//!
//! ```text
//! fragments ─ regex ─ pattern ─ nfa ─ alphabet ─ subsets ─ minimise ─ encode
//! ```
//!
//! An automaton reads classes of characters, not bytes, so `\p{L}+` has two states. One holds all
//! the ordinary tokens and the skips. There the longest match wins; on a tie a literal, then the
//! earlier declaration. Each contextual token has an automaton of its own (`context`). `ties` and
//! `shadowed` report tokens that others keep from being found.

mod alphabet;
mod context;
mod encode;
mod fragments;
mod keywords;
mod minimise;
mod neighbours;
mod nfa;
mod pattern;
mod regex;
mod shadowed;
mod subsets;
mod ties;

use ll1_syntax::diagnostic::Diagnostic;
use ll1_syntax::{Code, Syntax};
use regex_syntax::hir::{Dot, Hir};

pub use self::alphabet::{Alphabet, Class};
pub use self::context::{Contender, Layout, Role};
pub use self::encode::first_byte;
pub use self::keywords::Keyword;

use self::context::Roles;
use self::neighbours::Neighbours;
use self::pattern::{Pattern, Patterns};
use self::subsets::Subsets;
use crate::model::TokenId;
use crate::table::Table;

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
    /// Whether some literals also match in a form that is not their name.
    pub folds_literals: bool,
    /// The end of input.
    pub end: TokenId,
    /// The names of the skips that have one, in written order.
    pub skip_names: Vec<String>,
    /// What the matches that depend on the following text test.
    pub conditions: Vec<Condition>,
    /// The automata that the conditions run on the following text.
    pub lookaheads: Vec<Lexer>,
    /// The contextual tokens and the ordinary ones that they meet, in the order that settles ties.
    pub contenders: Vec<Contender>,
    /// The tokens that are made from line ends and indentation.
    pub layout: Option<Layout>,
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
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Accept {
    /// The token; `None` for skipped text.
    pub token: Option<TokenId>,
    /// The position in [`Lexer::thens`] of the function that gives its length.
    pub then: Option<usize>,
    /// Whether it is another token if its text is among [`Lexer::keywords`].
    pub keywords: bool,
    /// The position in [`Lexer::skip_names`] of its name.
    pub skip_name: Option<usize>,
    /// The position in [`Lexer::conditions`] of what may keep it from counting.
    pub condition: Option<usize>,
}

/// A match does not count if the text after it starts in a certain way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Condition {
    /// The position in [`Lexer::lookaheads`] of what may not follow.
    pub lookahead: usize,
    /// What the same text is then, if anything.
    pub otherwise: Option<Accept>,
}

/// The error of an automaton that is past a limit.
type TooLarge = Box<Diagnostic>;

impl Lexer {
    /// Builds the lexer of the grammar as `written`, unless a token is in error or the grammar has
    /// an `extern token` block.
    pub fn new(syntax: &Syntax, written: &Table) -> (Option<Self>, Vec<Diagnostic>) {
        let mut diagnostics = Vec::new();
        if syntax.extern_tokens.is_some() {
            return (None, diagnostics);
        }
        let lexer = Self::build(syntax, written, &mut diagnostics)
            .map_err(|too_large| diagnostics.push(*too_large))
            .ok();
        let is_sound = !diagnostics.iter().any(Diagnostic::is_error);
        (lexer.filter(|_| is_sound), diagnostics)
    }

    /// Whether the next token depends on more than the text that it is made of.
    pub fn needs_context(&self) -> bool {
        !self.contenders.is_empty() || self.layout.is_some()
    }

    /// The position of `token` among the [`contenders`](Self::contenders), unless it is ordinary.
    pub fn contextual(&self, token: TokenId) -> Option<usize> {
        let is_it =
            |contender: &Contender| contender.token == token && contender.role != Role::Ordinary;
        self.contenders.iter().position(is_it)
    }

    fn build(
        syntax: &Syntax,
        written: &Table,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Self, TooLarge> {
        let (grammar, ignore_case) = (&written.grammar, syntax.options.ignore_case);
        let patterns = Patterns::new(syntax, grammar, diagnostics);
        let roles = Roles::new(syntax, grammar, diagnostics);
        let layout = Layout::new(syntax, grammar, diagnostics);
        let (mut ordinary, mut declared) = (Vec::new(), Vec::new());
        for pattern in &patterns.list {
            match (roles.of(pattern), &pattern.literal) {
                (Role::Ordinary, Some(_)) => ordinary.push(pattern.clone()),
                (Role::Ordinary, None) => declared.push(pattern.clone()),
                _ => {}
            }
        }
        let alone = Subsets::new(&declared, MAX_PATTERN_STATES)?;
        let keywords = keywords::extract(&mut ordinary, &mut declared, &alone, syntax);
        ordinary.append(&mut declared);
        let subsets = Subsets::new(&ordinary, MAX_STATES)?;
        let neighbours = Neighbours::new(written);
        ties::check(&ordinary, &subsets, &neighbours, diagnostics);

        let mut contenders = Vec::new();
        if roles.has_contextual() || !shadowed::is_ruled_out(&ordinary, &subsets) {
            let ranked = roles.rank(&patterns.list);
            match Subsets::new(&ranked, MAX_STATES) {
                Ok(all) => {
                    contenders = roles.contenders(&ranked, &all, &neighbours)?;
                    if !diagnostics.iter().any(Diagnostic::is_error) {
                        shadowed::check(&ranked, &all, &roles, &neighbours, diagnostics);
                    }
                }
                Err(too_large) if roles.has_contextual() => return Err(too_large),
                Err(_) => {}
            }
        }
        Ok(Self {
            keywords,
            thens: patterns.thens,
            ignore_case,
            folds_literals: !syntax.options.folded.is_empty(),
            skip_names: patterns.skip_names,
            contenders,
            layout,
            ..Self::automaton(&ordinary, subsets, grammar.end())?
        })
    }

    /// The automaton of one pattern.
    fn alone(pattern: &Pattern, end: TokenId) -> Result<Self, TooLarge> {
        let patterns = std::slice::from_ref(pattern);
        Self::automaton(patterns, Subsets::new(patterns, MAX_STATES)?, end)
    }

    /// The smallest automaton that matches as `subsets`, which was made from `patterns`.
    fn automaton(patterns: &[Pattern], subsets: Subsets, end: TokenId) -> Result<Self, TooLarge> {
        let (mut states, mut conditions) = (Vec::new(), Vec::new());
        let (mut tested, mut lookaheads) = (Vec::new(), Vec::new());
        for subset in subsets.states {
            let mut accept = None;
            for found in subset.winners().iter().rev() {
                let (pattern, otherwise) = (&patterns[found.pattern], accept);
                let mut condition = None;
                if !found.is_certain {
                    let lookahead = number(&mut tested, (found.pattern, found.at_end));
                    if lookahead == lookaheads.len() {
                        let anything = Hir::dot(Dot::AnyChar);
                        let anything = Pattern::new(anything, None, String::new(), pattern.span);
                        let refused = pattern.not_before.as_deref().filter(|_| !found.at_end);
                        lookaheads.push(Self::alone(refused.unwrap_or(&anything), end)?);
                    }
                    condition = Some(number(
                        &mut conditions,
                        Condition {
                            lookahead,
                            otherwise,
                        },
                    ));
                }
                accept = Some(Accept {
                    condition,
                    ..pattern.accept
                });
            }
            states.push(State {
                edges: subset.edges,
                accept,
            });
        }
        Ok(Self {
            alphabet: subsets.alphabet,
            states: minimise::minimise(&states),
            keywords: Vec::new(),
            thens: Vec::new(),
            ignore_case: false,
            folds_literals: false,
            end,
            skip_names: Vec::new(),
            conditions,
            lookaheads,
            contenders: Vec::new(),
            layout: None,
        })
    }
}

/// The position of `item` in `list`, to which it is added if it is new.
fn number<T: PartialEq>(list: &mut Vec<T>, item: T) -> usize {
    list.iter()
        .position(|other| *other == item)
        .unwrap_or_else(|| {
            list.push(item);
            list.len() - 1
        })
}
