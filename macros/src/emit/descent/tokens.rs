//! How the generated code looks at the next token and takes it.
//!
//! In a text, `at` is a byte offset past all skipped text. Among the caller's tokens, it counts them.

use ll1_grammar::model::{GuardId, Id, TokenId, TokenSet};
use proc_macro2::{Ident, TokenStream};

use super::{Generator, Mode};
use crate::emit::api::outside;
use crate::emit::scanner::{ByteSet, Scanner};

/// What a choice branches on.
pub(super) struct Lookahead<'a> {
    expression: TokenStream,
    /// The scanner, if the next byte is enough.
    by_byte: Option<&'a Scanner>,
}

impl Lookahead<'_> {
    pub(super) fn expression(&self) -> &TokenStream {
        &self.expression
    }

    pub(super) fn pattern(&self, tokens: &TokenSet) -> TokenStream {
        let Some(scanner) = self.by_byte else {
            let kinds = tokens.iter().map(kind);
            return code!(#(#kinds)|*);
        };
        tokens
            .iter()
            .filter_map(|token| scanner.first_bytes(token))
            .flat_map(ByteSet::iter)
            .collect::<ByteSet>()
            .pattern()
    }
}

impl Generator<'_> {
    /// The cheapest way to tell `tokens` from one another and from all others.
    pub(super) fn lookahead(&self, tokens: &TokenSet) -> Lookahead<'_> {
        let by_byte = self.scanner.as_ref().filter(|scanner| {
            tokens
                .iter()
                .all(|token| scanner.first_bytes(token).is_some())
        });
        let expression = match &self.scanner {
            Some(_) if by_byte.is_some() => code!(cx.input.byte(at)),
            Some(scanner) => scanner.peek(&cursor(), &code!(at)),
            None => code!(cx.input.lexeme(at).kind),
        };
        Lookahead {
            expression,
            by_byte,
        }
    }

    /// The position of the first token.
    pub(super) fn first_position(&self) -> TokenStream {
        let Some(scanner) = &self.scanner else {
            return code!(0);
        };
        let skip = scanner.skip(&cursor(), &code!(start));
        code!({
            let start = cx.input.start();
            #skip
        })
    }

    /// Statements that take `token` or fail, and give its value a `name`.
    pub(super) fn token(
        &self,
        mode: Mode,
        token: TokenId,
        is_known: bool,
        name: Option<&Ident>,
    ) -> TokenStream {
        let kind = kind(token);
        let Some(scanner) = &self.scanner else {
            let check =
                (!is_known).then(|| code!((cx.input.lexeme(at).kind == #kind).then_some(())?;));
            let end = self
                .needs_ranges
                .then(|| code!(cx.end = cx.input.lexeme(at).end;));
            let value = name.map(|name| {
                let payload = outside::payload(self.context, token, &code!(cx.input.take(at)));
                let ty = self.rust_type(&self.table.grammar.tokens[token].ty);
                code!(let #name: #ty = #payload;)
            });
            return code!(#check #end #value at += 1;);
        };
        let (scan, skip) = (
            scanner.token(token, is_known, &cursor(), &code!(at)),
            scanner.skip(&cursor(), &code!(end)),
        );
        let record = match mode {
            Mode::Walk => self
                .builds_trees
                .then(|| code!(cx.sink.token(#kind, at, end);)),
            Mode::Parse => self.needs_ranges.then(|| code!(cx.end = end;)),
        };
        let value = name.map(|name| code!(let #name = cx.input.text().get(at..end)?;));
        code! {
            let end = #scan?;
            #record
            #value
            at = #skip;
        }
    }

    /// A statement that fails unless the input has ended.
    pub(super) fn at_end(&self) -> TokenStream {
        let end = self.table.grammar.end();
        let (lookahead, end) = (
            self.lookahead(&TokenSet::from_iter([end])),
            TokenSet::from_iter([end]),
        );
        let (next, pattern) = (lookahead.expression(), lookahead.pattern(&end));
        code!(::core::matches!(#next, #pattern).then_some(())?;)
    }

    /// A mark as `parse` keeps it: where the next token starts, and where the last one ended.
    pub(super) fn place(&self) -> TokenStream {
        if self.scanner.is_some() {
            code!((at, cx.end))
        } else {
            code!((cx.input.lexeme(at).start, cx.end))
        }
    }

    /// A `bool`: whether `guard` holds here.
    pub(super) fn guard(&self, mode: Mode, guard: GuardId) -> TokenStream {
        let (private, this, guard) = (
            self.private(),
            &self.context.header.this,
            guard.index() as u16,
        );
        let holds = match self.scanner {
            Some(_) => code!(#private::holds(&*#this, #guard, &mut cx.input, at)),
            None => code!(#private::holds_of_tokens(&*#this, #guard, &mut cx.input, at)),
        };
        match mode {
            Mode::Walk => holds,
            Mode::Parse => code!({
                let holds = #holds;
                cx.guarded(holds)
            }),
        }
    }
}

fn cursor() -> TokenStream {
    code!(&mut cx.input)
}

fn kind(token: TokenId) -> u16 {
    token.index() as u16
}
