//! Makes a `compile_error!` over a range of tokens. No other module knows which crate does that.

use proc_macro2::{Span, TokenStream};

/// One error, underlined from `first` to `last`.
#[cfg(feature = "proc-macro-error2")]
pub fn compile_error(first: Span, last: Span, message: &str) -> TokenStream {
    use proc_macro_error2::{Diagnostic, DiagnosticExt, Level, SpanRange};

    let range = SpanRange { first, last };
    let error = Diagnostic::spanned_range(range, Level::Error, message.to_owned());
    quote::ToTokens::into_token_stream(error)
}

/// One error, underlined from `first` to `last`.
#[cfg(not(feature = "proc-macro-error2"))]
pub fn compile_error(first: Span, last: Span, message: &str) -> TokenStream {
    let ends = [first, last].map(|span| proc_macro2::Ident::new("_", span));
    syn::Error::new_spanned(quote::quote!(#(#ends)*), message).into_compile_error()
}
