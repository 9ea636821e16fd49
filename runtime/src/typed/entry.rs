//! The methods that run no action, from a chosen rule.

use alloc::vec::Vec;
use core::fmt;

use super::extern_tokens::Lexer;
use super::run::{Judge, Run, scan};
use super::{Extern, Language, PushParser, SpannedToken, Textual, Trace};
use crate::descent::{Descent, TreeSink, WALK_STACK};
use crate::error::Error;
use crate::names::RuleKind;
use crate::recover::Walks;
use crate::scan::Cursor;
use crate::tables::TokenBits;
use crate::tree::{Builder, Tree};

/// A parser, set to start at a chosen rule. The generated method `at` gives one.
///
/// The rule must be the start rule or be marked `pub`, since only then may the end of input follow
/// it. For any other, each method reports [`NotAnEntry`](crate::error::ErrorKind::NotAnEntry).
///
/// ```
/// ll1::ll1_grammar! {
///     Call -> f "(" Argument ")";
///     pub Argument -> x | y;
/// }
/// assert!(Parser::check("x").is_err());
/// let argument = Parser::at(Rule::Argument);
/// assert!(argument.check("x").is_ok());
/// assert_eq!(argument.tree("y")?.to_string(), r#"(Argument "y")"#);
/// assert_eq!(argument.recover("x y").1.len(), 1);
/// # Ok::<(), ll1::Error>(())
/// ```
pub struct Entry<'p, P> {
    parser: &'p P,
    rule: u16,
}

/// Sets `parser` to start at rule number `rule`.
pub const fn entry<P>(parser: &P, rule: u16) -> Entry<'_, P> {
    Entry { parser, rule }
}

impl<'p, P: Language> Entry<'p, P> {
    /// Checks `text`, and runs no action.
    ///
    /// # Errors
    ///
    /// The first position at which `text` stops being a sentence.
    pub fn check(self, text: &str) -> Result<(), Error>
    where
        P: Textual,
    {
        let mut run = Descent::new(Cursor::new(text), (), WALK_STACK);
        match self.parser.walk(&mut run, self.rule) {
            Some(()) => Ok(()),
            None => self.run(Some(text)).check(&mut scan::<P>(text)),
        }
    }

    /// The lossless tree of `text`.
    ///
    /// # Errors
    ///
    /// As for [`check`](Self::check), or if the text is too large for a tree.
    pub fn tree(self, text: &str) -> Result<Tree<'_, P::Rule>, Error>
    where
        P: Textual,
    {
        if let Ok(tree) = self.walk_tree(text) {
            return Ok(tree);
        }
        let builder = self.run(Some(text)).tree(&mut scan::<P>(text))?;
        builder.finish(text, P::__TABLES)
    }

    /// A lossless tree for any text at all, and every error in it.
    pub fn recover(self, text: &str) -> (Tree<'_, P::Rule>, Vec<Error>)
    where
        P: Textual,
    {
        let builder = match self.walk_tree(text) {
            Ok(tree) => return (tree, Vec::new()),
            Err(builder) => builder,
        };
        let walk_item =
            |run: &mut Descent<Cursor<'_>, TreeSink>, rule, at, follow: TokenBits<'_>| {
                self.parser.walk_item(run, rule, at, follow)
            };
        let mut walks = builder.map(|builder| Walks::new(text, &walk_item, builder));
        self.run(Some(text))
            .recover(text, &mut scan::<P>(text), walks.as_mut())
    }

    /// [`recover`](Self::recover) with no help from recursive descent, so that tests can compare
    /// the trees of the two engines.
    #[doc(hidden)]
    pub fn __recover_by_tables(self, text: &str) -> (Tree<'_, P::Rule>, Vec<Error>)
    where
        P: Textual,
    {
        self.run(Some(text))
            .recover(text, &mut scan::<P>(text), None)
    }

    /// The tree by recursive descent. If there is none, the table machine has the last word; and if
    /// that is because of the text's syntax, the descent's builder can be used again.
    fn walk_tree(self, text: &str) -> Result<Tree<'_, P::Rule>, Option<Builder>>
    where
        P: Textual,
    {
        if !P::WALKS_TREES {
            return Err(None);
        }
        let sink = TreeSink::new(Builder::for_text(text).map_err(|_| None)?);
        let mut run = Descent::new(Cursor::new(text), sink, WALK_STACK);
        match self.parser.walk(&mut run, self.rule) {
            Some(()) => run.sink.builder.finish(text, P::__TABLES).map_err(|_| None),
            None => Err(Some(run.sink.builder)),
        }
    }

    /// The steps of the table machine on `text`.
    pub fn trace(self, text: &'p str) -> Trace<'p>
    where
        P: Textual,
    {
        Trace::of_text(self.run(Some(text)), scan::<P>(text))
    }

    /// Checks the caller's tokens, and runs no action.
    ///
    /// # Errors
    ///
    /// The first position at which the tokens stop being a sentence, or the lexer's error there.
    pub fn check_tokens<T>(
        self,
        tokens: impl IntoIterator<Item: SpannedToken<T>>,
    ) -> Result<(), Error>
    where
        P: Extern<T>,
    {
        self.run(None).check(&mut Lexer::new::<P>(tokens, 0))
    }

    /// The lossless tree of `text`, which the caller's lexer has made into `tokens`.
    ///
    /// # Errors
    ///
    /// As for [`check_tokens`](Self::check_tokens), or if the text is too large for a tree.
    pub fn tree_tokens<T>(
        self,
        text: &str,
        tokens: impl IntoIterator<Item: SpannedToken<T>>,
    ) -> Result<Tree<'_, P::Rule>, Error>
    where
        P: Extern<T>,
    {
        let mut tokens = Lexer::new::<P>(tokens, text.len());
        let builder = self.run(Some(text)).tree(&mut tokens)?;
        builder.finish(text, P::__TABLES)
    }

    /// A lossless tree for any `text` and its `tokens`, and every error in them.
    pub fn recover_tokens<T>(
        self,
        text: &str,
        tokens: impl IntoIterator<Item: SpannedToken<T>>,
    ) -> (Tree<'_, P::Rule>, Vec<Error>)
    where
        P: Extern<T>,
    {
        let mut tokens = Lexer::new::<P>(tokens, text.len());
        self.run(Some(text)).recover(text, &mut tokens, None)
    }

    /// The steps of the table machine on the caller's tokens, which are all read at once.
    pub fn trace_tokens<T>(self, tokens: impl IntoIterator<Item: SpannedToken<T>>) -> Trace<'p>
    where
        P: Extern<T>,
    {
        let mut lexer = Lexer::new::<P>(tokens, 0);
        Trace::of_lexemes(self.run(None), lexer.rest(), lexer.first_failure())
    }

    /// A parser that is fed one token at a time.
    pub fn push(self) -> PushParser<'p, P> {
        PushParser::new(self.parser, self.rule)
    }

    fn run<'a>(self, text: Option<&'a str>) -> Run<'a>
    where
        'p: 'a,
    {
        Run {
            tables: P::__TABLES,
            entry: self.rule,
            text,
            judge: Judge::Parser(self.parser, text.unwrap_or_default()),
        }
    }
}

impl<P> Clone for Entry<'_, P> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<P> Copy for Entry<'_, P> {}

impl<P: Language> fmt::Debug for Entry<'_, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rule = P::Rule::__from_index(usize::from(self.rule));
        f.debug_tuple("Entry").field(&rule).finish()
    }
}
