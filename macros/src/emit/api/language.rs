//! Writes the `impl`s through which the runtime calls the user's guards and `then` functions.

use ll1_analysis::model::Id;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

use crate::emit::Context;
use crate::emit::descent::Generator;
use crate::emit::extern_tokens;

/// `Language`, and either `Textual` or `Extern`.
pub fn language(context: &Context<'_>, descent: Option<&Generator<'_>>) -> TokenStream {
    let Context {
        header,
        krate,
        private,
        ..
    } = context;
    let head = header.impl_head(Some(quote!(#krate::Language)));
    let rule_enum = &header.rule_enum;
    let guards = guards(context);
    let tokens = extern_tokens::classifier(context).unwrap_or_else(|| textual(context, descent));
    quote! {
        #head {
            type Rule = #rule_enum;
            const __TABLES: &'static #private::Tables<'static> = &__ll1_TABLES;
            #guards
        }
        #tokens
    }
}

/// The one place in which the guards' code stands.
fn guards(context: &Context<'_>) -> Option<TokenStream> {
    let guards = &context.analysis.written.grammar.guards;
    if guards.is_empty() || context.is_stub {
        return None;
    }
    let (private, this) = (&context.private, &context.header.this);
    let [guard, text, ahead] = ["__ll1_guard", "__ll1_text", "__ll1_ahead"]
        .map(|name| Ident::new(name, Span::mixed_site()));
    let arms = guards.iter().map(|(id, &code)| {
        let (number, closure) = (
            Literal::usize_unsuffixed(id.index()),
            context.input.code(code),
        );
        quote!(#number => #private::ask::<Self>(#text, #ahead, #closure),)
    });
    Some(quote! {
        // A guard has to be a closure, even if it only calls a function.
        #[allow(clippy::redundant_closure)]
        #[inline]
        fn __guard(
            &#this,
            #guard: ::core::primitive::u16,
            #text: &::core::primitive::str,
            #ahead: &mut dyn ::core::ops::FnMut(::core::primitive::usize) -> #private::scan::Lexeme,
        ) -> ::core::primitive::bool {
            match #guard { #(#arms)* _ => false }
        }
    })
}

fn textual(context: &Context<'_>, descent: Option<&Generator<'_>>) -> TokenStream {
    let private = &context.private;
    let head = context.header.impl_head(Some(quote!(#private::Textual)));
    let lexer = context.analysis.lexer.as_ref().filter(|_| !context.is_stub);
    let thens = lexer.into_iter().flat_map(|lexer| &lexer.thens);
    let thens = thens.map(|&code| context.input.code(code));
    let walk = descent.map(Generator::walk);
    quote!(#head { const THENS: &'static [#private::scan::Then] = &[#(#thens),*]; #walk })
}
