//! Writes the constants and methods of the parser's type.
//!
//! Each method is `#[inline]` or generic, so one that is never called is never compiled.

use ll1_analysis::model::{Grammar, Id, RuleId, Symbol, TokenKind};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

use crate::emit::Context;
use crate::emit::descent::Generator;

/// The `impl` that holds the public constants and methods.
pub fn methods(context: &Context<'_>, descent: Option<&Generator<'_>>) -> TokenStream {
    let methods = Methods::new(context);
    let head = context.header.impl_head(None);
    let (constants, entry) = (methods.constants(), methods.entry());
    let parse = context
        .names
        .methods
        .iter()
        .map(|(name, rule)| methods.parse(name, Some(*rule), descent));
    let unparsed = context.names.methods.is_empty().then(|| {
        let name = if methods.extern_tokens.is_some() {
            "parse_tokens"
        } else {
            "parse"
        };
        methods.parse(&Ident::new(name, Span::call_site()), None, None)
    });
    let untyped = match methods.extern_tokens {
        Some(_) => methods.on_tokens(),
        None => methods.on_text(),
    };
    let (accepts, recover_value) = (methods.accepts(), methods.recover_value(descent));
    quote!(#head { #constants #(#parse)* #unparsed #recover_value #untyped #accepts #entry })
}

/// The pieces that the signatures share.
struct Methods<'a> {
    context: &'a Context<'a>,
    /// `&mut self,` or nothing.
    receiver: TokenStream,
    /// A shared reference to the parser.
    parser: TokenStream,
    /// The number of the start rule.
    start: Literal,
    /// The parameter that holds the text.
    text: Ident,
    /// The parameter that holds the caller's tokens.
    tokens: Ident,
    /// The type of that parameter, if the grammar has `extern token`.
    extern_tokens: Option<TokenStream>,
    str: TokenStream,
    tree: TokenStream,
}

impl<'a> Methods<'a> {
    fn new(context: &'a Context<'a>) -> Self {
        let Context { header, krate, .. } = context;
        let (this, rule_enum) = (&header.this, &header.rule_enum);
        let start = context.analysis.written.grammar.entries.first();
        Self {
            context,
            receiver: header.receiver(),
            parser: if header.stateful {
                quote!(&*#this)
            } else {
                quote!(&Self)
            },
            start: Literal::usize_unsuffixed(start.map_or(0, |rule| rule.index())),
            text: Ident::new("text", Span::mixed_site()),
            tokens: Ident::new("tokens", Span::mixed_site()),
            extern_tokens: context.extern_type().map(
                |ty| quote!(impl ::core::iter::IntoIterator<Item = impl #krate::SpannedToken<#ty>>),
            ),
            str: quote!(::core::primitive::str),
            tree: quote!(#krate::Tree<'input, #rule_enum>),
        }
    }

    fn constants(&self) -> TokenStream {
        let Context {
            header,
            krate,
            private,
            ..
        } = self.context;
        let (rules, tokens, str) = (&header.rule_enum, &header.token_enum, &self.str);
        let text = grammar_text(&self.context.analysis.machine().grammar);
        let [rule, token] = ["rule", "token"].map(|name| Ident::new(name, Span::mixed_site()));
        quote! {
            /// The predict table, rule by token.
            pub const PREDICT: #krate::PredictTable<#rules> = #private::predict_table(&__ll1_TABLES);

            /// The rules and productions, with their nullable, FIRST, FOLLOW and SELECT sets.
            pub const GRAMMAR: #krate::Grammar<#rules> = #private::grammar(&__ll1_TABLES);

            /// The grammar that the predict table is for, after any rewriting, as plain rules.
            pub const GRAMMAR_TEXT: &'static #str = #text;

            /// The production to use for `rule` when `token` is next, if there is one.
            #[inline]
            #[must_use]
            pub const fn predict(#rule: #rules, #token: #tokens) -> ::core::option::Option<#krate::Production> {
                Self::PREDICT.at(#rule as ::core::primitive::usize, #token as ::core::primitive::usize)
            }
        }
    }

    /// The method `name`, which runs the actions from `rule`. A broken grammar may have no rule.
    fn parse(
        &self,
        name: &Ident,
        rule: Option<RuleId>,
        descent: Option<&Generator<'_>>,
    ) -> TokenStream {
        let Self {
            context,
            receiver,
            text,
            tokens,
            str,
            ..
        } = self;
        let (krate, generics) = (&context.krate, context.header.input_generics());
        let written = rule.map(|rule| &context.analysis.written.grammar.rules[rule]);
        let mut ty = written.map_or(quote!(()), |rule| context.ty(&rule.ty));
        let rule_name = written.map_or("", |rule| &rule.name);
        let mut docs = format!(
            "Parses the input as `{rule_name}`, running each action once, in source order."
        );
        // `parse` itself always takes the whole text.
        let is_prefix =
            written.is_some_and(|rule| rule.prefix) && *name != context.names.methods[0].0;
        if is_prefix {
            ty = quote!((#ty, &'input #str));
            docs += " It stops where the rule cannot go on, and gives the rest of the text too.";
        }
        let parameter = match &self.extern_tokens {
            Some(ty) => quote!(#tokens: #ty),
            None => quote!(#text: &'input #str),
        };
        let body = match descent.zip(rule) {
            Some((descent, rule)) => descent.parse(
                rule,
                if self.extern_tokens.is_some() {
                    tokens
                } else {
                    text
                },
                is_prefix,
            ),
            None => quote!(::core::unreachable!("the grammar has errors")),
        };
        quote! {
            #[doc = #docs]
            ///
            /// # Errors
            ///
            /// The first syntax error or failed action, or nesting that is too deep.
            #[inline]
            pub fn #name #generics(#receiver #parameter) -> ::core::result::Result<#ty, #krate::Error> {
                #body
            }
        }
    }

    /// Absent unless some rule has `#[recover]`.
    fn recover_value(&self, descent: Option<&Generator<'_>>) -> Option<TokenStream> {
        let Self {
            context,
            receiver,
            text,
            tokens,
            str,
            ..
        } = self;
        if !context.recovers() {
            return None;
        }
        let (krate, private, generics) = (
            &context.krate,
            &context.private,
            context.header.input_generics(),
        );
        let grammar = &context.analysis.written.grammar;
        let ty = context.ty(&grammar.rules[grammar.start()].ty);
        let (name, parameter, arguments) = match &self.extern_tokens {
            Some(ty) => (
                quote!(recover_value_tokens),
                Some(quote!(, #tokens: #ty)),
                quote!(#text, #tokens),
            ),
            None => (quote!(recover_value), None, quote!(#text)),
        };
        let body = match descent {
            Some(descent) => descent.recover_value(&arguments),
            None => quote!(::core::unreachable!("the grammar has errors")),
        };
        Some(quote! {
            /// A value for input that may be broken, and every error in it, those of actions included.
            ///
            /// Where the input is broken, the nearest rule with `#[recover]` gives its stand-in. If
            /// there is no such rule, there is no value. Each action runs at most once, in source order.
            #[inline]
            #[must_use]
            pub fn #name #generics(#receiver #text: &'input #str #parameter)
                -> (::core::option::Option<#ty>, #private::Vec<#krate::Error>)
            {
                #body
            }
        })
    }

    fn on_text(&self) -> TokenStream {
        let Self {
            context,
            receiver,
            parser,
            start,
            text,
            str,
            tree,
            ..
        } = self;
        let Context {
            header,
            krate,
            private,
            ..
        } = context;
        let (generics, entry) = (
            header.input_generics(),
            quote!(#private::entry(#parser, #start)),
        );
        let run = header.fresh_lifetime("run");
        let this = header.stateful.then_some(&header.this).into_iter();
        quote! {
            /// Checks `text`, and runs no action.
            ///
            /// # Errors
            ///
            /// The first position at which `text` stops being a sentence.
            #[inline]
            pub fn check(#receiver #text: &#str) -> ::core::result::Result<(), #krate::Error> {
                #entry.check(#text)
            }

            /// The lossless syntax tree of `text`. It runs no action.
            ///
            /// # Errors
            ///
            /// The first position at which `text` stops being a sentence.
            #[inline]
            pub fn tree #generics(#receiver #text: &'input #str) -> ::core::result::Result<#tree, #krate::Error> {
                #entry.tree(#text)
            }

            /// A lossless syntax tree for any text at all, and every error in it.
            #[inline]
            #[must_use]
            pub fn recover #generics(#receiver #text: &'input #str) -> (#tree, #private::Vec<#krate::Error>) {
                #entry.recover(#text)
            }

            /// The steps of the table machine on `text`, to iterate or to print.
            #[inline]
            pub fn trace<#run>(#(&#run mut #this,)* #text: &#run #str) -> #krate::Trace<#run> {
                #entry.trace(#text)
            }
        }
    }

    fn on_tokens(&self) -> TokenStream {
        let Self {
            context,
            receiver,
            parser,
            start,
            text,
            tokens,
            extern_tokens,
            str,
            tree,
        } = self;
        let Context {
            header,
            krate,
            private,
            ..
        } = context;
        let (generics, entry) = (
            header.input_generics(),
            quote!(#private::entry(#parser, #start)),
        );
        let borrow = self.borrow();
        quote! {
            /// Checks `tokens`, and runs no action.
            ///
            /// # Errors
            ///
            /// The first position at which they stop being a sentence, or the lexer's error there.
            pub fn check_tokens #generics(#receiver #tokens: #extern_tokens) -> ::core::result::Result<(), #krate::Error> {
                #entry.check_tokens(#tokens)
            }

            /// The lossless syntax tree of `text`, which the lexer has made into `tokens`.
            ///
            /// # Errors
            ///
            /// The first position at which they stop being a sentence, or the lexer's error there.
            pub fn tree_tokens #generics(#receiver #text: &'input #str, #tokens: #extern_tokens)
                -> ::core::result::Result<#tree, #krate::Error>
            {
                #entry.tree_tokens(#text, #tokens)
            }

            /// A lossless syntax tree for any `text` and its `tokens`, and every error in them.
            #[must_use]
            pub fn recover_tokens #generics(#receiver #text: &'input #str, #tokens: #extern_tokens)
                -> (#tree, #private::Vec<#krate::Error>)
            {
                #entry.recover_tokens(#text, #tokens)
            }

            /// The steps of the table machine on `tokens`, to iterate or to print.
            pub fn trace_tokens #generics(#receiver #tokens: #extern_tokens) -> #krate::Trace<#borrow> {
                #entry.trace_tokens(#tokens)
            }
        }
    }

    /// Absent where the user's code would have to run, which a `const fn` cannot call.
    fn accepts(&self) -> Option<TokenStream> {
        let Self {
            context,
            start,
            text,
            str,
            ..
        } = self;
        let has_then = context
            .input
            .syntax
            .tokens
            .iter()
            .any(|token| token.then.is_some());
        let has_guards = !context.analysis.written.grammar.guards.is_empty();
        let has_layout = context.input.syntax.scanning.layout.is_some();
        if has_then || has_guards || has_layout || self.extern_tokens.is_some() {
            return None;
        }
        let private = &context.private;
        let body = if context.is_stub {
            quote!(true)
        } else {
            quote!(#private::accepts(&__ll1_TABLES, #start, #text))
        };
        Some(quote! {
            /// Whether `text` is a sentence, at compile time if need be.
            ///
            /// It cannot allocate, so it refuses nesting deeper than `ll1::MAX_ACCEPTS_DEPTH`.
            #[inline]
            #[must_use]
            pub const fn accepts(#text: &#str) -> ::core::primitive::bool { #body }
        })
    }

    fn entry(&self) -> TokenStream {
        let Self {
            context,
            receiver,
            parser,
            start,
            ..
        } = self;
        let Context {
            header,
            krate,
            private,
            ..
        } = context;
        let (rules, borrow) = (&header.rule_enum, self.borrow());
        let rule = Ident::new("rule", Span::mixed_site());
        quote! {
            /// The methods that run no action, starting at `rule`: the start rule, or one marked `pub`.
            #[inline]
            #[must_use]
            pub fn at(#receiver #rule: #rules) -> #krate::Entry<#borrow, Self> {
                #private::entry(#parser, #rule as ::core::primitive::u16)
            }

            /// A parser that is fed one token at a time, and can say which may come next.
            #[inline]
            #[must_use]
            pub fn push(#receiver) -> #krate::PushParser<#borrow, Self> {
                #private::entry(#parser, #start).push()
            }
        }
    }

    /// How long a result borrows the parser.
    fn borrow(&self) -> TokenStream {
        if self.context.header.stateful {
            quote!('_)
        } else {
            quote!('static)
        }
    }
}

/// One rule to a line, with literals quoted.
fn grammar_text(grammar: &Grammar) -> String {
    let spell = |&symbol: &Symbol| match symbol {
        Symbol::Token(token)
            if matches!(
                grammar.tokens[token].kind,
                TokenKind::Literal | TokenKind::Extern { literal: true, .. }
            ) =>
        {
            format!("{:?}", grammar.name(symbol))
        }
        _ => grammar.name(symbol).to_owned(),
    };
    let mut text = String::new();
    for (id, rule) in grammar
        .rules
        .iter()
        .filter(|(_, rule)| !rule.productions.is_empty())
    {
        let sides: Vec<_> = grammar
            .productions_of(id)
            .map(|production| match production.symbols.as_slice() {
                [] => "ε".to_owned(),
                symbols => symbols.iter().map(spell).collect::<Vec<_>>().join(" "),
            })
            .collect();
        text += &format!("{} -> {}\n", rule.name, sides.join(" | "));
    }
    text
}
