//! Writes recursive descent, with the lexer fused in.
//!
//! The same plan is written twice. The *walk* serves `check` and `tree`: it runs no action, and is
//! generic over where tokens and nodes go. The *parse* builds values; a grammar with nothing to build
//! has none, and `parse` walks. Failure carries no data: the table machine works out the error.
//! A grammar with `#[recover]` gets a third copy, which `recover` describes.

mod action;
mod candidates;
mod choice;
mod function;
mod inferred;
mod list;
mod operators;
mod plan;
mod ranges;
mod recover;
#[cfg(test)]
mod snapshot;
mod steps;
mod tokens;

use std::cell::RefCell;

use ll1_analysis::model::{Grammar, Id, Operation, RuleId, Type};
use ll1_analysis::table::Table;
use ll1_syntax::order::distinct;
use proc_macro2::{Ident, TokenStream};

pub use self::inferred::untyped_groups;

use self::candidates::Candidates;
use self::function::Writer;
use self::plan::Plan;
use self::ranges::EmptyRanges;
use self::recover::Recovering;
use super::Context;
use super::scanner::Scanner;

/// The two ways in which a grammar is written out.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Walk,
    Parse,
}

/// Writes the recursive descent of one grammar.
pub struct Generator<'a> {
    context: &'a Context<'a>,
    table: &'a Table,
    plan: Plan<'a>,
    /// `None` if the tokens are the caller's.
    scanner: Option<Scanner>,
    /// `None` unless there are contextual tokens or a layout.
    candidates: Option<Candidates<'a>>,
    /// Whether the walk can build trees. Only the table machine can place a delayed node.
    builds_trees: bool,
    needs_ranges: bool,
    /// What it takes to place the ranges of empty alternatives, if any action reads one.
    empty_ranges: Option<EmptyRanges>,
    /// Set if this generator writes the descent of `recover_value`.
    recovering: Option<Recovering>,
    /// Whether `parse` needs code of its own.
    builds_values: bool,
    /// The sizes of the generic enums that loops have asked for.
    sums: RefCell<Vec<usize>>,
}

impl<'a> Generator<'a> {
    /// Plans the code for a grammar with no errors.
    pub fn new(context: &'a Context<'a>) -> Self {
        let table = &*context.descent;
        let grammar = &table.grammar;
        let scanner = context.analysis.lexer.as_ref().map(|lexer| {
            let thens: Vec<_> = lexer
                .thens
                .iter()
                .map(|&then| context.input.code(then))
                .collect();
            Scanner::new(lexer, grammar, &context.krate, &thens)
        });
        let has_prefix = grammar
            .entries
            .iter()
            .any(|&entry| grammar.rules[entry].prefix);
        let (lexer, private) = (context.analysis.lexer.as_ref(), &context.private);
        let lexer = lexer.filter(|lexer| lexer.needs_context());
        let candidates = lexer.map(|lexer| Candidates::new(table, lexer, code!(#private::scan)));
        let has_types = grammar
            .entries
            .iter()
            .any(|&entry| grammar.rules[entry].ty != Type::UNIT);
        Self {
            context,
            table,
            plan: Plan::new(grammar),
            builds_trees: !delays_a_node(grammar),
            needs_ranges: has_prefix || grammar.actions.values().any(|action| action.spanned()),
            empty_ranges: EmptyRanges::new(&context.analysis.written, table),
            recovering: None,
            builds_values: scanner.is_none()
                || has_types
                || has_prefix
                || !grammar.actions.is_empty()
                || !grammar.guards.is_empty(),
            scanner,
            candidates,
            sums: RefCell::default(),
        }
    }

    /// The rules' functions, with all that they use.
    pub fn items(&self) -> TokenStream {
        let modes = [
            (Mode::Walk, self.scanner.is_some()),
            (Mode::Parse, self.builds_values),
        ];
        let mut functions = TokenStream::new();
        for (mode, _) in modes.into_iter().filter(|&(_, is_needed)| is_needed) {
            functions.extend(
                self.plan
                    .functions()
                    .map(|unit| Writer::new(self, mode).function(unit)),
            );
            functions.extend(
                self.table
                    .grammar
                    .entries
                    .iter()
                    .map(|&entry| Writer::new(self, mode).entry(entry)),
            );
        }
        for &entry in &self.table.grammar.entries {
            if self.table.grammar.rules[entry].prefix {
                functions.extend(Writer::new(self, Mode::Parse).prefix_entry(entry));
            }
        }
        functions.extend(self.recovering_functions());
        let sums = distinct(self.sums.take()).into_iter().map(|count| {
            let (name, variants) = (
                sum_name(count),
                (0..count).map(variant_name).collect::<Vec<_>>(),
            );
            code!(enum #name<#(#variants),*> { #(#variants(#variants)),* })
        });
        let (head, scanner) = (
            self.context.header.impl_head(None),
            self.scanner.as_ref().map(Scanner::items),
        );
        code! {
            #scanner
            #(#sums)*
            // What follows a jump in a loop, or an action that never returns, is still written.
            #[allow(unreachable_code)]
            #head { #functions }
        }
    }

    /// The items of `Textual` that run the walk.
    pub fn walk(&self) -> TokenStream {
        let (private, this, builds_trees) =
            (self.private(), &self.context.header.this, self.builds_trees);
        let arms = self.table.grammar.entries.iter().map(|&entry| {
            let (number, call) = (
                entry.index() as u16,
                self.invoke(&entry_name("walk", entry), &TokenStream::new()),
            );
            code!(#number => #call)
        });
        let any_token = self.scanner.as_ref().and_then(Scanner::any_token);
        let walk_item = self.walk_item();
        code! {
            const WALKS_TREES: bool = #builds_trees;

            #walk_item

            #any_token

            #[inline]
            fn walk(
                &#this,
                cx: &mut #private::descent::Descent<#private::scan::Cursor<'_>, impl #private::descent::Sink>,
                entry: u16,
            ) -> ::core::option::Option<()> {
                match entry { #(#arms,)* _ => ::core::option::Option::None }
            }
        }
    }

    /// The method by which recovery has the walk read an item of a list.
    fn walk_item(&self) -> Option<TokenStream> {
        let scanner = self.scanner.as_ref().filter(|_| self.builds_trees)?;
        let (private, follow) = (self.private(), scanner.candidates_among(&code!(__follow)));
        let mut arms = TokenStream::new();
        for rule in self.table.grammar.rules.ids() {
            if self.plan.is_item(rule) && !self.table.sets.nullable[rule] {
                let (number, call) = (
                    rule.index() as u16,
                    Writer::new(self, Mode::Walk).outermost_call(rule, &follow),
                );
                arms.extend(code!(#number => #call,));
            }
        }
        let parameters = code!(rule: u16, mut at: usize, __follow: #private::TokenBits<'_>);
        let (signature, (depth, _)) = (
            self.signature(Mode::Walk, &hidden("walk_item"), &parameters),
            self.limits(),
        );
        (!arms.is_empty()).then(|| {
            code! {
                #[inline]
                #signature -> ::core::option::Option<usize> {
                    let depth: u32 = #depth;
                    match rule { #arms _ => return ::core::option::Option::None }
                    ::core::option::Option::Some(at)
                }
            }
        })
    }

    /// A `Result`: the value of `entry` on `input`, which is a text or the caller's tokens. With
    /// `is_prefix`, the value comes with the rest of the text.
    pub fn parse(&self, entry: RuleId, input: &Ident, is_prefix: bool) -> TokenStream {
        let header = &self.context.header;
        let parser = if header.stateful {
            header.this.clone()
        } else {
            hidden("Self")
        };
        let (private, number) = (self.private(), entry.index() as u16);
        let verb = match (is_prefix, self.builds_values) {
            (true, _) => "prefix",
            (false, true) => "parse",
            (false, false) => "walk",
        };
        let name = entry_name(verb, entry);
        let (depth, stack) = self.limits();
        let run = if self.scanner.is_some() {
            code!(parse::<Self, _>)
        } else {
            code!(parse_tokens::<Self, _, _>)
        };
        code!(#private::#run(#number, #input, #private::descent::Limits { depth: #depth, stack: #stack }, |cx| #parser.#name(cx)))
    }

    fn limits(&self) -> (TokenStream, TokenStream) {
        let (private, options) = (self.private(), &self.context.input.syntax.options);
        (
            options.max_depth.map_or_else(
                || code!(#private::descent::MAX_DEPTH),
                |depth| code!(#depth),
            ),
            options.max_stack.map_or_else(
                || code!(#private::descent::MAX_STACK),
                |bytes| code!(#bytes as usize),
            ),
        )
    }

    /// `fn name(self, cx, parameters)`.
    fn signature(&self, mode: Mode, name: &Ident, parameters: &TokenStream) -> TokenStream {
        let (private, header) = (self.private(), &self.context.header);
        let this = &header.this;
        if mode == Mode::Walk {
            let state = code!(#private::descent::Descent<#private::scan::Cursor<'_>, impl #private::descent::Sink>);
            return code!(fn #name(&#this, cx: &mut #state, #parameters));
        }
        let input = match self.context.extern_type() {
            token if self.recovering.is_some() => {
                let token = token.unwrap_or_else(|| code!(()));
                code!(#private::RepairedTokens<'_, 'input, #token>)
            }
            Some(token) => code!(#private::Tokens<'_, #token>),
            None => code!(#private::scan::Cursor<'input>),
        };
        let (generics, mutable) = (header.input_generics(), header.stateful.then(|| code!(mut)));
        code!(fn #name #generics(&#mutable #this, cx: &mut #private::descent::Descent<#input>, #parameters))
    }

    fn invoke(&self, name: &Ident, arguments: &TokenStream) -> TokenStream {
        let this = &self.context.header.this;
        code!(#this.#name(cx, #arguments))
    }

    /// The name of an enum with `count` variants, each of a type of its own.
    fn sum(&self, count: usize) -> Ident {
        self.sums.borrow_mut().push(count);
        sum_name(count)
    }

    fn rust_type(&self, ty: &Type) -> TokenStream {
        self.context.ty(ty)
    }

    /// The word in the names of the functions of `mode`.
    fn verb(&self, mode: Mode) -> &'static str {
        match mode {
            Mode::Walk => "walk",
            Mode::Parse if self.recovering.is_some() => "recover",
            Mode::Parse => "parse",
        }
    }

    fn private(&self) -> &TokenStream {
        &self.context.private
    }
}

fn delays_a_node(grammar: &Grammar) -> bool {
    let productions = grammar.productions.values();
    let mut steps = productions.flat_map(|production| &production.steps);
    steps.any(|step| matches!(step.operation, Operation::Close(_)) && step.inputs.len() == 2)
}

fn entry_name(verb: &str, entry: RuleId) -> Ident {
    hidden(&format!("__ll1_{verb}_from_{}", entry.index()))
}

fn sum_name(count: usize) -> Ident {
    hidden(&format!("__Ll1OneOf{count}"))
}

fn variant_name(index: usize) -> Ident {
    hidden(&format!("V{index}"))
}

fn hidden(name: &str) -> Ident {
    Ident::new(name, proc_macro2::Span::mixed_site())
}
