//! Writes the Rust items of a grammar's parser.
//!
//! The type and its two enums stand where the macro was called. All else is inside one
//! `const _: () = { … };`, which adds no name to the caller's scope and still lets actions see it.

/// `quote!` with hygiene for locals and labels.
macro_rules! code {
    ($($tokens:tt)*) => { quote::quote_spanned!(proc_macro2::Span::mixed_site()=> $($tokens)*) };
}

mod api;
mod context;
mod descent;
mod extern_tokens;
mod header;
mod locals;
mod names;
mod scanner;
mod tables;
mod views;

use ll1_analysis::analysis::Analysis;
use ll1_syntax::diagnostic::Diagnostic;
use proc_macro2::TokenStream;
use quote::quote;

pub use context::Context;

use crate::input::Input;

/// The whole expansion. Errors found on the way are added to `diagnostics`.
///
/// If there is any error, the items are the same but do nothing, so that code which uses them
/// draws no further errors.
pub fn expand(
    input: &Input,
    analysis: &Analysis,
    diagnostics: &mut Vec<Diagnostic>,
) -> TokenStream {
    let mut context = Context::new(input, analysis, diagnostics);
    (context.header).avoid_extern_type(input, &context.names, diagnostics);
    let wanted = input.syntax.views.as_ref();
    let views = wanted.map(|wanted| (wanted, views::items(&context, diagnostics)));
    if !context.is_stub {
        diagnostics.extend(descent::untyped_groups(&context.descent.grammar));
        context.is_stub = diagnostics.iter().any(Diagnostic::is_error);
    }
    let descent = (!context.is_stub).then(|| descent::Generator::new(&context));
    let (private, item) = (&context.private, &context.header.item);
    let (conditions, allowances) = (context.header.conditions(), context.header.allowances());
    let tables = if context.is_stub {
        quote!(#private::NO_TABLES)
    } else {
        tables::emit(&context.krate, analysis)
    };
    let (mut enums, enum_impls) = api::enums(&context);
    if let Some((wanted, items)) = views {
        enums = views::module(&context, wanted, &items, &enums);
    }
    input.take_emitted();
    let methods = api::methods(&context, descent.as_ref());
    let around_methods = locals::imports(&input.sources, &input.take_emitted());
    let language = api::language(&context, descent.as_ref());
    let descent = descent.as_ref().map(descent::Generator::items);
    let around_actions = locals::imports(&input.sources, &input.take_emitted());
    quote! {
        #item
        #enums
        #conditions
        #allowances
        const _: () = {
            #around_actions
            static __ll1_TABLES: #private::Tables<'static> = #tables;
            #enum_impls
            #language
            const _: () = { #around_methods #methods };
            #descent
        };
    }
}
