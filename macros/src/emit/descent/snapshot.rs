//! The code for a small grammar, kept in a file so that a change to it is read in review.
//!
//! `LL1_BLESS=1 cargo test -p ll1-macros` writes the file afresh.

use std::{env, fs};

use ll1_analysis::analysis::Analysis;
use quote::quote;

use super::Generator;
use crate::emit::Context;
use crate::input::Input;

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/src/emit/descent/sum.expanded");

#[test]
fn scanner_and_descent_are_as_recorded() {
    let input = Input::new(quote! { ll1
        token NUMBER = "[0-9]+";
        skip " +";
        Sum: usize -> n:NUMBER { n.len() } | "(" items:Sum* ")" { items.iter().sum() };
    });
    let analysis = Analysis::new(&input.syntax, &input.sources);
    let context = Context::new(&input, &analysis, &mut Vec::new());
    assert!(analysis.diagnostics.is_empty() && !context.is_stub);
    let items = syn::parse2(Generator::new(&context).items()).unwrap();
    let code = without_tables(&prettyplease::unparse(&items));
    if env::var_os("LL1_BLESS").is_some() {
        fs::write(PATH, &code).unwrap();
    }
    let recorded = fs::read_to_string(PATH).unwrap();
    assert!(
        code.lines().eq(recorded.lines()),
        "the code has changed; LL1_BLESS=1 records it:\n{code}"
    );
}

/// Byte strings tell a reader nothing, and `tests/scanner` holds what they do.
fn without_tables(code: &str) -> String {
    let shorten = |line: &str| match (line.find("b\""), line.rfind('"')) {
        (Some(start), Some(end)) => format!("{}b\"…{}\n", &line[..start], &line[end..]),
        _ => format!("{line}\n"),
    };
    code.lines().map(shorten).collect()
}
