//! Turns the Rust code of an included file into tokens.
//!
//! A macro on stable Rust cannot make a span in another file. So these tokens all get the span of
//! the path in the `include`, which gives them the hygiene of that line, and rustc shows their
//! errors there. To say which action is meant, each is expanded from a macro that is named for its
//! position:
//!
//! ```text
//! = note: this error originates in the macro `calc_ll1_line_12_column_31`
//! ```

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use super::Position;

/// `text` as tokens with `span`, or else an error that says where it stands.
pub fn tokens(text: &str, span: Span, position: impl FnOnce() -> Position) -> TokenStream {
    match text.replace("\r\n", "\n").parse() {
        Ok(tokens) => with_span(tokens, span),
        Err(_) => {
            let Position { file, line, column } = position();
            let message = format!("the code at {file}:{line}:{column} is not made of Rust tokens");
            quote_spanned!(span=> ::core::compile_error! { #message })
        }
    }
}

fn with_span(tokens: TokenStream, span: Span) -> TokenStream {
    let mut moved = Vec::new();
    for mut tree in tokens {
        if let TokenTree::Group(group) = &tree {
            tree = Group::new(group.delimiter(), with_span(group.stream(), span)).into();
        }
        tree.set_span(span);
        moved.push(tree);
    }
    moved.into_iter().collect()
}

/// `expression`, such that an error in it names `position`.
pub fn named_for(
    Position { file, line, column }: &Position,
    expression: &TokenStream,
    span: Span,
) -> TokenStream {
    let file = file.rsplit(['/', '\\']).next().unwrap_or(file);
    let file = file.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    let start = if file.starts_with(|c: char| c.is_ascii_digit()) {
        "_"
    } else {
        ""
    };
    let name = Ident::new(&format!("{start}{file}_line_{line}_column_{column}"), span);
    let call = quote_spanned!(span=> #name!());
    quote!({
        macro_rules! #name { () => { #expression }; }
        #call
    })
}
