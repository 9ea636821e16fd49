//! The generated functions: skipping, classifying, and one for each token that its first byte
//! settles.

use ll1_analysis::lexer::Accept;
use ll1_analysis::model::{Id, TokenId};
use proc_macro2::{Literal, TokenStream};

use super::automaton::{Automaton, Pace, run};
use super::bytes::{ByteSet, Tests};
use super::part::Part;
use super::plan::Plan;
use super::{keywords, kind, name};

/// Whether a function's body is copied to its callers.
#[derive(Clone, Copy)]
pub(super) enum Inline {
    /// Unless the build is for debugging, where each copy would add to its caller's stack frame.
    Always,
    /// As the optimiser sees fit.
    Maybe,
    Never,
}

impl Inline {
    pub fn when(is_worthwhile: bool) -> Self {
        if is_worthwhile {
            Self::Always
        } else {
            Self::Never
        }
    }

    pub fn attribute(self) -> TokenStream {
        match self {
            Self::Always => code!(#[cfg_attr(not(debug_assertions), inline(always))]),
            Self::Maybe => code!(#[inline]),
            Self::Never => code!(#[inline(never)]),
        }
    }
}

/// Writes the functions, and collects the tables that they need.
pub(super) struct Functions<'a> {
    pub plan: &'a Plan<'a>,
    /// The path of the runtime's `scan` module.
    pub scan: &'a TokenStream,
    pub tests: Tests,
    /// See [`Plan::mapped_run`].
    pub mapped: Option<ByteSet>,
    pub items: TokenStream,
}

impl<'a> Functions<'a> {
    pub fn new(plan: &'a Plan<'a>, scan: &'a TokenStream) -> Self {
        Self {
            plan,
            scan,
            tests: Tests::default(),
            mapped: plan.mapped_run(),
            items: TokenStream::new(),
        }
    }

    /// The functions written, with `thens` as the paths of the `then` functions.
    pub fn finish(&self, thens: &[TokenStream]) -> TokenStream {
        let Self { scan, items, .. } = self;
        let (tables, functions) = (name("SCANNER"), name("THENS"));
        let bytes = Literal::byte_string(&self.plan.lexer.encode());
        code! {
            #[allow(dead_code)]
            const #tables: &#scan::ScanTables<'static> = &#scan::ScanTables::new(#bytes);
            #[allow(dead_code)]
            const #functions: &[#scan::Then] = &[#(#thens),*];
            #items
        }
    }

    /// `skip`, which gives the position after all skipped text. It steps over a single space with
    /// no further call.
    pub fn skip(&mut self, inline: Inline) {
        let Self { plan, scan, .. } = *self;
        let Plan {
            skipped,
            whitespace,
            ..
        } = *plan;
        let tokens = plan.settled.values().flatten();
        let tokens = tokens.fold(plan.unsettled, |all, &bytes| all | bytes);
        let mut may_skip = |at: TokenStream| match skipped.hull(tokens & !skipped) {
            Some((first, last)) if first == last => code!((cursor.byte(#at) == #first)),
            Some((first, last)) => {
                let width = last.wrapping_sub(first);
                code!((cursor.byte(#at).wrapping_sub(#first) <= #width))
            }
            None => self.tests.test(skipped, &code!(cursor.byte(#at))),
        };
        let (here, next) = (may_skip(code!(at)), may_skip(code!(at + 1)));
        let space = whitespace
            .contains(b' ')
            .then(|| code!(if cursor.byte(at) == b' ' && !#next { return at + 1; }));
        let more = name("skip_more");
        let body = code! {
            if !#here { return at; }
            #space
            #more(cursor, at)
        };
        self.function("skip", inline, &code!(usize), &body);

        let mut body = run(whitespace, Pace::Guess, scan, &mut self.tests);
        let others = skipped & !whitespace;
        if !others.is_empty() {
            let (other, longest) = (
                self.tests.test(others, &code!(cursor.byte(at))),
                name("skipped"),
            );
            let whitespace = run(whitespace, Pace::AtOnce, scan, &mut self.tests);
            // With this loop apart, skipping whitespace makes no call, and so saves no registers.
            let repeat = code! {
                while let (#scan::SKIP, end) = #longest(cursor, at) {
                    at = end;
                    #whitespace
                    if !#other { break; }
                }
                at
            };
            self.function("skip_others", Inline::Never, &code!(usize), &repeat);
            let skip_others = name("skip_others");
            body.extend(code!(if #other { return #skip_others(cursor, at); }));
            let part = Part::new(plan, others, |_| true);
            let lexeme = self.lexeme(part.as_ref(), |accept| accept.token.is_none());
            self.function(
                "skipped",
                Inline::Maybe,
                &code!((u16, usize)),
                &code!(let scalar = 0; #lexeme),
            );
        }
        self.function("skip_more", Inline::Never, &code!(usize), &code!(#body at));
    }

    /// `peek`, which gives the next token's kind; and, for the tokens that no first byte settles,
    /// `classified`, which gives it too and leaves the token in the cursor.
    pub fn peek(&mut self, inline: Inline) {
        let Self { plan, scan, .. } = *self;
        const ERROR: u16 = u16::MAX;
        const UNSETTLED: u16 = u16::MAX - 1;
        let mut kinds = [ERROR; 256];
        for (token, bytes) in plan.settled.iter() {
            for byte in bytes.unwrap_or_default().iter() {
                kinds[usize::from(byte)] = kind(token);
            }
        }
        plan.unsettled
            .iter()
            .for_each(|byte| kinds[usize::from(byte)] = UNSETTLED);
        kinds[0xff] = kind(plan.lexer.end);
        let kinds = Literal::byte_string(kinds.map(u16::to_le_bytes).as_flattened());
        let (classify, classified) = (name("classify"), name("classified"));
        let mut body = code! {
            let (kinds, index) = (#kinds, 2 * cursor.byte(at) as usize);
            let kind = u16::from_le_bytes([kinds[index], kinds[index + 1]]);
        };
        if !plan.unsettled.is_empty() {
            body.extend(code!(if kind == #UNSETTLED { return #classified(cursor, at); }));
        }
        self.function("peek", Inline::Always, &code!(u16), &code!(#body kind));

        let body =
            code!(if cursor.is_classified(at) { cursor.kind() } else { #classify(cursor, at) });
        self.function("classified", inline, &code!(u16), &body);
        let words = plan.words();
        if words.is_empty() {
            self.classify("classify", plan.unsettled, None);
        } else {
            // With the other tokens apart, finding a name saves no registers.
            self.classify("classify", words, Some("classify_others"));
            self.classify("classify_others", plan.unsettled & !words, None);
        }
        if !plan.lexer.keywords.is_empty() {
            let (name, table) = (name("KEYWORDS"), keywords::table(plan.lexer, scan));
            self.items
                .extend(code!(const #name: #scan::Keywords = #table;));
        }
    }

    /// A function that classifies a token which starts with one of `first`. It leaves any other to
    /// the function `otherwise`, if there is one.
    fn classify(&mut self, called: &str, first: ByteSet, otherwise: Option<&str>) {
        let plan = self.plan;
        let kept = plan.leading_to(|accept| accept.token.is_some() || accept.then.is_some());
        let mut part = Part::new(plan, first, |state| kept[state]);
        let mut before = TokenStream::new();
        if let Some(otherwise) = otherwise.map(name) {
            let is_first = self.tests.test(first, &code!(cursor.byte(at)));
            before = code!(if !#is_first { return #otherwise(cursor, at); });
            part = part.map(Part::entered);
        }
        let lexeme = self.lexeme(part.as_ref(), |accept| accept.token.is_some());
        let body = code! {
            #before
            let scalar = 0;
            let (kind, end) = #lexeme;
            cursor.classified(kind, at, end);
            kind
        };
        self.function(called, Inline::Never, &code!(u16), &body);
    }

    /// `spelled`, which gives the end of a literal that shares its first byte. Only if the byte after
    /// it is among those with which a longer match goes on must the automaton decide.
    pub fn spelled(&mut self, small: bool) {
        let (scan, spelled, classified) = (self.scan, name("spelled"), name("classified"));
        let literal = match self.plan.lexer.ignore_case {
            true => code!(literal_in_either_case),
            false => code!(literal),
        };
        let inline = Inline::when(small).attribute();
        self.items.extend(code! {
            #inline
            #[allow(unused)]
            fn #spelled<const N: usize>(
                cursor: &mut #scan::Cursor<'_>,
                at: usize,
                text: &[u8; N],
                kind: u16,
                (table, bit): (&[u8; 256], u8),
            ) -> ::core::option::Option<usize> {
                let end = cursor.#literal(at, text)?;
                let is_longest = table[cursor.byte(end) as usize] & bit == 0;
                (is_longest || #classified(cursor, at) == kind).then_some(end)
            }
        });
    }

    /// The argument by which `spelled` knows `set`.
    pub fn table(&mut self, set: ByteSet) -> TokenStream {
        let (table, bit) = self.tests.table(set);
        code!((#table, #bit))
    }

    /// The function that gives the end of a settled token.
    pub fn token(&mut self, token: TokenId, part: Option<&Part>, inline: Inline) {
        let lexeme = self.lexeme(part, |accept| accept.token == Some(token));
        let kind = kind(token);
        let body = code! {
            let (kind, end) = #lexeme;
            (kind == #kind).then_some(end)
        };
        let result = code!(::core::option::Option<usize>);
        let (name, inline) = (name(&format!("token_{kind}")), inline.attribute());
        let scan = self.scan;
        self.items.extend(code! {
            #inline
            #[allow(unused)]
            fn #name(cursor: &mut #scan::Cursor<'_>, mut at: usize, scalar: usize) -> #result {
                #body
            }
        });
    }

    /// An expression for the kind and end of the longest match from `at`. One that is not `wanted`
    /// may count as an error.
    pub fn lexeme(&mut self, part: Option<&Part>, wanted: impl Fn(Accept) -> bool) -> TokenStream {
        let Self { plan, scan, .. } = *self;
        let (tables, thens) = (name("SCANNER"), name("THENS"));
        let by_table = code!(cursor.scan(#tables, #thens, at));
        let Some(part) = part else {
            return by_table;
        };
        let final_kind = |accept: Accept| match accept.token.map(kind) {
            _ if !wanted(accept) => code!(#scan::ERROR),
            Some(kind) => code!(#kind),
            None => code!(#scan::SKIP),
        };
        // A match that needs a further step goes by a number past those of the tokens.
        let mut unfinished = Vec::new();
        for accept in part.states.values().filter_map(|state| state.accept) {
            let further = accept.keywords || accept.then.is_some();
            if (further && wanted(accept) || accept.condition.is_some())
                && !unfinished.contains(&accept)
            {
                unfinished.push(accept);
            }
        }
        let outcome = |accept| match unfinished.iter().position(|&other| other == accept) {
            Some(index) => {
                let number = (plan.lexer.end.index() + 1 + index) as u16;
                code!(#number)
            }
            None => final_kind(accept),
        };
        let steps = unfinished.iter().map(|&accept| {
            let (outcome, step) = (outcome(accept), self.further(accept, &final_kind(accept)));
            code!((#outcome, end) => #step,)
        });
        let steps: TokenStream = steps.collect();
        let backs_up = part.backs_up_far();
        let longest = Automaton::expression(part, &outcome, backs_up, self);
        let coded = code!({
            let (start, mut at) = (at, at);
            let longest: (u16, usize) = #longest;
            match longest { #steps finished => finished }
        });
        if backs_up {
            code!(if cursor.is_spent() { #by_table } else #coded)
        } else {
            coded
        }
    }

    /// The kind and end of the match `start..end`, after its `then` function or keyword look-up. If
    /// the next byte may start what refuses it, the table decides.
    fn further(&mut self, accept: Accept, kind: &TokenStream) -> TokenStream {
        let Self { plan, scan, .. } = *self;
        let (tables, thens, table) = (name("SCANNER"), name("THENS"), name("KEYWORDS"));
        if let Some(condition) = accept.condition {
            let lookahead = &plan.lexer.lookaheads[plan.lexer.conditions[condition].lookahead];
            let first = Plan::new(lookahead).all_first_bytes();
            let may_refuse = self.tests.test(first, &code!(cursor.byte(end)));
            let unconditional = Accept {
                condition: None,
                ..accept
            };
            let counts = self.further(unconditional, kind);
            return code!(if #may_refuse {
                let (kind, counted) = cursor.scan(#tables, #thens, start);
                cursor.back_up(end.saturating_sub(counted));
                (kind, counted)
            } else {
                #counts
            });
        }
        if let Some(then) = accept.then {
            return code! {
                #scan::extend(#thens[#then], cursor.text(), start)
                    .map_or((#scan::ERROR, end), |end| (#kind, end))
            };
        }
        if !accept.keywords {
            return code!((#kind, end));
        }
        let mut look_up = code!(#table.kind(cursor, start, end, #kind));
        let key = keywords::KEY;
        if plan
            .lexer
            .keywords
            .iter()
            .any(|keyword| keyword.text.len() >= key)
        {
            look_up = code! {
                if end - start < #key {
                    #look_up
                } else {
                    #tables.keyword(&cursor.bytes()[start..end]).unwrap_or(#kind)
                }
            };
        }
        code!((#look_up, end))
    }

    pub fn function(
        &mut self,
        called: &str,
        inline: Inline,
        result: &TokenStream,
        body: &TokenStream,
    ) {
        let (name, scan) = (name(called), self.scan);
        let inline = inline.attribute();
        self.items.extend(code! {
            #inline
            #[allow(unused)]
            fn #name(cursor: &mut #scan::Cursor<'_>, mut at: usize) -> #result { #body }
        });
    }
}
