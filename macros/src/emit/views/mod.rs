//! Writes the module of typed views that `pub mod ast;` asks for.
//!
//! `ll1_analysis::model::outline` finds the fields, and `plan` gives everything its name.
//! What all views have in common is the macro `ll1::__view!`.

mod docs;
mod plan;

use ll1_analysis::model::RuleId;
use ll1_analysis::model::outline::{Field, Generics, Record, Shortcut, Step, Times, Type};
use ll1_encoding::{ANY_SYMBOL, NO_VARIANT};
use ll1_syntax::diagnostic::Diagnostic;
use ll1_syntax::{Definition, Views};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;
use syn::parse::{ParseStream, Parser};

use self::plan::{Plan, Shape, Variant, View};
use super::Context;
use super::names::{bare, variant};

/// The items of the module, but for the enums of tokens and rules.
pub fn items(context: &Context<'_>, diagnostics: &mut Vec<Diagnostic>) -> TokenStream {
    let plan = Plan::new(context, diagnostics);
    let writer = Writer {
        context,
        plan: &plan,
        rules: &context.header.rule_enum,
    };
    let mut items = writer.shapes();
    for (rule, view) in plan.views.iter() {
        if let Some(view) = view {
            items.extend(writer.view(rule, view));
        }
    }
    for (name, record) in &plan.records {
        items.extend(writer.record(name, record));
    }
    items
}

/// The module with its `items`, and the `enums` of tokens and rules.
///
/// Views name the enum of rules, and a module cannot name the items of a function that it stands
/// in. So the enums are defined inside the module, and brought out with `use`.
pub fn module(
    context: &Context<'_>,
    views: &Views,
    items: &TokenStream,
    enums: &TokenStream,
) -> TokenStream {
    let (input, header) = (context.input, &context.header);
    let head = input.code(views.head);
    let name = head.clone().into_iter().last();
    let attributes = |stream: ParseStream<'_>| {
        let attributes = stream.call(syn::Attribute::parse_outer)?;
        stream.parse::<TokenStream>().map(|_| attributes)
    };
    let (mut conditions, mut docs) = (Vec::new(), Some(docs::module(context)));
    for attribute in attributes.parse2(head.clone()).unwrap_or_default() {
        match attribute.meta {
            syn::Meta::List(list) if list.path.is_ident("cfg") => conditions.push(list.tokens),
            meta if meta.path().is_ident("doc") => docs = None,
            _ => {}
        }
    }
    let without_module = (!conditions.is_empty())
        .then(|| quote!(#[cfg(not(all(#(#conditions),*)))] mod #name { pub mod __ll1 { #enums } }));
    let (outer, allowances) = (header.conditions(), header.allowances());
    let (visibility, tokens, rules) = (&header.item.vis, &header.token_enum, &header.rule_enum);
    quote! {
        #outer
        #allowances
        #[allow(dead_code, unreachable_pub, non_camel_case_types, non_snake_case)]
        #docs
        #head {
            // For the links in doc comments.
            #[cfg(doc)]
            #[allow(unused_imports)]
            use super::*;

            #[doc(hidden)]
            pub mod __ll1 {
                #[cfg(doc)]
                #[allow(unused_imports)]
                use super::*;
                #enums
            }

            #items
        }
        #without_module
        #outer
        #[doc(inline)]
        #[allow(unused_imports)]
        #visibility use #name::__ll1::{#rules, #tokens};
    }
}

struct Writer<'a> {
    context: &'a Context<'a>,
    plan: &'a Plan<'a>,
    rules: &'a Ident,
}

impl Writer<'_> {
    fn shapes(&self) -> TokenStream {
        let private = &self.context.private;
        let mut text = String::new();
        for Shape {
            symbol,
            variant,
            steps,
        } in self.plan.shapes.values()
        {
            let variant = if steps.is_empty() {
                NO_VARIANT
            } else {
                *variant
            };
            text += &format!("Shape {{ symbol: {symbol}, variant: {variant}, steps: &[");
            for step in steps {
                text += &step_text(step);
            }
            text += "] },";
        }
        let shapes: TokenStream = text.parse().unwrap_or_default();
        quote! {
            static __SHAPES: &[#private::view::Shape] = {
                #[allow(unused_imports)]
                use #private::view::{Shape, Step::{Bind, Jump, Look, Stop, Take}};
                &[#shapes]
            };
        }
    }

    fn view(&self, rule: RuleId, view: &View<'_>) -> TokenStream {
        let (krate, rules, name) = (&self.context.krate, self.rules, &view.name);
        let docs = docs::rule(self.context, rule);
        let mut parameters = Vec::new();
        for index in 0..self.definition(rule).parameters.len() {
            parameters.push(self.parameter(rule, index));
        }
        let mut casts = TokenStream::new();
        for (ty, symbols) in &view.casts {
            let ty = self.ty(ty);
            casts.extend(quote!(#ty = [#(#symbols),*];));
        }
        let (mut body, mut kind_enum) = (TokenStream::new(), None);
        if let Some(kind) = &view.kind {
            let (item, ty) = self.kind_enum(view, kind);
            let mut arms = TokenStream::new();
            for (number, variant) in view.variants.iter().enumerate() {
                let (number, variant, values) =
                    (number as u16, &variant.name, self.values(&variant.fields));
                arms.extend(quote!(#number => self::#kind::#variant #values,));
            }
            (body, kind_enum) = (
                quote!(kind #ty, |__part| #arms _ => self::#kind::Broken),
                Some(item),
            );
        } else {
            for field in &view.variants[0].fields {
                let (docs, shown) = (docs::field(field), &field.name.text);
                let (method, ty) = (self.field_name(field), self.ty(&field.whole_type()));
                let read = reader(field);
                body.extend(quote!(#docs fn #method #shown -> #ty = #read;));
            }
        }
        let shown = bare(name);
        quote! {
            #krate::__view! { #docs struct #name #shown [#(#parameters)*] __ll1::#rules, __SHAPES, { #casts } #body }
            #kind_enum
        }
    }

    /// The enum of a rule's alternatives, and its type.
    fn kind_enum(&self, view: &View<'_>, name: &Ident) -> (TokenStream, TokenStream) {
        let (mut generics, mut variants) = (Generics::default(), TokenStream::new());
        for variant in &view.variants {
            generics.add_fields(&variant.fields);
            variants.extend(self.variant(variant));
        }
        let docs = format!(
            "The alternatives of [`{}`], with their fields.",
            bare(&view.name)
        );
        let (derives, declared, arguments) = (
            derives(&generics),
            self.declared(&generics),
            self.arguments(&generics),
        );
        let item = quote! {
            #[doc = #docs]
            #derives
            pub enum #name #declared {
                #variants
                /// The text is missing. Only a tree from `recover` has this.
                Broken,
            }
        };
        (item, quote!(self::#name #arguments))
    }

    fn variant(&self, variant: &Variant<'_>) -> TokenStream {
        let (docs, name) = (
            docs::variant(self.context, &variant.outlines),
            &variant.name,
        );
        let fields = match &variant.fields[..] {
            [] => TokenStream::new(),
            [only] if only.name.text.is_empty() => {
                let ty = self.ty(&only.whole_type());
                quote!((#ty))
            }
            fields => self.named_fields(fields, &TokenStream::new()),
        };
        quote!(#docs #name #fields,)
    }

    fn record(&self, name: &Ident, record: &Record) -> TokenStream {
        let mut generics = Generics::default();
        generics.add_fields(&record.fields);
        let (derives, declared, arguments) = (
            derives(&generics),
            self.declared(&generics),
            self.arguments(&generics),
        );
        let (docs, fields) = (
            docs::group(self.context, record.span),
            self.named_fields(&record.fields, &quote!(pub)),
        );
        let bounds = self.declared(&Generics {
            has_lifetime: true,
            ..generics
        });
        let (krate, private, values) = (
            &self.context.krate,
            &self.context.private,
            self.values(&record.fields),
        );
        quote! {
            #docs
            #derives
            pub struct #name #declared #fields

            impl #bounds #krate::Field<'t> for self::#name #arguments {
                fn __read(__part: #private::view::Part<'t>) -> Self {
                    Self #values
                }
            }
        }
    }

    /// `{ name: Type, … }`.
    fn named_fields(&self, fields: &[Field], visibility: &TokenStream) -> TokenStream {
        let mut declared = TokenStream::new();
        for field in fields {
            let (docs, name, ty) = (
                docs::field(field),
                self.field_name(field),
                self.ty(&field.whole_type()),
            );
            declared.extend(quote!(#docs #visibility #name: #ty,));
        }
        quote!({ #declared })
    }

    /// What follows the name of a variant or a struct to build it from `__part`.
    fn values(&self, fields: &[Field]) -> TokenStream {
        let mut values = TokenStream::new();
        for field in fields {
            let read = reader(field);
            if field.name.text.is_empty() {
                return quote!((__part.#read));
            }
            let name = self.field_name(field);
            values.extend(quote!(#name: __part.#read,));
        }
        if fields.is_empty() {
            values
        } else {
            quote!({ #values })
        }
    }

    fn ty(&self, ty: &Type) -> TokenStream {
        let (krate, rules) = (&self.context.krate, self.rules);
        match ty {
            Type::Node => quote!(#krate::Node<'t, __ll1::#rules>),
            Type::View(rule, arguments) => {
                let name = self.plan.views[*rule].as_ref().map(|view| &view.name);
                let arguments = self.types(arguments);
                quote!(self::#name<'t, #arguments>)
            }
            Type::Parameter(instance, index) => {
                let template = self.context.analysis.written.grammar.rules[*instance].copy_of;
                let name = self.parameter(template.unwrap_or(*instance), *index);
                quote!(#name)
            }
            Type::Option(content) => {
                let content = self.ty(content);
                quote!(::core::option::Option<#content>)
            }
            Type::Items(item) => {
                let item = self.ty(item);
                quote!(#krate::Items<'t, #item>)
            }
            Type::Tuple(parts) => {
                let parts = self.types(parts);
                quote!((#parts))
            }
            Type::Record(span, generics) => {
                let mut records = self.plan.records.iter();
                match records.find(|(_, record)| record.span == *span) {
                    Some((name, _)) => {
                        let arguments = self.arguments(generics);
                        quote!(self::#name #arguments)
                    }
                    // The group stands in an alternative that has no name, which is an error.
                    None => self.ty(&Type::Node),
                }
            }
        }
    }

    /// Each type, with a comma after it.
    fn types(&self, types: &[Type]) -> TokenStream {
        let mut all = TokenStream::new();
        for ty in types {
            let ty = self.ty(ty);
            all.extend(quote!(#ty,));
        }
        all
    }

    /// `<'t, X>`.
    fn arguments(&self, generics: &Generics) -> TokenStream {
        let (lifetime, types) = (
            generics.has_lifetime.then(|| quote!('t,)),
            self.types(&generics.parameters),
        );
        quote!(<#lifetime #types>)
    }

    /// `<'t, X: Field<'t>>`. With no lifetime there is no list or view that would need the bound.
    fn declared(&self, generics: &Generics) -> TokenStream {
        if !generics.has_lifetime {
            return self.arguments(generics);
        }
        let (krate, mut parameters) = (&self.context.krate, TokenStream::new());
        for parameter in &generics.parameters {
            let name = self.ty(parameter);
            parameters.extend(quote!(#name: #krate::Field<'t>,));
        }
        quote!(<'t, #parameters>)
    }

    fn parameter(&self, template: RuleId, index: usize) -> Ident {
        let name = &self.definition(template).parameters[index].text;
        Ident::new_raw(&variant(name), Span::call_site())
    }

    fn definition(&self, rule: RuleId) -> &Definition {
        docs::definitions(self.context, rule)[0]
    }

    fn field_name(&self, field: &Field) -> Ident {
        let span = Span::call_site().located_at(self.context.input.span(field.name.span));
        match field.name.text.as_str() {
            // These cannot be raw, and have been reported as bindings.
            name @ ("self" | "Self" | "super" | "crate") => Ident::new(&format!("{name}_"), span),
            name => Ident::new_raw(name, span),
        }
    }
}

fn derives(generics: &Generics) -> TokenStream {
    let copy = (!generics.has_items).then(|| quote!(::core::marker::Copy));
    quote!(#[derive(::core::clone::Clone, ::core::fmt::Debug, ::core::cmp::PartialEq, ::core::cmp::Eq, #copy)])
}

/// The call to the runtime's `Part` that reads `field`.
fn reader(field: &Field) -> TokenStream {
    let number = Literal::usize_unsuffixed(field.number);
    let Some(Shortcut { symbol, skipped }) = field.shortcut else {
        return match field.times {
            Times::Once => quote!(one(#number)),
            Times::Optional => quote!(optional(#number)),
            Times::Many => quote!(many(#number)),
        };
    };
    let symbol = symbol.unwrap_or(ANY_SYMBOL);
    match field.whole_type() {
        Type::Option(_) => quote!(nth_if_any(#symbol, #skipped)),
        Type::Items(_) => quote!(all_from(#symbol, #skipped)),
        _ if field.name.text.is_empty() && (symbol, skipped) == (ANY_SYMBOL, 0) => quote!(only()),
        _ => quote!(nth(#symbol, #skipped)),
    }
}

/// The runtime's `Step`. Text is quicker to make than tokens, and the table can be long.
fn step_text(step: &Step) -> String {
    match step {
        Step::Take => "Take,".to_owned(),
        Step::Bind { scope, field, end } => {
            format!("Bind {{ scope: {scope}, field: {field}, end: {end} }},")
        }
        Step::Jump(step) => format!("Jump({step}),"),
        Step::Look {
            further,
            arms,
            otherwise,
        } => {
            format!("Look {{ further: {further}, arms: &{arms:?}, otherwise: {otherwise} }},")
        }
        Step::Stop => "Stop,".to_owned(),
    }
}
