//! An analysed grammar in; the Rust items of its parser out.
//!
//! The type and its two enums stand where the macro was called. All else is inside one
//! `const _: () = { … };`, which adds no name to the caller's scope and still lets actions see it.

mod api;
mod context;
mod header;
mod names;
mod tables;

use ll1_grammar::analysis::Analysis;
use ll1_grammar::diagnostic::Diagnostic;
use proc_macro2::TokenStream;
use quote::quote;

pub use context::Context;

use crate::input::Input;

/// The whole expansion. Mistakes found on the way are added to `diagnostics`.
///
/// If there is any error, the items are the same but do nothing, so that code which uses them
/// draws no further errors.
pub fn expand(
    input: &Input,
    analysis: &Analysis,
    diagnostics: &mut Vec<Diagnostic>,
) -> TokenStream {
    let context = Context::new(input, analysis, diagnostics);
    let (private, item) = (&context.private, &context.header.item);
    let conditions = context.header.conditions();
    let tables = if context.is_stub {
        quote!(#private::NO_TABLES)
    } else {
        tables::emit(&context.krate, analysis)
    };
    let (enums, enum_impls) = api::enums(&context);
    let language = api::language(&context);
    let methods = api::methods(&context);
    quote! {
        #item
        #enums
        #conditions
        const _: () = {
            static __ll1_TABLES: #private::Tables<'static> = #tables;
            #enum_impls
            #language
            #methods
        };
    }
}
