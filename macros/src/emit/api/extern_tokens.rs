//! Writes the code that tells the tokens of `extern token` apart, and takes their payloads.

use ll1_analysis::model::{Id, TokenId, TokenKind};
use ll1_syntax::ExternToken;
use ll1_syntax::order::OrderBy;
use proc_macro2::{Group, Ident, Literal, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};

use crate::emit::Context;

/// The `impl` of `Extern`, if the grammar has `extern token`.
pub(super) fn classifier(context: &Context<'_>) -> Option<TokenStream> {
    let (private, ty) = (&context.private, context.extern_type()?);
    let tokens = context.analysis.written.grammar.tokens.iter();
    let mut patterns: Vec<_> = tokens
        .filter_map(|(id, token)| match token.kind {
            TokenKind::Extern { index, .. } if !context.is_stub => Some((index, id)),
            _ => None,
        })
        .collect();
    patterns.order_with(&Ord::cmp);
    let arms = patterns.into_iter().filter_map(|(_, id)| {
        let pattern = context.input.code(declaration(context, id)?.pattern);
        let number = Literal::usize_unsuffixed(id.index());
        Some(quote!(#pattern => #number,))
    });
    let head = context
        .header
        .impl_head_with_input(quote!(#private::Extern<#ty>));
    let token = Ident::new("__ll1_token", Span::mixed_site());
    Some(quote! {
        #head {
            #[inline]
            fn classify(#token: &#ty) -> ::core::primitive::u16 {
                match #token {
                    #(#arms)*
                    #[allow(unreachable_patterns)]
                    _ => #private::scan::ERROR,
                }
            }
        }
    })
}

/// An expression for the payload of `token`, given one for the `Option` that `Tokens::take` gives.
///
/// The payload is what the pattern's `_` stands for: a tuple if it has several, and the whole
/// token if it has none. Without a declared type it is `()`.
pub fn payload(context: &Context<'_>, token: TokenId, taken: &TokenStream) -> TokenStream {
    let Some(declared) = declaration(context, token).filter(|it| it.payload.is_some()) else {
        return quote!(());
    };
    let is_guard = |tree: &TokenTree| matches!(tree, TokenTree::Ident(word) if word == "if");
    let pattern = context.input.code(declared.pattern).into_iter();
    // At the declared type, so that a mismatch is reported there.
    let span =
        Span::mixed_site().located_at(context.input.span(declared.payload.unwrap_or_default()));
    let mut count = 0;
    let pattern = bind(
        pattern.take_while(|tree| !is_guard(tree)).collect(),
        span,
        &mut count,
    );
    let parts: Vec<_> = (0..count.max(1)).map(|part| binding(part, span)).collect();
    let (pattern, value) = match count {
        0 => (quote!(#(#parts)*), quote!(#(#parts)*)),
        1 => (pattern, quote!(#(#parts)*)),
        _ => (pattern, quote!((#(#parts),*))),
    };
    quote! {
        match #taken {
            ::core::option::Option::Some(#pattern) => #value,
            _ => ::core::unreachable!(),
        }
    }
}

fn declaration<'a>(context: &Context<'a>, token: TokenId) -> Option<&'a ExternToken> {
    let TokenKind::Extern { index, .. } = context.analysis.written.grammar.tokens[token].kind
    else {
        return None;
    };
    context
        .input
        .syntax
        .extern_tokens
        .as_ref()?
        .tokens
        .get(index)
}

/// Puts a numbered binding for each `_`. The alternatives of an or-pattern bind the same names.
fn bind(pattern: TokenStream, span: Span, count: &mut usize) -> TokenStream {
    let mut first = *count;
    let replace = |tree| match tree {
        TokenTree::Ident(word) if word == "_" => {
            *count += 1;
            binding(*count - 1, span).into()
        }
        TokenTree::Group(group) => {
            let mut bound = Group::new(group.delimiter(), bind(group.stream(), span, count));
            bound.set_span(group.span());
            bound.into()
        }
        TokenTree::Punct(mark) => {
            match mark.as_char() {
                '|' => *count = first,
                ',' => first = *count,
                _ => {}
            }
            mark.into()
        }
        other => other,
    };
    pattern.into_iter().map::<TokenTree, _>(replace).collect()
}

fn binding(part: usize, span: Span) -> Ident {
    format_ident!("__ll1_payload{part}", span = span)
}
