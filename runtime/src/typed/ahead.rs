//! What a guard sees of the input.

use core::cell::{Cell, RefCell};
use core::fmt;
use core::marker::PhantomData;
use core::ops::Range;

use super::Language;
use crate::names::{RuleKind, TokenKind};
use crate::scan::{ERROR, Lexeme};

/// The tokens that have not been matched yet, as a guard sees them. `T` is the enum of tokens.
///
/// Token 0 is the next one. A guard may look any distance ahead, and pays only for what it reads.
///
/// ```
/// ll1::ll1_grammar! {
///     token ID = "[a-z]+";
///     Statement: &'static str
///         -> if(|ahead| ahead.token(1) == Token::Colon) ID ":" { "label" }
///          | if(|ahead| ahead.text(0).ends_with("_t") || ahead.text(0) == "int") ID ID { "declaration" }
///          | ID "(" ")" { "call" };
/// }
/// assert_eq!(Parser::parse("again:")?, "label");
/// assert_eq!(Parser::parse("int x")?, "declaration");
/// assert_eq!(Parser::parse("run()")?, "call");
/// # Ok::<(), ll1::Error>(())
/// ```
pub struct Ahead<'a, T> {
    text: &'a str,
    lexemes: RefCell<&'a mut dyn FnMut(usize) -> Lexeme>,
    /// How many lexemes are known to be tokens.
    clear: Cell<usize>,
    end: u16,
    tokens: PhantomData<fn() -> T>,
}

/// Runs a guard of `P`. Passing the user's closure here is what gives its parameter a type.
#[inline]
pub fn ask<P: Language>(
    text: &str,
    lexemes: &mut dyn FnMut(usize) -> Lexeme,
    guard: impl FnOnce(&Ahead<'_, <P::Rule as RuleKind>::Token>) -> bool,
) -> bool {
    guard(&Ahead {
        text,
        lexemes: RefCell::new(lexemes),
        clear: Cell::new(0),
        end: P::__TABLES.end(),
        tokens: PhantomData,
    })
}

impl<'a, T: TokenKind> Ahead<'a, T> {
    /// The token `n` places ahead.
    ///
    /// A guard sees text that is no token as the end of the input. From there on this gives
    /// `EndOfInput`, so a loop that looks for that always stops.
    #[inline]
    pub fn token(&self, n: usize) -> T {
        T::__from_index(usize::from(self.lexeme(n).kind))
    }

    /// The text of the token `n` places ahead.
    ///
    /// It is empty past the end, and in the methods that are given only tokens: `parse_tokens`,
    /// `check_tokens` and `trace_tokens`. To tell those apart by their text, give their patterns
    /// in `extern token` an `if`.
    #[inline]
    pub fn text(&self, n: usize) -> &'a str {
        self.text.get(self.span(n)).unwrap_or_default()
    }

    /// The bytes of the token `n` places ahead.
    #[inline]
    pub fn span(&self, n: usize) -> Range<usize> {
        let lexeme = self.lexeme(n);
        lexeme.start..lexeme.end
    }

    /// The engines differ on how far a bad token runs, so a guard must see nothing after one.
    fn lexeme(&self, n: usize) -> Lexeme {
        let mut lexemes = self.lexemes.borrow_mut();
        let mut at = self.clear.get().min(n);
        loop {
            let lexeme = lexemes(at);
            if lexeme.kind == ERROR || lexeme.kind == self.end {
                return Lexeme {
                    kind: self.end,
                    end: lexeme.start,
                    ..lexeme
                };
            }
            self.clear.set(self.clear.get().max(at + 1));
            if at == n {
                return lexeme;
            }
            at += 1;
        }
    }
}

impl<T: TokenKind> fmt::Debug for Ahead<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Ahead")
            .field("token", &self.token(0))
            .field("span", &self.span(0))
            .finish_non_exhaustive()
    }
}
