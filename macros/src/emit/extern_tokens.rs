//! Writes the code that tells the tokens of `extern token` apart, and takes their payloads.

use ll1_analysis::model::{Id, TokenId, TokenKind};
use ll1_syntax::ExternToken;
use ll1_syntax::order::OrderBy;
use proc_macro2::{Group, Ident, Literal, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};

use crate::emit::Context;

/// The `impl` of `Extern`, if the grammar has `extern token`.
pub fn classifier(context: &Context<'_>) -> Option<TokenStream> {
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
        let (pattern, guard) = split_guard(context.input.code(declaration(context, id)?.pattern));
        let guard = comparing_values(guard, &bindings(&pattern));
        let number = Literal::usize_unsuffixed(id.index());
        Some(quote!(#pattern #guard => #number,))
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
/// The payload is what the pattern's `_` stands for: a tuple if it has several. With none,
/// it is what the pattern names for its `if`, or else the whole token. Without a declared type it
/// is `()`.
pub fn payload(context: &Context<'_>, token: TokenId, taken: &TokenStream) -> TokenStream {
    let Some(declared) = declaration(context, token).filter(|declared| declared.payload.is_some())
    else {
        return quote!(());
    };
    let (pattern, guard) = split_guard(context.input.code(declared.pattern));
    // At the declared type, so that a mismatch is reported there.
    let span =
        Span::mixed_site().located_at(context.input.span(declared.payload.unwrap_or_default()));
    let mut count = 0;
    let named = bindings(&pattern);
    let pattern = bind(pattern, span, &mut count);
    let parts: Vec<_> = (0..count.max(1)).map(|part| binding(part, span)).collect();
    let ty = context.ty(&context.analysis.written.grammar.tokens[token].ty);
    let is_whole = context
        .extern_type()
        .is_some_and(|whole| whole.to_string() == ty.to_string());
    let (pattern, value) = match count {
        0 if !guard.is_empty() && !is_whole && named.len() == 1 => (pattern, quote!(#(#named)*)),
        0 if !guard.is_empty() && !is_whole && named.len() > 1 => (pattern, quote!((#(#named),*))),
        0 => (quote!(#(#parts)*), quote!(#(#parts)*)),
        1 => (pattern, quote!(#(#parts)*)),
        _ => (pattern, quote!((#(#parts),*))),
    };
    quote! {
        match #taken {
            #[allow(unused_variables)]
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

/// A pattern, and its `if` with the condition, which may be nothing.
fn split_guard(written: TokenStream) -> (TokenStream, TokenStream) {
    let (mut pattern, mut guard) = (TokenStream::new(), TokenStream::new());
    for tree in written {
        let is_guard = !guard.is_empty() || matches!(&tree, TokenTree::Ident(word) if word == "if");
        let part = if is_guard { &mut guard } else { &mut pattern };
        part.extend([tree]);
    }
    (pattern, guard)
}

/// The names that `pattern` binds, which by Rust's convention start in lower case.
fn bindings(pattern: &TokenStream) -> Vec<Ident> {
    let trees: Vec<_> = pattern.clone().into_iter().collect();
    let mut names = Vec::new();
    for (index, tree) in trees.iter().enumerate() {
        let found = match tree {
            TokenTree::Group(group) => bindings(&group.stream()),
            TokenTree::Ident(word) => {
                let text = word.to_string();
                let is_path_or_field = is_mark(trees.get(index + 1), ":");
                let is_keyword = matches!(text.as_str(), "ref" | "mut" | "true" | "false");
                let is_name =
                    text.starts_with(char::is_lowercase) && !is_path_or_field && !is_keyword;
                Vec::from_iter(is_name.then(|| word.clone()))
            }
            _ => Vec::new(),
        };
        for name in found {
            if !names.contains(&name) {
                names.push(name);
            }
        }
    }
    names
}

/// `condition` with a `*` on each of `names` that is compared with a literal.
///
/// The token is only borrowed, so the names are references, and `word == "show"` would compare a
/// `&&str` with a `&str`.
fn comparing_values(condition: TokenStream, names: &[Ident]) -> TokenStream {
    let trees: Vec<_> = condition.into_iter().collect();
    let mut result = TokenStream::new();
    for (index, tree) in trees.iter().enumerate() {
        match tree {
            TokenTree::Group(group) => {
                let mut inner =
                    Group::new(group.delimiter(), comparing_values(group.stream(), names));
                inner.set_span(group.span());
                result.extend([TokenTree::from(inner)]);
            }
            TokenTree::Ident(name) if names.contains(name) && is_compared(&trees, index) => {
                result.extend(quote!(*#name))
            }
            _ => result.extend([tree.clone()]),
        }
    }
    result
}

/// Whether the name at `index` stands alone before a comparison and a literal.
fn is_compared(trees: &[TokenTree], index: usize) -> bool {
    let before = |distance| trees.get(index.wrapping_sub(distance));
    let is_alone =
        !is_mark(before(1), "*.:+-/%^") && (!is_mark(before(1), "&") || is_mark(before(2), "&"));
    let mut operand = index + 1;
    while is_mark(trees.get(operand), "=!<>-") {
        operand += 1;
    }
    is_alone
        && is_mark(trees.get(index + 1), "=!<>")
        && matches!(trees.get(operand), Some(TokenTree::Literal(_)))
        && !is_mark(trees.get(operand + 1), ".")
}

fn is_mark(tree: Option<&TokenTree>, marks: &str) -> bool {
    matches!(tree, Some(TokenTree::Punct(mark)) if marks.contains(mark.as_char()))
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
