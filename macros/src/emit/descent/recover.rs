//! Writes the descent of `recover_value`.
//!
//! It is the descent of `parse` with two changes. It reads the tokens that the table machine has
//! repaired, and not the text. And each value is an `Option`, which is `None` from where something
//! is broken up to the nearest rule with `#[recover]`. A mark has a third part: its token's number.

use ll1_analysis::graph::{reachable, reversed};
use ll1_analysis::model::{Action, Id, IdVec, Operation, Production, RuleId, Step, TokenId, Type};
use proc_macro2::{Ident, TokenStream};

use super::function::Writer;
use super::steps::Scope;
use super::{Generator, Mode, entry_name};
use crate::emit::extern_tokens;

pub(super) struct Recovering {
    /// For the first head of each loop, whether an item of it may be a rule with `#[recover]`.
    has_recovering_items: IdVec<RuleId, bool>,
}

impl Generator<'_> {
    /// The functions behind `recover_value`; none if no rule has `#[recover]`.
    pub(super) fn recovering_functions(&self) -> TokenStream {
        let grammar = &self.table.grammar;
        if !self.context.recovers() {
            return TokenStream::new();
        }
        let recovering = grammar
            .rules
            .ids()
            .filter(|&rule| grammar.rules[rule].recover.is_some());
        let may_start_with_one = reachable(
            &reversed(&self.table.sets.left_corners(grammar)),
            recovering,
        );
        let mut has_recovering_items = grammar.rules.map(|_| false);
        for rule in grammar.rules.ids() {
            let unit = self.plan.unit(rule);
            if unit.is_loop && may_start_with_one[rule] {
                has_recovering_items[unit.heads[0]] = true;
            }
        }
        let generator = Generator {
            scanner: None,
            candidates: None,
            needs_ranges: true,
            recovering: Some(Recovering {
                has_recovering_items,
            }),
            ..Generator::new(self.context)
        };

        let mut functions = TokenStream::new();
        for unit in generator.plan.functions() {
            functions.extend(Writer::new(&generator, Mode::Parse).function(unit));
        }
        let (start, end) = (grammar.start(), generator.at_end());
        let ty = &grammar.rules[start].ty;
        let wrap =
            (*ty == Type::UNIT).then(|| code!(let value = ::core::option::Option::Some(value);));
        let ty = self.rust_type(ty);
        functions.extend(Writer::new(&generator, Mode::Parse).entry_function(
            start,
            "recover",
            &code!(::core::option::Option<#ty>),
            &code!(#end #wrap),
        ));
        self.sums
            .borrow_mut()
            .append(&mut generator.sums.borrow_mut());
        functions
    }

    /// The body of `recover_value`, given its `arguments`.
    pub fn recover_value(&self, arguments: &TokenStream) -> TokenStream {
        let (context, private) = (self.context, self.private());
        let (header, grammar) = (&context.header, &self.table.grammar);
        let (this, (depth, stack)) = (&header.this, self.limits());
        let parser = if header.stateful {
            code!(#this)
        } else {
            code!(&Self)
        };
        let reads_state = |&guard| {
            let mut words = context
                .input
                .sources
                .text(guard)
                .split(|c: char| !c.is_alphanumeric() && c != '_');
            words.any(|word| word == "self")
        };
        let guards_read_state = header.stateful && grammar.guards.values().any(reads_state);
        let (entry, name) = (
            grammar.start().index() as u16,
            entry_name("recover", grammar.start()),
        );
        let run = match self.scanner {
            Some(_) => code!(recover_value::<Self, _, _>),
            None => code!(recover_value_tokens::<Self, _, _, _>),
        };
        code! {
            let options = #private::RecoverOptions {
                entry: #entry,
                limits: #private::descent::Limits { depth: #depth, stack: #stack },
                guards_read_state: #guards_read_state,
            };
            #private::#run(#parser, options, #arguments, |parser, cx| parser.#name(cx))
        }
    }

    /// Statements that take `token` from the repaired input, and give its value a `name`.
    pub(super) fn repaired_token(&self, token: TokenId, name: Option<&Ident>) -> TokenStream {
        let (kind, this) = (token.index() as u16, &self.context.header.this);
        let value = name.map(|name| {
            if self.context.extern_type().is_none() {
                return code!(let #name = cx.input.text_of(at););
            }
            let ty = self.rust_type(&self.table.grammar.tokens[token].ty);
            let payload = extern_tokens::payload(
                self.context,
                token,
                &code!(::core::option::Option::Some(token)),
            );
            code!(let #name = cx.input.take(at).map(|token| -> #ty { #payload });)
        });
        code! {
            (cx.input.lexeme(at).kind == #kind).then_some(())?;
            cx.end = cx.input.lexeme(at).end;
            #value
            cx.input.advance(&*#this, at);
            at += 1;
        }
    }
}

impl Writer<'_> {
    pub(super) fn recovers(&self) -> bool {
        self.generator.recovering.is_some()
    }

    /// The Rust type in which a value is passed around.
    pub(super) fn value_type(&self, ty: &Type) -> TokenStream {
        let rust = self.generator.rust_type(ty);
        if self.recovers() && *ty != Type::UNIT {
            code!(::core::option::Option<#rust>)
        } else {
            rust
        }
    }

    /// `()`, where a value is needed.
    pub(super) fn unit_value(&self) -> TokenStream {
        if self.recovers() {
            code!(::core::option::Option::Some(()))
        } else {
            code!(())
        }
    }

    /// `choice`, the code of `rule`. In a list whose items can have stand-ins, text that was skipped
    /// between two items must not cost the rule around the list its value.
    pub(super) fn between_items(&self, rule: RuleId, choice: TokenStream) -> TokenStream {
        let unit = self.generator.plan.unit(rule);
        match &self.generator.recovering {
            Some(recovering) if unit.is_loop && recovering.has_recovering_items[unit.heads[0]] => {
                code!({ cx.input.between_items(at); #choice })
            }
            _ => choice,
        }
    }

    /// The `Option` that `step` gives, if it builds a value in the recovering descent.
    pub(super) fn recovering_step(
        &mut self,
        production: &Production,
        step: &Step,
        scope: &Scope,
    ) -> Option<TokenStream> {
        if !self.recovers() {
            return None;
        }
        let (generator, private) = (self.generator, self.generator.private());
        let inputs: Vec<_> = step
            .inputs
            .iter()
            .map(|&input| self.value(scope, input))
            .collect();
        let some = code!(::core::option::Option::Some);
        Some(match &step.operation {
            Operation::Action(action) => {
                self.recovering_action(&self.grammar.actions[*action], &inputs)
            }
            Operation::Tuple if !inputs.is_empty() => {
                let names = self.names_for(&inputs);
                if_all(&inputs, &names, None, &code!(#some((#(#names,)*))))
            }
            Operation::Option(content) => {
                let content = generator.rust_type(content);
                if let Some(value) = inputs.first() {
                    code!(#value.map(::core::option::Option::<#content>::Some))
                } else {
                    let none = self.empty(
                        production,
                        step,
                        code!(::core::option::Option::<#content>::None),
                    );
                    code!(#some(#none))
                }
            }
            Operation::List(item) => {
                let item = generator.rust_type(item);
                let empty = self.empty(production, step, code!(#private::Vec::<#item>::new()));
                code!(#some(#empty))
            }
            Operation::Push => {
                let pushed = code!({ #private::descent::push(&mut list, item); #some(list) });
                if_all(&inputs, &[code!(mut list), code!(item)], None, &pushed)
            }
            _ => return None,
        })
    }

    fn recovering_action(&mut self, action: &Action, inputs: &[TokenStream]) -> TokenStream {
        let (generator, private) = (self.generator, self.generator.private());
        let ty = generator.rust_type(&action.ty);
        if action.stand_in {
            let (value, start, end) = (&inputs[0], &inputs[1], &inputs[2]);
            let closure = generator.context.input.code(action.code);
            return code!(match cx.input.unless_broken::<#ty>(#value, #start.2, #end.2) {
                ::core::option::Option::None => {
                    let span = #private::descent::range(#start.0, #end.1);
                    ::core::option::Option::Some(#private::stand_in::<#ty>(span, #closure))
                }
                value => value,
            });
        }
        let (values, marks) = inputs.split_at(action.bindings.len());
        let names = self.names_for(values);
        let run = generator.action(action, &[&names, marks].concat());
        let mut run = code!(::core::option::Option::<#ty>::Some(#run));
        if let (true, [start, end]) = (action.fallible, marks) {
            // A failure returns from this closure, and not from the rule's function.
            run = code!({
                let value = #private::descent::act(|| #run);
                #private::note_failure(cx, #start.2, #end.2);
                value
            });
        }
        if_all(values, &names, Some(code!(if cx.input.may_act(at))), &run)
    }

    fn names_for(&mut self, values: &[TokenStream]) -> Vec<TokenStream> {
        let mut names = Vec::new();
        for _ in values {
            let name = self.fresh("input");
            names.push(code!(#name));
        }
        names
    }
}

/// `then`, with the content of each of `options` bound to its pattern; or else `None`.
fn if_all(
    options: &[TokenStream],
    patterns: &[TokenStream],
    guard: Option<TokenStream>,
    then: &TokenStream,
) -> TokenStream {
    code!(match (#(#options,)*) {
        (#(::core::option::Option::Some(#patterns),)*) #guard => #then,
        _ => ::core::option::Option::None,
    })
}
