//! How the generated code looks at the next token and takes it.
//!
//! In a text, `at` is a byte offset past all skipped text. Among the caller's tokens, it counts them.

use ll1_analysis::model::{GuardId, Id, RuleId, TokenId, TokenSet};
use ll1_syntax::order::OrderBy;
use proc_macro2::{Ident, TokenStream};

use super::candidates::Expression;
use super::{Generator, Mode};
use crate::emit::extern_tokens;
use crate::emit::scanner::{ByteSet, Scanner};

/// A choice asks for up to this many tokens one by one, among those that no first byte settles.
/// Past that, or with two that only the automaton tells apart, it classifies the next token.
const MAX_ASKED: usize = 8;

/// What a choice branches on.
pub(super) struct Lookahead<'a> {
    expression: TokenStream,
    /// The scanner, if the expression is the next byte and not the next token.
    by_byte: Option<&'a Scanner>,
}

impl Lookahead<'_> {
    pub(super) fn expression(&self) -> &TokenStream {
        &self.expression
    }

    /// The pattern and `if` of an arm that takes `tokens`, if `level` and `guard` hold.
    pub(super) fn arm(
        &self,
        level: Option<TokenStream>,
        tokens: &TokenSet,
        guard: Option<TokenStream>,
    ) -> TokenStream {
        let (pattern, test) = self.pattern(tokens);
        let tests: Vec<_> = [level, test, guard].into_iter().flatten().collect();
        let condition = (!tests.is_empty()).then(|| code!(if #(#tests)&&*));
        code!(#pattern #condition)
    }

    /// A pattern for `tokens`, and any test that must go with it.
    ///
    /// A token that shares its first byte is asked for only at such a byte.
    fn pattern(&self, tokens: &TokenSet) -> (TokenStream, Option<TokenStream>) {
        let Some(scanner) = self.by_byte else {
            let kinds = tokens.iter().map(kind);
            return (code!(#(#kinds)|*), None);
        };
        let (mut settled, mut starts, mut asked) =
            (ByteSet::default(), ByteSet::default(), Vec::new());
        for token in tokens.iter() {
            starts |= scanner.starts(token);
            match scanner.first_bytes(token) {
                Some(first) => settled |= first,
                None => asked.push(token),
            }
        }
        let (pattern, mut tests) = match starts.is_plain() && !starts.is_empty() {
            true => (Some(starts.pattern()), Vec::new()),
            false => (None, vec![scanner.test(starts, &code!(byte))]),
        };
        asked.order_by(|&token| scanner.is_classified(token));
        let mut cases =
            Vec::from_iter((!settled.is_empty()).then(|| scanner.test(settled, &code!(byte))));
        for &token in &asked {
            let own = scanner.starts(token);
            let may_start = (own != starts)
                .then(|| scanner.test(own, &code!(byte)))
                .into_iter();
            let end = scanner.token(token, false, false, &cursor(), &code!(at));
            cases.push(code!(#(#may_start &&)* #end.is_some()));
        }
        tests.extend((!asked.is_empty()).then(|| code!((#(#cases)||*))));
        match pattern {
            Some(pattern) if tests.is_empty() => (pattern, None),
            Some(pattern) if settled.is_empty() && asked.len() == 1 => (pattern, tests.pop()),
            Some(pattern) => (code!(byte @ (#pattern)), Some(code!(#(#tests)&&*))),
            None => (code!(byte), Some(code!(#(#tests)&&*))),
        }
    }

    /// What it costs to test for `tokens`. Cheap arms go first.
    pub(super) fn cost(&self, tokens: &TokenSet) -> u8 {
        let cost = |token| match self.by_byte {
            Some(scanner) if scanner.is_classified(token) => 3,
            Some(scanner) if scanner.first_bytes(token).is_none() => 2,
            Some(scanner) if !scanner.starts(token).is_plain() => 1,
            _ => 0,
        };
        tokens.iter().map(cost).max().unwrap_or(0)
    }
}

impl Generator<'_> {
    /// The cheapest way to tell `tokens` from one another and from all others.
    pub(super) fn lookahead(&self, tokens: &TokenSet) -> Lookahead<'_> {
        let by_byte = self.scanner.as_ref().filter(|scanner| {
            let is_asked = |token: &TokenId| scanner.first_bytes(*token).is_none();
            let is_classified = |token: &TokenId| scanner.is_classified(*token);
            tokens.iter().filter(is_asked).count() <= MAX_ASKED
                && tokens.iter().filter(is_classified).count() <= 1
        });
        let expression = match &self.scanner {
            Some(scanner) if by_byte.is_some() => scanner.byte(&code!(cx.input), &code!(at)),
            Some(scanner) => scanner.peek(&cursor(), &code!(at)),
            None => code!(cx.input.lexeme(at).kind),
        };
        Lookahead {
            expression,
            by_byte,
        }
    }

    /// Whether it takes the automaton to see that one of `tokens` comes next.
    pub(super) fn must_classify(&self, tokens: &TokenSet) -> bool {
        let scanner = self.scanner.as_ref();
        scanner.is_some_and(|scanner| tokens.iter().any(|token| scanner.is_classified(token)))
    }

    /// The position of the first token of `entry`.
    pub(super) fn first_position(&self, entry: RuleId) -> TokenStream {
        let Some(scanner) = &self.scanner else {
            return code!(0);
        };
        let candidates = self
            .candidates
            .as_ref()
            .map(|candidates| candidates.first(entry));
        let skip = next_position(scanner, None, &code!(start), candidates);
        code!({
            let start = cx.input.start();
            #skip
        })
    }

    /// Statements that take `token` or fail, and give its value a `name`. `after` are the candidates
    /// for the next token.
    pub(super) fn token(
        &self,
        mode: Mode,
        token: TokenId,
        is_known: bool,
        name: Option<&Ident>,
        after: Option<Expression>,
    ) -> TokenStream {
        if token == self.table.grammar.end() {
            return self.at_end();
        }
        let kind = kind(token);
        let Some(scanner) = &self.scanner else {
            let check =
                (!is_known).then(|| code!((cx.input.lexeme(at).kind == #kind).then_some(())?;));
            let end = self
                .needs_ranges
                .then(|| code!(cx.end = cx.input.lexeme(at).end;));
            let value = name.map(|name| {
                let payload =
                    extern_tokens::payload(self.context, token, &code!(cx.input.take(at)));
                let ty = self.rust_type(&self.table.grammar.tokens[token].ty);
                code!(let #name: #ty = #payload;)
            });
            return code!(#check #end #value at += 1;);
        };
        let (scan, skip) = (
            scanner.token(token, is_known, name.is_some(), &cursor(), &code!(at)),
            next_position(scanner, Some(token), &code!(end), after),
        );
        let inline = self.plan.inlines_builder;
        let record = match mode {
            Mode::Walk => self
                .builds_trees
                .then(|| code!(cx.sink.token::<#inline>(#kind, at, end);)),
            Mode::Parse => self.needs_ranges.then(|| code!(cx.end = end;)),
        };
        let value = name.map(|name| code!(let #name = cx.input.slice(at, end)?;));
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
        let (next, pattern) = (lookahead.expression(), lookahead.pattern(&end).0);
        code!(::core::matches!(#next, #pattern).then_some(())?;)
    }

    /// A mark as `parse` keeps it: where the next token starts, and where the last one ended.
    pub(super) fn mark(&self) -> TokenStream {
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
        if self.recovering.is_some() {
            return code!(cx.input.holds(&*#this, #guard, at));
        }
        if self.scanner.is_none() {
            return code!(#private::holds_of_tokens(&*#this, #guard, &mut cx.input, at));
        }
        let holds = code!(#private::holds(&*#this, #guard, &mut cx.input, at));
        match mode {
            Mode::Walk => holds,
            Mode::Parse => code!({
                let holds = #holds;
                cx.guarded(holds)
            }),
        }
    }
}

/// A `usize`: the position of the token after `last`, which ends at `end`.
fn next_position(
    scanner: &Scanner,
    last: Option<TokenId>,
    end: &TokenStream,
    candidates: Option<Expression>,
) -> TokenStream {
    if let Some(candidates) = candidates.filter(|candidates| !candidates.is_ordinary) {
        return scanner.advance(&cursor(), last, end, &candidates.code);
    }
    let skip = scanner.skip(&cursor(), end);
    if !last.is_some_and(|token| scanner.is_pending(token)) {
        return skip;
    }
    code!({
        cx.input.expect_ordinary();
        #skip
    })
}

fn cursor() -> TokenStream {
    code!(&mut cx.input)
}

fn kind(token: TokenId) -> u16 {
    token.index() as u16
}
