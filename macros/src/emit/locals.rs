//! Keeps the user's constants from capturing the variables of generated code.
//!
//! Hygiene does not cover items. Beside `const token: u8 = 1;`, a generated `let token = …` is a
//! pattern that compares with that constant, and does not compile. A function does no such harm. So
//! each name that generated code binds is first imported as a function, in a block around that code.
//!
//! That would also hide the user's item from their own code in the block. So a name is left alone if
//! that code mentions it, or calls a macro that might.

use ll1_syntax::Code;
use ll1_syntax::source::Sources;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

/// The variables of generated code, but for the numbered ones.
const VARIABLES: &str = "\
    after at best bit byte candidates cause contextual counted cursor cx depth end entry exit \
    finished frame holds index is_adjacent is_longest item kind kinds last lead list \
    longest next options output parser rule scalar span start table text token tokens value \
    window";

/// Macros that name nothing but what they are given.
const PLAIN_MACROS: &str = "assert assert_eq assert_ne dbg debug_assert eprintln format matches \
    panic println todo unreachable vec write writeln";

/// The imports for a block that holds these pieces of the user's code.
pub fn imports(sources: &Sources, pieces: &[Code]) -> TokenStream {
    let is_boundary = |c: char| !c.is_alphanumeric() && c != '_';
    let mut names: Vec<_> = VARIABLES.split(' ').collect();
    for &code in pieces {
        for piece in sources.text(code).split_inclusive(is_boundary) {
            let word = piece.trim_end_matches(is_boundary);
            let is_macro = piece.ends_with('!') && !word.is_empty();
            if is_macro && !PLAIN_MACROS.split(' ').any(|plain| plain == word) {
                return TokenStream::new();
            }
            names.retain(|&name| name != word);
        }
    }
    let mut imports = TokenStream::new();
    for name in names {
        let name = Ident::new(name, Span::call_site());
        imports.extend(quote!(drop as #name,));
    }
    quote!(#[allow(unused_imports)] use ::core::mem::{#imports};)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use syn::visit::{self, Visit};

    use super::*;

    /// The variables that are bound outside any block that imports their name.
    #[derive(Default)]
    struct Exposed {
        imported: Vec<String>,
        found: BTreeSet<String>,
    }

    impl Visit<'_> for Exposed {
        fn visit_block(&mut self, block: &syn::Block) {
            let outer = self.imported.len();
            visit::visit_block(self, block);
            self.imported.truncate(outer);
        }

        fn visit_use_rename(&mut self, import: &syn::UseRename) {
            self.imported.push(import.rename.to_string());
        }

        fn visit_pat_ident(&mut self, pattern: &syn::PatIdent) {
            let name = pattern.ident.to_string();
            let is_numbered = name.ends_with(|last: char| last.is_ascii_digit());
            if name.starts_with(char::is_lowercase)
                && !is_numbered
                && !self.imported.contains(&name)
            {
                self.found.insert(name);
            }
        }
    }

    #[test]
    fn every_generated_variable_is_listed() {
        let on_text = quote! { ll1
            #![rewrite]
            #![ignore_case]
            token NAME = r"\p{L}\w*";
            token NUM = r"[0-9]+(\.[0-9]+)?";
            token STRING = r#""([^"\\]|\\.)*""#;
            skip r"\s+|//.*";
            skip "/[*]" then comment;
            precedence { left "+" "-"; nonassoc "<" "<="; prefix "-"; right "^"; }
            #[prefix] #[recover(|_| 0)]
            pub Block: u8 -> x1:Statement* %% ";" x2:@@ {? Ok(1) };
            Statement -> "let" Place "=" E | "let" Place | if(|_| true) "do" Block "end" | Chain;
            Place -> Place "." NAME | NAME;
            Chain: u8 -> "!" x1:Chain { x1 } | "?" x1:Other { x1 } | "." { 0 };
            Other: u8 -> "!" x1:Chain { x1 } | "," { 0 };
            E: u8 -> E ("+" | "-" | "<" | "<=") E { 1 } | E "^" E { 1 } | "-" E | (NUM | STRING) { 1 };
        };
        let on_tokens = quote! { ll1
            extern token T { "+" = T::Plus, N: u8 = T::N(_), Z = T::N(x1) if x1 == 0 }
            #[recover(|_| 0)] S: u8 -> x1:N+ % "+" { 1 } | if(|_| true) Z {? Ok(1) };
        };
        let contextual = quote! { ll1
            #[not_before("[.]")] token W = "[a-z]+";
            contextual ">>" "type";
            immediate "!";
            layout { newline NL; indent IN; dedent OUT; brackets "(" ")"; }
            S: u8 -> (Type | "if" | "in" | "it" | "(" ")" "!"?) ">>" W NL (IN S OUT)? { 1 };
            Type -> "type" W ("<" Type ">")?;
        };
        let mut exposed = Exposed::default();
        for grammar in [on_text, on_tokens, contextual] {
            let expansion = crate::expand(grammar);
            assert!(
                !expansion.to_string().contains("compile_error"),
                "{expansion}"
            );
            exposed.visit_file(&syn::parse2(expansion).unwrap());
        }
        assert_eq!(exposed.found, BTreeSet::new(), "add these to `locals.rs`");
    }
}
