//! Writes the expression that binds an action's names and runs it.

use ll1_analysis::model::Action;
use ll1_syntax::source::Span;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote_spanned;

use super::Generator;

impl Generator<'_> {
    /// `inputs` are the bound values and then, if the action is spanned, its two marks.
    pub(super) fn action(&self, action: &Action, inputs: &[TokenStream]) -> TokenStream {
        if action.stand_in {
            return inputs[0].clone();
        }
        let (input, private) = (self.context.input, self.private());
        let (values, marks) = inputs.split_at(action.bindings.len());
        let range = marks
            .first()
            .zip(marks.last())
            .map(|(start, end)| code!(#private::descent::range(#start.0, #end.1)));
        let patterns = action
            .bindings
            .iter()
            .map(|&binding| input.pattern(binding));
        let ranges = action.ranges.iter().map(|&binding| {
            let pattern = input.pattern(binding);
            code!(let #pattern = #range;)
        });
        let texts = action.texts.iter().map(|&binding| {
            let pattern = input.pattern(binding);
            code!(let #pattern: &'input ::core::primitive::str = &cx.input.text()[#range];)
        });
        let (ty, block) = (self.rust_type(&action.ty), input.code(action.code));
        let run = if action.fallible {
            let block = input.traced_to(action.code, without_question_mark(block));
            // An error of the wrong type is then reported at the action.
            let at = proc_macro2::Span::mixed_site().located_at(input.span(action.code));
            let fail = quote_spanned!(at=> cx.fail(#range, cause));
            let cause = quote_spanned!(at=> cause);
            code! {
                match #private::try_action::<#ty, _>(|exit| {
                    let last: ::core::result::Result<#ty, _> = #block;
                    exit.and(&last).finish(last)
                }) {
                    ::core::result::Result::Ok(value) => value,
                    ::core::result::Result::Err(#cause) => return #fail,
                }
            }
        } else {
            let block = input.traced_to(action.code, block);
            code!(#private::descent::act::<#ty>(|| #block))
        };
        code!({
            #(let #patterns = #values;)*
            #(#ranges)*
            #(#texts)*
            #run
        })
    }

    /// A generated expression, placed so that an error in its type points at the user's `span`.
    pub(super) fn blamed_on(&self, span: Span, expression: TokenStream) -> TokenStream {
        let at = self.context.input.span(span);
        let relocate = |mut tree: TokenTree| {
            tree.set_span(tree.span().located_at(at));
            tree
        };
        let expression = expression.into_iter().map(relocate).collect();
        self.context.input.traced_to(span, expression)
    }
}

/// `{? body }` as `{ body }`.
fn without_question_mark(block: TokenStream) -> TokenStream {
    let Some(TokenTree::Group(written)) = block.clone().into_iter().next() else {
        return block;
    };
    let body = written.stream().into_iter().skip(1).collect();
    let mut block = Group::new(Delimiter::Brace, body);
    block.set_span(written.span());
    TokenTree::Group(block).into()
}
