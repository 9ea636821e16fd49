//! Writes the scanning code that recursive descent calls.
//!
//! The parser asks for just what it needs at each point. Where the next byte settles the token, it
//! branches on that byte and runs only that token's part of the automaton, inline. Other tokens are
//! classified once, and the cursor keeps the answer. Longest match over all tokens stays the meaning.
//!
//! Each expression here takes one for a `&mut Cursor` and one for a `usize` position, and may
//! evaluate them more than once. Except for [`Scanner::skip`], the position must be past all skipped
//! text.

mod automaton;
mod bytes;
mod context;
mod functions;
mod keywords;
mod part;
mod plan;
mod structure;

pub(crate) use bytes::ByteSet;
pub(crate) use context::contender_bits;

use std::cell::RefCell;

use bytes::Tests;
use functions::{Functions, Inline};
use ll1_analysis::lexer::Lexer;
use ll1_analysis::model::{Grammar, Id, IdVec, Symbol, TokenId, TokenKind};
use ll1_encoding::HIDDEN_BYTE;
use part::Part;
use plan::Plan;
use proc_macro2::{Ident, Literal, Span, TokenStream};

/// The most copies of states that inlining one token may make.
const MAX_INLINED_STATES: usize = 100;

/// In a grammar that mentions tokens more often than this, all that can be is a call.
const MAX_INLINED_USES: usize = 300;

/// The bytes of a whole number, or the like, that are taken one at a time if an action reads it.
/// The action will loop over them too, and the branches of the first loop tell the processor where
/// the second ends.
const SCALAR_WHEN_READ: usize = 5;

/// The scanning code of one grammar.
pub(crate) struct Scanner {
    tokens: IdVec<TokenId, Method>,
    /// The values of [`Scanner::byte`] at which each token may come.
    starts: IdVec<TokenId, ByteSet>,
    skips: bool,
    /// Whether a contextual token or one of layout may be pending.
    needs_context: bool,
    /// The path of the runtime's `scan` module.
    scan: TokenStream,
    functions: TokenStream,
    tests: RefCell<Tests>,
}

/// How a token is scanned.
enum Method {
    /// It is this text, and no other token starts with the same byte.
    Literal(Vec<u8>),
    /// It has a function, and no other token starts with any of these bytes.
    Function(ByteSet),
    /// It is a literal that shares its first byte. Where few tokens can come, comparing the text
    /// is quicker than scanning to the end of a name and looking that up.
    Spelled(Spelling),
    /// It shares a first byte.
    Classified,
    /// It is contextual or made by layout, so it was looked for after the last token.
    Pending,
    End,
}

/// What tells whether a literal that shares its first byte is the longest match.
struct Spelling {
    text: Literal,
    length: usize,
    /// The table and bit for the bytes with which a longer match may go on.
    longer: TokenStream,
}

impl Scanner {
    /// `grammar` is the one that the descent is generated from, `krate` the path of `ll1`, and
    /// `thens` the code of [`Lexer::thens`].
    pub(crate) fn new(
        lexer: &Lexer,
        grammar: &Grammar,
        krate: &TokenStream,
        thens: &[TokenStream],
    ) -> Self {
        let mut uses = grammar.tokens.map(|_| 0);
        for symbol in grammar
            .productions
            .values()
            .flat_map(|production| &production.symbols)
        {
            if let Symbol::Token(token) = *symbol {
                uses[token] += 1;
            }
        }
        let small = uses.values().sum::<usize>() <= MAX_INLINED_USES;

        let (plan, scan) = (Plan::new(lexer), code!(#krate::__private::scan));
        let mut functions = Functions::new(&plan, &scan);
        let skips = !plan.skipped.is_empty();
        if skips {
            functions.skip(Inline::when(small));
        }
        functions.peek(Inline::when(small));
        functions.spelled(small);
        if lexer.needs_context() {
            functions.advance(grammar, small);
        }
        let tokens = plan.settled.iter().map(|(token, settled)| {
            let Some(first) = *settled else {
                if token == lexer.end {
                    return Method::End;
                }
                let declared = &grammar.tokens[token];
                let (text, kind) = (&declared.name, declared.kind);
                if kind == TokenKind::Layout || lexer.contextual(token).is_some() {
                    return Method::Pending;
                }
                if !matches!(kind, TokenKind::Literal | TokenKind::Spelled)
                    || lexer.folds_literals
                    || lexer.ignore_case && !text.is_ascii()
                {
                    return Method::Classified;
                }
                return Method::Spelled(Spelling {
                    text: Literal::byte_string(text.as_bytes()),
                    length: text.len(),
                    longer: functions.table(plan.bytes_after(text)),
                });
            };
            let kept = plan.leading_to(|accept| accept.token == Some(token));
            let part = Part::new(&plan, first, |state| kept[state]).map(Part::entered);
            if let Some(text) = part.as_ref().and_then(Part::literal) {
                return Method::Literal(text);
            }
            let copies = uses[token] * part.as_ref().map_or(0, |part| part.states.len());
            functions.token(
                token,
                part.as_ref(),
                Inline::when(small && copies <= MAX_INLINED_STATES),
            );
            Method::Function(first)
        });
        let tokens: IdVec<TokenId, _> = tokens.collect();
        let starts = tokens.iter().map(|(token, method)| match method {
            Method::Pending => ByteSet::from_iter([HIDDEN_BYTE]),
            Method::End => ByteSet::from_iter([0xff]),
            _ => plan.starts[token],
        });
        Self {
            starts: starts.collect(),
            tokens,
            skips,
            needs_context: lexer.needs_context(),
            functions: functions.finish(thens),
            tests: RefCell::new(functions.tests),
            scan,
        }
    }

    /// The functions and constants that the expressions so far use. Their names start with `__ll1_`.
    pub(crate) fn items(&self) -> TokenStream {
        let (tests, functions) = (self.tests.borrow().items(), &self.functions);
        code!(#tests #functions)
    }

    /// A `bool`: whether the expression `byte` is in `set`.
    pub(crate) fn test(&self, set: ByteSet, byte: &TokenStream) -> TokenStream {
        self.tests.borrow_mut().test(set, byte)
    }

    /// The values of `Cursor::byte` at which the text is `token` or a lexical error, if `token`
    /// starts with no others. The end of input has its byte too.
    pub(crate) fn first_bytes(&self, token: TokenId) -> Option<ByteSet> {
        match &self.tokens[token] {
            Method::Literal(text) => Some(ByteSet::from_iter([text[0]])),
            Method::Function(bytes) => Some(*bytes),
            Method::Spelled(_) | Method::Classified | Method::Pending => None,
            Method::End => Some(ByteSet::from_iter([0xff])),
        }
    }

    /// The values of [`byte`](Self::byte) at which `token` may come.
    pub(crate) fn starts(&self, token: TokenId) -> ByteSet {
        self.starts[token]
    }

    /// Whether only running the automaton can tell that `token` comes next.
    pub(crate) fn is_classified(&self, token: TokenId) -> bool {
        matches!(self.tokens[token], Method::Classified)
    }

    /// A `usize`: the position after all skipped text.
    pub(crate) fn skip(&self, cursor: &TokenStream, at: &TokenStream) -> TokenStream {
        after_skips(self.skips, cursor, at)
    }

    /// The method `token` of `Textual`. With context, the table machine would not call it.
    pub(crate) fn any_token(&self) -> Option<TokenStream> {
        let (scan, cursor, at) = (&self.scan, code!(cursor), code!(at));
        let (skip, peek) = (self.skip(&cursor, &at), self.peek(&cursor, &at));
        let mut arms = TokenStream::new();
        for (token, method) in self.tokens.iter() {
            if matches!(
                method,
                Method::Literal(_) | Method::Function(_) | Method::End
            ) {
                let (kind, end) = (kind(token), self.end(token, true, false, &cursor, &at));
                arms.extend(code!(#kind => #end?,));
            }
        }
        (!self.needs_context).then(|| code! {
            #[inline]
            fn token(cursor: &mut #scan::Cursor<'_>, at: usize) -> ::core::option::Option<#scan::Lexeme> {
                let at = #skip;
                let kind = #peek;
                let end = match kind {
                    #arms
                    #scan::ERROR | #scan::SKIP => return ::core::option::Option::None,
                    _ => cursor.end(),
                };
                ::core::option::Option::Some(#scan::Lexeme { kind, start: at, end })
            }
        })
    }

    /// Whether `token` is contextual or made by layout.
    pub(crate) fn is_pending(&self, token: TokenId) -> bool {
        matches!(self.tokens[token], Method::Pending)
    }

    /// A `usize`: the start of the token after `last`, which ends at `at`, where the parser can take
    /// `candidates`. With no `last`, it is the first token.
    pub(crate) fn advance(
        &self,
        cursor: &TokenStream,
        last: Option<TokenId>,
        at: &TokenStream,
        candidates: &TokenStream,
    ) -> TokenStream {
        let (advance, option) = (name("advance"), code!(::core::option::Option));
        let last = last
            .map(kind)
            .map_or(code!(#option::None), |kind| code!(#option::Some(#kind)));
        code!(#advance(#cursor, #last, #at, #candidates))
    }

    /// The runtime's `Candidates` that are among `tokens`, which are its `TokenBits`.
    pub(crate) fn candidates_among(&self, tokens: &TokenStream) -> TokenStream {
        let (scan, tables) = (&self.scan, name("SCANNER"));
        code!(#scan::Candidates::among(#tables, #tokens))
    }

    /// A `u8` to compare with [`first_bytes`](Self::first_bytes).
    pub(crate) fn byte(&self, cursor: &TokenStream, at: &TokenStream) -> TokenStream {
        match self.needs_context {
            true => code!(#cursor.next_byte(#at)),
            false => code!(#cursor.byte(#at)),
        }
    }

    /// A `u16`: the next token's number, or one that is no token's. The text may yet prove to be a
    /// lexical error.
    pub(crate) fn peek(&self, cursor: &TokenStream, at: &TokenStream) -> TokenStream {
        let peek = name("peek");
        self.unless_pending(
            cursor,
            code!(#peek(#cursor, #at)),
            &code!((#cursor).pending()),
        )
    }

    /// An `Option<usize>`: the end of `token`, if it comes next. It is `known` if the caller has
    /// seen one of its [`first_bytes`](Self::first_bytes) here, or [`peek`](Self::peek) or this
    /// expression gave it. It `is_read` if an action gets its text.
    pub(crate) fn token(
        &self,
        token: TokenId,
        known: bool,
        is_read: bool,
        cursor: &TokenStream,
        at: &TokenStream,
    ) -> TokenStream {
        let end = self.end(token, known, is_read, cursor, at);
        match known || self.is_pending(token) {
            true => end,
            false => self.unless_pending(cursor, end, &code!(::core::option::Option::None)),
        }
    }

    /// `ordinary`, or `otherwise` if a pending token hides the text.
    fn unless_pending(
        &self,
        cursor: &TokenStream,
        ordinary: TokenStream,
        otherwise: &TokenStream,
    ) -> TokenStream {
        let scan = &self.scan;
        match self.needs_context {
            true => {
                code!((if (#cursor).pending() == #scan::Cursor::ORDINARY { #ordinary } else { #otherwise }))
            }
            false => ordinary,
        }
    }

    fn end(
        &self,
        token: TokenId,
        known: bool,
        is_read: bool,
        cursor: &TokenStream,
        at: &TokenStream,
    ) -> TokenStream {
        let (some, kind) = (code!(::core::option::Option::Some), kind(token));
        match &self.tokens[token] {
            Method::Literal(text) => match text[..] {
                [_] if known => code!(#some(#at + 1)),
                [byte] => {
                    let byte = Literal::byte_character(byte);
                    code!(((#cursor).byte(#at) == #byte).then_some(#at + 1))
                }
                _ => {
                    let text = Literal::byte_string(text);
                    code!((#cursor).literal(#at, #text))
                }
            },
            Method::Function(first) => {
                let function = name(&format!("token_{kind}"));
                let scalar = if is_read { SCALAR_WHEN_READ } else { 0 };
                let end = code!(#function(#cursor, #at, #scalar));
                if known {
                    return end;
                }
                let is_next = self.test(*first, &code!((#cursor).byte(#at)));
                code!((if #is_next { #end } else { ::core::option::Option::None }))
            }
            Method::Spelled(Spelling { length, .. }) if known => code!(#some(#at + #length)),
            Method::Spelled(Spelling { text, longer, .. }) => {
                let spelled = name("spelled");
                code!(#spelled(#cursor, #at, #text, #kind, #longer))
            }
            Method::Classified if known => code!(#some((#cursor).end())),
            Method::Classified => {
                let classified = name("classified");
                code!((#classified(#cursor, #at) == #kind).then_some((#cursor).end()))
            }
            Method::Pending if known => code!(#some((#cursor).pending_end())),
            Method::Pending => {
                code!(((#cursor).pending() == #kind).then_some((#cursor).pending_end()))
            }
            Method::End => code!((#at == (#cursor).bytes().len()).then_some(#at)),
        }
    }
}

fn kind(token: TokenId) -> u16 {
    token.index() as u16
}

fn name(name: &str) -> Ident {
    Ident::new(&format!("__ll1_{name}"), Span::mixed_site())
}

/// [`Scanner::skip`], for a grammar that `skips` some text or none.
fn after_skips(skips: bool, cursor: &TokenStream, at: &TokenStream) -> TokenStream {
    let skip = name("skip");
    if skips {
        code!(#skip(#cursor, #at))
    } else {
        at.clone()
    }
}
