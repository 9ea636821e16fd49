//! The procedural macro behind `ll1::ll1_grammar!`.
//!
//! ```text
//! input ─ analysis ─┬─ emit              the parser, or after errors a stub of it
//!                   └─ explain ─ report  errors and warnings
//! ```

mod emit;
mod input;
mod report;

use std::panic::{AssertUnwindSafe, catch_unwind};

use ll1_analysis::analysis::Analysis;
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
    let mut diagnostics = ll1_explain::diagnostics(&input.syntax, &input.sources, &analysis);
    let parser = emit::expand(&input, &analysis, &mut diagnostics);
    let reports = report::report(&input, &diagnostics);
    let watches = input.watch_files();
    quote!(#reports #watches #parser)
}

#[cfg(test)]
mod tests {
    use proc_macro2::TokenTree;

    use super::*;

    /// Each hash map has a seed of its own, so an order taken from one would differ between calls.
    #[test]
    fn a_grammar_expands_to_the_same_tokens_every_time() {
        let sound = quote! { ll1
            #![rewrite]
            #![ignore_case]
            token NAME = r"\p{L}\w*";
            token NUM = r"[0-9]+(\.[0-9]+)?";
            skip r"\s+|//.*";
            precedence { left "+" "-"; left "*" "/"; prefix "-"; right "^"; }
            Block: usize -> all:List<Statement, ";"> { all.len() };
            Statement -> "let" Place "=" E | "let" Place | "while" E "do" Block "end";
            Place -> Place "." NAME | Place "[" List<E, ","> "]" | NAME;
            E -> E ("+" | "-") E | E ("*" | "/") E | E "^" E | "-" E | NUM | Place;
            List<X, S>: Vec<X> -> X* %% S;
        };
        let broken = quote! { ll1
            S -> A a | B b | C c | D d | "if" S ("else" S)?;
            A -> x | B; B -> x y | A z; C -> c* | d?; D -> D; U -> u; V -> v;
        };
        for (grammar, has_errors) in [(sound, false), (broken, true)] {
            let first = expand(grammar.clone()).to_string();
            assert_eq!(first.contains("compile_error"), has_errors);
            for _ in 0..4 {
                assert!(expand(grammar.clone()).to_string() == first);
            }
        }
    }

    /// The doc attributes of the first item or variant `name` that has any.
    fn docs_of(name: &str, tokens: TokenStream) -> Option<String> {
        let mut docs = String::new();
        for tree in tokens {
            let text = tree.to_string();
            match tree {
                TokenTree::Group(_) if text.starts_with("[doc") => docs += &text,
                TokenTree::Group(group) => {
                    if let Some(found) = docs_of(name, group.stream()) {
                        return Some(found);
                    }
                }
                TokenTree::Punct(_) if text != "#" => docs.clear(),
                _ if text.trim_start_matches("r#") == name && !docs.is_empty() => {
                    return Some(docs);
                }
                _ => {}
            }
        }
        None
    }

    #[test]
    fn doc_comments_reach_variants_and_views() {
        let grammar = r#"ll1
            pub mod ast;
            /// A whole number.
            token NUM = "[0-9]+";
            /// A part of a sum.
            sum_term
                /// Digits alone.
                -> digits:NUM # Number
                /// A term in brackets.
                | "(" inner:sum_term ")" # Bracketed;
        "#;
        let expansion = expand(grammar.parse().unwrap());
        for (name, expected) in [
            ("NUM", "A whole number."),
            ("sum_term", "A part of a sum."),
            ("SumTerm", "A part of a sum."),
            ("SumTerm", "inner:sum_term"),
            ("Number", "Digits alone."),
            ("Bracketed", "A term in brackets."),
        ] {
            let docs = docs_of(name, expansion.clone()).expect(name);
            assert!(docs.contains(expected), "{name}: {docs}");
        }
    }
}
