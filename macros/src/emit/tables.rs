//! Writes the tables as a `const` expression of type `Tables<'static>`.
//!
//! The tables are three literals however large the grammar is, because a token for each number
//! would cost an unoptimised macro and rustc far more than the analysis does.

use ll1_analysis::analysis::Analysis;
use ll1_analysis::encode::Encoded;
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

/// `krate` is the path of the `ll1` crate.
pub fn emit(krate: &impl ToTokens, analysis: &Analysis) -> TokenStream {
    let encoded = Encoded::new(analysis);
    let bytes = Literal::byte_string(&encoded.bytes);
    let names = Literal::string(&encoded.names);
    let scanner = Literal::byte_string(&encoded.scanner);
    let names_skips = analysis
        .lexer
        .as_ref()
        .is_some_and(|lexer| !lexer.skip_names.is_empty());
    let thens = names_skips.then(|| quote!(.with_thens(__ll1_THENS)));
    quote!(#krate::__private::Tables::new(#bytes, #names, #scanner) #thens)
}
