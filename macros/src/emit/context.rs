//! What every emitter needs: the input, its analysis, and the Rust names and types of its parts.

use std::borrow::Cow;

use ll1_analysis::analysis::Analysis;
use ll1_analysis::model::Type;
use ll1_analysis::table::Table;
use ll1_syntax::diagnostic::Diagnostic;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;

use super::header::Header;
use super::names::Names;
use crate::input::Input;

/// One call of the macro, ready to be emitted.
pub struct Context<'a> {
    /// The call, and the way back to the user's tokens.
    pub input: &'a Input,
    /// The grammar's tables and lexer.
    pub analysis: &'a Analysis,
    /// The table that recursive descent is generated from.
    pub descent: Cow<'a, Table>,
    /// The parser's type.
    pub header: Header,
    /// The enum variants and `parse` methods.
    pub names: Names,
    /// The path of the `ll1` crate.
    pub krate: TokenStream,
    /// The path of `ll1::__private`.
    pub private: TokenStream,
    /// Whether the grammar has errors, so that the items need only have the right types.
    pub is_stub: bool,
}

impl<'a> Context<'a> {
    /// Reads the header and names the symbols, adding any errors in them to `diagnostics`.
    pub fn new(
        input: &'a Input,
        analysis: &'a Analysis,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let krate = input.krate.clone();
        let header = Header::new(input, diagnostics);
        let names = Names::new(input, &analysis.written.grammar, diagnostics);
        let mut found = diagnostics.iter().chain(&input.diagnostics);
        Self {
            is_stub: found.any(Diagnostic::is_error),
            input,
            analysis,
            descent: analysis.descent(),
            header,
            names,
            private: quote!(#krate::__private),
            krate,
        }
    }

    /// The Rust type of a value. One that only rustc knows is `_`.
    pub fn ty(&self, ty: &Type) -> TokenStream {
        let private = &self.private;
        match ty {
            Type::Mark => quote!(::core::primitive::usize),
            Type::Text => quote!(&'input ::core::primitive::str),
            Type::Written(code, arguments) => self.substitute(self.input.code(*code), arguments),
            Type::Inferred(_) => quote!(_),
            Type::Tuple(parts) => {
                let parts = parts.iter().map(|part| self.ty(part));
                quote!((#(#parts,)*))
            }
            Type::Option(content) => {
                let content = self.ty(content);
                quote!(::core::option::Option<#content>)
            }
            Type::List(item) => {
                let item = self.ty(item);
                quote!(#private::Vec<#item>)
            }
        }
    }

    /// Whether some rule has `#[recover]`, which asks for the method `recover_value`.
    pub fn recovers(&self) -> bool {
        let mut rules = self.analysis.written.grammar.rules.values();
        rules.any(|rule| rule.recover.is_some())
    }

    /// The type of the caller's tokens, if the grammar has `extern token`.
    pub fn extern_type(&self) -> Option<TokenStream> {
        let tokens = self.input.syntax.extern_tokens.as_ref()?;
        Some(self.substitute(self.input.code(tokens.ty), &[]))
    }

    /// Puts the arguments' types for a rule's parameters, and `'input` for `'_`.
    fn substitute(&self, tokens: TokenStream, arguments: &[(String, Type)]) -> TokenStream {
        let mut before = [' '; 2];
        let replace = |tree: TokenTree| {
            let (in_path, in_lifetime) = (before == [':'; 2], before[1] == '\'');
            before = match &tree {
                TokenTree::Punct(mark) => [before[1], mark.as_char()],
                _ => [' '; 2],
            };
            match tree {
                TokenTree::Group(group) => {
                    let inside = self.substitute(group.stream(), arguments);
                    let mut replaced = Group::new(group.delimiter(), inside);
                    replaced.set_span(group.span());
                    replaced.into()
                }
                TokenTree::Ident(word) if in_lifetime && word == "_" => {
                    proc_macro2::Ident::new("input", word.span()).into()
                }
                TokenTree::Ident(word) if !in_path && !in_lifetime => {
                    match arguments.iter().find(|(name, _)| word == name) {
                        Some((_, ty)) => Group::new(Delimiter::None, self.ty(ty)).into(),
                        None => word.into(),
                    }
                }
                other => other,
            }
        };
        tokens.into_iter().map(replace).collect::<TokenStream>()
    }
}
