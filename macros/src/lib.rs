//! The procedural macro behind `ll1::ll1_grammar!`: Rust tokens in, Rust tokens out.
//!
//! ```text
//! input ─ analysis (ll1-grammar) ─┬─ emit    the parser, or after errors a stub of it
//!                                 └─ report  errors and warnings
//! ```

mod emit;
mod input;
mod report;

use std::panic::{AssertUnwindSafe, catch_unwind};

use ll1_grammar::analysis::Analysis;
use proc_macro2::TokenStream;
use quote::quote;

use crate::input::Input;

/// Takes the path of the `ll1` crate, then a grammar. Call it through `ll1::ll1_grammar!`.
#[proc_macro]
pub fn grammar(tokens: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let expansion = catch_unwind(AssertUnwindSafe(|| expand(tokens.into())));
    expansion.unwrap_or_else(|bug| report::bug(&*bug)).into()
}

fn expand(tokens: TokenStream) -> TokenStream {
    let input = Input::new(tokens);
    let analysis = Analysis::new(&input.syntax, &input.sources);
    let mut diagnostics = analysis.diagnostics.clone();
    let parser = emit::expand(&input, &analysis, &mut diagnostics);
    let reports = report::report(&input, &diagnostics);
    let watches = input.watch_files();
    quote!(#reports #watches #parser)
}
