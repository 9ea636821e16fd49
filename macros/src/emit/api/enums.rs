//! Writes the enums of tokens and of rules.

use std::collections::{HashMap, HashSet};

use ll1_analysis::model::{Token, TokenKind};
use ll1_syntax::Code;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use crate::emit::Context;
use crate::emit::names::looks_primed;

/// The two enums, which are public, and their `impl`s, which go with the hidden items.
pub fn enums(context: &Context<'_>) -> (TokenStream, TokenStream) {
    let Context {
        header,
        names,
        krate,
        private,
        ..
    } = context;
    let grammar = &context.analysis.written.grammar;
    let (parser, token_enum) = (&header.item.ident, &header.token_enum);

    let tokens = Enum {
        name: token_enum,
        docs: format!("The tokens of [`{parser}`]. Each displays as it does in an error."),
        variants: names.tokens.values().collect(),
        variant_docs: (grammar.tokens.values())
            .map(|token| token_docs(context, token))
            .collect(),
        of_trait: quote!(#krate::TokenKind),
        trait_items: TokenStream::new(),
        written: quote!(__ll1_TABLES.token_name(self as ::core::primitive::u16)),
        displayed: quote!(#private::terminal(&__ll1_TABLES, *self as ::core::primitive::u16)),
    };

    let mut written_docs: HashMap<&str, Vec<Code>> = HashMap::new();
    for definition in &context.input.syntax.rules {
        let docs = written_docs.entry(&definition.name.text).or_default();
        docs.extend(&definition.docs);
    }
    let rule_docs = |name: &str| {
        let written = written_docs.get(name).into_iter().flatten();
        let written: TokenStream = written.map(|&code| context.input.code(code)).collect();
        if written.is_empty() {
            docs("The rule", name)
        } else {
            written
        }
    };
    let rules = Enum {
        name: &header.rule_enum,
        docs: format!("The rules of [`{parser}`]. Each displays as its name."),
        variants: names.rules.values().collect(),
        variant_docs: names
            .rules
            .ids()
            .map(|id| rule_docs(&grammar.rules[id].name))
            .collect(),
        of_trait: quote!(#krate::RuleKind),
        trait_items: quote!(type Token = #token_enum;),
        written: quote!(__ll1_TABLES.rule_name(self as ::core::primitive::u16)),
        displayed: quote!(__ll1_TABLES.rule_name(*self as ::core::primitive::u16)),
    };
    let both = [tokens, rules];
    (
        both.iter().map(|one| one.item(context)).collect(),
        both.iter().map(Enum::impls).collect(),
    )
}

struct Enum<'a> {
    name: &'a Ident,
    docs: String,
    variants: Vec<&'a Ident>,
    variant_docs: Vec<TokenStream>,
    of_trait: TokenStream,
    trait_items: TokenStream,
    /// The bare name of `self`.
    written: TokenStream,
    /// What `*self` displays as.
    displayed: TokenStream,
}

impl Enum<'_> {
    fn item(&self, context: &Context<'_>) -> TokenStream {
        let Self {
            name,
            docs,
            variants,
            variant_docs,
            ..
        } = self;
        let conditions = context.header.conditions();
        // In the module of views, the `use` that brings it out has the parser's visibility.
        let visibility = match context.input.syntax.views {
            Some(_) => quote!(pub),
            None => context.header.item.vis.to_token_stream(),
        };
        quote! {
            #conditions
            #[doc = #docs]
            #[derive(
                ::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug, ::core::hash::Hash,
                ::core::cmp::PartialEq, ::core::cmp::Eq, ::core::cmp::PartialOrd, ::core::cmp::Ord,
            )]
            #[allow(non_camel_case_types)]
            #visibility enum #name { #(#variant_docs #variants,)* }
        }
    }

    fn impls(&self) -> TokenStream {
        let Self {
            name,
            variants,
            of_trait,
            trait_items,
            written,
            displayed,
            ..
        } = self;
        let aliases = self.aliases();
        quote! {
            impl #name {
                #aliases

                /// Its name as the grammar writes it, with no quotes.
                #[inline]
                #[must_use]
                pub const fn name(self) -> &'static ::core::primitive::str { #written }
            }

            impl #of_trait for #name {
                #trait_items

                #[inline]
                fn __from_index(__ll1_index: ::core::primitive::usize) -> Self {
                    const __ll1_ALL: &[#name] = &[#(#name::#variants),*];
                    __ll1_ALL[__ll1_index]
                }

                #[inline]
                fn __index(self) -> ::core::primitive::usize { self as ::core::primitive::usize }
            }

            impl ::core::fmt::Display for #name {
                #[inline]
                fn fmt(&self, __ll1_out: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    ::core::fmt::Display::fmt(&#displayed, __ll1_out)
                }
            }
        }
    }

    /// `EPrime` is the variant of `E'`, so a written `EPrime` gets `EPrime_`. Where there is no
    /// `E'`, a constant lets it be used under its own name.
    fn aliases(&self) -> TokenStream {
        let taken: HashSet<String> = self.variants.iter().map(ToString::to_string).collect();
        let alias = |variant: &&Ident| {
            let name = variant.to_string();
            let name = name
                .strip_suffix('_')
                .filter(|stem| looks_primed(stem) && !taken.contains(*stem))?;
            let alias = Ident::new(name.trim_start_matches("r#"), variant.span());
            Some(quote! {
                /// The variant of the symbol with this name.
                #[allow(non_upper_case_globals)]
                pub const #alias: Self = Self::#variant;
            })
        };
        self.variants.iter().filter_map(alias).collect()
    }
}

fn token_docs(context: &Context<'_>, token: &Token) -> TokenStream {
    let (input, syntax) = (context.input, &context.input.syntax);
    let written = match (token.kind, &syntax.extern_tokens) {
        (TokenKind::Pattern(index), _) => &syntax.tokens[index].docs[..],
        (TokenKind::Extern { index, .. }, Some(block)) => &block.tokens[index].docs,
        _ => &[],
    };
    match token.kind {
        _ if !written.is_empty() => written.iter().map(|&code| input.code(code)).collect(),
        TokenKind::End => quote!(#[doc = "The end of input."]),
        TokenKind::Literal | TokenKind::Extern { literal: true, .. } => {
            docs("The text", &token.name)
        }
        _ => docs("The token", &token.name),
    }
}

/// A sentence that shows `name` as code, whatever characters it has.
fn docs(what: &str, name: &str) -> TokenStream {
    let plain = |character: char| match character {
        '\'' | '"' | '\\' => character.to_string(),
        _ => character.escape_debug().to_string(),
    };
    let name: String = name.chars().map(plain).collect();
    let fence = "`".repeat(name.matches('`').count() + 1);
    let space = if fence.len() > 1 { " " } else { "" };
    let docs = format!("{what} {fence}{space}{name}{space}{fence}.");
    quote!(#[doc = #docs])
}
