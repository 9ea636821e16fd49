//! Makes the tokens that have rustc report each diagnostic.
//!
//! A macro on stable Rust can give rustc one message and one range for each error, and no warning
//! at all. So everything else is drawn into the message, and a warning is a deprecated item.

mod error;
mod excerpt;
mod message;

use std::any::Any;

use ll1_syntax::diagnostic::Diagnostic;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use self::error::compile_error;
use self::message::message;
use crate::input::Input;

/// Reports what was found in reading `input`, and what was `found` later.
pub fn report(input: &Input, found: &[Diagnostic]) -> TokenStream {
    let diagnostics =
        ll1_explain::worth_showing(&input.syntax, &input.sources, &input.diagnostics, found);
    let mut tokens = TokenStream::new();
    for diagnostic in &diagnostics {
        let (first, last) = input.ends(diagnostic.primary.span);
        let message = message(input, diagnostic);
        tokens.extend(if diagnostic.is_error() {
            compile_error(first, last, &message)
        } else {
            warning(first, &message)
        });
    }
    tokens
}

/// Reports a panic, so that it is not taken for an error in the grammar.
pub fn bug(panic: &(dyn Any + Send)) -> TokenStream {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    let cause = text.or(panic.downcast_ref::<&str>().copied());
    let message = format!(
        "ll1 failed on this grammar: {}\nnote: this is a bug in ll1; please report it with the grammar",
        cause.unwrap_or("no cause was given")
    );
    compile_error(Span::call_site(), Span::call_site(), &message)
}

fn warning(span: Span, message: &str) -> TokenStream {
    let used = Ident::new("GRAMMAR_WARNING", span);
    quote! {
        const _: () = {
            #[deprecated(note = #message)]
            const GRAMMAR_WARNING: () = ();
            #used
        };
    }
}
