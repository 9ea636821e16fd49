//! Works out the parser's name, generics and state from the user's `struct`, or from its absence.

use ll1_syntax::ExternToken;
use ll1_syntax::diagnostic::{Diagnostic, Kind};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::{Attribute, Data, DeriveInput, Fields, Lifetime, Meta, parse_quote};

use super::names::Names;
use crate::input::Input;

/// The type that the macro makes.
pub struct Header {
    /// The `struct` item.
    pub item: DeriveInput,
    /// The name of the enum of tokens.
    pub token_enum: Ident,
    /// The name of the enum of rules.
    pub rule_enum: Ident,
    /// Whether the parser has fields, so that its methods take `&mut self`.
    pub stateful: bool,
    /// `self`, with the hygiene that lets the user's actions and guards see it.
    pub this: Ident,
}

impl Header {
    /// Reads the header. After an error in it, the parser is still named as the user meant.
    pub fn new(input: &Input, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let written = input.syntax.header.and_then(|code| {
            let tokens = input.code(code);
            syn::parse2(tokens.clone())
                .map_err(|error| {
                    let message = format!("the parser's `struct` cannot be read: {error}");
                    diagnostics.push(Diagnostic::error(Kind::Syntax, code, message));
                })
                .ok()
                .or_else(|| name_only(tokens))
        });
        let prefix = written.as_ref().map(|item| item.ident.to_string());
        let prefix = prefix.as_deref().unwrap_or("").trim_start_matches("r#");
        let mut item = written.unwrap_or_else(|| {
            parse_quote!(
                pub struct Parser;
            )
        });
        if !item.attrs.iter().any(|attr| attr.path().is_ident("doc")) {
            item.attrs
                .push(parse_quote!(#[doc = "A parser made by `ll1_grammar!`."]));
        }
        let span = Span::call_site().located_at(item.ident.span());
        let used = first_self(input.code(input.syntax.span));
        Self {
            token_enum: format_ident!("{prefix}Token", span = span),
            rule_enum: format_ident!("{prefix}Rule", span = span),
            stateful: !matches!(&item.data, Data::Struct(data) if matches!(data.fields, Fields::Unit)),
            this: Ident::new("self", used.unwrap_or(item.ident.span())),
            item,
        }
    }

    /// `impl<…> Name<…> where …`, or with a trait, `impl<…> Trait for Name<…> where …`.
    pub fn impl_head(&self, of_trait: Option<TokenStream>) -> TokenStream {
        let (parameters, arguments, bounds) = self.item.generics.split_for_impl();
        let (name, of_trait) = (&self.item.ident, of_trait.into_iter());
        quote!(impl #parameters #(#of_trait for)* #name #arguments #bounds)
    }

    /// As [`impl_head`](Self::impl_head), for a trait whose arguments may mention `'input`.
    pub fn impl_head_with_input(&self, of_trait: TokenStream) -> TokenStream {
        let (_, arguments, bounds) = self.item.generics.split_for_impl();
        let (name, mut generics) = (&self.item.ident, self.item.generics.clone());
        if !self.declares_input() {
            generics.params.insert(0, parse_quote!('input));
        }
        let (parameters, ..) = generics.split_for_impl();
        quote!(impl #parameters #of_trait for #name #arguments #bounds)
    }

    /// Whether the user's generics already have `'input`.
    pub fn declares_input(&self) -> bool {
        self.declares("input")
    }

    /// A lifetime like `'name` that the user's generics do not have.
    pub fn fresh_lifetime(&self, name: &str) -> Lifetime {
        if self.declares(name) {
            self.fresh_lifetime(&format!("{name}_"))
        } else {
            Lifetime::new(&format!("'{name}"), Span::call_site())
        }
    }

    fn declares(&self, lifetime: &str) -> bool {
        let mut declared = self.item.generics.lifetimes();
        declared.any(|parameter| parameter.lifetime.ident == lifetime)
    }

    /// The generics of a method that mentions `'input`: `<'input>`, unless the type has it.
    pub fn input_generics(&self) -> TokenStream {
        if self.declares_input() {
            TokenStream::new()
        } else {
            quote!(<'input>)
        }
    }

    /// The first parameter of a public method: `&mut self,` if the parser has state.
    pub fn receiver(&self) -> TokenStream {
        let this = self.stateful.then_some(&self.this).into_iter();
        quote!(#(&mut #this,)*)
    }

    /// The header's `#[allow]` attributes, which hold for the actions too. A stricter level is not
    /// passed on, since it would judge generated code.
    pub fn allowances(&self) -> TokenStream {
        let mut allowances = TokenStream::new();
        for attribute in &self.item.attrs {
            let Meta::List(list) = &attribute.meta else {
                continue;
            };
            let arguments: Vec<_> = list.tokens.clone().into_iter().collect();
            if list.path.is_ident("allow") {
                attribute.to_tokens(&mut allowances);
            } else if let [before @ .., TokenTree::Ident(level), lints] = &arguments[..]
                && list.path.is_ident("cfg_attr")
                && level == "allow"
                && let Some(comma) = before.iter().position(is_comma)
            {
                let condition = &before[..comma];
                allowances.extend(quote!(#[cfg_attr(#(#condition)*, allow #lints)]));
            }
        }
        allowances
    }

    /// Reports an `extern token` type that has the name of a generated item, and renames that item
    /// so that no other error follows. The generated enum may itself be the type of the tokens.
    pub fn avoid_extern_type(
        &mut self,
        input: &Input,
        names: &Names,
        diagnostics: &mut Vec<Diagnostic>,
    ) {
        let Some(block) = &input.syntax.extern_tokens else {
            return;
        };
        let ty = input.sources.text(block.ty);
        let ty = ty.split('<').next().unwrap_or(ty);
        let ty = ty.rsplit(['&', ' ']).next().unwrap_or(ty);
        let fits_generated = |token: &ExternToken| fits_enum(input.code(token.pattern), names);
        let name = if self.token_enum == ty && !block.tokens.iter().all(fits_generated) {
            &mut self.token_enum
        } else if self.rule_enum == ty {
            &mut self.rule_enum
        } else if self.item.ident == ty {
            &mut self.item.ident
        } else {
            return;
        };
        *name = format_ident!("__Ll1{ty}");
        let help = match input.syntax.header {
            None => {
                "name the parser: with `pub struct Calc;` its enums are `CalcToken` and `CalcRule`"
            }
            Some(_) => "give the parser's `struct` another name",
        };
        let message =
            format!("`{ty}` is your type of tokens, and also a type that the macro makes");
        diagnostics.push(Diagnostic::error(Kind::Name, block.ty, message).help(help));
    }

    /// The header's `#[cfg]` attributes, which hold for every generated item.
    pub fn conditions(&self) -> TokenStream {
        let attributes = self.item.attrs.iter();
        let conditions = attributes.filter(|attribute| attribute.path().is_ident("cfg"));
        conditions.flat_map(Attribute::to_token_stream).collect()
    }
}

/// Whether `pattern` could match the generated enum of tokens: it has no fields, and its paths end
/// in that enum's variants.
fn fits_enum(pattern: TokenStream, names: &Names) -> bool {
    let mut before: Option<TokenTree> = None;
    for tree in pattern {
        match (&before, &tree) {
            (_, TokenTree::Ident(word)) if word == "if" => break,
            (Some(TokenTree::Ident(_)), TokenTree::Group(_)) => return false,
            (Some(TokenTree::Punct(mark)), TokenTree::Ident(word)) if mark.as_char() == ':' => {
                let word = word.unraw();
                let is_variant = names.tokens.values().any(|name| name.unraw() == word);
                if !is_variant && !word.to_string().ends_with("Token") {
                    return false;
                }
            }
            _ => {}
        }
        before = Some(tree);
    }
    true
}

fn is_comma(tree: &TokenTree) -> bool {
    matches!(tree, TokenTree::Punct(mark) if mark.as_char() == ',')
}

/// A unit struct with the name that follows `struct`.
fn name_only(tokens: TokenStream) -> Option<DeriveInput> {
    let is_struct = |tree: &TokenTree| matches!(tree, TokenTree::Ident(word) if word == "struct");
    let name = tokens
        .into_iter()
        .skip_while(|tree| !is_struct(tree))
        .nth(1)?;
    syn::parse2(quote!(pub struct #name;)).ok()
}

/// The span of the first `self` that is a value and not the start of a path.
fn first_self(tokens: TokenStream) -> Option<Span> {
    let mut open = vec![tokens.into_iter().peekable()];
    while let Some(rest) = open.last_mut() {
        match rest.next() {
            Some(TokenTree::Ident(word)) if word == "self" => {
                if !matches!(rest.peek(), Some(TokenTree::Punct(mark)) if mark.as_char() == ':') {
                    return Some(word.span());
                }
            }
            Some(TokenTree::Group(group)) => open.push(group.stream().into_iter().peekable()),
            Some(_) => {}
            None => drop(open.pop()),
        }
    }
    None
}
