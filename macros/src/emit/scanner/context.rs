//! The generated functions for contextual tokens and layout.
//!
//! Each contextual token has a function that gives the end of its match. The code picks the longest
//! among the candidates, and leaves the rare hard cases to the runtime's table: an ordinary candidate
//! that may beat it, a word that it may split, a `then` function.

use ll1_analysis::lexer::{Accept, Contender, Role};
use ll1_analysis::model::{Grammar, TokenKind};
use proc_macro2::TokenStream;

use super::automaton::Automaton;
use super::bytes::ByteSet;
use super::functions::{Functions, Inline};
use super::part::Part;
use super::plan::Plan;
use super::{after_skips, kind, name};

/// The words of a `Candidates` that has the contenders `members` among `count`.
pub(crate) fn contender_bits(count: usize, members: &[usize]) -> TokenStream {
    let mut words = vec![0_u64; count.div_ceil(64)];
    for member in members {
        words[member / 64] |= 1 << (member % 64);
    }
    code!([#(#words),*])
}

impl Functions<'_> {
    /// `advance`, which gives the start of the next token, and leaves it pending unless it is ordinary.
    /// In a `small` grammar, its callers see for themselves that no candidate starts with the next byte.
    pub fn advance(&mut self, grammar: &Grammar, small: bool) {
        let Self { plan, scan, .. } = *self;
        let [advance, contextual, contest, starts] =
            ["advance", "contextual", "contest", "STARTS"].map(name);
        let count = plan.lexer.contenders.len();
        let (body, started) = self.longest_contextual(grammar);
        let starts_skipped = |byte| !started[usize::from(byte)].is_empty();
        let (steps, inline) =
            if plan.lexer.layout.is_some() || plan.skipped.iter().any(starts_skipped) {
                (self.look_between_skips(), Inline::Never)
            } else {
                (self.skip_then_look(), Inline::when(small))
            };
        let (always, inline) = (Inline::Always.attribute(), inline.attribute());
        let words = count.div_ceil(64);
        let started = started.iter().map(|members| contender_bits(count, members));
        let parameters = code! {
            cursor: &mut #scan::Cursor<'_>,
            at: usize,
            candidates: #scan::Candidates<#words>,
            is_adjacent: bool,
        };
        self.items.extend(code! {
            const #starts: &[[u64; #words]; 256] = &[#(#started),*];

            #[inline(never)]
            #[allow(unused)]
            fn #contest(#parameters) -> (u16, usize) { #body }

            #always
            fn #contextual(#parameters) -> (u16, usize) {
                if candidates.meets(#starts[cursor.byte(at) as usize]) {
                    #contest(cursor, at, candidates, is_adjacent)
                } else {
                    (#scan::Cursor::ORDINARY, at)
                }
            }

            #inline
            #[allow(unused)]
            fn #advance(
                cursor: &mut #scan::Cursor<'_>,
                kind: ::core::option::Option<u16>,
                at: usize,
                candidates: #scan::Candidates<#words>,
            ) -> usize { #steps }
        });
    }

    /// The body of `advance` where no token can start within skipped text.
    fn skip_then_look(&self) -> TokenStream {
        let contextual = name("contextual");
        let start = after_skips(!self.plan.skipped.is_empty(), &code!(cursor), &code!(at));
        code! {
            let start = #start;
            let found = #contextual(cursor, start, candidates, start == at);
            cursor.expect(found);
            start
        }
    }

    /// The body of `advance` for any grammar. Most tokens are ordinary and follow at once or after
    /// one space, which it sees for itself.
    fn look_between_skips(&mut self) -> TokenStream {
        let Self { plan, scan, .. } = *self;
        let part = Part::new(plan, plan.skipped, |_| true);
        let lexeme = self.lexeme(part.as_ref(), |accept| accept.token.is_none());
        let may_skip = self.tests.test(plan.skipped, &code!(cursor.byte(at)));
        let body = code! {
            if !#may_skip { return ::core::option::Option::None; }
            let scalar = 0;
            let (kind, end) = #lexeme;
            (kind == #scan::SKIP).then_some(end)
        };
        let result = code!(::core::option::Option<usize>);
        self.function("skip_once", Inline::Always, &result, &body);
        let [contextual, skip, tables, starts, further] = [
            "contextual",
            "skip_once",
            "SCANNER",
            "STARTS",
            "advance_further",
        ]
        .map(name);
        let words = plan.lexer.contenders.len().div_ceil(64);
        self.items.extend(code! {
            #[inline(never)]
            fn #further(
                cursor: &mut #scan::Cursor<'_>,
                at: usize,
                candidates: #scan::Candidates<#words>,
            ) -> usize {
                let contextual = |cursor: &mut #scan::Cursor<'_>, at, is_adjacent| {
                    #contextual(cursor, at, candidates, is_adjacent)
                };
                cursor.advance(#tables, at, contextual, #skip)
            }
        });
        let space = plan.whitespace.contains(b' ').then(|| {
            code!(+ usize::from(cursor.byte(at) == b' ' && !candidates.meets(#starts[b' ' as usize])))
        });
        let others = plan.skipped | ByteSet::from_iter([0xff]);
        let is_other = self.tests.test(others, &code!(byte));
        code! {
            if cursor.take(#tables, kind, at) {
                let start = at #space;
                let byte = cursor.byte(start);
                if !#is_other && !candidates.meets(#starts[byte as usize]) {
                    cursor.expect_ordinary();
                    return start;
                }
            }
            #further(cursor, at, candidates)
        }
    }

    /// The body of `contest`, which gives the kind and end of the contextual token that wins; and
    /// for each byte, the contextual tokens that can start with it.
    fn longest_contextual(&mut self, grammar: &Grammar) -> (TokenStream, Vec<Vec<usize>>) {
        let (tables, thens, contenders) =
            (name("SCANNER"), name("THENS"), &self.plan.lexer.contenders);
        let by_table =
            code!(return cursor.contextual(#tables, #thens, at, &candidates.0, is_adjacent));
        let (mut attempts, mut outcomes) = (Vec::new(), Vec::new());
        let mut started = vec![Vec::new(); 256];
        for (index, contender) in contenders.iter().enumerate() {
            if contender.role == Role::Ordinary {
                attempts.push(TokenStream::new());
                continue;
            }
            let plan = Plan::new(&contender.lexer);
            let first = plan.all_first_bytes();
            let part = Part::new(&plan, first, |_| true).filter(|part| !part.has_conditions());
            let attempt = part.as_ref().map_or(code!(#by_table;), |part| {
                let function = self.own_match(index, part);
                let spent = part
                    .fails_far()
                    .then(|| code!(if cursor.is_spent() { #by_table; }));
                code! {
                    #spent
                    let end = #function(cursor, at);
                    if end > longest { (best, longest) = (#index, end); }
                }
            });
            let adjacent = (contender.role == Role::Immediate).then(|| code!(&&is_adjacent));
            attempts.push(code!(if candidates.has(#index) #adjacent { #attempt }));
            for byte in first.iter() {
                started[usize::from(byte)].push(index);
            }
            let (is_hard, kind) = (self.is_hard(contender, grammar), kind(contender.token));
            outcomes.push(code!(#index => if #is_hard { #by_table } else { #kind }));
        }
        // Bytes that start the same tokens share an arm.
        let mut groups: Vec<(&[usize], ByteSet)> = Vec::new();
        for (byte, started) in (0..=u8::MAX).zip(&started) {
            match groups.iter_mut().find(|group| group.0 == started) {
                Some(group) => group.1.insert(byte),
                None if started.is_empty() => {}
                None => groups.push((started, ByteSet::from_iter([byte]))),
            }
        }
        let arms = groups.iter().map(|(started, bytes)| {
            let (pattern, attempts) = (
                bytes.pattern(),
                started.iter().map(|&index| &attempts[index]),
            );
            code!(#pattern => { #(#attempts)* })
        });
        let scan = self.scan;
        let body = code! {
            let (mut best, mut longest) = (usize::MAX, at);
            match cursor.byte(at) { #(#arms)* _ => {} }
            let kind = match best { #(#outcomes,)* _ => #scan::Cursor::ORDINARY };
            (kind, longest)
        };
        (body, started)
    }

    /// Writes the function that gives the end of a contender's match, or its start if it has none.
    fn own_match(&mut self, index: usize, part: &Part) -> proc_macro2::Ident {
        let (scan, tables) = (self.scan, name("SCANNER"));
        let (own, own_tables) = (
            format!("contender_{index}"),
            name(&format!("CONTENDER_{index}")),
        );
        let longest = Automaton::expression(part, &|_| code!(0), part.fails_far(), self);
        self.items.extend(code! {
            #[allow(dead_code)]
            const #own_tables: &#scan::ScanTables<'static> = &#tables.part(#index);
        });
        let body = code! {
            const #tables: &#scan::ScanTables<'static> = #own_tables;
            let scalar = 0;
            let (_, end): (u16, usize) = #longest;
            end
        };
        self.function(&own, Inline::Maybe, &code!(usize), &body);
        name(&own)
    }

    /// A `bool`: whether more than its own match, which ends at `longest`, decides that `contender` wins.
    fn is_hard(&mut self, contender: &Contender, grammar: &Grammar) -> TokenStream {
        let lexer = self.plan.lexer;
        let has_then = |accept: Accept| accept.then.is_some();
        if contender
            .lexer
            .states
            .iter()
            .any(|state| state.accept.is_some_and(has_then))
        {
            return code!(true);
        }
        let beaten_by = contender_bits(lexer.contenders.len(), &contender.beaten_by);
        let is_contested = match (&contender.words[..], &contender.beaten_by[..]) {
            ([], []) => return code!(false),
            ([], _) => code!(candidates.meets(#beaten_by)),
            _ => code!(true),
        };
        let token = &grammar.tokens[contender.token];
        if matches!(token.kind, TokenKind::Pattern(_)) || lexer.ignore_case || lexer.folds_literals
        {
            return is_contested;
        }
        let mut longer = ByteSet::default();
        for &other in contender.words.iter().chain(&contender.beaten_by) {
            longer |= Plan::new(&lexer.contenders[other].lexer).bytes_after(&token.name);
        }
        let goes_on = self.tests.test(longer, &code!(cursor.byte(longest)));
        code!(#is_contested && #goes_on)
    }
}
