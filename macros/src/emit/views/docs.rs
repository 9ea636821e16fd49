//! Writes the docs of views: the user's own comments, and the text of the rule.

use ll1_analysis::model::RuleId;
use ll1_analysis::model::outline::{Field, Outline, Times};
use ll1_syntax::collect::CollectVec;
use ll1_syntax::source::Span;
use ll1_syntax::{Alternative, Code, Definition, Style};
use proc_macro2::TokenStream;
use quote::quote;

use crate::emit::Context;

pub fn module(context: &Context<'_>) -> TokenStream {
    let parser = &context.header.item.ident;
    let docs = format!("Typed views of the trees that `{parser}` gives: one for each rule.");
    quote!(#[doc = #docs])
}

pub fn rule(context: &Context<'_>, rule: RuleId) -> TokenStream {
    let definitions = definitions(context, rule);
    let (mut comments, mut alternatives) = (Vec::new(), Vec::new());
    for definition in &definitions {
        comments.extend(&definition.docs);
        for alternative in &definition.alternatives {
            alternatives.push(alternative);
        }
    }
    if let [only] = alternatives[..] {
        comments.extend(&only.docs);
    }
    let summary = format!(" A view of the rule `{}`.", definitions[0].name.text);
    with_text(
        context,
        &comments,
        &summary,
        &printed(context, definitions[0], &alternatives),
    )
}

pub fn variant(context: &Context<'_>, outlines: &[&Outline]) -> TokenStream {
    let (mut comments, mut alternatives) = (Vec::new(), Vec::new());
    for outline in outlines {
        comments.extend(&outline.written.docs);
        alternatives.push(&outline.written);
    }
    let rule = context.analysis.written.grammar.nodes[outlines[0].node].rule;
    with_text(
        context,
        &comments,
        "",
        &printed(context, definitions(context, rule)[0], &alternatives),
    )
}

pub fn group(context: &Context<'_>, span: Span) -> TokenStream {
    let words = context
        .input
        .sources
        .text(span)
        .split_whitespace()
        .collect_vec();
    with_text(context, &[], " The bindings of a group.", &words.join(" "))
}

pub fn field(field: &Field) -> TokenStream {
    let name = &field.name.text;
    let docs = match field.times {
        Times::Once => format!("What `{name}` binds."),
        Times::Optional => format!("What `{name}` binds, if the text has that part."),
        Times::Many => format!("What `{name}` binds, each time in turn."),
    };
    quote!(#[doc = #docs])
}

/// The definitions of a named rule. There is at least one, if it has a view.
pub fn definitions<'a>(context: &Context<'a>, rule: RuleId) -> Vec<&'a Definition> {
    let name = &context.analysis.written.grammar.rules[rule].name;
    let mut definitions = Vec::new();
    for definition in &context.input.syntax.rules {
        if definition.name.text == *name {
            definitions.push(definition);
        }
    }
    definitions
}

/// `alternatives` under the head of `definition`, with no attribute, type or action.
fn printed(
    context: &Context<'_>,
    definition: &Definition,
    alternatives: &[&Alternative],
) -> String {
    let mut rule = Definition::new(definition.name.clone(), Vec::new(), definition.span);
    rule.parameters = definition.parameters.clone();
    for alternative in alternatives {
        rule.alternatives.push(Alternative {
            items: alternative.items.clone(),
            label: alternative.label.clone(),
            ..Alternative::default()
        });
    }
    ll1_text::print::definition(&rule, &Style::rust(), &context.input.sources)
}

/// The user's `comments`, or else `summary`, and then `text` as a block.
fn with_text(context: &Context<'_>, comments: &[Code], summary: &str, text: &str) -> TokenStream {
    let mut docs = TokenStream::new();
    for &comment in comments {
        docs.extend(context.input.code(comment));
    }
    let summary = if comments.is_empty() { summary } else { "" };
    let fence = "`".repeat(text.matches('`').count().max(2) + 1);
    let block = format!(
        "{summary}\n\n {fence}text\n {}\n {fence}",
        text.replace('\n', "\n ")
    );
    quote!(#docs #[doc = #block])
}
